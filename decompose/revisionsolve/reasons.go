package revisionsolve

import (
	"context"
	"fmt"
	"slices"

	"github.com/railmilp/railmilp/decompose/internal/explain"
	"github.com/railmilp/railmilp/decompose/internal/fit"
	"github.com/railmilp/railmilp/decompose/revisionsolve/internal/clash"
	"github.com/railmilp/railmilp/internal/index/visits"
	"github.com/railmilp/railmilp/problem"
	"github.com/railmilp/railmilp/problem/revision"
)

// refute posts that the problem is infeasible, unless another has been quicker. The
// solver has just proven it.
func (w *worker) refute(ctx context.Context, source string) error {
	reasons := explain.Reasons(ctx, w.Problem, w.solver.Involved(), decideSoon)
	if w.Problem.Limits == nil { // under limits, the problem's own timetable is not what is asked for
		reasons = append(w.reasons(ctx), reasons...)
	}
	if w.board.State().Infeasible {
		return nil
	}
	return w.board.Refute(source, reasons...)
}

// decideSoon is an [explain.Decider].
func decideSoon(ctx context.Context, p problem.Problem) (problem.Solution, bool) {
	const effort = 2_000_000
	x := visits.New(fit.As[revision.Problem](p))
	solver := clash.New(x)
	for _, hasty := range [...]bool{true, false} {
		solver.Start(clash.Scope{Hasty: hasty})
		if r := solver.Next(ctx, nil, solver.Work()+effort); r != nil {
			return x.Solution(r.Timetable), false
		}
		if solver.Empty() {
			return nil, true
		}
	}
	return nil, false
}

// reasons says in words why a problem that has been proven infeasible is so: by
// the conflicts of its plan, or by the requests that do not fit even alone.
func (w *worker) reasons(ctx context.Context) []string {
	const effort = 10_000_000
	limit := w.solver.Work() + effort
	trains := len(w.Problem.Trains)
	absent := make([]bool, len(w.Users))
	for u := trains; u < len(absent); u++ {
		absent[u] = true
	}
	impossible := func() bool {
		w.solver.Start(clash.Scope{Absent: absent, Hasty: true})
		w.solver.Next(ctx, nil, limit)
		return w.solver.Empty()
	}
	conflicts := messages(w.Problem.Conflicts())
	if trains == len(w.Users) || impossible() {
		return slices.Concat([]string{"the given timetable breaks rules, and cannot be repaired:"}, conflicts)
	}
	var reasons []string
	for u := trains; u < len(absent) && w.solver.Work() < limit; u++ {
		absent[u] = false
		if impossible() {
			reasons = append(reasons, w.misfit(u-trains)...)
		}
		absent[u] = true
	}
	if reasons == nil {
		reasons = []string{"the trains and works do not all fit together; widen a window or the horizon, or ask for fewer"}
	}
	return append(reasons, conflicts...)
}

// misfit describes an insertion, or after those a work, that does not fit.
func (w *worker) misfit(request int) []string {
	p := w.Problem
	if request >= len(p.Insertions) {
		return w.misfitWork(p.Maintenance[request-len(p.Insertions)])
	}
	train, user := &p.Insertions[request], &w.Users[len(p.Trains)+request]
	for _, v := range w.Visits[user.FirstVisit : user.LastVisit+1] {
		if len(v.Ways) == 0 {
			return []string{fmt.Sprintf("%s has no track in %s that it is short enough for and can reach", train.ID, w.Section(&v).ID)}
		}
	}
	last := w.Points[user.LastPoint]
	if last.Earliest > last.Latest {
		return []string{lateEvenAlone(user, last)}
	}
	return []string{fmt.Sprintf("%s has no path that leaves %s between %v and %v and ends by %v",
		train.ID, train.Events[0].Section, train.Depart[0], train.Depart[1], problem.Instant(last.Latest))}
}

func lateEvenAlone(user *visits.User, last visits.Point) string {
	return fmt.Sprintf("%s must end by %v, but even on an empty line it ends at %v, %d s too late",
		user.ID, problem.Instant(last.Latest), problem.Instant(last.Earliest), last.Earliest-last.Latest)
}

// misfitWork lists the conflicts that a work has at the start of its window.
func (w *worker) misfitWork(work revision.Maintenance) []string {
	alone := *w.Problem
	alone.Insertions, alone.Maintenance = nil, []revision.Maintenance{work}
	plan := alone.Planned()
	plan.Maintenance = []revision.Closure{{ID: work.ID, Begin: work.Start[0]}}
	conflicts := slices.DeleteFunc(alone.Check(plan).Violations, func(v problem.Violation) bool { return !slices.Contains(v.Trains, work.ID) })
	heading := fmt.Sprintf("%s fits into %s at no start from %v to %v; at the first:", work.ID, work.Section, work.Start[0], work.Start[1])
	return append([]string{heading}, messages(conflicts)...)
}

func messages(violations []problem.Violation) []string {
	var all []string
	for _, v := range violations {
		all = append(all, v.Message)
	}
	return all
}
