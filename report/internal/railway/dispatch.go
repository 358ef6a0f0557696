package railway

import (
	"cmp"
	"slices"

	"github.com/railmilp/railmilp/problem/dispatch"
)

// Dispatch is the line of a dispatch problem. Such a problem has no map, so the
// line is found from the trains' routes, and distance is running time.
type Dispatch struct {
	Line
	problem *dispatch.Problem
	network *network
	namer   namer
	// stops has the stations in which trains hold no resource.
	stops map[stopKey]int
	ends  []lineEnd
}

type stopKey struct {
	branch *branch
	along  float64
}

// lineEnd is open line that ends a branch at a height, with a station at another on its far side.
type lineEnd struct {
	Extent
	at      float64
	tracks  []string
	station float64
}

// OfDispatch lays out a problem. The main line follows the route of a train or,
// if that is -1, the longest route.
func OfDispatch(p *dispatch.Problem, train int) *Dispatch {
	n := networkOf(p)
	d := &Dispatch{problem: p, network: n, namer: namerOf(n.places), stops: map[stopKey]int{}}
	branches := arrange(p, n, train)
	sites, seconds, stretches := make([][]site, len(branches)), 0.0, 0
	for k, b := range branches {
		sites[k] = n.sitesOn(b)
		seconds += b.length()
		stretches += max(len(sites[k]), len(b.chain(b.Top, true, len(b.places)))/3, 1)
	}
	for k, b := range branches {
		d.addBranch(b, sites[k], seconds/float64(stretches))
	}
	for _, b := range branches {
		for side, at := range b.joins {
			if at != nil {
				if at.isThroat() { // it stands for its station
					around := slices.Concat(at.next, at.previous)
					at = around[max(slices.IndexFunc(around, func(q *place) bool { return q.inStation >= 0 }), 0)]
				}
				junction := &d.Stations[b.junctions[side]]
				if junction.Name = cmp.Or(at.area, listed(at.tracks)); at.inStation >= 0 {
					junction.Name, junction.IDs = d.Stations[at.inStation].Name, d.Stations[at.inStation].IDs
				}
			}
		}
	}
	d.nameEnds()
	d.markResources()
	return d
}

func (d *Dispatch) nameEnds() {
	for _, e := range d.ends {
		next := d.Stations[slices.IndexFunc(d.Stations, func(s Station) bool { return s.Top == e.station })]
		section := Station{Name: listed(e.tracks), IDs: e.tracks, Extent: e.Extent}
		if name := farEnd(e.tracks[0], next.Name); name != "" {
			section.Name, section.Extent = name, Extent{e.at, e.at}
		}
		d.Sections = append(d.Sections, section)
	}
}

// markResources puts each resource where a train's front is when it takes it.
func (d *Dispatch) markResources() {
	d.Heights = map[string]float64{}
	for _, at := range d.network.places {
		for k, resource := range at.tracks {
			if d.Heights[resource] = at.Middle(); at.inStation >= 0 {
				station := &d.Stations[at.inStation]
				d.Heights[resource] = station.Lane(at.lanes[k], len(station.Tracks))
			}
		}
	}
	for i, train := range d.problem.Trains {
		for op := range train {
			for _, use := range train[op].Resources {
				if _, known := d.Heights[use.Resource]; !known {
					d.Heights[use.Resource] = d.network.at[i][op].Middle()
				}
			}
		}
	}
}
