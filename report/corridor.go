package report

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"github.com/railmilp/railmilp/problem"
	"github.com/railmilp/railmilp/problem/corridor"
)

// corridor draws the line from top to bottom, and returns the height of each station.
func (d *drawing) corridor(p *corridor.Problem, s problem.Solution) (map[string]float64, error) {
	old, oldErr := solutionAs(d.opts.Against, p.Ideal())
	now, err := solutionAs(s, old)
	if err := errors.Join(oldErr, err); err != nil {
		return nil, err
	}
	heights := map[string]float64{}
	gaps := stretch(corridorDistances(p))
	for i, station := range p.Stations {
		if i > 0 {
			d.Depth += gaps[i-1]
		}
		heights[station.ID] = d.Depth
		d.Rows = append(d.Rows, row{cmp.Or(station.Name, station.ID), d.Depth})
	}
	d.Title = p.Name
	if p.Period > 0 {
		d.Period, d.End = p.Period, p.Period
	}
	if s == nil {
		d.showPlanned(corridorRuns(old, heights))
	} else {
		d.compare(corridorRuns(old, heights), corridorRuns(now, heights))
	}
	if first, last := d.span(); p.Period > 0 { // leave out an empty night
		d.Start, d.End = max(first, 0), min(last, p.Period)
	}
	return heights, nil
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
		distances[i] = median(times[i])
	}
	return distances
}

func corridorRuns(s *corridor.Solution, heights map[string]float64) []run {
	runs := make([]run, len(s.Trains))
	for i, train := range s.Trains {
		runs[i].id = train.ID
		for _, c := range train.Calls {
			for _, at := range [...]*problem.Instant{c.Arrival, c.Departure} {
				if y, known := heights[c.Station]; known && at != nil {
					runs[i].path = append(runs[i].path, spot{float64(*at), y})
				}
			}
		}
	}
	return runs
}
