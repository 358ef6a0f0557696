package tubes

import (
	"math"
	"sync/atomic"

	"github.com/railmilp/railmilp/formulate/pathpacking"
	"github.com/railmilp/railmilp/internal/algo/arith"
)

// rival is another train, as one train meets it.
type rival struct {
	train int32
	// own and other are the places of the first shared leg among each train's legs.
	own, other int
	// turns has, for each turn of the clock and each shared leg, the values of
	// own offset − other's offset at which the two conflict.
	turns [][]interval
	// table holds the results of clash, or 0, by the places of the own tube and the other's.
	// A row has columns entries.
	table   []atomic.Uint64
	columns int
}

type interval struct {
	low, high int32
}

const (
	// mostTurns limits the turns of a short period. Trains that meet in more count as compatible, which only weakens the bound.
	mostTurns = 16
	// far is beyond every difference of offsets.
	far = 1 << 28
)

// meet returns train k as a rival of train j, with which it shares a segment.
func meet(g *pathpacking.Graph, j, k int) rival {
	a, b := g.Legs[g.Trains[j].FirstLeg:][:g.Trains[j].Legs], g.Legs[g.Trains[k].FirstLeg:][:g.Trains[k].Legs]
	r := rival{train: int32(k), own: max(b[0].Segment-a[0].Segment, 0), other: max(a[0].Segment-b[0].Segment, 0)}
	var lows, highs []int
	low, high := math.MaxInt, math.MinInt
	for i := range min(len(a)-r.own, len(b)-r.other) {
		x, y := &a[r.own+i], &b[r.other+i]
		s, apart := &g.Segments[x.Segment], x.Departure-y.Departure
		lows = append(lows, 1-g.Follow(s, s.Running[x.Class], s.Running[y.Class])-apart)
		highs = append(highs, g.Follow(s, s.Running[y.Class], s.Running[x.Class])-1-apart)
		low, high = min(low, lows[i]), max(high, highs[i])
	}
	first, last := 0, 0
	if g.Period != 0 {
		first, last = arith.CeilDiv(a[0].Earliest-b[0].Latest-high, g.Period), -arith.CeilDiv(low+b[0].Earliest-a[0].Latest, g.Period)
	}
	for n := first; n <= last && last-first < mostTurns; n++ {
		near := func(offset int) int32 { return int32(max(min(offset+n*g.Period, far), -far)) }
		turn := make([]interval, len(lows))
		for i := range turn {
			turn[i] = interval{near(lows[i]), near(highs[i])}
		}
		r.turns = append(r.turns, turn)
	}
	return r
}

// passing returns the least wait in which the own train, ahead on one leg, is behind on the next.
func passing(before, after interval) int32 { return after.high - before.low + 2 }

// clash returns a set with the bit s − u + stride − 1 if every path of the own tube at its
// shift s conflicts with every path of the other's at its shift u. The top bit is always set.
//
// It follows the differences of shifts at which the own train can be ahead, and behind.
// The order can change only where the train in front may wait long enough.
func (r *rival) clash(a, b *tube) uint64 {
	clash, origin := uint64(1)<<63, b.first-a.first+stride-1
	for _, turn := range r.turns {
		own, other := a.legs[r.own:][:len(turn)], b.legs[r.other:][:len(turn)]
		ahead, behind, before := ^uint64(0), ^uint64(0), turn[0]
		for i, here := range turn {
			x, y, wasAhead := own[i], other[i], ahead
			if int32(y.wait) >= passing(here, before) {
				ahead |= behind
			}
			if int32(x.wait) >= passing(before, here) {
				behind |= wasAhead
			}
			ahead &= 1<<uint(max(origin+here.low-int32(x.least-y.most), 0)) - 1
			behind &^= 1<<uint(max(origin+here.high+1-int32(x.most-y.least), 0)) - 1
			before = here
		}
		clash |= ^(ahead | behind)
	}
	return clash
}

// row returns the part of the table for one of the own tubes.
func (r *rival) row(place int32) []atomic.Uint64 { return r.table[int(place)*r.columns:][:r.columns] }

// learn works out an entry of the table.
func (r *rival) learn(a, b *tube) uint64 {
	clash := r.clash(a, b)
	r.row(a.place)[b.place].Store(clash)
	return clash
}

// resize keeps the table's entries, with room for so many tubes of each train.
func (r *rival) resize(rows, columns int) {
	if len(r.table) == rows*columns {
		return
	}
	table := make([]atomic.Uint64, rows*columns)
	for i := 0; i*r.columns < len(r.table); i++ {
		copy(table[i*columns:], r.row(int32(i)))
	}
	r.table, r.columns = table, columns
}

// conflict reads from a result of clash whether a cell of the own tube conflicts with one of the other's.
func conflict(clash uint64, own, other int32) bool {
	return clash>>uint(own%stride-other%stride+stride-1)&1 != 0
}

// bars reports whether a cell of the own train conflicts with one of the other.
func (r *rival) bars(all *Relaxation, own, other int32) bool {
	a, b := &all.tubes[own/stride], &all.tubes[other/stride]
	clash := r.row(a.place)[b.place].Load()
	if clash == 0 {
		clash = r.learn(a, b)
	}
	return conflict(clash, own, other)
}
