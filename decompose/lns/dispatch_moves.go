package lns

import (
	"math"
	"math/rand/v2"

	"github.com/railmilp/railmilp/decompose/internal/plan"
)

// neighbourhood is a way to choose what a move takes out of the timetable.
type neighbourhood int

const (
	oneTrain      neighbourhood = iota // one side of a wait
	swapOrder                          // both sides of a wait, the one who waits first
	bothTrains                         // both sides of a wait, in either order
	region                             // the trains that pass near a wait
	relatedTrains                      // trains that wait for each other
	reroute                            // one train, which must leave its track
	jam                                // the root of a delay, and the trains that it holds up
	neighbourhoods
)

// reaches is the number of classes of how far along its route a train is cut.
// Each reaches over twice as far as the one before, and the last takes it all.
const reaches = 4

// mover makes random changes to a plan.
type mover struct {
	plan   *plan.Plan
	source *rand.PCG
	random *rand.Rand

	// contacts has an event for each train of the move, around which it is cut.
	contacts []plan.Event
	// trains lists those of the move, in the order in which they go back in.
	trains []int
	waits  []plan.Event
	// costs are the trains' as committed, and late lists the trains that have any.
	costs []int64
	late  []int
	// from and until limit the times of the waits that moves start from.
	from, until int64
}

func newMover(p *plan.Plan, seed, stream uint64) mover {
	source := rand.NewPCG(seed, stream)
	return mover{plan: p, source: source, random: rand.New(source), costs: make([]int64, p.Trains()), from: math.MinInt64, until: math.MaxInt64}
}

// commit makes the plan's changes final.
func (m *mover) commit() {
	m.plan.Commit()
	m.late = m.late[:0]
	for t := range m.costs {
		if m.costs[t] = m.plan.TrainCost(t); m.costs[t] > 0 {
			m.late = append(m.late, t)
		}
	}
}

// move changes the plan, and reports whether it then costs at most limit. If not,
// it must be undone. A move that overshoots by less than leeway is given the
// chance to mend what it has harmed.
func (m *mover) move(kind neighbourhood, reach int, limit, leeway int64) bool {
	if kind == jam {
		return m.clearJam(reach, limit, leeway)
	}
	m.choose(kind)
	style := m.style()
	if kind == reroute {
		style.Avoid = m.contacts[0]
	}
	before, after := m.extent(reach), m.extent(reach)
	m.trains = m.trains[:0]
	for _, e := range m.contacts {
		m.trains = append(m.trains, m.plan.Train(e))
		m.cutAround(e, before, after)
	}
	for i, t := range m.trains {
		if kind == swapOrder && i > 0 {
			style.Push *= 8
		}
		if !m.insert(t, style, limit+leeway) {
			return false
		}
	}
	return m.mend(reach, limit)
}

// insert inserts a train, and reports whether the plan then costs at most limit.
func (m *mover) insert(t int, style plan.Style, limit int64) bool {
	style.Limit = max(1, 2*float64(limit-m.plan.Cost())) // prices run higher than costs
	return m.plan.Insert(t, style) && m.plan.Cost() <= limit
}

// mend reinserts the trains that a move has harmed most, from where it pushed
// them, until the plan costs at most limit. One train's new meet thus moves
// another's, and so on down the line.
func (m *mover) mend(reach int, limit int64) bool {
	const maxFailures = 3
	p := m.plan
	m.contacts = m.contacts[:0]
	for failures := 0; p.Cost() > limit; {
		t := m.mostHarmed()
		if t < 0 || failures == maxFailures {
			return false
		}
		e := p.FirstPushed(t)
		if e == plan.None {
			e, _ = p.Ends(t)
		}
		m.contacts = append(m.contacts, e)
		mark, cost := p.Mark(), p.Cost()
		m.cutAround(e, m.extent(0)+2, m.extent(min(reach+1, reaches-1)))
		if !m.insert(t, m.style(), cost) || p.Cost() == cost {
			p.Undo(mark)
			failures++
		}
	}
	return true
}

// mostHarmed returns the train, of those not in contacts, whose cost has risen most, or -1.
func (m *mover) mostHarmed() int {
	worst, most := -1, int64(0)
	for t, was := range m.costs {
		if harm := m.plan.TrainCost(t) - was; harm > most && !m.involves(t) {
			worst, most = t, harm
		}
	}
	return worst
}

// style draws the prices of an insertion. Most keep to the old tracks, since a
// needless change of track spoils what others have been fitted to.
func (m *mover) style() plan.Style {
	style := plan.Style{
		Push:  m.between(0.27, 8),
		Crowd: 0.4 * m.random.Float64() * m.random.Float64(),
		Haste: 0.4 * m.random.Float64() * m.random.Float64(),
	}
	if m.chance(0.15) {
		style.Shuffle = m.source
	}
	return style
}

// between draws a number from a range, evenly in its logarithm.
func (m *mover) between(low, high float64) float64 {
	return low * math.Pow(high/low, m.random.Float64())
}

func (m *mover) chance(probability float64) bool { return m.random.Float64() < probability }

// extent draws a number of events for a class of reach.
func (m *mover) extent(reach int) int {
	if reach == reaches-1 {
		return math.MaxInt32
	}
	most := [...]int{5, 12, 30}[reach]
	return 2 + m.random.IntN(most)
}

// cutAround cuts a train's route from some events before e to some after it, and
// returns the last event that it keeps before the cut.
func (m *mover) cutAround(e plan.Event, before, after int) plan.Event {
	p := m.plan
	t := p.Train(e)
	first, last := p.Ends(t)
	if m.random.IntN(64) > 0 { // even a standing train may have to enter in another order
		first = p.Start(t)
	}
	e = min(max(e, first), last)
	from, to := e, e
	if e == last {
		before = max(before, 1)
	}
	for ; before > 0 && from > first; before-- {
		from = p.Prev(from)
	}
	for ; after > 0 && to < last; after-- {
		to = p.Next(to)
	}
	p.Cut(from, to)
	return from
}
