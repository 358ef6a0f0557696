package railmilp_test

import (
	"bytes"
	"os"
	"path/filepath"
	"testing"

	"github.com/railmilp/railmilp"
	"github.com/railmilp/railmilp/decompose/dispatchsolve"
	"github.com/railmilp/railmilp/problem"
)

// Without a Reader, a model is built again to decode an answer, and must get the same windows.
func TestAModelThatGroupsHaveNarrowedIsBuiltAgainAlike(t *testing.T) {
	model := dispatchsolve.Kind().Models[0]
	model.Name, model.Reader, model.Kinds = "mine", nil, []problem.Kind{problem.Dispatch}
	toolkit, p := railmilp.Builtin(), readProblem(t, "examples/single-track.json")
	if err := toolkit.AddModel(model); err != nil {
		t.Fatal(err)
	}
	var file bytes.Buffer
	start := filepath.Join(t.TempDir(), "start.sol")
	if _, err := toolkit.Export(t.Context(), p, &file, railmilp.ExportOptions{ModelOptions: railmilp.ModelOptions{Model: "mine"}, StartFile: start}); err != nil {
		t.Fatal(err)
	}
	narrow, wide := formulated(t, p, railmilp.ModelOptions{}).Model.NumCols(), formulated(t, p, railmilp.ModelOptions{Cuts: "none"}).Model.NumCols()
	if narrow >= wide {
		t.Errorf("the groups leave %d of %d columns", narrow, wide)
	}
	answer, err := os.ReadFile(start)
	if err != nil {
		t.Fatal(err)
	}
	if s, err := toolkit.Decode(t.Context(), p, &file, bytes.NewReader(answer), railmilp.DecodeOptions{}); err != nil || s.Solution.Objective() != 3330 {
		t.Errorf("got %v, %v", s, err)
	}
}
