package railmilp_test

import (
	"context"
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/railmilp/railmilp"
	"github.com/railmilp/railmilp/backends"
	"github.com/railmilp/railmilp/decompose"
	"github.com/railmilp/railmilp/formulate"
	"github.com/railmilp/railmilp/formulate/bigm"
	"github.com/railmilp/railmilp/internal/test/backendtest"
	"github.com/railmilp/railmilp/milp"
	"github.com/railmilp/railmilp/problem"
	"github.com/railmilp/railmilp/problem/dispatch"
	"github.com/railmilp/railmilp/validinequalities"
)

type foreign struct{ railmilp.Problem }

func TestWhatCannotPlugInIsRefusedInWords(t *testing.T) {
	toolkit, kinds := railmilp.Builtin(), []problem.Kind{problem.Dispatch}
	idle := func(context.Context, *decompose.Run) error { return nil }
	_, alien := toolkit.Solve(t.Context(), foreign{readProblem(t, "examples/junction.json")}, railmilp.Options{})
	_, none := toolkit.Formulate(t.Context(), (*dispatch.Problem)(nil), railmilp.ModelOptions{})
	_, nonsense := toolkit.Solve(t.Context(), readProblem(t, "examples/junction.json"), railmilp.Options{SetCover: railmilp.SetCoverOptions{Master: "nonsense"}})
	for want, err := range map[string]error{
		`cut family called "vie1" already`:        toolkit.AddCuts(validinequalities.Families()[0]),
		`"mine" is incomplete: it needs Rows`:     toolkit.AddCuts(validinequalities.Family{Name: "mine"}),
		`"mine" is incomplete: it needs Size`:     toolkit.AddBigM(bigm.Strategy{Name: "mine"}),
		`"mine" is incomplete: it needs Build`:    toolkit.AddModel(decompose.Model{Name: "mine", Kinds: kinds}),
		`"mine" is incomplete: it needs a func`:   toolkit.AddBackend("mine", nil),
		`method called "auto" already`:            toolkit.AddMethod(decompose.Method{Name: "auto", Kinds: kinds, Solve: idle}),
		`cannot be called "a, b"`:                 toolkit.AddMethod(decompose.Method{Name: "a, b", Kinds: kinds, Solve: idle}),
		`did you mean "dispatch"`:                 toolkit.AddMethod(decompose.Method{Name: "mine", Kinds: []problem.Kind{"dispach"}, Solve: idle}),
		"takes this problem, a railmilp_test.for": alien,
		"takes this problem, a *dispatch.Problem": none,
		`the master "nonsense"`:                   nonsense,
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestWhatIsAddedIsListedClimbedAndUsed(t *testing.T) {
	highs, toolkit, p := backendtest.Need(t, "highs"), railmilp.Builtin(), readProblem(t, "examples/lakeside.json")
	opened := false
	firstColumnIsNotNegative := func(_ problem.Problem, _ *formulate.Formulation, _ []float64) []validinequalities.Row {
		return []validinequalities.Row{{Terms: []milp.Term{{Coef: 1}}, Upper: math.Inf(1)}}
	}
	if err := errors.Join(
		toolkit.AddCuts(validinequalities.Family{Name: "mine", Kinds: []problem.Kind{problem.Periodic}, Linear: firstColumnIsNotNegative}),
		toolkit.AddBigM(bigm.Strategy{Name: "double", Size: func(r bigm.Row) int64 { return 2 * r.Shortfall }}),
		toolkit.AddBackend("own", func() (backends.Backend, error) { opened = true; return highs, nil }),
	); err != nil {
		t.Fatal(err)
	}
	for path, name := range map[string]string{"examples/lakeside.json": "mine", "examples/junction.json": "double"} {
		rungs, err := toolkit.Ladder(readProblem(t, path))
		if err != nil || !slices.ContainsFunc(rungs, func(r railmilp.Rung) bool { return r.Name == name }) {
			t.Errorf("%s is no rung of %v (%v)", name, rungs, err)
		}
	}
	f, err := toolkit.Formulate(t.Context(), p, railmilp.ModelOptions{Cuts: "mine", Backend: "own"})
	if err != nil || !opened || f.Row(milp.Row(f.Model.NumRows()-1)).Family != "mine" {
		t.Errorf("the family or the backend was not used: %v", err)
	}
	if _, err := railmilp.Formulate(t.Context(), p, railmilp.ModelOptions{Cuts: "mine"}); err == nil {
		t.Error("the built-in toolkit has changed too")
	}
}

func TestAMethodsPanicIsAnError(t *testing.T) {
	toolkit := railmilp.Builtin()
	err := toolkit.AddMethod(decompose.Method{Name: "rash", Kinds: []problem.Kind{problem.Dispatch}, Solve: func(context.Context, *decompose.Run) error { panic("oh") }})
	if err == nil {
		_, err = toolkit.Solve(t.Context(), readProblem(t, "examples/junction.json"), railmilp.Options{Method: "rash"})
	}
	if err == nil || !strings.Contains(err.Error(), "oh") {
		t.Errorf("got %v", err)
	}
}
