package report

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/railmilp/railmilp/problem"
	"github.com/railmilp/railmilp/problem/revision"
)

// revision draws the sections from top to bottom, and returns the height of each.
func (d *drawing) revision(p *revision.Problem, s problem.Solution) (map[string]float64, error) {
	old, oldErr := solutionAs(d.opts.Against, p.Planned())
	now, err := solutionAs(s, old)
	if err := errors.Join(oldErr, err); err != nil {
		return nil, err
	}
	d.Title = p.Name
	extents := d.laySections(p)
	if s == nil {
		d.showPlanned(revisionRuns(old, extents))
		d.showRequests(p, extents)
	} else {
		d.compare(revisionRuns(old, extents), revisionRuns(now, extents))
	}
	d.showMaintenance(p, now, extents)
	heights := map[string]float64{}
	for id, e := range extents {
		heights[id] = e.middle()
	}
	return heights, nil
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
	for _, id := range mergeRoutes(routes) {
		sections = append(sections, &p.Sections[index[id]])
	}
	return sections, durations
}

func (d *drawing) laySections(p *revision.Problem) map[string]extent {
	sections, durations := lineOrder(p)
	isStation := func(j int) bool { return j >= 0 && j < len(sections) && sections[j].Type == revision.Station }
	kilometres, seconds := make([]float64, len(sections)), make([]float64, len(sections))
	measured := true
	for j, section := range sections {
		if isStation(j) {
			continue
		}
		seconds[j] = median(durations[section.ID])
		if measured = measured && isStation(j-1) && isStation(j+1) && sections[j-1].Km != nil && sections[j+1].Km != nil; measured {
			kilometres[j] = math.Abs(*sections[j+1].Km - *sections[j-1].Km)
		}
	}
	lengths := stretch(seconds)
	if measured {
		lengths = stretch(kilometres)
	}
	extents := map[string]extent{}
	for j, section := range sections {
		if isStation(j) && isStation(j-1) {
			d.Depth++
		}
		e := extent{d.Depth, d.Depth}
		if !isStation(j) {
			e.bottom += lengths[j]
			if len(section.Tracks) == 1 {
				d.add(singleTrackStyle(), "", "", []spot{{0, e.top}, {0, e.bottom}})
			}
		}
		if isStation(j) || !isStation(j-1) || !isStation(j+1) {
			d.Rows = append(d.Rows, row{cmp.Or(section.Name, section.ID), e.middle()})
		}
		extents[section.ID], d.Depth = e, e.bottom
	}
	return extents
}

func revisionRuns(s *revision.Solution, extents map[string]extent) []run {
	runs := make([]run, len(s.Trains))
	for i, train := range s.Trains {
		slots := slices.DeleteFunc(slices.Clone(train.Events), func(e revision.Slot) bool { _, known := extents[e.Section]; return !known })
		r := run{id: train.ID}
		for k, e := range slots {
			here := extents[e.Section]
			up := extents[slots[min(k+1, len(slots)-1)].Section].middle() < extents[slots[max(k-1, 0)].Section].middle()
			r.up = r.up || up && k == 0
			if up {
				here.top, here.bottom = here.bottom, here.top
			}
			r.path = append(r.path, spot{float64(e.Begin), here.top}, spot{float64(e.End), here.bottom})
			r.tracks = append(r.tracks, e.Track)
		}
		runs[i] = r
	}
	return runs
}

// showRequests draws each train to be inserted at its earliest and fastest.
func (d *drawing) showRequests(p *revision.Problem, extents map[string]extent) {
	look := lineStyle("to be added, at its earliest", green, 2, changeLayer)
	look.Dash = 6
	for _, train := range p.Insertions {
		fastest, at := revision.Run{ID: train.ID}, train.Depart[0]
		for _, e := range train.Events {
			fastest.Events = append(fastest.Events, revision.Slot{Section: e.Section, Begin: at, End: at + problem.Instant(e.MinDuration)})
			at += problem.Instant(e.MinDuration)
		}
		r := revisionRuns(&revision.Solution{Trains: []revision.Run{fastest}}, extents)[0]
		d.add(look, train.ID, fmt.Sprintf("to leave between %s and %s", train.Depart[0], train.Depart[1]), r.path)
	}
}

// showMaintenance draws each work where the solution puts it, or else its whole window.
func (d *drawing) showMaintenance(p *revision.Problem, s *revision.Solution, extents map[string]extent) {
	const stationHeight = 0.2
	for _, work := range p.Maintenance {
		look, begin, end := boxStyle("maintenance window", yellow, 0.72), work.Start[0], work.Start[1]+problem.Instant(work.Duration)
		what := fmt.Sprintf("closes track %s of %s for %s", strings.Join(work.Tracks, " and "), work.Section, lapse(work.Duration))
		if i := slices.IndexFunc(s.Maintenance, func(c revision.Closure) bool { return c.ID == work.ID }); i >= 0 {
			begin = s.Maintenance[i].Begin
			look, end = boxStyle("maintenance", yellow, 0.45), begin+problem.Instant(work.Duration)
			d.changes.Rows = append(d.changes.Rows, []string{work.ID, "maintenance", "", fmt.Sprintf("%s to %s", begin, end), what})
		}
		e := extents[work.Section]
		look.Labelled = true
		if e.top == e.bottom {
			e = extent{e.top - stationHeight, e.bottom + stationHeight}
		}
		d.add(look, work.ID, fmt.Sprintf("%s to %s; %s", begin, end, what), []spot{{float64(begin), e.top}, {float64(end), e.bottom}})
	}
}
