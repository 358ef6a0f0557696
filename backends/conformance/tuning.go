package conformance

import (
	"context"
	"math"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"github.com/railmilp/railmilp/backends"
)

// stopsAtARelativeGap gives a model whose gap cannot be closed, but is soon small.
func (s suite) stopsAtARelativeGap(t *testing.T) {
	ctx, cancel := context.WithTimeout(t.Context(), 25*time.Second)
	defer cancel()
	const gap = 0.5
	if r := s.stops(ctx, t, backends.Options{RelativeGap: gap}); r.Status != backends.Feasible || r.Bound-r.Objective > gap*r.Bound || ctx.Err() != nil {
		t.Errorf("got %s with objective %v and bound %v (%v)", r.Status, r.Objective, r.Bound, ctx.Err())
	}
}

func (s suite) provesNothingByARelativeGap(t *testing.T) {
	for seed := range s.rounds() {
		m := randomIntegerModel(rand.New(rand.NewPCG(seed, 3)))
		best, worst := enumerate(m)
		if best == nil {
			continue
		}
		r, err := s.Solve(t.Context(), m, backends.Options{RelativeGap: 0.9, Start: worst})
		optimum := m.Objective(best)
		if err != nil || math.IsInf(r.Bound, 0) || better(m, optimum, r.Bound) && !near(optimum, r.Bound) || r.Status == backends.Optimal && !near(r.Objective, optimum) {
			t.Fatalf("seed %d: got %+v and error %v; the optimum is %v", seed, r, err, optimum)
		}
	}
}

func (s suite) refusesAnUnknownSetting(t *testing.T) {
	_, err := s.Solve(t.Context(), knapsack(), backends.Options{Settings: map[string]string{"nosuchoption": "1"}})
	if err == nil || !strings.Contains(err.Error(), "nosuchoption") {
		t.Errorf("got error %v", err)
	}
}

func (s suite) writesALog(t *testing.T) {
	var log strings.Builder
	if s.solves(t, Cases()[0], backends.Options{Log: &log}); strings.Count(log.String(), "\n") < 3 {
		t.Errorf("the log is %q", log.String())
	}
}
