package dispatchsolve

import (
	"sync/atomic"
	"time"

	"github.com/railmilp/railmilp/decompose"
)

// threads says how many threads the proof and the MILP have just now. The search has the rest.
type threads struct {
	proof, milp atomic.Int32

	// The proof alone uses these. objective is the one that it saw at the time since.
	all       int
	board     *decompose.Board
	patience  time.Duration
	objective float64
	since     time.Time
}

func (t *threads) lent() int { return int(t.proof.Load() + t.milp.Load()) }

// forProof returns how many threads the proof may have, and takes them. One that leads gets half of
// them. If the gap is narrow and the search has run dry, it gets all, but for one of more than two.
func (t *threads) forProof(leading bool) int {
	s, count := t.board.State(), 1
	if s.Objective != t.objective {
		t.objective, t.since = s.Objective, time.Now()
	}
	switch {
	case !leading:
	case !isWide(s) && time.Since(t.since) > t.patience:
		count = max(2, t.all-1)
	default:
		count = t.all / 2
	}
	count = max(1, min(count, t.all-int(t.milp.Load())))
	t.proof.Store(int32(count))
	return count
}
