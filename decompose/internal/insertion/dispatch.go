package insertion

import (
	"cmp"
	"context"
	"errors"
	"math/rand/v2"
	"slices"

	"github.com/railmilp/railmilp/decompose/internal/plan"
	"github.com/railmilp/railmilp/problem/dispatch"
)

// ErrStuck says that no timetable was found. It is no proof that there is none.
var ErrStuck = errors.New("insertion found no timetable")

// DispatchOptions are the settings of [Dispatch]. The zero value works.
type DispatchOptions struct {
	// Start, if set, is a timetable whose routes and orders are kept where they
	// still work. It need not be valid.
	Start *dispatch.Solution
	// Seed varies the choices made once plain insertion is stuck.
	Seed uint64
	// Attempts is how often to start afresh before giving up; 0 means 50.
	Attempts int
}

// Dispatch returns a timetable for a valid problem, the same one every time. The
// error is [ErrStuck] or that of the context.
//
// Trains that stand on the track keep their places and are inserted first, then
// the rest by departure. A train may push earlier ones back, but never into a
// deadlock. One that finds no path throws out a train that was in its way, which
// is inserted again after it. If that goes on for too long, the next attempt
// takes the trains in another order.
func Dispatch(ctx context.Context, p *dispatch.Problem, options DispatchOptions) (*dispatch.Solution, error) {
	network := plan.NewNetwork(p)
	b := builder{plan: plan.New(network), source: rand.NewPCG(options.Seed, 0)}
	b.random = rand.New(b.source)
	for attempt := range cmp.Or(options.Attempts, 50) {
		if b.load(b.outset(options.Start, attempt)) && b.complete(ctx, attempt) {
			var table plan.Timetable
			b.plan.Save(&table)
			return network.Solution(&table), nil
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
	}
	return nil, ErrStuck
}

type builder struct {
	plan   *plan.Plan
	source *rand.PCG
	random *rand.Rand
}

// outset returns the timetable that an attempt starts from.
func (b *builder) outset(start *dispatch.Solution, attempt int) *plan.Timetable {
	if start != nil && attempt == 0 {
		return b.plan.Read(start)
	}
	table := b.plan.Blank()
	// Trains that enter at one instant may need another order than their numbers'.
	if attempt%4 != 3 {
		for t := range b.plan.Trains() {
			b.plan.Stand(table, t)
		}
	}
	return table
}

// load loads a timetable, less the trains that do not fit.
func (b *builder) load(table *plan.Timetable) bool {
	for !b.plan.Load(table) {
		switch t := b.plan.Culprit(); table.Steps(t) {
		case 0:
			return false
		case 1:
			table.Drop(t)
		default:
			b.plan.Stand(table, t)
		}
	}
	return true
}

// complete inserts every train that is cut.
func (b *builder) complete(ctx context.Context, attempt int) bool {
	waiting := b.waiting(attempt)
	ejections := 0
	for len(waiting) > 0 && ctx.Err() == nil {
		t := waiting[0]
		style := b.style(t, attempt+ejections > 0)
		if b.plan.Insert(t, style) {
			waiting = waiting[1:]
			b.plan.Commit()
			continue
		}
		ejections++
		if ejections > 20+2*b.plan.Trains() {
			return false
		}
		if style.Avoid > 0 {
			continue
		}
		other := b.obstacle()
		if b.plan.IsCut(other) {
			// It is in the way where it stands, so it has to move first.
			i := slices.Index(waiting, other)
			waiting = slices.Insert(slices.Delete(waiting, i, i+1), 0, other)
			continue
		}
		_, last := b.plan.Ends(other)
		b.plan.Cut(b.plan.Start(other), last)
		waiting = slices.Insert(waiting, 1, other)
	}
	return len(waiting) == 0
}

// waiting lists the trains that are cut, in the order to insert them.
func (b *builder) waiting(attempt int) []int {
	var standing, coming []int
	for t := range b.plan.Trains() {
		switch {
		case !b.plan.IsCut(t):
		case b.plan.Stands(t):
			standing = append(standing, t)
		default:
			coming = append(coming, t)
		}
	}
	slices.SortStableFunc(coming, func(s, t int) int { return cmp.Compare(b.plan.Departure(s), b.plan.Departure(t)) })
	trains := slices.Concat(standing, coming)
	shuffled := trains[:min(attempt, 1)*len(standing)]
	if attempt%3 == 2 {
		shuffled = trains
	}
	b.random.Shuffle(len(shuffled), func(i, j int) { shuffled[i], shuffled[j] = shuffled[j], shuffled[i] })
	return trains
}

// obstacle returns the train to blame for a failure: now and then any train, so
// that two cannot throw each other out for ever.
func (b *builder) obstacle() int {
	if t := b.plan.Culprit(); t >= 0 && b.random.IntN(8) > 0 {
		return t
	}
	return b.random.IntN(b.plan.Trains())
}

func (b *builder) style(t int, varied bool) plan.Style {
	style := plan.Style{Push: 1.5, Crowd: 0.3, Haste: 0.1}
	if varied {
		style.Push, style.Crowd, style.Shuffle = 3*b.random.Float64(), b.random.Float64(), b.source
		if b.random.IntN(4) == 0 {
			// Connections within a train, and third trains, can rule out the cheapest route.
			first, last := b.plan.Ends(t)
			style.Avoid = first + b.random.Int32N(last-first)
		}
	}
	return style
}
