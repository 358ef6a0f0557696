package replan

import (
	"context"
	"math"
	"slices"

	"github.com/railmilp/railmilp/internal/algo/minimal"
)

// hitting pursues a goal that counts trains where a derived problem cannot price them.
//
// It can only hold a train to its tracks, or to being on time. So it chooses a set of
// holds to release, few enough to beat the best timetable, and imposes all others. If
// no timetable is then cheap enough, it narrows those down to a core, of which every
// later choice must release one. When no choice is left, the best is proven. MaxSAT
// solvers know this as the implicit hitting set method.
type hitting struct {
	*search
	goal goal
	// guesses are cores for which time ran out. With any, nothing is proven.
	guesses []core
}

// hold keeps a train from being late, or else on its tracks.
type hold struct {
	train int
	late  bool
}

func (h hold) brokenIn(m *measured) bool {
	return h.late && m.late[h.train] || !h.late && m.changed[h.train]
}

// core says that no timetable costs less than bound if it keeps some holds and a limit on delay.
type core struct {
	holds []hold
	limit int64
	bound float64
}

// tally counts holds.
type tally struct{ late, changed int }

func (t tally) plus(holds ...hold) tally {
	for _, h := range holds {
		if h.late {
			t.late++
		} else {
			t.changed++
		}
	}
	return t
}

func (h *hitting) run(ctx context.Context) (proven bool) {
	all := h.holds()
	if !h.goal.tie {
		h.begin(ctx, all)
	}
	for h.going(ctx) && !(h.goal.tie && int64(h.best.worst) <= h.goal.most) {
		free, found := h.choose(ctx, nil, nil)
		if !found {
			return ctx.Err() == nil && len(h.guesses) == 0
		}
		before, held := h.best, without(all, free)
		m, bound := h.try(ctx, held, h.budget(tally{}.plus(free...)), !h.goal.tie && h.goal.levels[len(h.goal.levels)-1] == Total)
		switch budget := h.budget(tally{}.plus(free...)); {
		case m != nil && h.best == before:
			return false
		case budget >= 0 && (m == nil || exceeds(bound, budget)):
			h.narrow(ctx, held, budget)
		}
	}
	return false
}

// holds lists all that the goal counts.
func (h *hitting) holds() (all []hold) {
	for train := range h.trains {
		if slices.Contains(h.goal.levels, LateTrains) {
			all = append(all, hold{train, true})
		}
		if slices.Contains(h.goal.levels, Changes) || slices.Contains(h.goal.levels, Total) && h.changeCost > 0 {
			if h.plan[train].Known() {
				all = append(all, hold{train, false})
			}
		}
	}
	return all
}

// begin takes the holds that the best timetable breaks one at a time. Many are a core on
// their own. Any other is imposed beside those that it keeps, for a good timetable long
// before a proof.
func (h *hitting) begin(ctx context.Context, all []hold) {
	if budget := h.budget(tally{}); budget >= h.floor() {
		h.try(ctx, all, budget, false)
	}
	for _, one := range brokenIn(h.best, all) {
		free, alone := without(brokenIn(h.best, all), []hold{one}), []hold{one}
		budget := h.budget(tally{}.plus(free...))
		if !one.brokenIn(h.best) || budget < h.floor() || h.ruledOut(alone, budget) {
			continue
		}
		if _, bound := h.try(ctx, alone, budget, false); exceeds(bound, budget) {
			h.cores = append(h.cores, core{alone, h.delayLimit(h.goal), bound})
		} else {
			h.try(ctx, without(all, free), budget, false)
		}
	}
}

// ruledOut reports whether a known core is among some holds.
func (h *hitting) ruledOut(holds []hold, budget float64) bool {
	for c := range h.known {
		if exceeds(c.bound, budget) && len(without(c.holds, holds)) == 0 {
			return true
		}
	}
	return false
}

// budget returns the most that a timetable can cost, and meet the goal, if it breaks so many
// holds. It is negative if none can.
func (h *hitting) budget(n tally) float64 {
	budget := math.Inf(1)
	for _, level := range h.goal.levels {
		broken := n.changed
		switch level {
		case Total:
			budget = h.value(h.best, Total) - float64(h.changeCost)*float64(n.changed)
			continue
		case LateTrains:
			broken = n.late
		case Changes, MaxDelay:
		}
		if known := int(h.value(h.best, level)); broken < known {
			return budget
		} else if broken > known {
			return h.below(budget)
		}
	}
	if h.goal.tie {
		return budget
	}
	return h.below(budget)
}

