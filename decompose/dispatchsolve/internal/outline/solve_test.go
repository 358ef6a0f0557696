package outline

import (
	"math/rand/v2"
	"testing"

	"github.com/railmilp/railmilp/decompose"
	"github.com/railmilp/railmilp/decompose/internal/insertion"
	"github.com/railmilp/railmilp/decompose/smt"
	"github.com/railmilp/railmilp/formulate/disjunctive"
	"github.com/railmilp/railmilp/internal/test/testenv"
	"github.com/railmilp/railmilp/internal/test/testproblems"
	"github.com/railmilp/railmilp/problem/dispatch"
)

// solve runs the proof from the solution of plain insertion. The board refuses a bound above it.
func solve(t *testing.T, p *dispatch.Problem, options Options) decompose.State {
	t.Helper()
	board, ctx := decompose.NewBoard(t.Context(), p, nil)
	defer board.Stop()
	first, err := insertion.Dispatch(ctx, p, insertion.DispatchOptions{})
	if err == nil {
		_, err = board.Offer("insertion", first)
	}
	if err == nil {
		err = Solve(ctx, p, board, options)
	}
	if err != nil {
		t.Fatal(err)
	}
	return board.State()
}

func TestNoBoundPassesTheEnumeratedOptimum(t *testing.T) {
	proven, feasible := 0, 0
	for seed := range uint64(3000) {
		p := testproblems.Dispatch(seed)
		want := testproblems.DispatchOptimum(p)
		if want == nil {
			continue
		}
		got := solve(t, p, Options{})
		if feasible++; got.Bound > want.Objective() {
			t.Fatalf("seed %d: bound %v, but the optimum is %v", seed, got.Bound, want.Objective())
		}
		if got.Optimal() && got.Objective > 0 {
			proven++
		}
	}
	if proven < feasible/4 {
		t.Errorf("%d of %d proven", proven, feasible)
	}
}

// crowded returns trains in both directions on a single track with stations of one to three
// tracks, which may differ in speed. They join and leave anywhere, and pay for delay at one or two places.
func crowded(seed uint64, trains, stations int) *dispatch.Problem {
	random, p := rand.New(rand.NewPCG(seed, 1)), &dispatch.Problem{}
	var places [][]string
	for s := range stations {
		name := string(rune('A' + s))
		places = append(places, []string{name + "1", name + "2", name + "3"}[:1+random.IntN(3)], []string{name + "-"})
	}
	release, slower := int64(random.IntN(2)*7), int64(random.IntN(2)*4)
	for train := range trains {
		at, way := random.IntN(len(places)/2), 1
		if random.IntN(2) == 0 {
			at, way = len(places)-1-at, -1
		}
		ops, last, time := dispatch.Train{{}}, []int{0}, random.Int64N(int64(25*trains))
		add := func(tracks []string, duration int64) {
			var layer []int
			for i, track := range tracks {
				op := dispatch.Operation{StartLB: time, MinDuration: duration + slower*int64((i+train%2)%len(tracks))}
				if track != "" {
					op.Resources = []dispatch.Use{{Resource: track, ReleaseTime: release}}
				}
				if len(tracks) == 1 && (track == "" || random.IntN(8) == 0) {
					p.Objective = append(p.Objective, dispatch.Cost{
						Type: dispatch.OpDelay, Train: train, Operation: len(ops), Threshold: time + random.Int64N(15),
						Coeff: random.Int64N(3), Increment: 20 * random.Int64N(2),
					})
				}
				layer, ops = append(layer, len(ops)), append(ops, op)
			}
			for _, before := range last {
				ops[before].Successors = layer
			}
			last, time = layer, time+duration+random.Int64N(3)
		}
		for left := 3 + random.IntN(len(places)); left > 0 && at >= 0 && at < len(places); left, at = left-1, at+way {
			add(places[at], int64(at%2*10+random.IntN(2)*random.IntN(30)))
		}
		add([]string{""}, 0)
		p.Trains = append(p.Trains, ops)
	}
	return p
}

func optimumOf(t *testing.T, p *dispatch.Problem) float64 {
	t.Helper()
	board, ctx := decompose.NewBoard(t.Context(), p, nil)
	defer board.Stop()
	if err := smt.Solve(ctx, board, disjunctive.FromDispatch(p), 0); err != nil || !board.State().Optimal() {
		t.Fatal(err, board.State())
	}
	return board.State().Objective
}

func TestItProvesTheEnginesOptimumOnALine(t *testing.T) {
	for seed := range uint64(testenv.Cases(150)) {
		p := crowded(seed, 4+int(seed%8), 4)
		if err := p.Validate(); err != nil {
			t.Fatal(err)
		}
		if got, want := solve(t, p, Options{}), optimumOf(t, p); !got.Optimal() || got.Objective != want {
			t.Errorf("seed %d: objective %v and bound %v, want %v", seed, got.Objective, got.Bound, want)
		}
	}
}

