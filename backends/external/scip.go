package external

import (
	"context"
	_ "embed"
	"io"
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
		options: options{
			roles: map[driver.Role]string{
				driver.RelativeGap: "limits/gap", driver.AbsoluteGap: "limits/absgap", driver.Unsound: "numerics/infinity",
				driver.Reserved: "display/verblevel",
			},
			complaint: `(?:WARNING: |ERROR: )((?i:unknown parameter|invalid|input error|parameter).*)`,
		},
	})
}

const scipSettings = "user.set"

func solveSCIP(ctx context.Context, j *job) (backends.Result, error) {
	start, err := j.writeStart("start.sol", "read start.sol")
	if err != nil {
		return backends.Result{}, err
	}
	lines := j.settings(func(key, value string) []string { return []string{key, " = ", value, "\n"} })
	if err := j.write(scipSettings, func(w io.Writer) error {
		_, err := io.WriteString(w, strings.Join(lines, ""))
		return err
	}); err != nil {
		return backends.Result{}, err
	}
	j.run(ctx, "-c", strings.Join(slices.Concat([]string{
		"set limits time", number(seconds(ctx)), "set limits totalnodes", j.nodes(), "set limits absgap", j.gap(), "set limits gap", j.ratio(),
		"set randomization randomseedshift", j.seed(), "set load", scipSettings, "read", modelFile,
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
	j.exhausted = status == "optimal solution found"
	done := j.exhausted || status == "gap limit reached"
	return j.result(values, done, j.opts.AbsoluteGap, j.logged(`^Dual Bound +: (\S+)`), j.count(`^Solving Nodes +: (\d+)`)), err
}
