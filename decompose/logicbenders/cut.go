package logicbenders

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/railmilp/railmilp/formulate/disjunctive"
)

// Cut says that a timetable which takes all the routes in If is as long as at
// least one of the paths asks: the paper's (5). It names the events and choices of
// [disjunctive.FromDispatch], and holds no earliest time, so it is valid for every
// problem that differs only in those.
type Cut struct {
	If    []disjunctive.Choice
	Paths []Path
}

// Path is a chain of running times and orders through a region. It asks for
// t[To] − t[From] ≥ Length, and that From is listed first if the two coincide.
type Path struct {
	From   disjunctive.Event
	To     disjunctive.Event
	Length int64
	// Earliest, if set, starts the path at the earliest time that From has under
	// this choice, in place of its time. That is how delays change a path's length.
	Earliest *disjunctive.Choice
	// Latest, if set, ends it at the latest time that To has under this choice.
	Latest *disjunctive.Choice
}

// compareEnds orders paths by everything but their length.
func compareEnds(a, b Path) int {
	choice := func(c *disjunctive.Choice) disjunctive.Choice {
		if c == nil {
			return -1
		}
		return *c
	}
	return cmp.Or(cmp.Compare(a.From, b.From), cmp.Compare(a.To, b.To),
		cmp.Compare(choice(a.Earliest), choice(b.Earliest)), cmp.Compare(choice(a.Latest), choice(b.Latest)))
}

// join makes the cut hold wherever it or the other one does. Of paths with the
// same ends it keeps the shortest.
func (c *Cut) join(other Cut) {
	c.If, c.Paths = append(c.If, other.If...), append(c.Paths, other.Paths...)
	slices.Sort(c.If)
	slices.SortFunc(c.Paths, func(a, b Path) int { return cmp.Or(compareEnds(a, b), cmp.Compare(a.Length, b.Length)) })
	c.If = slices.Compact(c.If)
	c.Paths = slices.CompactFunc(c.Paths, func(a, b Path) bool { return compareEnds(a, b) == 0 })
}

// maxLength is beyond the length of any path, and keeps sums of times from overflowing.
const maxLength = 1 << 53

// validate checks that the cut names only what the program has.
func (c Cut) validate(p *disjunctive.Program) error {
	choices := slices.Clone(c.If)
	for _, path := range c.Paths {
		if min(path.From, path.To) <= disjunctive.Origin || int(max(path.From, path.To)) >= len(p.Events) || path.Length < 0 || path.Length > maxLength {
			return fmt.Errorf("the problem has no path of %d s from event %d to event %d", path.Length, path.From, path.To)
		}
		for _, choice := range []*disjunctive.Choice{path.Earliest, path.Latest} {
			if choice != nil {
				choices = append(choices, *choice)
			}
		}
	}
	for _, choice := range choices {
		if choice < 0 || int(choice) >= len(p.Choices) {
			return fmt.Errorf("the problem has no choice %d", choice)
		}
	}
	return nil
}

// clause is a cut with the lengths of one scenario: if all the choices are picked,
// one of the arcs holds.
type clause struct {
	when []disjunctive.Choice
	arcs []disjunctive.Arc
}

// brokenBy reports whether a schedule picks the choices and keeps none of the arcs.
func (c clause) brokenBy(s *disjunctive.Schedule) bool {
	return !slices.ContainsFunc(c.when, func(choice disjunctive.Choice) bool { return !s.Picked[choice] }) &&
		!slices.ContainsFunc(c.arcs, func(a disjunctive.Arc) bool { return holds(a, s) })
}

// lack returns the time by which a schedule falls short of an arc.
func lack(a disjunctive.Arc, s *disjunctive.Schedule) int64 {
	return s.Times[a.From] + a.Gap - s.Times[a.To]
}

func holds(a disjunctive.Arc, s *disjunctive.Schedule) bool {
	return lack(a, s) <= 0 && (!a.Ranked || s.Times[a.From] < s.Times[a.To] || s.Ranks[a.From] < s.Ranks[a.To])
}

// start is an event under a choice: the start of one operation, or of any under Always.
type start struct {
	event disjunctive.Event
	when  disjunctive.Choice
}

// scenario holds the problem's own time windows, which no cutoff has narrowed.
type scenario struct {
	program          *disjunctive.Program
	horizon          int64
	earliest, latest map[start]int64 // where they are narrower than the event's
}

func newScenario(p *disjunctive.Program, horizon int64) *scenario {
	s := &scenario{program: p, horizon: horizon, earliest: map[start]int64{}, latest: map[start]int64{}}
	for _, a := range p.Arcs {
		switch {
		case a.Reason != disjunctive.Window:
		case a.From == disjunctive.Origin:
			s.earliest[start{a.To, a.When[0]}] = a.Gap
		default:
			s.latest[start{a.From, a.When[0]}] = -a.Gap
		}
	}
	return s
}

// measure gives a cut's paths their lengths in this scenario: the paper's (6). It
// returns false if the cut then rules nothing out.
func (s *scenario) measure(c Cut) (clause, bool) {
	measured := clause{when: c.If}
	for _, path := range c.Paths {
		arc := disjunctive.Arc{From: path.From, To: path.To, Gap: path.Length, Reason: disjunctive.Order}
		arc.Ranked = path.Earliest == nil && path.Latest == nil
		if path.Earliest != nil {
			arc.From = disjunctive.Origin
			arc.Gap += max(s.earliest[start{path.From, *path.Earliest}], s.program.Events[path.From].Earliest)
		}
		if path.Latest != nil {
			latest, narrower := s.latest[start{path.To, *path.Latest}]
			if !narrower {
				latest = s.program.Events[path.To].Latest
			}
			if latest >= s.horizon { // the horizon is no rule of the problem
				return clause{}, false
			}
			arc.To, arc.Gap = disjunctive.Origin, arc.Gap-latest
		}
		if arc.From != arc.To {
			measured.arcs = append(measured.arcs, arc)
		} else if arc.Gap <= 0 && !arc.Ranked {
			return clause{}, false
		}
	}
	return measured, true
}
