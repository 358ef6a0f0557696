package railmilp

import (
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"maps"
	"math"
	"reflect"
	"runtime"
	"slices"
	"time"

	"github.com/railmilp/railmilp/decompose/logicbenders/cutlibrary"
	"github.com/railmilp/railmilp/decompose/logicbenders/regions"
	"github.com/railmilp/railmilp/decompose/replan"
	"github.com/railmilp/railmilp/formulate/deviation"
	"github.com/railmilp/railmilp/milp/lpfile"
)

// DefaultTimeLimit is the time limit of a solve that sets none.
const DefaultTimeLimit = time.Minute

// maxThreads keeps a slip of the keyboard from starting a million workers.
const maxThreads = 1024

// ModelOptions choose a model. The zero value is the strongest exact one.
type ModelOptions struct {
	// Model is one of [Models].
	Model string `json:"model,omitempty"`
	// BigM is one of [BigMStrategies], for dispatch and revision problems.
	BigM string `json:"big_m,omitempty"`
	// Cuts is "none", "default", "all", or families with commas between them.
	Cuts string `json:"cuts,omitempty"`
	// CutsAs is "rows", or "separated" to add only those that the root LP breaks. For
	// an export it may be "user", which leaves them to the solver as user cuts.
	CutsAs string `json:"cuts_as,omitempty"`
	// Reference is the solution from which the "oracle" strategy reads its M. With
	// any other strategy it is an error.
	Reference Solution `json:"-"`
	// MaxNonzeros limits the model's size; 0 is [formulate.DefaultMaxNonzeros].
	MaxNonzeros int `json:"max_nonzeros,omitempty"`
	// Backend names the MILP solver. Without it, the best installed one is used
	// where one is needed.
	Backend string `json:"-"`
	// Editable asks for a model of which every timetable within stated windows is a
	// solution, so that any row or objective may be added. It has integer times, and the
	// same names in Go as in a file.
	Editable bool `json:"editable,omitempty"`
	// Cutoff, if set, narrows the windows to timetables that are no worse than this.
	Cutoff *float64 `json:"cutoff,omitempty"`
	// Start, if set, is a timetable that becomes the model's MIP start.
	Start Solution `json:"-"`
	// Add, if set, holds rows, columns and an objective over the names of the editable
	// model; see [lpfile.Parse]. With it, the default method is "milp".
	Add *lpfile.File `json:"-"`

	Deviation DeviationOptions `json:"deviation,omitzero"`
}

// Options steer [Solve]. The zero value runs the best method for a minute on all cores.
type Options struct {
	ModelOptions
	// Method is one of [Methods].
	Method string
	// TimeLimit is [DefaultTimeLimit] if zero. An earlier deadline of the context holds too.
	TimeLimit time.Duration
	// Threads is the number of cores if zero.
	Threads int
	Seed    uint64
	// Iterations, if not zero, stops a search after that much work. With one thread
	// and enough time, the result then depends on the seed alone.
	Iterations int
	// StartFrom is a solution to improve on. A search repairs it if it breaks a rule.
	StartFrom Solution
	// Progress, if set, is told of each improvement, one call at a time, and never
	// after Solve has returned.
	Progress func(Progress)

	// Gap, if not zero, ends the solve once [Gap] of objective and bound is at most
	// this. The status is then Feasible.
	Gap float64
	// SolverOptions are the backend's own options, as in [backends.Options.Settings],
	// and SolverLog receives its output. Neither reaches the LPs that a method holds.
	SolverOptions map[string]string
	SolverLog     io.Writer

	// Replan gives an old plan, delays and other objectives, for dispatch and revision problems.
	Replan replan.Options

	// MethodOptions holds a method's own options, as [Choice.Parameters] lists them.
	MethodOptions map[string]string

	SetCover SetCoverOptions
	Benders  BendersOptions
	Corridor CorridorOptions
	Periodic PeriodicOptions
}

// DeviationOptions limit and discretise the deviation from the plan, in dispatch
// and revision problems. Either makes a model that may lose the optimum.
type DeviationOptions struct {
	// Max, if set, is the most seconds by which a priced time may be late or early,
	// or a priced journey longer than it must be.
	Max *int64 `json:"max,omitempty"`
	// Steps is the number of equal steps up to Max. If it is zero, the "deviation"
	// model has [DefaultSteps], and the "setcover" method makes steps as it needs
	// them. Steps without Max reach as far as a quick timetable needs.
	Steps int `json:"steps,omitempty"`
}

// DefaultSteps is the number of steps of a "deviation" model that sets none.
const DefaultSteps = 10

// SetCoverOptions steer the "setcover" method.
type SetCoverOptions struct {
	// Master is one of [setcover.Masters].
	Master string
	// Plain leaves out all that the paper does not have.
	Plain bool
}

// BendersOptions steer the "logic-benders" method.
type BendersOptions struct {
	// Regions splits the resources. Without it, regions are found from the traffic.
	Regions []regions.Region
	// Library is the path of a cut library, or of a folder of them.
	Library string
	// Picker picks the library's scenarios whose cuts are reused.
	Picker cutlibrary.Picker
	// Direct puts those cuts into the master at once, and not only when they are broken.
	Direct bool
	// MasterFile, if set, is replaced before each round by the master with its cuts.
	// Its name ends in .mps or .lp, and .gz to compress.
	MasterFile string
}

