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

// findClashes lists the clashes of the timetable at hand among each list of uses,
// the earliest last. It finds one if there is any.
func (s *Solver) findClashes(lists ...[]int32) {
	s.clashes = s.clashes[:0]
	for _, uses := range lists {
		s.sweep.Pairs(uses, clashesPerUse, func(a, b int32) bool {
			if s.apart([2]int32{a, b}) {
				return false
			}
			s.clashes = append(s.clashes, clash{[2]int32{a, b}, s.time(s.program.Uses[b].Begin)})
			return true
		})
	}
	slices.SortFunc(s.clashes, func(a, b clash) int { return cmp.Compare(b.time, a.time) })
}

// appendOrders appends arcs that imply every order of the timetable at hand, which has no clash.
func (s *Solver) appendOrders(dst []disjunctive.Arc) []disjunctive.Arc {
	for _, uses := range s.contested {
		queue, headway := s.sweep.Queue(uses), s.program.Resources[s.program.Uses[uses[0]].Resource].Headway
		for i, a := range queue {
			first, covered := &s.program.Uses[a.Use], int64(math.MaxInt64)
			for _, b := range queue[i+1:] {
				second := &s.program.Uses[b.Use]
				if b.Begin > covered {
					break
				}
				if second.Train == first.Train {
					continue
				}
				arcs, n := s.program.Precede(a.Use, b.Use)
				if !s.ahead(a.Use, b.Use) {
					arcs, n = s.program.Precede(b.Use, a.Use)
				} else if n == 1 && (first.Stream == 0 || headway <= first.Release) || n == 2 && second.Release >= first.Release && b.Begin > a.Begin {
					covered = b.Begin
				}
				dst = append(dst, arcs[:n]...)
			}
		}
	}
	return dst
}
