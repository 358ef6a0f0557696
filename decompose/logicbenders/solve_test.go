package logicbenders

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/railmilp/railmilp/backends"
	"github.com/railmilp/railmilp/benchmarks/generate"
	"github.com/railmilp/railmilp/decompose"
	"github.com/railmilp/railmilp/decompose/logicbenders/regions"
	"github.com/railmilp/railmilp/decompose/smt"
	"github.com/railmilp/railmilp/formulate/disjunctive"
	"github.com/railmilp/railmilp/formulate/eventbased"
	"github.com/railmilp/railmilp/internal/test/backendtest"
	"github.com/railmilp/railmilp/internal/test/testproblems"
	"github.com/railmilp/railmilp/problem/dispatch"
)

// solved returns the proven optimum, which is infinite if there is no timetable.
func solved(t *testing.T, p *dispatch.Problem, opts Options) (float64, Result) {
	t.Helper()
	board, ctx := decompose.NewBoard(t.Context(), p, nil)
	defer board.Stop()
	result, err := Solve(ctx, board, p, backendtest.Need(t, "highs"), opts)
	if err != nil || !board.State().Closed() {
		t.Fatalf("not solved: %v, %+v", err, board.State())
	}
	return board.State().Objective, result
}

func enumerated(p *dispatch.Problem) float64 {
	if best := testproblems.DispatchOptimum(p); best != nil {
		return best.Objective()
	}
	return math.Inf(1)
}

func randomRegions(p *dispatch.Problem, random *rand.Rand) []regions.Region {
	split := make([]regions.Region, 1+random.IntN(4))
	for _, r := range disjunctive.FromDispatch(p).Resources {
		region := &split[random.IntN(len(split))]
		region.Resources = append(region.Resources, r.Name)
	}
	return split
}

// delayed returns a copy in which some earliest times are sooner and some later.
func delayed(p *dispatch.Problem, random *rand.Rand, spread int64) *dispatch.Problem {
	other := *p
	other.Trains = nil
	for _, train := range p.Trains {
		train = slices.Clone(train)
		for i := range train {
			if op := &train[i]; random.IntN(4) == 0 {
				if op.StartLB = random.Int64N(spread); op.StartUB != nil {
					op.StartLB = min(op.StartLB, *op.StartUB)
				}
			}
		}
		other.Trains = append(other.Trains, train)
	}
	return &other
}

func TestAnySplitAndAnyLibraryGiveTheOptimum(t *testing.T) {
	var made, reused, conditional, ranked int
	for seed := range uint64(300) {
		p, random := testproblems.Dispatch(seed), rand.New(rand.NewPCG(seed, 1))
		opts := Options{Regions: randomRegions(p, random), Threads: 2}
		got, result := solved(t, p, opts)
		if want := enumerated(p); got != want {
			t.Fatalf("seed %d: the optimum is %v, want %v", seed, got, want)
		}
		other := delayed(p, random, 14)
		opts.Library, opts.Direct = result.New, seed%4 < 2
		if seed%3 == 0 {
			opts.Regions = nil
		}
		got, again := solved(t, other, opts)
		if want := enumerated(other); got != want {
			t.Fatalf("seed %d: with a library the optimum is %v, want %v", seed, got, want)
		}
		made, reused = made+len(result.New), reused+len(again.Reused)
		for _, cut := range result.New {
			conditional += len(cut.If)
			if slices.ContainsFunc(cut.Paths, func(p Path) bool { return p.Length == 0 && p.Earliest == nil && p.Latest == nil }) {
				ranked++
			}
		}
	}
	if min(made, reused, conditional, ranked) < 30 {
		t.Errorf("%d cuts were made and %d reused; they name %d routes, and %d name ranks", made, reused, conditional, ranked)
	}
}

