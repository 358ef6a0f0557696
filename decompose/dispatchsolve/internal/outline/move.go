package outline

import (
	"cmp"
	"slices"
)

// group is some trains, in ascending order, with their optimum when they have the line to themselves.
type group struct {
	trains []int32
	bound  int64
	orders []order
	// work is what it took to find that.
	work int64
	// later lists the groups within it that its search puts off, in their turn.
	later []*group
}

func (g *group) has(train int32) bool {
	_, found := slices.BinarySearch(g.trains, train)
	return found
}

// move is a change of the groups. A merge makes one of several. A transfer takes a train
// from the first of two groups to the second, and stands only if it raises the bound.
type move struct {
	old []*group
	// train is the one to transfer, or -1.
	train int32
	// weight is the cost of the clashes that it would settle.
	weight int64
	// attempts are for the new groups, each begun when the one before is solved.
	attempts []*attempt
}

// moveSet has moves by their train and their first two groups.
type moveSet map[moveKey][]*move

type moveKey struct {
	train         int32
	first, second *group
}

// intern returns the move of the set that does the same as m. If there is none, it adds m.
func (set moveSet) intern(m *move) *move {
	key := moveKey{m.train, m.old[0], m.old[1]}
	for _, other := range set[key] {
		if slices.Equal(m.old, other.old) {
			return other
		}
	}
	set[key] = append(set[key], m)
	return m
}

func (m *move) touches(groups []*group) bool {
	return slices.ContainsFunc(m.old, func(g *group) bool { return slices.Contains(groups, g) })
}

// gain returns what the move is known to add to the bound, which may be less than nothing.
func (m *move) gain() (sum int64) {
	for _, a := range m.attempts {
		sum += a.bound
	}
	for _, g := range m.old {
		sum -= g.bound
	}
	return sum
}

// current returns the attempt that is under way, or nil if all are solved.
func (m *move) current() *attempt {
	if i := slices.IndexFunc(m.attempts, func(a *attempt) bool { return !a.solved }); i >= 0 {
		return m.attempts[i]
	}
	return nil
}

// beginMerge makes the attempt of a merge. Beside the hardest group, each hard one becomes a later
// stage if the clashes cost little compared with its own optimum.
func (pr *prover) beginMerge(m *move) {
	const loose = 3
	hardest := slices.SortedStableFunc(slices.Values(m.old), func(a, b *group) int { return cmp.Compare(b.work, a.work) })
	joint := &group{later: slices.Clone(hardest[0].later)}
	for i, g := range hardest {
		joint.trains, joint.bound = append(joint.trains, g.trains...), joint.bound+g.bound
		if i > 0 && g.work >= smallTree && loose*m.weight < g.bound {
			joint.later = append(joint.later, g)
		}
	}
	slices.Sort(joint.trains)
	m.attempts = []*attempt{pr.newAttempt(joint, joint.bound+min(pr.typical, m.weight+1))}
}

// beginTransfer makes the attempts for the giver without the train, and for the taker with it.
func (pr *prover) beginTransfer(m *move) {
	giver, taker, alone := m.old[0], m.old[1], pr.alone[m.train]
	rest := &group{
		trains: slices.DeleteFunc(slices.Clone(giver.trains), func(t int32) bool { return t == m.train }),
		later:  slices.DeleteFunc(slices.Clone(giver.later), func(g *group) bool { return g.has(m.train) }),
	}
	joint := &group{trains: append(slices.Clone(taker.trains), m.train), bound: taker.bound + alone, later: taker.later}
	slices.Sort(joint.trains)
	m.attempts = []*attempt{pr.newAttempt(rest, giver.bound-alone+1), pr.newAttempt(joint, 0)}
}

// aim has the second attempt of a transfer first ask whether it makes up for what the first has lost.
func (m *move) aim() {
	if second := m.attempts[len(m.attempts)-1]; second.limit == 0 && m.attempts[0].solved {
		second.enough = second.bound - m.gain()
		second.limit = second.enough + 1
	}
}

func (pr *prover) newAttempt(g *group, limit int64) *attempt {
	return &attempt{group: g, limit: limit, stride: pr.typical, usual: pr.typical, enough: -1}
}

// pick returns the move that promises to raise the bound soonest for its weight: by being
// solved, or by gaining more than all that share a group with it. It is nil if none is left.
func (pr *prover) pick() (best *move) {
	rival := map[*group]int64{}
	for _, m := range pr.moves {
		if gain := m.gain(); gain > 0 {
			for _, g := range m.old {
				rival[g] = max(rival[g], gain)
			}
		}
	}
	var least float64
	for _, m := range pr.moves {
		a := m.current()
		if a == nil {
			continue
		}
		var room, wanted, expected int64
		for _, g := range m.old {
			room, wanted, expected = room+pr.share(g)-g.bound, max(wanted, rival[g]), expected+g.work
		}
		weight := max(1, min(m.weight, room))
		work := max(a.forecast(min(weight, wanted)-max(0, m.gain())), float64(expected+smallTree))
		if due := work / float64(weight); best == nil || due < least {
			best, least = m, due
		}
	}
	return best
}
