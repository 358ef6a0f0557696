package plan

import "slices"

// journal records changes so that they can be undone.
type journal struct {
	times  []timeChange
	links  []linkChange
	orders []orderChange
	costs  []costChange
}

type timeChange struct {
	event Event
	was   moment
}

type linkChange struct{ event, prev, next Event }

type orderChange struct {
	use, place int32
	entered    bool
}

type costChange struct {
	train int32
	added int64
}

// Mark is a state of a plan since its last commit. The zero Mark is that commit.
type Mark struct{ times, links, orders, costs int }

// Mark returns the present state. After [Plan.Undo] has gone back to it, a train
// that was cut then is fit to insert only if it has not been cut again since.
func (p *Plan) Mark() Mark {
	j := &p.journal
	return Mark{len(j.times), len(j.links), len(j.orders), len(j.costs)}
}

// Commit makes all changes final.
func (p *Plan) Commit() { p.journal.truncate(Mark{}) }

// Undo takes back the changes since a mark.
func (p *Plan) Undo(m Mark) {
	j := &p.journal
	for _, c := range slices.Backward(j.times[m.times:]) {
		p.events[c.event].time = c.was
		p.stale[p.events[c.event].train] = true
	}
	for _, c := range slices.Backward(j.links[m.links:]) {
		ev := &p.events[c.event]
		ev.prev, ev.next = c.prev, c.next
		p.stale[ev.train] = true
	}
	for _, c := range slices.Backward(j.orders[m.orders:]) {
		if c.entered {
			p.leaveOrder(c.use)
		} else {
			p.enterOrder(c.use, c.place)
		}
	}
	for _, c := range j.costs[m.costs:] {
		p.trainCost[c.train] -= c.added
		p.cost -= c.added
	}
	j.truncate(m)
}

func (j *journal) truncate(m Mark) {
	j.times, j.links, j.orders, j.costs = j.times[:m.times], j.links[:m.links], j.orders[:m.orders], j.costs[:m.costs]
}
