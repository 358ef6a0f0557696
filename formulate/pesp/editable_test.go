package pesp_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/railmilp/railmilp/formulate"
	"github.com/railmilp/railmilp/formulate/pesp"
	"github.com/railmilp/railmilp/internal/test/periodictest"
	"github.com/railmilp/railmilp/milp"
	"github.com/railmilp/railmilp/problem/periodic"
	"github.com/railmilp/railmilp/writers"
)

func editable(t *testing.T, p *periodic.Problem, start *periodic.Solution) *formulate.Formulation {
	t.Helper()
	f, err := pesp.Build(t.Context(), p, pesp.Options{Editable: true, Start: start})
	if err != nil {
		t.Fatal(err)
	}
	return f
}

// timesOf returns the value that each column of a time should have, by its name.
func timesOf(s *periodic.Solution, period int64) map[string]float64 {
	times, seen := map[string]float64{}, map[string]int{}
	set := func(name string, seconds int64) {
		if seen[name]++; seen[name] > 1 {
			name = fmt.Sprint(name, ".", seen[name])
		}
		times[name] = float64(seconds)
	}
	for _, line := range s.Lines {
		for direction, calls := range map[string][]periodic.TimedCall{"out": line.Out, "back": line.Back} {
			for _, call := range calls {
				label := fmt.Sprintf("(%s,%s,%s)", line.ID, direction, call.Station)
				if call.Arrival != nil {
					set("arrival"+label, int64(*call.Arrival))
				}
				if call.Departure != nil {
					set("time"+label, int64(*call.Departure))
					set("clock"+label, int64(*call.Departure)%period)
				}
			}
		}
	}
	return times
}

func TestEveryTimetableIsASolutionWithItsOwnTimes(t *testing.T) {
	tried := 0
	for _, c := range periodictest.EnumeratedWithRules() {
		all := periodictest.Timetables(c.Problem)
		for i := 0; i < len(all); i += 1 + len(all)/10 {
			f := editable(t, c.Problem, all[i])
			if err := f.Model.Verify(f.Start, 1e-9); err != nil || math.Abs(f.Model.Objective(f.Start)-all[i].ObjectiveValue) > 1e-6 {
				t.Fatalf("%s: a timetable of %v is worth %v: %v", c.Name, all[i].ObjectiveValue, f.Model.Objective(f.Start), err)
			}
			decoded, err := f.Decode(f.Start)
			if err != nil {
				t.Fatal(err)
			}
			s, _ := decoded.(*periodic.Solution)
			names, given := writers.ColumnNames(f.Model), timesOf(all[i], c.Problem.Period)
			for name, want := range timesOf(s, c.Problem.Period) {
				if col := slices.Index(names, name); col < 0 || f.Start[col] != want || given[name] != want || !f.Model.Integer[col] {
					t.Fatalf("%s: %s, column %d, was %v and is decoded as %v", c.Name, name, col, given[name], want)
				}
			}
			tried++
		}
	}
	if tried < 100 {
		t.Errorf("only %d timetables were tried", tried)
	}
}

func TestEditableNamesOutliveChangesOfTimes(t *testing.T) {
	names := func(p *periodic.Problem) (all []string) {
		m := editable(t, p, nil).Model
		for r := range milp.Row(m.NumRows()) {
			all = append(all, m.RowName(r))
		}
		return append(all, writers.ColumnNames(m)...)
	}
	p := periodictest.Lakeside(t)
	p.Demand = nil
	before := names(p)
	// This also takes away the first rows, which would shift any index.
	p.Lines[1].Calls[1].Run, p.SymmetryGap = 480, nil
	for _, name := range names(p) {
		if !slices.Contains(before, name) {
			t.Errorf("%s is new", name)
		}
	}
}

func TestEveryColumnAndRowHasAPlace(t *testing.T) {
	for _, c := range periodictest.EnumeratedWithRules() {
		f := editable(t, c.Problem, nil)
		for col := range milp.Col(f.Model.NumCols()) {
			if m := f.Column(col); m.Train == "" || m.Place == "" {
				t.Fatalf("%s means %+v", f.Model.ColName(col), m)
			}
		}
		for row := range milp.Row(f.Model.NumRows()) {
			if m := f.Row(row); m.Place == "" {
				t.Fatalf("%s means %+v", f.Model.RowName(row), m)
			}
		}
	}
	f := editable(t, periodictest.Lakeside(t), nil)
	col := slices.Index(writers.ColumnNames(f.Model), "opposing_turns(S3,Mill,Orchard,S3,Lakeside,Orchard,1)")
	if got := f.Column(milp.Col(col)); got != (formulate.Meaning{Family: "opposing_turns", Train: "S3", OtherTrain: "S3", Place: "Orchard"}) {
		t.Errorf("got %+v", got)
	}
}
