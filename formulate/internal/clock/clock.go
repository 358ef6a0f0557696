// Package clock holds what the models of periodic timetables share: columns that
// come with their value in a start, and passengers who pay for a link's slack only
// if they use it.
package clock

import (
	"math"

	"github.com/railmilp/railmilp/milp"
)

// Builder adds each column together with its value in the start.
type Builder struct {
	Model *milp.Model
	// Start means nothing if no timetable was given.
	Start []float64
	// LargestM is the largest M that AddDelay was given.
	LargestM float64
	Families map[string]milp.Family
}

// NewBuilder begins a model of that name.
func NewBuilder(name string) *Builder {
	return &Builder{Model: &milp.Model{Name: name}, Families: map[string]milp.Family{}}
}

// AddCol adds a column.
func (b *Builder) AddCol(f milp.Family, key milp.Key, c milp.Column, start float64) milp.Col {
	b.Start = append(b.Start, start)
	return b.Model.AddCol(f, key, c)
}

// Family returns the family of that name, made on first use.
func (b *Builder) Family(name string, label milp.Label) milp.Family {
	if _, made := b.Families[name]; !made {
		b.Families[name] = b.Model.NewFamily(name, label)
	}
	return b.Families[name]
}

// AddDelay charges for a link's slack w if the binary x says that it is used:
//
//	delay ≥ w − M (1 − x)
func (b *Builder) AddDelay(delays, rows milp.Family, k milp.Key, x, w milp.Col, bigM, cost float64) {
	b.LargestM = max(b.LargestM, bigM)
	delay := b.AddCol(delays, k, milp.Column{Upper: math.Inf(1), Cost: cost}, b.Start[x]*b.Start[w])
	b.Model.AtLeast(rows, k, -bigM, Term(delay, 1), Term(w, -1), milp.Term{Col: x, Coef: -bigM})
}

// Term returns a column with a whole coefficient.
func Term(col milp.Col, coef int) milp.Term { return milp.Term{Col: col, Coef: float64(coef)} }

// OneIf returns a binary's value.
func OneIf(holds bool) float64 {
	if holds {
		return 1
	}
	return 0
}
