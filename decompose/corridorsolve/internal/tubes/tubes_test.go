package tubes

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/railmilp/railmilp/backends"
	"github.com/railmilp/railmilp/formulate"
	"github.com/railmilp/railmilp/formulate/pathpacking"
	"github.com/railmilp/railmilp/internal/test/backendtest"
	"github.com/railmilp/railmilp/internal/test/corridortest"
	"github.com/railmilp/railmilp/problem/corridor"
)

func graph(t testing.TB, p *corridor.Problem) *pathpacking.Graph {
	t.Helper()
	g, err := pathpacking.NewGraph(p, pathpacking.Limits{})
	if err != nil {
		t.Fatal(err)
	}
	return g
}

// patient returns a problem in which the trains may wait long enough to be overtaken.
func patient(seed uint64, trains int) *corridor.Problem {
	p := corridortest.Random(seed, trains)
	for j := range p.Trains {
		p.Trains[j].MaxStretch, p.Trains[j].StretchPenalty = new(p.Step*int64(2+(int(seed)+j)%4)), p.Trains[j].StretchPenalty/3
	}
	return p
}

func TestSplittingKeepsEveryPath(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 0))
	for range 300 {
		train, passed := pathpacking.Train{Legs: 2 + random.IntN(6), MaxStretch: 9, Latest: 9, Mandatory: true}, []int16{0}
		offsets := make([]int32, train.Legs)
		for i := 1; i < train.Legs; i++ {
			offsets[i], passed = min(offsets[i-1]+random.Int32N(5)*random.Int32N(2), 9), append(passed, int16(1+random.IntN(6)))
		}
		last := firstTubes(&train)[offsets[train.Legs-1]].legs
		for parts := last.split(passed); parts != nil; parts = last.split(passed) {
			i := slices.IndexFunc(parts, func(part shape) bool { return part.holds(offsets) })
			if i < 0 {
				t.Fatalf("the parts %v of %v have lost the path %v", parts, last, offsets)
			}
			last = parts[i]
		}
		if slices.ContainsFunc(last, func(b bounds) bool { return b.least != b.most }) {
			t.Fatalf("%v is not split further", last)
		}
	}
}

// Two cells that are said to conflict have no paths that Check accepts together. Once each holds
// a single path, the converse is true too, unless two trains can leave together round a clock.
func TestConflictsAgreeWithCheck(t *testing.T) {
	conflicts := 0
	for seed := range uint64(150) {
		p := patient(seed, 2)
		g := graph(t, p)
		r := New(g, 1, 1)
		if r.rival(0, 1) == nil {
			continue
		}
		own, other := corridortest.Paths(g, 0), corridortest.Paths(g, 1)
		var fits []bool
		for n := range len(own) * len(other) {
			fits = append(fits, p.Check(g.Solution([]pathpacking.Path{own[n/len(other)], other[n%len(other)]})).OK())
		}
		for tubes, single := 0, false; !single; r.refine(0) {
			tubes, single = len(r.tubes), tubes == len(r.tubes) && !slices.ContainsFunc(r.tubes, func(u tube) bool { return u.legs.halves() != nil })
			for n, fit := range fits {
				x, y := r.cellOf(own[n/len(other)]), r.cellOf(other[n%len(other)])
				said := conflict(r.rival(0, 1).clash(&r.tubes[x/stride], &r.tubes[y/stride]), x, y)
				if said != conflict(r.rival(1, 0).clash(&r.tubes[y/stride], &r.tubes[x/stride]), y, x) || said && fit || single && p.Period == 0 && !said && !fit {
					t.Fatalf("seed %d: %v and %v fit: %t, but their cells conflict: %t", seed, own[n/len(other)], other[n%len(other)], fit, said)
				}
				if said {
					conflicts++
				}
			}
		}
	}
	if conflicts < 10_000 {
		t.Errorf("only %d conflicts", conflicts)
	}
}

