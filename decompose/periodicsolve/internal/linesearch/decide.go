package linesearch

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"time"

	"github.com/railmilp/railmilp/backends"
	"github.com/railmilp/railmilp/decompose"
	"github.com/railmilp/railmilp/decompose/internal/fit"
	"github.com/railmilp/railmilp/formulate"
	"github.com/railmilp/railmilp/formulate/pesp"
	"github.com/railmilp/railmilp/internal/index/linegraph"
	"github.com/railmilp/railmilp/internal/index/network"
	"github.com/railmilp/railmilp/problem/periodic"
)

// Decide has a backend settle whether a line plan fits, where a search has
// found no timetable. It solves the rules of the lines that give the search most
// trouble, and of ever more: if a few cannot run together, that is a proof and
// names them and their rules; with all, it is a timetable. It returns once the board has either.
func Decide(ctx context.Context, board *decompose.Board, j *network.Journeys, backend backends.Backend) error {
	ctx, stop := fit.Until(ctx, board, 50*time.Millisecond, func(_, now decompose.State) bool { return now.Solution != nil })
	defer stop()
	p := j.Net.Problem
	lines := troubled(ctx, j.Net)
	for count := min(2, len(lines)); ctx.Err() == nil; count = min(count+count/2, len(lines)) {
		part := p
		if count < len(lines) {
			part = only(p, lines[:count])
		}
		f, result, err := solveRules(ctx, part, backend)
		switch {
		case err != nil && ctx.Err() != nil:
			return nil
		case err != nil:
			return err
		case result.Status == backends.Infeasible:
			return board.Refute(backend.Name(), whyNot(ctx, p, lines[:count], backend, board.State().Reasons)...)
		case result.Values == nil:
			return nil
		case count == len(lines):
			s, err := f.Decode(result.Values)
			if err == nil {
				_, err = board.Offer(backend.Name(), s)
			}
			return err
		}
	}
	return nil
}

func solveRules(ctx context.Context, p *periodic.Problem, backend backends.Backend) (*formulate.Formulation, backends.Result, error) {
	f, err := pesp.Build(ctx, p, pesp.Options{RulesOnly: true})
	if err != nil {
		return nil, backends.Result{}, err
	}
	result, err := backend.Solve(ctx, f.Model, backends.Options{})
	return f, result, err
}

// Explain names a few lines and rules that cannot all hold, of a problem that is
// proven to have no timetable.
func Explain(ctx context.Context, n *network.Network, backend backends.Backend) []string {
	return whyNot(ctx, n.Problem, troubled(ctx, n), backend, nil)
}

// whyNot narrows the proof that some lines, the most troubled first, cannot all
// run. If that names no rule, it gives the hints.
func whyNot(ctx context.Context, p *periodic.Problem, lines []string, backend backends.Backend, hints []string) []string {
	slices.Reverse(lines) // the least troubled go first
	lines, reasons := explain(ctx, p, lines, func(ctx context.Context, q *periodic.Problem) bool {
		_, result, err := solveRules(ctx, q, backend)
		return err == nil && result.Status == backends.Infeasible
	})
	if reasons == nil {
		reasons = hints
	}
	proof := fmt.Sprintf("the lines %s cannot all run, even with no others", strings.Join(slices.Sorted(slices.Values(lines)), ", "))
	if len(lines) == 1 {
		proof = fmt.Sprintf("line %s cannot run even alone", lines[0])
	}
	return append([]string{proof}, reasons...)
}

// troubled returns the ids of all lines, those that most often lack room first.
func troubled(ctx context.Context, n *network.Network) []string {
	p := newPlan(n, linegraph.NewGraphs(n, false), rand.New(rand.NewPCG(0, 0)))
	seen := trouble{}
	p.construct(ctx, newFlows(n), 20*len(p.graphs), seen)
	var lines []string
	faults := map[string]int{}
	for _, line := range n.Problem.Lines {
		lines, faults[line.ID] = append(lines, line.ID), seen.of(line.ID)
	}
	slices.SortStableFunc(lines, func(a, b string) int { return faults[b] - faults[a] })
	return lines
}
