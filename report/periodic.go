package report

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/railmilp/railmilp/internal/index/timetable"
	"github.com/railmilp/railmilp/internal/suggest"
	"github.com/railmilp/railmilp/problem"
	"github.com/railmilp/railmilp/problem/periodic"
)

// hop is a segment in one direction.
type hop struct{ from, to string }

// branchGap is the height between two branches of a network.
const branchGap = 1.2

// periodic draws the network as branches, one below the other, so that every
// segment appears once. It returns the height of each station and segment.
func (d *drawing) periodic(p *periodic.Problem, s problem.Solution) (map[string]float64, error) {
	old, oldErr := solutionAs(d.opts.Against, &periodic.Solution{})
	now, err := solutionAs(s, fastest(p))
	routes, routeErr := routesOf(p, d.opts.Train)
	if err := errors.Join(oldErr, err, routeErr); err != nil {
		return nil, err
	}
	const hour = 3600
	d.Title, d.Period, d.End = p.Name, p.Period, p.Period*min((hour+p.Period-1)/p.Period, 2)
	if d.opts.Start != nil && d.opts.End != nil && *d.opts.End > *d.opts.Start {
		d.Start, d.End = int64(*d.opts.Start), int64(*d.opts.End)
	}
	hops, heights := d.layBranches(p, branches(routes))
	d.changes = table{Title: "Lines", Header: []string{"Line", "From", "To", "Trains a period", "First train", "Details"}}
	for i := range p.Lines {
		d.showLine(p, i, timesOf(old, p.Lines[i].ID), timesOf(now, p.Lines[i].ID), hops)
	}
	d.Subtitle = fmt.Sprintf("%s, a period of %s", counted(len(p.Lines), "line"), lapse(p.Period))
	if s == nil {
		d.Subtitle += "; not yet timed, so each line leaves at 00:00"
	}
	if d.opts.Train != "" {
		d.Subtitle += "; along " + d.opts.Train
	}
	return heights, nil
}

// routesOf returns the stations of every line, or of the one with an id.
func routesOf(p *periodic.Problem, id string) (routes [][]string, err error) {
	var ids []string
	for _, line := range p.Lines {
		ids = append(ids, line.ID)
		if id == "" || id == line.ID {
			route := make([]string, len(line.Calls))
			for k, c := range line.Calls {
				route[k] = c.Station
			}
			routes = append(routes, route)
		}
	}
	if id != "" && routes == nil {
		err = fmt.Errorf("line %q is unknown%s", id, suggest.Among(id, ids))
	}
	return routes, err
}

// branches covers the routes' segments with paths: each time the longest stretch
// of a route that is not covered yet, joined to a path that ends where it does.
func branches(routes [][]string) [][]string {
	covered := map[hop]bool{}
	var paths [][]string
	for {
		var longest []string
		for _, route := range routes {
			start := 0
			for k := 1; k < len(route); k++ {
				if covered[hop{route[k-1], route[k]}] || k > 1 && route[k] == route[k-2] {
					start = k
				} else if k+1-start > len(longest) {
					longest = route[start : k+1]
				}
			}
		}
		if longest == nil {
			return paths
		}
		for k, to := range longest[1:] {
			covered[hop{longest[k], to}], covered[hop{to, longest[k]}] = true, true
		}
		paths = join(paths, slices.Clone(longest))
	}
}

func join(paths [][]string, stretch []string) [][]string {
	for range 2 {
		for i, path := range paths {
			switch {
			case path[len(path)-1] == stretch[0]:
				paths[i] = append(path, stretch[1:]...)
				return paths
			case path[0] == stretch[len(stretch)-1]:
				paths[i] = append(stretch, path[1:]...)
				return paths
			}
		}
		slices.Reverse(stretch)
	}
	return append(paths, stretch)
}

// layBranches returns the heights at which each hop starts (top) and ends (bottom).
func (d *drawing) layBranches(p *periodic.Problem, paths [][]string) (map[hop]extent, map[string]float64) {
	runs, names, single := map[hop][]float64{}, map[string]string{}, map[hop]bool{}
	for _, line := range p.Lines {
		for k, c := range line.Calls[1:] {
			from := line.Calls[k].Station
			runs[hop{from, c.Station}] = append(runs[hop{from, c.Station}], float64(c.Run))
			runs[hop{c.Station, from}] = append(runs[hop{c.Station, from}], float64(c.Back()))
		}
	}
	for _, s := range p.Stations {
		names[s.ID] = cmp.Or(s.Name, s.ID)
	}
	for _, s := range p.Segments {
		single[hop{s.From, s.To}], single[hop{s.To, s.From}] = s.Tracks == 1, s.Tracks == 1
	}
	var seconds []float64
	for _, path := range paths {
		for k, to := range path[1:] {
			seconds = append(seconds, median(runs[hop{path[k], to}]))
		}
	}
	lengths, hops, heights := stretch(seconds), map[hop]extent{}, map[string]float64{}
	for i, path := range paths {
		if i > 0 {
			d.add(dividerStyle(), "", "", []spot{{0, d.Depth + 0.4*branchGap}, {0, d.Depth + 0.6*branchGap}})
			d.Depth += branchGap
		}
		for k, to := range path {
			if k > 0 {
				from, e := path[k-1], extent{d.Depth, d.Depth + lengths[0]}
				hops[hop{from, to}], hops[hop{to, from}], lengths, d.Depth = e, extent{e.bottom, e.top}, lengths[1:], e.bottom
				heights[from+"–"+to], heights[to+"–"+from] = e.middle(), e.middle()
				if single[hop{from, to}] {
					d.add(singleTrackStyle(), "", "", []spot{{0, e.top}, {0, e.bottom}})
				}
			}
			if _, placed := heights[to]; !placed {
				heights[to] = d.Depth
			}
			d.Rows = append(d.Rows, row{names[to], d.Depth})
		}
	}
	return hops, heights
}