// With an optimal timetable on the board from the start, every master must admit it.
func TestTheMasterKeepsItsStart(t *testing.T) {
	backend, withCuts := backendtest.Need(t, "highs"), 0
	for seed := range uint64(200) {
		p := testproblems.Dispatch(seed)
		best := testproblems.DispatchOptimum(p)
		if best == nil {
			continue
		}
		split := randomRegions(p, rand.New(rand.NewPCG(seed, 3)))
		_, result := solved(t, p, Options{Regions: split})
		board, ctx := decompose.NewBoard(t.Context(), p, nil)
		s := &search{opts: Options{Regions: split, Library: result.New, Direct: true}, board: board, backend: backend, program: disjunctive.FromDispatch(p)}
		s.scenario = newScenario(s.program, p.Horizon())
		if err := errors.Join(s.divide(ctx), s.load()); err != nil {
			t.Fatal(err)
		}
		s.best = s.master.take(s.program.ScheduleOf(best))
		_, model, err := s.formulate(ctx, s.master.allTrains())
		if board.Stop(); err != nil {
			t.Fatal(err)
		}
		start := model.Formulation().Start
		if err := model.MILP.Verify(start, 1e-6); err != nil || model.MILP.Objective(start) != best.Objective() {
			t.Fatalf("seed %d: %v; the start costs %v, want %v", seed, err, model.MILP.Objective(start), best.Objective())
		}
		withCuts += min(1, len(result.New))
	}
	if withCuts < 50 {
		t.Errorf("only %d masters had cuts", withCuts)
	}
}

func TestItAgreesWithTheWholeMILP(t *testing.T) {
	for seed := range uint64(12) {
		p := testproblems.Line{Seed: seed, Loops: 3, Coming: 3, Interval: 200, Standing: int(seed % 2), Release: int64(seed % 3 * 10)}.Problem()
		m, err := eventbased.Build(t.Context(), disjunctive.FromDispatch(p), eventbased.Options{})
		if err != nil {
			t.Fatal(err)
		}
		whole, err := backendtest.Need(t, "highs").Solve(t.Context(), m.MILP, backends.Options{})
		if err != nil {
			t.Fatal(err)
		}
		split := regions.Find(disjunctive.FromDispatch(p), 1+int(seed%4))
		if got, _ := solved(t, p, Options{Regions: split}); math.Abs(got-whole.Objective) > 0.1 {
			t.Errorf("seed %d: the optimum is %v, but the whole MILP's is %v", seed, got, whole.Objective)
		}
	}
}

// On a network, the master falls into several groups, some of which connections join.
func TestGroupsAddUpToTheOptimum(t *testing.T) {
	for seed := range uint64(6) {
		p, err := generate.Dispatch(generate.DispatchOptions{Trains: 16, Stations: 16, Hours: 1, Seed: seed})
		if err == nil {
			p, err = generate.Delays(p, generate.DelayOptions{Seed: seed})
		}
		if err != nil {
			t.Fatal(err)
		}
		want, err := smt.New(disjunctive.FromDispatch(p)).Optimise(t.Context(), smt.Options{})
		if got, result := solved(t, p, Options{}); err != nil || got != want.Bound || len(result.New) == 0 {
			t.Errorf("seed %d: the optimum is %v after %d cuts, want %v: %v", seed, got, len(result.New), want.Bound, err)
		}
	}
}

// breakable asks the SMT solver for any timetable at all that breaks a clause.
func breakable(ctx context.Context, solver *smt.Solver, c clause) (bool, error) {
	var opposite []smt.Assumption
	for _, choice := range c.when {
		opposite = append(opposite, solver.Pick(choice, true))
	}
	for _, a := range c.arcs {
		if a.Ranked && a.Gap == 0 {
			opposite = append(opposite, solver.Precedence(a.To, a.From, 0, true))
		} else {
			opposite = append(opposite, solver.Precedence(a.To, a.From, 1-a.Gap, false))
		}
	}
	answer, err := solver.Solve(ctx, opposite, 0)
	return answer.Status != smt.Infeasible, err
}

