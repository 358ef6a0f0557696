package smt

import (
	"cmp"
	"math"
	"slices"

	"github.com/railmilp/railmilp/decompose/smt/internal/cdcl"
	"github.com/railmilp/railmilp/formulate/disjunctive"
)

// precedence is what an arc says about its events, whichever uses it orders.
type precedence struct {
	from, to disjunctive.Event
	gap      int64
	ranked   bool
}

// atom is a literal that makes one or two precedences hold. All tracks between
// the same events share it, so that what is learnt on one holds on the others.
type atom struct {
	precedences [2]precedence // the second is zero if there is but one
	pairs       []int32
}

// pair is two uses of a resource that have been seen to clash.
type pair struct {
	uses [2]int32
	// ahead[i] puts uses[i] first.
	ahead [2]cdcl.Lit
}

// clash is two uses that the times at hand do not keep apart.
type clash struct {
	uses [2]int32
	time int64
}

// held is a present use at the times at hand.
type held struct {
	begin         int64
	use, resource int32
}

// clashesPerUse keeps a pile of trains from making all its pairs at once.
const clashesPerUse = 3

func precedences(arcs [2]disjunctive.Arc, n int) (key [2]precedence) {
	for i, a := range arcs[:n] {
		key[i] = precedence{a.From, a.To, a.Gap, a.Ranked}
	}
	return key
}

// atomFor returns the literal that makes the events of the arcs present and the arcs hold.
func (s *Solver) atomFor(arcs [2]disjunctive.Arc, n int) cdcl.Lit {
	if n == 0 {
		return cdcl.Lit{}.Not()
	}
	key := precedences(arcs, n)
	if l, ok := s.atomOf[key]; ok {
		return l
	}
	l := s.engine.NewBool()
	s.atomOf[key] = l
	s.atoms = append(s.atoms, make([]atom, l.Var.Index()+1-s.firstAtom-len(s.atoms))...)
	s.atom(l).precedences = key
	for _, a := range arcs[:n] {
		s.encodeArc(a, l)
		s.engine.AddClause(l.Not(), s.moments[a.From].present)
		s.engine.AddClause(l.Not(), s.moments[a.To].present)
	}
	return l
}

// atom returns the atom that a Boolean stands for, or nil.
func (s *Solver) atom(l cdcl.Lit) *atom {
	if i := l.Var.Index() - s.firstAtom; i >= 0 && i < len(s.atoms) {
		return &s.atoms[i]
	}
	return nil
}

// pairFor returns the order decision of two uses, and makes it if it is new.
func (s *Solver) pairFor(uses [2]int32) (p *pair, isNew bool) {
	uses = [2]int32{min(uses[0], uses[1]), max(uses[0], uses[1])}
	if id, ok := s.pairOf[uses]; ok {
		return &s.pairs[id], false
	}
	id := int32(len(s.pairs))
	s.pairOf[uses] = id
	s.pairs = append(s.pairs, pair{uses: uses})
	p = &s.pairs[id]
	s.meet(s.program.Uses[uses[0]].Train, s.program.Uses[uses[1]].Train)
	var exclusive bool
	for i := range uses {
		arcs, n := s.program.Precede(uses[i], uses[1-i])
		p.ahead[i] = s.atomFor(arcs, n)
		if n > 0 {
			a := s.atom(p.ahead[i])
			a.pairs = append(a.pairs, id)
			exclusive = exclusive || arcs[0].Ranked || arcs[0].Gap > 0
		}
	}
	if exclusive {
		s.engine.AddClause(p.ahead[0].Not(), p.ahead[1].Not())
	}
	s.engine.AddClause(s.uses[uses[0]].Not(), s.uses[uses[1]].Not(), p.ahead[0], p.ahead[1])
	return p, true
}

// time returns the time of an event in the timetable at hand: the cheapest
// times if they have just been worked out, and otherwise the earliest.
func (s *Solver) time(e disjunctive.Event) int64 {
	if s.timed {
		return s.timing.time(s.moments[e].early)
	}
	return s.engine.Lower(s.moments[e].early)
}