func timesOf(s *periodic.Solution, id string) [2][]periodic.TimedCall {
	if i := slices.IndexFunc(s.Lines, func(l periodic.LineTimes) bool { return l.ID == id }); i >= 0 {
		return [2][]periodic.TimedCall{s.Lines[i].Out, s.Lines[i].Back}
	}
	return [2][]periodic.TimedCall{}
}

func (d *drawing) showLine(p *periodic.Problem, index int, old, now [2][]periodic.TimedCall, hops map[hop]extent) {
	line := &p.Lines[index]
	look := lineStyle("", colorOf(index), 1.6, trainLayer)
	if len(p.Lines) <= maxLegend {
		look.Legend = line.ID
	}
	for direction := range now {
		calls, was := timetable.Unwrap(line, now[direction], direction == 1, p.Period), timetable.Unwrap(line, old[direction], direction == 1, p.Period)
		if calls == nil {
			continue
		}
		r, details := timesAsRun(calls), ""
		if was != nil {
			if details = r.difference(new(timesAsRun(was))); details != "" {
				d.add(plannedStyle("before the change"), line.ID, "before", d.periodicPaths(was, line.Trains(), hops)...)
			}
		}
		from, to := calls[0].Station, calls[len(calls)-1].Station
		details = cmp.Or(details, "takes "+lapse(r.arrives()-r.leaves()))
		d.add(look, line.ID, fmt.Sprintf("%s to %s; %s", from, to, details), d.periodicPaths(calls, line.Trains(), hops)...)
		d.changes.Rows = append(d.changes.Rows, []string{line.ID, from, to, fmt.Sprint(line.Trains()), r.times(), details})
	}
}

// maxLegend is the most lines or trains that a legend lists.
const maxLegend = 12

func timesAsRun(calls []timetable.Call) run {
	var r run
	for _, c := range calls {
		r.path = append(r.path, spot{float64(c.Arrival)}, spot{float64(c.Departure)})
	}
	return r
}

// periodicPaths returns all trains in view of one direction of a line, broken
// where they change branches.
func (d *drawing) periodicPaths(calls []timetable.Call, trains int, hops map[hop]extent) [][]spot {
	var paths [][]spot
	for n := range int64(trains) {
		offset := n * d.Period / int64(trains)
		var path []spot
		for k, c := range calls[1:] {
			e, shown := hops[hop{calls[k].Station, c.Station}]
			if len(path) > 0 && (!shown || path[len(path)-1][1] != e.top) {
				paths, path = append(paths, d.repeated(path)...), nil
			}
			if shown {
				path = append(path, spot{float64(calls[k].Departure + offset), e.top},
					spot{float64(c.Arrival + offset), e.bottom}, spot{float64(c.Departure + offset), e.bottom})
			}
		}
		paths = append(paths, d.repeated(path)...)
	}
	return paths
}

// fastest returns the timetable in which every train leaves at 0 and stops as briefly as it may.
func fastest(p *periodic.Problem) *periodic.Solution {
	s := &periodic.Solution{}
	for i := range p.Lines {
		line := &p.Lines[i]
		times := periodic.LineTimes{ID: line.ID, Out: fastestCalls(timetable.Plan(line, false))}
		if !line.OneWay {
			times.Back = fastestCalls(timetable.Plan(line, true))
		}
		s.Lines = append(s.Lines, times)
	}
	return s
}

func fastestCalls(plan []periodic.Call) []periodic.TimedCall {
	calls := make([]periodic.TimedCall, len(plan))
	var at problem.Instant
	for k, c := range plan {
		arrival := at + problem.Instant(c.Run)
		at = arrival + problem.Instant(c.Dwell[0])
		calls[k] = periodic.TimedCall{Station: c.Station, Arrival: &arrival, Departure: new(at)}
	}
	return calls
}
