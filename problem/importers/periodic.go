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
	trip // the first of them, as the problem has it
	// trains holds them all, as the source has them.
	trains []trip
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
	if trains = t.leavingWithin(trains, &start, &end, r); len(trains) == 0 {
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
		s.calls = slices.Clone(s.calls)
		if stops := len(s.calls); net != nil {
			if s.calls = net.withPassages(s.calls, func(_, _ place) bool { return true }); len(s.calls) > stops {
				r.assumeOf(s.name, passagesRemark)
			}
		}
		if snap(s.calls, p.Step) {
			r.assumeOf(s.name, snapped)
		}
	}
	if opts.Period == 0 {
		p.Period /= commonFrequency(services)
	}
	p.Lines = t.lines(services, period, p.Period, secondsOr(opts.DwellSlack, defaultDwellSlack), r)
	r.assume("a line keeps the running times of its first train, and may stop up to %s longer (--dwell-slack)", span(secondsOr(opts.DwellSlack, defaultDwellSlack)))
	r.assume("passengers need %s to change (--min-transfer)", span(p.MinTransfer))
	return t.completePeriodic(p, infra, extra, opts, r)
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
				part := t
				part.calls = t.calls[start:k]
				simple = append(simple, part)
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

// jitter is the most seconds by which a train's time may differ from that of its
// line. Timetables in whole minutes differ so much by rounding alone.
const jitter = 60

// repeats reports whether a train runs as another does, some seconds later.
func (t *trip) repeats(first trip, later int64) bool {
	near := func(a, b int32) bool { off := int64(a-b) - later; return max(off, -off) <= jitter }
	for k, c := range t.calls {
		if k > 0 && !near(c.arrival, first.calls[k].arrival) || k < len(t.calls)-1 && !near(c.departure, first.calls[k].departure) {
			return false
		}
	}
	return true
}

// groupServices joins trains with the same calls if they are evenly spaced at
// every station, and can be so on the grid.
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
		slices.SortStableFunc(group, func(a, b trip) int { return cmp.Compare(a.departure(), b.departure()) })
		count := int64(len(group))
		even := period%(count*step) == 0
		for i, t := range group {
			even = even && t.repeats(group[0], int64(i)*period/count)
		}
		if even {
			services = append(services, service{group[0], group})
			continue
		}
		for _, t := range group {
			services = append(services, service{t, []trip{t}})
		}
	}
	return services
}

// commonFrequency returns how often all services repeat together.
func commonFrequency(services []service) (divisor int64) {
	for _, s := range services {
		divisor = arith.GCD(divisor, int64(len(s.trains)))
	}
	return divisor
}
