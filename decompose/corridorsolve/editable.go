package corridorsolve

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/railmilp/railmilp/decompose"
	"github.com/railmilp/railmilp/decompose/internal/edit"
	"github.com/railmilp/railmilp/decompose/internal/fit"
	"github.com/railmilp/railmilp/decompose/mip"
	"github.com/railmilp/railmilp/formulate"
	"github.com/railmilp/railmilp/formulate/pathpacking"
	"github.com/railmilp/railmilp/problem/corridor"
)

// compact is a model that can be built within stated windows.
type compact struct {
	// plain makes it quickly, with every column that a rule may name.
	plain func(ctx context.Context, g *pathpacking.Graph, opts pathpacking.ModelOptions) (*formulate.Formulation, error)
	// strong makes it to be solved. Given a profit, it may leave out the timetables below that.
	strong func(ctx context.Context, g *pathpacking.Graph, opts pathpacking.ModelOptions, least *float64) (*formulate.Formulation, error)
	// unsteady lists the families of columns that differ between the two.
	unsteady []string
}

func plainArcs(ctx context.Context, g *pathpacking.Graph, opts pathpacking.ModelOptions) (*formulate.Formulation, error) {
	return g.Arcs(ctx, opts)
}

func strongArcs(ctx context.Context, g *pathpacking.Graph, opts pathpacking.ModelOptions, least *float64) (*formulate.Formulation, error) {
	if err := g.CheckArcs(opts); err != nil {
		return nil, err
	}
	opts.Needed = strengthen(ctx, g, &opts, least).Has
	return g.Arcs(ctx, opts)
}

// editing lists the options that make a model state its windows.
func editing() []decompose.Option {
	return []decompose.Option{decompose.OptionEditable, decompose.OptionAdd, decompose.OptionCutoff, decompose.OptionMaxDeviation}
}

func statesWindows(r *decompose.Request) bool {
	return r.Editable || r.Cutoff != nil || r.MaxDeviation != nil
}

// buildWithin builds a model within windows that it states, with the user's
// rules if there are any.
func buildWithin(ctx context.Context, r *decompose.Request, model compact) (*formulate.Formulation, error) {
	w, err := chooseWindows(ctx, r, model)
	if err != nil {
		return nil, err
	}
	opts := modelOptions(r)
	if opts.Start == nil && (r.WantStart || r.Cutoff != nil || !r.Editable) {
		opts.Start = fit.As[corridor.Solution](r.Search(ctx, w.problem()))
	}
	least := r.Cutoff
	if r.InRounds && r.KnownValue != nil && !mip.Changed(r.Problem, r.Added) && (least == nil || *least < *r.KnownValue) {
		least = r.KnownValue // this model is solved here, and nobody will edit it
	}
	for j := 0; least != nil && j < len(w.leeway); j++ {
		w.leeway[j] = narrower(w.leeway[j], w.affording(j, w.base.Ceiling()-*least))
	}
	g, err := pathpacking.NewGraph(w.base.Problem, pathpacking.Limits{Leeway: w.leeway})
	if err != nil {
		return nil, err
	}
	f, err := model.strong(ctx, g, opts, least)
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
func readRules(ctx context.Context, r *decompose.Request, model compact) (*edit.Rules, *formulate.Formulation, error) {
	plain := *r
	plain.Added, plain.Cutoff = nil, nil
	w, err := chooseWindows(ctx, &plain, model)
	if err != nil {
		return nil, nil, err
	}
	g, err := pathpacking.NewGraph(w.base.Problem, pathpacking.Limits{Leeway: w.leeway})
	if err != nil {
		return nil, nil, err
	}
	f, err := model.plain(ctx, g, modelOptions(r))
	if err != nil {
		return nil, nil, err
	}
	rules, err := edit.Read(r.Added, f.Model)
	if err != nil {
		return nil, nil, err
	}
	for _, name := range slices.Sorted(maps.Keys(rules.Named)) {
		if slices.Contains(model.unsteady, f.Column(rules.Named[name]).Family) {
			return nil, nil, fmt.Errorf("%s: %s depends on how the model is built, so no rule can name it; use runs, time or offset", r.Added.Name, name)
		}
	}
	return rules, f, nil
}

// startAdded spends at most a third of the time on a timetable that keeps the added
// rows. A cutoff near the profit without them leaves a tiny model, so it tries that
// first, and lower ones until one is met. That profit then narrows the whole model.
// Where the rows allow, all this is done on the model "tubes", whichever was chosen.
func startAdded(ctx context.Context, r *decompose.Run) error {
	if mip.Changed(r.Problem, r.Added) || r.Cutoff != nil {
		return nil
	}
	free := r.Search(ctx, r.Problem)
	g, err := pathpacking.NewGraph(fit.As[corridor.Problem](r.Problem), pathpacking.Limits{})
	if err != nil || free == nil {
		return err
	}
	first := *r
	if fitsTubes(ctx, &r.Request) {
		first.Model, first.Cuts, first.Separated = tubeModel(), nil, false
	}
	solve := func(ctx context.Context) error {
		f, err := mip.Formulate(ctx, first.Model, &first.Request)
		if first.Model.Name != r.Model.Name && (errors.Is(err, errTooManyTubes) || errors.As(err, new(*formulate.TooLargeError))) {
			return nil // the chosen model may yet fit
		}
		if err != nil {
			return err
		}
		return mip.Solve(ctx, &first, f, r.Threads)
	}
	return decompose.Portfolio{Share: 1.0 / 3, Prove: func(ctx context.Context, _ func(int64)) error {
		for _, loss := range []float64{0.2, 0.5, 1.5, 5} {
			first.Known, first.Cutoff = cmp.Or(r.Board.State().Solution, r.Known, free), new(free.Objective()-loss*unit(g))
			if err := solve(ctx); err != nil {
				return err
			}
			if r.Board.State().Objective >= *first.Cutoff {
				break
			}
		}
		state := r.Board.State()
		if first.Model.Name == r.Model.Name || state.Solution == nil || state.Closed() {
			return nil
		}
		first.Known, first.KnownValue, first.Cutoff, first.InRounds = state.Solution, &state.Objective, nil, true
		return solve(ctx)
	}}.Run(ctx)
}

// fitsTubes reports whether the added rows mean in the model "tubes" what they do in the others.
func fitsTubes(ctx context.Context, r *decompose.Request) bool {
	rules, f, err := readRules(ctx, r, compactTubes)
	if err != nil {
		return false
	}
	for name := range rules.Columns {
		if strings.Contains(name, "(") { // it may be a column of the other model
			return false
		}
	}
	for _, col := range rules.Named {
		if family := f.Column(col).Family; family != "runs" && family != "time" {
			return false
		}
	}
	return true
}
