package tolls

import (
	"math"
	"slices"

	"github.com/railmilp/railmilp/decompose/revisionsolve/internal/curve"
	"github.com/railmilp/railmilp/decompose/revisionsolve/internal/route"
	"github.com/railmilp/railmilp/internal/index/visits"
)

const (
	// maxCalls is the most trains that a neck looks at, and maxSpell the longest that it lasts.
	maxCalls, maxSpell = 64, 5400
	// lead is how long before a neck's time a train may be due there and still be looked at.
	lead = 600
)

// neck is the one track that a work leaves open, between the crossovers on either
// side, while the work lasts.
//
// Rows cannot tell that time is lost whenever the direction changes, since half a train
// may run each way. So a train takes a neck only if the neck serves it, as one of a whole
// sequence that keeps the rules.
type neck struct {
	block
	section int32
	// open has the instants at which a train that enters must be served.
	open  span
	calls []*call
	// shadows has a price for each call that keeps the outlook from serving it twice.
	shadows []float64
}

// call is a train that a neck may serve.
type call struct {
	user int32
	gate route.Gate
	// side is 0 or 1, by its direction.
	side int
	// earliest is its first chance to enter, and takes its least time to leave.
	earliest, takes int64
	// A train that follows it enters at least spacing later. It leaves at least trailing
	// after one that it follows. One that it opposes enters at least clearance after it leaves.
	spacing, trailing, clearance int64
	// claim is the row that lets it go without a path only as far as it is served.
	claim int32

	// otherwise is what it pays if it is not served, and gains what it saves by being
	// served no sooner than each second of the neck's time.
	otherwise float64
	gains     []float64
	// If it is held up in the neck, it saves no more than before by when it enters, plus
	// beyond by when it would have to enter to leave as late.
	before, beyond []float64
}

// findNecks makes the necks of all works. No train calls at two.
func (r *Relaxation) findNecks() {
	for _, work := range r.Users[len(r.trains):] {
		closing := r.Visits[work.FirstVisit : work.LastVisit+1]
		if len(r.Section(&closing[0]).Tracks) != len(closing)+1 {
			continue
		}
		var track int32
		for slices.ContainsFunc(closing, func(v visits.Visit) bool { return v.Ways[0].Track == track }) {
			track++
		}
		calls, closed := r.callsAt(closing[0].Section, track), r.closed(&closing[0])
		if len(calls) == 0 {
			continue
		}
		closed.from -= calls[0].takes // the last to pass on the closed track must be through by then
		spells := (closed.to-closed.from)/maxSpell + 1
		for i := range spells {
			length := closed.to - closed.from + 1
			r.addNeck(closing[0].Section, span{closed.from + i*length/spells, closed.from + (i+1)*length/spells - 1}, calls)
		}
	}
}

func (r *Relaxation) addNeck(section int32, open span, calls []*call) {
	n := &neck{section: section, open: open}
	for _, c := range calls {
		if r.trains[c.user].call == nil && open.from-lead <= c.earliest && c.earliest <= open.to && len(n.calls) < maxCalls {
			n.calls = append(n.calls, c)
		}
	}
	if len(n.calls) < 2 || open.from > open.to {
		return
	}
	for _, c := range n.calls {
		c.gate.Span, c.claim, c.gains = route.Span{From: open.from, To: open.to}, int32(len(r.rows)), make([]float64, open.to-open.from+1)
		c.before, c.beyond = slices.Clone(c.gains), slices.Clone(c.gains)
		r.trains[c.user].call, r.rows = c, append(r.rows, row{})
	}
	n.shadows = make([]float64, len(n.calls))
	r.necks, r.blocks = append(r.necks, n), append(r.blocks, &n.block)
}

