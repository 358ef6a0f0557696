package corridorsolve

import (
	"errors"
	"math"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/railmilp/railmilp/decompose"
	"github.com/railmilp/railmilp/formulate/pathpacking"
	"github.com/railmilp/railmilp/internal/files/jsonfile"
	"github.com/railmilp/railmilp/internal/test/backendtest"
	"github.com/railmilp/railmilp/internal/test/corridortest"
	"github.com/railmilp/railmilp/internal/test/testenv"
	"github.com/railmilp/railmilp/problem"
	"github.com/railmilp/railmilp/problem/corridor"
	"github.com/railmilp/railmilp/validinequalities"
)

// queue returns trains that all ask for one path from A to B.
func queue(trains int, terms corridor.Train) *corridor.Problem {
	p := &corridor.Problem{Stations: []corridor.Station{{ID: "A", DepartureHeadway: 180}, {ID: "B", ArrivalHeadway: 180}}}
	for j := range trains {
		terms.ID = "T" + strconv.Itoa(j)
		terms.Calls = []corridor.Call{{Station: "A", Departure: new(problem.Instant(0))}, {Station: "B", Arrival: new(problem.Instant(600))}}
		p.Trains = append(p.Trains, terms)
	}
	return p
}

func TestAutoProvesAQueue(t *testing.T) {
	p := queue(4, corridor.Train{Profit: 100, ShiftPenalty: 20})
	if got := run(t, scheme{(*solver).auto, true}, p, options{Families: allCuts()}); got.Objective != 180 || !got.Optimal() {
		t.Errorf("got %+v", got)
	}
}

func allCuts() []pathpacking.Family { return validinequalities.Cliques(validinequalities.Builtin()) }

func run(t *testing.T, work scheme, p *corridor.Problem, opts options) decompose.State {
	t.Helper()
	board, ctx := decompose.NewBoard(t.Context(), p, nil)
	defer board.Stop()
	if err := work.solve(ctx, p, board, opts); err != nil {
		t.Fatal(err)
	}
	return board.State()
}

func TestMethodsAgreeWithEnumeration(t *testing.T) {
	highs, lpsolve := backendtest.NeedIncremental(t, "highs"), backendtest.NeedIncremental(t, "lpsolve")
	all, paper := allCuts(), allCuts()[:2]
	methods := map[string]struct {
		work  scheme
		opts  options
		exact bool
	}{
		"branch-price":      {scheme{(*solver).branchAndPrice, true}, options{LP: highs, Families: all, Threads: 2}, true},
		"without cuts":      {scheme{(*solver).branchAndPrice, true}, options{LP: lpsolve, LocalSearches: []localSearch{}}, true},
		"paper's branching": {scheme{(*solver).branchAndPrice, true}, options{LP: highs, Branching: byDeparture, LocalSearches: []localSearch{}}, true},
		"auto":              {scheme{(*solver).auto, true}, options{LP: highs, Families: paper, Threads: 2}, true},
		"auto on tubes":     {scheme{(*solver).auto, true}, options{LP: highs, Families: all, Threads: 4}, true},
		"H1":                {scheme{run: (*solver).dive}, options{LP: highs, Families: paper}, false},
		"H2":                {scheme{run: (*solver).dive}, options{LP: lpsolve, Families: all, Fixing: fixLargest}, false},
		"colgen":            {scheme{run: (*solver).generateAndPack}, options{LP: highs, Families: all}, false},
		"lagrangian":        {scheme{run: (*solver).subgradient}, options{Families: all, Iterations: 900}, false},
		"anneal":            {scheme{run: (*solver).anneal}, options{Iterations: 1000}, false},
	}
	nodes, missed := map[string]float64{}, map[string]int{}
	for seed := range uint64(60) {
		p := corridortest.Random(seed, 6)
		want := corridortest.Optimum(p)
		for name, m := range methods {
			got := run(t, m.work, p, m.opts)
			nodes[name] += got.Stats["nodes"]
			if got.Bound < want || got.Infeasible != math.IsInf(want, -1) || !got.Infeasible && got.Solution == nil ||
				m.exact && (!got.Closed() || got.Objective != want) {
				t.Fatalf("seed %d: %s ends with %+v, but the optimum is %g", seed, name, got, want)
			}
			if got.Objective != want {
				missed[name]++
			}
		}
	}
	t.Log("optima missed:", missed)
	for name, count := range missed {
		if count > 12 {
			t.Errorf("%s misses the optimum %d times", name, count)
		}
	}
	if nodes["without cuts"] < 20 || nodes["paper's branching"] < 20 {
		t.Errorf("too little branching to test it: %v", nodes)
	}
}

// knownOptimum returns that of one of the shared cases.
func knownOptimum(t *testing.T, p *corridor.Problem, path string) float64 {
	t.Helper()
	data, err := jsonfile.Read(strings.TrimSuffix(path, "json") + "optimal.json")
	if err != nil {
		t.Fatal(err)
	}
	known, err := p.ParseSolution(data)
	if err != nil {
		t.Fatal(err)
	}
	return known.Objective()
}

