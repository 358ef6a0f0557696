// Package diff compares two timetables of one problem, train by train: what changed,
// and what that cost.
package diff

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/railmilp/railmilp/internal/algo/arith"
	"github.com/railmilp/railmilp/internal/index/timetable"
	"github.com/railmilp/railmilp/problem"
	"github.com/railmilp/railmilp/problem/periodic"
)

// Difference says how timetable B differs from timetable A. It marshals to what
// `diff --json` prints.
type Difference struct {
	// ObjectiveA and ObjectiveB are priced by the problem, whatever the files claim.
	ObjectiveA float64 `json:"objective_a"`
	ObjectiveB float64 `json:"objective_b"`
	// Maximise says that the objective, and each train's cost, is a profit.
	Maximise bool `json:"maximise"`
	// Changes lists what differs, the greatest change of cost first.
	Changes []Change `json:"changes"`
	// Unchanged counts the other trains and works.
	Unchanged int `json:"unchanged"`
	// Remarks name the rules that either timetable breaks, and a cost that it misstates.
	Remarks []string `json:"remarks,omitempty"`
}

// Change is how one train, work or priced connection differs.
type Change struct {
	Train string `json:"train"`
	// What is "retimed", "rerouted", "cancelled", "restored", "added" or "removed",
	// and for a connection "missed" or "kept". A rerouted train may be retimed too.
	What string `json:"change"`
	// Place is where its times or tracks first differ, and Time when it is there in A.
	Place string `json:"place,omitempty"`
	Time  *int64 `json:"time,omitempty"`
	// Shift is the most that any of its times moves, and EndShift how far its last
	// one does. They are negative if B is earlier.
	Shift    int64 `json:"shift_seconds"`
	EndShift int64 `json:"end_shift_seconds"`
	// TracksA and TracksB are the tracks or operations that it takes only in A, and only in B.
	TracksA []string `json:"tracks_a,omitempty"`
	TracksB []string `json:"tracks_b,omitempty"`
	// DelayA and DelayB are its greatest delays against the problem's own times.
	DelayA int64 `json:"delay_a_seconds"`
	DelayB int64 `json:"delay_b_seconds"`
	// CostA and CostB are its shares of the objectives: in a corridor, what it earns.
	// They are nil in a periodic problem, whose objective belongs to no one train.
	CostA *float64 `json:"cost_a"`
	CostB *float64 `json:"cost_b"`
}

// Compare compares two timetables of a problem. They may break its rules, as a plan
// does once the problem has gained a closure, but must have its trains and routes.
func Compare(p problem.Problem, a, b problem.Solution) (*Difference, error) {
	if err := p.Validate(); err != nil {
		return nil, err
	}
	d := &Difference{Maximise: p.Goal().Maximise, Changes: []Change{}}
	before, err := d.read("A", p, a)
	if err != nil {
		return nil, err
	}
	after, err := d.read("B", p, b)
	if err != nil {
		return nil, err
	}
	d.ObjectiveA, d.ObjectiveB = before.objective, after.objective
	var period int64
	if network, ok := p.(*periodic.Problem); ok {
		period = network.Period
	}
	for i := range before.journeys {
		c := compare(&before.journeys[i], &after.journeys[i], period)
		if c.What == "" {
			d.Unchanged++
			continue
		}
		if before.trains != nil {
			c.CostA, c.CostB = &before.trains[i], &after.trains[i]
		}
		d.Changes = append(d.Changes, c)
	}
	for i, link := range before.connections {
		if now := after.connections[i]; now.cost != link.cost {
			c := Change{Train: link.name, What: "missed", Place: link.place, CostA: &link.cost, CostB: &now.cost}
			if now.cost < link.cost {
				c.What = "kept"
			}
			d.Changes = append(d.Changes, c)
		}
	}
	slices.SortStableFunc(d.Changes, func(x, y Change) int {
		return cmp.Or(cmp.Compare(math.Abs(y.extra()), math.Abs(x.extra())), cmp.Compare(size(y.Shift), size(x.Shift)))
	})
	return d, nil
}

// side is one of the two timetables.
type side struct {
	journeys []timetable.Journey
	bill
}

