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

// Hall is a station with several platforms, and the visits that share them.
type Hall struct {
	Platforms int
	Visits    []Visit
}

// HallOf returns the hall of a visit, or nil if its station is none.
func (n *Network) HallOf(v Visit) *Hall {
	if hall, counted := n.hallOf[n.StationOf(v)]; counted {
		return &n.Halls[hall]
	}
	return nil
}

// Standing returns how many trains of a visit hold a platform at a second, and
// for how many more seconds all of them do.
func (n *Network) Standing(v Visit, t Timetable, second int) (trains, left int) {
	stay, leg := n.Stay(v, t), &n.Legs[v.Leg]
	left = min(stay.Length, n.Period) - arith.Mod(second-stay.From, leg.Spacing)
	trains = arith.CeilDiv(left, leg.Spacing)
	return trains, left - (trains-1)*leg.Spacing
}

// Crowds yields, from each arrival of a placed train on until the next one leaves,
// the number of placed trains in a hall.
func (n *Network) Crowds(h *Hall, t Timetable, placed func(leg int) bool) iter.Seq2[Stay, int] {
	return func(yield func(Stay, int) bool) {
		for _, v := range h.Visits {
			for by := 0; by < n.Period && placed(v.Leg); by += n.Legs[v.Leg].Spacing {
				during, crowd := Stay{n.Stay(v, t).From + by, n.Period}, 0
				for _, other := range h.Visits {
					if trains, left := n.Standing(other, t, during.From); trains > 0 && placed(other.Leg) {
						crowd, during.Length = crowd+trains, min(during.Length, left)
					}
				}
				if !yield(during, crowd) {
					return
				}
			}
		}
	}
}

// platformsOf returns the most trains that a station holds, or 0 for any number.
func (n *Network) platformsOf(station int) int {
	switch s := &n.Problem.Stations[station]; {
	case s.SinglePlatform:
		return 1
	case s.Platforms != nil:
		return *s.Platforms
	}
	return 0
}

func (n *Network) addPlatforms() {
	at, trains := make([][]Visit, len(n.Problem.Stations)), make([]int, len(n.Problem.Stations))
	for v := range n.VisitsOf(Range{0, len(n.Legs)}) {
		if station := n.StationOf(v); n.platformsOf(station) > 0 {
			at[station], trains[station] = append(at[station], v), trains[station]+n.Legs[v.Leg].Trains
			n.leaveBeforeNextTrains(v, n.platformsOf(station))
		}
	}
	n.platformOf, n.hallOf = map[int]int{}, map[int]int{}
	for station, visits := range at {
		switch platforms := n.platformsOf(station); {
		case len(visits) < 2 || trains[station] <= platforms:
		case platforms == 1:
			n.platformOf[station] = len(n.Platforms)
			n.Platforms = append(n.Platforms, visits)
		default:
			n.hallOf[station] = len(n.Halls)
			n.Halls = append(n.Halls, Hall{platforms, visits})
		}
	}
}

// leaveBeforeNextTrains shortens a dwell so that the visit's own trains find platforms.
func (n *Network) leaveBeforeNextTrains(v Visit, platforms int) {
	leg := &n.Legs[v.Leg]
	switch longest := platforms*leg.Spacing - n.Step; {
	case leg.Trains <= platforms:
	case longest < 0 || !v.Ends && longest < n.DwellAt(v.Leg, leg.MinAdvance):
		n.forbidAlways(Platform, v.Leg)
	case !v.Ends && !leg.First:
		leg.MaxAdvance = min(leg.MaxAdvance, (n.Legs[v.Leg-1].Run+longest)/n.Step)
	}
}
