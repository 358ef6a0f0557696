package railmilp

import (
	"context"
	"io"
	"iter"

	"github.com/railmilp/railmilp/decompose/replan"
	"github.com/railmilp/railmilp/internal/hints"
)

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
