package validinequalities_test

import (
	"math"
	"testing"

	"github.com/railmilp/railmilp/backends"
	"github.com/railmilp/railmilp/formulate/disjunctive"
	"github.com/railmilp/railmilp/formulate/eventbased"
	"github.com/railmilp/railmilp/internal/test/backendtest"
	"github.com/railmilp/railmilp/internal/test/testproblems"
	"github.com/railmilp/railmilp/milp"
	"github.com/railmilp/railmilp/validinequalities"
)

func programs(seed uint64) []*disjunctive.Program {
	return []*disjunctive.Program{
		disjunctive.FromDispatch(testproblems.Dispatch(seed)),
		disjunctive.FromRevision(testproblems.Revision(seed)),
		disjunctive.FromRevision(testproblems.RevisionWithRules(seed)),
	}
}

func build(t *testing.T, program *disjunctive.Program, opts eventbased.Options, families ...validinequalities.Family) *eventbased.Model {
	t.Helper()
	m, err := eventbased.Build(t.Context(), program, opts)
	if err == nil {
		err = validinequalities.Add(m, families)
	}
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func solve(t *testing.T, m *milp.Model) backends.Result {
	t.Helper()
	result, err := backendtest.Need(t, "highs").Solve(t.Context(), m, backends.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return result
}

// optimum returns an optimal schedule by the model without cuts, or nil.
func optimum(t *testing.T, program *disjunctive.Program) *disjunctive.Schedule {
	t.Helper()
	m := build(t, program, eventbased.Options{BigM: "bounds"})
	result := solve(t, m.MILP)
	if result.Status == backends.Infeasible {
		return nil
	}
	s, err := m.Schedule(result.Values)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

// An optimal timetable, as a start, must keep every row of every family at once.
func TestNoFamilyCutsOffAnOptimum(t *testing.T) {
	rows := map[string]int{}
	for seed := range uint64(150) {
		for kind, program := range programs(seed) {
			best := optimum(t, program)
			if best == nil {
				continue
			}
			for _, strategy := range []string{"global", "bounds", "cutoff"} {
				m := build(t, program, eventbased.Options{BigM: strategy, Start: best, Cutoff: new(program.Cost(best))}, validinequalities.Families()...)
				start := m.Formulation().Start
				if err := m.MILP.Verify(start, 1e-6); err != nil || math.Abs(m.MILP.Objective(start)-program.Cost(best)) > 1e-6 {
					t.Fatalf("seed %d, kind %d, %s: %v; it costs %v, want %v", seed, kind, strategy, err, m.MILP.Objective(start), program.Cost(best))
				}
				for r := range milp.Row(m.MILP.NumRows()) {
					family, _ := m.MILP.RowFamily(r)
					rows[m.MILP.FamilyName(family)]++
				}
			}
		}
	}
	for _, f := range validinequalities.Families() {
		if rows[f.RowFamily()] < 20 {
			t.Errorf("%s made only %d rows", f.Name, rows[f.RowFamily()])
		}
	}
}

func TestNoFamilyLowersTheBoundAndTheNewOnesRaiseIt(t *testing.T) {
	raised := map[string]int{}
	for seed := range uint64(60) {
		for kind, program := range programs(seed) {
			best := optimum(t, program)
			if best == nil {
				continue
			}
			opts := eventbased.Options{BigM: "cutoff", Cutoff: new(program.Cost(best) + 5)}
			plain := solve(t, build(t, program, opts).MILP.Relaxed()).Objective
			for _, f := range validinequalities.Families() {
				bound := solve(t, build(t, program, opts, f).MILP.Relaxed()).Objective
				if bound < plain-1e-6 {
					t.Fatalf("seed %d, kind %d: %s lowers the bound from %v to %v", seed, kind, f.Name, plain, bound)
				}
				if bound > plain+1e-6 {
					raised[f.Name]++
				}
			}
		}
	}
	if raised["vie3"] > 0 || raised["delay"] == 0 || raised["stretch"] == 0 || raised["routes"] == 0 {
		t.Errorf("bounds raised: %v", raised)
	}
}

func TestSeparationReachesTheBoundOfAllRows(t *testing.T) {
	families, separated := validinequalities.Families(), 0
	for seed := range uint64(60) {
		for kind, program := range programs(seed) {
			opts := eventbased.Options{BigM: "bounds"}
			whole := solve(t, build(t, program, opts, families...).MILP.Relaxed())
			best := optimum(t, program)
			if best == nil {
				continue
			}
			m := build(t, program, opts)
			separate := validinequalities.Separator(m, families)
			root := solve(t, m.MILP.Relaxed())
			for n := separate(root.Values); n > 0; n = separate(root.Values) {
				root, separated = solve(t, m.MILP.Relaxed()), separated+n
			}
			if root.Objective < whole.Objective-0.1 || root.Objective > program.Cost(best)+1e-6 {
				t.Errorf("seed %d, kind %d: the bound is %v, but %v with all rows; the optimum is %v", seed, kind, root.Objective, whole.Objective, program.Cost(best))
			}
		}
	}
	if separated == 0 {
		t.Error("nothing was separated")
	}
}

func TestSelect(t *testing.T) {
	for list, want := range map[string]int{"none": 0, "vie1, VIE2": 2, "all": len(validinequalities.Families())} {
		if got, err := validinequalities.Select(list); err != nil || len(got) != want {
			t.Errorf("%s: %d families, %v", list, len(got), err)
		}
	}
	if _, err := validinequalities.Select("strech"); err == nil || err.Error() != `the cut family "strech" is unknown; did you mean "stretch"?` {
		t.Error(err)
	}
}
