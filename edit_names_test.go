package railmilp_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/railmilp/railmilp"
	"github.com/railmilp/railmilp/internal/test/testenv"
	"github.com/railmilp/railmilp/internal/test/testproblems"
	"github.com/railmilp/railmilp/milp"
	"github.com/railmilp/railmilp/problem/dispatch"
	"github.com/railmilp/railmilp/writers"
)

func TestEditableNamesDependOnNoTime(t *testing.T) {
	for seed := range testenv.Cases(uint64(60)) {
		p := testproblems.Dispatch(seed)
		f := formulated(t, p, railmilp.ModelOptions{Editable: true, BigM: "horizon"})
		for c, name := range writers.ColumnNames(f.Model) {
			if name != f.Model.ColName(milp.Col(c)) || strings.Contains(name, "#") {
				t.Fatalf("seed %d: %s is %s in a file", seed, f.Model.ColName(milp.Col(c)), name)
			}
		}
		all := namesIn(f)
		for _, opts := range []railmilp.ModelOptions{{Editable: true, BigM: "horizon"}, {Editable: true}} {
			moved := namesIn(formulated(t, later(testproblems.Dispatch(seed), 40, 1), opts))
			for _, family := range []string{"time", "take", "late", "past", "ahead"} {
				extra := slices.DeleteFunc(slices.Clone(moved[family]), func(name string) bool { return slices.Contains(all[family], name) })
				if opts.BigM != "" && len(moved[family]) != len(all[family]) || len(extra) > 0 && (opts.BigM != "" || family != "ahead") {
					t.Errorf("seed %d: with one train later, %v becomes %v", seed, all[family], moved[family])
				}
			}
		}
	}
}

// bridge returns trains that cross a bridge twice. Train i is due at once, at a price of i + 1 a second.
func bridge(t *testing.T, ids ...string) *dispatch.Problem {
	t.Helper()
	p := &dispatch.Problem{TrainNames: ids}
	for i := range ids {
		on := []dispatch.Use{{Resource: "bridge"}}
		p.Trains = append(p.Trains, []dispatch.Operation{
			{Name: "Brücke", MinDuration: 10, Resources: on, Successors: []int{1}}, {Name: "yard", MinDuration: 100, Successors: []int{2}},
			{Name: "Brücke", MinDuration: 10, Resources: on, Successors: []int{3}}, {Name: "end"},
		})
		p.Objective = append(p.Objective, dispatch.Cost{Type: "op_delay", Train: i, Operation: 3, Threshold: 120, Coeff: int64(i + 1)})
	}
	if err := p.Validate(); err != nil {
		t.Fatal(err)
	}
	return p
}

func TestARowBindsTheTrainThatTheUserSpelt(t *testing.T) {
	t.Parallel()
	long := strings.Repeat("Orient Express ", 7)
	for _, ids := range [][]string{{"Zürich", "Zurich"}, {"Zurich", "Zürich"}, {"IC 1", "IC-1"}, {"Bern, Ost", "S (1)"}, {long + "1", long + "2"}} {
		p := bridge(t, ids...)
		inFile := namesIn(formulated(t, p, railmilp.ModelOptions{Editable: true}))
		for rows, want := range map[string]float64{
			fmt.Sprintf("time(%s, Brücke) >= 500", ids[0]):             500,
			fmt.Sprintf("time(%s, Brücke) >= 500", ids[1]):             1000,
			fmt.Sprintf("time(%s, Brücke).2 >= 510", ids[1]):           800,
			fmt.Sprintf("ahead(%s,%s,bridge,1,1) = 1", ids[0], ids[1]): 20,
			fmt.Sprintf("ahead(%s,%s,bridge,1,1) = 1", ids[1], ids[0]): 10,
			inFile["time"][6] + " >= 510":                              800,
		} {
			if got := solveWith(t, p, rows); got.Status != railmilp.Optimal || *got.Objective != want {
				t.Errorf("%q: %s gives %s at %v, want %v", ids, rows, got.Status, got.Solution, want)
			}
		}
	}
}

func TestAnOrderIsFoundByTheDigestThatAFileHasForIt(t *testing.T) {
	long := strings.Repeat("Orient Express ", 7)
	p := bridge(t, long+"1", long+"2")
	name := namesIn(formulated(t, p, railmilp.ModelOptions{Editable: true}))["ahead"][0]
	if got := solveWith(t, p, name+" = 1"); got.Status != railmilp.Optimal || *got.Objective != 20 {
		t.Errorf("%s: got %+v", name, got)
	}
}

func TestEditableNamesOfARevisionDependOnNoTime(t *testing.T) {
	for seed := range testenv.Cases(uint64(40)) {
		p, opts := testproblems.RevisionWithRules(seed), railmilp.ModelOptions{Editable: true, BigM: "horizon", Cuts: "none"}
		p.Now = nil // which fixes the tracks of what has happened
		before := namesIn(formulated(t, p, opts))
		for i := range p.Trains[0].Events {
			p.Trains[0].Events[i].Begin += 25
			p.Trains[0].Events[i].End += 25
		}
		after := namesIn(formulated(t, p, opts))
		for _, family := range []string{"time", "ahead", "arrives_first"} {
			if a, b := slices.Sorted(slices.Values(before[family])), slices.Sorted(slices.Values(after[family])); !slices.Equal(a, b) {
				t.Errorf("seed %d: with one train later, %v becomes %v", seed, a, b)
			}
		}
	}
}
