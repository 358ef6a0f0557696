package disjunctive_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/railmilp/railmilp/formulate/disjunctive"
	"github.com/railmilp/railmilp/internal/test/testproblems"
)

func TestAPricerAnswersAsIfItHadNotBeenAskedBefore(t *testing.T) {
	random, costly := rand.New(rand.NewPCG(1, 2)), 0
	for seed := range uint64(200) {
		for _, program := range []*disjunctive.Program{disjunctive.FromDispatch(testproblems.Dispatch(seed)), disjunctive.FromRevision(testproblems.Revision(seed))} {
			used, first := program.Pricer(), program.Routes().First
			for train := range program.Trains {
				for count, i := int(first[train+1]-first[train]), 0; i < 3*count; i++ {
					e := first[train] + disjunctive.Event(random.IntN(count))
					window := program.Events[e]
					until := window.Earliest + random.Int64N(max(0, window.Latest-window.Earliest)+2)
					got, want := used.LeastIfHeld(e, until), program.Pricer().LeastIfHeld(e, until)
					if got != want {
						t.Fatalf("seed %d: event %d held until %d costs %g, want %g", seed, e, until, got, want)
					}
					if want > 0 && !math.IsInf(want, 1) {
						costly++
					}
				}
			}
		}
	}
	if costly < 1000 {
		t.Errorf("only %d holds had a cost", costly)
	}
}