// With the optimum as the least profit, pruning must leave the bound and the model at the optimum.
func TestBoundAndModelAgreeWithEnumeration(t *testing.T) {
	highs, tight, closed := backendtest.Need(t, "highs"), 0, 0
	for seed := range uint64(80) {
		p := patient(seed, 4)
		if seed%2 == 0 {
			p = corridortest.Random(seed, 6)
		}
		want, g := corridortest.Optimum(p), graph(t, p)
		r, least := New(g, 30, 1+int(seed%3)), math.Inf(-1)
		for round := range 60 {
			if round == int(seed) {
				least = want
			}
			r.Round(t.Context(), least)
		}
		if !math.IsInf(least, -1) {
			r.shave(t.Context(), least, 1e7)
		}
		if !(r.Bound >= want-1e-6) {
			t.Fatalf("seed %d: the bound is %g, but the optimum is %g", seed, r.Bound, want)
		}
		if closed += r.closed; r.Bound < want+0.1 {
			tight++
		}
		f, err := r.Model(t.Context(), pathpacking.ModelOptions{})
		if err != nil {
			t.Fatal(err)
		}
		result, err := highs.Solve(t.Context(), f.Model, backends.Options{})
		if err != nil || (result.Status == backends.Infeasible) != math.IsInf(want, -1) {
			t.Fatalf("seed %d: %v, %v; the optimum is %g", seed, result.Status, err, want)
		}
		if result.Status == backends.Infeasible {
			continue
		}
		read, err := NewReader(p, f.Record(), f.Model.NumCols())
		if err != nil {
			t.Fatal(err)
		}
		got, err := read(formulate.Answer{Values: result.Values})
		if err != nil || math.Abs(got.Solution.Objective()-want) > 1e-6 || math.Abs(f.Model.Objective(result.Values)-want) > 1e-4 {
			t.Fatalf("seed %d: %+v, %v; the optimum is %g", seed, got.Solution, err, want)
		}
	}
	if tight < 55 || closed < 1000 {
		t.Errorf("%d bounds are tight, and %d cells were closed", tight, closed)
	}
}

// Shaving starts here from poor multipliers, so that it has much to do that pruning leaves.
func TestShavingKeepsEveryGoodTimetable(t *testing.T) {
	shaved := 0
	for seed := range uint64(40) {
		p := corridortest.Random(seed, 5)
		least, g := corridortest.Optimum(p)-float64(seed%4), graph(t, p)
		if math.IsInf(least, -1) {
			continue
		}
		r := New(g, 300, 1)
		for range 4 {
			r.Round(t.Context(), math.Inf(-1))
		}
		r.Prune(t.Context(), least)
		shaved -= r.closed
		r.shave(t.Context(), least, 1e9)
		shaved += r.closed
		corridortest.Each(p, func(s *corridor.Solution) {
			if s.ObjectiveValue >= least && slices.ContainsFunc(g.PathsOf(s), func(path pathpacking.Path) bool { return r.cellOf(path) < 0 }) {
				t.Fatalf("seed %d: a cell of %+v is closed, though that reaches %g", seed, s, least)
			}
		})
	}
	if shaved < 20 {
		t.Errorf("only %d cells were shaved", shaved)
	}
}

func TestEveryTimetableIsASolutionOfTheEditableModel(t *testing.T) {
	count := 0
	for seed := range uint64(30) {
		p := patient(seed, 3)
		var leeway []pathpacking.Leeway
		for j, train := range p.Trains {
			p.Trains[j].MaxShift = new(p.Step * int64(j%2))
			leeway = append(leeway, pathpacking.Leeway{Shift: j % 2, Stretch: int(*train.MaxStretch / p.Step), Late: j%2 + int(*train.MaxStretch/p.Step)})
		}
		g, err := pathpacking.NewGraph(p, pathpacking.Limits{Leeway: leeway})
		if err != nil {
			t.Fatal(err)
		}
		r := New(g, 30, 1)
		for range 40 {
			r.Round(t.Context(), math.Inf(-1))
		}
		corridortest.Each(p, func(s *corridor.Solution) {
			if count++; count%50 != 0 {
				return
			}
			if f, err := r.Model(t.Context(), pathpacking.ModelOptions{Editable: true, Start: s}); err != nil || f.Start == nil || math.Abs(f.Model.Objective(f.Start)-s.ObjectiveValue) > 1e-6 {
				t.Fatalf("seed %d: %+v is no solution at its profit: %v", seed, s, err)
			}
		})
	}
	if count < 5000 {
		t.Errorf("only %d timetables", count)
	}
}

// FuzzRecord takes a record as the comments of an exported model hold it. What it lets through is a timetable.
func FuzzRecord(f *testing.F) {
	p := corridortest.Random(1, 3)
	model, err := New(graph(f, p), 1, 1).Model(f.Context(), pathpacking.ModelOptions{})
	if err != nil {
		f.Fatal(err)
	}
	f.Add(model.Record(), 1.0)
	f.Add([]byte(`{"version":1,"runs":[0,0,-1],"offsets":[0,2147483647,0]}`), 0.5)
	f.Fuzz(func(t *testing.T, record []byte, value float64) {
		read, err := NewReader(p, record, model.Model.NumCols())
		if err != nil {
			return
		}
		if got, err := read(formulate.Answer{Values: slices.Repeat([]float64{value}, model.Model.NumCols())}); err == nil && !p.Check(got.Solution.(*corridor.Solution)).OK() {
			t.Errorf("%+v is no timetable", got.Solution)
		}
	})
}
