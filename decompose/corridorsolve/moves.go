package corridorsolve

import (
	"math/bits"
	"slices"
)

// The chances of the two ways to force a train that need no search for a path.
const (
	// guidedChance is how often a move follows the guide, and followChance how often the
	// trains that it displaces then do.
	guidedChance, followChance = 0.5, 0.8
	// pushChance is how often a move pushes up to mostPushes trains, each by up to pushSteps.
	pushChance            = 0.5
	mostPushes, pushSteps = 12, 5
)

// follow forces a train onto a path of one of the guide's cells, drawn by its flow. The LP
// knows which waits make room for others, while a train by itself never waits unless it must.
func (a *annealer) follow(j int) bool {
	const draws = 6
	shares, total := a.guide[j], 0.0
	for _, s := range shares {
		total += s.Flow
	}
	for n := 0; n < draws && len(shares) > 0; n++ {
		x, i := a.random.Float64()*total, 0
		for ; i < len(shares)-1 && x > shares[i].Flow; i++ {
			x -= shares[i].Flow
		}
		offsets := shares[i].Paths[a.random.IntN(2)]
		a.queue = a.obstacles(a.queue[:0], j, offsets)
		if !slices.Equal(offsets, a.of(j)) && !slices.ContainsFunc(a.queue, func(k int) bool { return a.forcedIn[k] == a.move }) {
			a.displace(j, offsets)
			return true
		}
	}
	return false
}

// push forces a displaced train onto its former path, moved as a whole until it clears the
// trains forced so far, if it then earns more than now. So a queue of trains can give way together.
func (a *annealer) push(j int) bool {
	t, was := &a.g.Trains[j], a.was(j)
	if was[0] == away {
		return false
	}
	const unmoved = 32
	var barred uint64 // has the bit unmoved + d if it cannot move by d steps
	for i, own := range was {
		for _, r := range a.g.Legs[t.FirstLeg+i].Rivals {
			at := a.offsets[r.Leg] - own + unmoved
			if low, end := max(at+r.Low, 0), min(at+r.High+1, 64); low < end && a.forcedIn[a.g.Legs[r.Leg].Train] == a.move {
				barred |= (1<<uint(end-low) - 1) << uint(low)
			}
		}
	}
	by := bits.TrailingZeros64(^barred >> unmoved)
	if earlier := bits.LeadingZeros64(^barred << (63 - unmoved)); earlier < by || earlier == by && a.random.Uint32()&1 == 0 {
		by = -earlier
	}
	first, last := int(was[0])+by, int(was[len(was)-1])+by
	if max(by, -by) > pushSteps || !t.Useful(first, last-first) || t.Earns(first, last) <= a.earns[j] {
		return false
	}
	a.found = a.found[:0]
	for _, offset := range was {
		a.found = append(a.found, offset+int32(by))
	}
	a.displace(j, a.found)
	return true
}
