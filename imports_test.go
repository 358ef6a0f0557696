package railmilp_test

import (
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/railmilp/railmilp/internal/test/testenv"
)

const module = "github.com/railmilp/railmilp"

func TestImportsRunOneWay(t *testing.T) {
	solvers := []string{"milp", "writers", "backends", "problem", "formulate", "validinequalities"}
	allowed := map[string][]string{
		"milp": nil, "problem": nil, "schemas": nil, "examples": nil,
		"writers":           {"milp"},
		"backends":          {"milp", "writers"},
		"formulate":         {"problem", "milp"},
		"validinequalities": {"formulate", "problem", "milp"},
		"decompose":         solvers,
		"":                  slices.Concat(solvers, []string{"decompose"}),
		"plugintest":        slices.Concat(solvers, []string{"decompose", ""}),
		"report":            {"problem"},
		"benchmarks":        slices.Concat(solvers, []string{"decompose", "", "report"}),
	}
	out, err := exec.CommandContext(t.Context(), testenv.Program(t, "go"), "list", "-f", "{{.ImportPath}} {{join .Deps \" \"}}", "./...").Output()
	if err != nil {
		t.Fatal(err)
	}
	folder := func(path string) (string, bool) {
		rest, ours := strings.CutPrefix(path, module)
		rest, hidden := strings.CutPrefix(strings.TrimPrefix(rest, "/"), "internal/")
		top, _, _ := strings.Cut(rest, "/")
		_, layer := allowed[top]
		return top, ours && (layer || !hidden) && top != "cmd"
	}
	for line := range strings.Lines(string(out)) {
		paths := strings.Fields(line)
		from, ruled := folder(paths[0])
		if _, known := allowed[from]; ruled && !known {
			t.Errorf("%s is in no layer", paths[0])
		}
		for _, path := range paths[1:] {
			if to, ours := folder(path); ruled && ours && to != from && !slices.Contains(allowed[from], to) {
				t.Errorf("%s depends on %s", paths[0], path)
			}
		}
	}
}
