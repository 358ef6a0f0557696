package corridorsolve

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/railmilp/railmilp/decompose"
	"github.com/railmilp/railmilp/decompose/internal/edit"
	"github.com/railmilp/railmilp/decompose/internal/fit"
	"github.com/railmilp/railmilp/formulate"
	"github.com/railmilp/railmilp/formulate/pathpacking"
	"github.com/railmilp/railmilp/problem/corridor"
)

type leeway = pathpacking.Leeway

const (
	// endless is the leeway of a train without a limit.
	endless = math.MaxInt32 / 4
	// spareNodes is how many nodes the windows may gain in all for the sake of a proof.
	spareNodes = 100_000
)

// windows says how far each train may move in a model that states it.
type windows struct {
	// base has the windows that keep an optimum of the problem without added rows.
	base   *pathpacking.Graph
	leeway []leeway
	rules  *edit.Rules
	// cramped is a train whose window may cost the optimum, or "".
	cramped string
}

// tie is how the added rules bear on a train.
type tie int

const (
	// untied: they do not name it, so the base keeps its best reply to all others.
	untied tie = iota
	// timed: they name only its times, and bind only if it runs. Cancelling it is
	// then no worse than a path that earns nothing.
	timed
	// forced: they may need it to run, at any loss.
	forced
)

// chooseWindows gives a train its own limits, and those of the base where it has
// none. Rules widen that, and --max-deviation takes its place.
func chooseWindows(ctx context.Context, r *decompose.Request, model compact) (w *windows, err error) {
	w = &windows{}
	if w.base, err = pathpacking.NewGraph(fit.As[corridor.Problem](r.Problem), pathpacking.Limits{}); err != nil {
		return nil, err
	}
	ties, pushes := slices.Repeat([]tie{untied}, len(w.base.Trains)), make([]int, len(w.base.Trains))
	if r.Added != nil {
		var plain *formulate.Formulation
		if w.rules, plain, err = readRules(ctx, r, model); err != nil {
			return nil, err
		}
		w.weigh(plain, ties, pushes)
	}
	needs, nodes := make([]leeway, len(ties)), 0
	for j, t := range w.base.Trains {
		usual := leeway{Shift: t.MaxShift, Stretch: t.MaxStretch, Late: t.Latest}
		needs[j] = usual
		switch {
		case ties[j] == timed:
			needs[j] = w.affording(j, t.Profit)
		case ties[j] == forced && r.KnownValue != nil && w.rules.Objective == nil:
			needs[j] = w.affording(j, w.base.Ceiling()-*r.KnownValue)
		case ties[j] == forced:
			needs[j] = w.own(j)
		}
		if ties[j] != forced {
			pushes[j] = 0
		}
		w.leeway = append(w.leeway, w.widened(j, usual, pushes[j]))
		nodes += t.Legs * max(needs[j].Shift+needs[j].Late-w.leeway[j].Shift-w.leeway[j].Late, 0)
	}
	for j, need := range needs {
		own := &w.leeway[j]
		if r.MaxDeviation != nil {
			most := int(min(*r.MaxDeviation/w.base.Problem.Grid(), endless))
			*own = narrower(w.own(j), leeway{Shift: most, Stretch: 2 * most, Late: most})
		} else if nodes <= spareNodes {
			*own = wider(*own, need)
		}
		if wider(*own, need) != *own {
			w.cramped = w.base.Problem.Trains[j].ID
		}
	}
	return w, nil
}

