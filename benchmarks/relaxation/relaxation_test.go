package relaxation_test

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/railmilp/railmilp"
	"github.com/railmilp/railmilp/benchmarks/relaxation"
	"github.com/railmilp/railmilp/internal/test/anykind"
	"github.com/railmilp/railmilp/internal/test/backendtest"
	"github.com/railmilp/railmilp/internal/test/testenv"
	"github.com/railmilp/railmilp/problem/corridor"
	"github.com/railmilp/railmilp/report"
)

func relax(t *testing.T, name string, opts railmilp.ModelOptions) *report.Relaxation {
	t.Helper()
	backendtest.Need(t, "highs")
	p, err := railmilp.ReadProblem(testenv.Root("examples", name+".json"))
	if err != nil {
		t.Fatal(err)
	}
	r, err := relaxation.Solve(t.Context(), p, relaxation.Options{ModelOptions: opts})
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func TestTheTextbookModelLetsTrainsRunThroughEachOther(t *testing.T) {
	r := relax(t, "single-track", railmilp.ModelOptions{BigM: "global", Cuts: "none"})
	i := slices.IndexFunc(r.Clashes, func(c report.Clash) bool {
		return c.Place == "Cedar_Dale" && slices.Contains(c.Trains, "IC501") && slices.Contains(c.Trains, "IC502")
	})
	if *r.Bound != 0 || i < 0 {
		t.Fatalf("%s", strings.Join(relaxation.Lines(r), "\n"))
	}
	// One would wait 150 s and the other 510 s, so the two rows leave M − 660 between them.
	if c := r.Clashes[i]; len(c.Rows) != 2 || c.Rows[0].M != 86400 || math.Abs(c.Rows[0].Slack+c.Rows[1].Slack-85740) > 1e-3 || c.Orders[0].Name != "ahead(IC501,IC502,Cedar_Dale)" {
		t.Errorf("%+v", c)
	}
}

func TestRowsUnderIndicatorsAreNoCuts(t *testing.T) {
	r := relax(t, "loops", railmilp.ModelOptions{BigM: "indicator", Cuts: "none"})
	if r.Clashing == 0 || slices.ContainsFunc(r.Cuts, func(c report.Cut) bool { return c.Family == "clear" }) {
		t.Errorf("%s", strings.Join(relaxation.Lines(r), "\n"))
	}
}

func TestCutsAreListedUntilTheyAreInTheModel(t *testing.T) {
	for _, name := range []string{"single-track", "valley", "packing", "triangle"} {
		r := relax(t, name, railmilp.ModelOptions{Cuts: "none"})
		if len(r.Cuts) == 0 || !slices.IsSortedFunc(r.Cuts, func(a, b report.Cut) int { return cmp.Compare(b.Violation, a.Violation) }) {
			t.Fatalf("%s: %+v", name, r.Cuts)
		}
		family := r.Cuts[0].Family
		after := relax(t, name, railmilp.ModelOptions{Cuts: family, CutsAs: "separated"})
		if slices.ContainsFunc(after.Cuts, func(c report.Cut) bool { return c.Text == r.Cuts[0].Text }) || !r.Problem.Goal().Better(*r.Bound, *after.Bound) {
			t.Errorf("%s: %s is still broken, or the bound stays at %g", name, r.Cuts[0].Name, *after.Bound)
		}
	}
}

func TestTheWeightsOfPathsEarnTheBound(t *testing.T) {
	r := relax(t, "corridor", railmilp.ModelOptions{Cuts: "none"})
	if len(r.Cuts) == 0 || r.Cuts[0].Family != "overtaking" {
		t.Errorf("the rows on pairs that the model leaves out are not listed: %+v", r.Cuts)
	}
	earned := 0.0
	for _, layer := range r.Layers {
		for train, weight := range layer.Weights {
			earned += weight * profitOf(r.Problem, layer.Solution, train)
		}
	}
	if math.Abs(earned-*r.Bound) > 1e-4 || slices.ContainsFunc(r.Clashes, func(c report.Clash) bool { return len(c.Rows) == 0 }) {
		t.Errorf("the paths earn %g of %g, or a clash has no row", earned, *r.Bound)
	}
}

func TestEveryModelOfEveryKindIsDrawn(t *testing.T) {
	backendtest.Need(t, "highs")
	for seed := range uint64(8) {
		for _, p := range anykind.Random(seed) {
			for _, model := range railmilp.Builtin().Models(p.Kind()) {
				t.Run(fmt.Sprint(p.Kind(), "/", model.Name, seed), func(t *testing.T) {
					r, err := relaxation.Solve(t.Context(), p, relaxation.Options{ModelOptions: railmilp.ModelOptions{Model: model.Name, BigM: "global", Cuts: "none"}})
					if err != nil && !model.Default { // it lacks a rule of the problem
						return
					}
					var page strings.Builder
					if err = cmp.Or(err, r.WriteHTML(&page, report.Options{})); err != nil || (r.Bound != nil) != strings.Contains(page.String(), "<svg") || strings.Contains(page.String(), "NaN") {
						t.Fatalf("%v\n%s", err, page.String())
					}
					if r.Fractional == 0 && r.Clashing > 0 {
						t.Errorf("a whole point clashes: %+v", r.Clashes)
					}
				})
			}
		}
	}
}

// profitOf returns what one train of a corridor's timetable earns.
func profitOf(given railmilp.Problem, s railmilp.Solution, id string) float64 {
	p, _ := given.(*corridor.Problem)
	timetable, _ := s.(*corridor.Solution)
	train := p.Trains[slices.IndexFunc(p.Trains, func(t corridor.Train) bool { return t.ID == id })]
	calls := timetable.Trains[slices.IndexFunc(timetable.Trains, func(r corridor.Run) bool { return r.ID == id })].Calls
	shift, late := float64(*calls[0].Departure-*train.Calls[0].Departure), float64(*calls[len(calls)-1].Arrival-*train.Calls[len(calls)-1].Arrival)
	return train.Profit - (train.ShiftPenalty*math.Abs(shift)+train.StretchPenalty*(late-shift))/60
}
