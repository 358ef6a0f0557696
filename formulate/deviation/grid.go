package deviation

import (
	"fmt"
	"math"

	"github.com/railmilp/railmilp/formulate/disjunctive"
	"github.com/railmilp/railmilp/problem"
)

// MaxSteps is the most steps that a grid may have.
const MaxSteps = 10_000

// ObjectiveStat names the discretised objective among the figures of a solve.
const ObjectiveStat = "discretised_objective"

// Grid is the paper's discretisation: the deviations δ̄ₖ = k × Max / Steps for
// k = 0 … Steps, rounded down to whole seconds.
type Grid struct {
	// Max is the greatest deviation, in seconds.
	Max   int64
	Steps int
}

// Validate reports a grid that is out of range.
func (g Grid) Validate() error {
	switch {
	case g.Max < 0 || g.Max > problem.MaxSeconds:
		return fmt.Errorf("the maximum deviation, %d s, is not between 0 and %d s", g.Max, problem.MaxSeconds)
	case g.Steps < 1 || g.Steps > MaxSteps:
		return fmt.Errorf("the number of steps, %d, is not between 1 and %d", g.Steps, MaxSteps)
	}
	return nil
}

// step is a binary xᵢ,ₖ of the paper: a term deviates by more than beyond
// seconds, for so many units more.
type step struct{ beyond, units int64 }

// stepsOf returns, in ascending order, the steps of a term that can deviate by at
// most so many seconds. A fixed charge is a step beyond the deviation −1.
func (g Grid) stepsOf(t Term, most int64) []step {
	var steps []step
	if t.Step > 0 && most >= 0 {
		steps = append(steps, step{-1, t.Step})
	}
	for k := int64(0); t.Slope > 0 && k < g.count() && g.level(k) < most; k++ {
		steps = append(steps, step{g.level(k), t.Slope * (g.level(k+1) - g.level(k))})
	}
	return steps
}

// count returns the number of steps, of which none is shorter than a second.
func (g Grid) count() int64 { return min(int64(g.Steps), g.Max) }

func (g Grid) level(k int64) int64 { return k * g.Max / g.count() }

// Cost returns the discretised objective of a schedule, or false if it deviates too much.
func (g Grid) Cost(prices *Prices, s *disjunctive.Schedule) (float64, bool) {
	var sum int64
	for _, t := range prices.Terms {
		units, ok := g.RoundUp(t, t.In(s))
		if !ok {
			return 0, false
		}
		sum += units
	}
	return prices.Cost(sum), true
}

// RoundUp returns the units of the cheapest level that costs at least so many,
// or false if there is none.
func (g Grid) RoundUp(t Term, units int64) (int64, bool) {
	if units <= 0 {
		return 0, true
	}
	deviation, ok := t.Reaching(units)
	if !ok || deviation > g.Max {
		return 0, false
	}
	if deviation > 0 {
		deviation = g.level((deviation*g.count() + g.Max - 1) / g.Max)
	}
	return t.At(deviation), true
}

// Below returns the units of the level before the one that costs so many, which is not the first.
func (g Grid) Below(t Term, units int64) int64 {
	deviation, _ := t.Affords(units - 1)
	if deviation > 0 {
		deviation = g.level(((deviation+1)*g.count() - 1) / g.Max)
	}
	return t.At(deviation)
}

// Limit keeps the deviation of every cost with a slope to at most so many
// seconds, then narrows the windows and settles the choices that follow from that
// (section 7.2). It changes the program in place, and reports false if it finds
// that no schedule is left; the limit is then in the program all the same.
func Limit(p *disjunctive.Program, seconds int64) bool {
	for _, c := range p.Costs {
		if most := c.Threshold + seconds; c.Slope > 0 && p.Events[c.To].Latest-p.Events[c.From].Earliest > most {
			p.Arcs = append(p.Arcs, disjunctive.Arc{
				From: c.To, To: c.From, Gap: -most, When: [2]disjunctive.Choice{c.When}, Reason: limitReason(c),
			})
		}
	}
	return p.Tighten(math.Inf(1))
}

func limitReason(c disjunctive.Cost) disjunctive.Reason {
	if c.From == disjunctive.Origin || c.To == disjunctive.Origin {
		return disjunctive.Window
	}
	return disjunctive.Passing
}

// Largest returns the least maximum deviation that admits a schedule.
func Largest(p *disjunctive.Program, s *disjunctive.Schedule) int64 {
	var largest int64
	for _, c := range p.Costs {
		if c.Slope > 0 && s.Picked[c.When] {
			largest = max(largest, s.Times[c.To]-s.Times[c.From]-c.Threshold)
		}
	}
	return largest
}
