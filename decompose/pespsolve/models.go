package pespsolve

import (
	"context"

	"github.com/railmilp/railmilp/decompose"
	"github.com/railmilp/railmilp/decompose/internal/fit"
	"github.com/railmilp/railmilp/formulate"
	"github.com/railmilp/railmilp/formulate/bigm"
	"github.com/railmilp/railmilp/formulate/eventactivity"
	"github.com/railmilp/railmilp/problem"
	"github.com/railmilp/railmilp/problem/pesp"
)

func models() []decompose.Model {
	all := []decompose.Model{
		model("cycle", "an integer for each cycle of a basis", eventactivity.Options{}),
		model("modulo", "times, and an integer for each activity", eventactivity.Options{Modulo: true}),
		model("cycle-fixed", "cycle, with passengers on fixed paths", eventactivity.Options{FixedPaths: true}),
		model("modulo-fixed", "modulo, with passengers on fixed paths", eventactivity.Options{Modulo: true, FixedPaths: true}),
	}
	all[0].Ladder = ladder
	return all
}

func model(name, summary string, chosen eventactivity.Options) decompose.Model {
	return decompose.Model{
		Name: name, Summary: summary, Restricted: chosen.FixedPaths, Reads: []decompose.Option{decompose.OptionMaxNonzeros, decompose.OptionEditable},
		Notation: eventactivity.Notation(),
		Reader: func(p problem.Problem, record []byte, columns int) (formulate.Reader, error) {
			return eventactivity.Reader(fit.As[pesp.Problem](p), record, columns)
		},
		Build: func(ctx context.Context, r *decompose.Request) (*formulate.Formulation, error) {
			opts := chosen
			opts.Start, opts.MaxNonzeros, opts.Editable = fit.As[pesp.Solution](r.Known), r.MaxNonzeros, r.Editable
			// The start changes no row or column, so a replay can do without it.
			if opts.Start == nil && r.WantStart && !r.Replay {
				opts.Start = fit.As[pesp.Solution](quickTimetable(ctx, r.Problem))
			}
			return eventactivity.Build(ctx, fit.As[pesp.Problem](r.Problem), opts)
		},
	}
}

func ladder(problem.Problem, []bigm.Strategy) []decompose.Step {
	return []decompose.Step{{
		Name: "textbook", Change: "times, and an integer for each activity",
		RowFamily: "duration", Model: "modulo", Cuts: "none",
	}, {
		Name: "cycle basis", Change: "no times, and an integer for each cycle of a basis",
		RowFamily: "round", Model: "cycle", Cuts: "none", CutsAs: "separated",
	}}
}
