package revisionsolve

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/railmilp/railmilp/decompose/revisionsolve/internal/clash"
	"github.com/railmilp/railmilp/internal/index/visits"
	"github.com/railmilp/railmilp/problem/revision"
)

// grouper bounds a problem with conflicts all over it, such as a day that was imported.
//
// Users cost no less among others than with the line to themselves, so the optima of
// disjoint groups add up to a bound. Groups start as single users, and merge where
// their own timetables clash, the smallest first. Unlike the parts of a [prover], a
// group is searched without any other user, and one that is hard holds up no other.
type grouper struct {
	*worker
	report  func(bound float64)
	groupOf []*group // by user
	// overlay has the timetable of each group that is solved.
	overlay *visits.Timetable
	// best is the board's timetable as last seen, or nil.
	best   *visits.Timetable
	seen   *revision.Solution
	sum    float64 // of the bounds
	size   int     // the most users in a group, for now
	effort int64   // the most work in one try at a group, for now
}

type group struct {
	users []int32
	bound float64
	// solved says that the overlay has a timetable that costs no more than the bound.
	solved bool
	// tried is the effort that has not been enough.
	tried int64
	// stride is how far above the bound the next ceiling lies.
	stride float64
}

const (
	firstGroupSize   = 4
	firstGroupEffort = 3 * turn
)

func boundByGroups(ctx context.Context, w *worker, report func(bound float64)) error {
	return (&grouper{worker: w, report: report}).run(ctx)
}

// run posts bounds until the groups can tell no more, and then offers their timetables.
func (g *grouper) run(ctx context.Context) error {
	if g.solver.Start(clash.Scope{}); g.solver.Empty() {
		return g.refute(ctx, "groups")
	}
	alone, _, _ := g.solver.Clashes()
	g.overlay, g.size, g.effort = alone.Clone(), firstGroupSize, firstGroupEffort
	for u := range int32(len(g.Users)) {
		g.groupOf = append(g.groupOf, &group{users: []int32{u}, solved: g.UserCost(alone, u) == 0})
	}
	for ctx.Err() == nil {
		g.follow()
		merged, tooLarge := g.mergeClashing()
		solved, hard, err := g.solveEasy(ctx)
		switch {
		case err != nil || g.board.State().Closed():
			return err
		case merged || solved:
		case tooLarge:
			g.size += g.size / 2
		case hard:
			g.effort = min(2*g.effort, unlimited/2)
		default:
			return g.offerOverlay(ctx)
		}
	}
	return nil
}

func (g *grouper) follow() {
	if s, ok := g.board.State().Solution.(*revision.Solution); ok && s != g.seen {
		g.seen, g.best = s, g.TimetableOf(s)
	}
}

// share returns what a group's users cost in the best timetable.
func (g *grouper) share(own *group) (cost float64) {
	if g.best == nil {
		return math.Inf(1)
	}
	for _, u := range own.users {
		cost += g.UserCost(g.best, u)
	}
	return cost
}

// mergeClashing merges solved groups in pairs where their timetables clash, unless
// both already cost what they do in the best timetable.
func (g *grouper) mergeClashing() (merged, tooLarge bool) {
	clashes, soft := g.clashesIn(g.overlay, nil)
	var pairs [][2]*group
	for _, pair := range slices.Concat(clashes, soft) {
		a, b := g.groupOf[g.Visits[pair[0]].User], g.groupOf[g.Visits[pair[1]].User]
		if a != b && a.solved && b.solved {
			pairs = append(pairs, [2]*group{a, b})
		}
	}
	size := func(pair [2]*group) int { return len(pair[0].users) + len(pair[1].users) }
	slices.SortStableFunc(pairs, func(a, b [2]*group) int { return cmp.Compare(size(a), size(b)) })
	for _, pair := range pairs {
		switch a, b := pair[0], pair[1]; {
		case !a.solved || !b.solved || a.bound+b.bound >= g.beating(g.share(a)+g.share(b)):
		case size(pair) > g.size:
			tooLarge = true
		default:
			both := &group{users: slices.Concat(a.users, b.users), bound: a.bound + b.bound}
			for _, u := range both.users {
				g.groupOf[u] = both
			}
			a.solved, b.solved, merged = false, false, true
		}
	}
	return merged, tooLarge
}

// solveEasy tries each group that has not yet had the present effort. It reports
// whether it solved one, and whether one is left.
func (g *grouper) solveEasy(ctx context.Context) (solved, hard bool, err error) {
	for u, own := range g.groupOf {
		if own.users[0] != int32(u) || own.solved {
			continue
		}
		if own.tried < g.effort && ctx.Err() == nil && !g.board.State().Closed() {
			if err := g.solve(ctx, own); err != nil {
				return false, false, err
			}
			solved = solved || own.solved
		}
		hard = hard || !own.solved
	}
	return solved, hard, nil
}

// solve searches a group under a rising ceiling, like [prover.solve], until it is
// solved or the effort is spent.
func (g *grouper) solve(ctx context.Context, own *group) error {
	const leastStride = 0.03 // of the bound
	absent := slices.Repeat([]bool{true}, len(g.Users))
	for _, u := range own.users {
		absent[u] = false
	}
	weights, share := g.Problem.Weights, g.share(own)
	own.tried, own.stride = g.effort, max(own.stride, leastStride*own.bound, weights.Deviation, weights.TravelTime, weights.TrackChange, g.step, 1e-3)
	for limit := g.solver.Work() + g.effort; !own.solved; {
		ceiling, before, best := own.bound+own.stride, g.solver.Work(), (*visits.Timetable)(nil)
		if share <= ceiling+own.stride/2 {
			ceiling, best = share, g.best
		}
		g.solver.Start(clash.Scope{Absent: absent})
		g.solver.Below(g.beating(ceiling))
		for found := g.next(ctx, nil, limit); found != nil; found = g.next(ctx, nil, limit) {
			ceiling, best = found.Cost, found.Timetable
			g.solver.Below(g.beating(ceiling))
		}
		switch {
		case !g.solver.Exhausted():
			own.stride /= 2
			return nil
		case g.solver.Empty():
			return g.refute(ctx, "groups")
		case g.solver.Work()-before < g.effort/4:
			own.stride *= 2
		}
		if own.solved = best != nil; own.solved {
			g.lay(own, best)
		}
		gain := max(0, g.proven(ceiling)-own.bound)
		own.bound, g.sum = own.bound+gain, g.sum+gain
		g.report(g.sum)
		if err := g.board.Bound("groups", g.sum); err != nil {
			return err
		}
	}
	return nil
}

// lay puts a group's share of a timetable into the overlay.
func (g *grouper) lay(own *group, t *visits.Timetable) {
	for _, u := range own.users {
		user := &g.Users[u]
		copy(g.overlay.Times[user.FirstPoint:user.LastPoint+1], t.Times[user.FirstPoint:])
		for _, v := range g.Visits[user.FirstVisit : user.LastVisit+1] {
			g.overlay.Options[v.Stretch] = t.Options[v.Stretch]
		}
		g.overlay.Cancelled[u] = t.Cancelled[u]
	}
}

func (g *grouper) offerOverlay(ctx context.Context) error {
	if r := g.repair(ctx, g.overlay); r != nil {
		return g.offer("groups", r)
	}
	return nil
}
