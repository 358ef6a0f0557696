package importers

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/railmilp/railmilp/internal/algo/arith"
	"github.com/railmilp/railmilp/problem"
	"github.com/railmilp/railmilp/problem/periodic"
)

// service is trains that make the same calls, evenly spaced in a period.
type service struct {
	trip      // the first of them
	frequency int
}

// periodic makes lines of the trains that leave in one period. The network finds
// the stations that they pass; it is nil if their calls are complete already.
func (t *timetable) periodic(ctx context.Context, net *network, trains []trip, infra *infrastructure, extra *sideTables, opts *Options, r *Result) (*Result, error) {
	if len(trains) == 0 {
		return nil, r.nothingLeft()
	}
	period := cmp.Or(int64(opts.Period/time.Second), hour)
	start := valueOr(opts.Start, typicalStart(trains, period))
	end := start + problem.Instant(period)
	if trains = leavingWithin(trains, &start, &end, r); len(trains) == 0 {
		return nil, r.nothingLeft()
	}
	r.assume("the trains that leave from %s to before %s repeat all day (--start, --period)", start, end)
	p := &periodic.Problem{Note: t.note, Period: period, Step: opts.step(), MinTransfer: secondsOr(opts.MinTransfer, defaultMinTransfer)}
	services := groupServices(withoutLoops(trains, r), period, p.Step)
	snapped := snappedRemark(p.Step)
	for i := range services {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		s := &services[i]
		if stops := len(s.calls); net != nil {
			if s.calls = net.withPassages(s.calls, func(_, _ place) bool { return true }); len(s.calls) > stops {
				r.assumeOf(s.name, passagesRemark)
			}
		}
		if snap(s.calls, p.Step) {
			r.assumeOf(s.name, snapped)
		}
	}
	p.Lines = t.lines(services, secondsOr(opts.DwellSlack, defaultDwellSlack), r)
	if opts.Period == 0 {
		shortenPeriod(p)
	}
	r.assume("a line keeps the running times of its first train, and may stop up to %s longer (--dwell-slack)", span(secondsOr(opts.DwellSlack, defaultDwellSlack)))
	r.assume("passengers need %s to change (--min-transfer)", span(p.MinTransfer))
	return completePeriodic(p, t.stations, infra, extra, opts, r)
}

// typicalStart returns the first departure if all lie within a period, noon if
// trains leave then, and otherwise the start of the busiest period.
func typicalStart(trains []trip, period int64) problem.Instant {
	first, last := int64(trains[0].departure()), int64(trains[0].departure())
	leaving := map[int64]int{}
	for _, t := range trains {
		leaves := int64(t.departure())
		first, last = min(first, leaves), max(last, leaves)
		leaving[leaves/period]++
	}
	best := 12 * hour / period
	if last-first < period {
		return problem.Instant(first)
	}
	if leaving[best] == 0 {
		for i := first / period; i <= last/period; i++ {
			if leaving[i] > leaving[best] {
				best = i
			}
		}
	}
	return problem.Instant(best * period)
}

// withoutLoops splits each train that returns to a station, since a line cannot.
func withoutLoops(trains []trip, r *Result) []trip {
	var simple []trip
	for _, t := range trains {
		seen, start := map[place]bool{}, 0
		for k, c := range t.calls {
			if seen[c.station] {
				simple = append(simple, trip{name: t.name, route: t.route, calls: slices.Clone(t.calls[start:k])})
				start, seen = k-1, map[place]bool{t.calls[k-1].station: true}
			}
			seen[c.station] = true
		}
		if start > 0 {
			r.assumeOf(t.name, "trains that call at a station twice, with each part as a line of its own")
		}
		t.calls = t.calls[start:]
		simple = append(simple, t)
	}
	return simple
}

// serviceKey is equal for trains that stop at and pass the same stations.
func serviceKey(calls []call) string {
	passes := slices.DeleteFunc(slices.Clone(calls), func(c call) bool { return c.stop })
	return fmt.Sprintf("%q %q", patternKey(calls), patternKey(passes))
}

