package cli

import (
	"cmp"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/railmilp/railmilp"
	"github.com/railmilp/railmilp/decompose/logicbenders/cutlibrary"
	"github.com/railmilp/railmilp/decompose/logicbenders/regions"
	"github.com/railmilp/railmilp/formulate/disjunctive"
	"github.com/railmilp/railmilp/problem/dispatch"
)

type bendersFlags struct {
	Regions      regionsFlag `embed:""`
	Library      string      `group:"Logic-based Benders" placeholder:"FILE|FOLDER" help:"Reuse the cuts of the closest scenario in these libraries."`
	Reuse        string      `group:"Logic-based Benders" placeholder:"lazy|direct" help:"Add a stored cut when the master breaks it (default), or all at once."`
	Picker       pickerFlags `embed:""`
	ExportMaster string      `group:"Logic-based Benders" placeholder:"MODEL" help:"Write the last master with its cuts: .mps or .lp, with .gz to compress."`
}

func (f *bendersFlags) apply(opts *railmilp.Options, p railmilp.Problem) error {
	if *f == (bendersFlags{}) {
		return nil
	}
	opts.Method = cmp.Or(opts.Method, "logic-benders")
	d, isDispatch := p.(*dispatch.Problem)
	switch {
	case !isDispatch:
		return errors.New("--regions, --library and --export-master need a dispatch problem and --method logic-benders")
	case f.Library == "" && (f.Reuse != "" || f.Picker != pickerFlags{}):
		return errors.New("--reuse, --pick and --close need --library")
	case f.Reuse != "" && f.Reuse != "lazy" && f.Reuse != "direct":
		return fmt.Errorf("cuts cannot be reused as %q; choose from lazy, direct", f.Reuse)
	}
	split, err := f.Regions.split(d)
	opts.Benders = railmilp.BendersOptions{
		Regions: split, Library: f.Library, Direct: f.Reuse == "direct", Picker: f.Picker.picker(opts.Seed), MasterFile: f.ExportMaster,
	}
	return errors.Join(err, checkOutput(f.ExportMaster, f.Library, f.Regions.Regions))
}

type regionsFlag struct {
	Regions string `group:"Logic-based Benders" placeholder:"FILE|N" help:"The resources of each region, or the most regions to find (default: 40)."`
}

// split returns the regions that the flag asks for, or nil if it is not given.
func (f regionsFlag) split(p *dispatch.Problem) ([]regions.Region, error) {
	if f.Regions == "" {
		return nil, nil
	}
	if strings.Trim(f.Regions, "-0123456789") != "" {
		return regions.Read(f.Regions, disjunctive.FromDispatch(p))
	}
	count, err := strconv.Atoi(f.Regions)
	if err != nil || count < 1 || count > regions.MaxFound {
		return nil, fmt.Errorf("--regions takes a file, or a number from 1 to %d, not %s", regions.MaxFound, f.Regions)
	}
	return regions.Find(disjunctive.FromDispatch(p), count), nil
}

type pickerFlags struct {
	Pick  string   `group:"Logic-based Benders" placeholder:"RULE" help:"Which stored scenario: the closest by euclid (default) or dice, a random one, or all."`
	Close *float64 `group:"Logic-based Benders" placeholder:"X" help:"Reuse nothing beyond this distance (default: 700) or, for dice, below this coefficient (default: 0.9998)."`
}

func (f pickerFlags) picker(seed uint64) cutlibrary.Picker {
	return cutlibrary.Picker{Rule: cutlibrary.Rule(f.Pick), Close: f.Close, Seed: seed}
}

// readDispatch reads a problem that must be of the dispatch kind.
func (env *environment) readDispatch(path string) (*dispatch.Problem, error) {
	p, err := env.readProblem(path)
	if err != nil {
		return nil, err
	}
	d, isDispatch := p.(*dispatch.Problem)
	if !isDispatch {
		return nil, fmt.Errorf("%s is a %s problem, but this command takes a dispatch problem", path, p.Kind())
	}
	return d, nil
}
