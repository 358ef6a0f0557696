package report

import (
	"fmt"
	"slices"

	"github.com/railmilp/railmilp/problem"
	"github.com/railmilp/railmilp/problem/revision"
	"github.com/railmilp/railmilp/report/internal/railway"
)

// showRestrictions draws each speed restriction, as far as trains are drawn: it may last for ever.
func (d *drawing) showRestrictions(p *revision.Problem, line *railway.Revision) {
	look := boxStyle("speed restriction", purple, 0.82)
	look.Labelled = true
	first, last := d.span()
	for _, r := range p.SpeedRestrictions {
		e, _ := line.Section(r.Section)
		if begin, end := max(int64(r.During[0]), first), min(int64(r.During[1]), last); begin < end {
			note := fmt.Sprintf("trains that enter from %s until %s take %s longer", r.During[0], r.During[1], lapse(r.Extra))
			d.add(look, "slow in "+r.Section, note, []spot{{float64(begin), e.Top}, {float64(end), e.Bottom}}).Label = "+" + lapse(r.Extra)
		}
	}
}

// showConnections draws an arch for each connection whose two trains are in the timetable.
func (d *drawing) showConnections(p *revision.Problem, s *revision.Solution, line *railway.Revision) {
	const rise = 0.3
	runs := map[string][]revision.Slot{}
	for _, train := range s.Trains {
		runs[train.ID] = train.Events
	}
	find := func(c revision.Call) (slot revision.Slot, found bool) {
		if i := slices.IndexFunc(runs[c.Train], func(slot revision.Slot) bool { return slot.Section == c.Section }); i >= 0 {
			return runs[c.Train][i], true
		}
		return slot, false
	}
	at := func(train string, t problem.Instant, slot revision.Slot) spot {
		trace := line.Trace(runs[train])
		if y, on := trace.At(float64(t)); on {
			return spot{float64(t), y}
		}
		return spot{float64(t), line.Heights[slot.Section]}
	}
	for _, c := range p.Connections {
		from, comes := find(c.From)
		to, leaves := find(c.To)
		if !comes || !leaves {
			continue
		}
		takes, look := int64(to.End-from.Begin), connectionStyle("connection", ink)
		if takes < c.Min || c.Max != nil && takes > *c.Max {
			look = connectionStyle("missed connection", red)
		}
		a, b := at(c.From.Train, from.Begin, from), at(c.To.Train, to.End, to)
		if takes < 0 { // a path runs forward in time
			a, b = b, a
		}
		note := fmt.Sprintf("%s reaches %s at %s, and %s leaves %s at %s", c.From.Train, from.Section, from.Begin, c.To.Train, to.Section, to.End)
		d.add(look, c.From.Train+" to "+c.To.Train, note, []spot{a, {(a[0] + b[0]) / 2, (a[1]+b[1])/2 - rise}, b})
	}
}
