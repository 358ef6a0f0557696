package railmilp

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"path/filepath"
	"strings"
	"time"

	"github.com/railmilp/railmilp/decompose"
	"github.com/railmilp/railmilp/decompose/logicbenders"
	"github.com/railmilp/railmilp/decompose/logicbenders/cutlibrary"
	"github.com/railmilp/railmilp/decompose/logicbenders/regions"
	"github.com/railmilp/railmilp/internal/decompose/insertion"
	"github.com/railmilp/railmilp/internal/files/atomicfile"
	"github.com/railmilp/railmilp/milp"
	"github.com/railmilp/railmilp/problem/dispatch"
	"github.com/railmilp/railmilp/writers"
)

const bendersName = "logic-benders"

// insertionAttempts limits the search for the timetable that the first round starts from.
const insertionAttempts = 8

// BendersOptions steer the "logic-benders" method.
type BendersOptions struct {
	// Regions splits the resources. Without it, regions are found from the traffic.
	Regions []regions.Region
	// Library is the path of a cut library, or of a folder of them.
	Library string
	// Picker picks the library's scenarios whose cuts are reused.
	Picker cutlibrary.Picker
	// Direct puts those cuts into the master at once, and not only when they are broken.
	Direct bool
	// MasterFile, if set, is replaced before each round by the master with its cuts.
	// Its name ends in .mps or .lp, and .gz to compress.
	MasterFile string
}

func bendersMethods() []method {
	return []method{{bendersName, "a MILP master and SMT regions, with the cuts of --library", runBenders}}
}

func runBenders(ctx context.Context, r *run) error {
	library, err := r.libraryCuts(ctx)
	if err == nil {
		_, err = r.solveByRegions(ctx, library)
	}
	return err
}

// libraryCuts returns the cuts of the stored scenarios that the options pick.
func (r *run) libraryCuts(ctx context.Context) (cuts []logicbenders.Cut, err error) {
	opts, p := r.opts.Benders, as[*dispatch.Problem](r.problem)
	if err := opts.Picker.Validate(); err != nil || opts.Library == "" {
		return nil, err
	}
	scenarios, passed, err := cutlibrary.Gather(ctx, opts.Library, cutlibrary.FingerprintOf(p))
	if err != nil {
		return nil, err
	}
	for _, reason := range passed {
		r.board.Note("library", "passed over: "+reason.Error())
	}
	ranked := opts.Picker.Rank(scenarios, cutlibrary.EarliestTimes(p))
	picked := opts.Picker.Pick(ranked)
	for _, m := range picked {
		cuts = append(cuts, m.Cuts...)
	}
	r.board.Record("library_scenarios", float64(len(picked)))
	if len(ranked) == 0 {
		r.board.Note("library", opts.Library+" holds no scenario, so no cut is reused")
		return nil, nil
	}
	nearest, note := ranked[0], "no scenario is close, so no cut is reused"
	if len(picked) > 0 {
		nearest, note = picked[0], fmt.Sprintf("%d cuts from %d of %d scenarios", len(cuts), len(picked), len(ranked))
	}
	r.board.Record("euclid", nearest.Euclid)
	r.board.Record("dice", nearest.Dice)
	r.board.Note("library", fmt.Sprintf("%s; %s is %.0f s away, with Sørensen–Dice %.6f", note, nearest.Name, nearest.Euclid, nearest.Dice))
	return cuts, nil
}

func (r *run) solveByRegions(ctx context.Context, library []logicbenders.Cut) (logicbenders.Result, error) {
	backend, backendErr := r.backend()
	writeMaster, err := masterWriter(r.opts.Benders.MasterFile)
	if err := cmp.Or(backendErr, err); err != nil {
		return logicbenders.Result{}, err
	}
	p, first := as[*dispatch.Problem](r.problem), r.insertionOptions()
	first.Attempts = insertionAttempts
	if start, err := insertion.Dispatch(ctx, p, first); err == nil { // without one, the master only lacks a cutoff
		if _, err := r.board.Offer("insertion", start); err != nil {
			return logicbenders.Result{}, err
		}
	}
	return logicbenders.Solve(ctx, r.board, p, backend, logicbenders.Options{
		Regions: r.opts.Benders.Regions, Library: library, Direct: r.opts.Benders.Direct, Master: writeMaster,
		Rounds: r.opts.Iterations, Threads: r.opts.Threads, Seed: int(r.opts.Seed % math.MaxInt32), MaxNonzeros: r.opts.MaxNonzeros,
	})
}

// masterWriter returns what writes a master to a file, or nil if there is no path.
func masterWriter(path string) (write func(*milp.Model) error, err error) {
	format := Format(strings.TrimPrefix(filepath.Ext(strings.TrimSuffix(strings.ToLower(path), ".gz")), "."))
	switch {
	case path == "":
	case format != MPS && format != LP:
		err = fmt.Errorf("cannot tell the format of %s; end the name in .mps or .lp, and add .gz to compress", path)
	default:
		write = func(m *milp.Model) error {
			m.Comments = []string{masterComment, "Its optimum is a lower bound on the problem's."}
			return atomicfile.WriteZipped(path, func(w io.Writer) error { return writers.Write(w, m, writers.Format(format)) })
		}
	}
	return write, err
}

// LearnCuts solves a dispatch problem by logic-based Benders, and returns its cuts
// as a scenario for [cutlibrary.Add]. With perfect set, it solves the problem again
// until it has a perfect set. The time limit holds for each solve; the cuts of one
// that does not finish are valid all the same. The result is that of the last solve.
func LearnCuts(ctx context.Context, p *dispatch.Problem, opts Options, perfect bool) (cutlibrary.Scenario, Result, error) {
	opts.Method = bendersName
	r, _, err := newRun(p, opts)
	if err != nil {
		return cutlibrary.Scenario{}, Result{Status: Unknown}, err
	}
	started := time.Now()
	solve := func(library []logicbenders.Cut) (logicbenders.Result, bool, error) {
		ctx, cancel := context.WithTimeout(ctx, r.opts.TimeLimit)
		defer cancel()
		r.board, ctx = decompose.NewBoard(ctx, p, nil)
		defer r.board.Stop()
		r.offerStart()
		found, err := r.solveByRegions(ctx, library)
		return found, r.board.State().Closed(), err
	}
	scenario := cutlibrary.Scenario{Name: p.Name, Earliest: cutlibrary.EarliestTimes(p)}
	if perfect {
		scenario.Cuts, scenario.Perfect, err = logicbenders.Perfect(solve)
	} else {
		var found logicbenders.Result
		found, _, err = solve(nil)
		scenario.Cuts = found.New
	}
	result := resultOf(r.board.State())
	result.Method, result.Seconds = bendersName, time.Since(started).Seconds()
	return scenario, result, errors.Join(err, ctx.Err())
}