func (d *Difference) read(name string, p problem.Problem, s problem.Solution) (side, error) {
	if p.Kind() == problem.PESP {
		return side{}, errors.New("diff compares trains, and an event-activity network has none; use check on each timetable")
	}
	journeys, err := timetable.Journeys(p, s)
	if err != nil {
		return side{}, fmt.Errorf("%s is no timetable of this problem: %w", name, err)
	}
	verdict := p.Check(s)
	// What it lacks shows as added or removed.
	verdict.Violations = slices.DeleteFunc(verdict.Violations, func(v problem.Violation) bool {
		return len(v.Trains) == 1 && slices.ContainsFunc(journeys, func(j timetable.Journey) bool { return j.Name == v.Trains[0] && !j.Known() })
	})
	if err := verdict.Err(); len(verdict.Violations) > 0 && verdict.Violations[0].Rule == "objective" {
		d.Remarks = append(d.Remarks, fmt.Sprintf("%s says that its objective is %.15g, but this problem makes it %.15g", name, s.Objective(), verdict.Objective))
	} else if err != nil {
		d.Remarks = append(d.Remarks, fmt.Sprintf("%s breaks a rule of the problem: %v", name, err))
	}
	b := billOf(p, s, journeys)
	b.objective = verdict.Objective
	return side{journeys, b}, nil
}

// compare returns a change whose What is empty if the journeys are the same. With a
// period, times are compared round the clock.
func compare(a, b *timetable.Journey, period int64) Change {
	c := Change{Train: a.Name, DelayA: a.Delay, DelayB: b.Delay}
	switch {
	case a.Known() && !b.Known():
		c.What = "removed"
	case b.Cancelled && !a.Cancelled:
		c.What = "cancelled"
	case b.Known() && !a.Known():
		c.What = "added"
	case a.Cancelled && !b.Cancelled:
		c.What = "restored"
	case len(a.Legs) > 0:
		c.follow(a.Legs, b.Legs, period)
		return c
	}
	if legs := slices.Concat(a.Legs, b.Legs); len(legs) > 0 {
		c.Place, c.Time = legs[0].Place, &legs[0].Begin
	}
	return c
}

// follow compares the legs of a train that runs in both timetables.
func (c *Change) follow(a, b []timetable.Leg, period int64) {
	differs := func(place string, at int64) {
		if c.What == "" {
			c.What, c.Place, c.Time = "retimed", place, &at
		}
	}
	moves := func(place string, from, to int64) {
		if c.EndShift = to - from; period > 0 {
			c.EndShift = arith.Mod(c.EndShift+period/2, period) - period/2
		}
		if size(c.EndShift) > size(c.Shift) {
			c.Shift = c.EndShift
			differs(place, from)
		}
	}
	for k, leg := range a {
		i, shared := slices.BinarySearchFunc(b, leg.Index, func(l timetable.Leg, index int) int { return l.Index - index })
		if !shared || !leg.SameTrack(b[i]) {
			c.TracksA = append(c.TracksA, leg.Track)
			differs(leg.Place, leg.Begin)
		}
		if shared {
			moves(leg.Place, leg.Begin, b[i].Begin)
			if k+1 == len(a) || i+1 < len(b) && a[k+1].Index == b[i+1].Index {
				moves(leg.Place, leg.End, b[i].End)
			}
		}
	}
	for _, leg := range b {
		if !slices.ContainsFunc(a, leg.SameTrack) {
			c.TracksB = append(c.TracksB, leg.Track)
			differs(leg.Place, leg.Begin)
		}
	}
	if len(c.TracksA)+len(c.TracksB) > 0 {
		c.What = "rerouted"
	}
}

// extra returns how much more the train costs in B.
func (c *Change) extra() float64 {
	if c.CostA == nil || c.CostB == nil {
		return 0
	}
	return round(*c.CostB - *c.CostA)
}

// round drops what a subtraction leaves of the last digits.
func round(x float64) float64 { return math.Round(x*1e6)/1e6 + 0 }

func size(seconds int64) int64 { return max(seconds, -seconds) }
