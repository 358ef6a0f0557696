package timetable

import (
	"slices"

	"github.com/railmilp/railmilp/internal/files/sheet"
	"github.com/railmilp/railmilp/problem/revision"
)

// mayCancel reports whether the rows of a problem's trains have a status.
func mayCancel(p *revision.Problem) bool { return slices.Contains(p.Rules(), "cancel_cost") }

func revisionRows(p *revision.Problem, s *revision.Solution) (rows [][]sheet.Value) {
	const beforeStatus = 11
	actual, index, withStatus := map[string][]revision.Slot{}, p.SectionIndex(), mayCancel(p)
	for _, run := range s.Trains {
		actual[run.ID] = run.Events
	}
	// A cancelled train keeps its rows, without times and tracks.
	add := func(id string, k int, section string, stop bool, planned *revision.Event) {
		var begin, end, track, delay sheet.Value
		status := "cancelled"
		if slots := actual[id]; slots != nil {
			begin, end, track, status = instant(&slots[k].Begin), instant(&slots[k].End), sheet.Text(slots[k].Track), "runs"
			if planned != nil {
				delay = sheet.Int(int64(slots[k].End - planned.End))
			}
		}
		row := []sheet.Value{sheet.Text(id), sheet.Text(section), sheet.Text(string(p.Sections[index[section]].Type)), begin, end, track, yesOrNo(stop)}
		if planned != nil {
			row = append(row, instant(&planned.Begin), instant(&planned.End), sheet.Text(planned.Track), delay)
		}
		if withStatus {
			row = slices.Concat(row, make([]sheet.Value, beforeStatus-len(row)), []sheet.Value{sheet.Text(status)})
		}
		rows = append(rows, row)
	}
	for _, train := range p.Trains {
		for k, e := range train.Events {
			add(train.ID, k, e.Section, e.Stop, &e)
		}
	}
	for _, train := range p.Insertions {
		for k, e := range train.Events {
			add(train.ID, k, e.Section, e.Stop, nil)
		}
	}
	for _, work := range p.Maintenance {
		begin := int64(s.Maintenance[slices.IndexFunc(s.Maintenance, func(c revision.Closure) bool { return c.ID == work.ID })].Begin)
		for _, track := range work.Tracks {
			rows = append(rows, []sheet.Value{
				sheet.Text(work.ID), sheet.Text(work.Section), sheet.Text("maintenance"), sheet.Time(begin), sheet.Time(begin + work.Duration), sheet.Text(track),
			})
		}
	}
	return rows
}
