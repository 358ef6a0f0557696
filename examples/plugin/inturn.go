package main

import (
	"cmp"
	"context"
	"math/rand/v2"
	"slices"

	"github.com/railmilp/railmilp/decompose"
	"github.com/railmilp/railmilp/problem"
	"github.com/railmilp/railmilp/problem/dispatch"
)

func inTurn() decompose.Method {
	return decompose.Method{
		Name: "in-turn", Summary: "trains in a random order, each behind all before it",
		Kinds: []problem.Kind{problem.Dispatch}, Reads: []decompose.Option{decompose.OptionIterations},
		Solve: func(ctx context.Context, r *decompose.Run) error {
			p, random := r.Problem.(*dispatch.Problem), rand.New(rand.NewPCG(r.Seed, 0))
			for i := 0; i < cmp.Or(r.Iterations, 1000) && ctx.Err() == nil; i++ {
				if s := oneAfterAnother(p, random); p.Check(s).OK() {
					if _, err := r.Board.Offer("in-turn", s); err != nil {
						return err
					}
				}
			}
			return nil
		},
	}
}

// oneAfterAnother sends each train along a random route, as soon as each track is free.
func oneAfterAnother(p *dispatch.Problem, random *rand.Rand) *dispatch.Solution {
	s, free := new(dispatch.Solution), map[string]int64{}
	for _, train := range random.Perm(len(p.Trains)) {
		var now int64
		var held []dispatch.Use
		for next := []int{0}; len(next) > 0; {
			index := next[random.IntN(len(next))]
			op := p.Trains[train][index]
			now = max(now, op.StartLB)
			for _, use := range op.Resources {
				now = max(now, free[use.Resource])
			}
			for _, use := range held {
				free[use.Resource] = now + use.ReleaseTime
			}
			s.Events = append(s.Events, dispatch.Event{Time: now, Train: train, Operation: index})
			for _, cost := range p.Objective {
				if cost.Train == train && cost.Operation == index {
					s.ObjectiveValue += cost.At(now)
				}
			}
			now, held, next = now+op.MinDuration, op.Resources, op.Successors
		}
	}
	slices.SortStableFunc(s.Events, func(a, b dispatch.Event) int { return cmp.Compare(a.Time, b.Time) })
	return s
}
