package importers

import (
	"cmp"
	"fmt"

	"github.com/railmilp/railmilp/problem"
	"github.com/railmilp/railmilp/problem/corridor"
)

// corridor makes each train a request for its path.
func (l *line) corridor(trains []trip, infra *infrastructure, opts *Options, r *Result) *corridor.Problem {
	stops, km := l.stops(), l.kilometres(infra, r)
	p := &corridor.Problem{Name: l.name(stops[0]) + " – " + l.name(stops[len(stops)-1]), Note: l.note, Step: opts.step()}
	for i, s := range stops {
		station := corridor.Station{ID: l.name(s)}
		station.ArrivalHeadway, station.DepartureHeadway = infra.headways(s, opts.headway())
		if km != nil {
			station.Km = &km[i]
		}
		p.Stations = append(p.Stations, station)
	}
	request := corridor.Train{
		Profit:         cmp.Or(opts.Profit, defaultProfit),
		ShiftPenalty:   valueOr(opts.ShiftPenalty, defaultShift),
		StretchPenalty: valueOr(opts.StretchPenalty, defaultStretch),
		MaxShift:       new(secondsOr(opts.MaxShift, defaultMaxChange)),
		MaxStretch:     new(secondsOr(opts.MaxStretch, defaultMaxChange)),
	}
	r.assume("trains follow each other %s apart%s (--headway), and can overtake at every station", span(opts.headway()), infra.unlessGiven())
	r.assume("a train earns %g (--profit), less %g a minute of shift and %g a minute of extra waiting (--shift-penalty, --stretch-penalty)",
		request.Profit, request.ShiftPenalty, request.StretchPenalty)
	r.assume("it may shift by %s and wait %s longer (--max-shift, --max-stretch), or be cancelled", span(*request.MaxShift), span(*request.MaxStretch))
	snapped := snappedRemark(p.Step)
	for _, t := range trains {
		if l.adopt(t, t.name, false, 0); snap(t.calls, p.Step) {
			r.assumeOf(t.name, snapped)
		}
		train := request
		train.ID, train.Profit, train.Calls = t.name, valueOr(t.profit, request.Profit), l.corridorCalls(t.calls)
		p.Trains = append(p.Trains, train)
	}
	r.Summary = fmt.Sprintf("corridor %s: %s, %s", p.Name, counted(len(p.Trains), "train"), counted(len(stops), "station"))
	return p
}

func (l *line) corridorCalls(calls []call) []corridor.Call {
	made, times := make([]corridor.Call, len(calls)), make([]problem.Instant, 2*len(calls))
	for k, c := range calls {
		times[2*k], times[2*k+1] = problem.Instant(c.arrival), problem.Instant(c.departure)
		made[k] = corridor.Call{Station: l.name(c.station), Arrival: &times[2*k], Departure: &times[2*k+1]}
	}
	made[0].Arrival, made[len(made)-1].Departure = nil, nil
	return made
}
