package railmilp

import (
	"context"
	"errors"
	"fmt"
	"io"
	"iter"
	"slices"

	"github.com/railmilp/railmilp/decompose"
	"github.com/railmilp/railmilp/decompose/replan"
	"github.com/railmilp/railmilp/formulate"
	"github.com/railmilp/railmilp/internal/files/atomicfile"
	"github.com/railmilp/railmilp/internal/files/recipe"
	"github.com/railmilp/railmilp/internal/hints"
	"github.com/railmilp/railmilp/milp"
	"github.com/railmilp/railmilp/writers"
)

func (j *job) exportMILP(ctx context.Context, p Problem, opts ExportOptions, to destination, result *ExportResult) error {
	f, err := j.formulate(ctx, opts.StartFile != "")
	if err != nil {
		return err
	}
	if opts.StartFile != "" && f.Start == nil {
		return errors.New("no timetable was found quickly that this model could start from; export without --start")
	}
	if j.task != nil {
		f.Notes = append(f.Notes, j.task.Notes...)
	}
	if !f.Exact && f.Restriction != "" {
		f.Notes = append(f.Notes, "the model is restricted: "+f.Restriction)
	}
	if f.Editable {
		f.Notes = append(f.Notes, "the model is editable: every timetable within its windows is a solution, so any row or objective may be added", "its windows: "+f.Windows)
	} else {
		f.Notes = append(f.Notes, "the model is not for editing: it may keep only some optimum of this problem; to add rows or change the objective, export with --editable")
	}
	plan, err := hints.New(opts.hints(), f, j.run.Cuts)
	if err != nil {
		return err
	}
	f.Notes = append(f.Notes, plan.Notes...)
	m, head := f.Model, fmt.Sprintf("A %s problem, written by railmilp. Keep these comments: railmilp decode reads them.", p.Kind())
	if m.Comments = slices.Concat([]string{head}, f.Notes, m.Comments); opts.Relax {
		m = m.Relaxed()
	}
	if opts.Names == shortNames {
		m = m.WithShortNames()
	}
	record := func(names iter.Seq[string]) ([]string, error) {
		r := j.recipeOf(f, opts)
		if r.ShortNames && len(r.Meaning) > 0 {
			names = slices.Values(make([]string, r.Columns))
		} else if r.ShortNames { // a model that decode builds again is recognised by its long names
			names = slices.Values(writers.ColumnNames(f.Model))
		}
		return r.Comments(p, names)
	}
	err = to(func(w io.Writer) error {
		return writers.WriteWith(interruptible{ctx, w}, m, writers.Format(opts.Format), writers.Options{Pools: plan.Pools, Comments: record})
	})
	if err == nil {
		err = plan.WriteFiles(m)
	}
	if err == nil && opts.StartFile != "" {
		err = atomicfile.WriteZipped(opts.StartFile, func(w io.Writer) error { return writers.WriteStart(w, m, f.Start, opts.StartFile) })
	}
	result.Size, result.Exact, result.Editable, result.Notes = m.Size(), f.Exact && !opts.Relax, f.Editable, f.Notes
	return err
}

func (j *job) recipeOf(f *formulate.Formulation, opts ExportOptions) recipe.Recipe[ModelOptions] {
	r := recipe.Recipe[ModelOptions]{Options: opts.ModelOptions, Relaxed: opts.Relax, Columns: f.Model.NumCols(), Editable: f.Editable, ShortNames: opts.Names == shortNames}
	if f.Record != nil && j.run.Model.Reader != nil {
		r.Meaning = f.Record()
	} else {
		r.Kept = j.run.Kept
	}
	if j.task != nil {
		r.Replan = j.task.Record
	}
	return r
}

