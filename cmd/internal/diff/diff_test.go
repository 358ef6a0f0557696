package diff_test

import (
	"math"
	"slices"
	"testing"

	"github.com/railmilp/railmilp"
	"github.com/railmilp/railmilp/cmd/internal/diff"
	"github.com/railmilp/railmilp/internal/test/testenv"
	"github.com/railmilp/railmilp/internal/test/testproblems"
	"github.com/railmilp/railmilp/problem"
	"github.com/railmilp/railmilp/problem/corridor"
	"github.com/railmilp/railmilp/problem/periodic"
	"github.com/railmilp/railmilp/problem/revision"
)

func solve(t *testing.T, p problem.Problem) problem.Solution {
	t.Helper()
	result, err := railmilp.Solve(t.Context(), p, railmilp.Options{Threads: 1, Iterations: 50})
	if err != nil {
		t.Fatal(err)
	}
	return result.Solution
}

func compare(t *testing.T, p problem.Problem, a, b problem.Solution) *diff.Difference {
	t.Helper()
	d, err := diff.Compare(p, a, b)
	if err != nil {
		t.Fatal(err)
	}
	return d
}

func checkSum(t *testing.T, d *diff.Difference) {
	t.Helper()
	sum := 0.0
	for _, c := range d.Changes {
		sum += *c.CostB - *c.CostA
	}
	if math.Abs(sum-(d.ObjectiveB-d.ObjectiveA)) > 1e-6 {
		t.Errorf("the changes add up to %v:\n%q", sum, d.Lines())
	}
}

// TestChangesAddUp compares each optimum with that under other costs.
func TestChangesAddUp(t *testing.T) {
	changes := 0
	for seed := range uint64(150) {
		d, r := testproblems.Dispatch(seed), testproblems.RevisionWithRules(seed)
		otherD, otherR := *d, *r
		otherD.Objective, otherR.Weights = d.Objective[:1], revision.Weights{Deviation: 40}
		for _, pair := range [][2]problem.Problem{{d, &otherD}, {r, &otherR}} {
			a, b := solve(t, pair[0]), solve(t, pair[1])
			if a == nil || b == nil {
				continue
			}
			found := compare(t, pair[0], a, b)
			checkSum(t, found)
			if changes += len(found.Changes); found.ObjectiveA != a.Objective() || len(compare(t, pair[0], a, a).Changes) > 0 {
				t.Errorf("seed %d: A costs %v, but it is %v or differs from itself", seed, a.Objective(), found.ObjectiveA)
			}
		}
	}
	if changes < 50 {
		t.Errorf("only %d changes were seen", changes)
	}
}

func read(t *testing.T, name string) problem.Problem {
	t.Helper()
	p, err := railmilp.ReadProblem(testenv.Root("examples", name))
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func TestCorridorAgainstItsRequests(t *testing.T) {
	p := read(t, "corridor.json").(*corridor.Problem)
	d := compare(t, p, p.Ideal(), solve(t, p))
	if checkSum(t, d); len(d.Changes) == 0 || !d.Maximise || len(d.Remarks) != 1 {
		t.Errorf("the requests conflict, but the difference is %q", d.Lines())
	}
}

func TestPeriodicShiftIsRoundTheClock(t *testing.T) {
	p := read(t, "lakeside.json").(*periodic.Problem)
	a := solve(t, p).(*periodic.Solution)
	b := &periodic.Solution{Lines: slices.Clone(a.Lines)}
	b.Lines[0].Out = slices.Clone(a.Lines[0].Out)
	for k := range b.Lines[0].Out {
		for _, at := range []**problem.Instant{&b.Lines[0].Out[k].Arrival, &b.Lines[0].Out[k].Departure} {
			if *at != nil {
				*at = new((**at + problem.Instant(p.Period) - 60) % problem.Instant(p.Period))
			}
		}
	}
	d := compare(t, p, a, b)
	if len(d.Changes) != 1 || d.Changes[0].Shift != -60 || d.Changes[0].EndShift != -60 || d.Changes[0].CostA != nil {
		t.Errorf("got %q", d.Lines())
	}
	if _, err := diff.Compare(p, a, &periodic.Solution{}); err == nil {
		t.Error("a timetable without lines is compared")
	}
}
