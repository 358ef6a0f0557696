package eventbased_test

import (
	"math"
	"testing"

	"github.com/railmilp/railmilp/backends"
	"github.com/railmilp/railmilp/decompose/smt"
	"github.com/railmilp/railmilp/formulate/disjunctive"
	"github.com/railmilp/railmilp/internal/test/testproblems"
	"github.com/railmilp/railmilp/problem"
)

func TestRevisionOptimumMatchesEnumeration(t *testing.T) {
	const seeds = 42 // each rule alone twice
	eachStrategy(t, func(t *testing.T, backend backends.Backend, strategy string, seed uint64) {
		if seed >= seeds {
			return
		}
		p := testproblems.RevisionWithRules(seed)
		program := disjunctive.FromRevision(p)
		var best problem.Solution
		if want := testproblems.RevisionOptimum(p); !math.IsInf(want, 1) {
			found, err := smt.New(program).Optimise(t.Context(), smt.Options{}) // enumeration gives no timetable to start from
			if err != nil || found.Bound != want {
				t.Fatalf("the start costs %v (%v), want %v", found.Bound, err, want)
			}
			best = program.Solution(found.Schedule)
		}
		agrees(t, backend, p, program, strategy, best, float64(seed%4*4))
	})
}
