package railmilp

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"github.com/railmilp/railmilp/decompose"
	"github.com/railmilp/railmilp/decompose/replan"
	"github.com/railmilp/railmilp/internal/files/atomicfile"
	"github.com/railmilp/railmilp/internal/hints"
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
	LaTeX  Format = "tex"  // the model as a paper prints it, for people
)

// The values of [ExportOptions.Names].
const longNames, shortNames = "long", "short"

// ExportOptions steer [Export]. The zero value writes the strongest exact model in MPS.
type ExportOptions struct {
	ModelOptions
	// Format is, for [ExportFile], taken from the file's name if it is empty.
	Format Format
	// Relax writes the LP relaxation.
	Relax bool
	// Names is "long", the default, for names that say what they stand for, or "short"
	// for columns x0, x1, … and rows r0, r1, …, which are faster to write and to read.
	Names string
	// StartFile, if set, is where a MIP start is written. Its ending chooses the
	// form, as in [writers.WriteStart].
	StartFile string
	// Lazy writes the rows that keep trains apart as lazy constraints.
	Lazy bool
	// MapFile, if set, is where a CSV table of the columns' meanings is written.
	MapFile string
	// PrioritiesFile, if set, is where branching priorities are written. Its ending
	// chooses the form, as in [writers.WritePriorities].
	PrioritiesFile string
	// BlocksFile, if set, is where a decomposition is written: a block for each train
	// if its name ends in ".dec", and CPLEX's Benders annotations for ".ann".
	BlocksFile string
	// Replan, if set, gives an old plan, delays and other objectives. The model minimises
	// the last level, and keeps all that decoding needs.
	Replan *replan.Options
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
	// Editable says that any row or objective may be added.
	Editable bool `json:"editable"`
	// Notes say in words how the model was restricted or strengthened.
	Notes []string `json:"notes,omitempty"`
	// Ignored lists the options that were set and that the model does not read, by their flags.
	Ignored []string `json:"ignored,omitempty"`
}

// Export is [Toolkit.Export] for the built-in toolkit.
func Export(ctx context.Context, p Problem, w io.Writer, opts ExportOptions) (ExportResult, error) {
	return Builtin().Export(ctx, p, w, opts)
}

// ExportFile is [Toolkit.ExportFile] for the built-in toolkit.
func ExportFile(ctx context.Context, p Problem, path string, opts ExportOptions) (ExportResult, error) {
	return Builtin().ExportFile(ctx, p, path, opts)
}

// Export writes the model of a problem. The same problem and options always give
// the same bytes.
func (t *Toolkit) Export(ctx context.Context, p Problem, w io.Writer, opts ExportOptions) (ExportResult, error) {
	return t.export(ctx, p, opts, func(fill func(io.Writer) error) error { return fill(w) })
}

// ExportFile is [Export] to a file, gzipped if its name ends in ".gz". An existing
// file is replaced whole or not at all.
func (t *Toolkit) ExportFile(ctx context.Context, p Problem, path string, opts ExportOptions) (ExportResult, error) {
	if opts.Format == "" {
		opts.Format = Format(strings.TrimPrefix(endingOf(path), "."))
		if !opts.Format.known() {
			return ExportResult{}, fmt.Errorf("cannot tell the format of %s; end the name in .mps, .lp or .smt2, or .tex for LaTeX, and add .gz to compress", path)
		}
	}
	return t.export(ctx, p, opts, func(fill func(io.Writer) error) error { return atomicfile.WriteZipped(path, fill) })
}

func (f Format) known() bool { return f == MPS || f == LP || f == SMTLIB || f == LaTeX }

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

func (t *Toolkit) export(ctx context.Context, p Problem, opts ExportOptions, to destination) (result ExportResult, err error) {
	started := time.Now()
	if opts.Format == "" {
		opts.Format = MPS
	}
	if err := cmp.Or(opts.validate(), opts.hints().Validate()); err != nil {
		return result, err
	}
	opts.Editable = opts.Editable || opts.Add != nil
	j, err := t.exportJob(ctx, p, opts)
	if err != nil {
		return result, err
	}
	var writing time.Duration
	to = to.timed(&writing)
	switch result.Ignored = j.ignored; {
	case opts.Format == LaTeX:
		err = j.exportLaTeX(ctx, opts, to, &result)
	case opts.Format != SMTLIB:
		err = j.exportMILP(ctx, p, opts, to, &result)
	case j.run.Model.WriteSMTLIB == nil:
		err = fmt.Errorf("SMT-LIB is for dispatch and revision problems; write this %s model as MPS or LP", p.Kind())
	default:
		for _, o := range (&Options{ModelOptions: opts.ModelOptions}).list() {
			if o.isSet && slices.Contains([]decompose.Option{decompose.OptionBigM, decompose.OptionCuts, decompose.OptionCutsAs}, o.name) {
				result.Ignored = append(result.Ignored, string(o.name))
			}
		}
		if j.task != nil {
			result.Notes = j.task.Notes
		}
		err = to(func(w io.Writer) (err error) {
			result.Size, result.Exact, err = j.run.Model.WriteSMTLIB(ctx, &j.run.Request, w)
			result.Integers, result.Nonzeros = 0, 0
			return err
		})
	}
	result.Seconds, result.WriteSeconds = time.Since(started).Seconds(), writing.Seconds()
	return result, err
}

// exportJob returns the job that builds the model of a problem, or of its task.
func (t *Toolkit) exportJob(ctx context.Context, p Problem, opts ExportOptions) (*job, error) {
	j, err := t.newJob(p, Options{ModelOptions: opts.ModelOptions}, true)
	if err != nil {
		return nil, err
	}
	task, err := j.newTask(*cmp.Or(opts.Replan, new(replan.Options)))
	return j, cmp.Or(err, j.exportTask(ctx, task))
}

func (o ExportOptions) hints() hints.Request {
	return hints.Request{
		Format: writers.Format(o.Format), Relaxed: o.Relax, Lazy: o.Lazy, UserCuts: o.CutsAs == "user",
		Map: o.MapFile, Priorities: o.PrioritiesFile, Blocks: o.BlocksFile,
	}
}

func (o ExportOptions) validate() error {
	switch {
	case !o.Format.known():
		return fmt.Errorf("the format %q is unknown; choose from mps, lp, smt2, tex", o.Format)
	case o.Format == SMTLIB && (o.Relax || o.StartFile != ""):
		return errors.New("SMT-LIB has no relaxation and no start; write MPS or LP for those")
	case o.Format == SMTLIB && (o.Editable || o.Add != nil || o.Cutoff != nil || o.Start != nil):
		return errors.New("--editable, --add, --cutoff and --start-from are for MPS and LP, not for SMT-LIB")
	case o.Names != "" && o.Names != longNames && o.Names != shortNames:
		return fmt.Errorf("names cannot be %q; choose from long, short", o.Names)
	case o.Names == shortNames && o.Format == SMTLIB:
		return errors.New("--names short is for MPS and LP, not for SMT-LIB")
	case o.Names == shortNames && o.Editable:
		return errors.New("--editable promises names that added rows can rely on, and short names change with every option; leave out one of the two, or give the rows with --add")
	case o.StartFile != "":
		return writers.CheckStartName(o.StartFile)
	}
	return nil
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
