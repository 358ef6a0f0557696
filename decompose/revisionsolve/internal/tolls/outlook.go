package tolls

import (
	"math"
	"math/bits"
)

// outlook bounds what the rest of a sequence can gain. It lets a train be served any number
// of times, each for a shadow price, and pays each train that is still to come that price once.
type outlook struct {
	// tables has the most that can be gained from each second on by starting on a side,
	// for each of the fractions of the shadow prices.
	tables [len(fractions)][2][]float64
	// overhang is the most by which a train can be held up by one that has left when it enters.
	overhang int64
}

// fractions are those of the shadow prices that are tried: late in a sequence, lower ones do better.
var fractions = [...]float64{1, 0.7, 0.4, 0.15}

// outlookOf improves a neck's shadow prices by subgradient steps, and returns the outlook under them.
func (r *Relaxation) outlookOf(n *neck) *outlook {
	const steps, stride = 6, 0.01
	o, length := &outlook{overhang: math.MinInt32}, len(n.calls[0].gains)
	for i := range o.tables {
		o.tables[i] = [2][]float64{make([]float64, length+1), make([]float64, length+1)}
	}
	for _, c := range n.calls {
		o.overhang = max(o.overhang, c.trailing-c.takes)
	}
	chosen := [2][]int8{make([]int8, length), make([]int8, length)}
	for range steps {
		n.tabulate(o.tables[0], 1, chosen)
		times := make([]float64, len(n.calls))
		for at := [2]int64{}; ; {
			side := 0
			if ahead(o.tables[0], 1, at[1]) > ahead(o.tables[0], 0, at[0]) {
				side = 1
			}
			if ahead(o.tables[0], side, at[side]) == 0 {
				break
			}
			t := at[side]
			for chosen[side][t] < 0 {
				t++
			}
			c := n.calls[chosen[side][t]]
			times[chosen[side][t]]++
			at[side], at[1-side] = t+c.spacing, t+c.takes+c.clearance
		}
		for i, c := range n.calls {
			n.shadows[i] = min(c.gains[0], max(0, n.shadows[i]+stride*c.gains[0]*min(3, times[i]-1)))
		}
	}
	for i, fraction := range fractions {
		n.tabulate(o.tables[i], fraction, chosen)
	}
	r.work += int64((steps + len(fractions)) * length * len(n.calls) / 50)
	return o
}

func ahead(table [2][]float64, side int, t int64) float64 {
	return table[side][min(t, int64(len(table[side])-1))]
}

// tabulate fills a table, and notes the call that it serves at each second, or -1.
func (n *neck) tabulate(table [2][]float64, fraction float64, chosen [2][]int8) {
	for t := int64(len(chosen[0])) - 1; t >= 0; t-- {
		for side := range table {
			table[side][t], chosen[side][t] = table[side][t+1], -1
		}
		for i, c := range n.calls {
			if gain := c.gains[t] - fraction*n.shadows[i]; gain > 0 && n.open.from+t >= c.earliest {
				gain += max(ahead(table, c.side, t+c.spacing), ahead(table, 1-c.side, t+c.takes+c.clearance))
				if gain > table[c.side][t] {
					table[c.side][t], chosen[c.side][t] = gain, int8(i)
				}
			}
		}
	}
}

// from returns the most that can be gained after a label.
func (o *outlook) from(n *neck, l *label) float64 {
	ready := [2]int64{n.ready(l, 0), n.ready(l, 1)}
	soonest := min(ready[0], ready[1])
	if soonest >= int64(len(n.calls[0].gains)) {
		return 0
	}
	var sums [len(fractions)]float64
	for left := ^l.served & (1<<len(n.calls) - 1); left != 0; left &= left - 1 {
		i := bits.TrailingZeros64(left)
		gain := n.calls[i].gains[soonest]
		for k, fraction := range fractions {
			if price := fraction * n.shadows[i]; price < gain {
				sums[k] += price
			} else {
				sums[k] += gain
			}
		}
	}
	least := math.Inf(1)
	for k, table := range o.tables {
		least = min(least, sums[k]+max(ahead(table, 0, ready[0]), ahead(table, 1, ready[1])))
	}
	return least
}
