package smt

import (
	"cmp"
	"math"

	"github.com/railmilp/railmilp/decompose/smt/internal/cdcl"
	"github.com/railmilp/railmilp/formulate/disjunctive"
)

// brancher makes the engine's decisions: first on what has caused conflicts,
// then on the clashes that it has seen, then on the routes that are left. Then it
// looks for the clashes of the timetable that those give.
type brancher struct {
	*Solver
	effort
	scope *scope
	// All decisions and choices of the scope before these are made, as of this many conflicts.
	decision, choice int
	seen             int64
	turns            int
}

func (b *brancher) tired() bool { return b.patience > 0 && b.turns >= b.patience }

// option is what the brancher knows of a choice.
type option struct {
	run  *disjunctive.Arc // a running arc that it switches on, or nil
	uses []int32
}

func (s *Solver) indexOptions() {
	s.options = make([]option, len(s.choices))
	for i := range s.program.Arcs {
		if a := &s.program.Arcs[i]; a.Reason == disjunctive.Running {
			s.options[max(a.When[0], a.When[1])].run = a
		}
	}
	s.uses = make([]cdcl.Lit, len(s.program.Uses))
	for i, u := range s.program.Uses {
		s.uses[i] = s.choices[u.When]
		s.options[u.When].uses = append(s.options[u.When].uses, int32(i))
	}
	for i := range s.program.Resources {
		if r := &s.program.Resources[i]; len(r.Uses) > 1 {
			s.contested = append(s.contested, r.Uses)
		}
	}
}

// Restart leans the search towards the guide again.
func (b *brancher) Restart() {
	b.decision, b.choice = 0, 0
	if b.guide == nil || b.onlyRefutes() {
		return
	}
	for c, l := range b.choices {
		b.engine.SetPhase(l, b.guide.Picked[c])
	}
	for i := range b.atoms {
		if a := &b.atoms[i]; a.pairs != nil {
			b.engine.SetPhase(cdcl.Var(2*(b.firstAtom+i)).AtLeast(1), b.guided(a))
		}
	}
}

// guided reports whether an atom is true in the guide.
func (s *Solver) guided(a *atom) bool {
	g := s.guide
	for _, p := range a.precedences {
		slack := g.Times[p.to] - g.Times[p.from] - p.gap
		if slack < 0 || !g.Picked[s.program.Events[p.from].When] || !g.Picked[s.program.Events[p.to].When] ||
			slack == 0 && p.gap == 0 && p.ranked && g.Ranks != nil && g.Ranks[p.to] < g.Ranks[p.from] {
			return false
		}
	}
	return true
}

// Branch implements [cdcl.Brancher].
func (b *brancher) Branch() (next cdcl.Lit, done bool) {
	if b.seen != b.engine.Stats.Conflicts {
		b.decision, b.choice, b.turns, b.seen = 0, 0, 0, b.engine.Stats.Conflicts
	}
	b.timed = false
	if b.turns++; b.tired() {
		return next, true
	}
	if l, ok := b.active(); ok {
		return l, false
	}
	if l, ok := b.order(); ok {
		return l, false
	}
	if l, ok := b.route(); ok {
		return l, false
	}
	if b.retimes() {
		if l, ok := b.retime(); ok {
			return l, false
		}
	}
	if b.among != nil {
		b.findClashes(b.scope.uses)
	} else {
		b.findClashes(b.contested...)
	}
	l, ok := b.order()
	return l, !ok
}

// retimes reports whether clashes are judged at the cheapest times, and not at the earliest.
func (b *brancher) retimes() bool { return b.among == nil && b.needsTiming() }

func (b *brancher) open(l cdcl.Lit) bool { return !b.engine.True(l) && !b.engine.False(l) }

func (b *brancher) byPhase(l cdcl.Lit) cdcl.Lit {
	if b.engine.Phase(l) {
		return l
	}
	return l.Not()
}

// active returns a decision on the most active Boolean that still matters.
func (b *brancher) active() (cdcl.Lit, bool) {
	for b.among == nil {
		l, ok := b.engine.MostActive()
		if !ok {
			return l, false
		}
		a := b.atom(l)
		if a == nil {
			return b.byPhase(l), true
		}
		for _, id := range a.pairs {
			if b.undecided(&b.pairs[id]) {
				return b.byPhase(l), true
			}
		}
	}
	return cdcl.Lit{}, false
}

