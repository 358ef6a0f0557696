package core

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/railmilp/railmilp/decompose"
	"github.com/railmilp/railmilp/decompose/internal/edit"
	"github.com/railmilp/railmilp/formulate/disjunctive"
	"github.com/railmilp/railmilp/formulate/eventbased"
	"github.com/railmilp/railmilp/milp"
	"github.com/railmilp/railmilp/problem"
	"github.com/railmilp/railmilp/problem/dispatch"
)

// spare is the room that an editable dispatch model has beyond the time by which some
// optimum ends, for rules that we are not told of.
const spare = 6 * 3600

// planEditable plans a model that a user will edit, or has edited by a file.
func planEditable(ctx context.Context, r *decompose.Request) (plan *eventPlan, err error) {
	plan = &eventPlan{Request: r, opts: eventbased.Options{Strategy: &r.BigM, MaxNonzeros: r.MaxNonzeros, Editable: r.Added == nil || !r.InRounds}}
	start := r.Known
	if r.Added != nil {
		if plan.edits, err = readEdits(ctx, r); err != nil {
			return nil, err
		}
		if plan.opts.Named = &plan.edits.named; r.InRounds && r.KnownValue == nil {
			start = nil
		}
	} else if r.WantStart || r.InRounds {
		start = r.Incumbent(ctx)
	}
	arcs, cutoff := plan.implied()
	plan.program = programUntil(r.Problem, plan.horizon(ctx, start, arcs, cutoff))
	if !plan.opts.Editable { // an export keeps its rows as rows, and every timetable
		plan.program.Arcs = append(plan.program.Arcs, arcs...)
		if !math.IsInf(cutoff, 1) {
			plan.opts.Cutoff = &cutoff
		}
	} else if plan.edits != nil { // and so, when it is solved here, the solver's times in those rows
		for _, a := range arcs {
			plan.edits.named.Times[a.From], plan.edits.named.Times[a.To] = true, true
		}
	}
	plan.restriction = cmp.Or(restrict(plan.program, r.MaxDeviation), plan.restriction)
	return plan, cmp.Or(plan.cutOff(start), ctx.Err())
}

// cutOff narrows the windows to the user's cutoff, if there is one, and takes a start that fits.
func (plan *eventPlan) cutOff(start problem.Solution) error {
	if plan.Cutoff != nil && !plan.program.Tighten(*plan.Cutoff) {
		return fmt.Errorf("no timetable costs as little as %.15g; raise --cutoff", *plan.Cutoff)
	}
	cost := plan.startFrom(start)
	if plan.Cutoff != nil && (cost == nil || *cost > *plan.Cutoff || plan.edits != nil) {
		plan.restriction = cmp.Or(plan.restriction, fmt.Sprintf("it may lack timetables that cost more than %.15g; raise --cutoff", *plan.Cutoff))
	}
	return nil
}

// implied returns the arcs and the limit on cost that follow from the user's rules,
// and from the best timetable that is known to keep them.
func (plan *eventPlan) implied() (arcs []disjunctive.Arc, cutoff float64) {
	e := plan.edits
	if e == nil {
		return nil, math.Inf(1)
	}
	spans := e.spans(plan.KnownValue)
	arcs = slices.Clip(e.arcs)
	for _, name := range slices.Sorted(maps.Keys(e.pushed)) {
		if event, timed := e.timeOf(name); timed {
			arcs = append(arcs, e.arc(event, disjunctive.Origin, -spans[name].most-1e-6)...)
		}
	}
	return arcs, spans[edit.Own].most
}

