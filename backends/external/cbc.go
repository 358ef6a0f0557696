package external

import (
	"bytes"
	"context"
	"encoding/binary"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/railmilp/railmilp/backends"
	"github.com/railmilp/railmilp/backends/internal/driver"
)

// CBC finds the program cbc. It runs on one thread.
func CBC() (*Backend, error) {
	return open(solver{
		name: "cbc", program: "cbc", versionArgs: []string{"-quit"}, version: `^Version: *(\S+)`,
		features: backends.Features{Start: true, Bound: true}, solve: solveCBC,
		options: options{
			roles: map[driver.Role]string{
				driver.RelativeGap: "ratiogap", driver.AbsoluteGap: "allowablegap",
				driver.Unsound:  "cutoff increment direction maximize dualobjectivelimit fixondj tightenfactor objectivescale rhsscale",
				driver.Reserved: "loglevel messages solution savesolution printingoptions printmask import export directory mipstart",
			},
			shortened: true,
			complaint: `^((?:No match|Multiple matches|Short match) for \S+|<Possible options.*|String of .* is illegal.*|.* valid range is .*)`,
		},
	})
}

// exactFile is CBC's binary solution.
const exactFile = "answer.bin"

func solveCBC(ctx context.Context, j *job) (backends.Result, error) {
	plain := []string{"-preprocess", "off"}
	start, err := j.writeStart("start.cbc", "-mipstart", "start.cbc")
	switch {
	case err != nil:
		return backends.Result{}, err
	case start != nil: // preprocessing prices a start without the columns that it fixes
		return j.cbc(ctx, append(plain, start...))
	}
	result, err := j.cbc(ctx, nil)
	if result.Status != backends.Infeasible || !driver.IsMIP(j.m) {
		return result, err
	}
	// Preprocessing can be wrong about that. The check writes no solution, because
	// CBC 2.10 crashes in doing so when it has found the bounds infeasible.
	j.run(ctx, j.cbcArgs(ctx, plain)...)
	if lastMatch(`^(Problem is|Result - Problem proven|Result - Linear relaxation) infeasible`, j.log) != "" && ctx.Err() == nil {
		return result, nil
	}
	return j.cbc(ctx, plain)
}

func (j *job) cbcArgs(ctx context.Context, settings []string) []string {
	seed := strconv.Itoa(int(driver.Seed(j.opts.Seed)) + 1) // 0 would mean the clock
	return slices.Concat([]string{
		modelFile, "-timeMode", "elapsed", "-seconds", number(seconds(ctx)), "-maxNodes", j.nodes(),
		"-ratioGap", j.ratio(), "-allowableGap", j.gap(), "-randomCbcSeed", seed,
	}, j.settings(func(key, value string) []string { return []string{"-" + key, value} }), settings, []string{"-solve"})
}

// cbc solves once.
func (j *job) cbc(ctx context.Context, settings []string) (backends.Result, error) {
	j.run(ctx, append(j.cbcArgs(ctx, settings), "-solution", solutionFile, "-saveSolution", exactFile)...)
	if j.exit != nil && ctx.Err() == nil {
		return backends.Result{}, j.failure()
	}
	text, err := j.read(solutionFile)
	if err != nil {
		return backends.Result{}, err
	}
	status, _, _ := strings.Cut(string(text), " - objective value")
	done := strings.HasPrefix(status, "Optimal")
	switch {
	case ctx.Err() != nil && !done && !strings.HasPrefix(status, "Stopped"):
		return verdict(backends.Unknown), nil // an interrupted LP passes for an infeasible one
	case strings.HasPrefix(status, "Infeasible") || strings.HasPrefix(status, "Integer infeasible"):
		return verdict(backends.Infeasible), nil
	case strings.HasPrefix(status, "Unbounded"):
		return verdict(driver.NoOptimum), nil
	}
	var values []float64
	if done || driver.IsMIP(j.m) && !strings.Contains(status, "no integer solution") {
		if values, err = j.cbcValues(); err != nil {
			return backends.Result{}, err
		}
	}
	bound := math.Inf(-1)
	if j.exhausted = done && !strings.Contains(status, "gap tolerance"); !j.exhausted {
		bound = j.logged(`^Lower bound: +(\S+)`) - 0.0005 // it has three decimals
	}
	return j.result(values, done, j.opts.AbsoluteGap, bound, j.count(`^Enumerated nodes: +(\d+)`)), nil
}

// cbcValues reads CBC's binary file, since its text has only eight digits: the
// counts, the objective, two numbers for each row, then the columns' values.
func (j *job) cbcValues() ([]float64, error) {
	data, err := j.read(exactFile)
	if err != nil {
		return nil, err
	}
	var head struct{ Rows, Cols uint32 }
	if _, err := binary.Decode(data, binary.NativeEndian, &head); err != nil || int(head.Cols) < j.m.NumCols() {
		return nil, j.failure()
	}
	values := make([]float64, j.m.NumCols())
	if binary.Read(bytes.NewReader(data[min(16+16*int(head.Rows), len(data)):]), binary.NativeEndian, values) != nil {
		return nil, j.failure()
	}
	return values, nil
}
