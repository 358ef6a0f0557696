package network

// Fault is a rule that two legs break in a timetable.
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
				if c.Rule == Opposing {
					station = n.Legs[c.B].To
				}
				faults = append(faults, Fault{c.Rule, leg, c.Other(leg), station})
			}
		}
		if mirror := n.Legs[leg].Mirror; mirror >= 0 && placed(mirror) && t[mirror].Lane != t[leg].Lane {
			faults = append(faults, Fault{Lane, leg, mirror, n.Legs[leg].From})
		}
	}
	for v := range n.VisitsOf(legs) {
		for _, other := range n.Sharing(v) {
			if other != v && placed(other.Leg) && n.Overlap(v, other, n.Stay(v, t), n.Stay(other, t)) {
				faults = append(faults, Fault{Platform, v.Leg, other.Leg, n.StationOf(v)})
			}
		}
	}
	return faults
}
