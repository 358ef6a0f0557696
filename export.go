package railmilp

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"
	"time"

	"github.com/railmilp/railmilp/formulate"
	"github.com/railmilp/railmilp/internal/files/atomicfile"
	"github.com/railmilp/railmilp/milp"
	"github.com/railmilp/railmilp/writers"
)

// Format is a kind of model file, named by its extension.
type Format string

// The formats of model files.
const (
	MPS    Format = "mps"  // free MPS
	LP     Format = "lp"   // the CPLEX dialect
	SMTLIB Format = "smt2" // SMT-LIB 2, for dispatch and revision problems
)

// ExportOptions steer [Export]. The zero value writes the strongest exact model in MPS.
type ExportOptions struct {
	ModelOptions
	// Format is, for [ExportFile], taken from the file's name if it is empty.
	Format Format
	// Relax writes the LP relaxation.
	Relax bool
	// StartFile, if set, is where a MIP start is written. Its ending chooses the
	// form, as in [writers.WriteStart].
	StartFile string
}

// ExportResult describes an exported model. It marshals to what `export --json` prints.
type ExportResult struct {
	milp.Size
	Seconds float64 `json:"seconds"`
	// WriteSeconds is the part of Seconds that went into writing the built model,
	// without the wait for the disk. SMT-LIB is built as it is written.
	WriteSeconds float64 `json:"write_seconds"`
	// Exact says that the model's optimum is the problem's.
	Exact bool `json:"exact"`
	// Notes say in words how the model was restricted or strengthened.
	Notes []string `json:"notes,omitempty"`
}

// Export writes the model of a problem. The same problem and options always give
// the same bytes.
func Export(ctx context.Context, p Problem, w io.Writer, opts ExportOptions) (ExportResult, error) {
	return export(ctx, p, opts, func(fill func(io.Writer) error) error { return fill(w) })
}

// ExportFile is [Export] to a file, gzipped if its name ends in ".gz". An existing
// file is replaced whole or not at all.
func ExportFile(ctx context.Context, p Problem, path string, opts ExportOptions) (ExportResult, error) {
	if opts.Format == "" {
		opts.Format = Format(strings.TrimPrefix(endingOf(path), "."))
		if !opts.Format.known() {
			return ExportResult{}, fmt.Errorf("cannot tell the format of %s; end the name in .mps, .lp or .smt2, and add .gz to compress", path)
		}
	}
	return export(ctx, p, opts, func(fill func(io.Writer) error) error { return atomicfile.WriteZipped(path, fill) })
}

func (f Format) known() bool { return f == MPS || f == LP || f == SMTLIB }

// destination runs what writes a model on the place where it goes.
type destination func(fill func(io.Writer) error) error

// timed returns a destination that also records how long the writing takes.
func (to destination) timed(took *time.Duration) destination {
	return func(fill func(io.Writer) error) error {
		return to(func(w io.Writer) error {
			started := time.Now()
			err := fill(w)
			*took = time.Since(started)
			return err
		})
	}
}

func export(ctx context.Context, p Problem, opts ExportOptions, to destination) (result ExportResult, err error) {
	started := time.Now()
	if opts.Format == "" {
		opts.Format = MPS
	}
	if err := opts.validate(); err != nil {
		return result, err
	}
	b, err := newBuild(p, opts.ModelOptions)
	if err != nil {
		return result, err
	}
	var writing time.Duration
	to = to.timed(&writing)
	if opts.Format == SMTLIB {
		err = to(func(w io.Writer) (err error) {
			result.Rows, result.Columns, err = writeSMTLIB(ctx, w, b)
			return err
		})
		result.Exact = b.opts.Model != deviationModel && b.opts.Deviation.Max == nil
	} else {
		result, err = exportMILP(ctx, b, opts, to)
	}
	result.Seconds, result.WriteSeconds = time.Since(started).Seconds(), writing.Seconds()
	return result, err
}

func (o ExportOptions) validate() error {
	switch {
	case !o.Format.known():
		return fmt.Errorf("the format %q is unknown; choose from mps, lp, smt2", o.Format)
	case o.Format == SMTLIB && (o.Relax || o.StartFile != ""):
		return errors.New("SMT-LIB has no relaxation and no start; write MPS or LP for those")
	case o.StartFile != "":
		return writers.CheckStartName(o.StartFile)
	}
	return nil
}

func exportMILP(ctx context.Context, b *build, opts ExportOptions, to destination) (ExportResult, error) {
	b.wantStart = opts.StartFile != ""
	f, err := b.formulate(ctx)
	if err != nil {
		return ExportResult{}, err
	}
	if b.wantStart && f.Start == nil {
		return ExportResult{}, errors.New("no timetable was found quickly that this model could start from; export without --start")
	}
	if err := b.annotate(f, opts.Relax); err != nil {
		return ExportResult{}, err
	}
	m := f.Model
	if opts.Relax {
		m = m.Relaxed()
	}
	err = to(func(w io.Writer) error { return writers.Write(interruptible{ctx, w}, m, writers.Format(opts.Format)) })
	if err == nil && b.wantStart {
		err = atomicfile.WriteZipped(opts.StartFile, func(w io.Writer) error { return writers.WriteStart(w, m, f.Start, opts.StartFile) })
	}
	return ExportResult{Size: m.Size(), Exact: f.Exact && !opts.Relax, Notes: f.Notes}, err
}

// annotate puts into the model's comments what a reader should know, and the recipe.
func (b *build) annotate(f *formulate.Formulation, relaxed bool) error {
	if !f.Exact && f.Restriction != "" {
		f.Notes = append(f.Notes, "the model is restricted: "+f.Restriction)
	}
	id, err := digest(b.problem)
	if err != nil {
		return err
	}
	line, err := recipe{Version: recipeVersion, Problem: id, Options: b.opts, Relaxed: relaxed, Columns: f.Model.NumCols(), Kept: b.kept}.comment()
	head := fmt.Sprintf("A %s problem, written by railmilp. Keep these comments: railmilp decode reads them.", b.problem.Kind())
	f.Model.Comments = append(append(append([]string{head}, f.Notes...), f.Model.Comments...), line)
	return err
}

// interruptible stops a long write when its context ends.
type interruptible struct {
	ctx context.Context
	w   io.Writer
}

func (i interruptible) Write(data []byte) (int, error) {
	if err := i.ctx.Err(); err != nil {
		return 0, err
	}
	return i.w.Write(data)
}
