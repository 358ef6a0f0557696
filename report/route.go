package report

import (
	"cmp"
	"slices"

	"github.com/railmilp/railmilp/internal/index/timetable"
	"github.com/railmilp/railmilp/problem/dispatch"
)

// showRoute draws every train where it uses a resource that the chosen train
// could use, as a line over its blocking times, while the chosen train runs.
func (d *drawing) showRoute(p *dispatch.Problem, chosen int, before []timetable.Step, routes [][]timetable.Step, notes []string) map[string]float64 {
	operations, resources := d.layRoute(p, chosen, routes[chosen])
	earlier := " if it were alone"
	if d.opts.Against != nil {
		earlier = " before"
	}
	for i, route := range routes {
		place := func(op int) (e extent, shown bool) {
			if i == chosen {
				return operations[op], len(p.Trains[i][op].Resources) > 0
			}
			for _, use := range p.Trains[i][op].Resources { // the shortest says most
				if other, on := resources[use.Resource]; on && (!shown || other.bottom-other.top < e.bottom-e.top) {
					e, shown = other, true
				}
			}
			return e, shown
		}
		look := lineStyle("", colorOf(i), 1.3, trainLayer)
		lines, boxes := traceRoute(p.Trains[i], route, place)
		if i == chosen {
			look = lineStyle(p.TrainName(i), ink, 2.4, changeLayer)
			if was, _ := traceRoute(p.Trains[i], before, place); !slices.Equal(before, route) {
				d.add(plannedStyle(p.TrainName(i)+earlier), p.TrainName(i), "before", was...)
			}
			d.frameAround(boxes)
		}
		blocking := boxStyle("", look.Color, 0.82)
		if i == chosen {
			blocking.Legend = "blocking time"
		}
		d.add(blocking, p.TrainName(i), "blocking time", boxes...)
		d.add(look, p.TrainName(i), notes[i], lines...)
	}
	heights := map[string]float64{}
	for resource, e := range resources {
		heights[resource] = e.middle()
	}
	return heights
}

func (d *drawing) frameAround(boxes [][]spot) {
	if len(boxes) > 0 {
		first, last := boxes[0][0][0], boxes[len(boxes)-1][1][0]
		margin := max(0.3*(last-first), 30)
		d.Start, d.End = int64(max(first-margin, min(first, 0))), int64(last+margin)
	}
}

// layRoute places each operation of a train by the longest way to it, and each
// resource where the train first uses it.
func (d *drawing) layRoute(p *dispatch.Problem, chosen int, route []timetable.Step) ([]extent, map[string]extent) {
	train := p.Trains[chosen]
	seconds := runningTimes(p, train)
	lengths, operations := stretch(seconds), make([]extent, len(train))
	for op, operation := range train {
		operations[op].bottom = operations[op].top
		if seconds[op] > 0 {
			operations[op].bottom += lengths[op]
		}
		for _, next := range operation.Successors {
			operations[next].top = max(operations[next].top, operations[op].bottom)
		}
	}
	resources := map[string]extent{}
	for op, operation := range train {
		e := &operations[op]
		if len(operation.Successors) > 0 { // a short way reaches as far as the long one beside it
			e.bottom = operations[slices.MinFunc(operation.Successors, func(a, b int) int { return cmp.Compare(operations[a].top, operations[b].top) })].top
		}
		for _, use := range operation.Resources {
			if old, known := resources[use.Resource]; !known {
				resources[use.Resource] = *e
			} else if e.top <= old.bottom {
				resources[use.Resource] = extent{min(old.top, e.top), max(old.bottom, e.bottom)}
			}
		}
		d.Depth = max(d.Depth, e.bottom)
	}
	for _, step := range route {
		if op := train[step.Operation]; len(op.Resources) > 0 {
			d.Rows = append(d.Rows, row{cmp.Or(op.Name, op.Resources[0].Resource), operations[step.Operation].middle()})
		}
	}
	return operations, resources
}

// runningTimes returns a time for each of a train's operations that use a
// resource. A stop longer than most trains' counts as theirs.
func runningTimes(p *dispatch.Problem, train dispatch.Train) []float64 {
	durations := map[string][]float64{}
	for _, other := range p.Trains {
		for _, op := range other {
			for _, use := range op.Resources {
				durations[use.Resource] = append(durations[use.Resource], float64(op.MinDuration))
			}
		}
	}
	seconds := make([]float64, len(train))
	for i, op := range train {
		if len(op.Resources) > 0 {
			seconds[i] = max(min(float64(op.MinDuration), median(durations[op.Resources[0].Resource])), 1)
		}
	}
	return seconds
}

// stay is the time that a train spends at one extent.
type stay struct {
	extent
	start, earliestEnd, end, clear int64
}

// traceRoute returns a train's lines and blocking times, for the operations that have a place.
func traceRoute(train dispatch.Train, route []timetable.Step, place func(op int) (extent, bool)) (lines, boxes [][]spot) {
	var stays []stay
	flush := func() {
		for _, s := range stays {
			boxes = append(boxes, []spot{{float64(s.start), s.top}, {float64(s.clear), s.bottom}})
		}
		lines, stays = append(lines, lineThrough(stays)), nil
	}
	for _, step := range route {
		e, shown := place(step.Operation)
		if !shown {
			flush()
			continue
		}
		if len(stays) == 0 || stays[len(stays)-1].extent != e {
			stays = append(stays, stay{extent: e, start: step.Start})
		}
		last := &stays[len(stays)-1]
		last.earliestEnd, last.end = min(step.Start+train[step.Operation].MinDuration, step.End), step.End
		for _, use := range train[step.Operation].Resources {
			last.clear = max(last.clear, step.End+use.ReleaseTime)
		}
	}
	flush()
	return lines, boxes
}

// lineThrough runs through each stay at full speed, and waits at its end.
func lineThrough(stays []stay) []spot {
	var path []spot
	for k, s := range stays {
		entry, exit := s.top, s.bottom
		if stays[len(stays)-1].middle() < stays[0].middle() {
			entry, exit = exit, entry
		}
		// Where extents overlap, the train goes on from where it is.
		if k > 0 && path[len(path)-1][1] >= s.top && path[len(path)-1][1] <= s.bottom {
			entry = path[len(path)-1][1]
		}
		path = append(path, spot{float64(s.start), entry}, spot{float64(s.earliestEnd), exit}, spot{float64(s.end), exit})
	}
	return slices.Compact(path)
}