// horizon returns the time by which a dispatch model's events must happen. The
// problem's own keeps only some optimum of the problem as it is. With a user's rules it
// is widened until it keeps one of theirs; where no such time can be shown to exist,
// the plan is marked as restricted.
func (plan *eventPlan) horizon(ctx context.Context, start problem.Solution, arcs []disjunctive.Arc, cutoff float64) int64 {
	p, isDispatch := plan.Problem.(*dispatch.Problem)
	if !isDispatch {
		return 0
	}
	far := programUntil(p, farHorizon)
	horizon, first := p.Horizon(), floorOf(far)
	for _, a := range arcs {
		if a.From == disjunctive.Origin {
			horizon += max(0, a.Gap-first)
		} else {
			horizon += max(0, a.Gap)
		}
	}
	chain, room := horizon-first, int64(0)
	if plan.opts.Editable {
		room = spare
	}
	if start != nil {
		horizon = max(horizon, slices.Max(far.ScheduleOf(start).Times))
	}
	var pushed []disjunctive.Event
	for name, wanted := range plan.pushed() {
		if wanted {
			pushed = append(pushed, plan.edits.eventsBehind(name, true)...)
		}
	}
	if pushed == nil && plan.Cutoff == nil && plan.MaxDeviation == nil {
		return horizon + room
	}
	// Only the rules bound the windows of this program, so they hold for every timetable that matters.
	far.Arcs = append(far.Arcs, arcs...)
	restrict(far, plan.MaxDeviation)
	if !far.Tighten(min(cutoff, *cmp.Or(plan.Cutoff, &cutoff))) {
		return horizon + room
	}
	bounded := func(e disjunctive.EventInfo) bool { return e.Latest < farHorizon/2 }
	for _, e := range far.Events {
		if bounded(e) && plan.opts.Editable && (plan.Cutoff != nil || plan.MaxDeviation != nil) {
			horizon = max(horizon, e.Latest)
		}
	}
	open := false
	for _, event := range pushed {
		if e := far.Events[event]; bounded(e) {
			horizon = max(horizon, e.Latest+chain) // with these fixed, all others can be as early as their orders allow
		} else {
			open = true
		}
	}
	if open && !plan.edits.contradictory(ctx, plan.Request) {
		horizon, room = horizon+plan.edits.lack(), spare
		plan.restriction = fmt.Sprintf("no time is later than %d s, and the added rows may gain from a later one; give the times that they name upper bounds", horizon+room)
	}
	return horizon + room
}

func (plan *eventPlan) pushed() map[string]bool {
	if plan.edits == nil {
		return nil
	}
	return plan.edits.pushed
}

// pin makes the columns exact from whose excess the user's rules could gain.
func (plan *eventPlan) pin(m *eventbased.Model) {
	m.Pin(func(c milp.Col) bool {
		family, _ := m.MILP.ColFamily(c)
		pushed, named := plan.edits.pushed[m.MILP.ColName(c)]
		if name := m.MILP.FamilyName(family); name == "ahead" || name == "arrives_first" {
			return named
		}
		return pushed || plan.edits.pushed[edit.Own]
	})
}

// windows says in words which timetables an editable model holds.
func (plan *eventPlan) windows(m *eventbased.Model) string {
	var last int64
	for _, e := range m.Program.Events {
		last = max(last, e.Latest)
	}
	text := fmt.Sprintf("each time(...) lies within its bounds, and none is later than %d s (%d:%02d:%02d)", last, last/3600, last/60%60, last%60)
	if plan.MaxDeviation != nil {
		text += fmt.Sprintf("; no priced time is off by more than %v", seconds(*plan.MaxDeviation))
	}
	if plan.Cutoff != nil {
		text += fmt.Sprintf("; the bounds keep the timetables that cost at most %.15g", *plan.Cutoff)
	}
	return text
}

// programUntil lowers a problem, with a horizon if it is a dispatch problem. No event
// of that is earlier than the first train.
func programUntil(p problem.Problem, horizon int64) *disjunctive.Program {
	d, isDispatch := p.(*dispatch.Problem)
	if !isDispatch {
		return Program(p)
	}
	program := disjunctive.FromDispatchUntil(d, cmp.Or(horizon, d.Horizon()))
	floor := floorOf(program)
	for e := 1; e < len(program.Events); e++ {
		info := &program.Events[e]
		info.Earliest = min(max(info.Earliest, floor), info.Latest)
	}
	return program
}

// floorOf returns the earliest time at which any train begins.
func floorOf(p *disjunctive.Program) int64 {
	floor := int64(farHorizon)
	for e := 1; e < len(p.Events); e++ {
		if p.Events[e].Train != p.Events[e-1].Train {
			floor = min(floor, p.Events[e].Earliest)
		}
	}
	return floor % farHorizon
}
