package report

import (
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/railmilp/railmilp/internal/index/timetable"
	"github.com/railmilp/railmilp/internal/suggest"
	"github.com/railmilp/railmilp/problem"
	"github.com/railmilp/railmilp/problem/dispatch"
)

// dispatch draws the occupation of all resources, or the view along one train's
// route. It returns the height of each resource.
func (d *drawing) dispatch(p *dispatch.Problem, s problem.Solution) (map[string]float64, error) {
	old, oldErr := solutionAs(d.opts.Against, &dispatch.Solution{Events: p.Unhindered()})
	now, err := solutionAs(s, old)
	if err := errors.Join(oldErr, err); err != nil {
		return nil, err
	}
	d.Title = p.Name
	before, routes := timetable.Routes(p, old), timetable.Routes(p, now)
	notes := make([]string, len(routes))
	d.Subtitle = counted(len(routes), "train")
	if s == nil {
		d.Subtitle += ", each as if it were alone"
	} else {
		notes = d.listDelays(p, before, routes)
	}
	if d.opts.Train == "" {
		d.Subtitle = "Occupation of resources by " + d.Subtitle
		return d.showOccupation(p, routes, notes), nil
	}
	chosen, err := trainNamed(p, d.opts.Train)
	if err != nil {
		return nil, err
	}
	d.Subtitle = fmt.Sprintf("Along the route of %s; %s", p.TrainName(chosen), d.Subtitle)
	return d.showRoute(p, chosen, before[chosen], routes, notes), nil
}

func trainNamed(p *dispatch.Problem, name string) (int, error) {
	names := make([]string, len(p.Trains))
	for i := range names {
		names[i] = p.TrainName(i)
	}
	if i := slices.Index(names, name); i >= 0 {
		return i, nil
	}
	if i, err := strconv.Atoi(name); err == nil && i >= 0 && i < len(names) {
		return i, nil
	}
	return 0, fmt.Errorf("train %q is unknown%s", name, suggest.Among(name, names))
}

// listDelays fills the table of changes, and returns a note on each train.
func (d *drawing) listDelays(p *dispatch.Problem, before, routes [][]timetable.Step) []string {
	d.changes = changesTable()
	if d.opts.Against == nil {
		d.changes.Header[2] = "Alone"
	}
	notes := make([]string, len(routes))
	for i, route := range routes {
		if len(route) == 0 || len(before[i]) == 0 {
			continue
		}
		was, now := endsOf(p.Trains[i], before[i]), endsOf(p.Trains[i], route)
		details, cost := now.difference(&was), int64(0)
		if !slices.EqualFunc(before[i], route, func(a, b timetable.Step) bool { return a.Operation == b.Operation }) {
			details = joined(details, "takes another route")
		}
		for _, step := range route {
			cost += step.Cost
		}
		if cost > 0 {
			details = joined(details, "costs "+decimal(float64(cost)))
		}
		notes[i] = joined(now.times(), details)
		if details != "" {
			d.changes.Rows = append(d.changes.Rows, []string{p.TrainName(i), "changed", was.times(), now.times(), details})
		}
	}
	return notes
}

// endsOf returns a run from the time that a train first takes a resource to its exit.
func endsOf(train dispatch.Train, route []timetable.Step) run {
	first := max(slices.IndexFunc(route, func(s timetable.Step) bool { return len(train[s.Operation].Resources) > 0 }), 0)
	return run{path: []spot{{float64(route[first].Start)}, {float64(route[len(route)-1].Start)}}}
}

// hold is the time for which a train has a resource, and then its release time.
type hold struct {
	resource          string
	start, end, clear int64
}

// holdsOf joins a train's successive uses of each resource.
func holdsOf(train dispatch.Train, route []timetable.Step) []hold {
	var holds []hold
	latest := map[string]int{}
	for _, step := range route {
		for _, use := range train[step.Operation].Resources {
			i, again := latest[use.Resource]
			if !again || holds[i].end < step.Start {
				i, latest[use.Resource], holds = len(holds), len(holds), append(holds, hold{resource: use.Resource, start: step.Start})
			}
			holds[i].end, holds[i].clear = step.End, max(holds[i].clear, step.End+use.ReleaseTime)
		}
	}
	return holds
}

func (d *drawing) showOccupation(p *dispatch.Problem, routes [][]timetable.Step, notes []string) map[string]float64 {
	const thickness = 0.4
	holds, used := make([][]hold, len(routes)), make([][]string, len(routes))
	for i, route := range routes {
		holds[i] = holdsOf(p.Trains[i], route)
		for _, h := range holds[i] {
			used[i] = append(used[i], h.resource)
		}
	}
	heights := map[string]float64{}
	for i, resource := range mergeRoutes(used) {
		heights[resource], d.Depth = float64(i), float64(i)
		d.Rows = append(d.Rows, row{resource, d.Depth})
	}
	for i := range routes {
		var held, released [][]spot
		for _, h := range holds[i] {
			top, bottom := heights[h.resource]-thickness, heights[h.resource]+thickness
			held = append(held, []spot{{float64(h.start), top}, {float64(h.end), bottom}})
			if h.clear > h.end {
				released = append(released, []spot{{float64(h.end), top}, {float64(h.clear), bottom}})
			}
		}
		look := boxStyle("", colorOf(i), 0.1)
		look.Labelled, look.Layer = true, trainLayer
		if len(routes) <= maxLegend {
			look.Legend = p.TrainName(i)
		}
		d.add(look, p.TrainName(i), notes[i], held...)
		d.add(boxStyle("release time", 0x8793a0, 0.6), p.TrainName(i), "release time", released...)
	}
	return heights
}
