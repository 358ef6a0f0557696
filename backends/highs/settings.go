package highs

import (
	"errors"
	"fmt"
	"math"
	"os"
	"runtime"
	"strconv"
	"strings"

	"github.com/railmilp/railmilp/backends"
	"github.com/railmilp/railmilp/backends/internal/driver"
	"github.com/railmilp/railmilp/backends/internal/dynlib"
	"github.com/railmilp/railmilp/internal/suggest"
)

func (in *instance) configure(opts backends.Options) error {
	in.setThreads(opts.Threads)
	in.c.setInt(in.h, "random_seed", driver.Seed(opts.Seed))
	in.c.setDouble(in.h, "mip_rel_gap", opts.RelativeGap)
	if opts.AbsoluteGap > 0 {
		in.c.setDouble(in.h, "mip_abs_gap", opts.AbsoluteGap)
	}
	if opts.Prove {
		in.c.setDouble(in.h, "mip_heuristic_effort", 0)
		in.c.setInt(in.h, "mip_pscost_minreliable", 2) // less strong branching
		for _, option := range []string{
			"mip_heuristic_run_rins", "mip_heuristic_run_rens", "mip_heuristic_run_root_reduced_cost", "mip_heuristic_run_feasibility_jump",
			"mip_allow_restart", "mip_allow_cut_separation_at_nodes",
		} {
			in.c.setBool(in.h, option, 0)
		}
	}
	if opts.NodeLimit > 0 {
		in.c.setInt(in.h, "mip_max_nodes", int32(min(opts.NodeLimit, math.MaxInt32)))
	}
	if opts.Log != nil {
		// HiGHS says nothing to its callback unless it has a place to write to.
		in.listener.log = opts.Log
		in.c.setBool(in.h, "log_to_console", 0)
		in.c.setString(in.h, "log_file", os.DevNull)
		in.c.setBool(in.h, "output_flag", 1)
		in.c.startCallback(in.h, callbackLogging)
	}
	for _, key := range driver.Keys(opts.Settings) {
		if err := in.set(key, opts.Settings[key]); err != nil {
			return err
		}
	}
	return nil
}

func (in *instance) setThreads(threads int) {
	in.threads = min(threads, 4*runtime.NumCPU())
	in.c.setInt(in.h, "threads", int32(in.threads))
}

// set parses a value itself, since HiGHS takes any text for the number 0.
func (in *instance) set(key, value string) error {
	var kind, status int32
	if in.c.optionType(in.h, key, &kind) == statusError {
		return errors.New("there is no such option" + suggest.Hint(key, in.optionNames()))
	}
	switch kind {
	case optionInt:
		v, err := strconv.ParseInt(value, 10, 32)
		if err != nil {
			return errors.New("its value must be a whole number")
		}
		if status = in.c.setInt(in.h, key, int32(v)); key == "threads" && v == 0 {
			in.setThreads(runtime.NumCPU())
		} else if key == "threads" {
			in.setThreads(int(v))
		}
	case optionDouble:
		v, err := strconv.ParseFloat(value, 64)
		if err != nil || math.IsNaN(v) {
			return errors.New("its value must be a number")
		}
		if status = in.c.setDouble(in.h, key, v); key == "time_limit" {
			in.timeLimit = v
		}
	default:
		status = in.c.setString(in.h, key, value)
	}
	if status == statusError {
		return fmt.Errorf("the option does not take the value %q", value)
	}
	return nil
}

// optionNames leaks the names, which are few and needed only for an error.
func (in *instance) optionNames() []string {
	var names []string
	for i := range in.c.numOptions(in.h) {
		var name *byte
		in.c.optionName(in.h, i, &name)
		names = append(names, dynlib.Text(name))
	}
	return names
}

// tuner implements [driver.Tuner].
type tuner struct{ c *api }

func (tuner) Role(key string) driver.Role {
	switch key {
	case "mip_rel_gap":
		return driver.RelativeGap
	case "mip_abs_gap":
		return driver.AbsoluteGap
	case "objective_bound", "solve_relaxation", "infinite_bound", "infinite_cost", "small_matrix_value":
		return driver.Unsound
	case "output_flag", "log_to_console":
		return driver.Reserved
	}
	if strings.HasSuffix(key, "_file") {
		return driver.Reserved
	}
	return driver.Plain
}

func (t tuner) Check(key, value string) error {
	in := &instance{c: t.c, h: t.c.create()}
	defer in.destroy()
	t.c.setBool(in.h, "output_flag", 0)
	return in.set(key, value)
}
