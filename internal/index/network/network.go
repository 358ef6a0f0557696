package network

import (
	"cmp"

	"github.com/railmilp/railmilp/internal/algo/arith"
	"github.com/railmilp/railmilp/problem/periodic"
)

// Network lists the legs of a line plan and the rules between them. It does not
// change once made, and is safe for concurrent use.
type Network struct {
	Problem *periodic.Problem
	// Period and Step are in seconds, and Slots is their quotient.
	Period, Step, Slots int
	// Legs holds each line's legs out and then back, in running order.
	Legs []Leg
	// Lines holds the range of each line's legs.
	Lines   []Range
	Clashes []Clash
	// Platforms holds, for each single-platform station, the visits that share it.
	Platforms [][]Visit
	// Halls holds the stations with several platforms, but fewer than trains.
	Halls []Hall
	// Wishes holds the departures, and the connections that are not clashes.
	Wishes []Wish

	station    map[string]int
	clashesOf  [][]int
	wishesOf   [][]int
	platformOf map[int]int
	hallOf     map[int]int
	version    int // of its solutions
}

// Range is the indices from Begin up to End.
type Range struct{ Begin, End int }

// Len returns the number of indices.
func (r Range) Len() int { return r.End - r.Begin }

// Holds reports whether i lies in the range.
func (r Range) Holds(i int) bool { return r.Begin <= i && i < r.End }

// Leg is the run of a line's trains over one segment in one direction.
type Leg struct {
	// These index the problem's lines, stations and segments.
	Line, From, To, Segment int
	// First and Last say that the train begins or ends with this leg.
	Back, First, Last bool
	// Boards and Alights say that the train stops at From and at To.
	Boards, Alights bool
	Run             int
	// Trains run the leg each period, Spacing seconds apart.
	Trains, Spacing int
	// The leg departs from MinAdvance to MaxAdvance slots after the one before.
	MinAdvance, MaxAdvance int
	// DepartureHeadway and ArrivalHeadway part the trains of its track and direction.
	DepartureHeadway, ArrivalHeadway int
	// Mirror is the line's leg on the same segment the other way, or -1.
	Mirror int
	// Lanes is 2 on four tracks, and otherwise 1.
	Lanes int
}

// New lays out a valid problem.
func New(p *periodic.Problem) *Network {
	n := &Network{Problem: p, Period: int(p.Period), Step: int(p.Step), Slots: int(p.Period / p.Step), station: map[string]int{}}
	for i, s := range p.Stations {
		n.station[s.ID] = i
	}
	segment := map[[2]string]int{}
	for i, s := range p.Segments {
		segment[[2]string{s.From, s.To}], segment[[2]string{s.To, s.From}] = i, i
	}
	for l := range p.Lines {
		n.addLine(l, segment)
	}
	n.addPlatforms()
	n.addClashes()
	n.addWindows()
	n.indexClashes()
	if len(p.Rules()) > 0 {
		n.version = 2
	}
	return n
}

func (n *Network) addLine(l int, segment map[[2]string]int) {
	line := &n.Problem.Lines[l]
	begin, legs := len(n.Legs), len(line.Calls)-1
	add := func(from, to periodic.Call, run int64, back bool) {
		position := (len(n.Legs) - begin) % legs
		leg := Leg{
			Line: l, From: n.station[from.Station], To: n.station[to.Station], Segment: segment[[2]string{from.Station, to.Station}],
			Back: back, First: position == 0, Last: position == legs-1, Boards: from.Stops(), Alights: to.Stops(),
			Run: int(run), Trains: line.Trains(), Spacing: n.Period / line.Trains(), Mirror: -1, Lanes: 1,
		}
		if !line.OneWay {
			leg.Mirror = begin + 2*legs - 1 - (len(n.Legs) - begin)
		}
		track, stations := &n.Problem.Segments[leg.Segment], n.Problem.Stations
		leg.DepartureHeadway = int(*cmp.Or(track.DepartureHeadway, &stations[leg.From].DepartureHeadway))
		leg.ArrivalHeadway = int(*cmp.Or(track.ArrivalHeadway, &stations[leg.To].ArrivalHeadway))
		if track.Tracks == 4 {
			leg.Lanes = 2
		}
		if !leg.First {
			before, dwell := n.Legs[len(n.Legs)-1].Run, from.Dwell
			if back {
				dwell = from.BackDwell()
			}
			leg.MinAdvance = arith.CeilDiv(before+int(dwell[0]), n.Step)
			leg.MaxAdvance = (before + min(int(dwell[1]), n.Period-1)) / n.Step
		}
		n.Legs = append(n.Legs, leg)
	}
	for i := range legs {
		add(line.Calls[i], line.Calls[i+1], line.Calls[i+1].Run, false)
	}
	for i := legs; i > 0 && !line.OneWay; i-- {
		add(line.Calls[i], line.Calls[i-1], line.Calls[i].Back(), true)
	}
	n.Lines = append(n.Lines, Range{begin, len(n.Legs)})
}

// KeepsLane reports whether a leg must use the lane of the one before.
func (n *Network) KeepsLane(leg int) bool {
	return !n.Legs[leg].First && n.Legs[leg].Lanes == 2 && n.Legs[leg-1].Lanes == 2
}

// DwellAt returns the seconds that a train stands before a leg that departs so
// many slots after the one before.
func (n *Network) DwellAt(leg, advance int) int {
	if n.Legs[leg].First {
		return 0
	}
	return advance*n.Step - n.Legs[leg-1].Run
}

// LegName names a leg by its line and its two stations.
func (n *Network) LegName(leg int) string {
	l := &n.Legs[leg]
	return n.Problem.Lines[l.Line].ID + "," + n.Problem.Stations[l.From].ID + "," + n.Problem.Stations[l.To].ID
}

// Direction returns the way that a leg's trains run.
func (n *Network) Direction(leg int) periodic.Direction {
	if n.Legs[leg].Back {
		return periodic.Back
	}
	return periodic.Out
}

// TrainName names the trains of a leg by their line and direction.
func (n *Network) TrainName(leg int) string {
	return n.Problem.Lines[n.Legs[leg].Line].ID + " " + string(n.Direction(leg))
}

// SegmentName names the segment of a leg.
func (n *Network) SegmentName(leg int) string {
	segment := n.Problem.Segments[n.Legs[leg].Segment]
	return segment.From + "–" + segment.To
}

// Repeat returns the seconds after which the gaps between the trains of two legs repeat.
func (n *Network) Repeat(a, b int) int { return arith.GCD(n.Legs[a].Spacing, n.Legs[b].Spacing) }
