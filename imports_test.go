package railmilp_test

import (
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/railmilp/railmilp/internal/test/testenv"
)

const module = "github.com/railmilp/railmilp"

// folderOf returns the top folder of one of our packages, and the one below it.
func folderOf(path string) (folder, next string, ours bool) {
	rest, ours := strings.CutPrefix(path, module)
	parts := append(strings.Split(strings.TrimPrefix(rest, "/"), "/"), "")
	return parts[0], parts[1], ours
}

// The rule is about all that a package depends on, so a way through internal is no way round it.
func TestImportsRunOneWay(t *testing.T) {
	// Each folder may depend on those that it lists, and on all that these may.
	below := map[string][]string{
		"milp": nil, "problem": nil, "schemas": nil, "examples": nil,
		"writers":           {"milp"},
		"backends":          {"writers"},
		"formulate":         {"problem", "milp"},
		"validinequalities": {"formulate"},
		"internal":          {"validinequalities", "backends"},
		"decompose":         {"validinequalities", "backends"},
		"":                  {"decompose"},
		"report":            {"problem"},
		"plugintest":        {""},
		"benchmarks":        {"", "report"},
		"cmd":               {"benchmarks", "examples", "schemas"},
	}
	var may func(from, to string) bool
	may = func(from, to string) bool {
		return from == to || slices.ContainsFunc(below[from], func(next string) bool { return may(next, to) })
	}
	out, err := exec.CommandContext(t.Context(), testenv.Program(t, "go"), "list", "-f", "{{.ImportPath}} {{join .Deps \" \"}}", "./...").Output()
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(out)) {
		paths := strings.Fields(line)
		from, own, _ := folderOf(paths[0])
		if _, known := below[from]; !known {
			t.Errorf("%s is in no layer", paths[0])
		}
		if _, mirrored := below[own]; mirrored && from == "internal" {
			t.Errorf("%s mirrors a public folder", paths[0])
		}
		for _, path := range paths[1:] {
			to, other, ours := folderOf(path)
			if ours && to != "internal" && (!may(from, to) || from == "decompose" && other != own && strings.HasSuffix(other, "solve")) {
				t.Errorf("%s depends on %s", paths[0], path)
			}
		}
	}
}
