package revision

import (
	"fmt"
	"slices"

	"github.com/railmilp/railmilp/problem"
)

// cancellations notes which trains the solution leaves out.
func (c *checker) cancellations(ids []string, runs map[string]*Run) {
	for _, id := range ids {
		switch run, known := runs[id]; {
		case !known:
			c.misfit("trains", id, "cancelled train %q is not in the problem", id)
		case run != nil:
			c.misfit("trains", id, "train %s both runs and is cancelled", id)
		case c.cancelled[id]:
			c.misfit("trains", id, "train %s is cancelled twice", id)
		default:
			c.cancelled[id] = true
		}
	}
}

// leftOut reports whether a train is cancelled, and if so judges and prices that.
func (c *checker) leftOut(id string, cost *float64, started bool) bool {
	switch {
	case !c.cancelled[id]:
		return false
	case cost == nil:
		c.misfit("cancel", id, "train %s is cancelled, but has no cancel_cost", id)
	case started:
		c.misfit("cancel", id, "train %s is cancelled, but has already started", id)
	default:
		c.penalties += *cost
	}
	return true
}

// least returns a least duration with what speed restrictions add to it.
func (c *checker) least(slot *Slot, minDuration int64) problem.Instant {
	var extra int64
	for _, r := range c.restrictions[slot.Section] {
		if r.During[0] <= slot.Begin && slot.Begin < r.During[1] {
			extra = max(extra, r.Extra)
		}
	}
	return problem.Instant(minDuration + extra)
}

// waiting holds an event to its section's max_wait, or to its planned duration.
func (c *checker) waiting(id string, slot *Slot, minDuration int64, planned problem.Instant) {
	wait := c.Sections[c.sections[slot.Section]].MaxWait
	if wait == nil {
		return
	}
	if over := slot.End - slot.Begin - max(c.least(slot, minDuration)+problem.Instant(*wait), planned); over > 0 {
		c.broken("max_wait", id, slot.Section, slot.Begin, over, fmt.Sprintf("takes %d s longer than the max_wait of %d s allows", over, *wait))
	}
}

// delay holds a train to its max_delay, where it is latest.
func (c *checker) delay(train *Train, run *Run) {
	if train.MaxDelay == nil {
		return
	}
	var worst, at problem.Instant
	var section string
	for k, slot := range run.Events {
		if late := slot.Begin - train.Events[k].Begin; late > worst {
			worst, at, section = late, slot.Begin, slot.Section
		}
		if late := slot.End - train.Events[k].End; late > worst {
			worst, at, section = late, slot.End, slot.Section
		}
	}
	if over := worst - problem.Instant(*train.MaxDelay); over > 0 {
		c.broken("max_delay", train.ID, section, at, over, fmt.Sprintf("is %d s late, over its max_delay of %d s", worst, *train.MaxDelay))
	}
}

// connections judges and prices the connections, but for those of trains that
// neither follow their routes nor are cancelled.
func (c *checker) connections() {
	for n := range c.Connections {
		link := &c.Connections[n]
		from, to := link.From.in(c.slots), link.To.in(c.slots)
		if from == nil && !c.cancelled[link.From.Train] || to == nil && !c.cancelled[link.To.Train] {
			continue
		}
		switch missing, how := link.missed(from, to); {
		case how == "":
		case link.BreakCost != nil:
			c.penalties += *link.BreakCost
		case to != nil:
			c.verdict.Add(problem.Violation{
				Rule: "connection", Place: to.Section, Time: new(int64(to.End)), Trains: []string{link.From.Train, link.To.Train}, Missing: missing,
				Message: fmt.Sprintf("%s at %v: the connection from %s to %s is missed: %s", to.Section, to.End, link.From.Train, link.To.Train, how),
			})
		}
	}
}

// in finds the call among the events of trains, or returns nil.
func (call Call) in(slots map[string][]Slot) *Slot {
	run := slots[call.Train]
	if k := slices.IndexFunc(run, func(s Slot) bool { return s.Section == call.Section }); k >= 0 {
		return &run[k]
	}
	return nil
}

// missed says by how many seconds and how a connection is missed, or nothing if
// it holds. A cancelled train's slot is nil.
func (link *Connection) missed(from, to *Slot) (seconds int64, how string) {
	switch {
	case from == nil:
		return 0, link.From.Train + " is cancelled"
	case to == nil:
		return 0, link.To.Train + " is cancelled"
	}
	switch gap := int64(to.End - from.Begin); {
	case gap < link.Min:
		return link.Min - gap, fmt.Sprintf("%s leaves %d s too soon", link.To.Train, link.Min-gap)
	case link.Max != nil && gap > *link.Max:
		return gap - *link.Max, fmt.Sprintf("%s leaves %d s too late", link.To.Train, gap-*link.Max)
	}
	return 0, ""
}
