package tolls

import (
	"math"
	"slices"

	"github.com/railmilp/railmilp/problem/dispatch"
)

// endless is a time that no problem reaches, and to which durations can still be added.
const endless = math.MaxInt64 / 4

// train is a train whose resources are numbered.
type train struct {
	ops []operation
	// budget is what its run may cost, tolls aside, within the windows of its operations.
	budget float64
	// span is the sum of the lengths of those windows.
	span float64
}

type operation struct {
	*dispatch.Operation
	holds []hold
	costs []dispatch.Cost
	// before lists the operations that lead to it.
	before []int
	// earliest and latest bound its start. A latest that is endless means that no cost
	// limits it. The train could then wait until all tolls are over, so its run ends before.
	earliest, latest int64
	// values has the least cost of a run that starts it by each time of its window.
	values []float64
}

type hold struct {
	resource int
	release  int64
}

// newTrains returns the trains of a problem, and the number of resources that several of them use.
func newTrains(p *dispatch.Problem) ([]train, int) {
	user, numbers := map[string]int{}, map[string]int{}
	for t, ops := range p.Trains {
		for _, op := range ops {
			for _, use := range op.Resources {
				other, seen := user[use.Resource]
				if _, numbered := numbers[use.Resource]; seen && other != t && !numbered {
					numbers[use.Resource] = len(numbers)
				}
				user[use.Resource] = t
			}
		}
	}
	trains := make([]train, len(p.Trains))
	for t, ops := range p.Trains {
		trains[t] = newTrain(ops, numbers)
	}
	for _, c := range p.Objective {
		op := &trains[c.Train].ops[c.Operation]
		op.costs = append(op.costs, c)
	}
	return trains, len(numbers)
}

func newTrain(given dispatch.Train, numbers map[string]int) train {
	ops := make([]operation, len(given))
	for o := range ops {
		op := &ops[o]
		op.Operation, op.earliest = &given[o], endless
		for _, before := range op.before {
			op.earliest = min(op.earliest, ops[before].earliest+ops[before].MinDuration)
		}
		if o == 0 || op.earliest < op.StartLB {
			op.earliest = op.StartLB
		}
		for _, next := range op.Successors {
			ops[next].before = append(ops[next].before, o)
		}
		for _, use := range op.Resources {
			r, shared := numbers[use.Resource]
			if i := op.holding(r); shared && i >= 0 {
				op.holds[i].release = max(op.holds[i].release, use.ReleaseTime)
			} else if shared {
				op.holds = append(op.holds, hold{r, use.ReleaseTime})
			}
		}
	}
	shortenReleases(ops)
	return train{ops: ops}
}

func (op *operation) holding(resource int) int {
	return slices.IndexFunc(op.holds, func(h hold) bool { return h.resource == resource })
}

// shortenReleases ends each hold by the time that the train can take its resource
// again, so that it never pays twice for one second.
func shortenReleases(ops []operation) {
	after := make([]int64, len(ops)) // the least time from the end of one operation to the start of each other
	for o := range ops {
		longest, last := int64(0), o
		for _, h := range ops[o].holds {
			longest = max(longest, h.release)
		}
		reach := func(from int, time int64) {
			for _, next := range ops[from].Successors {
				for ; last < next; last++ {
					after[last+1] = endless
				}
				after[next] = min(after[next], time)
			}
		}
		reach(o, 0)
		for later := o + 1; later <= last; later++ {
			if after[later] >= longest {
				continue
			}
			for _, h := range ops[later].holds {
				if i := ops[o].holding(h.resource); i >= 0 {
					ops[o].holds[i].release = min(ops[o].holds[i].release, after[later])
				}
			}
			reach(later, after[later]+ops[later].MinDuration)
		}
	}
}

// afford sets the windows so that every run that leaves them costs more than the
// budget.
func (t *train) afford(budget float64) {
	t.budget, t.span = budget, 0
	for o := len(t.ops) - 1; o >= 0; o-- {
		op := &t.ops[o]
		if op.latest = -endless; len(op.Successors) == 0 {
			op.latest = endless
		}
		for _, next := range op.Successors {
			if latest := t.ops[next].latest; latest == endless {
				op.latest = endless
			} else {
				op.latest = max(op.latest, latest-op.MinDuration)
			}
		}
		if op.StartUB != nil {
			op.latest = min(op.latest, *op.StartUB)
		}
		for _, c := range op.costs {
			if spare := budget - float64(c.Increment); spare < 0 {
				op.latest = min(op.latest, c.Threshold-1)
			} else if c.Coeff > 0 {
				op.latest = min(op.latest, c.Threshold+int64(min(spare/float64(c.Coeff), endless))+1)
			}
		}
		if op.latest < endless {
			t.span += float64(max(0, op.latest-op.earliest+1))
		}
	}
}
