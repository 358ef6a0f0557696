package pespsolve

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/railmilp/railmilp/decompose/internal/fit"
	"github.com/railmilp/railmilp/decompose/pespsolve/internal/satisfy"
	"github.com/railmilp/railmilp/internal/algo/arith"
	"github.com/railmilp/railmilp/internal/index/activities"
	"github.com/railmilp/railmilp/problem/pesp"
)

// screen posts the bound of no slack anywhere, and refutes a network in which a
// cycle of the narrowest tree cannot hold.
func (s *solver) screen() error {
	if cycle := impossibleCycle(s.net.Graph); cycle != nil {
		return s.board.Refute("cycles", s.describeCycle(cycle)...)
	}
	return s.board.Bound("no slack", s.least)
}

// impossibleCycle returns the shortest cycle of the narrowest tree that cannot
// take whole periods, or nil.
func impossibleCycle(g *activities.Graph) (shortest []activities.Step) {
	tree := g.Narrowest(g.Period-2, nil)
	var cycle []activities.Step
	for i, a := range g.Arcs {
		if g.Free(a) || tree.Holds(int32(i)) {
			continue
		}
		cycle = tree.Cycle(cycle[:0], int32(i))
		least, most := g.Reach(cycle)
		if period := int(g.Period); arith.CeilDiv(least, period) > arith.FloorDiv(most, period) && (shortest == nil || len(cycle) < len(shortest)) {
			shortest = slices.Clone(cycle)
		}
	}
	return shortest
}

// firstConflicts is the work of a first try at a timetable.
const firstConflicts = 2000

// firstTimes returns times of the contracted network that keep all activities, as
// near to the user's as come easily. It returns nil if it proves that there are
// none, or gives up after so many conflicts.
func (s *solver) firstTimes(ctx context.Context, rng *rand.Rand, conflicts int) ([]int32, error) {
	search := satisfy.New(s.small.Graph, rng)
	if s.hint != nil {
		search.Times = s.small.Shrink(s.net.Times(s.hint))
	}
	for batch := firstConflicts; conflicts > 0 && ctx.Err() == nil; batch += batch / 2 {
		switch search.Run(ctx, min(batch, conflicts)) {
		case satisfy.Found:
			return search.Times, nil
		case satisfy.Impossible:
			return nil, s.board.Refute("backtracking", s.explain(ctx, search.Suspects(), rng)...)
		}
		if known := fit.As[pesp.Solution](s.board.State().Solution); known != nil {
			return s.small.Shrink(s.net.Times(known)), nil
		}
		conflicts -= batch
	}
	return nil, nil
}

// explain names a few activities that cannot hold together. It takes those among
// ever more of the suspects until they cannot hold, and then drops ever smaller runs
// of them while the rest still cannot.
func (s *solver) explain(ctx context.Context, suspects []int32, rng *rand.Rand) []string {
	const conflicts, mostTrials = 20_000, 2000
	impossible := func(arcs []int32) bool {
		return satisfy.New(s.net.Only(arcs).Contract().Graph, rng).Run(ctx, conflicts) == satisfy.Impossible
	}
	var core []int32
	taken := make([]bool, len(suspects))
	for count := 1; ; count = min(count+1+count/2, len(suspects)) {
		for _, node := range suspects[:count] {
			taken[node] = true
		}
		core = core[:0]
		for i, a := range s.small.Arcs {
			if taken[a.From] && taken[a.To] && !s.small.Free(a) {
				core = append(core, int32(i))
			}
		}
		if count == len(suspects) || impossible(core) {
			break
		}
	}
	trials := 0
	for run := len(core) / 2; run > 0; run /= 2 {
		for at := 0; at < len(core) && trials < mostTrials && ctx.Err() == nil; trials++ {
			if rest := slices.Concat(core[:at], core[min(at+run, len(core)):]); impossible(rest) {
				core = rest
			} else {
				at += run
			}
		}
	}
	if cycle := impossibleCycle(s.net.Only(core)); cycle != nil {
		for i := range cycle {
			cycle[i].Arc = core[cycle[i].Arc]
		}
		return s.describeCycle(cycle)
	}
	lines := []string{fmt.Sprintf("These %d activities cannot all hold in a period of %d:", len(core), s.net.Period)}
	for _, arc := range core {
		lines = append(lines, s.describe(arc))
	}
	return shorten(lines)
}

func (s *solver) describeCycle(cycle []activities.Step) []string {
	least, most := s.net.Reach(cycle)
	lines := []string{fmt.Sprintf("This cycle takes from %d to %d, but must take a multiple of the period, %d:", least, most, s.net.Period)}
	for _, step := range cycle {
		line := s.describe(step.Arc)
		if step.Sign < 0 {
			line += ", taken backwards"
		}
		lines = append(lines, line)
	}
	return shorten(lines)
}

func (s *solver) describe(arc int32) string {
	a := s.net.Problem.Activities[arc]
	return fmt.Sprintf("%s %d, from event %d to %d, takes %d to %d", strings.TrimSpace(a.Type+" activity"), a.ID, a.From, a.To, a.Lower, a.Upper)
}

func shorten(lines []string) []string {
	const most = 200
	if len(lines) > most {
		return append(lines[:most], fmt.Sprintf("and %d more", len(lines)-most))
	}
	return lines
}
