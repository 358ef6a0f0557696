package cli

import (
	"errors"
	"fmt"
	"strconv"
	"time"

	"github.com/railmilp/railmilp"
)

// modelFlags choose a model, for solve, export and compare.
type modelFlags struct {
	Model       string `group:"Model" placeholder:"NAME" help:"Formulation: ${models}."`
	BigM        string `group:"Model" placeholder:"NAME" help:"How M is chosen: ${strategies}."`
	Cuts        string `group:"Model" placeholder:"LIST" help:"Valid inequalities: none, default, all, or a list with commas from ${families}."`
	CutsAs      string `group:"Model" placeholder:"rows|separated|user" help:"Add every cut as a row, only those that the root LP breaks, or, in an export, as user cuts."`
	Reference   string `group:"Model" placeholder:"SOLUTION" help:"The solution from which --big-m oracle reads its M."`
	MaxNonzeros int    `group:"Model" placeholder:"N" help:"Refuse a model larger than this (default: 50 million)."`
	Backend     string `group:"Model" placeholder:"NAME" help:"MILP solver: ${backends} (default: highs, else lpsolve)."`
	Add         string `group:"Model" placeholder:"FILE.lp" help:"Add your own rows, columns and objective, in LP syntax over the model's names."`

	Deviation deviationFlags `embed:""`
}

func (f *modelFlags) options(env *environment, p railmilp.Problem) (railmilp.ModelOptions, error) {
	opts := railmilp.ModelOptions{
		Model: f.Model, BigM: f.BigM, Cuts: f.Cuts, CutsAs: f.CutsAs, MaxNonzeros: f.MaxNonzeros, Backend: f.Backend,
	}
	var err error
	if opts.Deviation, err = f.Deviation.options(); err == nil {
		opts.Reference, err = env.readSolution(f.Reference, p)
	}
	if err == nil && f.Add != "" {
		opts.Add, err = env.readRows(f.Add)
	}
	return opts, err
}

// duration is a flag such as "90s" or "1h30m". A bare number is seconds.
type duration time.Duration

// UnmarshalText reads the flag.
func (d *duration) UnmarshalText(text []byte) error {
	written := string(text)
	if _, err := strconv.ParseFloat(written, 64); err == nil {
		written += "s"
	}
	value, err := time.ParseDuration(written)
	if err != nil || value < 0 {
		return fmt.Errorf("%q is not a duration; write for example 30s, 5m or 1h30m", text)
	}
	*d = duration(value)
	return nil
}

var errNoTime = errors.New("--time-limit must be more than zero")

// seconds is a [duration] in a timetable, which has no fractions of a second.
type seconds int64

// UnmarshalText reads the flag.
func (s *seconds) UnmarshalText(text []byte) error {
	var d duration
	if err := d.UnmarshalText(text); err != nil {
		return err
	}
	if time.Duration(d)%time.Second != 0 {
		return fmt.Errorf("%s is not whole seconds", text)
	}
	*s = seconds(time.Duration(d) / time.Second)
	return nil
}