func TestBranchPriceProvesTheKnownOptima(t *testing.T) {
	for _, path := range testenv.SharedGlob(t, "cases/corridor-?.json") {
		p := corridortest.Read(t, path)
		got := run(t, scheme{(*solver).branchAndPrice, true}, p, options{LP: backendtest.NeedIncremental(t, "highs"), Families: allCuts()})
		if want := knownOptimum(t, p, path); !got.Optimal() || testenv.Judge(t, p, got.Solution) != want {
			t.Errorf("%s: profit %g and bound %g, want %g", path, got.Objective, got.Bound, want)
		}
	}
}

func TestRealTimetableIsProvenWithoutASolver(t *testing.T) {
	p := corridortest.Read(t, testenv.Shared(t, "data", "corridor", "beijing-guangzhou-40.json.gz"))
	got := run(t, scheme{(*solver).auto, true}, p, options{Families: allCuts(), Iterations: 2_000_000})
	if !got.Optimal() || testenv.Judge(t, p, got.Solution) != 5367 {
		t.Errorf("profit %g and bound %g", got.Objective, got.Bound)
	}
}

func TestMandatoryTrainsThatCannotAllRunAreNamed(t *testing.T) {
	for _, c := range []struct {
		name     string
		trains   int
		maxShift *int64
		period   int64
		named    int
	}{
		{"a pair among many", 9, new(int64(60)), 0, 2},
		{"one too many for the window", 12, new(int64(900)), 0, 12},
		{"one too many for the period", 11, nil, 1800, 11},
	} {
		p := queue(c.trains, corridor.Train{Profit: 100, ShiftPenalty: 1, Mandatory: true, MaxShift: c.maxShift})
		p.Period = c.period
		got := run(t, scheme{run: (*solver).anneal}, p, options{Iterations: 1})
		if !got.Infeasible || strings.Count(got.Reasons[0], " T") != c.named {
			t.Errorf("%s: %+v", c.name, got)
		}
	}
}

// 45 trains need over two hours, so that some lie beyond the first graph's reach.
func TestTrainsMoveAsFarAsTheyMust(t *testing.T) {
	for name, c := range map[string]struct {
		terms corridor.Train
		want  float64
	}{
		"at a loss":  {corridor.Train{Profit: 10, ShiftPenalty: 1, Mandatory: true}, 45*10 - 3*22*23},
		"at no cost": {corridor.Train{Profit: 10}, 45 * 10},
	} {
		opts := options{LP: backendtest.NeedIncremental(t, "highs"), Families: allCuts()[:2]}
		if got := run(t, scheme{(*solver).branchAndPrice, true}, queue(45, c.terms), opts); !got.Optimal() || got.Objective != c.want {
			t.Errorf("%s: profit %g and bound %g, want %g", name, got.Objective, got.Bound, c.want)
		}
	}
}

func TestLimitedWorkRepeatsFromABrokenStart(t *testing.T) {
	p := corridortest.Read(t, testenv.Root("examples", "corridor.json"))
	opts := options{Families: allCuts(), Iterations: 3000, Seed: 5, Start: p.Ideal()}
	opts.Start.Trains[0].ID, opts.Start.Trains[1].Calls = "unknown", nil
	opts.Start.Trains[2].Calls = make([]corridor.Call, len(p.Trains[2].Calls))
	first, second := run(t, scheme{(*solver).auto, true}, p, opts), run(t, scheme{(*solver).auto, true}, p, opts)
	if first.Solution == nil || !cmp.Equal(first, second) {
		t.Errorf("got %+v and then %+v", first, second)
	}
}

func TestEndedContextAndMissingSolver(t *testing.T) {
	p := corridortest.Read(t, testenv.Root("examples", "corridor.json"))
	for _, work := range []scheme{{run: (*solver).generateAndPack}, {run: (*solver).dive}, {(*solver).branchAndPrice, true}} {
		board, ctx := decompose.NewBoard(t.Context(), p, nil)
		if err := work.solve(ctx, p, board, options{}); !errors.Is(err, errNoLP) {
			t.Errorf("without a solver: %v", err)
		}
		board.Stop()
		if err := work.solve(ctx, p, board, options{}); err != nil {
			t.Errorf("after the end: %v", err)
		}
	}
}

func TestTheKnownOptimaAreProvenOverTubesWithoutASolver(t *testing.T) {
	for _, name := range []string{"2", "3", "5"} {
		path := testenv.Shared(t, "cases", "corridor-"+name+".json")
		p := corridortest.Read(t, path)
		got := run(t, scheme{(*solver).auto, true}, p, options{Families: allCuts(), Iterations: 2_000_000})
		if want := knownOptimum(t, p, path); !got.Optimal() || testenv.Judge(t, p, got.Solution) != want {
			t.Errorf("%s: profit %g and bound %g, want %g", path, got.Objective, got.Bound, want)
		}
	}
}
