package linegraph

import (
	"cmp"
	"slices"

	"github.com/railmilp/railmilp/internal/algo/minheap"
	"github.com/railmilp/railmilp/internal/index/network"
)

// maxCommodities is the most commodities that get cuts; the largest are taken.
const maxCommodities = 2000

// Commodity is the passengers from one station to another. Its variable z is the
// time of their journey.
type Commodity struct {
	From, To   int
	Passengers float64
	// Ideal is the least that z can be.
	Ideal float64
}

// commodities gathers the demand, with each station replaced by its representative.
func commodities(j *network.Journeys, representative []int) []Commodity {
	passengers := map[[2]int]float64{}
	for _, origin := range j.Origins {
		for _, trip := range origin.Trips {
			if from, to := representative[origin.Station], representative[trip.To]; from != to {
				passengers[[2]int{from, to}] += trip.Passengers
			}
		}
	}
	var all []Commodity
	for ends, count := range passengers {
		all = append(all, Commodity{From: ends[0], To: ends[1], Passengers: count})
	}
	slices.SortFunc(all, func(a, b Commodity) int {
		return cmp.Or(cmp.Compare(b.Passengers, a.Passengers), a.From-b.From, a.To-b.To)
	})
	all = all[:min(len(all), maxCommodities)]
	least, _ := j.Spans()
	departs := map[int][]int64{}
	for i, k := range all {
		if departs[k.From] == nil {
			departs[k.From] = j.From(k.From, least)
		}
		seconds, _ := j.Arrival(k.To, departs[k.From])
		all[i].Ideal = float64(seconds)
	}
	return slices.DeleteFunc(all, func(k Commodity) bool { return k.Ideal >= network.Unreached })
}

// themselves makes every station its own representative.
func themselves(j *network.Journeys) []int {
	representative := make([]int, len(j.Boarding))
	for station := range representative {
		representative[station] = station
	}
	return representative
}

// clusters represents each station by the nearest, in running time, at which the
// tracks end or branch and trains stop (section 5).
func clusters(j *network.Journeys) []int {
	type neighbour struct{ station, run int }
	next := make([][]neighbour, len(j.Boarding))
	seen := make([]bool, len(j.Net.Problem.Segments))
	for _, leg := range j.Net.Legs {
		if !seen[leg.Segment] {
			seen[leg.Segment] = true
			next[leg.From], next[leg.To] = append(next[leg.From], neighbour{leg.To, leg.Run}), append(next[leg.To], neighbour{leg.From, leg.Run})
		}
	}
	representative, distance := themselves(j), slices.Repeat([]int64{network.Unreached}, len(next))
	var open minheap.Heap
	for station := range next {
		if len(next[station]) != 2 && len(j.Boarding[station])+len(j.Alighting[station]) > 0 {
			distance[station] = 0
			open.Push(0, int32(station))
		}
	}
	for len(open) > 0 {
		_, station := open.Pop()
		for _, other := range next[station] {
			if through := distance[station] + int64(other.run); through < distance[other.station] {
				distance[other.station], representative[other.station] = through, representative[station]
				open.Push(through, int32(other.station))
			}
		}
	}
	return representative
}
