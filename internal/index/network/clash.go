package network

import "github.com/railmilp/railmilp/internal/algo/arith"

// Rule is the reason for a clash.
type Rule string

// The rules of a leg, and between two.
const (
	Headway    Rule = "headway" // at both ends of a track, with no overtaking on it
	Crossing   Rule = "crossing"
	Opposing   Rule = "opposing"
	Sibling    Rule = "sibling"
	Symmetry   Rule = "symmetry"
	Platform   Rule = "platform"
	Lane       Rule = "lane" // a line returns on the lanes that it went out on
	Turnaround Rule = "turnaround"
	Connection Rule = "connection"
	Departs    Rule = "departure" // in a window
)

// Window is the Count slots from From on, repeated after Every slots.
type Window struct{ From, Count, Every int }

// Holds reports whether a slot lies in the window.
func (w Window) Holds(slot int) bool { return arith.Mod(slot-w.From, w.Every) < w.Count }

// Clash forbids that slot(B) − slot(A) lies in the window; for [Symmetry], that
// slot(B) + slot(A) does. It covers all trains of both legs. A leg that clashes
// with itself cannot run at all.
type Clash struct {
	Rule Rule
	A, B int
	Window
	// SameLane says that the legs clash only if they use one lane.
	SameLane bool
	// Arrives says, of a turnaround or a connection, that B is the leg that arrives.
	Arrives bool
}

// Other returns the clash's leg that is not the given one.
func (c *Clash) Other(leg int) int { return c.A + c.B - leg }

// Against returns the slots that a leg may not take while the other has this one.
func (c *Clash) Against(leg, otherSlot int) Window {
	w := c.Window
	switch {
	case c.Rule == Symmetry:
		w.From -= otherSlot
	case leg == c.B:
		w.From += otherSlot
	default:
		w.From = otherSlot - w.From - w.Count + 1
	}
	return w
}

// Broken reports whether the departures of A and B clash.
func (c *Clash) Broken(a, b Departure) bool {
	return (!c.SameLane || a.Lane == b.Lane) && c.Against(c.B, int(a.Slot)).Holds(int(b.Slot))
}

// ClashesOf returns the indices of a leg's clashes.
func (n *Network) ClashesOf(leg int) []int { return n.clashesOf[leg] }

func (n *Network) addClashes() {
	p := n.Problem
	spread := map[[2]string]int{}
	for _, s := range p.Siblings {
		spread[s.Lines], spread[[2]string{s.Lines[1], s.Lines[0]}] = int(s.Headway), int(s.Headway)
	}
	on := make([][]int, len(p.Segments))
	into := make([][]int, len(p.Stations))
	for b, leg := range n.Legs {
		n.addOwnHeadway(b)
		n.addSymmetry(b)
		for _, a := range on[leg.Segment] {
			n.addSharing(a, b, spread[[2]string{p.Lines[n.Legs[a].Line].ID, p.Lines[leg.Line].ID}])
		}
		on[leg.Segment] = append(on[leg.Segment], b)
		if p.Segments[leg.Segment].Tracks != 1 {
			continue
		}
		for _, a := range into[leg.To] {
			if gap := int(p.Stations[leg.To].OpposingHeadway); n.Legs[a].Segment != leg.Segment {
				later := leg.Run - n.Legs[a].Run
				n.keepApart(Clash{Rule: Opposing, A: a, B: b}, gap-later, gap+later)
			}
		}
		into[leg.To] = append(into[leg.To], b)
	}
}

func (n *Network) indexClashes() {
	n.clashesOf = make([][]int, len(n.Legs))
	for i, c := range n.Clashes {
		n.clashesOf[c.A] = append(n.clashesOf[c.A], i)
		if c.B != c.A {
			n.clashesOf[c.B] = append(n.clashesOf[c.B], i)
		}
	}
}

