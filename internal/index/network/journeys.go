package network

import (
	"math"

	"github.com/railmilp/railmilp/internal/algo/arith"
	"github.com/railmilp/railmilp/internal/algo/minheap"
)

// Unreached is the time of a ride that no passenger from the origin can be on.
const Unreached = math.MaxInt64 / 4

// Journeys is the graph in which passengers travel. Its nodes are rides: one
// train of the period on one leg. It does not change once made.
type Journeys struct {
	Net   *Network
	Rides []Ride
	// Links is sorted by the ride that each leaves.
	Links []Link
	// Origins holds the demand between different stations.
	Origins []Origin
	// Boarding and Alighting hold, for each station, the rides that begin and
	// that end with a stop there.
	Boarding, Alighting [][]int32

	firstRide []int32   // of each leg, and one more
	firstLink []int32   // out of each ride, and one more
	heads     []int32   // the To of each link, packed for the search
	into      [][]int32 // the links into each ride
}

// Ride is the train of a leg that leaves Offset seconds after the first.
type Ride struct{ Leg, Offset, Run int }

// Link leads from one ride to a next, by staying on board or by a transfer. Its
// time runs from departure to departure.
type Link struct {
	From, To int32
	Transfer bool
}

// Origin is the demand from one station.
type Origin struct {
	Station int
	Trips   []Trip
}

// Trip is the demand to one station.
type Trip struct {
	To         int
	Passengers float64
}

// NewJourneys builds the passengers' graph. Without demand it has no transfers.
func NewJourneys(n *Network) *Journeys {
	stations := len(n.Problem.Stations)
	j := &Journeys{Net: n, Boarding: make([][]int32, stations), Alighting: make([][]int32, stations)}
	for i, leg := range n.Legs {
		j.firstRide = append(j.firstRide, int32(len(j.Rides)))
		for train := range leg.Trains {
			if leg.Boards {
				j.Boarding[leg.From] = append(j.Boarding[leg.From], int32(len(j.Rides)))
			}
			if leg.Alights {
				j.Alighting[leg.To] = append(j.Alighting[leg.To], int32(len(j.Rides)))
			}
			j.Rides = append(j.Rides, Ride{i, train * leg.Spacing, leg.Run})
		}
	}
	j.firstRide = append(j.firstRide, int32(len(j.Rides)))
	j.addDemand()
	j.into = make([][]int32, len(j.Rides))
	for ride := range int32(len(j.Rides)) {
		j.firstLink = append(j.firstLink, int32(len(j.Links)))
		j.addLinks(ride)
	}
	j.firstLink = append(j.firstLink, int32(len(j.Links)))
	return j
}

func (j *Journeys) addDemand() {
	n := j.Net
	trips := make([][]Trip, len(n.Problem.Stations))
	for _, trip := range n.Problem.Demand {
		if from := n.station[trip.From]; trip.From != trip.To && trip.Passengers > 0 {
			trips[from] = append(trips[from], Trip{n.station[trip.To], trip.Passengers})
		}
	}
	for station := range trips {
		if len(trips[station]) > 0 {
			j.Origins = append(j.Origins, Origin{station, trips[station]})
		}
	}
}

// addLinks leaves out a transfer straight back to a station where the passenger
// could have changed, since changing there is never slower.
func (j *Journeys) addLinks(from int32) {
	add := func(to int32, transfer bool) {
		j.into[to] = append(j.into[to], int32(len(j.Links)))
		j.Links, j.heads = append(j.Links, Link{from, to, transfer}), append(j.heads, to)
	}
	leg := &j.Net.Legs[j.Rides[from].Leg]
	onward := int32(-1)
	if !leg.Last {
		onward = from + int32(leg.Trains)
		add(onward, false)
	}
	if !leg.Alights || len(j.Origins) == 0 {
		return
	}
	for _, to := range j.Boarding[leg.To] {
		next := &j.Net.Legs[j.Rides[to].Leg]
		if turnsBack := next.To == leg.From && leg.Boards && next.Alights; to != onward && !turnsBack {
			add(to, true)
		}
	}
}

// Seconds returns the time of a link in a timetable.
func (j *Journeys) Seconds(link Link, t Timetable) int {
	n, from, to := j.Net, j.Rides[link.From], j.Rides[link.To]
	least := from.Run
	if link.Transfer {
		least += int(n.Problem.MinTransfer)
	}
	return least + arith.Mod(int(t[to.Leg].Slot-t[from.Leg].Slot)*n.Step+to.Offset-from.Offset-least, n.Period)
}

// Span returns the least and the most time of a link in any timetable.
func (j *Journeys) Span(link Link) (least, most int) {
	n, from, to := j.Net, j.Rides[link.From], j.Rides[link.To]
	if !link.Transfer {
		return n.Legs[to.Leg].MinAdvance * n.Step, n.Legs[to.Leg].MaxAdvance * n.Step
	}
	least = from.Run + int(n.Problem.MinTransfer)
	least += arith.Mod(to.Offset-from.Offset-least, n.Step)
	return least, least + n.Period - n.Step
}

// Spans returns [Journeys.Span] for all links.
func (j *Journeys) Spans() (least, most []int64) {
	least, most = make([]int64, len(j.Links)), make([]int64, len(j.Links))
	for i, link := range j.Links {
		low, high := j.Span(link)
		least[i], most[i] = int64(low), int64(high)
	}
	return least, most
}

// From returns, for each ride, the least time from boarding at a station until
// the ride departs, where the links take the given seconds.
func (j *Journeys) From(station int, seconds []int64) []int64 {
	t := j.newTree()
	(&grower{Journeys: j, seconds: seconds}).plant(t, station)
	return t.time
}

// To returns, for each ride, the least time from its departure until alighting
// at a station, where the links take the given seconds.
func (j *Journeys) To(station int, seconds []int64) []int64 {
	time := j.newTree().time
	var open minheap.Heap
	for _, ride := range j.Alighting[station] {
		time[ride] = int64(j.Rides[ride].Run)
		open.Push(time[ride], ride)
	}
	for len(open) > 0 {
		at, ride := open.Pop()
		if at > time[ride] {
			continue
		}
		for _, link := range j.into[ride] {
			if from := j.Links[link].From; at+seconds[link] < time[from] {
				time[from] = at + seconds[link]
				open.Push(time[from], from)
			}
		}
	}
	return time
}

// Arrival returns the earliest time of alighting at a station and the ride that
// gives it, from the times at which rides depart.
func (j *Journeys) Arrival(station int, departs []int64) (seconds int64, last int32) {
	seconds, last = Unreached, -1
	for _, ride := range j.Alighting[station] {
		if at := departs[ride] + int64(j.Rides[ride].Run); at < seconds {
			seconds, last = at, ride
		}
	}
	return seconds, last
}
