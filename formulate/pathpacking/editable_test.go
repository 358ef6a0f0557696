package pathpacking_test

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/railmilp/railmilp/formulate"
	"github.com/railmilp/railmilp/formulate/pathpacking"
	"github.com/railmilp/railmilp/internal/test/corridortest"
	"github.com/railmilp/railmilp/internal/test/testenv"
	"github.com/railmilp/railmilp/milp"
	"github.com/railmilp/railmilp/problem/corridor"
	"github.com/railmilp/railmilp/validinequalities"
)

// editable returns the model within a problem's own limits, with all cuts.
func editable(t testing.TB, p *corridor.Problem, start *corridor.Solution, separated bool) *formulate.Formulation {
	t.Helper()
	var leeway []pathpacking.Leeway
	for _, train := range p.Trains {
		shift, stretch := int(*train.MaxShift/p.Step), int(*train.MaxStretch/p.Step)
		leeway = append(leeway, pathpacking.Leeway{Shift: shift, Stretch: stretch, Late: shift + stretch})
	}
	g, err := pathpacking.NewGraph(p, pathpacking.Limits{Leeway: leeway})
	if err != nil {
		t.Fatal(err)
	}
	f, err := g.Arcs(t.Context(), pathpacking.ModelOptions{Editable: true, Start: start, Separated: separated, Families: validinequalities.Cliques(validinequalities.Builtin())})
	if err != nil {
		t.Fatal(err)
	}
	return f
}

func TestEveryTimetableSolvesTheEditableModelAndComesBack(t *testing.T) {
	tried, cuts := 0, 0
	for seed := range testenv.Cases(uint64(150)) {
		p, random := corridortest.Random(seed, 3), rand.New(rand.NewPCG(seed, 0))
		corridortest.Each(p, func(s *corridor.Solution) {
			if random.IntN(20) > 0 {
				return
			}
			f := editable(t, p, s, tried%2 == 0)
			if tried++; f.Separate != nil {
				cuts += f.Separate(slices.Repeat([]float64{0.3}, f.Model.NumCols()))
			}
			if f.Start == nil || f.Model.Verify(f.Start, 1e-9) != nil {
				t.Fatalf("seed %d: %+v is no solution of the model", seed, s)
			}
			read, err := pathpacking.NewReader(p, f.Record(), f.Model.NumCols())
			if err != nil {
				t.Fatal(err)
			}
			if got, err := read.Decode(f.Start); err != nil || !cmp.Equal(got, s, cmpopts.EquateEmpty(), cmpopts.EquateApprox(0, 1e-6)) {
				t.Fatalf("seed %d: %+v comes back as %+v: %v", seed, s, got, err)
			}
			checkHandles(t, f, s)
		})
	}
	if tried < 50 || cuts < 50 {
		t.Errorf("only %d timetables and %d cuts", tried, cuts)
	}
}

func checkHandles(t *testing.T, f *formulate.Formulation, s *corridor.Solution) {
	t.Helper()
	want := map[string]float64{}
	for _, id := range s.Cancelled {
		want["runs("+id+")"] = 0
	}
	for _, run := range s.Trains {
		want["runs("+run.ID+")"] = 1
		for _, c := range run.Calls {
			if c.Departure == nil {
				c.Departure = c.Arrival
			}
			want["time("+run.ID+","+c.Station+")"] = float64(*c.Departure)
		}
	}
	got := map[string]float64{}
	for c, value := range f.Start {
		if _, wanted := want[f.Model.ColName(milp.Col(c))]; wanted {
			got[f.Model.ColName(milp.Col(c))] = value
		}
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Fatal(diff)
	}
}

func TestEditableNamesOutliveAChangeOfOtherTrains(t *testing.T) {
	names := func(p *corridor.Problem) (all []string) {
		f := editable(t, p, nil, false)
		for c := range milp.Col(f.Model.NumCols()) {
			if m := f.Column(c); m.Train == "T2" {
				all = append(all, f.Model.ColName(c))
			} else if m.Train == "" {
				t.Errorf("%s has no train", f.Model.ColName(c))
			}
		}
		return all
	}
	p := corridortest.Random(3, 3)
	before := names(p)
	slices.Reverse(p.Trains)
	if after := names(p); len(before) < 5 || !slices.Equal(before, after) {
		t.Errorf("got %v, and then %v", before, after)
	}
}

func TestAnswersThatAreNoTimetableAreRefused(t *testing.T) {
	p := twoTrains()
	f, err := pathpacking.Arcs(t.Context(), p, pathpacking.Options{})
	if err != nil {
		t.Fatal(err)
	}
	read, err := pathpacking.NewReader(p, f.Record(), f.Model.NumCols())
	if err != nil {
		t.Fatal(err)
	}
	for want, values := range map[string][]float64{
		"not 0 or 1": {0, 0.5, 0, 0.5}, "train X does not leave A exactly once": {1, 1, 0, 0}, "headway": {0, 1, 0, 1}, "1 values": {1},
	} {
		if _, err := read.Decode(values); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

// FuzzRecord takes the record in an exported model's comments.
func FuzzRecord(f *testing.F) {
	p := corridortest.Random(1, 3)
	f.Add(editable(f, p, nil, false).Record(), uint8(1))
	f.Add([]byte(`{"version":1,"departures":[[0,0,9,0],[1,-1,0,0],[]]}`), uint8(0))
	f.Fuzz(func(t *testing.T, record []byte, chosen uint8) {
		values := make([]float64, 256)
		values[chosen] = 1
		if read, err := pathpacking.NewReader(p, record, len(values)); err == nil {
			if s, err := read.Decode(values); err == nil && !p.Check(s).OK() {
				t.Errorf("%+v is no timetable", s)
			}
		}
	})
}

func TestAnEditableModelNeedsASoundLeeway(t *testing.T) {
	p := twoTrains()
	for _, leeway := range [][]pathpacking.Leeway{{{}}, {{}, {Shift: 2, Late: 1}}, {{}, {Late: 1}}} {
		if _, err := pathpacking.NewGraph(p, pathpacking.Limits{Leeway: leeway}); err == nil {
			t.Errorf("%v is taken", leeway)
		}
	}
	if _, err := graph(t, p, pathpacking.Limits{}).Arcs(t.Context(), pathpacking.ModelOptions{Editable: true}); err == nil {
		t.Error("a graph without unprofitable paths gives an editable model")
	}
}
