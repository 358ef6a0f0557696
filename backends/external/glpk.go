package external

import (
	"context"
	"math"

	"github.com/railmilp/railmilp/backends"
	"github.com/railmilp/railmilp/backends/internal/driver"
)

// GLPK finds the program glpsol. It takes no start, absolute gap, node limit or threads.
// Its time limit is in whole seconds, and an interruption loses its solution.
func GLPK() (*Backend, error) {
	return open(solver{
		name: "glpk", program: "glpsol", versionArgs: []string{"--version"}, version: `LP/MIP Solver,? v?(\S+)`,
		features: backends.Features{Bound: true}, solve: solveGLPK,
		options: options{
			roles: map[driver.Role]string{
				driver.RelativeGap: "mipgap", driver.Unsound: "nomip max min objbnd minisat interior",
				driver.Reserved: "check output write read log",
			},
			complaint: `^(Invalid .*|No .* specified|Only one .*)`,
		},
	})
}

func solveGLPK(ctx context.Context, j *job) (backends.Result, error) {
	j.run(ctx, append([]string{
		"--freemps", modelFile, "--tmlim", number(max(1, math.Floor(seconds(ctx)))), "--mipgap", j.ratio(), "-w", solutionFile,
	}, j.settings(glpkSetting)...)...)
	switch lastMatch(`HAS (NO PRIMAL|NO INTEGER|NO DUAL|NO FEASIBLE|UNBOUNDED)`, j.log) {
	case "NO PRIMAL", "NO INTEGER", "NO FEASIBLE":
		return verdict(backends.Infeasible), nil
	case "NO DUAL", "UNBOUNDED":
		return verdict(driver.NoOptimum), nil
	}
	values, err := j.solution()
	if err != nil {
		return backends.Result{}, err
	}
	text, err := j.read(solutionFile)
	done := lastMatch(`^s (mip \d+ \d+ o|bas \d+ \d+ f f) `, string(text)) != ""
	j.exhausted = done
	bound := lowered(j.logged(`^\+ *\d+:.*>= +([-+.\de]+) `), 10)
	return j.result(values, done, 0, bound, j.count(`^\+ *\d+:.*; (\d+)\)`)), err
}

// glpkSetting spells an option. Most take no value, and are switched on by "true".
func glpkSetting(key, value string) []string {
	if value == "true" {
		return []string{"--" + key}
	}
	return []string{"--" + key, value}
}
