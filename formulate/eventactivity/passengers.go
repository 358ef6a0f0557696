package eventactivity

import (
	"context"
	"fmt"
	"maps"
	"slices"

	"github.com/railmilp/railmilp/formulate"
	"github.com/railmilp/railmilp/formulate/internal/clock"
	"github.com/railmilp/railmilp/internal/index/activities"
	"github.com/railmilp/railmilp/milp"
)

// routes is the part of the network that one trip may use.
type routes struct {
	origin, trip int32 // positions in the network's demand
	first, last  []int32
	arcs         []int32
}

// eachTrip finds the routes of every trip. An activity is of no use if the fastest
// way through it, with no slack anywhere, is slower than some path with all slacks
// at their most.
func (b *builder) eachTrip(ctx context.Context, do func(*routes) error) error {
	n := b.net
	soonest, latest, onward := activities.NewRouter(n, false), activities.NewRouter(n, false), activities.NewRouter(n, true)
	spans := make([]int32, len(n.Arcs))
	for i, a := range n.Arcs {
		spans[i] = a.Span
	}
	latest.SetSlacks(spans)
	for o, origin := range n.Origins {
		soonest.Search(origin.Departures)
		latest.Search(origin.Departures)
		for t, trip := range origin.Trips {
			onward.Search(trip.Arrivals)
			limit := latest.Time[latest.Nearest(trip.Arrivals)]
			slow := func(event int32) bool { return soonest.Time[event]+onward.Time[event] > limit }
			r := routes{int32(o), int32(t), slices.DeleteFunc(slices.Clone(origin.Departures), slow), slices.DeleteFunc(slices.Clone(trip.Arrivals), slow), nil}
			for i, a := range n.Arcs {
				// No shortest journey needs to board again at its origin.
				if n.Problem.Activities[i].Carries() && soonest.Time[a.From]+n.Least(int32(i))+onward.Time[a.To] <= limit && !slices.Contains(origin.Departures, a.To) {
					r.arcs = append(r.arcs, int32(i))
				}
			}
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

// addPassengers sends a unit of flow x for each trip, from boarding to alighting. It
// pays the lower bound and the penalty of each activity that it uses, and its slack:
//
//	Σ x(board) = 1    and    Σ x into an event = Σ x out of it
//	delay ≥ y − span × (1 − x)
func (b *builder) addPassengers(ctx context.Context) error {
	n, trips := b.net, [][2]int{}
	tripLabel := func(dst []byte, k milp.Key) []byte { return fmt.Appendf(dst, "%d,%d", trips[k[1]][0], trips[k[1]][1]) }
	atEvent := func(dst []byte, k milp.Key) []byte { return b.eventLabel(append(tripLabel(dst, k), ','), k) }
	onActivity := func(dst []byte, k milp.Key) []byte { return b.activityLabel(append(tripLabel(dst, k), ','), k) }
	router := activities.NewRouter(n, false)
	router.SetSlacks(n.Slacks(b.start))
	return b.eachTrip(ctx, func(r *routes) error {
		origin := n.Origins[r.origin]
		trip := origin.Trips[r.trip]
		if r.trip == 0 {
			router.Search(origin.Departures)
		}
		trips = append(trips, [2]int{origin.Stop, trip.Stop})
		key := func(part int32) milp.Key { return milp.Key{part, int32(len(trips) - 1)} }
		last := router.Nearest(trip.Arrivals)
		first, used := last, []int32(nil)
		for ; router.Via[first] >= 0; first = n.Arcs[router.Via[first]].From {
			used = append(used, router.Via[first])
		}
		balance := map[int32][]milp.Term{}
		var boards []milp.Term
		for _, event := range r.first {
			x := clock.Term(b.AddCol(b.Family("board", atEvent), key(event), milp.Binary(0), clock.OneIf(event == first)), 1)
			boards, balance[event] = append(boards, x), append(balance[event], x)
		}
		for _, event := range r.last {
			x := b.AddCol(b.Family("alight", atEvent), key(event), milp.Column{Upper: 1}, clock.OneIf(event == last))
			balance[event] = append(balance[event], clock.Term(x, -1))
		}
		for _, i := range r.arcs {
			a := n.Arcs[i]
			x := b.AddCol(b.Family("flow", onActivity), key(i), milp.Binary(trip.Customers*float64(n.Least(i))), clock.OneIf(slices.Contains(used, i)))
			balance[a.From] = append(balance[a.From], clock.Term(x, -1))
			if balance[a.To] = append(balance[a.To], clock.Term(x, 1)); a.Span > 0 {
				b.AddDelay(b.Family("delay", onActivity), b.Family("delayed", onActivity), key(i), x, milp.Col(i), float64(a.Span), trip.Customers)
			}
		}
		b.Model.Equal(b.Family("travel", tripLabel), key(0), 1, boards...)
		for _, event := range slices.Sorted(maps.Keys(balance)) {
			b.Model.Equal(b.Family("balance", atEvent), key(event), 0, balance[event]...)
		}
		return nil
	})
}

// checkSize refuses a model that is too large. It stops counting flows at the
// limit, and scales up from the trips that it has seen.
func (b *builder) checkSize(ctx context.Context, routed bool) error {
	arcs := len(b.net.Arcs)
	rules := milp.Size{Rows: arcs, Columns: 2*arcs + len(b.net.At), Integers: arcs, Nonzeros: 4 * arcs}
	if !b.opts.Modulo {
		rules = milp.Size{Columns: arcs}
		b.eachCycle(func(cycle []activities.Step) {
			rules = milp.Size{Rows: rules.Rows + 1, Columns: rules.Columns + 1, Integers: rules.Integers + 1, Nonzeros: rules.Nonzeros + len(cycle) + 1}
		})
	}
	if err := formulate.CheckSize(rules, b.opts.MaxNonzeros, "use --method search, which needs no model"); err != nil || !routed {
		return err
	}
	estimate := func(flows int) error {
		size := milp.Size{Rows: rules.Rows + 5*flows/4, Columns: rules.Columns + 2*flows, Integers: rules.Integers + flows, Nonzeros: rules.Nonzeros + 5*flows}
		return formulate.CheckSize(size, b.opts.MaxNonzeros, "keep passengers on fixed paths with --model cycle-fixed or modulo-fixed")
	}
	trips, seen, flows := 0, 0, 0
	for _, origin := range b.net.Origins {
		trips += len(origin.Trips)
	}
	return b.eachTrip(ctx, func(r *routes) error {
		if seen, flows = seen+1, flows+len(r.arcs)+1; estimate(flows) != nil {
			return estimate(flows * trips / seen)
		}
		return nil
	})
}
