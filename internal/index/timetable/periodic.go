package timetable

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/railmilp/railmilp/internal/files/sheet"
	"github.com/railmilp/railmilp/problem/periodic"
)

// Call is a periodic train at a station. Its two times are equal at the ends.
type Call struct {
	Station            string
	Arrival, Departure int64
}

// Plan returns a line's calls in running order, each with the Run that leads to it.
func Plan(line *periodic.Line, back bool) []periodic.Call {
	if !back {
		return line.Calls
	}
	plan := slices.Clone(line.Calls)
	for k := range plan {
		plan[k].Dwell = plan[k].BackDwell()
		if plan[k].Run = 0; k+1 < len(plan) {
			plan[k].Run = line.Calls[k+1].Back()
		}
	}
	slices.Reverse(plan)
	return plan
}

// Unwrap returns the first train of a line in one direction, with times that rise
// from a departure in the first period. It returns nil if the times are incomplete.
func Unwrap(line *periodic.Line, timed []periodic.TimedCall, back bool, period int64) []Call {
	plan := Plan(line, back)
	if len(timed) != len(plan) {
		return nil
	}
	calls := make([]Call, len(plan))
	var at int64
	for k, c := range timed {
		leaves := c.Departure
		if k == len(timed)-1 {
			leaves = c.Arrival
		}
		if leaves == nil || c.Station != plan[k].Station {
			return nil
		}
		arrival := at + plan[k].Run
		if at = arrival + ((int64(*leaves)-arrival)%period+period)%period; k == 0 || k == len(timed)-1 {
			arrival = at
		}
		calls[k] = Call{c.Station, arrival, at}
	}
	return calls
}

func periodicRows(p *periodic.Problem, s *periodic.Solution) (rows [][]sheet.Value) {
	for i := range p.Lines {
		line := &p.Lines[i]
		times := s.Lines[slices.IndexFunc(s.Lines, func(l periodic.LineTimes) bool { return l.ID == line.ID })]
		if rows = append(rows, directionRows(p.Period, line, times.Out, "out")...); !line.OneWay {
			rows = append(rows, directionRows(p.Period, line, times.Back, "back")...)
		}
	}
	return rows
}

// directionRows lists every train that leaves in the first period.
func directionRows(period int64, line *periodic.Line, timed []periodic.TimedCall, direction string) (rows [][]sheet.Value) {
	plan, calls := Plan(line, direction == "back"), Unwrap(line, timed, direction == "back", period)
	interval := period / int64(line.Trains())
	for n := range int64(line.Trains()) {
		for k, c := range calls {
			offset := (n - calls[0].Departure/interval) * interval
			arrival, departure, lane := sheet.Time(c.Arrival+offset), sheet.Time(c.Departure+offset), sheet.Int(int64(cmp.Or(timed[k].Lane, 1)))
			if k == 0 {
				arrival = sheet.Value{}
			} else if k == len(calls)-1 {
				departure, lane = sheet.Value{}, sheet.Value{}
			}
			rows = append(rows, []sheet.Value{
				sheet.Text(fmt.Sprintf("%s %s %d", line.ID, direction, n+1)), sheet.Text(line.ID), sheet.Text(direction),
				sheet.Text(c.Station), arrival, departure, yesOrNo(plan[k].Stops()), lane,
			})
		}
	}
	return rows
}
