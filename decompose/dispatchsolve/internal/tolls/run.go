package tolls

import (
	"math"
	"slices"
)

// runner finds a train's cheapest run under a tariff, by dynamic programming over its
// operations and their start times.
type runner struct {
	*tariff
	// origin is the time at which the tariff starts. No resource is held before.
	origin int64
	// step is the time between two starts that are tried. Only at 1 is a run the cheapest of all.
	step int64
	// grace is how much shorter than its least duration an operation may be, to fit the steps.
	grace int64
	// work counts the starts that were tried.
	work int64

	values, scratch []float64
}

// start is an operation with the place of a time in its window.
type start struct{ op, at int }

// cheapest returns the least cost of a run within the train's windows, with tolls, and
// its last start. That has no operation if there is no run, or nothing to pay for.
func (r *runner) cheapest(t *train) (least float64, last start) {
	if t.ops[0].latest == endless {
		return 0, start{op: -1}
	}
	r.allot(t)
	least, last = math.Inf(1), start{op: -1}
	for o := range t.ops {
		op := &t.ops[o]
		if len(op.values) == 0 {
			continue
		}
		r.enter(t, o)
		if len(op.Successors) == 0 || slices.ContainsFunc(op.Successors, func(next int) bool { return t.ops[next].latest == endless }) {
			for j, value := range r.leave(op, op.earliest+op.MinDuration, len(op.values)) {
				if value < least {
					least, last = value, start{o, j}
				}
			}
		}
	}
	return least, last
}

// allot gives each operation room for the values of its window.
func (r *runner) allot(t *train) {
	size := func(op *operation) int {
		if op.latest == endless || op.latest < op.earliest {
			return 0
		}
		return int((op.latest-op.earliest)/r.step) + 1
	}
	total := 0
	for o := range t.ops {
		total += size(&t.ops[o])
	}
	r.values, r.work = slices.Grow(r.values[:0], total), r.work+int64(total+len(t.ops))
	free := r.values[:total]
	for o := range t.ops {
		n := size(&t.ops[o])
		t.ops[o].values, free = free[:n], free[n:]
	}
}

// enter works out the values of an operation. A hold's toll is that up to its end less
// that up to its begin, so the second is taken off here, and leave adds the first.
func (r *runner) enter(t *train, o int) {
	op := &t.ops[o]
	values := op.values
	for j := range values {
		values[j] = math.Inf(1)
	}
	if o == 0 {
		clear(values)
	}
	for _, before := range op.before {
		for j, value := range r.leave(&t.ops[before], op.earliest, len(values)) {
			if value < values[j] {
				values[j] = value
			}
		}
	}
	for _, h := range op.holds {
		r.charge(values, h.resource, op.earliest-r.origin, r.step, -1)
	}
	for _, c := range op.costs {
		for j := range values {
			values[j] += float64(c.At(op.earliest + int64(j)*r.step))
		}
	}
	least := math.Inf(1)
	for j, value := range values {
		if value < least {
			least = value
		}
		values[j] = least
	}
}

// leave returns the least cost of a run that ends an operation at each of some times, a step apart.
// The next call overwrites it.
func (r *runner) leave(op *operation, first int64, count int) []float64 {
	r.scratch = slices.Grow(r.scratch[:0], count)
	costs, shift := r.scratch[:count], r.lastStart(op, first)
	early := int(min(max(-shift, 0), int64(count)))
	if len(op.values) == 0 {
		early = count
	}
	for j := range early {
		costs[j] = math.Inf(1)
	}
	if early == count {
		return costs
	}
	rest := costs[early:]
	for j := copy(rest, op.values[min(max(shift, 0), int64(len(op.values))):]); j < len(rest); j++ {
		rest[j] = op.values[len(op.values)-1]
	}
	for _, h := range op.holds {
		r.charge(rest, h.resource, max(0, first+int64(early)*r.step+h.release-r.origin), r.step, 1)
	}
	return costs
}

// lastStart returns the place of the last start of an operation that lets it end at
// a time. It may lie outside the window.
func (r *runner) lastStart(op *operation, end int64) int64 {
	spare := end - op.MinDuration - op.earliest + r.grace
	if spare < 0 {
		spare -= r.step - 1
	}
	return spare / r.step
}

// load adds the holds of the run that cheapest has just found to a list of loads.
func (r *runner) load(t *train, last start, loads []float64) {
	op, at := &t.ops[last.op], last.at
	for end := op.earliest + int64(at)*r.step + op.MinDuration; ; {
		for at > 0 && op.values[at-1] == op.values[at] {
			at--
		}
		begin := op.earliest + int64(at)*r.step
		for _, h := range op.holds {
			r.occupy(loads, h.resource, begin-r.origin, end+h.release-r.origin)
		}
		if len(op.before) == 0 {
			return
		}
		best, least := -1, math.Inf(1)
		for _, before := range op.before {
			if value := r.leave(&t.ops[before], begin, 1)[0]; value < least {
				best, least = before, value
			}
		}
		op, end = &t.ops[best], begin
		at = int(min(r.lastStart(op, end), int64(len(op.values)-1)))
	}
}