// exportLaTeX writes the job's model for people to read.
func (j *job) exportLaTeX(ctx context.Context, opts ExportOptions, to destination, result *ExportResult) error {
	if opts.Relax || opts.Lazy || opts.CutsAs == "user" || opts.Names != "" || opts.StartFile+opts.MapFile+opts.PrioritiesFile+opts.BlocksFile != "" {
		return errors.New("LaTeX states the model for people, so it takes no --relax, --names, start or hints for a solver; write MPS or LP for those")
	}
	f, err := j.formulate(ctx, false)
	if err != nil {
		return err
	}
	n := j.notation()
	if added := j.run.Added; added != nil && added.Objective != nil || j.task != nil {
		n.Objective, f.Notes = "", append(f.Notes, "the objective is your own, with a cost c for each column x")
	}
	if !f.Exact && f.Restriction != "" {
		f.Notes = append(f.Notes, "the model is restricted: "+f.Restriction)
	}
	f.Model.Comments = f.Notes
	result.Size, result.Exact, result.Editable, result.Notes = f.Model.Size(), f.Exact, f.Editable, f.Notes
	title := fmt.Sprintf("The model %s of a %s problem: %s", j.run.Model.Name, j.kind.Name, j.run.Model.Summary)
	return to(func(w io.Writer) error { return writers.WriteLaTeX(w, f.Model, n, title) })
}

// notation states the job's model with its cuts, and says how its M is chosen.
func (j *job) notation() milp.Notation {
	n := j.run.Model.Notation
	n.Sets, n.Rows = slices.Clone(n.Sets), slices.Clip(n.Rows)
	if i := slices.IndexFunc(n.Sets, func(d milp.Definition) bool { return d.Math == "M" }); i >= 0 && slices.Contains(j.run.Model.Reads, decompose.OptionBigM) && j.run.Model.Strategies == nil {
		n.Sets[i].Meaning += " Here it is chosen by the strategy " + j.run.BigM.Name + ": " + j.run.BigM.Summary + ". " + j.run.BigM.Why
	}
	for _, f := range j.toolkit.familiesFor(j.kind) {
		n.Rows = append(n.Rows, milp.Define(f.Inequality, "A cut: "+f.Summary+". "+f.Why, f.RowFamily()))
	}
	return n
}

// ArrayOptions steer [Toolkit.ExportArrays]. The fields that it shares with
// [ExportOptions] mean the same.
type ArrayOptions struct {
	ModelOptions
	Relax, Lazy bool
	Replan      *replan.Options
	// FindStart searches for a first timetable, unless Start gives one.
	FindStart bool
}

// ExportArrays writes a model as arrays of numbers, with its meanings, its start, its
// hints and what decoding needs, for a client in another language. docs/python.md has
// the format. It returns the flags of the options that the model does not read.
func (t *Toolkit) ExportArrays(ctx context.Context, p Problem, w io.Writer, opts ArrayOptions) (ignored []string, err error) {
	export := ExportOptions{ModelOptions: opts.ModelOptions, Format: MPS, Relax: opts.Relax, Lazy: opts.Lazy, Replan: opts.Replan}
	if err := export.hints().Validate(); err != nil {
		return nil, err
	}
	j, err := t.exportJob(ctx, p, export)
	if err != nil {
		return nil, err
	}
	f, err := j.formulate(ctx, opts.FindStart)
	if err != nil {
		return nil, err
	}
	if j.task != nil {
		f.Notes = append(f.Notes, j.task.Notes...)
	}
	if !f.Exact && f.Restriction != "" {
		f.Notes = append(f.Notes, "the model is restricted: "+f.Restriction)
	}
	if f.Editable {
		f.Notes = append(f.Notes, "its windows: "+f.Windows)
	}
	plan, err := hints.New(export.hints(), f, j.run.Cuts)
	if err != nil {
		return nil, err
	}
	return j.ignored, plan.WriteArrays(interruptible{ctx, w}, func(names iter.Seq[string]) ([]string, error) {
		return j.recipeOf(f, export).Comments(p, names)
	})
}