// ahead reports whether the timetable at hand puts use a before use b. On a
// ranked resource, uses that meet at one instant need a decision to order them.
func (s *Solver) ahead(a, b int32) bool {
	arcs, n := s.program.Precede(a, b)
	for i := range n {
		arc := &arcs[i]
		slack := s.time(arc.To) - s.time(arc.From) - arc.Gap
		if slack < 0 {
			return false
		}
		if slack == 0 && arc.Gap == 0 && arc.Ranked {
			l, ok := s.atomOf[precedences(arcs, n)]
			return ok && s.engine.True(l)
		}
	}
	return n > 0
}

func (s *Solver) apart(uses [2]int32) bool {
	return s.ahead(uses[0], uses[1]) || s.ahead(uses[1], uses[0])
}

// present returns those of some uses that are present. It is valid until the next call.
func (s *Solver) present(uses []int32) []held {
	s.held = s.held[:0]
	for _, u := range uses {
		if s.engine.True(s.uses[u]) {
			use := &s.program.Uses[u]
			s.held = append(s.held, held{s.time(use.Begin), u, use.Resource})
		}
	}
	return s.held
}

// queue returns the present uses of a resource by their begin. It is valid until the next call.
func (s *Solver) queue(r *disjunctive.Resource) []held {
	queue := s.present(r.Uses)
	slices.SortFunc(queue, s.compareHeld)
	return queue
}

func (s *Solver) compareHeld(a, b held) int {
	if a.begin != b.begin {
		return cmp.Compare(a.begin, b.begin)
	}
	return cmp.Or(cmp.Compare(s.program.Uses[a.use].Begin, s.program.Uses[b.use].Begin), cmp.Compare(a.use, b.use))
}

// reach returns the last time at which a use may be in another's way.
func (s *Solver) reach(u *disjunctive.Use) int64 {
	if u.End == disjunctive.Never {
		return math.MaxInt64
	}
	return s.time(u.End) + max(u.Release, s.program.Resources[u.Resource].Headway)
}

// findClashes lists clashes of the timetable at hand, the earliest last. It finds one if there is any.
func (s *Solver) findClashes() {
	s.clashes = s.clashes[:0]
	for _, r := range s.contested {
		s.listClashes(s.queue(r))
	}
	s.sortClashes()
}

func (s *Solver) listClashes(queue []held) {
	for i, a := range queue {
		first := &s.program.Uses[a.use]
		reach, found := s.reach(first), 0
		for _, b := range queue[i+1:] {
			if b.begin > reach || found == clashesPerUse {
				break
			}
			if uses := [2]int32{a.use, b.use}; s.program.Uses[b.use].Train != first.Train && !s.apart(uses) {
				s.clashes = append(s.clashes, clash{uses, b.begin})
				found++
			}
		}
	}
}

func (s *Solver) sortClashes() {
	slices.SortFunc(s.clashes, func(a, b clash) int { return cmp.Compare(b.time, a.time) })
}

// appendOrders appends arcs that imply every order of the timetable at hand, which has no clash.
func (s *Solver) appendOrders(dst []disjunctive.Arc) []disjunctive.Arc {
	for _, r := range s.contested {
		queue := s.queue(r)
		for i, a := range queue {
			first, covered := &s.program.Uses[a.use], int64(math.MaxInt64)
			for _, b := range queue[i+1:] {
				second := &s.program.Uses[b.use]
				if b.begin > covered {
					break
				}
				if second.Train == first.Train {
					continue
				}
				arcs, n := s.program.Precede(a.use, b.use)
				if !s.ahead(a.use, b.use) {
					arcs, n = s.program.Precede(b.use, a.use)
				} else if n == 1 && (first.Stream == 0 || r.Headway <= first.Release) || n == 2 && second.Release >= first.Release && b.begin > a.begin {
					covered = b.begin
				}
				dst = append(dst, arcs[:n]...)
			}
		}
	}
	return dst
}
