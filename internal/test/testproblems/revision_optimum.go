package testproblems

import (
	"math"
	"slices"

	"github.com/railmilp/railmilp/internal/algo/tension"
	"github.com/railmilp/railmilp/problem"
	"github.com/railmilp/railmilp/problem/revision"
)

// RevisionOptimum returns the least cost of a small problem, which is infinite if
// it is infeasible. It tries every set of cancelled trains and missed connections,
// every track and speed, and both orders of any two users in conflict. It shares no
// code with a formulation.
func RevisionOptimum(p *revision.Problem) float64 {
	e := &revisionEnumerator{Problem: p, sections: p.SectionIndex(), best: math.Inf(1)}
	e.trains(0, draft{nodes: 1})
	return e.best
}

type revisionEnumerator struct {
	*revision.Problem
	sections map[string]int
	best     float64
}

// gap states t[to] − t[from] ≥ least, where node 0 is at time zero. With a price, it may be broken.
type gap struct {
	from, to int32
	least    int64
	price    float64
}

// stay is a user's time in a section, from its node to the next.
type stay struct {
	revision.Event
	who, direction string
	node           int32
	length, weight float64
	// existing trains have a plan, and pinned ones keep its track.
	existing, pinned bool
}

// draft is what has been chosen so far. Its slices are only ever appended to.
type draft struct {
	nodes        int32
	hard, priced []gap
	stays        []stay
	// placed holds the works, and the first stays with the tracks that they take.
	placed []stay
	cost   float64
}

func (d draft) with(gaps ...gap) draft {
	d.hard = slices.Concat(d.hard, gaps)
	return d
}

func (d draft) paying(cost float64) draft {
	d.cost += cost
	return d
}

func between(from, to int32, least, most int64) []gap {
	return []gap{{from: from, to: to, least: least}, {from: to, to: from, least: -most}}
}

// forever is longer than any small problem.
const forever = 10_000

func valueOr[T any](value *T, absent T) T {
	if value == nil {
		return absent
	}
	return *value
}

func (e *revisionEnumerator) trains(i int, d draft) {
	switch n := i - len(e.Trains); {
	case n < 0:
		train := &e.Trains[i]
		started := e.Now != nil && train.Events[0].Begin <= *e.Now
		if e.trains(i+1, e.existing(d, train, started)); train.CancelCost != nil && !started {
			e.trains(i+1, d.paying(*train.CancelCost))
		}
	case n < len(e.Insertions):
		if e.trains(i+1, e.inserted(d, &e.Insertions[n])); e.Insertions[n].CancelCost != nil {
			e.trains(i+1, d.paying(*e.Insertions[n].CancelCost))
		}
	default:
		e.connections(0, e.limited(e.works(d)))
	}
}

// limited adds the windows that re-planning sets.
func (e *revisionEnumerator) limited(d draft) draft {
	seen := map[string]bool{}
	for _, s := range slices.Concat(d.stays, d.placed) {
		for k, w := range e.Limits[s.who].Windows {
			if !seen[s.who] {
				d = d.with(between(0, s.node+int32(k), w.Earliest, w.Latest)...)
			}
		}
		seen[s.who] = true
	}
	return d
}

// run adds a stay, and what holds on any track at any speed.
func (e *revisionEnumerator) run(d draft, s stay) draft {
	d.stays, d.nodes = append(slices.Clip(d.stays), s), d.nodes+1
	return d.with(gap{from: s.node, to: s.node + 1, least: s.MinDuration}, gap{from: s.node + 1, least: -int64(e.Horizon)})
}

