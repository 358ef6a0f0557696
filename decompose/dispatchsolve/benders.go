package dispatchsolve

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/railmilp/railmilp/decompose"
	"github.com/railmilp/railmilp/decompose/internal/fit"
	"github.com/railmilp/railmilp/decompose/internal/insertion"
	"github.com/railmilp/railmilp/decompose/logicbenders"
	"github.com/railmilp/railmilp/decompose/logicbenders/cutlibrary"
	"github.com/railmilp/railmilp/decompose/logicbenders/regions"
	"github.com/railmilp/railmilp/internal/files/atomicfile"
	"github.com/railmilp/railmilp/milp"
	"github.com/railmilp/railmilp/problem/dispatch"
	"github.com/railmilp/railmilp/writers"
)

// insertionAttempts limits the search for the timetable that the first round starts from.
const insertionAttempts = 8

func bendersMethod() decompose.Method {
	return decompose.Method{
		Name: "logic-benders", Summary: "a MILP master and SMT regions, with the cuts of --library", Baseline: true, Solve: runBenders,
		Reads: []decompose.Option{decompose.OptionIterations, decompose.OptionBackend, decompose.OptionMaxNonzeros},
		Parameters: []decompose.Parameter{
			{Name: "regions", Summary: "the resources of each region, as a JSON list", Check: func(list string) error { return json.Unmarshal([]byte(list), new([]regions.Region)) }},
			{Name: "library", Summary: "a library of cuts, or a folder of them"},
			fit.OneOf("reuse", "when a stored cut is added", "lazy", "direct"),
			{Name: "pick", Summary: "which stored scenario", Check: func(rule string) error { return cutlibrary.Picker{Rule: cutlibrary.Rule(rule)}.Validate() }},
			{Name: "pick-seed", Summary: "the seed of a random pick", Check: func(seed string) error { _, err := strconv.ParseUint(seed, 10, 64); return err }},
			fit.Between("close", "the limit on closeness", 0, math.Inf(1)),
			{Name: "export-master", Summary: "a file for the last master", Check: func(path string) error { _, err := masterWriter(path); return err }},
		},
	}
}

func pickerOf(r *decompose.Run) cutlibrary.Picker {
	picker := cutlibrary.Picker{Rule: cutlibrary.Rule(r.Parameters["pick"])}
	picker.Seed, _ = strconv.ParseUint(r.Parameters["pick-seed"], 10, 64) // 0 for none
	if limit, set := r.Parameters["close"]; set {
		picker.Close = new(fit.Number(limit))
	}
	return picker
}

func runBenders(ctx context.Context, r *decompose.Run) error {
	library, err := libraryCuts(ctx, r)
	if err == nil {
		_, err = solveByRegions(ctx, r, library)
	}
	return err
}

// libraryCuts returns the cuts of the stored scenarios that the options pick.
func libraryCuts(ctx context.Context, r *decompose.Run) (cuts []logicbenders.Cut, err error) {
	picker, library, p := pickerOf(r), r.Parameters["library"], fit.As[dispatch.Problem](r.Problem)
	if err := picker.Validate(); err != nil || library == "" {
		return nil, err
	}
	scenarios, passed, err := cutlibrary.Gather(ctx, library, cutlibrary.FingerprintOf(p))
	if err != nil {
		return nil, err
	}
	for _, reason := range passed {
		r.Board.Note("library", "passed over: "+reason.Error())
	}
	ranked := picker.Rank(scenarios, cutlibrary.EarliestTimes(p))
	picked := picker.Pick(ranked)
	for _, m := range picked {
		cuts = append(cuts, m.Cuts...)
	}
	r.Board.Record("library_scenarios", float64(len(picked)))
	if len(ranked) == 0 {
		r.Board.Note("library", library+" holds no scenario, so no cut is reused")
		return nil, nil
	}
	nearest, note := ranked[0], "no scenario is close, so no cut is reused"
	if len(picked) > 0 {
		nearest, note = picked[0], fmt.Sprintf("%d cuts from %d of %d scenarios", len(cuts), len(picked), len(ranked))
	}
	r.Board.Record("euclid", nearest.Euclid)
	r.Board.Record("dice", nearest.Dice)
	r.Board.Note("library", fmt.Sprintf("%s; %s is %.0f s away, with Sørensen–Dice %.6f", note, nearest.Name, nearest.Euclid, nearest.Dice))
	return cuts, nil
}

func solveByRegions(ctx context.Context, r *decompose.Run, library []logicbenders.Cut) (logicbenders.Result, error) {
	backend, backendErr := r.Backend()
	writeMaster, err := masterWriter(r.Parameters["export-master"])
	var split []regions.Region
	if err := cmp.Or(backendErr, err, json.Unmarshal([]byte(cmp.Or(r.Parameters["regions"], "null")), &split)); err != nil {
		return logicbenders.Result{}, err
	}
	p, first := fit.As[dispatch.Problem](r.Problem), insertionOptions(r)
	first.Attempts = insertionAttempts
	if start, err := insertion.Dispatch(ctx, p, first); err == nil { // without one, the master only lacks a cutoff
		if _, err := r.Board.Offer("insertion", start); err != nil {
			return logicbenders.Result{}, err
		}
	}
	return logicbenders.Solve(ctx, r.Board, p, backend, logicbenders.Options{
		Regions: split, Library: library, Direct: fit.Is(r.Parameters["reuse"], "direct"), Master: writeMaster,
		Rounds: r.Iterations, Threads: r.Threads, Seed: int(r.Seed % math.MaxInt32), MaxNonzeros: r.MaxNonzeros,
	})
}

// masterWriter returns what writes a master to a file, or nil if there is no path.
func masterWriter(path string) (write func(*milp.Model) error, err error) {
	format := writers.Format(strings.TrimPrefix(filepath.Ext(strings.TrimSuffix(strings.ToLower(path), ".gz")), "."))
	switch {
	case path == "":
	case format != writers.MPS && format != writers.LP:
		err = fmt.Errorf("cannot tell the format of %s; end the name in .mps or .lp, and add .gz to compress", path)
	default:
		write = func(m *milp.Model) error {
			m.Comments = []string{"The Benders master of a dispatch problem, written by railmilp.", "Its optimum is a lower bound on the problem's."}
			return atomicfile.WriteZipped(path, func(w io.Writer) error { return writers.Write(w, m, format) })
		}
	}
	return write, err
}

// LearnCuts solves by logic-based Benders, and returns the cuts. With perfect set, it
// solves again until it has a perfect set. It calls start for the run of each solve,
// and then the function that comes with it.
func LearnCuts(p *dispatch.Problem, perfect bool, start func() (context.Context, *decompose.Run, func())) (scenario cutlibrary.Scenario, err error) {
	solve := func(library []logicbenders.Cut) (logicbenders.Result, bool, error) {
		ctx, r, stop := start()
		defer stop()
		found, err := solveByRegions(ctx, r, library)
		return found, r.Board.State().Closed(), err
	}
	scenario = cutlibrary.Scenario{Name: p.Name, Earliest: cutlibrary.EarliestTimes(p)}
	if perfect {
		scenario.Cuts, scenario.Perfect, err = logicbenders.Perfect(solve)
		return scenario, err
	}
	found, _, err := solve(nil)
	scenario.Cuts = found.New
	return scenario, err
}
