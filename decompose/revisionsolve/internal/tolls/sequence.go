package tolls

import (
	"cmp"
	"math"
	"slices"
)

// turn is a call in a sequence, with the instants at which it may enter and leave.
type turn struct {
	call           int
	enters, leaves int64
}

// label is the start of a sequence. Its times count from the neck's first instant.
type label struct {
	served uint64
	// gain is that so far, and hope the most that it can become.
	gain, hope float64
	// parent is the index of the label without the last call, among those of its length.
	parent, enters, leaves int32
	call, side             uint8
}

// after returns the label that serves one more call as soon as it can.
func (n *neck) after(l *label, i int) label {
	c := n.calls[i]
	enters, leaves := max(0, c.earliest-n.open.from), int64(0)
	if l.served != 0 {
		if enters = max(enters, n.ready(l, c.side)); int(l.side) == c.side {
			leaves = int64(l.leaves) + c.trailing
		}
	}
	if enters >= int64(len(c.gains)) {
		return label{}
	}
	leaves = min(math.MaxInt32, max(leaves, enters+c.takes))
	return label{
		served: l.served | 1<<i, gain: l.gain + c.gain(enters, leaves), call: uint8(i), side: uint8(c.side),
		enters: int32(enters), leaves: int32(leaves),
	}
}

// ready returns when a train of a side may enter after the last of a label.
func (n *neck) ready(l *label, side int) int64 {
	if last := n.calls[l.call]; last.side == side {
		return int64(l.enters) + last.spacing
	}
	return int64(l.leaves) + n.calls[l.call].clearance
}

// sequence returns the best sequence that it finds, and the most that any can gain.
//
// It lengthens all sequences call by call. Of those that have served the same trains and
// end on the same side, it drops each that another beats in gain and in time. Then it keeps
// the most hopeful, up to a width; if those are all that can beat the best, it is exact.
func (r *Relaxation) sequence(n *neck, width int) (best []turn, most float64) {
	view := r.outlookOf(n)
	found := 0.0
	for _, width := range slices.Compact([]int{min(width, narrow), width}) {
		layers := [][]label{{{}}}
		for most = 0; len(layers[len(layers)-1]) > 0; {
			next, goOn := r.lengthen(n, layers[len(layers)-1], view, found)
			if !goOn {
				return best, math.Inf(1)
			}
			for _, l := range next {
				if l.gain > found {
					found, best = l.gain, n.turns(l, layers)
				}
			}
			if len(next) > width {
				slices.SortFunc(next, func(a, b label) int { return cmp.Compare(b.hope, a.hope) })
				next, most = slices.Clone(next[:width]), max(most, next[width].hope)
			}
			layers = append(layers, next)
		}
	}
	return best, max(most, found)
}

// narrow is the width of the search that finds a sequence for a wider one to beat.
const narrow = 100

func (n *neck) turns(l label, layers [][]label) (turns []turn) {
	for depth := len(layers) - 1; depth >= 0; depth-- {
		turns, l = append(turns, turn{int(l.call), n.open.from + int64(l.enters), n.open.from + int64(l.leaves)}), layers[depth][l.parent]
	}
	return turns
}

// lengthen returns the labels that are one call longer, and may come to gain more than a floor.
func (r *Relaxation) lengthen(n *neck, labels []label, view *outlook, floor float64) (next []label, goOn bool) {
	var children []label
	for parent := range labels {
		l := &labels[parent]
		// No call is served so late that another would fit in before it.
		idle := [2]int64{math.MaxInt64, math.MaxInt64}
		children = children[:0]
		for i := range n.calls {
			if l.served&(1<<i) != 0 {
				continue
			}
			if child := n.after(l, i); child.gain > l.gain {
				child.parent = int32(parent)
				children = append(children, child)
				for side := range idle {
					idle[side] = min(idle[side], max(n.ready(&child, side), int64(child.leaves)+view.overhang))
				}
			}
		}
		for _, child := range children {
			if int64(child.enters) < idle[child.side] {
				if child.hope = child.gain + view.from(n, &child); child.hope > floor {
					next = append(next, child)
				}
				r.work += 3
			}
		}
		if parent%256 == 0 && !r.rest() {
			return nil, false
		}
	}
	slices.SortFunc(next, func(a, b label) int {
		if a.served != b.served {
			return cmp.Compare(a.served, b.served)
		}
		return cmp.Or(cmp.Compare(a.side, b.side), cmp.Compare(b.gain, a.gain), cmp.Compare(a.enters, b.enters))
	})
	kept, first := next[:0], 0
	for _, l := range next {
		if first < len(kept) && (kept[first].served != l.served || kept[first].side != l.side) {
			first = len(kept)
		}
		if !slices.ContainsFunc(kept[first:], func(k label) bool {
			return k.leaves <= l.leaves && n.ready(&k, int(l.side)) <= n.ready(&l, int(l.side))
		}) {
			kept = append(kept, l)
		}
	}
	return kept, true
}
