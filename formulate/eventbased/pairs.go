package eventbased

import (
	"cmp"
	"context"
	"iter"
	"runtime"
	"slices"

	"github.com/railmilp/railmilp/formulate/disjunctive"
	"github.com/railmilp/railmilp/milp"
)

// Pair is two stays of different trains that may clash, with A < B.
//
// A literal of a pair that is set forces its order, and one must be set if the two
// share a resource. Every timetable has the plain assignment, in which a literal is
// set just when they share a resource in that order; valid inequalities may rely on it.
type Pair struct {
	A, B int32
	// Resource is the first that the two may share.
	Resource int32
	// Ahead is γ, for A first, and Behind is λ.
	Ahead, Behind Literal
}

// Certain reports whether the two stays share a resource in every timetable.
func (p Pair) Certain() bool { return p.Ahead == p.Behind.Not() }

// Order is one of the two orders of a pair.
type Order struct {
	First, Second int32
	Literal       Literal
}

// Orders returns the initial order and the reverse.
func (p Pair) Orders() [2]Order { return [2]Order{{p.A, p.B, p.Ahead}, {p.B, p.A, p.Behind}} }

// Arcs returns the arcs, arcs[:n], that an order forces; none if it is impossible.
func (m *Model) Arcs(o Order) (arcs [2]disjunctive.Arc, n int) {
	if o.Literal == False {
		return arcs, 0
	}
	return m.Program.Precede(m.Stays[o.First].use, m.Stays[o.Second].use)
}

// PairsOf returns the pairs in which a stay is A, in the order of B, and the index of the first.
func (m *Model) PairsOf(stay int32) ([]Pair, int32) {
	return m.Pairs[m.firstPair[stay]:m.firstPair[stay+1]], m.firstPair[stay]
}

// Pair returns the pair of two stays a < b, if the model has one.
func (m *Model) Pair(a, b int32) (Pair, bool) {
	pairs, _ := m.PairsOf(a)
	if i, found := slices.BinarySearchFunc(pairs, b, func(p Pair, b int32) int { return cmp.Compare(p.B, b) }); found {
		return pairs[i], true
	}
	return Pair{}, false
}

// outlook says whether the windows let one stay be ahead of another, and whether
// they make sure of it. A ranked arc is sure only if its events cannot coincide.
func (m *Model) outlook(first, second int32) (possible, sure bool) {
	a, b := &m.Stays[first], &m.Stays[second]
	switch {
	case a.End == disjunctive.Never || !m.sharp() || m.ordersNamed(a, b):
		return a.End != disjunctive.Never, false
	case !a.inStreamOf(b):
		return m.prospect(a.End, b.Begin, a.release, a.ranked)
	}
	canEnter, mustEnter := m.prospect(a.Begin, b.Begin, a.headway, a.ranked)
	canLeave, mustLeave := m.prospect(a.End, b.End, a.headway, a.ranked)
	return canEnter && canLeave, mustEnter && mustLeave
}

// prospect says whether an arc can hold within the windows, and whether it must.
func (m *Model) prospect(from, to disjunctive.Event, gap int64, ranked bool) (possible, sure bool) {
	i, j := &m.Program.Events[from], &m.Program.Events[to]
	return i.Earliest+gap <= j.Latest, i.Latest+gap <= j.Earliest && (!ranked || i.Latest < j.Earliest)
}

// rivals yields, for each stay in turn, its pairs with later stays, without literals.
// The slice is reused.
func (m *Model) rivals() iter.Seq2[int32, []Pair] {
	return func(yield func(int32, []Pair) bool) {
		seenBy, passed := make([]int32, len(m.Stays)), make([]int, len(m.On))
		var pairs []Pair
		for a := range int32(len(m.Stays)) {
			pairs = pairs[:0]
			for _, t := range m.Stays[a].Tracks {
				on := m.On[t.Resource]
				for passed[t.Resource] < len(on) && on[passed[t.Resource]] <= a {
					passed[t.Resource]++
				}
				for _, b := range on[passed[t.Resource]:] {
					if seenBy[b] != a+1 && m.mayClash(a, b) {
						pairs = append(pairs, Pair{A: a, B: b, Resource: t.Resource})
					}
					seenBy[b] = a + 1
				}
			}
			slices.SortFunc(pairs, func(p, q Pair) int { return cmp.Compare(p.B, q.B) })
			if !yield(a, pairs) {
				return
			}
		}
	}
}

func (m *Model) mayClash(a, b int32) bool {
	if m.Stays[a].Train == m.Stays[b].Train {
		return false
	}
	_, sure := m.outlook(a, b)
	if !sure {
		_, sure = m.outlook(b, a)
	}
	return !sure
}

