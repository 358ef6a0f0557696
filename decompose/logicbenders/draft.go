package logicbenders

import (
	"slices"

	"github.com/railmilp/railmilp/formulate/disjunctive"
)

// The master is solved in groups of trains. A clause between two groups is left out
// until a solution breaks it, and then joins them. The optima of the groups add up
// to a bound, and only a group with a broken clause is solved again.

// group is some trains, with what their last solve gave.
type group struct {
	trains []int32
	// paths are the arcs by which they keep their clauses.
	paths []disjunctive.Arc
	// doubt is what their cost exceeds its proven bound by.
	doubt float64
	// solved counts the master's clauses at their last solve, or is 0 if they have since been joined.
	solved int
	stale  bool
}

// draft is the master's solution, put together from those of its groups.
type draft struct {
	groupOf  []*group // by train
	schedule *disjunctive.Schedule
}

// newDraft has each train in a group of its own, at its earliest times. That is its
// optimum unless it has a route to choose.
func newDraft(m *master) draft {
	d := draft{schedule: newSchedule(m.Program)}
	for _, train := range m.allTrains() {
		d.groupOf = append(d.groupOf, &group{trains: []int32{train}})
	}
	for e, info := range m.Events {
		d.schedule.Times[e] = info.Earliest
	}
	for c, info := range m.Choices {
		if d.schedule.Picked[c] = info.State == disjunctive.Picked; info.State == disjunctive.Open {
			d.groupOf[info.Train].stale = true
		}
	}
	return d
}

// groups lists each group once.
func (d *draft) groups() (all []*group) {
	for train, g := range d.groupOf {
		if g.trains[0] == int32(train) {
			all = append(all, g)
		}
	}
	return all
}

// settle times all groups together, which ranks their events among each other. It
// returns a mender for a copy of the schedule.
func (d *draft) settle(m *master) (mender, error) {
	var paths []disjunctive.Arc
	for _, g := range d.groups() {
		paths = append(paths, g.paths...)
	}
	schedule, err := m.Time(slices.Clone(d.schedule.Picked), paths)
	if err != nil {
		return mender{}, err
	}
	copy(d.schedule.Times, schedule.Times)
	copy(d.schedule.Ranks, schedule.Ranks)
	return mender{program: m.Program, schedule: schedule, added: paths}, nil
}

// join makes one stale group of those of some trains.
func (d *draft) join(trains []int32) {
	into := d.groupOf[trains[0]]
	for _, train := range trains {
		if g := d.groupOf[train]; g != into {
			into.trains, into.paths, into.doubt, into.solved = append(into.trains, g.trains...), append(into.paths, g.paths...), into.doubt+g.doubt, 0
			for _, other := range g.trains {
				d.groupOf[other] = into
			}
		}
	}
	into.stale = true
}
