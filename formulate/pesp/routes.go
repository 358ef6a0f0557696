package pesp

import (
	"context"

	"github.com/railmilp/railmilp/formulate"
	"github.com/railmilp/railmilp/internal/index/network"
	"github.com/railmilp/railmilp/milp"
)

// routes is the part of the journeys' graph that one trip may use.
type routes struct {
	origin int // among the journeys' Origins
	trip   network.Trip
	// first and last are the rides that a journey may begin and end with.
	first, last []int32
	links       []int
}

// eachTrip finds the routes of every trip. A link is of no use if the fastest way
// through it, with all dwells and waits at their least, is slower than some
// route with all at their most.
func (f *flows) eachTrip(ctx context.Context, do func(r *routes) error) error {
	onward := map[int][]int64{}
	var r routes
	for o, origin := range f.Origins {
		soonest, latest := f.From(origin.Station, f.least), f.From(origin.Station, f.most)
		for _, trip := range origin.Trips {
			if onward[trip.To] == nil {
				onward[trip.To] = f.To(trip.To, f.least)
			}
			limit, _ := f.Arrival(trip.To, latest)
			if f.opts.AllRoutes {
				limit = network.Unreached - 1
			}
			r.origin, r.trip = o, trip
			f.keepWithin(&r, soonest, onward[trip.To], limit)
			if err := do(&r); err != nil {
				return err
			}
			if err := ctx.Err(); err != nil {
				return err
			}
		}
	}
	return nil
}

func (f *flows) keepWithin(r *routes, soonest, onward []int64, limit int64) {
	r.first, r.last, r.links = r.first[:0], r.last[:0], r.links[:0]
	for _, ride := range f.Boarding[f.Origins[r.origin].Station] {
		if onward[ride] <= limit {
			r.first = append(r.first, ride)
		}
	}
	for _, ride := range f.Alighting[r.trip.To] {
		if soonest[ride]+int64(f.Rides[ride].Run) <= limit {
			r.last = append(r.last, ride)
		}
	}
	for i, link := range f.Links {
		// No shortest journey boards again at its origin, or rides on from its destination.
		if soonest[link.From]+f.least[i]+onward[link.To] <= limit && soonest[link.To] > 0 && !f.alightsAt(link.From, r.trip.To) {
			r.links = append(r.links, i)
		}
	}
}

func (f *flows) alightsAt(ride int32, station int) bool {
	leg := &f.Net.Legs[f.Rides[ride].Leg]
	return leg.Alights && leg.To == station
}

// checkSize refuses a model that is too large. It stops counting at the limit,
// and scales up from the trips that it has seen.
func (f *flows) checkSize(ctx context.Context) error {
	const advice = "leave out small trips of the demand, or use --model lines"
	rules := len(f.Net.Legs) + len(f.Net.Clashes) + len(f.Links)
	for _, visits := range f.Net.Platforms {
		rules += len(visits) * len(visits)
	}
	for _, h := range f.Net.Halls {
		for _, v := range h.Visits {
			rules += 3 * len(h.Visits) * hallCycle(f.Net, h) / f.Net.Legs[v.Leg].Spacing
		}
	}
	for _, w := range f.Net.Wishes {
		rules += 2 * len(w.Ways)
	}
	trips, seen, links := 0, 0, 0
	for _, origin := range f.Origins {
		trips += len(origin.Trips)
	}
	estimate := func(links int) error {
		size := milp.Size{Rows: rules + 3*links/2, Columns: rules + 2*links, Integers: rules + links, Nonzeros: 4*rules + 5*links}
		return formulate.CheckSize(size, f.opts.MaxNonzeros, advice)
	}
	if err := estimate(0); err != nil || f.opts.RulesOnly {
		return err
	}
	return f.eachTrip(ctx, func(r *routes) error {
		if seen, links = seen+1, links+len(r.links)+1; estimate(links) != nil {
			return estimate(links * trips / seen)
		}
		return nil
	})
}