// groupServices joins trains with the same calls if they are about evenly
// spaced, and could be exactly so on the grid.
func groupServices(trains []trip, period, step int64) []service {
	var groups [][]trip
	index := map[string]int{}
	for _, t := range trains {
		key := serviceKey(t.calls)
		if _, known := index[key]; !known {
			index[key], groups = len(groups), append(groups, nil)
		}
		groups[index[key]] = append(groups[index[key]], t)
	}
	var services []service
	for _, group := range groups {
		count := int64(len(group))
		even := period%(count*step) == 0
		for i, t := range group {
			off := int64(t.departure()-group[0].departure()) - int64(i)*period/count
			even = even && 3*max(off, -off) <= period/count
		}
		if even {
			services = append(services, service{group[0], len(group)})
			continue
		}
		for _, t := range group {
			services = append(services, service{t, 1})
		}
	}
	return services
}

// lines pairs each service with one that runs the other way as often, if there is one.
func (t *timetable) lines(services []service, slack int64, r *Result) []periodic.Line {
	unpaired := map[string][]int{}
	returns := make([]*service, len(services))
	paired := make([]bool, len(services))
	for i, s := range services {
		reversed := slices.Clone(s.calls)
		slices.Reverse(reversed)
		own, opposite := fmt.Sprint(s.frequency, serviceKey(s.calls)), fmt.Sprint(s.frequency, serviceKey(reversed))
		if waiting := unpaired[opposite]; len(waiting) > 0 {
			returns[waiting[0]], paired[i], unpaired[opposite] = &services[i], true, waiting[1:]
		} else {
			unpaired[own] = append(unpaired[own], i)
		}
	}
	var lines []periodic.Line
	r.Planned = &periodic.Solution{}
	names := uniqueNames{}
	for i, s := range services {
		if paired[i] {
			continue
		}
		line := t.lineOf(s, returns[i], slack)
		if line.ID = names.take(cmp.Or(s.route, s.name)); line.OneWay {
			r.assumeOf(line.ID, "lines that run one way, since no train in the period returns as often with the same stops")
		}
		times := periodic.LineTimes{ID: line.ID, Out: timedCalls(t.stations, s.calls)}
		if !line.OneWay {
			times.Back = timedCalls(t.stations, returns[i].calls)
		}
		lines, r.Planned.Lines = append(lines, line), append(r.Planned.Lines, times)
	}
	return lines
}

func timedCalls(known *stations, calls []call) []periodic.TimedCall {
	timed := make([]periodic.TimedCall, len(calls))
	for k, c := range calls {
		timed[k] = periodic.TimedCall{Station: known.name(c.station), Arrival: new(problem.Instant(c.arrival)), Departure: new(problem.Instant(c.departure))}
	}
	timed[0].Arrival, timed[len(timed)-1].Departure = nil, nil
	return timed
}

func (t *timetable) lineOf(out service, back *service, slack int64) periodic.Line {
	line := periodic.Line{Frequency: out.frequency, OneWay: back == nil}
	last := len(out.calls) - 1
	for k, c := range out.calls {
		made := periodic.Call{Station: t.name(c.station)}
		dwell := int64(c.departure - c.arrival)
		dwellBack := dwell
		if k > 0 {
			made.Run = int64(c.arrival - out.calls[k-1].departure)
		}
		if k > 0 && back != nil {
			here := back.calls[last-k]
			dwellBack = int64(here.departure - here.arrival)
			if run := int64(back.calls[last-k+1].arrival - here.departure); run != made.Run {
				made.RunBack = &run
			}
		}
		if k > 0 && k < last {
			if made.Dwell = [2]int64{min(dwell, dwellBack), max(dwell, dwellBack)}; c.stop {
				made.Dwell[1] += slack
			}
		}
		if !c.stop {
			made.Stop = new(false)
		}
		line.Calls = append(line.Calls, made)
	}
	return line
}

// shortenPeriod divides the period and all frequencies by their common divisor.
func shortenPeriod(p *periodic.Problem) {
	var divisor int64
	for _, line := range p.Lines {
		divisor = arith.GCD(divisor, int64(line.Frequency))
	}
	p.Period /= divisor
	for i := range p.Lines {
		p.Lines[i].Frequency /= int(divisor)
	}
}