// callsAt returns the trains that can pass a track of a section, by the same sections as
// the one with the longest stretch there: in its direction, or the other way in one other.
func (r *Relaxation) callsAt(section, track int32) (calls []*call) {
	var passing []*visits.Visit
	var way []int32
	var directions [2]int32
	for i := range r.Visits[:r.trainVisits()] {
		if v := &r.Visits[i]; v.Section == section {
			if passing = append(passing, v); len(r.sectionsOf(v)) > len(way) {
				way, directions[0] = r.sectionsOf(v), r.Users[v.User].Direction
			}
		}
	}
	// Trains keep their order from section to section only if each rule parts them by some time.
	for _, j := range way {
		if s := &r.Problem.Sections[j]; s.Clearance == 0 || s.Headway != nil && *s.Headway == 0 {
			return nil
		}
	}
	for _, v := range passing {
		own, direction, side := r.sectionsOf(v), r.Users[v.User].Direction, 0
		if direction != directions[0] {
			slices.Reverse(own)
			if side = 1; directions[1] == 0 {
				directions[1] = direction
			}
		}
		option := slices.IndexFunc(v.Ways, func(w visits.Way) bool { return w.Track == track })
		again := len(calls) > 0 && calls[len(calls)-1].user == v.User
		if option >= 0 && !again && direction == directions[side] && slices.Equal(own, way) {
			calls = append(calls, r.callOf(v, int32(option), side))
		}
	}
	return calls
}

// sectionsOf returns the sections of a visit's stretch, or nil if the train turns in it.
func (r *Relaxation) sectionsOf(v *visits.Visit) (sections []int32) {
	stretch := &r.Stretches[v.Stretch]
	for _, each := range r.Visits[stretch.FirstVisit : stretch.LastVisit+1] {
		if slices.Contains(sections, each.Section) {
			return nil
		}
		sections = append(sections, each.Section)
	}
	return sections
}

func (r *Relaxation) callOf(v *visits.Visit, option int32, side int) *call {
	stretch := &r.Stretches[v.Stretch]
	first, last := &r.Visits[stretch.FirstVisit], &r.Visits[stretch.LastVisit]
	gap := func(v *visits.Visit) int64 {
		if headway := r.Section(v).Headway; headway != nil {
			return *headway
		}
		return v.MinDuration + r.Section(v).Clearance
	}
	c := &call{
		user: v.User, gate: route.Gate{Stretch: v.Stretch, Option: option}, side: side, earliest: r.Points[first.Begin].Earliest,
		spacing: gap(first), trailing: gap(last), clearance: r.Section(last).Clearance,
	}
	for _, each := range r.Visits[stretch.FirstVisit : stretch.LastVisit+1] {
		c.takes += each.MinDuration
	}
	return c
}

// appraise works out what a train that has just been routed gains by being served.
func (r *Relaxation) appraise(c *call, otherwise float64) {
	passing := r.router.Passing()
	tabulateSavings(c.gains, c.gate.From, otherwise, passing.Whole)
	tabulateSavings(c.before, c.gate.From, otherwise, passing.Before)
	tabulateSavings(c.beyond, c.gate.From+c.takes, 0, passing.Beyond)
	for t, gain := range c.gains {
		c.gains[t] = max(0, gain)
	}
	c.otherwise, r.work = otherwise, r.work+int64(len(c.gains)/10)
}

// tabulateSavings fills a table with a sum, less the least that a curve costs from each second on.
func tabulateSavings(table []float64, from int64, sum float64, costs curve.Curve) {
	var memory curve.Arena
	least, t := memory.Cut(memory.Ahead(costs, from), -from, 0, int64(len(table)-1)), int64(0)
	for i := 0; i+1 < len(least); i++ {
		for p := least[i]; t < least[i+1].From; t++ {
			table[t] = sum - p.Value - p.Slope*float64(t-p.From)
		}
	}
	for ; t < int64(len(table)); t++ {
		table[t] = math.Inf(-1)
	}
}

// gain returns the most that a call gains if it enters and leaves no sooner than two times.
func (c *call) gain(enters, leaves int64) float64 {
	return min(c.gains[enters], c.before[enters]+c.beyond[min(leaves-c.takes, int64(len(c.gains)-1))])
}

// serve returns the most that the trains can gain by a neck, and adds the best sequence found as a column.
func (r *Relaxation) serve(n *neck, width int) float64 {
	sequence, most := r.sequence(n, width)
	served := &column{}
	for i, c := range n.calls {
		var p *route.Path
		if at := slices.IndexFunc(sequence, func(s turn) bool { return s.call == i }); at >= 0 {
			gate := c.gate
			gate.From, gate.Leaves = sequence[at].enters, sequence[at].leaves
			p, _ = r.router.Route(route.Request{User: c.user, Ceiling: r.above(c.otherwise), Tolls: r.tolls, Gate: &gate, Take: true})
		}
		if p == nil {
			served.claims = append(served.claims, c.claim)
		} else {
			served.paths, served.cost = append(served.paths, p), served.cost+p.Cost
		}
	}
	r.add(&n.block, served)
	return most
}
