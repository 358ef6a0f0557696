package timetable

import (
	"github.com/railmilp/railmilp/internal/files/sheet"
	"github.com/railmilp/railmilp/problem/pesp"
)

func eventRows(p *pesp.Problem, s *pesp.Solution) (rows [][]sheet.Value) {
	events := map[int]pesp.Event{}
	for _, e := range p.Events {
		events[e.ID] = e
	}
	for _, t := range s.Times {
		e, stop := events[t.Event], sheet.Value{}
		if e.Type != "" {
			stop = sheet.Int(int64(e.Stop))
		}
		rows = append(rows, []sheet.Value{
			sheet.Int(int64(e.ID)), sheet.Int(int64(t.Time)), sheet.Text(e.Type), stop, sheet.Text(e.Line), sheet.Text(e.Direction), sheet.Text(e.Repetition),
		})
	}
	return rows
}
