package floors

import (
	"slices"

	"github.com/railmilp/railmilp/formulate/disjunctive"
)

// holdings lists the parts of a program that belong to one train. An arc or a
// decision that ties several is listed under one of them.
type holdings struct {
	events                       []disjunctive.Event
	choices                      []disjunctive.Choice
	decisions, arcs, uses, costs []int32
}

// cutter cuts a few trains out of a program.
type cutter struct {
	program *disjunctive.Program
	trains  []holdings
	// The numbers in the last excerpt, or 0 for what it lacks. A resource's is one too high.
	event    []disjunctive.Event
	choice   []disjunctive.Choice
	resource []int32
}

func newCutter(p *disjunctive.Program) *cutter {
	c := &cutter{
		program: p, trains: make([]holdings, len(p.Trains)),
		event: make([]disjunctive.Event, len(p.Events)), choice: make([]disjunctive.Choice, len(p.Choices)), resource: make([]int32, len(p.Resources)),
	}
	var nobody holdings
	of := func(train int32) *holdings {
		if train < 0 {
			return &nobody
		}
		return &c.trains[train]
	}
	dropped := func(x disjunctive.Choice) bool { return p.Choices[x].State == disjunctive.Dropped }
	for e, info := range p.Events {
		h := of(info.Train)
		h.events = append(h.events, disjunctive.Event(e))
	}
	for x, info := range p.Choices {
		h := of(info.Train)
		h.choices = append(h.choices, disjunctive.Choice(x))
	}
	for i, d := range p.Decisions {
		h := of(p.Choices[slices.Max(append([]disjunctive.Choice{d.When}, d.Choices...))].Train)
		h.decisions = append(h.decisions, int32(i))
	}
	for i, a := range p.Arcs {
		h := of(p.Events[max(a.From, a.To)].Train)
		h.arcs = append(h.arcs, int32(i))
	}
	for i, u := range p.Uses {
		if h := of(u.Train); !dropped(u.When) {
			h.uses = append(h.uses, int32(i))
		}
	}
	for i, cost := range p.Costs {
		if h := of(p.Events[max(cost.From, cost.To)].Train); !dropped(cost.When) {
			h.costs = append(h.costs, int32(i))
		}
	}
	return c
}

// priced reports whether a train can cost anything.
func (c *cutter) priced(train int32) bool {
	h := &c.trains[train]
	return len(h.costs) > 0 || slices.ContainsFunc(h.choices, func(x disjunctive.Choice) bool { return c.program.Choices[x].Cost > 0 })
}

// costOf returns what a train's times and choices cost in a schedule of the whole program.
func (c *cutter) costOf(train int32, s *disjunctive.Schedule) (sum float64) {
	for _, x := range c.trains[train].choices {
		if s.Picked[x] {
			sum += c.program.Choices[x].Cost
		}
	}
	for _, i := range c.trains[train].costs {
		if cost := &c.program.Costs[i]; s.Picked[cost.When] {
			sum += cost.At(s.Times[cost.To] - s.Times[cost.From])
		}
	}
	return sum
}

// excerpt is some trains with the track to themselves. It lacks every rule that
// names another train, so each schedule of the whole program is one of the excerpt.
type excerpt struct {
	*disjunctive.Program
	// events and choices have the numbers in the whole program.
	events  []disjunctive.Event
	choices []disjunctive.Choice
}

// cut returns the excerpt of some trains, with each one's costs multiplied by its weight.
func (c *cutter) cut(trains []int32, weights []float64) *excerpt {
	p := c.program
	x := &excerpt{
		Program: &disjunctive.Program{Events: p.Events[:1:1], Choices: []disjunctive.ChoiceInfo{{Train: -1, State: disjunctive.Picked}}},
		events:  []disjunctive.Event{disjunctive.Origin}, choices: []disjunctive.Choice{disjunctive.Always},
	}
	clear(c.resource)
	for i, train := range trains {
		c.addVariables(x, train, weights[i])
	}
	for i, train := range trains {
		c.addRules(x, &c.trains[train])
		c.addUses(x, &c.trains[train], int32(i))
		for _, k := range c.trains[train].costs {
			if cost := p.Costs[k]; weights[i] > 0 && c.move(&cost.From, &cost.To) && c.pick(&cost.When) {
				cost.Slope, cost.Step = weights[i]*cost.Slope, weights[i]*cost.Step
				x.Costs = append(x.Costs, cost)
			}
		}
	}
	for _, e := range x.events {
		c.event[e] = 0
	}
	for _, choice := range x.choices {
		c.choice[choice] = 0
	}
	return x
}