func (e *revisionEnumerator) existing(d draft, train *revision.Train, started bool) draft {
	fixed, weight := valueOr(train.Fixed, e.Existing == revision.Fixed), float64(valueOr(train.Weight, 1))
	for k, event := range train.Events {
		pinned := fixed && (event.Stop || e.Sections[e.sections[event.Section]].Type == revision.Line) || started && k == 0
		node := d.nodes
		d = e.run(d, stay{event, train.ID, train.Direction, node, train.Length, weight, true, pinned})
		for side, planned := range []int64{int64(event.Begin), int64(event.End)} {
			at, early, late := node+int32(side), int64(forever), valueOr(train.MaxDelay, forever)
			if fixed || k+side == 0 || side == 1 && event.Stop {
				early = 0
			}
			if fixed || k+side == 0 && started {
				late = 0
			}
			d = d.with(between(0, at, planned-early, planned+late)...)
			price := weight * e.Weights.Deviation
			d.priced = slices.Concat(d.priced, []gap{{0, at, planned, price}, {at, 0, -planned, price}})
		}
	}
	d.nodes++
	return d
}

func (e *revisionEnumerator) inserted(d draft, train *revision.Insertion) draft {
	first := d.nodes
	for _, r := range train.Events {
		event := revision.Event{Section: r.Section, MinDuration: r.MinDuration, Stop: r.Stop}
		d = e.run(d, stay{Event: event, who: train.ID, direction: train.Direction, node: d.nodes, length: train.Length})
	}
	d = d.with(between(0, first, int64(train.Depart[0]), int64(train.Depart[1]))...)
	d = d.with(gap{from: d.nodes, least: -int64(valueOr(train.ArriveBy, e.Horizon))})
	d.priced = append(slices.Clip(d.priced), gap{d.nodes, first, 0, float64(valueOr(train.Weight, 1)) * e.Weights.TravelTime})
	d.nodes++
	return d
}

func (e *revisionEnumerator) works(d draft) draft {
	for _, work := range e.Maintenance {
		d = d.with(between(0, d.nodes, int64(work.Start[0]), int64(work.Start[1]))...).with(between(d.nodes, d.nodes+1, work.Duration, work.Duration)...)
		for _, track := range work.Tracks {
			d.placed = append(slices.Clip(d.placed), stay{Event: revision.Event{Section: work.Section, Track: track}, who: work.ID, node: d.nodes})
		}
		d.nodes += 2
	}
	return d
}

func (e *revisionEnumerator) connections(i int, d draft) {
	if i == len(e.Connections) {
		e.place(0, d)
		return
	}
	c := &e.Connections[i]
	find := func(call revision.Call) int {
		return slices.IndexFunc(d.stays, func(s stay) bool { return s.who == call.Train && s.Section == call.Section })
	}
	from, to := find(c.From), find(c.To)
	if from >= 0 && to >= 0 {
		e.connections(i+1, d.with(between(d.stays[from].node, d.stays[to].node+1, c.Min, valueOr(c.Max, forever))...))
	}
	if c.BreakCost != nil || to < 0 {
		e.connections(i+1, d.paying(valueOr(c.BreakCost, 0)))
	}
}

// place settles the conflicts so far, and then gives stay k each track and speed.
func (e *revisionEnumerator) place(k int, d draft) {
	times, cost := d.cheapest()
	if cost >= e.best {
		return
	}
	orders := e.conflict(d.placed, times)
	for _, order := range orders {
		e.place(k, d.with(order...))
	}
	switch {
	case orders != nil:
	case k == len(d.stays):
		e.best = cost
	default:
		for _, track := range e.Sections[e.sections[d.stays[k].Section]].Tracks {
			e.take(k, d, track)
		}
	}
}

