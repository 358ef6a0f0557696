// Package timetable lists a solution train by train, for spreadsheets and pictures.
package timetable

import (
	"strings"

	"github.com/railmilp/railmilp/internal/files/sheet"
	"github.com/railmilp/railmilp/problem"
	"github.com/railmilp/railmilp/problem/corridor"
	"github.com/railmilp/railmilp/problem/dispatch"
	"github.com/railmilp/railmilp/problem/periodic"
	"github.com/railmilp/railmilp/problem/pesp"
	"github.com/railmilp/railmilp/problem/revision"
)

// Table returns a row for each call, event or operation of a solution that passes Check.
func Table(p problem.Problem, s problem.Solution) (header []string, rows [][]sheet.Value) {
	switch p := p.(type) {
	case *corridor.Problem:
		header = strings.Fields("train station arrival departure planned_arrival planned_departure delay_seconds status")
		return header, rowsOf(p, s, corridorRows)
	case *revision.Problem:
		header = strings.Fields("train section type begin end track stop planned_begin planned_end planned_track delay_seconds")
		if mayCancel(p) {
			header = append(header, "status")
		}
		return header, rowsOf(p, s, revisionRows)
	case *periodic.Problem:
		return strings.Fields("train line direction station arrival departure stop lane"), rowsOf(p, s, periodicRows)
	case *pesp.Problem:
		return strings.Fields("event time type stop line direction repetition"), rowsOf(p, s, eventRows)
	case *dispatch.Problem:
		return strings.Fields("train operation name start end start_seconds resources cost"), rowsOf(p, s, dispatchRows)
	}
	return nil, nil
}

func rowsOf[P problem.Problem, S problem.Solution](p P, s problem.Solution, list func(P, S) [][]sheet.Value) [][]sheet.Value {
	if typed, ok := s.(S); ok {
		return list(p, typed)
	}
	return nil
}

func instant(t *problem.Instant) sheet.Value {
	if t == nil {
		return sheet.Value{}
	}
	return sheet.Time(int64(*t))
}

func yesOrNo(b bool) sheet.Value {
	if b {
		return sheet.Text("yes")
	}
	return sheet.Text("no")
}

func corridorRows(p *corridor.Problem, s *corridor.Solution) (rows [][]sheet.Value) {
	actual := map[string][]corridor.Call{}
	for _, run := range s.Trains {
		actual[run.ID] = run.Calls
	}
	for _, train := range p.Trains {
		for k, planned := range train.Calls {
			call, delay, status := corridor.Call{}, sheet.Value{}, "cancelled"
			if calls := actual[train.ID]; calls != nil {
				if call, status = calls[k], "runs"; k < len(calls)-1 {
					delay = sheet.Int(int64(*call.Departure - *planned.Departure))
				} else {
					delay = sheet.Int(int64(*call.Arrival - *planned.Arrival))
				}
			}
			rows = append(rows, []sheet.Value{
				sheet.Text(train.ID), sheet.Text(planned.Station), instant(call.Arrival), instant(call.Departure),
				instant(planned.Arrival), instant(planned.Departure), delay, sheet.Text(status),
			})
		}
	}
	return rows
}
