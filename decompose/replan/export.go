package replan

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"

	"github.com/railmilp/railmilp/decompose"
	"github.com/railmilp/railmilp/milp"
	"github.com/railmilp/railmilp/problem"
)

// record is what an exported model keeps of its task: the options, with the bounds that it has.
type record struct {
	Options
	Plan json.RawMessage `json:"plan,omitempty"`
}

// Recall returns the task of a problem's exported model, from its [Export.Record].
func Recall(p problem.Problem, data []byte) (*Task, error) {
	var r record
	err := json.Unmarshal(data, &r)
	if err == nil && r.Plan != nil {
		r.Options.Plan, err = p.ParseSolution(r.Plan)
	}
	if err == nil && len(r.Objective) > 1 && len(r.AtMost) == 0 {
		err = errors.New("the bounds are missing")
	}
	if err != nil {
		return nil, fmt.Errorf("the plan and objective in its comments are damaged: %w", err)
	}
	return New(p, r.Options)
}

// Export is the model of a task's last level.
type Export struct {
	// Model is to be built for Problem, which is derived from the task's.
	Problem problem.Problem
	Model   decompose.Model
	// Notes say in words what the model minimises and bounds.
	Notes []string
	// Record is JSON from which [Recall] makes the task again.
	Record []byte

	*export
}

type export struct {
	task    *Task
	derived *derived
	level   Level
	bounds  map[Level]float64
	// known, if set, is a timetable within the bounds.
	known *measured
}

// Export returns the model that minimises the last level of the objective. Earlier levels
// are bounded by [Options.AtMost] or, if that is empty, by their optima, which the solver
// must prove before the context ends.
func (t *Task) Export(ctx context.Context, base decompose.Model, solver Solver) (*Export, error) {
	last := len(t.objective) - 1
	e := &export{task: t, level: t.objective[last], bounds: maps.Clone(t.options.AtMost)}
	if len(e.bounds) == 0 && last > 0 {
		if err := e.solveEarlier(ctx, solver); err != nil {
			return nil, err
		}
	}
	for _, level := range t.objective[:last] {
		if _, bounded := e.bounds[level]; !bounded {
			return nil, fmt.Errorf("--at-most bounds some levels, but not %s, which comes before %s; bound it too, or none", level, e.level)
		}
	}
	c := t.unconfined()
	if most, bounded := e.bounds[MaxDelay]; bounded {
		c.limit(int64(min(most, unlimited)))
	}
	e.derived = t.derive(t, c)
	if err := e.derived.Validate(); err != nil {
		return nil, fmt.Errorf("with its plan and delays, the problem passes a limit: %w", err)
	}
	if e.level != Total || e.counts(LateTrains) || e.counts(Changes) || e.bounded(Total) {
		if base.Name != "event" {
			return nil, fmt.Errorf("--model %s cannot honour %s; use --model event", base.Name, needsRows)
		}
		base.Build, base.Reader = e.build, nil
		base.WriteSMTLIB = func(context.Context, *decompose.Request, io.Writer) (milp.Size, bool, error) {
			return milp.Size{}, false, fmt.Errorf("SMT-LIB cannot honour %s; write MPS or LP", needsRows)
		}
	}
	data, err := e.record()
	return &Export{Problem: e.derived.Problem, Model: base, Notes: e.notes(), Record: data, export: e}, err
}

const needsRows = "--change-cost, a level other than total, or a bound other than on max-delay"

func (e *export) bounded(level Level) bool {
	_, bounded := e.bounds[level]
	return bounded
}

// counts reports whether the model needs to count a level.
func (e *export) counts(level Level) bool {
	return e.level == level || e.bounded(level) || level == Changes && e.task.changeCost > 0
}

// solveEarlier bounds each level but the last by its optimum.
func (e *export) solveEarlier(ctx context.Context, solver Solver) error {
	s := e.task.newSearch(solver, e.task.objective[:len(e.task.objective)-1])
	s.minimiseAll(ctx, ctx)
	switch {
	case s.err != nil:
		return s.err
	case errors.Is(ctx.Err(), context.Canceled):
		return ctx.Err()
	case s.state.Infeasible:
		return errors.New("no timetable keeps every rule, so the earlier levels have no optimum; solve says why")
	}
	e.known, e.bounds = s.best, map[Level]float64{}
	for i, level := range s.levels {
		if !s.proven[i] {
			return fmt.Errorf("the optimum of %s is not proven in time; give a bound with --at-most %s=N", level, level)
		}
		e.bounds[level] = s.value(s.best, level)
	}
	return nil
}

func (e *export) notes() []string {
	notes := e.task.Remarks()
	if e.level != Total || e.task.changeCost > 0 {
		notes = append(notes, fmt.Sprintf("the objective is the level %s", e.level))
	}
	for _, level := range slices.Sorted(maps.Keys(e.bounds)) {
		notes = append(notes, fmt.Sprintf("%s is at most %.15g", level, e.bounds[level]))
	}
	return notes
}

func (e *export) record() (data []byte, err error) {
	r := record{Options: e.task.options}
	if r.AtMost = e.bounds; r.Options.Plan != nil {
		if r.Plan, err = json.Marshal(r.Options.Plan); err != nil {
			return nil, err
		}
	}
	return json.Marshal(r)
}

// In turns a timetable of the task into one of the derived problem.
func (e *Export) In(s problem.Solution) (problem.Solution, error) {
	if _, err := e.task.measure(s); err != nil {
		return nil, err
	}
	return e.derived.in(s), nil
}

// Out turns a timetable of the derived problem into one that passes the task's Check and
// keeps the bounds.
func (e *Export) Out(s problem.Solution) (problem.Solution, error) {
	m, err := e.admit(s)
	if err != nil {
		return nil, err
	}
	return inVersionOf(e.task.given, m.Solution), nil
}

// admit maps a solution of the derived problem back, and judges it by the task and the bounds.
func (e *export) admit(s problem.Solution) (*measured, error) {
	m, err := e.task.measure(e.derived.out(s))
	if err != nil {
		return nil, err
	}
	for _, level := range slices.Sorted(maps.Keys(e.bounds)) {
		if value := e.task.value(m, level); less(e.bounds[level], value) {
			return nil, fmt.Errorf("%s is %.15g, over its bound of %.15g", level, value, e.bounds[level])
		}
	}
	return m, nil
}
