package linesearch

import (
	"context"
	"fmt"

	"github.com/railmilp/railmilp/decompose"
	"github.com/railmilp/railmilp/internal/index/linegraph"
	"github.com/railmilp/railmilp/internal/index/network"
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
	alone := make(network.Timetable, len(n.Legs))
	for _, g := range linegraph.NewGraphs(n, false) {
		costs.Reset(g)
		if leg := costs.DeadEnd(ctx); leg >= 0 {
			reasons = append(reasons, cannotRunAlone(n, leg))
		}
		costs.ChargeTrainTime(1)
		costs.Shortest(ctx, linegraph.Path(alone[g.Legs.Begin:]))
	}
	if len(reasons) > 0 {
		return board.Refute(source, reasons...)
	}
	if len(n.Problem.Demand) == 0 && ctx.Err() == nil {
		bound = n.TrainTime(alone)
	}
	board.Prove(source, bound)
	return nil
}

func cannotRunAlone(n *network.Network, leg int) string {
	l := n.Legs[leg]
	return fmt.Sprintf("line %s cannot run even alone: by the segment %s, its own trains cannot keep their headways, cross, share platforms and stay symmetric "+
		"within its dwell limits; allow longer dwells, a wider symmetry gap or fewer trains", n.Problem.Lines[l.Line].ID, n.SegmentName(leg))
}
