package corridorsolve

import (
	"context"
	"fmt"

	"github.com/railmilp/railmilp/decompose"
	"github.com/railmilp/railmilp/decompose/internal/edit"
	"github.com/railmilp/railmilp/decompose/internal/fit"
	"github.com/railmilp/railmilp/decompose/mip"
	"github.com/railmilp/railmilp/formulate"
	"github.com/railmilp/railmilp/formulate/pathpacking"
	"github.com/railmilp/railmilp/problem/corridor"
)

// buildWithin builds the model "arcs" within windows that it states, with the user's
// rules if there are any.
func buildWithin(ctx context.Context, r *decompose.Request) (*formulate.Formulation, error) {
	w, err := chooseWindows(ctx, r)
	if err != nil {
		return nil, err
	}
	opts := modelOptions(r)
	if opts.Start == nil && (r.WantStart || r.Cutoff != nil || !r.Editable) {
		opts.Start = fit.As[corridor.Solution](r.Search(ctx, w.problem()))
	}
	for j := 0; r.Cutoff != nil && j < len(w.leeway); j++ {
		w.leeway[j] = narrower(w.leeway[j], w.affording(j, w.base.Ceiling()-*r.Cutoff))
	}
	g, err := pathpacking.NewGraph(w.base.Problem, pathpacking.Limits{Leeway: w.leeway})
	if err == nil {
		err = g.CheckArcs(opts)
	}
	if err != nil {
		return nil, err
	}
	opts.Needed = strengthen(ctx, g, &opts, r.Cutoff).Has
	f, err := g.Arcs(ctx, opts)
	if err == nil && w.rules != nil {
		err = w.rules.Apply(ctx, r, f)
	}
	if err != nil {
		return nil, err
	}
	if w.cramped != "" {
		f.Exact, f.Restriction = false, fmt.Sprintf("train %s may need to move further than its window allows", w.cramped)
	}
	if r.Cutoff != nil {
		f.Windows += fmt.Sprintf("; timetables with a profit below %g may be left out", *r.Cutoff)
		if mip.Changed(r.Problem, r.Added) || f.Start == nil || f.Model.Objective(f.Start) < *r.Cutoff-1e-9 {
			f.Exact, f.Restriction = false, "it leaves out the timetables below the cutoff, and no optimum is known to reach that"
		}
	}
	return f, nil
}

// readRules checks a user's rows against the model as it is without them.
func readRules(ctx context.Context, r *decompose.Request) (*edit.Rules, *formulate.Formulation, error) {
	plain := *r
	plain.Added, plain.Cutoff = nil, nil
	w, err := chooseWindows(ctx, &plain)
	if err != nil {
		return nil, nil, err
	}
	g, err := pathpacking.NewGraph(w.base.Problem, pathpacking.Limits{Leeway: w.leeway})
	if err != nil {
		return nil, nil, err
	}
	f, err := g.Arcs(ctx, modelOptions(r))
	if err != nil {
		return nil, nil, err
	}
	rules, err := edit.Read(r.Added, f.Model)
	return rules, f, err
}

// startAdded spends a third of the time on a first timetable that keeps the added
// rows, where the windows cannot be proven wide enough without one.
func startAdded(ctx context.Context, r *decompose.Run) error {
	if w, err := chooseWindows(ctx, &r.Request); err != nil || w.cramped == "" || r.MaxDeviation != nil || mip.Changed(r.Problem, r.Added) {
		return err
	}
	first := *r
	first.WantStart = true
	f, err := mip.Formulate(ctx, r.Model, &first.Request)
	if err != nil {
		return err
	}
	return decompose.Portfolio{Share: 1.0 / 3, Prove: func(ctx context.Context, _ func(int64)) error { return mip.Solve(ctx, &first, f, r.Threads) }}.Run(ctx)
}
