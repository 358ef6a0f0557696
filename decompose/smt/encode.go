package smt

import (
	"github.com/railmilp/railmilp/decompose/smt/internal/cdcl"
	"github.com/railmilp/railmilp/formulate/deviation"
	"github.com/railmilp/railmilp/formulate/disjunctive"
	"github.com/railmilp/railmilp/internal/algo/unionfind"
)

// moment holds the time of an event in the engine.
//
// An event that may be absent has two variables, which are equal while it is
// present. If it is absent, early lies just past the end of the window and late
// just before its start. So a lower bound on early and an upper bound on late
// both mean "if it is present", and can be propagated before the route is chosen.
type moment struct {
	early, late cdcl.Var
	present     cdcl.Lit
}

// term holds a priced term in the engine: its cost, and the difference of times that it prices.
type term struct {
	cost, difference cdcl.Var
}

// pairwise is the most choices of a decision that exclude each other pair by pair.
const pairwise = 12

// encodeChoices gives each choice a literal. One that is settled as picked
// shares that of Always, and the only choice of a decision shares the decision's.
func (s *Solver) encodeChoices() {
	same := unionfind.New[disjunctive.Choice](len(s.program.Choices))
	for c, info := range s.program.Choices {
		if info.State == disjunctive.Picked {
			same[c] = disjunctive.Always
		}
	}
	for _, d := range s.program.Decisions {
		if len(d.Choices) == 1 {
			a, b := same.Find(d.When), same.Find(d.Choices[0])
			same[max(a, b)] = min(a, b)
		}
	}
	s.choices = make([]cdcl.Lit, len(same))
	for c := 1; c < len(same); c++ {
		if first := same.Find(disjunctive.Choice(c)); int(first) == c {
			s.choices[c] = s.engine.NewBool()
		} else {
			s.choices[c] = s.choices[first]
		}
	}
	for c, info := range s.program.Choices {
		if info.State == disjunctive.Dropped {
			s.engine.AddClause(s.choices[c].Not())
		}
	}
}

// encodeDecision states When ⇔ c₁ ∨ c₂ ∨ …, and that no two choices are picked.
func (s *Solver) encodeDecision(d disjunctive.Decision) {
	e, when := s.engine, s.choices[d.When]
	some := []cdcl.Lit{when.Not()}
	var earlier []cdcl.Lit
	for _, c := range d.Choices {
		picked := s.choices[c]
		some = append(some, picked)
		e.AddClause(picked.Not(), when)
		if len(earlier) == pairwise {
			anyEarlier := e.NewVar(0, 1).AtLeast(1)
			for _, other := range earlier {
				e.AddClause(other.Not(), anyEarlier)
			}
			earlier = append(earlier[:0], anyEarlier)
		}
		for _, other := range earlier {
			e.AddClause(picked.Not(), other.Not())
		}
		earlier = append(earlier, picked)
	}
	e.AddClause(some...)
}

func (s *Solver) encodeEvents() {
	e := s.engine
	s.moments = make([]moment, len(s.program.Events))
	for i := 1; i < len(s.moments); i++ {
		info, m := &s.program.Events[i], &s.moments[i]
		m.present = s.choices[info.When]
		latest := max(info.Earliest, info.Latest)
		if info.Latest < info.Earliest {
			e.AddClause(m.present.Not())
		}
		if m.present == (cdcl.Lit{}) {
			m.early = e.NewVar(info.Earliest, latest)
			m.late = m.early
			continue
		}
		m.early, m.late = e.NewVar(info.Earliest, latest+1), e.NewVar(info.Earliest-1, latest)
		e.AddEdge(cdcl.Edge{From: m.late, To: m.early, Ranked: true})
		e.AddEdge(cdcl.Edge{From: m.early, To: m.late, When: m.present})
	}
}

// both returns a literal that is true whenever the two choices are picked.
func (s *Solver) both(when [2]disjunctive.Choice) cdcl.Lit {
	a, b := s.choices[when[0]], s.choices[when[1]]
	switch {
	case a == cdcl.Lit{}:
		return b
	case b == cdcl.Lit{} || a == b:
		return a
	}
	both := s.engine.NewVar(0, 1).AtLeast(1)
	s.engine.AddClause(a.Not(), b.Not(), both)
	return both
}

// encodeArc states that an arc holds while a literal is true, which must make both its events present.
func (s *Solver) encodeArc(a disjunctive.Arc, when cdcl.Lit) {
	if a.From != a.To {
		s.engine.AddEdge(cdcl.Edge{From: s.moments[a.From].early, To: s.moments[a.To].late, Gap: a.Gap, When: when, Ranked: a.Ranked})
	} else if a.Gap > 0 || a.Ranked {
		s.engine.AddClause(when.Not())
	}
}

// encodeCosts gives each term a variable for its cost, and bounds their sum by s.total.
func (s *Solver) encodeCosts() {
	e := s.engine
	var costs []cdcl.Var
	var most int64
	s.termOf = make(map[cdcl.Var]int, len(s.prices.Terms))
	for i, t := range s.prices.Terms {
		x := s.difference(t)
		cost := e.NewVar(0, t.At(e.Upper(x)-t.Threshold))
		e.AddRamp(cdcl.Ramp{Cost: cost, X: x, Threshold: t.Threshold, Slope: t.Slope, Step: t.Step, When: s.choices[t.When]})
		s.terms, costs = append(s.terms, term{cost, x}), append(costs, cost)
		s.termOf[cost] = i
		most += e.Upper(cost)
		s.regular = s.regular && t.From == disjunctive.Origin
	}
	s.total, s.parts = e.NewVar(0, most), costs
}

// trainCosts returns a variable for the cost of each train that has any.
func (s *Solver) trainCosts() []cdcl.Var {
	e, p := s.engine, s.program
	e.Settle()
	byTrain := make([][]cdcl.Var, len(p.Trains)+1)
	for i, t := range s.prices.Terms {
		train := max(p.Events[max(t.From, t.To)].Train, p.Choices[t.When].Train) + 1
		byTrain[train] = append(byTrain[train], s.terms[i].cost)
	}
	var sums []cdcl.Var
	for _, costs := range byTrain {
		if len(costs) < 2 {
			sums = append(sums, costs...)
			continue
		}
		var most int64
		for _, cost := range costs {
			most += e.Upper(cost)
		}
		sums = append(sums, e.NewVar(0, most))
		e.AddSum(sums[len(sums)-1], costs)
	}
	return sums
}

// difference returns a variable that is at least t[To] − t[From] while both are present.
func (s *Solver) difference(t deviation.Term) cdcl.Var {
	e, from, to := s.engine, s.moments[t.From], s.moments[t.To]
	switch {
	case t.From == t.To:
		return cdcl.Zero
	case t.From == disjunctive.Origin:
		return to.early
	case t.To == disjunctive.Origin:
		return from.late.Neg()
	}
	span := e.NewVar(e.Lower(to.late)-e.Upper(from.early), e.Upper(to.late)-e.Lower(from.early))
	e.AddEdge(cdcl.Edge{From: to.late, To: from.early, Extra: span.Neg()})
	e.AddSum(span, []cdcl.Var{to.late, from.early.Neg()})
	return span
}