// below returns the greatest cost under a finite one, and else a negative one.
func (h *hitting) below(cost float64) float64 {
	switch step := h.problem.Goal().Step; {
	case math.IsInf(cost, 1):
		return -1
	case step == 0:
		return cost - max(1e-5, 1e-11*cost)
	default:
		return step * (math.Ceil(cost/step-1e-6) - 1)
	}
}

// known yields the cores that hold under the goal's limit on delay.
func (h *hitting) known(yield func(*core) bool) {
	limit := h.delayLimit(h.goal)
	for _, list := range [...][]core{h.cores, h.guesses} {
		for i := range list {
			if list[i].limit >= limit && !yield(&list[i]) {
				return
			}
		}
	}
}

// floor returns a little less than the least that any timetable costs.
func (h *hitting) floor() (floor float64) {
	for c := range h.known {
		if len(c.holds) == 0 {
			floor = max(floor, c.bound)
		}
	}
	return floor - 1e-6
}

// choose extends a set of holds to release until no core rules it out, with none that is barred.
func (h *hitting) choose(ctx context.Context, free, barred []hold) ([]hold, bool) {
	least := tally{}.plus(free...)
	budget := h.budget(least)
	var smallest, packed []hold
	for c := range h.known {
		if !exceeds(c.bound, budget) || meet(c.holds, free) {
			continue
		}
		open := without(c.holds, barred)
		if len(open) == 0 {
			return nil, false
		}
		if smallest == nil || len(open) < len(smallest) {
			smallest = open
		}
		// Cores of one sort of hold that share none need one release each.
		if n := (tally{}).plus(open...); min(n.late, n.changed) == 0 && !meet(open, packed) {
			least, packed = least.plus(open[0]), append(packed, open...)
		}
	}
	if most := h.budget(least); most < h.floor() || math.IsInf(h.floor(), 1) || ctx.Err() != nil {
		return nil, false
	}
	for i, one := range smallest {
		if found, ok := h.choose(ctx, append(slices.Clip(free), one), slices.Concat(barred, smallest[:i])); ok {
			return found, true
		}
	}
	return free, smallest == nil
}

// try looks for a timetable within a budget that keeps some holds: for any, or for the cheapest.
func (h *hitting) try(ctx context.Context, holds []hold, budget float64, cheapest bool) (*measured, float64) {
	limit := h.delayLimit(h.goal)
	for _, m := range slices.Backward(h.seen) {
		if int64(m.worst) <= limit && !less(budget, m.cost) && len(brokenIn(m, holds)) == 0 {
			return m, math.Inf(-1)
		}
	}
	q := question{confinement: h.unconfined().limit(limit), enough: budget, budget: budget}
	for _, one := range holds {
		if one.late {
			q.most[one.train] = min(limit, h.lateAfter)
		} else {
			q.kept[one.train] = true
		}
	}
	if cheapest {
		q.enough = math.Inf(-1)
	}
	ctx, cancel := share(ctx, 0.25)
	defer cancel()
	m, bound := h.ask(ctx, q)
	if m != nil && less(budget, m.cost) {
		m = nil
	}
	return m, bound
}

// narrow finds a core among holds that leave no timetable within a budget. It gathers
// those that timetables break until there is no timetable, and then drops what it can.
func (h *hitting) narrow(ctx context.Context, held []hold, budget float64) {
	c := core{limit: h.delayLimit(h.goal)}
	for {
		var m *measured
		if m, c.bound = h.try(ctx, c.holds, budget, false); m == nil {
			break
		}
		broken := brokenIn(m, held)
		if len(broken) == 0 {
			return // there is one after all
		}
		c.holds = append(c.holds, broken...)
	}
	if !exceeds(c.bound, budget) {
		c.bound = budget + max(1e-5, 1e-11*budget)
		h.guesses = append(h.guesses, c)
		return
	}
	c.holds = minimal.Subset(ctx, c.holds, func(rest []hold) bool {
		_, bound := h.try(ctx, rest, budget, false)
		if exceeds(bound, budget) {
			c.bound = bound
		}
		return exceeds(bound, budget)
	})
	h.cores = append(h.cores, c)
}

func brokenIn(m *measured, holds []hold) []hold {
	return slices.DeleteFunc(slices.Clone(holds), func(h hold) bool { return !h.brokenIn(m) })
}

func without(holds, others []hold) []hold {
	return slices.DeleteFunc(slices.Clone(holds), func(h hold) bool { return slices.Contains(others, h) })
}

func meet(a, b []hold) bool {
	return slices.ContainsFunc(a, func(h hold) bool { return slices.Contains(b, h) })
}