func (e *revisionEnumerator) take(k int, d draft, track revision.Track) {
	s := d.stays[k]
	short, switched := !track.Holds(s.length), s.existing && track.ID != s.Track
	if switched && s.pinned || short && s.Stop {
		return
	}
	if kept := e.Limits[s.who].Tracks; kept != nil {
		if id := kept[k-slices.IndexFunc(d.stays, func(other stay) bool { return other.who == s.who })]; id != "" && id != track.ID {
			return
		}
	}
	if k > 0 && d.stays[k-1].who == s.who {
		before := d.placed[len(d.placed)-1]
		tied := slices.Contains(e.NoCrossover, [2]string{before.Section, s.Section}) || slices.Contains(e.NoCrossover, [2]string{s.Section, before.Section})
		if tied && before.Track != track.ID {
			return
		}
	}
	if switched {
		d = d.paying(s.weight * e.Weights.TrackChange)
	}
	s.Track = track.ID
	d.placed = append(slices.Clip(d.placed), s)
	borders := []problem.Instant{-forever, forever}
	for _, r := range e.SpeedRestrictions {
		if r.Section == s.Section {
			borders = append(borders, r.During[:]...)
		}
	}
	slices.Sort(borders)
	for i, until := range borders[1:] {
		least := s.MinDuration + e.extra(s.Section, borders[i])
		most := max(least+valueOr(e.Sections[e.sections[s.Section]].MaxWait, forever), int64(s.End-s.Begin))
		if short {
			most = least
		}
		e.place(k+1, d.with(between(0, s.node, int64(borders[i]), int64(until-1))...).with(between(s.node, s.node+1, least, most)...))
	}
}

func (e *revisionEnumerator) extra(section string, begin problem.Instant) (extra int64) {
	for _, r := range e.SpeedRestrictions {
		if r.Section == section && r.During[0] <= begin && begin < r.During[1] {
			extra = max(extra, r.Extra)
		}
	}
	return extra
}

// conflict returns the two orders of two stays that keep neither, or nil.
func (e *revisionEnumerator) conflict(placed []stay, t []int64) [][]gap {
	broken := func(g gap) bool { return t[g.to]-t[g.from] < g.least }
	for i, a := range placed {
		section := &e.Sections[e.sections[a.Section]]
		for _, b := range placed[:i] {
			if a.Section != b.Section || a.who == b.who {
				continue
			}
			ahead, behind := separations(section, a, b), separations(section, b, a)
			for rule := range ahead {
				if slices.ContainsFunc(ahead[rule], broken) && slices.ContainsFunc(behind[rule], broken) {
					return [][]gap{ahead[rule], behind[rule]}
				}
			}
		}
	}
	return nil
}

// separations lists what each rule asks if a is to go before b.
func separations(section *revision.Section, a, b stay) (rules [][]gap) {
	if section.SeparatesArrivals() && a.direction != "" && b.direction != "" {
		rules = append(rules, []gap{{from: a.node, to: b.node, least: section.Clearance}})
	}
	switch h := section.Headway; {
	case a.Track != b.Track:
		return rules
	case h != nil && a.direction != "" && a.direction == b.direction:
		return append(rules, []gap{{from: a.node, to: b.node, least: *h}, {from: a.node + 1, to: b.node + 1, least: *h}})
	}
	return append(rules, []gap{{from: a.node + 1, to: b.node, least: section.Clearance}})
}

// cheapest returns the best times under the draft's gaps with their cost, which is infinite if there are none.
func (d draft) cheapest() ([]int64, float64) {
	times := make([]int64, d.nodes)
	for round, moved := int32(0), true; moved; round++ {
		moved = false
		for _, g := range d.hard {
			if times[g.to] < times[g.from]+g.least {
				times[g.to], moved = times[g.from]+g.least, true
			}
		}
		if times[0] > 0 || round > d.nodes {
			return nil, math.Inf(1)
		}
	}
	network := tension.New(times)
	for node := int32(1); node < d.nodes; node++ {
		network.Require(0, node, 0)
		network.Require(node, 0, -forever)
	}
	for _, g := range d.hard {
		network.Require(g.from, g.to, g.least)
	}
	for _, g := range d.priced {
		network.Prefer(g.from, g.to, g.least, g.price)
	}
	network.Optimise()
	return times, d.cost + network.Cost()
}
