package cli

import (
	"errors"
	"fmt"

	"github.com/railmilp/railmilp"
)

// hintFlags ask export for what helps a solver, and its user, with the model.
type hintFlags struct {
	Map        string `group:"Hints" placeholder:"FILE.csv" help:"Also write a table of what each column stands for."`
	Lazy       bool   `group:"Hints" help:"Write the rows that keep trains apart as lazy constraints."`
	Priorities string `group:"Hints" placeholder:"FILE" help:"Also write branching priorities: .ord (Gurobi), .cplex.ord or .dir (Xpress)."`
	Blocks     string `group:"Hints" placeholder:"FILE" help:"Also write a decomposition: .dec (SCIP, GCG) or .ann (CPLEX's Benders)."`
}

// check refuses a file that cannot be written, or that would replace an input or the model.
func (f *hintFlags) check(model string, inputs ...string) (err error) {
	for _, path := range []string{f.Map, f.Priorities, f.Blocks} {
		if path != "" && len(distinct([]string{path, model})) == 1 {
			return fmt.Errorf("%s is named for the model too; each needs a file of its own", path)
		}
		err = errors.Join(err, checkOutput(path, inputs...))
	}
	return err
}

func (f *hintFlags) apply(opts *railmilp.ExportOptions) {
	opts.MapFile, opts.Lazy, opts.PrioritiesFile, opts.BlocksFile = f.Map, f.Lazy, f.Priorities, f.Blocks
}