func (c *cutter) addVariables(x *excerpt, train int32, weight float64) {
	number := int32(len(x.Trains))
	x.Trains = append(x.Trains, c.program.Trains[train])
	for _, choice := range c.trains[train].choices {
		info := c.program.Choices[choice]
		info.Train, info.Cost, c.choice[choice] = number, weight*info.Cost, disjunctive.Choice(len(x.Choices))
		x.Choices, x.choices = append(x.Choices, info), append(x.choices, choice)
	}
	for _, e := range c.trains[train].events {
		info := c.program.Events[e]
		info.Train, info.When, c.event[e] = number, c.choice[info.When], disjunctive.Event(len(x.Events))
		x.Events, x.events = append(x.Events, info), append(x.events, e)
	}
}

func (c *cutter) addRules(x *excerpt, h *holdings) {
	for _, i := range h.decisions {
		d := c.program.Decisions[i]
		d.Choices = slices.Clone(d.Choices)
		whole := c.pick(&d.When)
		for k := range d.Choices {
			whole = whole && c.pick(&d.Choices[k])
		}
		if whole {
			x.Decisions = append(x.Decisions, d)
		}
	}
	for _, i := range h.arcs {
		if a := c.program.Arcs[i]; c.move(&a.From, &a.To) && c.pick(&a.When[0]) && c.pick(&a.When[1]) {
			x.Arcs = append(x.Arcs, a)
		}
	}
}

func (c *cutter) addUses(x *excerpt, h *holdings, train int32) {
	for _, i := range h.uses {
		u := c.program.Uses[i]
		if !c.move(&u.Begin, &u.End) || !c.pick(&u.When) {
			continue
		}
		if c.resource[u.Resource] == 0 {
			r := c.program.Resources[u.Resource]
			r.Uses, c.resource[u.Resource] = nil, int32(len(x.Resources)+1)
			x.Resources = append(x.Resources, r)
		}
		u.Train, u.Resource = train, c.resource[u.Resource]-1
		x.Resources[u.Resource].Uses = append(x.Resources[u.Resource].Uses, int32(len(x.Uses)))
		x.Uses = append(x.Uses, u)
	}
}

// move gives two events their numbers in the excerpt, and reports whether it has both.
func (c *cutter) move(a, b *disjunctive.Event) bool {
	for _, e := range [...]*disjunctive.Event{a, b} {
		if *e > disjunctive.Origin {
			if *e = c.event[*e]; *e == 0 {
				return false
			}
		}
	}
	return true
}

// pick does for a choice what move does for events.
func (c *cutter) pick(x *disjunctive.Choice) bool {
	always := *x == disjunctive.Always
	*x = c.choice[*x]
	return always || *x != 0
}

// share returns the excerpt's part of a schedule of the whole program.
func (x *excerpt) share(whole *disjunctive.Schedule) *disjunctive.Schedule {
	s := &disjunctive.Schedule{Picked: make([]bool, len(x.choices)), Times: make([]int64, len(x.events))}
	for i, choice := range x.choices {
		s.Picked[i] = whole.Picked[choice]
	}
	for i, e := range x.events {
		if s.Times[i] = whole.Times[e]; whole.Ranks != nil {
			s.Ranks = append(s.Ranks, whole.Ranks[e])
		}
	}
	return s
}

// lay writes a schedule of some trains' excerpt into one of the whole program, but for its ranks.
func (c *cutter) lay(trains []int32, s, whole *disjunctive.Schedule) {
	picked, times := s.Picked[1:], s.Times[1:]
	for _, train := range trains {
		for _, choice := range c.trains[train].choices {
			whole.Picked[choice], picked = picked[0], picked[1:]
		}
		for _, e := range c.trains[train].events {
			whole.Times[e], times = times[0], times[1:]
		}
	}
}