func TestAReusedCutRemovesNoTimetable(t *testing.T) {
	var tried, remeasured, caught int
	for seed := uint64(1000); seed < 1300; seed++ {
		p, random := testproblems.Dispatch(seed), rand.New(rand.NewPCG(seed, 2))
		p = delayed(p, random, 14)
		_, result := solved(t, p, Options{Regions: randomRegions(p, random)})
		then := newScenario(disjunctive.FromDispatch(p), p.Horizon())
		for range 5 {
			other := delayed(p, random, 1+random.Int64N(30))
			now := newScenario(disjunctive.FromDispatch(other), other.Horizon())
			solver := smt.New(now.program)
			for _, cut := range result.New {
				c, useful := now.measure(cut)
				if !useful {
					continue
				}
				if broken, err := breakable(t.Context(), solver, c); broken || err != nil {
					t.Fatalf("seed %d: a timetable breaks %+v: %v", seed, c, err)
				}
				tried++
				if old, _ := then.measure(cut); !slices.Equal(old.arcs, c.arcs) {
					remeasured++
					if broken, _ := breakable(t.Context(), solver, old); broken {
						caught++
					}
				}
			}
		}
	}
	if tried < 1000 || caught < 10 {
		t.Errorf("of %d cuts, %d got new lengths, and %d were wrong with their old ones", tried, remeasured, caught)
	}
}

func TestASwapAcrossABorderIsSeen(t *testing.T) {
	run := func(from, to string) dispatch.Train {
		return dispatch.Train{
			{StartUB: new(int64(0)), MinDuration: 5, Resources: []dispatch.Use{{Resource: from}}, Successors: []int{1}},
			{MinDuration: 5, Resources: []dispatch.Use{{Resource: to}}, Successors: []int{2}},
			{Successors: []int{}},
		}
	}
	p := &dispatch.Problem{Trains: []dispatch.Train{run("west", "east"), run("east", "west")}}
	if got, _ := solved(t, p, Options{Regions: []regions.Region{{Resources: []string{"west"}}}}); !math.IsInf(got, 1) {
		t.Errorf("the trains swap places at a cost of %v", got)
	}
}

func TestAPerfectSetNeedsNoNewCutAndHasNoUselessOne(t *testing.T) {
	p := testproblems.Line{Seed: 3, Loops: 3, Coming: 4, Interval: 200, Release: 10}.Problem()
	cuts, perfect, err := Perfect(func(library []Cut) (Result, bool, error) {
		_, result := solved(t, p, Options{Library: library})
		return result, true, nil
	})
	if err != nil || !perfect || len(cuts) == 0 {
		t.Fatalf("%d cuts, perfect %v: %v", len(cuts), perfect, err)
	}
	if _, result := solved(t, p, Options{Library: cuts}); len(result.New) > 0 || len(result.Reused) != len(cuts) {
		t.Errorf("of %d cuts %d were used, and %d more were made", len(cuts), len(result.Reused), len(result.New))
	}
}

func TestACutThatIsPlainlyWrongIsRefused(t *testing.T) {
	p := testproblems.Line{Loops: 1, Coming: 2, Interval: 100}.Problem()
	for _, cut := range []Cut{{}, {If: []disjunctive.Choice{999}}, {Paths: []Path{{From: 1, To: 999}}}, {Paths: []Path{{From: 1, To: 2, Latest: new(disjunctive.Choice(-1))}}}} {
		board, ctx := decompose.NewBoard(t.Context(), p, nil)
		_, err := board.Offer("test", testproblems.DispatchOptimum(p))
		_, refusal := Solve(ctx, board, p, backendtest.Need(t, "highs"), Options{Library: []Cut{cut}})
		if board.Stop(); err != nil || refusal == nil || board.State().Closed() {
			t.Errorf("%+v: %v", cut, errors.Join(err, refusal))
		}
	}
}
