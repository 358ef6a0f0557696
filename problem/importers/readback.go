package importers

import (
	"fmt"
	"maps"
	"slices"

	"github.com/railmilp/railmilp/problem"
	"github.com/railmilp/railmilp/problem/corridor"
	"github.com/railmilp/railmilp/problem/periodic"
	"github.com/railmilp/railmilp/problem/revision"
)

// imported is the timetable that a finished problem holds, whatever its kind.
type imported struct {
	// calls returns those of a train, with noTime where the problem has no time.
	calls        func(part) []call
	step, period int32
	// The reasons for a time that is rounded, and for one that the run before it pushes on.
	roundedReason, pushedReason string
}

func readBack(r *Result, known *stations) *imported {
	places := known.places()
	im := &imported{step: 1}
	switch p := r.Problem.(type) {
	case *corridor.Problem:
		trains := byID(p.Trains, func(t *corridor.Train) string { return t.ID })
		im.step, im.calls = int32(p.Step), func(of part) []call { return corridorTimes(trains[of.id], places) }
	case *revision.Problem:
		trains := byID(p.Trains, func(t *revision.Train) string { return t.ID })
		im.calls = func(of part) []call { return revisionTimes(trains[of.id], places) }
	case *periodic.Problem:
		lines := byID(p.Lines, func(l *periodic.Line) string { return l.ID })
		planned := byID(r.Planned.Lines, func(l *periodic.LineTimes) string { return l.ID })
		im.step, im.period = int32(p.Step), int32(p.Period)
		im.calls = func(of part) []call { return periodicTimes(p.Period, lines[of.id], planned[of.id], of, places) }
	}
	im.roundedReason = fmt.Sprintf("times are rounded to %s (--step)", span(int64(im.step)))
	im.pushedReason = fmt.Sprintf("a run between two stations lasts at least %s", span(int64(im.step)))
	return im
}

func byID[T any](list []T, id func(*T) string) map[string]*T {
	index := make(map[string]*T, len(list))
	for i := range list {
		index[id(&list[i])] = &list[i]
	}
	return index
}

func keys[T any](index map[string]T) []string { return slices.Sorted(maps.Keys(index)) }

func timeOrNone(t *problem.Instant) int32 { return int32(valueOr(t, noTime)) }

func corridorTimes(train *corridor.Train, places map[string]place) []call {
	calls := make([]call, len(train.Calls))
	for k, c := range train.Calls {
		calls[k] = call{station: places[c.Station], arrival: timeOrNone(c.Arrival), departure: timeOrNone(c.Departure)}
	}
	return calls
}

func revisionTimes(train *revision.Train, places map[string]place) []call {
	calls := make([]call, 0, len(train.Events)/2+1)
	for _, e := range train.Events {
		if s, isStation := places[e.Section]; isStation {
			calls = append(calls, call{station: s, arrival: int32(e.Begin), departure: int32(e.End)})
		}
	}
	return calls
}

// periodicTimes runs a train from its planned departure with the line's running
// times, and with the planned waits as far as the line allows them.
func periodicTimes(period int64, line *periodic.Line, times *periodic.LineTimes, of part, places map[string]place) []call {
	planned, last := times.Out, len(line.Calls)-1
	if of.back {
		planned = times.Back
	}
	at := int64(*planned[0].Departure) + int64(of.nth)*period/int64(line.Trains())
	calls := make([]call, last+1)
	for k := range calls {
		here := line.Calls[k]
		run := here.Run
		if of.back {
			if here, run = line.Calls[last-k], 0; k > 0 {
				run = line.Calls[last-k+1].Back()
			}
		}
		at += run
		calls[k] = call{station: places[here.Station], arrival: int32(at)}
		if k > 0 && k < last {
			at += min(max(int64(*planned[k].Departure-*planned[k].Arrival)%period, here.Dwell[0]), here.Dwell[1])
		}
		calls[k].departure = int32(at)
	}
	calls[0].arrival, calls[last].departure = noTime, noTime
	return calls
}