// Follow returns the least seconds from the departure of one leg to that of
// another behind it on the same track.
func (n *Network) Follow(ahead, behind int) int {
	leg := &n.Legs[ahead]
	return max(leg.DepartureHeadway, leg.ArrivalHeadway+leg.Run-n.Legs[behind].Run)
}

func (n *Network) addOwnHeadway(leg int) {
	if l := &n.Legs[leg]; l.Trains > 1 && n.Follow(leg, leg) > l.Spacing {
		n.forbidAlways(Headway, leg)
	}
}

func (n *Network) forbidAlways(rule Rule, leg int) {
	n.Clashes = append(n.Clashes, Clash{Rule: rule, A: leg, B: leg, Window: n.Always()})
}

// addSharing adds the clashes of two legs on one segment.
func (n *Network) addSharing(a, b, siblingHeadway int) {
	j, k := &n.Legs[a], &n.Legs[b]
	switch segment := n.Problem.Segments[j.Segment]; {
	case j.From == k.From:
		after, before := n.Follow(a, b), n.Follow(b, a)
		// Of two trains that leave together, the one listed first is ahead. Among
		// the trains of one direction, that is now the one leg's and now the other's.
		if j.Line == k.Line && j.Back == k.Back && j.Trains > 1 && after == 0 && before > 0 {
			for by := j.Spacing; by < n.Period; by += j.Spacing {
				n.forbid(Clash{Rule: Headway, A: a, B: b, SameLane: j.Lanes == 2}, by, by+1, n.Slots)
			}
		}
		n.keepApart(Clash{Rule: Headway, A: a, B: b, SameLane: j.Lanes == 2}, after, before)
		n.keepApart(Clash{Rule: Sibling, A: a, B: b}, siblingHeadway, siblingHeadway)
	case segment.Tracks == 1:
		n.keepApart(Clash{Rule: Crossing, A: a, B: b}, j.Run+int(segment.Clearance), k.Run+int(segment.Clearance))
	}
}

// keepApart forbids that a train of B leaves less than after seconds later
// than a train of A, and less than before seconds earlier.
func (n *Network) keepApart(c Clash, after, before int) {
	repeat := n.Repeat(c.A, c.B)
	every := repeat / arith.GCD(repeat, n.Step)
	if c.Rule == Headway && before == 0 && after > 0 {
		before = 1 // B, listed later, is behind when both leave together
	}
	for by := 0; by < every*n.Step; by += repeat {
		n.forbid(c, by-before+1, by+after, every)
	}
}

// forbid adds a clash on the slots that lie from one second up to another.
func (n *Network) forbid(c Clash, from, upTo, every int) {
	if w := n.Between(from, upTo); w.Count > 0 {
		c.Window = Window{w.From % every, min(w.Count, every), every}
		n.Clashes = append(n.Clashes, c)
	}
}

// addSymmetry requires that each of a leg and its mirror arrives within the gap
// of minus the other's departure.
func (n *Network) addSymmetry(leg int) {
	l := &n.Legs[leg]
	if n.Problem.SymmetryGap == nil || !l.Back {
		return
	}
	gap, c := int(*n.Problem.SymmetryGap), Clash{Rule: Symmetry, A: l.Mirror, B: leg}
	n.forbid(c, gap+1-l.Run, n.Period-gap-l.Run, n.Slots)
	if run := n.Legs[l.Mirror].Run; run != l.Run {
		n.forbid(c, gap+1-run, n.Period-gap-run, n.Slots)
	}
}

// Always returns the window of all slots.
func (n *Network) Always() Window { return Window{0, n.Slots, n.Slots} }

// Between returns the slots that lie from one second up to another, round the clock.
func (n *Network) Between(from, upTo int) Window {
	first := arith.CeilDiv(from, n.Step)
	return Window{arith.Mod(first, n.Slots), min(arith.CeilDiv(upTo, n.Step)-first, n.Slots), n.Slots}
}
