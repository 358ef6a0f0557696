package railmilp

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/railmilp/railmilp/decompose"
	"github.com/railmilp/railmilp/decompose/mip"
	"github.com/railmilp/railmilp/formulate"
)

// Formulate is [Toolkit.Formulate] for the built-in toolkit.
func Formulate(ctx context.Context, p Problem, opts ModelOptions) (*formulate.Formulation, error) {
	return Builtin().Formulate(ctx, p, opts)
}

// Formulate builds the model of a problem in memory.
func (t *Toolkit) Formulate(ctx context.Context, p Problem, opts ModelOptions) (*formulate.Formulation, error) {
	j, err := t.newJob(p, Options{ModelOptions: opts}, true)
	if err != nil {
		return nil, err
	}
	return j.formulate(ctx, opts.Editable && opts.Start == nil)
}

// formulate builds the job's model, starting from the user's timetable if there is one.
func (j *job) formulate(ctx context.Context, wantStart bool) (*formulate.Formulation, error) {
	r := &j.run
	if r.Known, r.WantStart = r.StartFrom, wantStart || r.StartFrom != nil; r.Known != nil {
		if verdict := r.Problem.Check(r.Known); !verdict.OK() {
			return nil, fmt.Errorf("the timetable to start from is no solution of this problem: %w", verdict.Err())
		}
		r.Search = func(context.Context, Problem) Solution { return nil }
	} else if r.WantStart && r.Added != nil {
		if err := mip.FindStart(ctx, r); err != nil {
			return nil, err
		}
	}
	f, err := mip.Formulate(ctx, r.Model, &r.Request)
	if err == nil && r.StartFrom != nil && !startsFrom(f, r) {
		err = errors.New("the timetable to start from lies outside the model: it passes --cutoff or --max-deviation, breaks an added row, or has needless delay or other paths in a model that is not --editable")
	}
	return f, err
}

// startsFrom reports whether a model's start is the user's timetable, or one that was
// made from it to keep added rows. Some models would take a start of their own.
func startsFrom(f *formulate.Formulation, r *decompose.Run) bool {
	if f.Start == nil || r.Added != nil {
		return f.Start != nil
	}
	start, err := f.Reader()(formulate.Answer{Values: f.Start, Times: formulate.SolverTimes})
	return err == nil && math.Abs(start.Solution.Objective()-r.Problem.Check(r.StartFrom).Objective) < 1e-6
}

// Rung is one step on the ladder from a textbook model to a strong one.
type Rung struct {
	Name string
	// Change says in a few words what differs from the rung below.
	Change string
	// Inequality is the new or changed row in mathematics, and Why the reason that it is valid.
	Inequality, Why string
	// RowFamily names the family of rows from which to show an instance.
	RowFamily string
	// Options build the rung's model.
	Options ModelOptions
	// Start says that the solver is given a first timetable.
	Start bool
}

// Ladder is [Toolkit.Ladder] for the built-in toolkit.
func Ladder(p Problem) ([]Rung, error) { return Builtin().Ladder(p) }

// Ladder lists the rungs for a problem, weakest first, each with one change: the
// default model's own steps, the default cut families one by one, the other families,
// a MIP start, and then each other model that keeps the optimum.
func (t *Toolkit) Ladder(p Problem) (rungs []Rung, err error) {
	k, err := t.kindOf(p)
	if err != nil {
		return nil, err
	}
	own := k.Models[0]
	steps := []decompose.Step{{Name: "textbook", Change: "no cuts: " + own.Summary, Cuts: "none"}}
	if own.Ladder != nil {
		steps = own.Ladder(p, t.strategiesFor(own))
	}
	for _, s := range steps {
		row := own.Notation.Row(s.RowFamily)
		rungs = append(rungs, Rung{
			Name: s.Name, Change: s.Change, Why: cmp.Or(s.Why, row.Meaning), RowFamily: s.RowFamily,
			Inequality: strings.Join(slices.DeleteFunc([]string{row.Math, s.Inequality}, func(math string) bool { return math == "" }), ",  "),
			Options:    ModelOptions{Model: s.Model, BigM: s.BigM, Cuts: s.Cuts, CutsAs: s.CutsAs},
		})
	}
	top, names := rungs[len(rungs)-1].Options, []string(nil)
	for _, defaults := range []bool{true, false} {
		for _, f := range t.familiesFor(k) {
			if f.Default == defaults {
				names = append(names, f.Name)
				top.Cuts = strings.Join(names, ",")
				rungs = append(rungs, Rung{Name: f.Name, Change: f.Summary, Inequality: f.Inequality, Why: f.Why, RowFamily: f.RowFamily(), Options: top})
			}
		}
	}
	rungs = append(rungs, Rung{
		Name: "start", Change: "a short search gives the solver a first timetable", Options: top, Start: true,
		Why: "A start changes no row; it lets the solver prune from its first node.",
	})
	for _, m := range k.Models[1:] {
		if !m.Restricted && !m.Baseline && !slices.ContainsFunc(steps, func(s decompose.Step) bool { return s.Model == m.Name }) {
			rungs = append(rungs, Rung{Name: m.Name, Change: "another model: " + m.Summary, Options: ModelOptions{Model: m.Name}})
		}
	}
	return rungs, nil
}

// FormulateRung builds a rung's model. It has a MIP start only if the rung has, and a
// short search finds one.
func (t *Toolkit) FormulateRung(ctx context.Context, p Problem, rung Rung) (*formulate.Formulation, error) {
	j, err := t.newJob(p, Options{ModelOptions: rung.Options}, true)
	if err != nil {
		return nil, err
	}
	f, err := j.formulate(ctx, rung.Start)
	if err == nil && !rung.Start {
		f.Start = nil
	}
	return f, err
}

// Ignored lists, by their flags, the options that are set and that the chosen model does not
// read. It leaves out the backend, and leaves any error to the call that builds the model.
func (t *Toolkit) Ignored(p Problem, opts ModelOptions) []string {
	opts.Backend = ""
	if j, err := t.newJob(p, Options{ModelOptions: opts}, true); err == nil {
		return j.ignored
	}
	return nil
}
