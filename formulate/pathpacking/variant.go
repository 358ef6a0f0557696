package pathpacking

// Variants numbers a train's pairs of shift and stretch. Each is a node, visited
// by the paths that have that shift and stretch, so that one row can speak of
// whole journeys while pricing stays a dynamic program. Paths that are changed by
// more than the limits here have no variant.
type Variants struct {
	First                int
	MaxShift, MaxStretch int
}

// The most steps of shift and of stretch that a variant has.
const (
	MaxVariantShift   = 63
	MaxVariantStretch = 31
)

// Shifts returns the number of shifts.
func (v Variants) Shifts() int { return 2*v.MaxShift + 1 }

// Count returns the number of variants.
func (v Variants) Count() int { return v.Shifts() * (v.MaxStretch + 1) }

// Node returns the node of a shift and a stretch, or −1 if there is none.
func (v Variants) Node(shift, stretch int) int {
	if max(shift, -shift) > v.MaxShift || stretch > v.MaxStretch {
		return -1
	}
	return v.First + stretch*v.Shifts() + v.MaxShift + shift
}

// At returns the shift and stretch of a node.
func (v Variants) At(node int) (shift, stretch int) {
	return (node-v.First)%v.Shifts() - v.MaxShift, (node - v.First) / v.Shifts()
}

// Of returns the node of a path's offsets, or −1 if there is none.
func (v Variants) Of(offsets []int32) int {
	return v.Node(int(offsets[0]), int(offsets[len(offsets)-1]-offsets[0]))
}

func (g *Graph) addVariants() {
	g.Departures = g.Nodes
	for j := range g.Trains {
		t := &g.Trains[j]
		t.Variants = Variants{g.Nodes, min(t.MaxShift, MaxVariantShift), min(t.MaxStretch, MaxVariantStretch)}
		g.Nodes += t.Variants.Count()
	}
}

// Useful reports whether a path of this shift and stretch lies in the graph and
// is worth more than cancelling. Some optimum uses no other. Under
// [Limits.Leeway], every path in the graph counts as useful.
func (t *Train) Useful(shift, stretch int) bool {
	return max(shift, -shift) <= t.MaxShift && stretch <= t.MaxStretch && shift+stretch <= t.Latest &&
		(t.Mandatory || t.atAnyLoss || t.Earns(shift, shift+stretch) > 0)
}
