package linesearch

import (
	"context"
	"fmt"
	"slices"

	"github.com/railmilp/railmilp/decompose"
	"github.com/railmilp/railmilp/internal/index/linegraph"
	"github.com/railmilp/railmilp/internal/index/network"
	"github.com/railmilp/railmilp/problem/periodic"
)

// Screen posts what can be proved without a search. That is either that the line
// plan cannot fit, with the places and lines at fault, or a lower bound: the
// journeys with every dwell and transfer at its least or, without demand, the
// time of each line when it runs alone.
func Screen(ctx context.Context, board *decompose.Board, j *network.Journeys) error {
	const source = "bound"
	n := j.Net
	var reasons []string
	for _, conflict := range n.Problem.Conflicts() {
		reasons = append(reasons, conflict.Message)
	}
	if len(reasons) > 0 {
		return board.Refute(source, reasons...)
	}
	bound := network.NewRouter(j).Objective()
	var costs linegraph.Costs
	var stuck []string
	alone := make(network.Timetable, len(n.Legs))
	for _, g := range linegraph.NewGraphs(n, false) {
		costs.Reset(g)
		if leg := costs.DeadEnd(ctx); leg >= 0 {
			reasons, stuck = append(reasons, cannotRunAlone(n, leg)), append(stuck, n.Problem.Lines[n.Legs[leg].Line].ID)
		}
		costs.ChargeTrainTime(1)
		costs.Shortest(ctx, linegraph.Path(alone[g.Legs.Begin:]))
	}
	if len(reasons) > 0 {
		_, rules := explain(ctx, n.Problem, stuck[:1], hasDeadEnd)
		return board.Refute(source, slices.Insert(reasons, 1, rules...)...)
	}
	if len(n.Problem.Demand) == 0 && ctx.Err() == nil {
		bound = n.TrainTime(alone)
	}
	return board.Bound(source, bound)
}

// hasDeadEnd reports whether some graph of a problem has no path.
func hasDeadEnd(ctx context.Context, p *periodic.Problem) bool {
	var costs linegraph.Costs
	return slices.ContainsFunc(linegraph.NewGraphs(network.New(p), false), func(g *linegraph.Graph) bool {
		costs.Reset(g)
		return costs.DeadEnd(ctx) >= 0
	})
}

func cannotRunAlone(n *network.Network, leg int) string {
	l := n.Legs[leg]
	line := n.Problem.Lines[l.Line]
	if line.Turnaround != (periodic.Turnaround{}) || len(n.Problem.Departures)+len(n.Problem.Connections) > 0 {
		return fmt.Sprintf("line %s cannot run even alone: no times keep all its rules as far as the segment %s", line.ID, n.SegmentName(leg))
	}
	return fmt.Sprintf("line %s cannot run even alone: by the segment %s, its own trains cannot keep their headways, cross, share platforms and stay symmetric "+
		"within its dwell limits; allow longer dwells, a wider symmetry gap or fewer trains", line.ID, n.SegmentName(leg))
}
