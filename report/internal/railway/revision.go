package railway

import (
	"cmp"
	"math"
	"slices"

	"github.com/railmilp/railmilp/problem/revision"
)

// Revision is the line of a revision problem.
type Revision struct {
	Line
	sections map[string]visit
}

// OfRevision lays out the sections by their kilometres or, failing those, by running time.
func OfRevision(p *revision.Problem) *Revision {
	sections, durations := lineOrder(p)
	isStation := func(j int) bool { return j >= 0 && j < len(sections) && sections[j].Type == revision.Station }
	band := func(j int) float64 {
		if !isStation(j) {
			return 0
		}
		return bandHeight(len(sections[j].Tracks))
	}
	kilometres, seconds := make([]float64, len(sections)), make([]float64, len(sections))
	measured := true
	for j, section := range sections {
		if isStation(j) {
			continue
		}
		seconds[j] = Median(durations[section.ID])
		if measured = measured && isStation(j-1) && isStation(j+1) && sections[j-1].Km != nil && sections[j+1].Km != nil; measured {
			kilometres[j] = math.Abs(*sections[j+1].Km - *sections[j-1].Km)
		}
	}
	lengths := Stretch(seconds)
	if measured {
		lengths = Stretch(kilometres)
	}
	const spacing = 1.5 // leaves room for the stations' bands
	r := &Revision{Line: Line{Heights: map[string]float64{}}, sections: map[string]visit{}}
	for j, section := range sections {
		if isStation(j) && isStation(j-1) {
			r.Depth++
		}
		row := Station{Name: cmp.Or(section.Name, section.ID), IDs: []string{section.ID}, Extent: Extent{r.Depth, r.Depth + band(j)}, Km: section.Km}
		at := visit{station: -1, tracks: len(section.Tracks)}
		if isStation(j) {
			for _, track := range section.Tracks {
				row.Tracks = append(row.Tracks, track.ID)
			}
			at.station, r.Stations = len(r.Stations), append(r.Stations, row)
		} else {
			row.Bottom += max(spacing*lengths[j]-(band(j-1)+band(j+1))/2, shortestGap)
			if len(section.Tracks) == 1 {
				r.addSingle(row.Extent)
			}
			if !isStation(j-1) || !isStation(j+1) {
				r.Sections = append(r.Sections, row)
			}
		}
		at.Extent = row.Extent
		r.sections[section.ID], r.Heights[section.ID], r.Depth = at, row.Middle(), row.Bottom
	}
	return r
}

// lineOrder returns the sections as they are listed if trains run through them
// in that order, and otherwise as the trains do. It also returns the least
// durations in each.
func lineOrder(p *revision.Problem) ([]*revision.Section, map[string][]float64) {
	var routes [][]string
	durations := map[string][]float64{}
	index, listed := p.SectionIndex(), true
	visit := func(section string, duration int64) {
		route := &routes[len(routes)-1]
		if n := len(*route); n > 0 {
			step := index[section] - index[(*route)[n-1]]
			listed = listed && max(step, -step) <= 1
		}
		*route, durations[section] = append(*route, section), append(durations[section], float64(duration))
	}
	for _, train := range p.Trains {
		routes = append(routes, nil)
		for _, e := range train.Events {
			visit(e.Section, e.MinDuration)
		}
	}
	for _, train := range p.Insertions {
		routes = append(routes, nil)
		for _, e := range train.Events {
			visit(e.Section, e.MinDuration)
		}
	}
	if listed {
		routes = nil
	}
	for _, section := range p.Sections {
		routes = append(routes, []string{section.ID})
	}
	var sections []*revision.Section
	for _, id := range MergeRoutes(routes) {
		sections = append(sections, &p.Sections[index[id]])
	}
	return sections, durations
}

// Section returns where a section lies, and its index among the stations or -1.
func (r *Revision) Section(id string) (e Extent, station int) {
	return r.sections[id].Extent, r.sections[id].station
}

// Trace follows a train through those of its slots whose sections exist.
func (r *Revision) Trace(slots []revision.Slot) Trace {
	var visits []visit
	for _, slot := range slots {
		v, known := r.sections[slot.Section]
		if !known {
			continue
		}
		if v.start, v.end = float64(slot.Begin), float64(slot.End); v.station < 0 {
			v.moving = v.end - v.start
		} else {
			v.track = slices.Index(r.Stations[v.station].Tracks, slot.Track)
		}
		visits = append(visits, v)
	}
	return r.trace(visits)
}