// undecided reports whether both uses of a pair may be present and are in no order yet.
func (b *brancher) undecided(p *pair) bool {
	e := b.engine
	return !e.False(b.uses[p.uses[0]]) && !e.False(b.uses[p.uses[1]]) && !e.True(p.ahead[0]) && !e.True(p.ahead[1])
}

// route returns a decision on the first choice that is open.
func (b *brancher) route() (cdcl.Lit, bool) {
	for ; b.decision < len(b.scope.decisions); b.decision++ {
		if d := &b.program.Decisions[b.scope.decisions[b.decision]]; b.engine.True(b.choices[d.When]) {
			if l, ok := b.best(d.Choices); ok {
				return l, true
			}
		}
	}
	for ; b.choice < len(b.scope.choices); b.choice++ {
		if l := b.choices[b.scope.choices[b.choice]]; b.open(l) {
			return b.byPhase(l), true
		}
	}
	return cdcl.Lit{}, false
}

// best returns the open choice that was picked last, or else the cheapest, then
// the fastest, then the one with the fewest trains in its way.
func (b *brancher) best(choices []disjunctive.Choice) (cdcl.Lit, bool) {
	for _, c := range choices {
		if l := b.choices[c]; b.engine.True(l) {
			return l, false
		} else if b.engine.Phase(l) && b.open(l) {
			return l, true
		}
	}
	best := disjunctive.Always
	for _, c := range choices {
		if b.open(b.choices[c]) && (best == disjunctive.Always || b.better(c, best)) {
			best = c
		}
	}
	return b.choices[best], best != disjunctive.Always
}

func (b *brancher) better(c, than disjunctive.Choice) bool {
	if order := cmp.Or(cmp.Compare(b.program.Choices[c].Cost, b.program.Choices[than].Cost), cmp.Compare(b.slack(than), b.slack(c))); order != 0 {
		return order < 0
	}
	return b.crowd(c) < b.crowd(than)
}

// slack returns the time that a train has to spare if it takes a choice.
func (b *brancher) slack(c disjunctive.Choice) int64 {
	run := b.options[c].run
	if run == nil {
		return math.MaxInt64
	}
	return b.engine.Upper(b.moments[run.To].late) - b.engine.Lower(b.moments[run.From].early) - run.Gap
}

// crowd counts the present uses that overlap those of a choice.
func (b *brancher) crowd(c disjunctive.Choice) (count int) {
	for _, u := range b.options[c].uses {
		use := &b.program.Uses[u]
		begin, reach := b.time(use.Begin), b.sweep.Reach(use)
		for _, v := range b.program.Resources[use.Resource].Uses {
			if other := &b.program.Uses[v]; b.engine.True(b.uses[v]) && other.Train != use.Train && b.time(other.Begin) <= reach && begin <= b.sweep.Reach(other) {
				count++
			}
		}
	}
	return count
}

// order takes up the earliest listed clash that remains. It returns a decision,
// or the zero literal if the engine must propagate first.
func (b *brancher) order() (cdcl.Lit, bool) {
	e := b.engine
	for n := len(b.clashes); n > 0; n-- {
		uses := b.clashes[n-1].uses
		for _, u := range uses {
			if l := b.uses[u]; b.open(l) && e.Phase(l) {
				return l, true
			}
		}
		if !e.True(b.uses[uses[0]]) || !e.True(b.uses[uses[1]]) || (b.timed || !b.retimes()) && b.apart(uses) {
			b.clashes = b.clashes[:n-1]
			continue
		}
		p, isNew := b.pairFor(uses)
		switch {
		case isNew:
			return cdcl.Lit{}, true
		case !b.undecided(p):
			b.clashes = b.clashes[:n-1]
		case e.False(p.ahead[0]) && e.False(p.ahead[1]):
			e.Fail([]cdcl.Lit{b.uses[uses[0]], b.uses[uses[1]], p.ahead[0].Not(), p.ahead[1].Not()})
			return cdcl.Lit{}, true
		default:
			return p.ahead[b.first(p)], true
		}
	}
	return cdcl.Lit{}, false
}

// first says which use of an undecided pair to try first: as in the guide, or
// else the one that keeps the other waiting for less long.
func (b *brancher) first(p *pair) int {
	var wait [2]int64
	for i, l := range p.ahead {
		if b.engine.False(l) {
			return 1 - i
		}
		q := b.atom(l).precedences[0]
		wait[i] = b.time(q.from) + q.gap - b.time(q.to)
	}
	for i, l := range p.ahead {
		if b.guide != nil && b.guided(b.atom(l)) {
			return i
		}
	}
	if wait[1] < wait[0] {
		return 1
	}
	return 0
}
