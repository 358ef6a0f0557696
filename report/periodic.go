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
	"github.com/railmilp/railmilp/report/internal/railway"
)

// hop is a segment in one direction.
type hop struct{ from, to string }

// periodic draws the network as branches, one below the other, so that every
// segment appears once.
func (d *drawing) periodic(p *periodic.Problem, s problem.Solution) error {
	old, oldErr := solutionAs(d.opts.Against, &periodic.Solution{})
	now, err := solutionAs(s, fastest(p))
	routes, routeErr := routesOf(p, d.opts.Train)
	if err := errors.Join(oldErr, err, routeErr); err != nil {
		return err
	}
	const hour = 3600
	d.Title, d.Period, d.End = p.Name, p.Period, p.Period*min((hour+p.Period-1)/p.Period, 2)
	if d.opts.Start != nil && d.opts.End != nil && *d.opts.End > *d.opts.Start {
		d.Start, d.End = int64(*d.opts.Start), int64(*d.opts.End)
	}
	line, hops := layBranches(p, branches(routes))
	d.showStations(line)
	ids := make([]run, len(p.Lines))
	for i := range p.Lines {
		ids[i] = run{id: p.Lines[i].ID, Trace: railway.Trace{Down: true, Up: true}}
	}
	d.palette = paletteFor(ids, d.opts.Colour, byTrain)
	d.changes = table{Title: "Lines", Header: []string{"Line", "From", "To", "Trains a period", "First train", "Details"}}
	for i := range p.Lines {
		d.showLine(&p.Lines[i], timesOf(old, p.Lines[i].ID), timesOf(now, p.Lines[i].ID), hops)
	}
	d.Subtitle = fmt.Sprintf("%s, a period of %s", counted(len(p.Lines), "line"), lapse(p.Period))
	if s == nil {
		d.Subtitle += "; not yet timed, so each line leaves at 00:00"
	}
	if d.opts.Train != "" {
		d.Subtitle += "; along " + d.opts.Train
	}
	return nil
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

// layBranches returns a line, and the heights at which each hop starts (Top) and ends (Bottom).
func layBranches(p *periodic.Problem, paths [][]string) (*railway.Line, map[hop]railway.Extent) {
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
			seconds = append(seconds, railway.Median(runs[hop{path[k], to}]))
		}
	}
	lengths, hops, l := railway.Stretch(seconds), map[hop]railway.Extent{}, &railway.Line{Heights: map[string]float64{}}
	for i, path := range paths {
		if i > 0 {
			l.NewBranch()
		}
		for k, to := range path {
			if k > 0 {
				from, e := path[k-1], railway.Extent{Top: l.Depth, Bottom: l.Depth + lengths[0]}
				hops[hop{from, to}], hops[hop{to, from}], lengths, l.Depth = e, railway.Extent{Top: e.Bottom, Bottom: e.Top}, lengths[1:], e.Bottom
				l.Heights[from+"–"+to], l.Heights[to+"–"+from] = e.Middle(), e.Middle()
				if single[hop{from, to}] {
					l.Single = append(l.Single, e)
				}
			}
			if _, placed := l.Heights[to]; !placed {
				l.Heights[to] = l.Depth
			}
			l.Stations = append(l.Stations, railway.Station{Name: names[to], IDs: []string{to}, Extent: railway.Extent{Top: l.Depth, Bottom: l.Depth}})
		}
	}
	return l, hops
}

func timesOf(s *periodic.Solution, id string) [2][]periodic.TimedCall {
	if i := slices.IndexFunc(s.Lines, func(l periodic.LineTimes) bool { return l.ID == id }); i >= 0 {
		return [2][]periodic.TimedCall{s.Lines[i].Out, s.Lines[i].Back}
	}
	return [2][]periodic.TimedCall{}
}

func (d *drawing) showLine(line *periodic.Line, old, now [2][]periodic.TimedCall, hops map[hop]railway.Extent) {
	for direction := range now {
		calls, was := timetable.Unwrap(line, now[direction], direction == 1, d.Period), timetable.Unwrap(line, old[direction], direction == 1, d.Period)
		if calls == nil {
			continue
		}
		r, details, look := periodicRun(line, calls, d.Period, hops), "", lineStyle("unchanged", blue, 1.6, trainLayer)
		if was != nil {
			before := periodicRun(line, was, d.Period, hops)
			if details = r.difference(&before); details != "" {
				d.addPath(plannedStyle("before the change"), &before, "before")
				look.Legend, look.Color = "changed", orange
			}
		}
		from, to := calls[0].Station, calls[len(calls)-1].Station
		details = cmp.Or(details, "takes "+lapse(r.arrives()-r.leaves()))
		d.addPath(d.palette.look(&r, look), &r, fmt.Sprintf("%s to %s; %s", from, to, details)).Stamps = d.stamps(&r)
		d.changes.Rows = append(d.changes.Rows, []string{line.ID, from, to, fmt.Sprint(line.Trains()), r.times(), details})
	}
}

// periodicRun returns a period's trains of one direction of a line, broken where
// they change branches. Its way is that of most of its hops.
func periodicRun(line *periodic.Line, calls []timetable.Call, period int64, hops map[hop]railway.Extent) run {
	r := run{id: line.ID}
	for _, c := range calls {
		r.moments = append(r.moments, c.Arrival, c.Departure)
	}
	descent := 0.0
	for n := range int64(line.Trains()) {
		offset := n * period / int64(line.Trains())
		var path []spot
		for k, c := range calls[1:] {
			e, shown := hops[hop{calls[k].Station, c.Station}]
			if len(path) > 0 && (!shown || path[len(path)-1][1] != e.Top) {
				r.Paths, path = append(r.Paths, path), nil
			}
			if !shown {
				continue
			}
			left, arrival, departure, down := float64(calls[k].Departure+offset), float64(c.Arrival+offset), float64(c.Departure+offset), e.Bottom > e.Top
			if len(path) == 0 {
				r.Calls = append(r.Calls, railway.Call{Track: -1, Arrival: left, Departure: left, Stand: railway.Stand{From: left, To: left, Y: e.Top}, ToBelow: down, Starts: true})
			}
			r.Calls = append(r.Calls, railway.Call{
				Track: -1, Arrival: arrival, Departure: departure, Stand: railway.Stand{From: arrival, To: departure, Y: e.Bottom},
				FromAbove: down, ToBelow: down, Ends: k+2 == len(calls),
			})
			path, descent = append(path, spot{left, e.Top}, spot{arrival, e.Bottom}, spot{departure, e.Bottom}), descent+e.Bottom-e.Top
		}
		r.Paths = append(r.Paths, path)
	}
	r.Down, r.Up = descent >= 0, descent < 0
	return r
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
