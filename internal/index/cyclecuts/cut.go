// Package cyclecuts finds the inequalities that the cycles of a periodic network
// give on its slacks.
//
// Round a cycle, the activities take whole periods T. Measure each from its lower
// bound, v = y, or "flip" it and measure it from its upper, v = span − y. Let P be
// the sum of those v that add to the cycle's time, and N of those that take from
// it. Then P − N is, modulo T, some α that the bounds give. So P ≥ α or N ≥ T − α,
// and in either case
//
//	(T − α) P + α N ≥ α (T − α)
//
// These are the flip inequalities of Lindner and Liebchen (2020). With no flip they
// are the change-cycle inequalities, and with flips that leave P or N empty the
// cycle inequalities.
package cyclecuts

import "github.com/railmilp/railmilp/internal/index/activities"

// Kind is a family of inequalities.
type Kind int

// The families.
const (
	Cycle Kind = iota
	ChangeCycle
	Flip
)

// Cut is the inequality Σ Coefs × the slacks of Arcs ≥ Lower.
type Cut struct {
	Arcs  []int32
	Coefs []float64
	Lower float64
}

// set makes c the inequality of a cycle with some arcs flipped. It reports false
// if that says nothing.
func (c *Cut) set(g *activities.Graph, cycle []activities.Step, flipped func(activities.Step) bool) bool {
	c.Arcs, c.Coefs = c.Arcs[:0], c.Coefs[:0]
	bounds := 0
	for _, s := range cycle {
		a := &g.Arcs[s.Arc]
		if bounds += int(s.Sign * a.Lower); flipped(s) {
			bounds += int(s.Sign * a.Span)
		}
	}
	// The row is divided by the period, to keep its coefficients below 1.
	alpha := float64(g.Mod(-bounds)) / float64(g.Period)
	c.Lower = alpha * (1 - alpha) * float64(g.Period)
	for _, s := range cycle {
		span, flip := g.Arcs[s.Arc].Span, flipped(s)
		if span == 0 {
			continue
		}
		coef := alpha
		if (s.Sign > 0) != flip {
			coef = 1 - alpha
		}
		if flip {
			c.Lower -= coef * float64(span)
			coef = -coef
		}
		c.Arcs, c.Coefs = append(c.Arcs, s.Arc), append(c.Coefs, coef)
	}
	return alpha > 0
}

func (c *Cut) clone() Cut {
	return Cut{append([]int32(nil), c.Arcs...), append([]float64(nil), c.Coefs...), c.Lower}
}

func none(activities.Step) bool      { return false }
func along(s activities.Step) bool   { return s.Sign > 0 }
func against(s activities.Step) bool { return s.Sign < 0 }

// Listed returns the inequalities of the cycles that the narrowest spanning tree
// gives. Of the flips it takes two: the narrow arcs of one direction, or of the other.
func Listed(g *activities.Graph, kind Kind) []Cut {
	narrow := func(s activities.Step) bool { return 2*g.Arcs[s.Arc].Span < g.Period }
	choices := [...][]func(activities.Step) bool{
		Cycle:       {along, against},
		ChangeCycle: {none},
		Flip:        {func(s activities.Step) bool { return along(s) && narrow(s) }, func(s activities.Step) bool { return against(s) && narrow(s) }},
	}[kind]
	tree := g.Narrowest(g.Period, nil)
	var cuts []Cut
	var cycle []activities.Step
	var c Cut
	for arc := range int32(len(g.Arcs)) {
		if tree.Holds(arc) {
			continue
		}
		cycle = tree.Cycle(cycle[:0], arc)
		for _, flipped := range choices {
			if c.set(g, cycle, flipped) && len(c.Arcs) > 0 {
				cuts = append(cuts, c.clone())
			}
		}
	}
	return cuts
}
