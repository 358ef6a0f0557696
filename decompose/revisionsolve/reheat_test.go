package revisionsolve

import (
	"math/rand/v2"
	"testing"

	"github.com/railmilp/railmilp/decompose/revisionsolve/internal/anneal"
	"github.com/railmilp/railmilp/decompose/revisionsolve/internal/route"
	"github.com/railmilp/railmilp/internal/index/visits"
	"github.com/railmilp/railmilp/internal/test/testenv"
	"github.com/railmilp/railmilp/internal/test/testproblems"
)

// Hot annealing wanders off from the optimum, which gives timetables to fuse.
func TestAnnealingAndFusingKeepTheRules(t *testing.T) {
	moved, gained, built := 0, 0, 0
	for seed := range testenv.Cases(uint64(400)) {
		p := testproblems.RevisionOfEither(seed)
		if seed%8 == 0 {
			p = closure(seed, 5)
		}
		start, _ := Incumbent(t.Context(), p)
		if start == nil {
			continue
		}
		x, random := visits.New(p), rand.New(rand.NewPCG(seed, 0))
		checked := func(what string, got *visits.Timetable) float64 {
			if verdict := p.Check(x.Solution(got)); !verdict.OK() {
				t.Fatalf("seed %d: %s breaks rules: %v", seed, what, verdict.Violations)
			}
			return x.Cost(got)
		}
		_, advice := byTolls(x, 5, 10)
		paths := route.Paths(x, x.TimetableOf(start))
		var ends [2]*visits.Timetable
		for i := range ends {
			a := anneal.New(x, random)
			for _, path := range paths {
				a.Put(path)
			}
			a.Tolls = advice.Tolls
			for range 20 {
				a.Move(1000)
			}
			ends[i] = route.Timetable(x, a.Paths)
		}
		least := min(checked("annealing", ends[0]), checked("annealing", ends[1]))
		fused := checked("fusing", anneal.Fuse(x, ends[0], ends[1]))
		if fused > least+1e-6 {
			t.Fatalf("seed %d: fused, it costs %v, up from %v", seed, fused, least)
		}
		if least > start.ObjectiveValue {
			moved++
		}
		if fused < least {
			gained++
		}
		a := anneal.New(x, random)
		for _, work := range paths[len(paths)-len(p.Maintenance):] {
			a.Put(work)
		}
		if len(p.Connections) == 0 && a.Build(advice.Wishes(random)) {
			checked("building", route.Timetable(x, a.Paths))
			built++
		}
	}
	if moved == 0 || built == 0 || gained == 0 && !testing.Short() {
		t.Errorf("%d timetables have moved, %d gain by fusing and %d are built", moved, gained, built)
	}
}
