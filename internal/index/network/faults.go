package network

import "github.com/railmilp/railmilp/internal/algo/arith"

// Fault is a rule that two legs break, or one alone, in a timetable.
type Fault struct {
	Rule Rule
	A, B int
	// Station is where it happens, or one end of the segment.
	Station int
}

// Faults appends the rules that the legs of a range break with any leg that is
// placed. A fault within the range is listed twice. It takes for granted that
// dwells are within their limits and that trains change lanes only where they may.
func (n *Network) Faults(faults []Fault, t Timetable, legs Range, placed func(leg int) bool) []Fault {
	for leg := legs.Begin; leg < legs.End; leg++ {
		for _, i := range n.clashesOf[leg] {
			if c := &n.Clashes[i]; placed(c.Other(leg)) && c.Broken(t[c.A], t[c.B]) {
				station := n.Legs[c.B].From
				if c.Rule == Opposing || c.Arrives {
					station = n.Legs[c.B].To
				}
				faults = append(faults, Fault{c.Rule, leg, c.Other(leg), station})
			}
		}
		if mirror := n.Legs[leg].Mirror; mirror >= 0 && placed(mirror) && t[mirror].Lane != t[leg].Lane {
			faults = append(faults, Fault{Lane, leg, mirror, n.Legs[leg].From})
		}
		for _, i := range n.wishesOf[leg] {
			if w := &n.Wishes[i]; placed(w.Ways[0].Other(leg)) && !n.Granted(w, t) {
				faults = append(faults, Fault{w.Rule, leg, w.Ways[0].Other(leg), n.Legs[w.Ways[0].To].From})
			}
		}
	}
	for v := range n.VisitsOf(legs) {
		for _, other := range n.Sharing(v) {
			if other != v && placed(other.Leg) && n.Overlap(v, other, n.Stay(v, t), n.Stay(other, t)) {
				faults = append(faults, Fault{Platform, v.Leg, other.Leg, n.StationOf(v)})
			}
		}
		if h := n.HallOf(v); h != nil {
			faults = n.hallFaults(faults, h, v, t, legs, placed)
		}
	}
	return faults
}

// hallFaults appends, for each time that a visit stands in an overfull hall, as
// many others there as must go. Those outside the range go first.
func (n *Network) hallFaults(faults []Fault, h *Hall, v Visit, t Timetable, legs Range, placed func(leg int) bool) []Fault {
	for during, crowd := range n.Crowds(h, t, placed) {
		if own, _ := n.Standing(v, t, during.From); own == 0 {
			continue
		}
		for _, inside := range [...]bool{false, true} {
			// The first to go varies with the time, so that it is not always the same line.
			for i := 0; i < len(h.Visits) && crowd > h.Platforms; i++ {
				other := h.Visits[arith.Mod(i+during.From/n.Step, len(h.Visits))]
				if trains, _ := n.Standing(other, t, during.From); trains > 0 && other != v && placed(other.Leg) && legs.Holds(other.Leg) == inside {
					faults, crowd = append(faults, Fault{Platform, v.Leg, other.Leg, n.StationOf(v)}), crowd-trains
				}
			}
		}
	}
	return faults
}
