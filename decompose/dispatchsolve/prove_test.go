package dispatchsolve

import (
	"testing"

	"github.com/railmilp/railmilp/decompose"
	"github.com/railmilp/railmilp/internal/test/testproblems"
)

func TestOnlyAProofsOwnBoundMakesItLead(t *testing.T) {
	board, _ := decompose.NewBoard(t.Context(), testproblems.Dispatch(1), nil)
	defer board.Stop()
	c := &contest{board: board, bound: board.State().Bound}
	var paid int64
	pay := func(work int64) { paid = work }
	first, other, aside := c.pauseOf("first", 0, pay), c.pauseOf("other", 0, pay), c.aside(pay)
	board.Prove("first", 1)
	if first(10); paid != 10 {
		t.Errorf("the leader pays %d for 10", paid)
	}
	board.Prove("aside", 2)
	aside(10)
	if other(10); paid != 10*handicap || c.leader != "first" {
		t.Errorf("%s leads, and the other pays %d for 10", c.leader, paid)
	}
}
