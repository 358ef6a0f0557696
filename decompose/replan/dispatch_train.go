package replan

import (
	"slices"
	"strconv"

	"github.com/railmilp/railmilp/internal/index/timetable"
	"github.com/railmilp/railmilp/problem/dispatch"
)

// hidden is the origin of an operation that stands for none of the user's.
const hidden = -1

// derivedTrain is a train of a derived dispatch problem.
//
// It begins with as much of its past as still matters, at fixed times, so that it stands
// on the track as the trains of any dispatching problem do. Then come its branches.
type derivedTrain struct {
	task  *Task
	index int
	given dispatch.Train
	// terms and connected are by given operation.
	terms     [][]dispatch.Cost
	connected []bool

	ops     dispatch.Train
	origins []int
	costs   []dispatch.Cost
	// Of its first past steps, the derived train has those from dropped on. Its operations
	// from future on are not past.
	past, dropped, future int
	// floor is its delay so far.
	floor    int64
	branches []*branch
	// entry and exit are the hidden operations before and after all branches, or hidden.
	entry, exit int
}

// branch is a copy of a train's future. A price that is due once, however often the
// train is late or leaves its route, is a choice between a branch on which it cannot and
// one that charges it at a gate.
type branch struct {
	kept, punctual bool
	fee            int64
	// gate is hidden if there is no fee. copies has the derived operation of each given
	// one, or hidden.
	gate   int
	copies []int
}

func (d *derivedTrain) build(c confinement) {
	d.entry, d.exit = hidden, hidden
	paid := d.addPast(c)
	if d.floor > d.task.lateAfter {
		paid, c.late = paid+c.late, 0
	}
	if legs := d.task.legs(d.index); d.past == 0 {
		d.addFuture(c, []int{0})
	} else if d.past < len(legs) {
		d.addFuture(c, d.given[legs[d.past-1].Index].Successors)
	}
	d.charge(0, d.ops[0].StartLB, 0, paid)
}

// addPast returns what the past has cost. An operation of it still matters if a
// connection names it, or if it keeps a resource closed.
func (d *derivedTrain) addPast(c confinement) (paid int64) {
	legs := d.task.legs(d.index)
	d.past = min(d.task.past(d.index), len(legs))
	for k, leg := range legs[:d.past] {
		for _, term := range d.terms[leg.Index] {
			paid, d.floor = paid+c.cost*term.At(leg.Begin), max(d.floor, leg.Begin-term.Threshold)
		}
		closes := slices.ContainsFunc(d.given[leg.Index].Resources, func(u dispatch.Use) bool { return leg.End+u.ReleaseTime > d.task.now })
		if len(d.ops) == 0 && k < d.past-1 && !closes && !d.connected[leg.Index] {
			d.dropped++
			continue
		}
		op := d.add(leg.Index, leg.Index)
		d.ops[op].StartLB, d.ops[op].StartUB = leg.Begin, new(leg.Begin)
		if op > 0 {
			d.link(op-1, op)
		}
	}
	if d.future = len(d.ops); d.floor > c.most[d.index] {
		d.ops[0].StartUB = new(d.ops[0].StartLB - 1)
	}
	return paid
}

// addFuture adds the branches, which begin with copies of the given operations.
func (d *derivedTrain) addFuture(c confinement, first []int) {
	open := reachable(d.given, first)
	d.listBranches(&c, open)
	if len(d.branches) > 1 && d.past == 0 {
		d.entry = d.addHidden(0)
		d.ops[d.entry].StartLB = max(d.given[0].StartLB, d.task.earliest(d.index, 0))
		d.ops[d.entry].StartUB = d.given[0].StartUB
	}
	anchor, last := len(d.ops)-1, len(d.given)-1
	// Branches share their exit unless it has another window on some.
	apart := slices.ContainsFunc(d.branches, func(b *branch) bool { return b.punctual })
	for _, b := range d.branches {
		b.copies = slices.Repeat([]int{hidden}, len(d.given))
		if b.gate = hidden; b.fee > 0 {
			b.gate = d.addGate(anchor, b.fee)
		}
		for op := range d.given {
			if open[op] && (op < last || apart) && (!b.kept || d.planned(op)) {
				b.copies[op] = d.addCopy(op, b, c)
			}
		}
	}
	var exit int
	if apart {
		exit = d.addHidden(last)
		d.exit = exit
	} else {
		exit = d.addCopy(last, d.branches[0], c)
	}
	for _, b := range d.branches {
		if apart {
			d.ops[b.copies[last]].MinDuration = 0
			d.link(b.copies[last], exit)
		} else {
			b.copies[last] = exit
		}
		d.linkBranch(b, anchor, first)
	}
}

