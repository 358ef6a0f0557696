package disjunctive

// Pricer gives lower bounds on what one train's times cost within a program's
// windows. It is for one goroutine at a time.
type Pricer struct {
	t    *tightener
	memo *holdMemo
}

// Pricer returns a pricer for the windows as they are now.
func (p *Program) Pricer() Pricer { return Pricer{newTightener(p), &holdMemo{at: map[Event]int{}}} }

// Least returns the least that a train's times cost.
func (p Pricer) Least(train int32) float64 { return p.t.leastCost(train, probe{step: anyStep}) }

// holdMemo keeps the scratch space of a probe for each event of one train. How long an
// event is held changes no latest time, and nothing before the event.
type holdMemo struct {
	train       int32
	at          map[Event]int // where its copies begin
	early, late []int64
	paid        []float64
}

// maxMemo limits the length of a memo's slices.
const maxMemo = 1 << 19

// LeastIfHeld returns the least that its train's times cost if an event is present
// and no earlier than the given time. It is infinite if the windows forbid that.
// It is fastest if it is asked about one train after another.
func (p Pricer) LeastIfHeld(e Event, until int64) float64 {
	t, pr, memo := p.t, p.t.prices, p.memo
	train, q := t.program.Events[e].Train, probe{e, until, far, anyStep}
	first, end := t.routes.First[train], t.routes.First[train+1]
	if memo.train != train {
		clear(memo.at)
		memo.train, memo.early, memo.late, memo.paid = train, memo.early[:0], memo.late[:0], memo.paid[:0]
	}
	if at, known := memo.at[e]; known {
		copy(pr.early[first:e], memo.early[at:])
		copy(pr.late[first:end], memo.late[at:])
		copy(pr.paid[first:e], memo.paid[at:])
		t.probeEarliest(e, end-1, q)
		return t.pay(train, e, q)
	}
	least := t.leastCost(train, q)
	if len(memo.late) < maxMemo {
		memo.at[e] = len(memo.late)
		memo.early, memo.late = append(memo.early, pr.early[first:end]...), append(memo.late, pr.late[first:end]...)
		memo.paid = append(memo.paid, pr.paid[first:end]...)
	}
	return least
}
