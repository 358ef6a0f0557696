package railway

import (
	"cmp"
	"math"
	"slices"

	"github.com/railmilp/railmilp/problem/corridor"
)

// Corridor is the line of a corridor problem.
type Corridor struct {
	Line
	index map[string]int
}

// OfCorridor lays out the stations, which have no tracks.
func OfCorridor(p *corridor.Problem) *Corridor {
	c := &Corridor{Line{Heights: map[string]float64{}}, p.StationIndex()}
	gaps := Stretch(corridorDistances(p))
	for i, station := range p.Stations {
		if i > 0 {
			c.Depth += gaps[i-1]
		}
		c.Heights[station.ID] = c.Depth
		c.Stations = append(c.Stations, Station{Name: cmp.Or(station.Name, station.ID), IDs: []string{station.ID}, Extent: Extent{c.Depth, c.Depth}, Km: station.Km})
	}
	return c
}

// corridorDistances returns the kilometres between stations or, failing those, the running times.
func corridorDistances(p *corridor.Problem) []float64 {
	distances := make([]float64, max(len(p.Stations)-1, 0))
	if !slices.ContainsFunc(p.Stations, func(s corridor.Station) bool { return s.Km == nil }) {
		for i := range distances {
			distances[i] = math.Abs(*p.Stations[i+1].Km - *p.Stations[i].Km)
		}
		return distances
	}
	index, times := p.StationIndex(), make([][]float64, len(p.Stations))
	for _, train := range p.Trains {
		for k, c := range train.Calls[1:] {
			i := index[train.Calls[k].Station]
			times[i] = append(times[i], float64(*c.Arrival-*train.Calls[k].Departure))
		}
	}
	for i := range distances {
		distances[i] = Median(times[i])
	}
	return distances
}

// Trace follows each train through those of its calls that have a station and a time.
func (c *Corridor) Trace(s *corridor.Solution) []Trace {
	visits := make([][]visit, len(s.Trains))
	for i, train := range s.Trains {
		for _, call := range train.Calls {
			arrival, departure := cmp.Or(call.Arrival, call.Departure), cmp.Or(call.Departure, call.Arrival)
			if k, known := c.index[call.Station]; known && arrival != nil {
				visits[i] = append(visits[i], visit{Extent: c.Stations[k].Extent, station: k, start: float64(*arrival), end: float64(*departure)})
			}
		}
	}
	c.shareLanes(visits)
	traces := make([]Trace, len(visits))
	for i := range visits {
		traces[i] = c.trace(visits[i])
	}
	return traces
}
