package corridorcuts

import (
	"fmt"
	"slices"
	"strings"

	"github.com/railmilp/railmilp/formulate/pathpacking"
	"github.com/railmilp/railmilp/internal/suggest"
)

// All returns every family, those that are quickest to separate first.
func All() []pathpacking.Family {
	return []pathpacking.Family{Arrival(), Departure(), Staircase(), Variant()}
}

// Select returns the families of a list with commas between its names. "none"
// stands for no family; "all", "default" and the empty list for every one.
func Select(list string) ([]pathpacking.Family, error) {
	known := []string{"none", "default", "all"}
	for _, f := range All() {
		known = append(known, f.Name)
	}
	if strings.TrimSpace(list) == "" {
		return All(), nil
	}
	chosen := map[string]bool{}
	for name := range strings.SplitSeq(list, ",") {
		if name = strings.ToLower(strings.TrimSpace(name)); !slices.Contains(known, name) {
			return nil, fmt.Errorf("a corridor problem has no family of cuts %q%s", name, suggest.Among(name, known))
		}
		chosen[name] = true
	}
	return slices.DeleteFunc(All(), func(f pathpacking.Family) bool {
		return !chosen[f.Name] && !chosen["all"] && !chosen["default"]
	}), nil
}