// TestSlicesThreadsAndStagesChangeNoOptimum solves all trains in one attempt, in every way that it can be driven.
func TestSlicesThreadsAndStagesChangeNoOptimum(t *testing.T) {
	for seed := range uint64(testenv.Cases(60)) {
		misleading := new(lore)
		for i := range misleading {
			misleading[i].sum = float32(1e12 * (1 - 2*int(seed%2)))
		}
		p := crowded(seed, 9, 4)
		whole, want := &draw(disjunctive.FromDispatch(p), nil).line, int64(optimumOf(t, p))
		optimum := func(lores []*lore, work int64, later []*group, trains ...int32) *group {
			a := (&prover{typical: 30}).newAttempt(&group{trains: trains, later: later}, 30)
			for !a.solved {
				if err := a.advance(t.Context(), whole, lores, work, 0); err != nil {
					t.Fatal(err)
				}
			}
			return a.group
		}
		one, all := []*lore{{}}, []int32{0, 1, 2, 3, 4, 5, 6, 7, 8}
		later := []*group{optimum(one, slice, nil, 0, 2, 4), optimum(one, slice, nil, 1, 5, 6, 8)}
		for name, got := range map[string]*group{
			"a node at a time": optimum(one, 1, nil, all...),
			"three threads":    optimum([]*lore{{}, {}, {}}, 2000, nil, all...),
			"misleading lore":  optimum([]*lore{misleading}, slice, nil, all...),
			"one large stage":  optimum(one, slice, []*group{optimum(one, slice, nil, all[2:]...)}, all...),
			"stages":           optimum(one, slice, later, all...),
		} {
			if got.bound != want {
				t.Errorf("seed %d, %s: %d, want %d", seed, name, got.bound, want)
			}
		}
	}
}

func TestTransfersKeepTheOptimum(t *testing.T) {
	transfers := 0
	for seed := range uint64(testenv.Cases(15)) {
		p := crowded(seed, 16, 8)
		board, ctx := decompose.NewBoard(t.Context(), p, nil)
		first, _ := insertion.Dispatch(ctx, p, insertion.DispatchOptions{})
		if _, err := board.Offer("insertion", first); err != nil {
			t.Fatal(err)
		}
		pr := newProver(ctx, p, board)
		optimum := func(trains []int32) int64 {
			a := pr.newAttempt(&group{trains: trains}, 1)
			for !a.solved {
				if err := a.advance(ctx, &pr.line, pr.lores, slice, 0); err != nil {
					t.Fatal(err)
				}
			}
			return a.bound
		}
		pr.follow()
		halves := []*group{{trains: []int32{0, 1, 2, 3, 4, 5, 6, 7}}, {trains: []int32{8, 9, 10, 11, 12, 13, 14, 15}}}
		halves[0].bound, halves[1].bound = optimum(halves[0].trains), optimum(halves[1].trains)
		for _, train := range halves[0].trains {
			m := &move{old: halves, train: train}
			for pr.beginTransfer(m); m.current() != nil; {
				if _, err := pr.advance(ctx, m, 1); err != nil {
					t.Fatal(err)
				}
			}
			want := optimum(m.attempts[0].trains) + optimum(m.attempts[1].trains) - halves[0].bound - halves[1].bound
			if max(0, m.gain()) != max(0, want) {
				t.Errorf("seed %d, train %d: gain %d, want %d", seed, train, m.gain(), want)
			}
			transfers += int(min(1, max(0, want)))
		}
		board.Stop()
	}
	if transfers == 0 {
		t.Error("no transfer gained")
	}
}

func TestImproveKeepsTangledRoutes(t *testing.T) {
	improved := 0
	for seed := range uint64(1500) {
		p := testproblems.Dispatch(seed)
		board, ctx := decompose.NewBoard(t.Context(), p, nil)
		if first, err := insertion.Dispatch(ctx, p, insertion.DispatchOptions{}); err == nil {
			_, err = board.Offer("insertion", first) // the board checks this and every later one
			pr := newProver(ctx, p, board)
			for i := 0; i < 3 && err == nil; i++ {
				pr.follow()
				_, err = pr.improver.improve()
			}
			if err != nil {
				t.Fatalf("seed %d: %v", seed, err)
			}
			if pr.tangled && board.State().Objective < first.Objective() {
				improved++
			}
		}
		board.Stop()
	}
	if improved < 5 {
		t.Errorf("only %d were improved", improved)
	}
}

func TestGroupsStaySmallInALongDay(t *testing.T) {
	got := solve(t, testproblems.Line{Loops: 3, Coming: 100, Interval: 3000}.Problem(), Options{})
	if !got.Optimal() || got.Objective == 0 || got.Stats["largest_group"] > 12 {
		t.Errorf("objective %v, bound %v, stats %v", got.Objective, got.Bound, got.Stats)
	}
}
