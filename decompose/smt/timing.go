package smt

import (
	"math"

	"github.com/railmilp/railmilp/decompose/smt/internal/cdcl"
	"github.com/railmilp/railmilp/internal/algo/tension"
)

// timing finds the cheapest times under the engine's present bounds and edges.
//
// Where earliness or a duration has a price, the earliest times are not the
// cheapest, and bounds alone would weigh one cost against another a second at a
// time. The constraints that bind at the cheapest times are a proof of their
// cost, and become a conflict if it is too high.
type timing struct {
	network *tension.Network
	first   int           // the index of the first variable of time
	because [][2]cdcl.Lit // what makes each of the network's constraints hold
	proof   []cdcl.Lit
}

func (t *timing) node(v cdcl.Var) int32 {
	if v == cdcl.Zero {
		return tension.Origin
	}
	return int32(v.Index() - t.first + 1)
}

func (t *timing) time(v cdcl.Var) int64 { return t.network.Times()[t.node(v)] }

func (t *timing) require(from, to cdcl.Var, gap int64, because, and cdcl.Lit) {
	t.network.Require(t.node(from), t.node(to), gap)
	t.because = append(t.because, [2]cdcl.Lit{because, and})
}

// needsTiming reports whether there is a cutoff that the earliest times might break.
func (s *Solver) needsTiming() bool { return !s.regular && s.cutoff < math.MaxInt64 }

// retime works out the cheapest times. If they will not do, it returns a
// decision, or the zero literal after reporting a conflict.
func (s *Solver) retime() (cdcl.Lit, bool) {
	e, t := s.engine, &s.timing
	s.buildNetwork()
	t.network.Optimise()
	s.timed, t.proof = true, t.proof[:0]
	for arc, because := range t.because {
		if t.network.Binds(tension.Arc(arc)) {
			t.proof = append(t.proof, because[:]...)
		}
	}
	var cost int64
	var doubt cdcl.Lit // rules out a step that the times incur and the bounds do not
	for i, term := range s.prices.Terms {
		when, deviation := s.choices[term.When], s.time(term.To)-s.time(term.From)-term.Threshold
		if !e.True(when) || deviation < 0 {
			continue
		}
		cost += term.Slope * deviation
		switch reached := s.terms[i].difference.AtLeast(term.Threshold); {
		case term.Step == 0:
		case e.True(reached):
			cost += term.Step
			t.proof = append(t.proof, when, reached)
		default:
			doubt = reached.Not()
		}
	}
	if cost > e.Upper(s.total) {
		e.Fail(append(t.proof, s.total.AtMost(cost-1)))
		return cdcl.Lit{}, true
	}
	return doubt, doubt != cdcl.Lit{}
}

func (s *Solver) buildNetwork() {
	e, t := s.engine, &s.timing
	t.first, t.because = s.moments[1].early.Index(), t.because[:0]
	times := make([]int64, t.node(s.moments[len(s.moments)-1].late)+1)
	for _, m := range s.moments[1:] {
		times[t.node(m.early)], times[t.node(m.late)] = e.Lower(m.early), e.Lower(m.late)
	}
	t.network = tension.New(times)
	for _, m := range s.moments[1:] {
		if s.addWindow(m.early); m.late != m.early {
			s.addWindow(m.late)
		}
	}
	for _, d := range e.Edges() {
		if e.True(d.When) {
			extra := e.Lower(d.Extra)
			t.require(d.From, d.To, d.Gap+extra, d.When, d.Extra.AtLeast(extra))
		}
	}
	for _, term := range s.prices.Terms {
		if when := s.choices[term.When]; term.Slope > 0 && e.True(when) {
			t.network.Prefer(t.node(s.moments[term.To].early), t.node(s.moments[term.From].early), -term.Threshold, float64(term.Slope))
			t.because = append(t.because, [2]cdcl.Lit{when})
		}
	}
}

func (s *Solver) addWindow(v cdcl.Var) {
	earliest, latest := s.engine.Lower(v), s.engine.Upper(v)
	s.timing.require(cdcl.Zero, v, earliest, v.AtLeast(earliest), cdcl.Lit{})
	s.timing.require(v, cdcl.Zero, -latest, v.AtMost(latest), cdcl.Lit{})
}
