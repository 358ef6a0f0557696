package corridorsolve

import (
	"math"
	"slices"

	"github.com/railmilp/railmilp/formulate/pathpacking"
)

// pathFinder finds best paths by dynamic programming. The zero value is ready, and
// is for one goroutine at a time.
type pathFinder struct {
	// By first offset: the least sum of prices of a path, and the least such sum
	// with the stretch penalty. Neither heeds variants or the limit on stretch.
	cheapest, hope []float64
	// table holds, for each leg and stretch so far, the least sum of prices.
	table   []float64
	offsets []int32
}

// Best returns the offsets of the train's path with the most profit less the
// prices of its nodes, and that value; or nil and least if none is worth more
// than that. The slices begin at the train's first departure node and first
// variant. Prices must not be negative; +∞ bars a node, and nil variants are
// free. The offsets are valid until the next call.
//
// One pass over the nodes bounds the value of each shift, and a pass over a band
// of stretches settles each shift that might still be the best.
func (p *pathFinder) Best(t *pathpacking.Train, departures, variants []float64, least float64) ([]int32, float64) {
	p.estimate(t, departures)
	var offsets []int32
	try := func(shift int) {
		if stretch := p.promising(t, variants, shift, least); stretch >= 0 {
			p.forward(t, departures, shift, stretch+1)
			if best, value := p.finish(t, departures, variants, shift, stretch+1); value > least {
				offsets, least = p.trace(t, shift, best, stretch+1), value
			}
		}
	}
	// The likeliest shift goes first, so that its value rules out most others.
	first, most := 0, math.Inf(-1)
	for shift := -t.MaxShift; shift <= t.MaxShift; shift++ {
		if v := t.Earns(shift, shift) - p.hope[shift+t.MaxShift] - variantPrice(t, variants, shift, 0); v > most {
			first, most = shift, v
		}
	}
	try(first)
	for shift := -t.MaxShift; shift <= t.MaxShift; shift++ {
		if shift != first {
			try(shift)
		}
	}
	return offsets, least
}

func variantPrice(t *pathpacking.Train, variants []float64, shift, stretch int) float64 {
	if node := t.Variants.Node(shift, stretch); node >= 0 && variants != nil {
		return variants[node-t.Variants.First]
	}
	return 0
}

// estimate fills cheapest and hope, from the last leg back to the first.
func (p *pathFinder) estimate(t *pathpacking.Train, prices []float64) {
	width := t.Width()
	last := prices[(t.Legs-1)*width:][:width]
	p.cheapest, p.hope = append(p.cheapest[:0], last...), append(p.hope[:0], last...)
	cheapest, hope := p.cheapest[:width], p.hope[:width]
	// The stretch is the last offset less the first, so it is charged at the ends.
	for o := range hope {
		hope[o] += t.StretchPenalty * float64(o)
	}
	for i := t.Legs - 2; i >= 0; i-- {
		leg, free, charged := prices[i*width:][:width], math.Inf(1), math.Inf(1)
		for o := width - 1; o >= 0; o-- {
			if cheapest[o] < free {
				free = cheapest[o]
			}
			if hope[o] < charged {
				charged = hope[o]
			}
			cheapest[o], hope[o] = free+leg[o], charged+leg[o]
		}
	}
	for o := range hope {
		hope[o] -= t.StretchPenalty * float64(o)
	}
}

// promising returns the largest stretch with which a shift might be worth more
// than least, or −1.
func (p *pathFinder) promising(t *pathpacking.Train, variants []float64, shift int, least float64) int {
	spare, largest := t.Earns(shift, shift)-least, -1
	cheapest, hope := p.cheapest[shift+t.MaxShift], p.hope[shift+t.MaxShift]
	for stretch := range min(t.MaxStretch, t.Latest-shift) + 1 {
		cost := cheapest + t.StretchPenalty*float64(stretch)
		if cost < hope {
			cost = hope
		}
		if !(cost < spare) {
			break
		}
		if cost+variantPrice(t, variants, shift, stretch) < spare {
			largest = stretch
		}
	}
	return largest
}

// forward fills the table, for all legs but the last, with the least sum of
// prices of a path from the shift that has been stretched by at most so much.
func (p *pathFinder) forward(t *pathpacking.Train, prices []float64, shift, band int) {
	p.table = slices.Grow(p.table[:0], t.Legs*band)[:t.Legs*band]
	prices = prices[shift+t.MaxShift:]
	for s := range band {
		p.table[s] = prices[0]
	}
	for i, width := 1, t.Width(); i < t.Legs-1; i++ {
		before, here, leg := p.table[(i-1)*band:][:band], p.table[i*band:][:band], prices[i*width:][:band]
		least := math.Inf(1)
		for s := range here {
			if sum := before[s] + leg[s]; sum < least {
				least = sum
			}
			here[s] = least
		}
	}
}

// finish returns the best stretch after forward, and the value of its path.
func (p *pathFinder) finish(t *pathpacking.Train, prices, variants []float64, shift, band int) (best int, value float64) {
	value = math.Inf(-1)
	for stretch, price := range prices[(t.Legs-1)*t.Width()+shift+t.MaxShift:][:band] {
		if t.Legs > 1 {
			price += p.table[(t.Legs-2)*band+stretch]
		}
		if v := t.Earns(shift, shift+stretch) - price - variantPrice(t, variants, shift, stretch); v > value {
			best, value = stretch, v
		}
	}
	return best, value
}

func (p *pathFinder) trace(t *pathpacking.Train, shift, stretch, band int) []int32 {
	p.offsets = slices.Grow(p.offsets[:0], t.Legs)[:t.Legs]
	p.offsets[t.Legs-1] = int32(shift + stretch)
	for i := t.Legs - 2; i >= 0; i-- {
		for here := p.table[i*band:]; stretch > 0 && here[stretch-1] == here[stretch]; {
			stretch--
		}
		p.offsets[i] = int32(shift + stretch)
	}
	return p.offsets
}