// CorridorOptions steer the methods "dive" and "branch-price" for corridor problems.
type CorridorOptions struct {
	// Fixing is what a dive fixes at a time: "whole", every path of value 1 and the
	// largest fractional one, or "largest", only the latter. The default is "whole".
	Fixing string
	// LocalSearch is "none", or a list with commas from "reinsert", "free-one" and
	// "free-several". The default is all three for "dive", and the first two for
	// "branch-price".
	LocalSearch string
	// Branching is "window", the default, or the paper's "departure".
	Branching string
}

// PeriodicOptions steer the methods dive, lns, random and colgen on periodic
// problems. The zero value is the best variant of their paper.
type PeriodicOptions struct {
	// TrainGraphs prices each direction of a line by itself, with symmetry in rows.
	TrainGraphs bool
	// PassengerCuts adds passenger time to the LP, by Benders cuts.
	PassengerCuts bool
	// Alpha weighs passenger time against the time of trains; 0 stands for one
	// over the number of passengers.
	Alpha float64
	// NoClusters makes cuts for the trips themselves, and not between the stations
	// where the tracks end or branch.
	NoClusters bool
	// CutShare is the share, of the time left when cuts begin, in which they are
	// made; 0 stands for a tenth.
	CutShare float64
	// Destroy is the number of lines that a move of lns removes; 0 stands for 5.
	Destroy int
	// AcceptByLength accepts a shorter time of trains, and not of passengers.
	AcceptByLength bool
}

// settled returns the options with their defaults filled in.
func (o Options) settled() (Options, error) {
	switch {
	case o.TimeLimit < 0:
		return o, fmt.Errorf("the time limit, %v, is negative", o.TimeLimit)
	case o.Threads < 0 || o.Threads > maxThreads:
		return o, fmt.Errorf("the number of threads, %d, is not between 1 and %d", o.Threads, maxThreads)
	case !(o.Gap >= 0):
		return o, fmt.Errorf("the gap, %g, is not 0 or more", o.Gap)
	case o.Iterations < 0:
		return o, fmt.Errorf("the number of iterations, %d, is negative", o.Iterations)
	case o.MaxNonzeros < 0:
		return o, fmt.Errorf("the limit on nonzeros, %d, is negative", o.MaxNonzeros)
	case o.Cutoff != nil && (math.IsNaN(*o.Cutoff) || math.IsInf(*o.Cutoff, 0)):
		return o, fmt.Errorf("the cutoff, %v, is not a number", *o.Cutoff)
	case !slices.Contains([]string{"", "rows", "separated", "user"}, o.CutsAs):
		return o, fmt.Errorf("cuts cannot be added as %q; choose from rows, separated, user", o.CutsAs)
	}
	o.TimeLimit, o.Threads = cmp.Or(o.TimeLimit, DefaultTimeLimit), cmp.Or(o.Threads, runtime.GOMAXPROCS(0))
	grid := deviation.Grid{Steps: cmp.Or(o.Deviation.Steps, DefaultSteps), Max: *cmp.Or(o.Deviation.Max, new(int64))}
	return o, cmp.Or(grid.Validate(), o.Benders.Picker.Validate())
}

// withMethod names, where the user has not, a method that can honour what restricts the timetables.
func (o Options) withMethod() Options {
	discrete := o.Model == "deviation"
	switch {
	case o.Method == "setcover" && discrete:
		o.Model, o.Deviation.Steps = "", cmp.Or(o.Deviation.Steps, DefaultSteps)
	case o.Method != "" && o.Method != "auto":
	case discrete || o.Add != nil || o.Cutoff != nil:
		o.Method = "milp"
	case o.Deviation.Steps != 0:
		o.Method = "setcover"
	case o.Deviation.Max != nil:
		o.Method = "smt"
	}
	return o
}

// parameters returns all options of single methods in the form of MethodOptions.
func (o Options) parameters() map[string]string {
	all := map[string]string{}
	for key, value := range map[string]any{
		"master": o.SetCover.Master, "plain": o.SetCover.Plain,
		"library": o.Benders.Library, "pick": o.Benders.Picker.Rule, "pick-seed": o.Benders.Picker.Seed, "export-master": o.Benders.MasterFile,
		"fixing": o.Corridor.Fixing, "local-search": o.Corridor.LocalSearch, "branching": o.Corridor.Branching,
		"train-graphs": o.Periodic.TrainGraphs, "passenger-cuts": o.Periodic.PassengerCuts, "alpha": o.Periodic.Alpha,
		"no-clusters": o.Periodic.NoClusters, "cut-share": o.Periodic.CutShare, "destroy": o.Periodic.Destroy,
	} {
		if !reflect.ValueOf(value).IsZero() {
			all[key] = fmt.Sprint(value)
		}
	}
	if list, err := json.Marshal(o.Benders.Regions); err == nil && o.Benders.Regions != nil {
		all["regions"] = string(list)
	}
	if o.Benders.Picker.Close != nil {
		all["close"] = fmt.Sprint(*o.Benders.Picker.Close)
	}
	if o.Benders.Direct {
		all["reuse"] = "direct"
	}
	if o.Periodic.AcceptByLength {
		all["accept"] = "length"
	}
	maps.Copy(all, o.MethodOptions)
	return all
}
