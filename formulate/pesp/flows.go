package pesp

import (
	"context"
	"maps"
	"slices"

	"github.com/railmilp/railmilp/formulate/internal/clock"
	"github.com/railmilp/railmilp/internal/index/network"
	"github.com/railmilp/railmilp/milp"
)

// flows adds the passengers to a model.
type flows struct {
	*builder
	least, most []int64 // the seconds of each link
	// slack holds the column w of each link that some trip may use.
	slack  map[int]milp.Col
	router *network.Router // at the start's timetable
	oneM   float64
}

func newFlows(b *builder) *flows {
	f := &flows{builder: b, slack: map[int]milp.Col{}}
	f.least, f.most = b.Spans()
	for _, seconds := range f.most {
		f.oneM = max(f.oneM, float64(seconds)/float64(b.Net.Step))
	}
	return f
}

func (f *flows) add(ctx context.Context) error {
	f.router = network.NewRouter(f.Journeys)
	f.router.Move(f.timetable)
	return f.eachTrip(ctx, func(r *routes) error {
		f.addTrip(r)
		return nil
	})
}

// slackOf returns w, the steps that a link takes beyond its least:
//
//	w = t(to) − t(from) − least             on board
//	w = t(to) − t(from) − least − slots × z    for a transfer, with 0 ≤ w < slots
//
// where least allows for the offsets of the two trains in the period.
func (f *flows) slackOf(i int) milp.Col {
	if w, made := f.slack[i]; made {
		return w
	}
	n, link, k := f.Net, f.Links[i], key(i, 0, 0)
	from, to := f.Rides[link.From], f.Rides[link.To]
	least := (int(f.least[i]) - to.Offset + from.Offset) / n.Step
	steps := []milp.Term{clock.Term(f.departs[to.Leg], 1), clock.Term(f.departs[from.Leg], -1)}
	if link.Transfer {
		steps = append(steps, f.addTurns(f.family("transfer_turns", f.byLink), k, least, n.Slots, steps...))
	}
	start := (f.Seconds(link, f.timetable) - int(f.least[i])) / n.Step
	w := f.AddCol(f.family("slack", f.byLink), k, milp.Column{Upper: float64(f.most[i]-f.least[i]) / float64(n.Step)}, float64(start))
	f.Model.Equal(f.family("link_time", f.byLink), k, float64(least), append(steps, clock.Term(w, -1))...)
	f.slack[i] = w
	return w
}

// addTrip sends a unit of flow x from boarding to alighting, at the least time of
// each link and the running time of the last ride:
//
//	Σ x(board) = 1    and    Σ x into a ride = Σ x out of it
func (f *flows) addTrip(r *routes) {
	origin, passengers := f.Origins[r.origin].Station, r.trip.Passengers
	name := func(part int) milp.Key { return key(origin, r.trip.To, part) }
	first, used := f.router.Route(r.origin, r.trip.To)
	last := first
	if len(used) > 0 {
		last = f.Links[used[0]].To
	}
	balance := map[int32][]milp.Term{}
	var boards []milp.Term
	for _, ride := range r.first {
		x := f.AddCol(f.family("board", f.byTripRide), name(int(ride)), milp.Binary(0), clock.OneIf(ride == first))
		boards, balance[ride] = append(boards, clock.Term(x, 1)), append(balance[ride], clock.Term(x, 1))
	}
	for _, ride := range r.last {
		x := f.AddCol(f.family("alight", f.byTripRide), name(int(ride)), milp.Column{Upper: 1, Cost: passengers * float64(f.Rides[ride].Run)}, clock.OneIf(ride == last))
		balance[ride] = append(balance[ride], clock.Term(x, -1))
	}
	for _, i := range r.links {
		link := f.Links[i]
		x := f.AddCol(f.family("flow", f.byTripLink), name(i), milp.Binary(passengers*float64(f.least[i])), clock.OneIf(slices.Contains(used, int32(i))))
		balance[link.From], balance[link.To] = append(balance[link.From], clock.Term(x, -1)), append(balance[link.To], clock.Term(x, 1))
		if f.most[i] > f.least[i] {
			f.addDelay(name(i), x, f.slackOf(i), passengers)
		}
	}
	f.Model.Equal(f.family("travel", f.byTrip), name(0), 1, boards...)
	for _, ride := range slices.Sorted(maps.Keys(balance)) {
		f.Model.Equal(f.family("balance", f.byTripRide), name(int(ride)), 0, balance[ride]...)
	}
}

// addDelay charges a trip for a link's slack if it uses the link:
//
//	delay ≥ w − M (1 − x)
func (f *flows) addDelay(k milp.Key, x, w milp.Col, passengers float64) {
	bigM := f.Model.Upper[w]
	if f.opts.OneM {
		bigM = f.oneM
	}
	f.AddDelay(f.family("delay", f.byTripLink), f.family("delayed", f.byTripLink), k, x, w, bigM, passengers*float64(f.Net.Step))
}
