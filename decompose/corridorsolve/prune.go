package corridorsolve

import (
	"math"
	"slices"

	"github.com/railmilp/railmilp/formulate/pathpacking"
)

// nodeSet is a set of nodes, a bit for each. It marshals to a short string.
type nodeSet []byte

// Has reports whether the set holds a node. The nil set holds all.
func (s nodeSet) Has(node int) bool { return s == nil || node/8 < len(s) && s[node/8]>>(node%8)&1 != 0 }

func (s nodeSet) add(node int) { s[node/8] |= 1 << (node % 8) }

// Mark adds to a set the nodes of every path of the train whose profit less the
// prices of its nodes is more than least. Prices has an entry for each node of
// the graph.
func (p *pathFinder) Mark(set nodeSet, t *pathpacking.Train, prices []float64, least float64) {
	departures, variants, width := prices[t.FirstNode:], prices[t.Variants.First:], t.Width()
	p.estimate(t, departures)
	var ahead []float64 // by stretch so far: the most that the rest of a path is worth
	for shift := -t.MaxShift; shift <= t.MaxShift; shift++ {
		band := p.promising(t, variants, shift, least) + 1
		if band == 0 {
			continue
		}
		p.forward(t, departures, shift, band)
		ahead = slices.Grow(ahead[:0], band)[:band]
		for stretch := range ahead {
			ahead[stretch] = t.Earns(shift, shift+stretch) - variantPrice(t, variants, shift, stretch)
		}
		for i := t.Legs - 1; i >= 0; i-- {
			best := math.Inf(-1)
			for stretch := band - 1; stretch >= 0; stretch-- {
				node := i*width + t.MaxShift + shift + stretch
				value := ahead[stretch] - departures[node]
				if i == 0 && stretch == 0 && value > least || i > 0 && value-p.table[(i-1)*band+stretch] > least {
					set.add(t.FirstNode + node)
					if variant := t.Variants.Node(shift, stretch); i == t.Legs-1 && variant >= 0 {
						set.add(variant)
					}
				}
				best = max(best, value)
				ahead[stretch] = best
			}
		}
	}
}
