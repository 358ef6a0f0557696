package external

import (
	"context"
	_ "embed"
	"slices"
	"strings"

	"github.com/railmilp/railmilp/backends"
	"github.com/railmilp/railmilp/backends/internal/driver"
)

//go:embed launchers/cplex_shell.py
var cplexLauncher string

// CPLEX finds the interactive optimizer cplex, or the Python package cplex.
func CPLEX() (*Backend, error) {
	return open(solver{
		name: "cplex", program: "cplex", launcher: cplexLauncher, versionArgs: []string{"-c", "quit"}, version: `Interactive Optimizer\D*(\d\S*)`,
		features: backends.Features{Start: true, Bound: true, Indicators: true}, solve: solveCPLEX,
	})
}

func solveCPLEX(ctx context.Context, j *job) (backends.Result, error) {
	start, err := j.writeStart("start.cplex.mst", "read start.cplex.mst")
	if err != nil {
		return backends.Result{}, err
	}
	j.run(ctx, slices.Concat([]string{
		"-c", "set timelimit " + number(seconds(ctx)), "set mip limits nodes " + j.nodes(), "set mip tolerances mipgap 0",
		"set mip tolerances absmipgap " + j.gap(), "set randomseed " + j.seed(), "set threads " + j.threads(), "read " + modelFile,
	}, start, []string{"optimize", "write " + solutionFile, "quit"})...)
	// The line is such as "MIP - Time limit exceeded, integer feasible:  Objective = 5".
	status := strings.ToLower(lastMatch(`^(?:MIP|LP|Presolve|Barrier|\w+ simplex) - ([^:\n]*)`, j.log))
	done, stopped := strings.Contains(status, "optimal"), strings.Contains(status, "limit") || strings.Contains(status, "abort")
	var values []float64
	switch {
	case done || stopped && driver.IsMIP(j.m) && !strings.Contains(status, "no integer"):
		values, err = j.solution()
	case stopped:
	case strings.Contains(status, "unbounded"):
		return verdict(driver.NoOptimum), nil
	case strings.Contains(status, "infeasible"):
		return verdict(backends.Infeasible), nil
	default:
		return backends.Result{}, j.failure()
	}
	return j.result(values, done, j.opts.AbsoluteGap, lowered(j.logged(`^Current MIP best bound = +(\S+)`), 11), j.count(`Nodes = (\d+)`)), err
}
