package generate

import (
	"fmt"
	"slices"

	"github.com/railmilp/railmilp/problem/periodic"
)

// periodicPart is a stretch with the kind of train that a line is on it.
type periodicPart struct {
	stations []int
	rank     periodicRank
}

// addLines adds the first so many lines of a region's plan. The first five serve
// every station.
func (g *periodicGenerator) addLines(number, count int) {
	r := g.regions[number]
	local := func(stretches ...[]int) periodicPart { return periodicPart{slices.Concat(stretches...), periodicLocal} }
	semi := func(stretches ...[]int) periodicPart {
		return periodicPart{slices.Concat(stretches...), periodicSemiFast}
	}
	express := func(stretches ...[]int) periodicPart {
		return periodicPart{slices.Concat(stretches...), periodicExpress}
	}
	onTo := func(region int) periodicPart {
		if region >= len(g.regions) {
			return periodicPart{}
		}
		return express(g.regions[region].city)
	}
	plan := []struct {
		parts   []periodicPart
		rush    bool // one way, to the centre
		sibling int  // an earlier line, from 1
	}{
		{parts: []periodicPart{semi(r.trunk), local(r.west, r.moor)}},
		{parts: []periodicPart{local(r.trunk, r.middle, r.main)}},
		{parts: []periodicPart{local(r.city, r.coast)}},
		{parts: []periodicPart{express(r.city, r.bypass), local(r.link, r.south), onTo(2*number + 2)}},
		{parts: []periodicPart{express(r.trunk, r.middle, r.main), onTo(2*number + 1)}},
		{parts: []periodicPart{express(r.trunk, r.west), local(r.moor)}, sibling: 1},
		{parts: []periodicPart{local(r.city, r.coast)}, sibling: 3},
		{parts: []periodicPart{semi(r.trunk, r.middle, r.link, r.south)}, sibling: 4},
		{parts: []periodicPart{local(r.trunk, r.west)}},
		{parts: []periodicPart{express(r.city, r.bypass, r.main)}},
		{parts: []periodicPart{local(r.trunk, r.middle, r.link)}},
		{parts: []periodicPart{semi(r.trunk, r.middle, r.main)}},
		{parts: []periodicPart{semi(r.trunk, r.west)}, rush: true},
		{parts: []periodicPart{semi(r.trunk, r.middle), local(r.link)}, rush: true},
		{parts: []periodicPart{express(r.city, r.bypass), semi(r.main)}, rush: true},
	}
	first := len(g.p.Lines)
	for _, line := range plan[:count] {
		id := fmt.Sprint("L", len(g.p.Lines)+1)
		g.p.Lines = append(g.p.Lines, periodic.Line{ID: id, OneWay: line.rush, Calls: g.calls(line.parts, line.rush)})
		if line.sibling > 0 {
			g.p.Siblings = append(g.p.Siblings, periodic.Sibling{Lines: [2]string{g.p.Lines[first+line.sibling-1].ID, id}, Headway: g.opts.SiblingHeadway})
		}
	}
}

// calls times a route. Braking and starting each add a step, and a train may
// stand at a stop for up to three minutes.
func (g *periodicGenerator) calls(parts []periodicPart, inward bool) []periodic.Call {
	var route []int
	stops := map[int]int64{}
	for _, part := range parts {
		for _, station := range part.stations {
			if route = append(route, station); g.places[station].rank >= part.rank {
				stops[station] = 1
			}
		}
	}
	if route = slices.Compact(route); inward {
		slices.Reverse(route)
	}
	calls := make([]periodic.Call, len(route))
	for i, station := range route {
		call := &calls[i]
		call.Station = g.p.Stations[station].ID
		switch {
		case stops[station] == 0:
			call.Stop = new(false)
		case i == 0 || i == len(route)-1:
		case g.places[station].rank == periodicExpress:
			call.Dwell = [2]int64{60, 180}
		default:
			call.Dwell = [2]int64{30, 180}
		}
		if i == 0 {
			continue
		}
		lost := periodicStep * (stops[route[i-1]] + stops[station])
		call.Run = g.runs[[2]int{route[i-1], station}] + lost
		if back := g.runs[[2]int{station, route[i-1]}] + lost; back != call.Run && !inward {
			call.RunBack = &back
		}
	}
	return calls
}
