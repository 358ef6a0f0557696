package network

import (
	"iter"

	"github.com/railmilp/railmilp/internal/algo/arith"
)

// Visit is the stay of a line's trains at a station: before a leg, or at the
// end of their last.
type Visit struct {
	Leg  int
	Ends bool
}

// Stay is when the first train of a visit holds the platform: for Length
// seconds from its arrival at From, which is until one step after it leaves.
type Stay struct{ From, Length int }

// StationOf returns where a visit is.
func (n *Network) StationOf(v Visit) int {
	if v.Ends {
		return n.Legs[v.Leg].To
	}
	return n.Legs[v.Leg].From
}

// Sharing returns the visits, this one included, that share a visit's single
// platform. It is empty at any other station.
func (n *Network) Sharing(v Visit) []Visit {
	if platform, single := n.platformOf[n.StationOf(v)]; single {
		return n.Platforms[platform]
	}
	return nil
}

// VisitsOf yields the visits of the legs in a range.
func (n *Network) VisitsOf(legs Range) iter.Seq[Visit] {
	return func(yield func(Visit) bool) {
		for leg := legs.Begin; leg < legs.End; leg++ {
			if !yield(Visit{leg, false}) || n.Legs[leg].Last && !yield(Visit{leg, true}) {
				return
			}
		}
	}
}

// StayOf returns the stay of a visit whose leg departs at a slot, after a dwell.
func (n *Network) StayOf(v Visit, slot, dwell int) Stay {
	if v.Ends {
		return Stay{slot*n.Step + n.Legs[v.Leg].Run, n.Step}
	}
	return Stay{slot*n.Step - dwell, dwell + n.Step}
}

// Stay returns the stay of a visit in a timetable.
func (n *Network) Stay(v Visit, t Timetable) Stay {
	return n.StayOf(v, int(t[v.Leg].Slot), n.Dwell(v.Leg, t))
}

// Overlap reports whether any trains of two visits hold the platform together.
func (n *Network) Overlap(a, b Visit, ofA, ofB Stay) bool {
	repeat := n.Repeat(a.Leg, b.Leg)
	gap := arith.Mod(ofB.From-ofA.From, repeat)
	return gap < ofA.Length || repeat-gap < ofB.Length
}

func (n *Network) addPlatforms() {
	at := make([][]Visit, len(n.Problem.Stations))
	for v := range n.VisitsOf(Range{0, len(n.Legs)}) {
		if station := n.StationOf(v); n.Problem.Stations[station].SinglePlatform {
			at[station] = append(at[station], v)
			n.leaveBeforeNextTrain(v)
		}
	}
	n.platformOf = map[int]int{}
	for station, visits := range at {
		if len(visits) > 1 {
			n.platformOf[station] = len(n.Platforms)
			n.Platforms = append(n.Platforms, visits)
		}
	}
}

// leaveBeforeNextTrain shortens a dwell at a single platform so that the line's
// own trains do not meet there.
func (n *Network) leaveBeforeNextTrain(v Visit) {
	leg := &n.Legs[v.Leg]
	switch longest := leg.Spacing - n.Step; {
	case leg.Trains == 1:
	case longest < 0 || !v.Ends && longest < n.DwellAt(v.Leg, leg.MinAdvance):
		n.forbidAlways(Platform, v.Leg)
	case !v.Ends && !leg.First:
		leg.MaxAdvance = min(leg.MaxAdvance, (n.Legs[v.Leg-1].Run+longest)/n.Step)
	}
}
