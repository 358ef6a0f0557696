package generate

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/railmilp/railmilp/problem"
	"github.com/railmilp/railmilp/problem/corridor"
	"github.com/railmilp/railmilp/problem/dispatch"
	"github.com/railmilp/railmilp/problem/revision"
)

// Subset returns a valid problem with only a percentage of its trains, rounded
// down but at least one. With one seed, each subset holds all smaller ones, as in
// section 7.1 of Leutwiler and Corman. A revision problem keeps all its insertions
// and works. The subset shares memory with the problem.
func Subset(p problem.Problem, percent int, seed uint64) (problem.Problem, error) {
	if percent < 1 || percent > 100 {
		return nil, fmt.Errorf("the percentage of trains, %d, is not between 1 and 100", percent)
	}
	switch p := p.(type) {
	case *dispatch.Problem:
		return subsetOfDispatch(p, subsetDraw(len(p.Trains), percent, seed)), nil
	case *revision.Problem:
		return subsetOfRevision(p, subsetDraw(len(p.Trains), percent, seed)), nil
	case *corridor.Problem:
		subset := *p
		subset.Trains = subsetKeep(p.Trains, subsetDraw(len(p.Trains), percent, seed))
		return &subset, nil
	default:
		return nil, fmt.Errorf("a %s problem has no single trains to leave out", p.Kind())
	}
}

// subsetDraw returns the new index of each train, or -1 for one that is left out.
func subsetDraw(trains, percent int, seed uint64) []int {
	indices, kept := rand.New(rand.NewPCG(seed, 0)).Perm(trains), 0
	for train, rank := range indices {
		if indices[train] = -1; rank < max(1, trains*percent/100) {
			indices[train] = kept
			kept++
		}
	}
	return indices
}

func subsetKeep[T any](all []T, indices []int) []T {
	kept := []T{}
	for i, item := range all {
		if indices[i] >= 0 {
			kept = append(kept, item)
		}
	}
	return kept
}

// subsetOfRevision drops the connections of the trains that it leaves out.
func subsetOfRevision(p *revision.Problem, indices []int) *revision.Problem {
	subset, out := *p, map[string]bool{}
	for i, train := range p.Trains {
		out[train.ID] = indices[i] < 0
	}
	subset.Trains = subsetKeep(p.Trains, indices)
	subset.Connections = slices.DeleteFunc(slices.Clone(p.Connections), func(c revision.Connection) bool { return out[c.From.Train] || out[c.To.Train] })
	return &subset
}

// subsetOfDispatch keeps the names that the trains have, so that a problem without
// any stays in the plain DISPLIB format.
func subsetOfDispatch(p *dispatch.Problem, indices []int) *dispatch.Problem {
	subset := &dispatch.Problem{
		Trains: subsetKeep(p.Trains, indices), TrainNames: subsetKeep(p.TrainNames, indices), Objective: []dispatch.Cost{}, Note: p.Note,
	}
	for _, c := range p.Objective {
		if c.Train = indices[c.Train]; c.Train >= 0 {
			subset.Objective = append(subset.Objective, c)
		}
	}
	for _, c := range p.Connections {
		if c.From.Train, c.To.Train = indices[c.From.Train], indices[c.To.Train]; c.From.Train >= 0 && c.To.Train >= 0 {
			subset.Connections = append(subset.Connections, c)
		}
	}
	return subset
}
