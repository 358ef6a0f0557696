package revisionsolve_test

import (
	"context"
	"fmt"
	"testing"
	"time"

	"github.com/railmilp/railmilp/benchmarks/generate"
	"github.com/railmilp/railmilp/decompose"
	"github.com/railmilp/railmilp/decompose/revisionsolve"
	"github.com/railmilp/railmilp/decompose/smt"
	"github.com/railmilp/railmilp/formulate/disjunctive"
	"github.com/railmilp/railmilp/internal/test/testenv"
	"github.com/railmilp/railmilp/internal/test/testproblems"
	"github.com/railmilp/railmilp/problem/revision"
)

// These problems split into several parts, which then vie for cancellations and connections.
func TestSolveAgreesWithTheSMTEngineUnderRules(t *testing.T) {
	cancelled := 0
	for seed := range testenv.Cases(uint64(24)) {
		p := generated(t, generate.RevisionOptions{Stations: 14, Trains: 30, Seed: seed, Requests: 3, Duration: 900, Scenario: generate.RevisionMaintainSection})
		testproblems.AddPlannersRules(p, 15, seed)
		for i := range p.Trains {
			*p.Trains[i].CancelCost /= 60
			if i%6 == 0 {
				p.Trains[i].Events[1].MinDuration += 180
			}
		}
		want := run(t, func(ctx context.Context, p *revision.Problem, board *decompose.Board, _ revisionsolve.Options) error {
			return smt.Solve(ctx, board, disjunctive.FromRevision(p), 0)
		}, p, revisionsolve.Options{})
		got := run(t, revisionsolve.Solve, p, revisionsolve.Options{})
		if !got.Closed() || got.Objective != want.Objective {
			t.Errorf("seed %d: got %v with bound %v, want %v", seed, got.Objective, got.Bound, want.Objective)
		}
		if s, ok := got.Solution.(*revision.Solution); ok {
			cancelled += len(s.Cancelled)
		}
	}
	if cancelled == 0 {
		t.Error("no train was cancelled")
	}
}

func realTimetableWithRules(t testing.TB, seed uint64) *revision.Problem {
	t.Helper()
	p := read(t, testenv.Shared(t, "data", "revision", "beijing-guangzhou-maintain-2.json.gz"))
	testproblems.AddPlannersRules(p, 50, seed)
	return p
}

func TestSolveProvesARealTimetableWithRules(t *testing.T) {
	p := realTimetableWithRules(t, 0)
	if state := run(t, revisionsolve.Solve, p, revisionsolve.Options{}); !state.Optimal() || testenv.Judge(t, p, state.Solution) != 122301 {
		t.Errorf("got %v with bound %v", state.Objective, state.Bound)
	}
}

func BenchmarkARealTimetableWithRules(b *testing.B) {
	for seed := range uint64(5) {
		b.Run(fmt.Sprint("seed=", seed), func(b *testing.B) {
			p := realTimetableWithRules(b, seed)
			for b.Loop() {
				ctx, cancel := context.WithTimeout(b.Context(), 30*time.Second)
				board, ctx := decompose.NewBoard(ctx, p, nil)
				if err := revisionsolve.Solve(ctx, p, board, revisionsolve.Options{Threads: 2}); err != nil {
					b.Fatal(err)
				}
				b.ReportMetric(board.State().Objective, "objective")
				b.ReportMetric(board.State().Bound, "bound")
				board.Stop()
				cancel()
			}
		})
	}
}