// listBranches lists them cheapest first. It leaves the price of lateness in the
// confinement only if that can lie on the operations themselves.
func (d *derivedTrain) listBranches(c *confinement, open []bool) {
	d.branches = []*branch{{kept: c.kept[d.index]}}
	forks, terms, mostTerms := false, make([]int, len(d.given)), 0
	for op := range d.given {
		if !open[op] {
			continue
		}
		forks = forks || c.changed > 0 && (!d.planned(op) || len(d.given[op].Successors) > 1)
		terms[op] += min(1, len(d.terms[op]))
		mostTerms = max(mostTerms, terms[op])
		for _, next := range d.given[op].Successors {
			terms[next] = max(terms[next], terms[op])
		}
	}
	if legs := d.task.legs(d.index); c.changed > 0 && d.past > 0 {
		forks = forks || len(d.given[legs[d.past-1].Index].Successors) > 1
	}
	if forks && !c.kept[d.index] {
		d.branches = []*branch{{kept: true}, {fee: c.changed}}
	}
	if c.late > 0 && mostTerms > 1 {
		var all []*branch
		for _, b := range d.branches {
			all = append(all, &branch{kept: b.kept, punctual: true, fee: b.fee}, &branch{kept: b.kept, fee: b.fee + c.late})
		}
		d.branches, c.late = all, 0
	}
}

// planned reports whether the plan takes an operation.
func (d *derivedTrain) planned(op int) bool {
	_, found := slices.BinarySearchFunc(d.task.legs(d.index), op, func(l timetable.Leg, op int) int { return l.Index - op })
	return found
}

func (d *derivedTrain) linkBranch(b *branch, anchor int, first []int) {
	if b.gate != hidden {
		d.link(anchor, b.gate)
		anchor = b.gate
	}
	if b.kept {
		for _, leg := range d.task.legs(d.index)[d.past:] {
			d.link(anchor, b.copies[leg.Index])
			anchor = b.copies[leg.Index]
		}
		return
	}
	for _, op := range first {
		d.link(anchor, b.copies[op])
	}
	for op, from := range b.copies {
		for _, next := range d.given[op].Successors {
			d.link(from, b.copies[next])
		}
	}
}

func (d *derivedTrain) link(from, to int) {
	if from != hidden {
		d.ops[from].Successors = append(d.ops[from].Successors, to)
	}
}

// add appends a given operation without its successors. It keeps its number as its name.
func (d *derivedTrain) add(op, origin int) int {
	added := d.given[op]
	if added.Successors = nil; added.Name == "" {
		added.Name = "op" + strconv.Itoa(op)
	}
	d.ops, d.origins = append(d.ops, added), append(d.origins, origin)
	return len(d.ops) - 1
}

// addHidden appends an operation that holds the resources of a given one and takes no time.
func (d *derivedTrain) addHidden(op int) int {
	added := d.add(op, hidden)
	d.ops[added].MinDuration, d.ops[added].StartUB = 0, nil
	return added
}

// addGate appends an operation that prolongs another, at a price.
func (d *derivedTrain) addGate(anchor int, fee int64) int {
	gate := d.addHidden(max(0, d.origins[anchor]))
	d.ops[gate].StartLB = d.ops[anchor].StartLB
	d.charge(gate, d.ops[gate].StartLB, 0, fee)
	return gate
}

// addCopy appends an operation of the future, with its window and its prices.
func (d *derivedTrain) addCopy(op int, b *branch, c confinement) int {
	added := d.add(op, op)
	d.ops[added].StartLB = max(d.ops[added].StartLB, d.task.earliest(d.index, op))
	if len(d.terms[op]) == 0 {
		return added
	}
	due, most := int64(unlimited), c.most[d.index]
	for _, term := range d.terms[op] {
		due = min(due, term.Threshold)
		d.charge(added, term.Threshold, c.cost*term.Coeff, c.cost*term.Increment)
	}
	d.charge(added, due+d.task.lateAfter+1, 0, c.late)
	if b.punctual {
		most = min(most, d.task.lateAfter)
	}
	if given := d.given[op].StartUB; most < unlimited && (given == nil || due+most < *given) {
		d.ops[added].StartUB = new(due + most)
	}
	return added
}

func (d *derivedTrain) charge(op int, threshold, coeff, increment int64) {
	if coeff > 0 || increment > 0 {
		d.costs = append(d.costs, dispatch.Cost{
			Type: dispatch.OpDelay, Train: d.index, Operation: op, Threshold: threshold, Coeff: coeff, Increment: increment,
		})
	}
}

// branchFor returns the cheapest branch that a journey fits, or else the last, or nil if there are none.
func (d *derivedTrain) branchFor(j *timetable.Journey) (chosen *branch) {
	for _, chosen = range d.branches {
		if (!chosen.kept || j.SameTracks(&d.task.plan[d.index])) && (!chosen.punctual || j.Delay <= d.task.lateAfter) {
			break
		}
	}
	return chosen
}

// standIns lists the derived operations that start when a given one does, as a step of its route.
func (d *derivedTrain) standIns(b *branch, step, op int) []int {
	switch {
	case step >= d.dropped && step < d.past:
		return []int{step - d.dropped}
	case step < d.past || b == nil:
		return nil
	}
	ops := []int{b.copies[op]}
	if step == d.past {
		ops = []int{d.entry, b.gate, b.copies[op]}
	}
	if op == len(d.given)-1 {
		ops = append(ops, d.exit)
	}
	return slices.DeleteFunc(ops, func(op int) bool { return op == hidden })
}
