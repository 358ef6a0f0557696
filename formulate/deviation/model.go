package deviation

import (
	"context"
	"fmt"
	"strconv"

	"github.com/railmilp/railmilp/formulate/disjunctive"
	"github.com/railmilp/railmilp/formulate/eventbased"
	"github.com/railmilp/railmilp/milp"
)

// Build makes model (6) of a program that [Limit] has limited to the grid's
// maximum. Its routes, orders and costed choices are those of the event-based
// model; in place of that model's continuous costs it has a binary for each step.
// A cutoff in the options must be a value of [Grid.Cost].
func Build(ctx context.Context, p *disjunctive.Program, grid Grid, opts eventbased.Options) (*eventbased.Model, error) {
	if err := grid.Validate(); err != nil {
		return nil, err
	}
	opts.Unpriced = true
	m, err := eventbased.Build(ctx, p, opts)
	if err != nil {
		return nil, err
	}
	m.MILP.Name = "discrete_deviation"
	b := &builder{Model: m, grid: grid, prices: Price(p)}
	if err := b.checkSize(); err != nil {
		return nil, err
	}
	b.steps, b.limits, b.nesting = m.MILP.NewFamily("exceeds", b.label), m.MILP.NewFamily("deviation", b.label), m.MILP.NewFamily("in_turn", b.label)
	for term := range b.prices.Terms {
		b.addSteps(term)
	}
	return m, ctx.Err()
}

type builder struct {
	*eventbased.Model
	grid                   Grid
	prices                 *Prices
	steps, limits, nesting milp.Family
}

// label names level key[1] of the term key[0], as in "IC1,Bern,late,120".
func (b *builder) label(dst []byte, key milp.Key) []byte {
	t, kind := b.prices.Terms[key[0]], ",slow,"
	switch {
	case t.From == disjunctive.Origin:
		kind = ",late,"
	case t.To == disjunctive.Origin:
		kind = ",early,"
	}
	dst = append(b.EventLabel(dst, milp.Key{int32(max(t.From, t.To))}), kind...)
	return strconv.AppendInt(dst, int64(key[1]), 10)
}

// open returns the steps of a term that the windows let it take.
func (b *builder) open(t Term) []step {
	if t.From == t.To || b.Choice(t.When) == eventbased.False {
		return nil // a costed choice is its own binary
	}
	return b.grid.stepsOf(t, b.most(t))
}

// most returns the greatest deviation that the windows allow.
func (b *builder) most(t Term) int64 { return b.Latest(t.To) - b.Earliest(t.From) - t.Threshold }

func (b *builder) checkSize() error {
	size := b.MILP.Size()
	for _, t := range b.prices.Terms {
		steps := len(b.open(t))
		size.Columns, size.Rows, size.Nonzeros = size.Columns+steps, size.Rows+2*steps, size.Nonzeros+5*steps
	}
	if err := b.CheckSize(size); err != nil {
		return fmt.Errorf("with %d --steps, %w", b.grid.Steps, err)
	}
	return nil
}

// addSteps gives each step of a term a binary, weighted by what the step adds to its cost.
func (b *builder) addSteps(term int) {
	t := b.prices.Terms[term]
	for k, step := range b.open(t) {
		key := milp.Key{int32(term), int32(step.beyond)}
		x := b.AddCol(b.steps, key, milp.Binary(b.prices.unit*float64(step.units)), func(s *disjunctive.Schedule) float64 {
			if s.Picked[t.When] && s.Times[t.To]-s.Times[t.From]-t.Threshold > step.beyond {
				return 1
			}
			return 0
		})
		b.limitDeviation(key, t, step, x)
		if k > 0 {
			b.takeInTurn(key, x, x-1)
		}
	}
}

// limitDeviation keeps a deviation within a level unless the step past it is
// taken, or the term's choice z is not.
//
//	t[j] − t[i] − threshold ≤ δ̄[k] + M x[k] + M (1 − z)    (4)
func (b *builder) limitDeviation(key milp.Key, t Term, step step, x milp.Col) {
	bigM := float64(b.most(t) - step.beyond)
	b.Sum().Time(1, t.To).Time(-1, t.From).Col(-bigM, x).Lit(-bigM, b.Choice(t.When).Not()).
		AtMost(b.limits, key, float64(t.Threshold+step.beyond))
}

// takeInTurn states what the paper notes of every optimum.
//
//	x[k] ≤ x[k−1]
func (b *builder) takeInTurn(key milp.Key, x, before milp.Col) {
	b.Sum().Col(1, x).Col(-1, before).AtMost(b.nesting, key, 0)
}

// SoftArcs returns the objective of model (6), less its constant, as arcs that may be broken at a price.
func (g Grid) SoftArcs(p *disjunctive.Program) []disjunctive.SoftArc {
	prices := Price(p)
	var arcs []disjunctive.SoftArc
	for _, t := range prices.Terms {
		for _, step := range g.stepsOf(t, p.Events[t.To].Latest-p.Events[t.From].Earliest-t.Threshold) {
			arc := disjunctive.Arc{From: t.To, To: t.From, Gap: -t.Threshold - step.beyond, When: [2]disjunctive.Choice{t.When}}
			arcs = append(arcs, disjunctive.SoftArc{Arc: arc, Price: prices.unit * float64(step.units)})
		}
	}
	return arcs
}