// weigh finds each train's tie, and the steps by which rows on times alone may push it:
// those by which the ideal timetable misses them.
func (w *windows) weigh(plain *formulate.Formulation, ties []tie, pushes []int) {
	p := w.base.Problem
	trainOf := func(m formulate.Meaning) int {
		return slices.IndexFunc(p.Trains, func(t corridor.Train) bool { return t.ID == m.Train })
	}
	priced := w.rules.Objective != nil
	for _, row := range w.rules.Rows {
		var trains []int
		ideal, least := 0.0, math.Inf(1)
		for _, term := range row.Terms {
			col, ours := w.rules.Named[term.Name]
			if priced = priced || term.Name == edit.Own; !ours {
				continue
			}
			j := trainOf(plain.Column(col))
			if _, optional := plain.Present(col); optional {
				ties[j] = max(ties[j], timed)
			} else {
				ties[j] = forced
			}
			if m := plain.Column(col); m.Family == "time" {
				call := p.Trains[j].Calls[slices.IndexFunc(p.Trains[j].Calls, func(c corridor.Call) bool { return c.Station == m.Place })]
				trains, ideal, least = append(trains, j), ideal+term.Coef*float64(*cmp.Or(call.Departure, call.Arrival)), min(least, math.Abs(term.Coef))
			}
		}
		for i := 0; i < len(trains) && len(trains) == len(row.Terms); i++ {
			miss := max(row.Lower-ideal, ideal-row.Upper, 0) / least / float64(p.Grid())
			pushes[trains[i]] = max(pushes[trains[i]], int(min(math.Ceil(miss), endless)))
		}
	}
	for j := 0; priced && j < len(ties); j++ {
		ties[j] = forced
	}
}

// own returns the limits that the problem sets a train.
func (w *windows) own(j int) leeway {
	t, own := w.base.Problem.Trains[j], leeway{Shift: endless, Stretch: endless}
	if t.MaxShift != nil {
		own.Shift = int(*t.MaxShift / w.base.Problem.Grid())
	}
	if t.MaxStretch != nil {
		own.Stretch = int(*t.MaxStretch / w.base.Problem.Grid())
	}
	if w.base.Period != 0 { // a longer shift is a shorter one the other way round the clock
		own.Shift = min(own.Shift, w.base.Period/2)
	}
	own.Late = own.Shift + own.Stretch
	return own
}

// widened returns a train's own limits, and where it has none the usual ones with a push.
func (w *windows) widened(j int, usual leeway, push int) leeway {
	t, pushed := w.base.Problem.Trains[j], leeway{Shift: usual.Shift + push, Stretch: usual.Stretch + push, Late: usual.Late + push}
	if t.MaxShift != nil {
		pushed.Shift, pushed.Late = endless, 2*endless
	}
	if t.MaxStretch != nil {
		pushed.Stretch, pushed.Late = endless, 2*endless
	}
	return narrower(w.own(j), pushed)
}

// affording returns a window, within a train's limits, that holds every path with at most a loss.
func (w *windows) affording(j int, loss float64) leeway {
	t := &w.base.Trains[j]
	steps := func(penalty float64) int {
		if penalty == 0 {
			return 2 * endless
		}
		return int(min(max(loss, 0)/penalty+1e-6, 2*endless))
	}
	shift, stretch := steps(t.ShiftPenalty), steps(t.StretchPenalty)
	return narrower(w.own(j), leeway{Shift: shift, Stretch: stretch, Late: max(shift, stretch)})
}

// problem returns the problem with limits that keep its trains within the windows.
func (w *windows) problem() *corridor.Problem {
	p := *w.base.Problem
	p.Trains = slices.Clone(p.Trains)
	for j, own := range w.leeway {
		stretch := min(own.Stretch, own.Late)
		if t := &w.base.Trains[j]; own.Late < min(t.Latest, own.Shift+own.Stretch) { // the limits cannot state Late
			stretch = min(stretch, own.Late/2)
			own.Shift = min(own.Shift, own.Late-stretch)
		}
		p.Trains[j].MaxShift, p.Trains[j].MaxStretch = new(int64(own.Shift)*p.Grid()), new(int64(stretch)*p.Grid())
	}
	return &p
}

func narrower(a, b leeway) leeway {
	w := leeway{Shift: min(a.Shift, b.Shift), Stretch: min(a.Stretch, b.Stretch)}
	w.Late = min(a.Late, b.Late, w.Shift+w.Stretch)
	return w
}

func wider(a, b leeway) leeway {
	return leeway{Shift: max(a.Shift, b.Shift), Stretch: max(a.Stretch, b.Stretch), Late: max(a.Late, b.Late)}
}
