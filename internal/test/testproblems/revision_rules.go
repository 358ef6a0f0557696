package testproblems

import (
	"math/rand/v2"

	"github.com/railmilp/railmilp/problem"
	"github.com/railmilp/railmilp/problem/revision"
)

// RevisionWithRules returns [Revision] with rules of version 2. Of every three
// seeds, one has a single rule, which they take in turn, and the others a mixture.
func RevisionWithRules(seed uint64) *revision.Problem {
	m := revisionMaker{rand.New(rand.NewPCG(seed, 4)), Revision(seed)}
	rules := []func(){m.weights, m.cancelCosts, m.fixedTrains, m.maxDelays, m.maxWaits, m.restrictions, m.connections}
	if seed%3 == 0 {
		rules[seed/3%uint64(len(rules))]()
		return m.problem
	}
	for _, add := range rules {
		if !m.oneIn(4) {
			add()
		}
	}
	return m.problem
}

// RevisionOfEither returns a problem of version 1 for an even seed, and otherwise one with rules.
func RevisionOfEither(seed uint64) *revision.Problem {
	if seed%2 == 0 {
		return Revision(seed / 2)
	}
	return RevisionWithRules(seed / 2)
}

// sometimes returns a value once in so many times, and otherwise nil.
func sometimes[T any](m revisionMaker, n int, value T) *T {
	if m.oneIn(n) {
		return &value
	}
	return nil
}

func (m revisionMaker) weights() {
	for i := range m.problem.Trains {
		m.problem.Trains[i].Weight = new(m.Int64N(5))
	}
	for i := range m.problem.Insertions {
		m.problem.Insertions[i].Weight = sometimes(m, 2, m.Int64N(4))
	}
}

func (m revisionMaker) cancelCosts() {
	cost := func() *float64 {
		if m.oneIn(4) {
			return nil
		}
		return new(float64(m.IntN(8) * m.IntN(30)))
	}
	for i := range m.problem.Trains {
		m.problem.Trains[i].CancelCost = cost()
	}
	for i := range m.problem.Insertions {
		m.problem.Insertions[i].CancelCost = cost()
	}
}

func (m revisionMaker) fixedTrains() {
	for i := range m.problem.Trains {
		m.problem.Trains[i].Fixed = sometimes(m, 2, m.oneIn(2))
	}
}

func (m revisionMaker) maxDelays() {
	for i := range m.problem.Trains {
		m.problem.Trains[i].MaxDelay = sometimes(m, 2, m.Int64N(12))
	}
}

func (m revisionMaker) maxWaits() {
	for j := range m.problem.Sections {
		m.problem.Sections[j].MaxWait = sometimes(m, 1+j%2, m.Int64N(2)*m.Int64N(5))
	}
}

func (m revisionMaker) restrictions() {
	p := m.problem
	for range 1 + m.IntN(3) {
		from := m.instant(30)
		p.SpeedRestrictions = append(p.SpeedRestrictions, revision.SpeedRestriction{
			Section: p.Sections[m.IntN(len(p.Sections))].ID, During: [2]problem.Instant{from, from + m.instant(25)}, Extra: m.Int64N(9),
		})
	}
}

// connections ties any two calls, even of one train, near the time that lies between them.
func (m revisionMaker) connections() {
	p := m.problem
	call := func() (revision.Call, problem.Instant) {
		i := m.IntN(len(p.Trains) + len(p.Insertions))
		if i < len(p.Trains) {
			e := p.Trains[i].Events[m.IntN(len(p.Trains[i].Events))]
			return revision.Call{Train: p.Trains[i].ID, Section: e.Section}, e.Begin
		}
		train := p.Insertions[i-len(p.Trains)]
		k := m.IntN(len(train.Events))
		return revision.Call{Train: train.ID, Section: train.Events[k].Section}, train.Depart[0] + problem.Instant(4*k)
	}
	for range 1 + m.IntN(3) {
		from, begin := call()
		to, end := call()
		if from.Train == to.Train {
			to, end = call()
		}
		least := int64(end-begin) + m.Int64N(16) - 4
		p.Connections = append(p.Connections, revision.Connection{
			From: from, To: to, Min: least, Max: sometimes(m, 2, least+m.Int64N(12)), BreakCost: sometimes(m, 2, float64(m.IntN(60))),
		})
	}
}
