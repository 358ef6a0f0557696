package importers

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/railmilp/railmilp/problem"
)

// timetable is one day's trains, as a feed or a spreadsheet gives them.
type timetable struct {
	*stations
	trips []trip
	// order is the line, if the source lists its stations in order.
	order []place
	// tracks holds the track names that calls refer to; the first is "".
	tracks []string
	// note says where the timetable is from.
	note string
	// parts and cuts say what became of the trips.
	parts []part
	cuts  map[int][]string
}

type trip struct {
	name, route string
	profit      *float64
	calls       []call
	// origin is the index of the timetable's trip that this is, or is a part of.
	origin int
	// skewed says that the source has running times that contradict its calls.
	skewed bool
}

// call is a stop or a passage. Times are seconds after the first midnight.
type call struct {
	station            place
	arrival, departure int32
	track              int16
	stop               bool
	estimated          bool // the times are interpolated
}

// noTime stands for a time that the source leaves blank.
const noTime = math.MinInt32

func (t *trip) departure() int32 { return t.calls[0].departure }

// problem makes the problem that the options ask for.
func (t *timetable) problem(ctx context.Context, extra *sideTables, opts *Options, r *Result) (*Result, error) {
	if len(t.trips) == 0 {
		return nil, r.nothingLeft()
	}
	for i, trip := range t.trips {
		t.trips[i].origin = i
		for _, c := range trip.calls {
			t.list[c.station].served = true
		}
	}
	infra, err := readInfrastructure(extra.infrastructure, t.stations, opts.Kind, r)
	if err != nil {
		return nil, err
	}
	net := newNetwork(t)
	if opts.Kind == problem.Periodic && opts.From == "" && t.order == nil {
		return t.periodic(ctx, net, slices.Clone(t.trips), infra, extra, opts, r)
	}
	line, err := net.chooseLine(ctx, infra, opts, r)
	if err != nil {
		return nil, err
	}
	trains := line.trains(opts.Kind == problem.Corridor || opts.Kind == "", r)
	if opts.Kind == problem.Periodic {
		return t.periodic(ctx, nil, trains, infra, extra, opts, r)
	}
	if trains = t.leavingWithin(trains, opts.Start, opts.End, r); len(trains) == 0 {
		return nil, r.nothingLeft()
	}
	if opts.Kind == problem.Revision {
		p, err := line.revision(trains, infra, extra, opts, r)
		if err != nil {
			return nil, err
		}
		return t.finish(r, p)
	}
	return t.finish(r, line.corridor(trains, infra, opts, r))
}

// finish takes the problem, if it is valid, and compares it with the timetable.
func (t *timetable) finish(r *Result, p problem.Problem) (*Result, error) {
	if _, err := r.finish(p); err != nil {
		return nil, err
	}
	t.compare(r)
	return r, nil
}

// leavingWithin returns the trains that leave in [start, end), in that order.
func (t *timetable) leavingWithin(trains []trip, start, end *problem.Instant, r *Result) []trip {
	slices.SortStableFunc(trains, func(a, b trip) int { return cmp.Compare(a.departure(), b.departure()) })
	var early, late string
	if start != nil {
		early = fmt.Sprintf("trains that leave before %s (--start)", start)
	}
	if end != nil {
		late = fmt.Sprintf("trains that leave at %s or later", end)
	}
	dropped := map[string]bool{}
	trains = slices.DeleteFunc(trains, func(train trip) bool {
		switch leaves := problem.Instant(train.departure()); {
		case start != nil && leaves < *start:
			r.leaveOut(train.name, early)
		case end != nil && leaves >= *end:
			r.leaveOut(train.name, late)
		default:
			return false
		}
		t.cut(train, "a part of the train leaves outside the span of time")
		dropped[train.name] = true
		return true
	})
	r.forget(dropped)
	return trains
}
