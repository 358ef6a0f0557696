package plugintest

import (
	"cmp"
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/railmilp/railmilp"
	"github.com/railmilp/railmilp/backends"
	"github.com/railmilp/railmilp/formulate"
	"github.com/railmilp/railmilp/internal/test/corridortest"
	"github.com/railmilp/railmilp/internal/test/periodictest"
	"github.com/railmilp/railmilp/internal/test/testproblems"
	"github.com/railmilp/railmilp/milp"
	"github.com/railmilp/railmilp/problem"
)

// perKind is the number of random problems of each kind.
const perKind = 30

// knownCase is a problem with its optimum, which is infinite if it has no timetable.
type knownCase struct {
	problem.Problem
	optimum float64
}

func casesOf(t testing.TB, wanted func(problem.Kind) bool, own []problem.Problem) (cases []knownCase) {
	t.Helper()
	for seed := range uint64(perKind) {
		if wanted(problem.Dispatch) {
			p, optimum := testproblems.Dispatch(seed), math.Inf(1)
			if best := testproblems.DispatchOptimum(p); best != nil {
				optimum = best.Objective()
			}
			cases = append(cases, knownCase{p, optimum})
		}
		if wanted(problem.Revision) {
			p := testproblems.RevisionWithRules(seed)
			cases = append(cases, knownCase{p, testproblems.RevisionOptimum(p)})
		}
		if wanted(problem.Corridor) {
			p := corridortest.Random(seed, 3)
			cases = append(cases, knownCase{p, corridortest.Optimum(p)})
		}
	}
	if wanted(problem.Periodic) {
		for _, c := range periodictest.Enumerated(perKind / 2) {
			cases = append(cases, knownCase{c.Problem, c.Optimum})
		}
	}
	for i, p := range own {
		result, err := railmilp.Solve(t.Context(), p, railmilp.Options{})
		if must(t, err); result.Status != railmilp.Optimal && result.Status != railmilp.Infeasible {
			t.Fatalf("your problem %d is not proven within a minute; pass a smaller one", i+1)
		}
		cases = append(cases, knownCase{p, *cmp.Or(result.Objective, new(math.Inf(1)))})
	}
	return cases
}

// fail ends the test, and shows the problem so that the fault can be repeated.
func (c knownCase) fail(t testing.TB, format string, args ...any) {
	t.Helper()
	file, _ := json.Marshal(c.Problem) // it is one of ours
	t.Fatalf("%s, on this problem:\n%s", fmt.Sprintf(format, args...), file)
}

// solve checks what a solve claims, and reports whether it found a timetable. If exact
// is set, it must also decide the problem.
func (c knownCase) solve(t testing.TB, toolkit *railmilp.Toolkit, opts railmilp.Options, exact bool) bool {
	t.Helper()
	opts.Threads = 1
	got, err := toolkit.Solve(t.Context(), c.Problem, opts)
	feasible := !math.IsInf(c.optimum, 0)
	switch {
	case err != nil:
		c.fail(t, "%v", err)
	case got.Status == railmilp.Infeasible && feasible:
		c.fail(t, "it proves infeasibility, but the optimum is %v", c.optimum)
	case got.Bound != nil && feasible && c.Goal().Better(c.optimum, *got.Bound) && math.Abs(*got.Bound-c.optimum) > 1e-6:
		c.fail(t, "it proves the bound %v, but the optimum is %v", *got.Bound, c.optimum)
	case exact && got.Status != railmilp.Optimal && got.Status != railmilp.Infeasible:
		c.fail(t, "it ends as %s %q, but should prove the optimum %v", got.Status, got.Reasons, c.optimum)
	}
	return got.Solution != nil
}

func (c knownCase) formulate(t testing.TB, toolkit *railmilp.Toolkit, opts railmilp.ModelOptions) *formulate.Formulation {
	t.Helper()
	f, err := toolkit.Formulate(t.Context(), c.Problem, opts)
	if err != nil {
		c.fail(t, "%v", err)
	}
	return f
}

// keepsEveryOptimum gives two editable models one random objective over their times and
// routes. The one with the cuts must reach the other's optimum.
func (c knownCase) keepsEveryOptimum(t testing.TB, backend backends.Backend, with, without *formulate.Formulation) {
	t.Helper()
	random, costs := rand.New(rand.NewPCG(uint64(without.Model.NumRows()), 0)), map[string]float64{}
	for col := range milp.Col(without.Model.NumCols()) {
		optional := false
		if without.Present != nil {
			_, optional = without.Present(col)
		}
		if family := without.Column(col).Family; family == "time" && !optional || family == "take" {
			costs[without.Model.ColName(col)] = float64(random.IntN(9) - 2)
		}
	}
	var results [2]backends.Result
	for i, f := range []*formulate.Formulation{with, without} {
		for col := range f.Model.Cost {
			f.Model.Cost[col] = costs[f.Model.ColName(milp.Col(col))]
		}
		f.Model.Maximise, f.Model.Offset = false, 0
		var err error
		results[i], err = backend.Solve(t.Context(), f.Model, backends.Options{AbsoluteGap: 0.5})
		must(t, err)
	}
	if cut, whole := results[0], results[1]; whole.Values != nil && (cut.Values == nil || cut.Bound > whole.Objective+0.5) {
		c.fail(t, "it is not universal: under another objective it cuts off a timetable of value %v", whole.Objective)
	}
}
