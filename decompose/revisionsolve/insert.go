package revisionsolve

import (
	"context"
	"math"
	"slices"

	"github.com/railmilp/railmilp/decompose/revisionsolve/internal/clash"
	"github.com/railmilp/railmilp/internal/index/visits"
)

const (
	// stride is how many seconds of clashes each step of the sweep takes on, and
	// hindsight how far back it may think again.
	stride, hindsight = 300, 900
	// stepEffort is the work spent on making one step cheaper, and stepPatience the
	// work after which a step that finds nothing is given more freedom.
	stepEffort, stepPatience = 150_000, 3_000_000
	// sweepEffort is the work that a sweep gets if there is a timetable already.
	sweepEffort = 3_000_000
)

// settler returns a timetable of the users that are not absent, or nil.
type settler func(ctx context.Context, absent []bool) *clash.Result

// insert returns a first timetable, or nil. It has settle make room for the works
// and repair the plan, and then puts in the extra trains one by one.
func (w *worker) insert(ctx context.Context, settle settler) *clash.Result {
	absent := make([]bool, len(w.Users))
	for u := range absent {
		absent[u] = w.Users[u].Role == visits.Inserted
	}
	r := settle(ctx, absent)
	for u := range absent {
		if absent[u] && r != nil {
			absent[u] = false
			r = w.place(ctx, r, absent, int32(u))
		}
	}
	return r
}

// sweep settles the clashes among the users that are present in order of time,
// as a dispatcher would. A step that is stuck reopens more of the past, and in
// the end all of it. It gives up once the solver's work has reached a limit.
func (w *worker) sweep(ctx context.Context, absent []bool, limit int64) *clash.Result {
	until := int64(math.MinInt64)
	w.solver.Start(clash.Scope{Absent: absent, Until: &until})
	r := w.next(ctx, nil, unlimited)
	for r != nil && r.Overlooked < math.MaxInt64 {
		if w.solver.Work() >= limit {
			return nil
		}
		until = max(until, r.Overlooked) + stride
		r = w.advance(ctx, r, absent, until)
	}
	return r
}

// advance is one step of the sweep.
func (w *worker) advance(ctx context.Context, r *clash.Result, absent []bool, until int64) *clash.Result {
	for _, back := range [...]int64{hindsight, 4 * hindsight} {
		scope := w.around(r, func(v *visits.Visit) bool {
			return r.Times[v.End()] >= until-back && r.Times[w.Users[v.User].FirstPoint] <= until
		})
		scope.Absent, scope.Until, scope.Hasty = absent, &until, true
		w.solver.Start(scope)
		if next := w.descend(ctx, r.Timetable, stepPatience, stepEffort); next != nil {
			return next
		}
	}
	w.solver.Start(clash.Scope{Absent: absent, Until: &until})
	return w.lastResort(ctx, r.Timetable)
}

// place puts a train in between the others or, failing that, moves them too.
func (w *worker) place(ctx context.Context, r *clash.Result, absent []bool, u int32) *clash.Result {
	w.solver.Start(clash.Scope{Absent: absent, Around: r, Pinned: w.pinning(func(other int32) bool { return other != u })})
	if placed := w.descend(ctx, nil, 4*stepPatience, stepEffort); placed != nil {
		return placed
	}
	w.solver.Start(clash.Scope{Absent: absent, Around: r})
	return w.lastResort(ctx, r.Timetable)
}

// lastResort searches a scope that restricts nothing, until it finds a timetable
// or proves that there is none. It gives up if the board has one to start from.
func (w *worker) lastResort(ctx context.Context, guide *visits.Timetable) *clash.Result {
	for {
		r := w.descend(ctx, guide, stepPatience, stepEffort)
		if r != nil || w.solver.Exhausted() || ctx.Err() != nil || w.board.State().Solution != nil {
			return r
		}
	}
}

// repair returns a timetable that settles clashes as start does wherever that
// still works, or nil if it finds none soon.
func (w *worker) repair(ctx context.Context, start *visits.Timetable) *clash.Result {
	if r := w.solver.Follow(ctx, start); r != nil {
		return r
	}
	w.solver.Start(clash.Scope{Hasty: true})
	return w.descend(ctx, start, stepPatience, stepEffort)
}

// rush settles the clashes among the users that are present as fast as it can:
// each by its cheapest remedy, the earliest first, or by a queue if that locks up.
func (w *worker) rush(ctx context.Context, absent []bool) *clash.Result {
	w.solver.Start(clash.Scope{Absent: absent, Hasty: true})
	if r := w.next(ctx, nil, w.solver.Work()+stepPatience); r != nil || w.solver.Exhausted() {
		return r
	}
	return w.queue(ctx, absent)
}

// queue settles the clashes among the users that are present train by train:
// whichever is first to run into trouble gets its whole path, around those that
// have theirs. No train waits for a later one, so this is quick and never locks
// up, but costly. It returns nil if a train finds no path.
func (w *worker) queue(ctx context.Context, absent []bool) *clash.Result {
	w.solver.Start(clash.Scope{Absent: absent})
	if w.solver.Exhausted() {
		return nil
	}
	alone, clashes, _ := w.solver.Clashes()
	r, waiting := &clash.Result{Timetable: alone}, slices.Repeat([]bool{true}, len(w.Users))
	for len(clashes) > 0 {
		u := w.nextInQueue(r.Timetable, clashes, waiting)
		waiting[u] = false
		w.solver.Start(clash.Scope{Absent: waiting, Around: r, Pinned: w.pinning(func(other int32) bool { return other != u }), Hasty: true})
		if r = w.descend(ctx, nil, stepPatience, stepEffort/4); r == nil {
			return nil
		}
		clashes, _ = w.clashesIn(r.Timetable, absent)
	}
	w.solver.Start(clash.Scope{Absent: absent, Around: r, Kept: slices.Repeat([]bool{true}, len(w.Visits))})
	return w.next(ctx, nil, unlimited) // the same orders, at the cheapest times
}

// nextInQueue returns the waiting user that clashes first. Works go before trains.
func (w *worker) nextInQueue(t *visits.Timetable, clashes [][2]int32, waiting []bool) (next int32) {
	first := int64(math.MaxInt64)
	for _, pair := range clashes {
		for _, v := range pair {
			user, at := w.Visits[v].User, t.Times[w.Visits[v].Begin]
			if w.Users[user].Role == visits.Work {
				at = math.MinInt64
			}
			if waiting[user] && at < first {
				next, first = user, at
			}
		}
	}
	return next
}
