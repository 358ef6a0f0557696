package logicbenders

import (
	"maps"
	"slices"

	"github.com/railmilp/railmilp/formulate/disjunctive"
)

// part is the master's or a region's share of a program, as a program of its own.
type part struct {
	*disjunctive.Program
	// events and choices have the whole program's number for each of the part's.
	events  []disjunctive.Event
	choices []disjunctive.Choice
	// event and choice lead the other way.
	event  map[disjunctive.Event]disjunctive.Event
	choice map[disjunctive.Choice]disjunctive.Choice
}

// partOf returns the arcs, decisions and uses of an owner, with all that they name.
func (s *split) partOf(o owner) *part {
	whole := s.program
	arcs := slices.DeleteFunc(slices.Clone(whole.Arcs), func(a disjunctive.Arc) bool { return s.ofArc(a) != o })
	uses := slices.DeleteFunc(slices.Clone(whole.Uses), func(u disjunctive.Use) bool { return s.resources[u.Resource] != o })
	p := newPart(whole, func(e disjunctive.Event) bool { return s.events[e] == o }, arcs, uses)
	p.addDecisions(whole, func(c disjunctive.Choice) bool { return s.choices[c] == o })
	return p
}

// newPart returns some events, arcs and uses of a program with all that they name, in their old order.
func newPart(whole *disjunctive.Program, owns func(disjunctive.Event) bool, arcs []disjunctive.Arc, uses []disjunctive.Use) *part {
	p := number(whole, owns, arcs, uses)
	for _, a := range arcs {
		p.Arcs = append(p.Arcs, p.arc(a))
	}
	p.addUses(whole, uses)
	return p
}

func (p *part) addDecisions(whole *disjunctive.Program, decides func(disjunctive.Choice) bool) {
	for _, d := range whole.Decisions {
		if decides(d.Choices[0]) {
			own := disjunctive.Decision{When: p.choice[d.When]}
			for _, c := range d.Choices {
				own.Choices = append(own.Choices, p.choice[c])
			}
			p.Decisions = append(p.Decisions, own)
		}
	}
}

// addCosts takes over the costs on the part's events.
func (p *part) addCosts(whole *disjunctive.Program) {
	for _, c := range whole.Costs {
		if to, own := p.event[c.To]; own {
			c.To, c.When = to, p.choice[c.When]
			p.Costs = append(p.Costs, c)
		}
	}
}

// number returns a part with only its events and choices.
func number(whole *disjunctive.Program, owns func(disjunctive.Event) bool, arcs []disjunctive.Arc, uses []disjunctive.Use) *part {
	p := &part{
		Program: &disjunctive.Program{Trains: whole.Trains},
		event:   map[disjunctive.Event]disjunctive.Event{}, choice: map[disjunctive.Choice]disjunctive.Choice{},
	}
	name := func(e disjunctive.Event, c disjunctive.Choice) {
		e = max(e, disjunctive.Origin) // for Never
		p.event[e], p.choice[c], p.choice[whole.Events[e].When] = 0, 0, 0
	}
	for e := range disjunctive.Event(len(whole.Events)) {
		if e == disjunctive.Origin || owns(e) {
			name(e, disjunctive.Always)
		}
	}
	for _, a := range arcs {
		name(a.From, a.When[0])
		name(a.To, a.When[1])
	}
	for _, u := range uses {
		name(u.Begin, u.When)
		name(u.End, u.When)
	}
	p.events, p.choices = slices.Sorted(maps.Keys(p.event)), slices.Sorted(maps.Keys(p.choice))
	for i, c := range p.choices {
		p.choice[c], p.Choices = disjunctive.Choice(i), append(p.Choices, whole.Choices[c])
	}
	for i, e := range p.events {
		info := whole.Events[e]
		info.When = p.choice[info.When]
		p.event[e], p.Events = disjunctive.Event(i), append(p.Events, info)
	}
	return p
}

func (p *part) addUses(whole *disjunctive.Program, uses []disjunctive.Use) {
	resources := map[int32]int32{}
	for _, u := range uses {
		r, known := resources[u.Resource]
		if !known {
			r, resources[u.Resource] = int32(len(p.Resources)), int32(len(p.Resources))
			p.Resources = append(p.Resources, disjunctive.Resource{Name: whole.Resources[u.Resource].Name, Ranked: true})
		}
		u.Resource, u.Begin, u.When = r, p.event[u.Begin], p.choice[u.When]
		if u.End != disjunctive.Never {
			u.End = p.event[u.End]
		}
		p.Resources[r].Uses = append(p.Resources[r].Uses, int32(len(p.Uses)))
		p.Uses = append(p.Uses, u)
	}
}

// arc renumbers an arc of the whole program.
func (p *part) arc(a disjunctive.Arc) disjunctive.Arc {
	a.From, a.To, a.When = p.event[a.From], p.event[a.To], [2]disjunctive.Choice{p.choice[a.When[0]], p.choice[a.When[1]]}
	return a
}

// clause renumbers a clause of the whole program, unless it names what the part lacks.
func (p *part) clause(c clause) (own clause, ok bool) {
	for _, choice := range c.when {
		if _, ok := p.choice[choice]; !ok {
			return own, false
		}
		own.when = append(own.when, p.choice[choice])
	}
	for _, a := range c.arcs {
		_, from := p.event[a.From]
		if _, to := p.event[a.To]; !from || !to {
			return own, false
		}
		own.arcs = append(own.arcs, p.arc(a))
	}
	return own, true
}

func newSchedule(p *disjunctive.Program) *disjunctive.Schedule {
	return &disjunctive.Schedule{Picked: make([]bool, len(p.Choices)), Times: make([]int64, len(p.Events)), Ranks: make([]int32, len(p.Events))}
}

// take returns the part's share of a schedule of the whole program.
func (p *part) take(whole *disjunctive.Schedule) *disjunctive.Schedule {
	own := newSchedule(p.Program)
	for i, c := range p.choices {
		own.Picked[i] = whole.Picked[c]
	}
	for i, e := range p.events {
		own.Times[i], own.Ranks[i] = whole.Times[e], whole.Ranks[e]
	}
	return own
}

// give copies a schedule of the part into one of the whole program.
func (p *part) give(own, whole *disjunctive.Schedule) {
	for i, c := range p.choices {
		whole.Picked[c] = own.Picked[i]
	}
	for i, e := range p.events {
		whole.Times[e], whole.Ranks[e] = own.Times[i], own.Ranks[i]
	}
}
