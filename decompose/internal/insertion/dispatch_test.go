package insertion_test

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/railmilp/railmilp/decompose/internal/insertion"
	"github.com/railmilp/railmilp/internal/test/testenv"
	"github.com/railmilp/railmilp/internal/test/testproblems"
	"github.com/railmilp/railmilp/problem/dispatch"
)

func mustDispatch(t *testing.T, p *dispatch.Problem, options insertion.DispatchOptions) *dispatch.Solution {
	t.Helper()
	s, err := insertion.Dispatch(t.Context(), p, options)
	if err != nil {
		t.Fatal(err)
	}
	if verdict := p.Check(s); !verdict.OK() {
		t.Fatal(verdict.Err())
	}
	return s
}

func TestDispatchSolvesDISPLIBAtTheFirstAttempt(t *testing.T) {
	for _, path := range testenv.SharedGlob(t, "data/displib/*.json.gz") {
		t.Run(filepath.Base(path), func(t *testing.T) {
			mustDispatch(t, testproblems.ReadDispatch(t, path), insertion.DispatchOptions{Attempts: 1})
		})
	}
}

func TestDispatchSolvesEverySmallProblemThatHasASolution(t *testing.T) {
	for seed := range uint64(3000) {
		p := testproblems.Dispatch(seed)
		s, err := insertion.Dispatch(t.Context(), p, insertion.DispatchOptions{})
		if err == nil {
			if verdict := p.Check(s); !verdict.OK() {
				t.Errorf("seed %d: %v", seed, verdict.Err())
			}
		} else if !errors.Is(err, insertion.ErrStuck) || testproblems.DispatchOptimum(p) != nil {
			t.Errorf("seed %d: %v", seed, err)
		}
	}
}

func TestDispatchUntanglesACrowdedSingleTrack(t *testing.T) {
	for seed := range uint64(20) {
		line := testproblems.Line{Seed: seed, Loops: 30, Standing: 30, Coming: 10, Interval: 600, Release: int64(seed % 2 * 60)}
		mustDispatch(t, line.Problem(), insertion.DispatchOptions{Attempts: 8})
	}
}

func TestDispatchRepairsAStartAfterADelay(t *testing.T) {
	p := testproblems.Line{Loops: 6, Standing: 3, Coming: 8, Interval: 400, Release: 20}.Problem()
	start := mustDispatch(t, p, insertion.DispatchOptions{})
	routes := func(s *dispatch.Solution) [][]int {
		all := make([][]int, len(p.Trains))
		for _, e := range s.Events {
			all[e.Train] = append(all[e.Train], e.Operation)
		}
		return all
	}
	if diff := cmp.Diff(start, mustDispatch(t, p, insertion.DispatchOptions{Start: start})); diff != "" {
		t.Errorf("a valid start was changed:\n%s", diff)
	}
	p.Trains[0][0].MinDuration += 900
	if verdict := p.Check(start); verdict.OK() {
		t.Fatal("the delay breaks nothing")
	}
	if diff := cmp.Diff(routes(start), routes(mustDispatch(t, p, insertion.DispatchOptions{Start: start}))); diff != "" {
		t.Errorf("routes that still work were changed:\n%s", diff)
	}
}

func TestDispatchTakesAnyStart(t *testing.T) {
	p := testproblems.Line{Loops: 4, Standing: 3, Coming: 4, Interval: 200}.Problem()
	events := mustDispatch(t, p, insertion.DispatchOptions{}).Events
	reversed, atOnce := slices.Clone(events), slices.Clone(events)
	slices.Reverse(reversed)
	for i := range atOnce {
		atOnce[i].Time = 0
	}
	for name, events := range map[string][]dispatch.Event{
		"empty":    nil,
		"cut off":  events[:len(events)/2],
		"twice":    slices.Concat(events, events),
		"reversed": reversed,
		"at once":  atOnce,
		"foreign":  {{Train: -1}, {Train: 99}, {Operation: -5}, {Operation: 1 << 30}, {Time: 1 << 62}, {Train: 1, Time: -1 << 62}},
	} {
		t.Run(name, func(t *testing.T) {
			mustDispatch(t, p, insertion.DispatchOptions{Start: &dispatch.Solution{Events: events}})
		})
	}
}

func TestDispatchStopsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	p := testproblems.Line{Loops: 2, Coming: 2, Interval: 10}.Problem()
	if _, err := insertion.Dispatch(ctx, p, insertion.DispatchOptions{}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

// frozen returns the problem that is left of a timetable at an instant, with each
// train that is under way standing where it is.
func frozen(p *dispatch.Problem, s *dispatch.Solution, now int64) *dispatch.Problem {
	at := make([]int, len(p.Trains))
	for _, e := range s.Events {
		if e.Time <= now {
			at[e.Train] = e.Operation
		}
	}
	rest := &dispatch.Problem{}
	for t, train := range p.Trains {
		left := reachable(train, at[t])
		if len(left[0].Resources) > 0 {
			left[0].StartLB, left[0].StartUB = now, &now
		} else {
			left[0].StartLB, left[0].StartUB = now+1, nil
		}
		rest.Objective = append(rest.Objective, dispatch.Cost{Type: dispatch.OpDelay, Train: t, Operation: len(left) - 1, Coeff: 1})
		rest.Trains = append(rest.Trains, left)
	}
	return rest
}

// reachable returns the operations of a train from one on.
func reachable(train dispatch.Train, from int) dispatch.Train {
	kept := []int{from}
	for i := 0; i < len(kept); i++ {
		kept = append(kept, train[kept[i]].Successors...)
		slices.Sort(kept)
		kept = slices.Compact(kept)
	}
	var left dispatch.Train
	for _, i := range kept {
		op := train[i]
		op.Successors = nil
		for _, next := range train[i].Successors {
			op.Successors = append(op.Successors, slices.Index(kept, next))
		}
		left = append(left, op)
	}
	return left
}

func TestDispatchGoesOnFromAnyInstantOfARealTimetable(t *testing.T) {
	for _, name := range []string{"wab_large_1", "wab_small_1", "smi_headway_1", "smi_close_5", "nor3_2", "swi_2"} {
		p := testproblems.ReadDispatch(t, testenv.Shared(t, "data", "displib", name+".json.gz"))
		s := mustDispatch(t, p, insertion.DispatchOptions{})
		for tenth := 1; tenth < 10; tenth++ {
			t.Run(fmt.Sprint(name, "/", tenth), func(t *testing.T) {
				mustDispatch(t, frozen(p, s, s.Events[len(s.Events)*tenth/10].Time), insertion.DispatchOptions{Attempts: 8})
			})
		}
	}
}
