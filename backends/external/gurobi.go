package external

import (
	"context"
	_ "embed"
	"slices"

	"github.com/railmilp/railmilp/backends"
	"github.com/railmilp/railmilp/backends/internal/driver"
)

//go:embed launchers/gurobi_cl.py
var gurobiLauncher string

// Gurobi finds the program gurobi_cl, or the Python package gurobipy.
func Gurobi() (*Backend, error) {
	return open(solver{
		name: "gurobi", program: "gurobi_cl", launcher: gurobiLauncher, versionArgs: []string{"--version"}, version: `Gurobi Optimizer version (\S+)`,
		features: backends.Features{Start: true, Bound: true, Indicators: true}, solve: solveGurobi,
		options: options{
			roles: map[driver.Role]string{
				driver.RelativeGap: "mipgap", driver.AbsoluteGap: "mipgapabs", driver.Unsound: "cutoff",
				driver.Reserved: "outputflag logtoconsole logfile resultfile inputfile",
			},
			complaint: `(?i)((?:unknown parameter|unable to set parameter|no parameters matching).*)`,
		},
	})
}

func solveGurobi(ctx context.Context, j *job) (backends.Result, error) {
	start, err := j.writeStart("start.mst", "InputFile=start.mst")
	if err != nil {
		return backends.Result{}, err
	}
	j.run(ctx, slices.Concat(start, []string{
		"TimeLimit=" + number(seconds(ctx)), "NodeLimit=" + j.nodes(), "MIPGap=" + j.ratio(), "MIPGapAbs=" + j.gap(),
		"Seed=" + j.seed(), "Threads=" + j.threads(), "ResultFile=" + solutionFile,
	}, j.settings(func(key, value string) []string { return []string{key + "=" + value} }), []string{modelFile})...)
	status := lastMatch(`^(Optimal (?:solution found|objective)|Model is .*|(?:Infeasible|Unbounded).* model|.* limit reached|Solve interrupted|Sub-optimal termination|Optimization achieved user objective limit)`, j.log)
	switch status {
	case "":
		return backends.Result{}, j.failure()
	case "Model is infeasible", "Infeasible model":
		return verdict(backends.Infeasible), nil
	case "Model is unbounded", "Unbounded model", "Model is infeasible or unbounded", "Infeasible or unbounded model":
		return verdict(driver.NoOptimum), nil
	}
	done := status == "Optimal solution found" || status == "Optimal objective"
	var values []float64
	if done || j.count(`^Solution count (\d+)`) > 0 {
		values, err = j.solution()
	}
	return j.result(values, done, j.opts.AbsoluteGap, lowered(j.logged(`best bound ([^,]+),`), 13), j.count(`^Explored (\d+) nodes`)), err
}
