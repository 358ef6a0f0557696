package external

import (
	"context"
	_ "embed"
	"slices"
	"strings"

	"github.com/railmilp/railmilp/backends"
	"github.com/railmilp/railmilp/backends/internal/driver"
)

//go:embed launchers/scip_shell.py
var scipLauncher string

// SCIP finds the program scip, or the same shell in the Python package
// pyscipopt. It runs on one thread.
func SCIP() (*Backend, error) {
	return open(solver{
		name: "scip", program: "scip", launcher: scipLauncher, versionArgs: []string{"--version"}, version: `^SCIP version (\S+)`,
		features: backends.Features{Start: true, Bound: true, Indicators: true}, solve: solveSCIP,
	})
}

func solveSCIP(ctx context.Context, j *job) (backends.Result, error) {
	start, err := j.writeStart("start.sol", "read start.sol")
	if err != nil {
		return backends.Result{}, err
	}
	j.run(ctx, "-c", strings.Join(slices.Concat([]string{
		"set limits time", number(seconds(ctx)), "set limits totalnodes", j.nodes(), "set limits absgap", j.gap(),
		"set randomization randomseedshift", j.seed(), "read", modelFile,
	}, start, []string{"optimize write solution", solutionFile, "quit"}), " "))
	status := lastMatch(`^SCIP Status +:.*\[(.*)\]`, j.log)
	switch status {
	case "":
		return backends.Result{}, j.failure()
	case "infeasible":
		return verdict(backends.Infeasible), nil
	case "unbounded", "infeasible or unbounded":
		return verdict(driver.NoOptimum), nil
	}
	values, err := j.solution()
	done := status == "optimal solution found" || status == "gap limit reached"
	return j.result(values, done, j.opts.AbsoluteGap, j.logged(`^Dual Bound +: (\S+)`), j.count(`^Solving Nodes +: (\d+)`)), err
}