// pairFamilies names the columns and rows that choose an order.
type pairFamilies struct{ ahead, behind, arrivesFirst, sameTrack, oneOrder milp.Family }

func (m *Model) addPairs(ctx context.Context) error {
	named := func(name string) milp.Family { return m.MILP.NewFamily(name, m.orderLabel) }
	f := pairFamilies{named("ahead"), named("behind"), named("arrives_first"), m.MILP.NewFamily("same_track", m.sharingLabel), m.MILP.NewFamily("one_order", m.pairLabel)}
	var sharings [][2]disjunctive.Choice
	for a := range m.Stays {
		m.prefetch(int32(a))
		for index := m.firstPair[a]; index < m.firstPair[a+1]; index++ {
			sharings = m.sharings(sharings[:0], m.Pairs[index].A, m.Pairs[index].B)
			m.addLiterals(&f, index, sharings)
		}
		if ctx.Err() != nil {
			return ctx.Err()
		}
	}
	return nil
}

// prefetch brings the rivals of a stay into the cache. A loop that does nothing else
// lets the misses overlap.
func (m *Model) prefetch(stay int32) {
	var touched int64
	pairs, _ := m.PairsOf(stay)
	for i := range pairs {
		b := &m.Stays[pairs[i].B]
		touched += b.release + int64(b.Tracks[0].When) + m.Earliest(b.Begin)
	}
	runtime.KeepAlive(touched)
}

// addLiterals gives a pair its γ and λ. Two stays that are sure to share a track
// have λ = 1 − γ. For any others,
//
//	x[A, track] + x[B, track] ≤ 1 + γ + λ    (33)
//	γ + λ ≤ 1                                (26)
func (m *Model) addLiterals(f *pairFamilies, index int32, sharings [][2]disjunctive.Choice) {
	pair, key := &m.Pairs[index], milp.Key{index}
	canLead, _ := m.outlook(pair.A, pair.B)
	canFollow, _ := m.outlook(pair.B, pair.A)
	shared, known := m.sharedWhen(sharings)
	known = known && !m.ordersNamed(&m.Stays[pair.A], &m.Stays[pair.B])
	newLiteral := func(side int32, possible bool) Literal {
		switch {
		case !possible:
			return False
		case known && canLead != canFollow:
			return shared
		}
		family, key := f.ahead, milp.Key{index, side}
		if side == 1 && !m.stable() {
			family, key = f.behind, milp.Key{index}
		} else if m.isArrival(pair.A) {
			family = f.arrivesFirst
		}
		return LiteralOf(m.AddCol(family, key, milp.Binary(0), func(s *disjunctive.Schedule) float64 {
			return one(anyPicked(sharings, s.Picked) && m.sooner(s, pair.A, pair.B) == int(2*side-1))
		}))
	}
	if known && shared == True && canLead {
		if side := m.plainOrder(index)[1]; side == 1 && canFollow {
			pair.Ahead = newLiteral(1, true).Not()
		} else {
			pair.Ahead = newLiteral(0, true)
		}
		pair.Behind = pair.Ahead.Not()
		return
	}
	pair.Ahead = newLiteral(0, canLead)
	pair.Behind = newLiteral(1, canFollow)
	if known && canLead != canFollow {
		return
	}
	for _, both := range sharings {
		sum := m.Sum().Lit(1, m.choices[both[0]]).Lit(1, m.choices[both[1]]).Lit(-1, pair.Ahead).Lit(-1, pair.Behind)
		sum.AtMost(f.sameTrack, milp.Key{index, int32(both[0])}, 1)
	}
	if canLead && canFollow {
		m.Sum().Lit(1, pair.Ahead).Lit(1, pair.Behind).AtMost(f.oneOrder, key, 1)
	}
}

// sharedWhen returns the literal that is set just when two stays share a resource,
// if there is one.
func (m *Model) sharedWhen(sharings [][2]disjunctive.Choice) (Literal, bool) {
	for _, both := range sharings {
		if m.conditionOf(both) == (condition{True, True}) {
			return True, true
		}
	}
	when := m.conditionOf(sharings[0])
	return max(when.a, when.b), len(sharings) == 1 && min(when.a, when.b) == True
}

func anyPicked(sharings [][2]disjunctive.Choice, picked []bool) bool {
	return slices.ContainsFunc(sharings, func(both [2]disjunctive.Choice) bool { return picked[both[0]] && picked[both[1]] })
}

// isArrival reports whether a stay is the instant of an arrival that may not coincide with another.
func (m *Model) isArrival(stay int32) bool { return m.Stays[stay].Begin == m.Stays[stay].End }
