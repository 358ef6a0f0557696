package core

import (
	"cmp"
	"context"
	"math"
	"slices"
	"time"

	"github.com/railmilp/railmilp/decompose"
	"github.com/railmilp/railmilp/decompose/mip"
	"github.com/railmilp/railmilp/formulate"
	"github.com/railmilp/railmilp/formulate/disjunctive"
	"github.com/railmilp/railmilp/formulate/eventbased"
	"github.com/railmilp/railmilp/problem"
	"github.com/railmilp/railmilp/problem/dispatch"
)

// attemptTime limits each attempt at a start, as does a sixth of the time that is left.
const attemptTime = 3 * time.Second

// findStart posts a timetable that keeps the user's rows. It takes a native timetable,
// and solves models that keep ever less of it: all of it; its routes and orders; and
// those of the trains that the rows do not name, within ever wider windows.
func findStart(ctx context.Context, r *decompose.Run) error {
	e, err := readEdits(ctx, &r.Request)
	if err != nil {
		return err
	}
	near := r.Known
	if p, isDispatch := r.Problem.(*dispatch.Problem); near == nil && isDispatch && len(e.arcs) > 0 {
		if connected := disjunctive.WithArcs(p, e.arcs); connected.Validate() == nil {
			near = r.Search(ctx, connected)
		}
	}
	if near == nil {
		near = r.Search(ctx, r.Problem)
	}
	found := func() bool { return r.Board.State().Solution != nil }
	if err := attempt(ctx, r, e, near, nil, 0); err != nil || found() && e.Objective == nil {
		return err
	}
	reach := e.lack() + 900
	if err := attempt(ctx, r, e, near, nil, reach+spare); err != nil {
		return err
	}
	for ; ctx.Err() == nil; reach *= 4 {
		if err := attempt(ctx, r, e, near, e.named.Trains, reach); err != nil || found() || reach > e.lack()+spare {
			return err
		}
	}
	return nil
}

// attempt solves the model in which no event is more than reach from a timetable, and only
// the free trains may change their routes and orders.
func attempt(ctx context.Context, r *decompose.Run, e *edits, near problem.Solution, free []bool, reach int64) error {
	if near == nil {
		return nil
	}
	limit := attemptTime
	if deadline, timed := ctx.Deadline(); timed && reach > 0 {
		limit = min(limit, time.Until(deadline)/6)
	}
	brief, stop := context.WithTimeout(ctx, limit)
	defer stop()
	program := programUntil(r.Problem, farHorizon)
	program.Arcs = append(program.Arcs, e.arcs...)
	holdNear(program, program.ScheduleOf(near), free, reach)
	if restrict(program, r.MaxDeviation); !program.Tighten(*cmp.Or(r.Cutoff, new(math.Inf(1)))) {
		return nil
	}
	// The attempt has a board of its own, since only its timetables say anything about the problem.
	var refused error
	run := *r
	run.Separated = false
	run.Board, brief = mip.NewBoard(brief, &run.Request, func(u decompose.Update) {
		if u.Improved && refused == nil {
			_, refused = r.Board.OfferAt("start", u.Solution, u.Objective)
		}
	})
	plan := &eventPlan{Request: &run.Request, program: program, edits: e, opts: eventbased.Options{BigM: "bounds", Named: &e.named, MaxNonzeros: r.MaxNonzeros}}
	plan.restriction = "it keeps close to one timetable, to find a start"
	relaxation, err := eventbased.NewRelaxation(program, plan.opts)
	var f *formulate.Formulation
	if err == nil {
		f, err = plan.round(brief, relaxation, 1)
	}
	if err == nil {
		err = mip.Solve(brief, &run, f, r.Threads)
	}
	if brief.Err() != nil {
		err = nil
	}
	run.Board.Stop()
	return cmp.Or(err, refused)
}

// holdNear narrows a program to the neighbourhood of a schedule.
func holdNear(p *disjunctive.Program, s *disjunctive.Schedule, free []bool, reach int64) {
	held := func(train int32) bool { return train >= 0 && (free == nil || !free[train]) }
	last := make([]int64, len(p.Trains))
	for e := 1; e < len(p.Events); e++ {
		if info := &p.Events[e]; s.Picked[info.When] {
			last[info.Train] = max(last[info.Train], s.Times[e])
			info.Earliest = max(info.Earliest, s.Times[e]-reach)
			info.Latest = max(info.Earliest, min(info.Latest, s.Times[e]+reach))
		}
	}
	for e := 1; e < len(p.Events); e++ {
		info := &p.Events[e]
		info.Latest = max(info.Earliest, min(info.Latest, last[info.Train]+reach))
	}
	for c := range p.Choices {
		if info := &p.Choices[c]; held(info.Train) && s.Picked[c] {
			info.State = disjunctive.Picked
		} else if held(info.Train) {
			info.State = disjunctive.Dropped
		}
	}
	for _, resource := range p.Resources {
		uses := slices.DeleteFunc(slices.Clone(resource.Uses), func(u int32) bool { return !held(p.Uses[u].Train) || !s.Picked[p.Uses[u].When] })
		slices.SortStableFunc(uses, func(a, b int32) int {
			first, second := p.Uses[a].Begin, p.Uses[b].Begin
			if s.Times[first] == s.Times[second] && s.Ranks != nil {
				return cmp.Compare(s.Ranks[first], s.Ranks[second])
			}
			return cmp.Compare(s.Times[first], s.Times[second])
		})
		for i := 1; i < len(uses); i++ {
			if arcs, n := p.Precede(uses[i-1], uses[i]); p.Uses[uses[i-1]].Train != p.Uses[uses[i]].Train && p.Slack(s, uses[i-1], uses[i]) >= 0 {
				p.Arcs = append(p.Arcs, arcs[:n]...)
			}
		}
	}
}
