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
		options: options{
			roles: map[driver.Role]string{
				driver.RelativeGap: "mip.tolerances.mipgap", driver.AbsoluteGap: "mip.tolerances.absmipgap",
				driver.Unsound:  "mip.tolerances.uppercutoff mip.tolerances.lowercutoff mip.tolerances.objdifference mip.tolerances.relobjdifference",
				driver.Reserved: "output.writelevel logfile",
			},
			complaint: `^(.* does not exist.*|CPLEX Error +101[345].*|(?:Value|Parameter) .*(?:too|invalid).*)`,
		},
	})
}

func solveCPLEX(ctx context.Context, j *job) (backends.Result, error) {
	start, err := j.writeStart("start.cplex.mst", "read start.cplex.mst")
	if err != nil {
		return backends.Result{}, err
	}
	j.run(ctx, slices.Concat([]string{
		"-c", "set timelimit " + number(seconds(ctx)), "set mip limits nodes " + j.nodes(), "set mip tolerances mipgap " + j.ratio(),
		"set mip tolerances absmipgap " + j.gap(), "set randomseed " + j.seed(), "set threads " + j.threads(),
	}, j.settings(cplexSetting), []string{"read " + modelFile}, start, []string{"optimize", "write " + solutionFile, "quit"})...)
	// The line is such as "MIP - Time limit exceeded, integer feasible:  Objective = 5".
	said := lastMatch(`^(?:MIP|LP|Presolve|Barrier|\w+ simplex) - ([^:\n]*)`, j.log)
	status := cplexStatus(said)
	var values []float64
	switch {
	case status == "":
		return backends.Result{}, j.failure()
	case status == backends.Infeasible || status == driver.NoOptimum:
		return verdict(status), nil
	case status == backends.Optimal || status == backends.Feasible && driver.IsMIP(j.m):
		values, err = j.solution()
	}
	j.exhausted = !strings.Contains(said, "tolerance")
	bound := lowered(j.logged(`^Current MIP best bound = +(\S+)`), 11)
	return j.result(values, status == backends.Optimal, j.opts.AbsoluteGap, bound, j.count(`Nodes = (\d+)`)), err
}

// cplexSetting spells an option, whose key is such as "mip.strategy.search".
func cplexSetting(key, value string) []string {
	return []string{"set " + strings.ReplaceAll(strings.ToLower(key), ".", " ") + " " + value}
}

// cplexStatus reads a status, and returns "" for a failure. A proof is known by its
// whole wording, since "non-optimal" and "unscaled infeasibilities" hold its words.
func cplexStatus(said string) backends.Status {
	said, _, _ = strings.Cut(strings.ToLower(said), "(")
	switch strings.TrimPrefix(strings.Trim(said, " ."), "integer ") {
	case "optimal", "optimal solution", "optimal, tolerance":
		return backends.Optimal
	case "infeasible":
		return backends.Infeasible
	case "unbounded", "infeasible or unbounded", "unbounded or infeasible", "dual infeasible":
		return driver.NoOptimum
	case "non-optimal":
		return backends.Unknown
	}
	switch has := func(word string) bool { return strings.Contains(said, word) }; {
	case !has("limit") && !has("abort") && !has("unscaled"):
		return ""
	case has("no integer") || has("infeasible"):
		return backends.Unknown
	default:
		return backends.Feasible
	}
}
