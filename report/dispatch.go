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
	"github.com/railmilp/railmilp/report/internal/railway"
)

// dispatch draws the trains on the line that their routes make, with their waits and delays.
func (d *drawing) dispatch(p *dispatch.Problem, s problem.Solution) error {
	old, oldErr := solutionAs(d.opts.Against, &dispatch.Solution{Events: p.Unhindered()})
	now, err := solutionAs(s, old)
	chosen, trainErr := trainNamed(p, d.opts.Train)
	if err := errors.Join(oldErr, err, trainErr); err != nil {
		return err
	}
	line := railway.OfDispatch(p, chosen)
	earlier, t := timetable.Routes(p, old), trafficOf(p, timetable.Routes(p, now))
	before, runs := dispatchRuns(p, line, earlier), dispatchRuns(p, line, t.routes)
	d.Title, d.Subtitle, d.palette = p.Name, counted(len(runs), "train"), paletteFor(runs, d.opts.Colour, byCategory, byTrain)
	if s == nil {
		d.Subtitle += ", each as if it were alone"
	} else if d.changes = changesTable(); d.opts.Against == nil {
		d.changes.Header[2] = "Alone"
	}
	if d.opts.View == resourceView {
		d.layResources(t)
	} else {
		d.showStations(&line.Line)
	}
	onLine := d.opts.View == "" || d.opts.View == lineView
	if onLine {
		d.locate = func(v problem.Violation) (spot, bool) { return t.clashAt(v, runs) }
	}
	late, queues := t.lateness(), []railway.Stand{}
	for i := range runs {
		if len(runs[i].moments) == 0 {
			continue
		}
		waits := t.waitsOf(i)
		details := d.listChange(&before[i], &runs[i], earlier[i], t.routes[i], late[i], waits)
		look := lineStyle("unchanged", blue, 1.5, trainLayer)
		if !slices.Equal(earlier[i], t.routes[i]) {
			look.Legend, look.Color = "changed", orange
		}
		look, note := d.palette.look(&runs[i], look), joined(runs[i].times(), details)
		if d.opts.View == resourceView {
			d.showHolds(look, &runs[i], note, holdsOf(p, i, t.routes[i]))
			continue
		}
		if i == chosen {
			look = lineStyle(runs[i].id, ink, 2.6, changeLayer)
		}
		remarks := d.showWaits(&runs[i], look.Color, waits, &queues)
		f := d.addRun(look, &runs[i], note)
		if f.Stamps = append(f.Stamps, remarks...); late[i] > 0 {
			f.Label = f.Name + " +" + minutes(late[i])
		}
		if !slices.Equal(earlier[i], t.routes[i]) {
			d.showEarlier(&before[i], i == chosen)
		}
	}
	if n := len(slices.DeleteFunc(late, func(seconds int64) bool { return seconds == 0 })); n > 0 {
		d.Subtitle += fmt.Sprintf(", %d late", n)
		if onLine {
			d.Subtitle += " (the delay follows the name)"
		}
	}
	for _, q := range queues {
		if d.stretch == nil {
			d.stretch = &railway.Extent{Bottom: d.Depth}
		}
		d.stretch.Top, d.stretch.Bottom = min(d.stretch.Top, q.Y+inset/2), max(d.stretch.Bottom, q.Y-inset/2)
	}
	if chosen >= 0 {
		d.Subtitle = fmt.Sprintf("Along the route of %s; %s", p.TrainName(chosen), d.Subtitle)
		d.follow(line, t, runs, chosen)
	}
	return nil
}

// trainNamed returns a train's index, or -1 if the name is "".
func trainNamed(p *dispatch.Problem, name string) (int, error) {
	if name == "" {
		return -1, nil
	}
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

// dispatchRuns returns runs from the time that each train first takes a resource to its exit.
func dispatchRuns(p *dispatch.Problem, line *railway.Dispatch, routes [][]timetable.Step) []run {
	steps := make([][]railway.Step, len(routes))
	for i, route := range routes {
		for _, s := range route {
			steps[i] = append(steps[i], railway.Step{Operation: s.Operation, Start: float64(s.Start), End: float64(s.End)})
		}
	}
	runs := make([]run, len(routes))
	for i, trace := range line.Trace(steps) {
		runs[i] = run{id: p.TrainName(i), Trace: trace}
		if route := routes[i]; len(route) > 0 {
			first := max(slices.IndexFunc(route, func(s timetable.Step) bool { return len(p.Trains[i][s.Operation].Resources) > 0 }), 0)
			runs[i].moments = []int64{route[first].Start, route[len(route)-1].Start}
		}
	}
	return runs
}

// listChange adds a train to the table of changes if there is one, and returns the details.
func (d *drawing) listChange(was, now *run, earlier, route []timetable.Step, late int64, waits []wait) string {
	if d.changes.Title == "" || len(earlier) == 0 {
		return ""
	}
	details, cost := now.difference(was), int64(0)
	if !slices.EqualFunc(earlier, route, func(a, b timetable.Step) bool { return a.Operation == b.Operation }) {
		details = joined(details, "takes another route")
	}
	if late > 0 {
		details = joined(details, "is "+lapse(late)+" late")
	}
	for _, step := range route {
		cost += step.Cost
	}
	if cost > 0 {
		details = joined(details, "costs "+decimal(float64(cost)))
	}
	for _, w := range waits {
		if len(w.causes) > 0 {
			details = joined(details, "waits "+w.label())
		}
	}
	if details != "" {
		d.changes.Rows = append(d.changes.Rows, []string{now.id, "changed", was.times(), now.times(), details})
	}
	return details
}
