package tolls

import (
	"math"
	"slices"

	"github.com/railmilp/railmilp/decompose/revisionsolve/internal/curve"
	"github.com/railmilp/railmilp/decompose/revisionsolve/internal/route"
	"github.com/railmilp/railmilp/internal/index/visits"
)

// Relaxation raises a bound on a problem round by round. Its course depends on nothing but its calls.
type Relaxation struct {
	*visits.Index
	// whole has the points of the problem, and Index those within the limits of the present case.
	whole  []visits.Point
	limits []limit
	gauges []gauge
	// seeing lists the gauges that see each option of each visit of a train.
	seeing [][][]int32
	rows   []row
	trains []train
	necks  []*neck
	blocks []*block

	router route.Router
	// tolls are those of the rows as of the latest round. They are replaced, and never changed.
	tolls *route.Tolls
	// unit is about what it costs to hold a train up for another.
	unit   float64
	rounds int
	// fresh says that no round has yet seen the present case.
	fresh bool

	pause func(work int64) (goOn bool)
	// work is what has been done since the last pause.
	work int64
}

type train struct {
	block
	// forfeit is the cost of having no path: that of cancelling, or else a high one.
	forfeit float64
	// call is set if a neck may serve the train.
	call *call
}

// New returns the relaxation of a problem in which each train can run alone or be
// cancelled. It calls pause now and then with the work that it has done, in tenths of
// a microsecond, and gives up a round if that returns false.
func New(x *visits.Index, pause func(work int64) (goOn bool)) *Relaxation {
	whole := x.Points
	x = new(*x)
	x.Points = slices.Clone(whole)
	r := &Relaxation{Index: x, whole: whole, fresh: true, trains: make([]train, len(x.Users)-len(x.Problem.Maintenance)), pause: pause}
	r.router.Line = route.NewLine(x)
	for v := r.trainVisits(); int(v) < len(x.Visits); v++ {
		if closed := r.closed(&x.Visits[v]); closed.from <= closed.to {
			r.router.Book(route.Slot{Begin: closed.from, End: closed.to, Visit: v}, 0)
		}
	}
	r.survey()
	r.weigh()
	for u := range r.trains {
		r.blocks = append(r.blocks, &r.trains[u].block)
	}
	r.findNecks()
	return r
}

// weigh sets the unit and the forfeits.
func (r *Relaxation) weigh() {
	high := 0.0
	for u := range r.trains {
		user := &r.Users[u]
		first, last := &r.Points[user.FirstPoint], &r.Points[user.LastPoint]
		price, gaps := user.TravelPrice, 0.0
		for v := user.FirstVisit; v <= user.LastVisit; v++ {
			section := r.Section(&r.Visits[v])
			price, gaps = price+r.Points[r.Visits[v].Begin].Price, gaps+float64(max(1, section.Clearance))
			if section.Headway != nil {
				gaps += float64(*section.Headway)
			}
		}
		visits := float64(user.LastVisit - user.FirstVisit + 1)
		r.unit += max(price*gaps/visits, r.Problem.Weights.TrackChange) / float64(len(r.trains))
		high = max(high, 2*price*float64(last.Latest-first.Earliest)+visits*r.Problem.Weights.TrackChange, user.CancelCost)
	}
	for u := range r.trains {
		if r.trains[u].forfeit = high; r.Users[u].Cancellable {
			r.trains[u].forfeit = r.Users[u].CancelCost
		}
	}
}

// rest passes on the work done, and reports whether to go on.
func (r *Relaxation) rest() bool {
	work := r.work + r.router.Work()
	r.work = 0
	return r.pause(work)
}

// Round moves the tolls, and returns the bound that they prove, which may be lower than
// an earlier one. The search of each neck keeps so many sequences of a length.
func (r *Relaxation) Round(width int) float64 {
	const roundingError = 1e-9
	if !r.fresh {
		r.separate()
		r.post()
		r.mix()
	}
	r.rounds, r.fresh = r.rounds+1, false
	var memory curve.Arena
	r.tolls = &route.Tolls{Due: r.seeing, All: make([]route.Toll, len(r.gauges))}
	for g := range r.gauges {
		r.tolls.All[g] = r.gauges[g].charge(&memory, r.rows)
	}
	paid, tolls := 0.0, 0.0
	for _, w := range r.rows {
		if w.windows[0].set {
			tolls += w.toll
		}
	}
	for u := range int32(len(r.trains)) {
		if paid += r.price(u); !r.rest() {
			return math.Inf(-1)
		}
	}
	for _, n := range r.necks {
		tolls += r.serve(n, width)
	}
	return paid - tolls - roundingError*(paid+tolls)
}

// price returns the least that a train pays without the help of a neck, and adds that column.
func (r *Relaxation) price(u int32) float64 {
	t := &r.trains[u]
	ceiling := t.forfeit
	for _, c := range t.columns {
		if c.paths != nil {
			ceiling = min(ceiling, r.tolledCost(c))
		}
	}
	request := route.Request{User: u, Ceiling: r.above(ceiling), Tolls: r.tolls}
	if t.call != nil {
		request.Gate = &t.call.gate
	}
	p, cost := r.router.Route(request)
	if cost < t.forfeit {
		r.add(&t.block, &column{paths: []*route.Path{p}, cost: p.Cost})
	} else {
		r.add(&t.block, &column{cost: t.forfeit})
	}
	if cost = min(cost, ceiling); t.call != nil {
		r.appraise(t.call, cost)
		r.add(&t.block, &column{claims: []int32{t.call.claim}})
	}
	return cost
}

// above returns a ceiling that admits a cost in spite of rounding.
func (r *Relaxation) above(cost float64) float64 { return cost + crumb*(r.unit+cost) }
