package railmilp

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/railmilp/railmilp/decompose"
	"github.com/railmilp/railmilp/milp"
	"github.com/railmilp/railmilp/writers"
)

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
