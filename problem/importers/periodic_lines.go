package importers

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/railmilp/railmilp/problem"
	"github.com/railmilp/railmilp/problem/periodic"
)

// lines pairs each service with one that runs the other way as often, if there is
// one. The services fill a span of time, which is a multiple of the period.
func (t *timetable) lines(services []service, span, period, slack int64, r *Result) []periodic.Line {
	unpaired := map[string][]int{}
	returns := make([]*service, len(services))
	paired := make([]bool, len(services))
	for i, s := range services {
		reversed := slices.Clone(s.calls)
		slices.Reverse(reversed)
		own, opposite := fmt.Sprint(len(s.trains), serviceKey(s.calls)), fmt.Sprint(len(s.trains), serviceKey(reversed))
		if waiting := unpaired[opposite]; len(waiting) > 0 {
			returns[waiting[0]], paired[i], unpaired[opposite] = &services[i], true, waiting[1:]
		} else {
			unpaired[own] = append(unpaired[own], i)
		}
	}
	var lines []periodic.Line
	names := uniqueNames{}
	for i, s := range services {
		if paired[i] {
			continue
		}
		line := t.addLine(names.take(cmp.Or(s.route, s.name)), s, returns[i], period, slack, r)
		if line.Frequency = len(s.trains) / int(span/period); line.OneWay {
			r.assumeOf(line.ID, "lines that run one way, since no train in the period returns as often with the same stops")
		}
		lines = append(lines, line)
	}
	return lines
}

// addLine returns a line without its frequency, and records its planned times and its trains.
func (t *timetable) addLine(id string, out service, back *service, period, slack int64, r *Result) periodic.Line {
	line := t.lineOf(out, back, period, slack)
	line.ID = id
	times := periodic.LineTimes{ID: id, Out: timedCalls(t.stations, out.calls)}
	for nth, train := range out.trains {
		t.adopt(train, id, false, nth)
	}
	if back != nil {
		times.Back = timedCalls(t.stations, back.calls)
		for nth, train := range back.trains {
			t.adopt(train, id, true, nth)
		}
	}
	if r.Planned == nil {
		r.Planned = &periodic.Solution{}
	}
	r.Planned.Lines = append(r.Planned.Lines, times)
	return line
}

func timedCalls(known *stations, calls []call) []periodic.TimedCall {
	timed := make([]periodic.TimedCall, len(calls))
	for k, c := range calls {
		timed[k] = periodic.TimedCall{Station: known.name(c.station), Arrival: new(problem.Instant(c.arrival)), Departure: new(problem.Instant(c.departure))}
	}
	timed[0].Arrival, timed[len(timed)-1].Departure = nil, nil
	return timed
}

func (t *timetable) lineOf(out service, back *service, period, slack int64) periodic.Line {
	line := periodic.Line{OneWay: back == nil}
	last := len(out.calls) - 1
	for k, c := range out.calls {
		made := periodic.Call{Station: t.name(c.station)}
		dwell := int64(c.departure-c.arrival) % period
		dwellBack := dwell
		if k > 0 {
			made.Run = int64(c.arrival - out.calls[k-1].departure)
		}
		if k > 0 && back != nil {
			here := back.calls[last-k]
			dwellBack = int64(here.departure-here.arrival) % period
			if run := int64(back.calls[last-k+1].arrival - here.departure); run != made.Run {
				made.RunBack = &run
			}
		}
		if k > 0 && k < last {
			if made.Dwell = [2]int64{min(dwell, dwellBack), max(dwell, dwellBack)}; c.stop {
				made.Dwell[1] = min(made.Dwell[1]+slack, period-1)
			}
		}
		if !c.stop {
			made.Stop = new(false)
		}
		line.Calls = append(line.Calls, made)
	}
	return line
}
