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
	"github.com/railmilp/railmilp/formulate/pesp"
	"github.com/railmilp/railmilp/internal/index/linegraph"
	"github.com/railmilp/railmilp/internal/index/network"
	"github.com/railmilp/railmilp/problem/periodic"
)

// Decide has a backend settle whether a line plan fits, where a search has
// found no timetable. It solves the rules of the lines that give the search most
// trouble, and of ever more: if a few cannot run together, that is a proof and
// names them; with all, it is a timetable. It returns once the board has either.
func Decide(ctx context.Context, board *decompose.Board, j *network.Journeys, backend backends.Backend) error {
	ctx, stop := untilSolved(ctx, board)
	defer stop()
	p := j.Net.Problem
	lines := troubled(ctx, j.Net)
	for count := min(2, len(lines)); ctx.Err() == nil; count = min(count+count/2, len(lines)) {
		part := p
		if count < len(lines) {
			part = only(p, lines[:count])
		}
		f, err := pesp.Build(ctx, part, pesp.Options{RulesOnly: true})
		if err != nil {
			return err
		}
		result, err := backend.Solve(ctx, f.Model, backends.Options{})
		switch {
		case err != nil:
			return err
		case result.Status == backends.Infeasible:
			proof := fmt.Sprintf("the lines %s cannot all run, even with no others", strings.Join(slices.Sorted(slices.Values(lines[:count])), ", "))
			return board.Refute(backend.Name(), append([]string{proof}, board.State().Reasons...)...)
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

// untilSolved returns a context that ends soon after the board has a solution.
func untilSolved(ctx context.Context, board *decompose.Board) (context.Context, context.CancelFunc) {
	ctx, stop := context.WithCancel(ctx)
	go func() {
		defer stop()
		for ctx.Err() == nil && board.State().Solution == nil {
			time.Sleep(50 * time.Millisecond)
		}
	}()
	return ctx, stop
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

// only returns a problem with just these lines, and no demand.
func only(p *periodic.Problem, lines []string) *periodic.Problem {
	part := *p
	part.Demand = nil
	part.Lines = slices.DeleteFunc(slices.Clone(p.Lines), func(l periodic.Line) bool { return !slices.Contains(lines, l.ID) })
	part.Siblings = slices.DeleteFunc(slices.Clone(p.Siblings), func(s periodic.Sibling) bool {
		return !slices.Contains(lines, s.Lines[0]) || !slices.Contains(lines, s.Lines[1])
	})
	return &part
}
