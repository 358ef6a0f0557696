package deviation

import (
	"math"
	"slices"

	"github.com/railmilp/railmilp/formulate/disjunctive"
	"github.com/railmilp/railmilp/internal/algo/arith"
)

// Term is one thing that a program prices, in whole units. If When is picked and
// the deviation t[To] − t[From] − Threshold is not negative, it costs
// Step + Slope × deviation. A costed choice is a term from the origin to itself.
type Term struct {
	From, To    disjunctive.Event
	When        disjunctive.Choice
	Threshold   int64
	Slope, Step int64
}

// At returns the cost of a deviation.
func (t Term) At(deviation int64) int64 {
	if deviation < 0 {
		return 0
	}
	return t.Step + t.Slope*deviation
}

// In returns the term's cost in a schedule.
func (t Term) In(s *disjunctive.Schedule) int64 {
	if !s.Picked[t.When] {
		return 0
	}
	return t.At(s.Times[t.To] - s.Times[t.From] - t.Threshold)
}

// Affords returns the greatest deviation that costs no more than a budget, which
// is not negative. It returns false if none costs more.
func (t Term) Affords(budget int64) (deviation int64, limited bool) {
	switch {
	case budget < t.Step:
		return -1, true
	case t.Slope == 0:
		return 0, false
	default:
		return (budget - t.Step) / t.Slope, true
	}
}

// Reaching returns the least deviation that costs at least so many units, which
// must be positive, or false if none does.
func (t Term) Reaching(units int64) (deviation int64, ok bool) {
	deviation, ok = t.Affords(units - 1)
	return deviation + 1, ok
}

// Prices is a program's objective as a sum of terms in whole units.
type Prices struct {
	Terms []Term
	// Constant is the cost of a schedule whose terms are all zero.
	Constant float64

	// unit is the cost of one unit. Weights that are no multiple of a practical
	// unit are rounded down, so that a bound in units is still a bound.
	unit float64
}

// Cost turns units into the problem's objective.
func (p *Prices) Cost(units int64) float64 { return p.Constant + p.unit*float64(units) }

// In returns the units that a schedule costs.
func (p *Prices) In(s *disjunctive.Schedule) int64 {
	var sum int64
	for _, t := range p.Terms {
		sum += t.In(s)
	}
	return sum
}

// Price lists all that a program prices: lateness, earliness, durations and costed choices.
func Price(p *disjunctive.Program) *Prices {
	costs := slices.Clone(p.Costs)
	for c, info := range p.Choices {
		if info.Cost > 0 {
			costs = append(costs, disjunctive.Cost{Step: info.Cost, When: disjunctive.Choice(c)})
		}
	}
	scale := scaleOf(p, costs)
	prices := &Prices{Constant: p.Constant}
	var divisor int64
	for _, c := range costs {
		t := Term{From: c.From, To: c.To, When: c.When, Threshold: c.Threshold, Slope: units(c.Slope * scale), Step: units(c.Step * scale)}
		if t.Slope > 0 || t.Step > 0 {
			prices.Terms = append(prices.Terms, t)
			divisor = arith.GCD(arith.GCD(divisor, t.Slope), t.Step)
		}
	}
	for i := range prices.Terms {
		prices.Terms[i].Slope /= divisor
		prices.Terms[i].Step /= divisor
	}
	prices.unit = float64(max(divisor, 1)) / scale
	return prices
}

// scaleOf returns the least power of ten that makes every weight whole, or the
// greatest with which no sum of costs overflows.
func scaleOf(p *disjunctive.Program, costs []disjunctive.Cost) float64 {
	const room = 1 << 60
	worst := 1.0
	for _, c := range costs {
		worst += c.Step + c.Slope*float64(max(0, p.Events[c.To].Latest-p.Events[c.From].Earliest-c.Threshold)+3)
	}
	scale := 1.0
	for worst*scale > room {
		scale /= 10
	}
	for _, c := range costs {
		for (!whole(c.Slope*scale) || !whole(c.Step*scale)) && 10*worst*scale <= room {
			scale *= 10
		}
	}
	return scale
}

func whole(x float64) bool { return math.Abs(x-math.Round(x)) <= 1e-13*x }

func units(x float64) int64 {
	if whole(x) {
		return int64(math.Round(x))
	}
	return int64(x)
}
