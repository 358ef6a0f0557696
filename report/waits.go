package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"sort"
	"strings"

	"github.com/railmilp/railmilp/internal/index/timetable"
	"github.com/railmilp/railmilp/problem"
	"github.com/railmilp/railmilp/problem/dispatch"
)

// hold is the time for which a train has a resource, and then its release time.
type hold struct {
	train             int
	resource          string
	start, end, clear int64
}

// holdsOf joins a train's successive uses of each resource.
func holdsOf(p *dispatch.Problem, train int, route []timetable.Step) []hold {
	var holds []hold
	latest := map[string]int{}
	for _, step := range route {
		for _, use := range p.Trains[train][step.Operation].Resources {
			i, again := latest[use.Resource]
			if !again || holds[i].end < step.Start {
				i, latest[use.Resource], holds = len(holds), len(holds), append(holds, hold{train: train, resource: use.Resource, start: step.Start})
			}
			holds[i].end, holds[i].clear = step.End, max(holds[i].clear, step.End+use.ReleaseTime)
		}
	}
	return holds
}

// wait is a time in which a train could have gone on from a step, had it been alone.
type wait struct {
	step     int
	from, to int64
	// causes names the trains that it waits for, in the order in which they clear its way.
	causes []string
	// connection says that it waits for passengers, and not for a track.
	connection bool
}

func (w *wait) String() string {
	text := fmt.Sprintf("waits %s from %s", lapse(w.to-w.from), problem.Instant(w.from))
	switch {
	case w.connection:
		return text + " for its connection from " + w.causes[0]
	case len(w.causes) > 0:
		return text + " for " + strings.Join(w.causes, ", ")
	}
	return text + ", though its way is free"
}

// label is short enough for the picture.
func (w *wait) label() string {
	const most = 2
	if len(w.causes) > most {
		return fmt.Sprintf("%s for %s and %d more", minutes(w.to-w.from), w.causes[len(w.causes)-1], len(w.causes)-1)
	}
	return minutes(w.to-w.from) + " for " + strings.Join(w.causes, ", ")
}

// traffic is a dispatch timetable, with the holds on each resource in the order in which they clear.
type traffic struct {
	*dispatch.Problem
	routes [][]timetable.Step
	holds  map[string][]hold
}

func trafficOf(p *dispatch.Problem, routes [][]timetable.Step) *traffic {
	t := &traffic{p, routes, map[string][]hold{}}
	for i, route := range routes {
		for _, h := range holdsOf(p, i, route) {
			t.holds[h.resource] = append(t.holds[h.resource], h)
		}
	}
	for _, holds := range t.holds {
		slices.SortStableFunc(holds, byClearing)
	}
	return t
}

func byClearing(a, b hold) int { return cmp.Compare(a.clear, b.clear) }

// waitsOf returns a train's waits. It waits for those that are in its way,
// unless a connection is what keeps it to the end.
func (t *traffic) waitsOf(train int) (waits []wait) {
	route, operations := t.routes[train], t.Trains[train]
	var ready int64
	for k := 0; k+1 < len(route); k++ {
		op, next := &operations[route[k].Operation], &operations[route[k+1].Operation]
		if k == 0 {
			ready = route[k].Start
		}
		ready = max(ready+op.MinDuration, next.StartLB)
		w := wait{step: k, from: ready, to: route[k].End}
		feeder, connected := t.feeder(train, route[k+1])
		if !connected && slices.Equal(op.Resources, next.Resources) && k+2 < len(route) {
			continue // it stays where it is, so all its time there counts as one
		}
		if ready = w.to; w.to <= w.from {
			continue
		}
		if w.connection = connected; connected {
			w.causes = []string{t.TrainName(feeder)}
		} else {
			w.causes = t.blockers(train, route[k+1:], w.from)
		}
		waits = append(waits, w)
	}
	return waits
}

// blockers names the trains that one would first have run into, had it begun its
// remaining steps at some time and at full speed. They need not be on the next track.
func (t *traffic) blockers(train int, ahead []timetable.Step, from int64) (names []string) {
	const farthest = 12
	for _, step := range ahead[:min(len(ahead), farthest)] {
		op := &t.Trains[train][step.Operation]
		if from = max(from, op.StartLB); from >= step.Start {
			break
		}
		var blocking []hold
		for _, use := range op.Resources {
			holds := t.holds[use.Resource]
			first := sort.Search(len(holds), func(k int) bool { return holds[k].clear > from })
			last := sort.Search(len(holds), func(k int) bool { return holds[k].clear > step.Start })
			blocking = append(blocking, holds[first:last]...)
		}
		slices.SortStableFunc(blocking, byClearing)
		for _, h := range blocking {
			if name := t.TrainName(h.train); h.train != train && !slices.Contains(names, name) {
				names = append(names, name)
			}
		}
		if from += op.MinDuration; names != nil {
			break
		}
	}
	return names
}

// feeder returns the train whose connection lets a step start no sooner than it does.
func (t *traffic) feeder(train int, step timetable.Step) (int, bool) {
	for _, c := range t.Connections {
		binds := func(s timetable.Step) bool {
			return s.Start+c.Min == step.Start && slices.Contains(c.From.Operations, s.Operation)
		}
		if c.To.Train == train && slices.Contains(c.To.Operations, step.Operation) && slices.ContainsFunc(t.routes[c.From.Train], binds) {
			return c.From.Train, true
		}
	}
	return 0, false
}

// lateness returns by how much each train is late at the last of its steps that is due at some time.
func (t *traffic) lateness() []int64 {
	due := map[[2]int]int64{}
	for _, c := range t.Objective {
		key := [2]int{c.Train, c.Operation}
		// A cost that no time avoids or raises is the price of a route.
		if old, known := due[key]; (c.Coeff > 0 || c.Threshold > 0) && (!known || c.Threshold < old) {
			due[key] = c.Threshold
		}
	}
	late := make([]int64, len(t.routes))
	for i, route := range t.routes {
		for _, step := range route {
			if at, known := due[[2]int{i, step.Operation}]; known {
				late[i] = max(step.Start-at, 0)
			}
		}
	}
	return late
}

// clashAt returns where to mark two trains that hold one resource: where their
// lines cross, or else on that of the one that takes it.
func (t *traffic) clashAt(v problem.Violation, runs []run) (spot, bool) {
	if len(v.Trains) != 2 || v.Time == nil {
		return spot{}, false
	}
	from, to := float64(*v.Time), math.Inf(1)
	var both [2]*run
	for _, h := range t.holds[v.Place] {
		if i := slices.Index(v.Trains, t.TrainName(h.train)); i >= 0 && h.start <= *v.Time && *v.Time <= h.clear {
			both[i], to = &runs[h.train], max(min(to, float64(h.end)), from)
		}
	}
	if both[0] == nil || both[1] == nil {
		return spot{}, false
	}
	above := func(time float64) bool {
		a, _ := both[0].At(time)
		b, _ := both[1].At(time)
		return a < b
	}
	for above(from) != above(to) && to-from > 0.01 {
		if middle := (from + to) / 2; above(middle) == above(from) {
			from = middle
		} else {
			to = middle
		}
	}
	y, on := both[1].At((from + to) / 2)
	return spot{(from + to) / 2, y}, on
}
