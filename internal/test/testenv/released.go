package testenv

import (
	"os"
	"slices"
	"strings"
	"testing"
)

// Released holds what the project offers, a line an item, against a list in
// testdata/released. Nothing on the list may go. With RAILMILP_RELEASE set, what is
// new is added to it; without, that fails too, so that no promise is made by accident.
func Released(t testing.TB, name string, offered []string) {
	t.Helper()
	path := Root("testdata", "released", name)
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	promised := strings.FieldsFunc(string(data), func(r rune) bool { return r == '\n' || r == '\r' })
	for _, line := range promised {
		if !slices.Contains(offered, line) {
			t.Errorf("this was released, and is gone or changed: %s", line)
		}
	}
	added := slices.DeleteFunc(slices.Clone(offered), func(line string) bool { return slices.Contains(promised, line) })
	if len(added) == 0 {
		return
	}
	if os.Getenv("RAILMILP_RELEASE") == "" {
		t.Fatalf("these are new; hide them, or set RAILMILP_RELEASE=1 to keep them for good:\n%s", strings.Join(added, "\n"))
	}
	all := slices.Compact(slices.Sorted(slices.Values(append(promised, added...))))
	if err := os.WriteFile(path, []byte(strings.Join(all, "\n")+"\n"), 0o600); err != nil {
		t.Fatal(err)
	}
}
