package pesp_test

import (
	"errors"
	"math"
	"strings"
	"testing"

	"github.com/railmilp/railmilp/backends"
	"github.com/railmilp/railmilp/formulate"
	"github.com/railmilp/railmilp/formulate/pesp"
	"github.com/railmilp/railmilp/internal/test/backendtest"
	"github.com/railmilp/railmilp/internal/test/periodictest"
	"github.com/railmilp/railmilp/internal/test/testenv"
	"github.com/railmilp/railmilp/problem/periodic"
)

// prove solves a case's model, and returns its timetable if it has one.
func prove(t *testing.T, c periodictest.Case, opts pesp.Options) *periodic.Solution {
	t.Helper()
	f, err := pesp.Build(t.Context(), c.Problem, opts)
	if err != nil {
		t.Fatal(err)
	}
	result, err := backendtest.Need(t, "highs").Solve(t.Context(), f.Model, backends.Options{AbsoluteGap: 0.5})
	if err != nil {
		t.Fatal(err)
	}
	if math.IsInf(c.Optimum, 1) && result.Status == backends.Infeasible {
		return nil
	}
	if result.Status != backends.Optimal || math.Abs(result.Objective-c.Optimum) > 0.5 {
		t.Fatalf("%s: %s at %v, want %v", c.Name, result.Status, result.Objective, c.Optimum)
	}
	s, err := f.Decode(result.Values)
	if err != nil || s.Objective() != c.Optimum {
		t.Fatalf("%s: decoded %v, %v", c.Name, s, err)
	}
	opts.Start, _ = s.(*periodic.Solution)
	if f, err = pesp.Build(t.Context(), c.Problem, opts); err != nil {
		t.Fatal(err)
	}
	if err := f.Model.Verify(f.Start, 1e-9); err != nil || f.Model.Objective(f.Start) != c.Optimum {
		t.Fatalf("%s: the start is worth %v: %v", c.Name, f.Model.Objective(f.Start), err)
	}
	return opts.Start
}

func TestOptimumIsThatOfEnumeration(t *testing.T) {
	for i, c := range append(periodictest.Enumerated(90), periodictest.EnumeratedWithRules()...) {
		prove(t, c, pesp.Options{AllRoutes: i%3 == 0, OneM: i%4 == 0})
	}
}

func TestProvesKnownOptima(t *testing.T) {
	for _, c := range periodictest.Known(t) {
		t.Run(c.Name, func(t *testing.T) { testenv.Judge(t, c.Problem, prove(t, c, pesp.Options{})) })
	}
}

func TestRefusesTooLargeAModel(t *testing.T) {
	_, err := pesp.Build(t.Context(), periodictest.Lakeside(t), pesp.Options{MaxNonzeros: 600})
	if _, refused := errors.AsType[*formulate.TooLargeError](err); !refused {
		t.Errorf("got %v", err)
	}
}

func TestRefusesBadInput(t *testing.T) {
	if _, err := pesp.Build(t.Context(), &periodic.Problem{}, pesp.Options{}); err == nil || !strings.Contains(err.Error(), "period") {
		t.Errorf("a problem without a period gives %v", err)
	}
	opts := pesp.Options{Start: &periodic.Solution{}}
	if _, err := pesp.Build(t.Context(), periodictest.Lakeside(t), opts); err == nil || !strings.Contains(err.Error(), "the start") {
		t.Errorf("a start without lines gives %v", err)
	}
}
