package revisionsolve_test

import (
	"context"
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/railmilp/railmilp/benchmarks/generate"
	"github.com/railmilp/railmilp/decompose"
	"github.com/railmilp/railmilp/decompose/revisionsolve"
	"github.com/railmilp/railmilp/decompose/smt"
	"github.com/railmilp/railmilp/formulate/disjunctive"
	"github.com/railmilp/railmilp/internal/files/jsonfile"
	"github.com/railmilp/railmilp/internal/test/testenv"
	"github.com/railmilp/railmilp/internal/test/testproblems"
	"github.com/railmilp/railmilp/problem"
	"github.com/railmilp/railmilp/problem/revision"
)

type method func(context.Context, *revision.Problem, *decompose.Board, revisionsolve.Options) error

func run(t *testing.T, solve method, p *revision.Problem, opts revisionsolve.Options) decompose.State {
	t.Helper()
	board, ctx := decompose.NewBoard(t.Context(), p, nil)
	defer board.Stop()
	if err := solve(ctx, p, board, opts); err != nil {
		t.Fatal(err)
	}
	return board.State()
}

func read(t testing.TB, path string) *revision.Problem {
	t.Helper()
	data, err := jsonfile.Read(path)
	if err != nil {
		t.Fatal(err)
	}
	p, err := revision.Parse(data)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func generated(t *testing.T, opts generate.RevisionOptions) *revision.Problem {
	t.Helper()
	p, err := generate.Revision(opts)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func TestSolveAndSearchAgreeWithEnumeration(t *testing.T) {
	infeasible := 0
	for seed := range testenv.Cases(uint64(800)) {
		p := testproblems.RevisionOfEither(seed)
		if seed%5 == 0 { // no step divides these costs
			p.Weights.Deviation /= 3
			p.Weights.TravelTime /= 7
		}
		want := testproblems.RevisionOptimum(p)
		wrong := func(s decompose.State) bool { return s.Objective != want && math.Abs(s.Objective-want) > 1e-6 }
		if math.IsInf(want, 1) {
			infeasible++
		}
		state := run(t, revisionsolve.Solve, p, revisionsolve.Options{})
		if !state.Closed() || wrong(state) || state.Infeasible && len(state.Reasons) == 0 {
			t.Fatalf("seed %d: got %+v, want %v", seed, state, want)
		}
		state = run(t, revisionsolve.Search, p, revisionsolve.Options{Iterations: 300})
		if wrong(state) || state.Infeasible != math.IsInf(want, 1) {
			t.Fatalf("seed %d: the search alone gives %+v, want %v", seed, state, want)
		}
	}
	if infeasible == 0 {
		t.Error("no problem was infeasible")
	}
}

func TestSolveProvesTheKnownOptima(t *testing.T) {
	for _, path := range testenv.SharedGlob(t, "cases/revision-*.optimal.json") {
		problemPath := strings.Replace(path, ".optimal", "", 1)
		p := read(t, problemPath)
		state := run(t, revisionsolve.Solve, p, revisionsolve.Options{Threads: 2})
		if want := testenv.JudgeFiles(t, problemPath, path); !state.Optimal() || testenv.Judge(t, p, state.Solution) != want {
			t.Errorf("%s: got %v with bound %v, want %v", path, state.Objective, state.Bound, want)
		}
	}
}

func TestSolveProvesARealTimetable(t *testing.T) {
	for name, want := range map[string]float64{"insert-1": 19648, "insert-3": 59304, "insert-5": 99424, "maintain-1": 600, "maintain-2": 61803} {
		p := read(t, testenv.Shared(t, "data", "revision", "beijing-guangzhou-"+name+".json.gz"))
		state := run(t, revisionsolve.Solve, p, revisionsolve.Options{})
		if !state.Optimal() || testenv.Judge(t, p, state.Solution) != want {
			t.Errorf("%s: got %v with bound %v, want %v", name, state.Objective, state.Bound, want)
		}
	}
}

func TestIterationsRepeat(t *testing.T) {
	p := generated(t, generate.RevisionOptions{Stations: 30, Scenario: generate.RevisionMaintainSection, Requests: 3})
	for _, solve := range []method{revisionsolve.Search, revisionsolve.Solve} {
		opts := revisionsolve.Options{Seed: 7, Iterations: 15}
		if first, second := run(t, solve, p, opts), run(t, solve, p, opts); first.Solution == nil || !reflect.DeepEqual(first, second) {
			t.Errorf("two runs give %v and %v", first.Objective, second.Objective)
		}
	}
}

func TestStartIsKeptOrRepaired(t *testing.T) {
	p := generated(t, generate.RevisionOptions{Stations: 30, Scenario: generate.RevisionMaintainSection})
	start, err := revisionsolve.Incumbent(t.Context(), p)
	if start == nil || err != nil {
		t.Fatalf("no incumbent: %v", err)
	}
	firstFound := func() (first decompose.Update) {
		board, ctx := decompose.NewBoard(t.Context(), p, func(u decompose.Update) {
			if first.Source == "" {
				first = u
			}
		})
		defer board.Stop()
		if err := revisionsolve.Search(ctx, p, board, revisionsolve.Options{Iterations: 1, Start: start}); err != nil {
			t.Fatal(err)
		}
		return first
	}
	if got := firstFound(); got.Source != "repair" || got.Objective != start.ObjectiveValue {
		t.Errorf("a sound start of cost %v gives %+v", start.ObjectiveValue, got)
	}
	p.Maintenance[0].Duration += 900
	p.Trains[0].Events[1].MinDuration += 600
	if verdict := p.Check(start); verdict.OK() {
		t.Fatal("the delay does not spoil the start")
	}
	if got := firstFound(); got.Source != "repair" || !got.Improved {
		t.Errorf("a spoilt start gives %+v", got)
	}
}

// meeting has two trains on one line from 100 to 200 and from 170 to 270.
func meeting(existing revision.Existing) *revision.Problem {
	return &revision.Problem{
		Existing: existing, Horizon: 1000, Weights: revision.Weights{Deviation: 1, TravelTime: 1},
		Sections: []revision.Section{{ID: "A-B", Type: revision.Line, Tracks: []revision.Track{{ID: "1"}}, Clearance: 10}},
		Trains: []revision.Train{
			{ID: "IC1", Direction: "up", Events: []revision.Event{{Section: "A-B", Begin: 100, End: 200, MinDuration: 100, Track: "1"}}},
			{ID: "R2", Direction: "down", Events: []revision.Event{{Section: "A-B", Begin: 170, End: 270, MinDuration: 100, Track: "1"}}},
		},
	}
}

func TestAConflictIsRepairedWhereTheRulesAllow(t *testing.T) {
	if state := run(t, revisionsolve.Solve, meeting(revision.Movable), revisionsolve.Options{}); !state.Optimal() || state.Objective != 80 {
		t.Errorf("got %+v, want R2 40 s later at both ends", state)
	}
}

func TestInfeasibilityIsExplained(t *testing.T) {
	insert := func(from, to, least int64) func(*revision.Problem) {
		return func(p *revision.Problem) {
			p.Trains = p.Trains[:1]
			p.Insertions = append(p.Insertions, revision.Insertion{
				ID: fmt.Sprint("X", len(p.Insertions)+1), Direction: "up", Depart: revision.Window{problem.Instant(from), problem.Instant(to)},
				Events: []revision.Request{{Section: "A-B", MinDuration: least}},
			})
		}
	}
	for want, change := range map[string]func(*revision.Problem){
		"A-B track 1 at 00:02:50: IC1 and R2 conflict, 40 s missing from the clearance":         func(*revision.Problem) {},
		"X1 has no path that leaves A-B between 00:01:00 and 00:02:00 and ends by 00:16:40":     insert(60, 120, 100),
		"X1 must end by 00:16:40, but even on an empty line it ends at 00:17:00, 20 s too late": insert(300, 400, 720),
		"the trains and works do not all fit together; widen a window or the horizon, or ask for fewer": func(p *revision.Problem) {
			insert(300, 350, 100)(p)
			insert(300, 350, 100)(p)
		},
		"A-B track 1 at 00:03:00: IC1 and M conflict, 30 s missing from the clearance": func(p *revision.Problem) {
			p.Trains = p.Trains[:1]
			p.Maintenance = []revision.Maintenance{{ID: "M", Section: "A-B", Tracks: []string{"1"}, Start: revision.Window{180, 190}, Duration: 60}}
		},
	} {
		p := meeting(revision.Fixed)
		change(p)
		for _, solve := range []method{revisionsolve.Search, revisionsolve.Solve} {
			if state := run(t, solve, p, revisionsolve.Options{}); !state.Infeasible || !slices.Contains(state.Reasons, want) {
				t.Errorf("got %q, want %q", state.Reasons, want)
			}
		}
	}
}

// With a train that cannot run even alone, the problem has no first timetable, but
// the explanation still searches its parts.
func TestATrainThatCannotRunHidesNoOtherReason(t *testing.T) {
	late := meeting(revision.Fixed)
	late.Insertions = []revision.Insertion{
		{ID: "X", Direction: "up", Depart: revision.Window{300, 400}, Events: []revision.Request{{Section: "A-B", MinDuration: 720}}},
	}
	for _, solve := range []method{revisionsolve.Search, revisionsolve.Solve} {
		const want = "the given timetable breaks rules, and cannot be repaired:"
		if state := run(t, solve, late, revisionsolve.Options{}); !state.Infeasible || !slices.Contains(state.Reasons, want) {
			t.Errorf("got %q, want %q", state.Reasons, want)
		}
		// Here a train must also leave a track that is too short for it.
		if state := run(t, solve, testproblems.Revision(7780), revisionsolve.Options{}); !state.Infeasible || len(state.Reasons) == 0 {
			t.Errorf("got %+v, want the reasons that it is infeasible", state)
		}
	}
}

// The SMT engine shares no logic with this package, and copes with problems that
// have several parts and are too large to enumerate.
func TestSolveAgreesWithTheSMTEngine(t *testing.T) {
	for seed := range uint64(24) {
		opts := generate.RevisionOptions{Stations: 14, Trains: 40, Seed: seed, Requests: 3, Duration: 900}
		if seed%2 == 1 {
			opts.Scenario = generate.RevisionMaintainSection
		}
		p := generated(t, opts)
		if seed%4 >= 2 {
			p.Existing, p.Insertions = revision.Movable, p.Insertions[:len(p.Insertions)/2]
			for i := 0; i < len(p.Trains); i += 8 {
				p.Trains[i].Events[1].MinDuration += 120
			}
		}
		want := run(t, func(ctx context.Context, p *revision.Problem, board *decompose.Board, _ revisionsolve.Options) error {
			return smt.Solve(ctx, board, disjunctive.FromRevision(p), 0)
		}, p, revisionsolve.Options{})
		if got := run(t, revisionsolve.Solve, p, revisionsolve.Options{}); !got.Closed() || got.Objective != want.Objective {
			t.Errorf("seed %d: got %v with bound %v, want %v", seed, got.Objective, got.Bound, want.Objective)
		}
	}
}
