package testproblems

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/railmilp/railmilp/problem/dispatch"
)

// Dispatch returns a dispatch problem of two or three trains, small enough to
// enumerate. Over the seeds it has every feature of the format, and some
// problems are infeasible. Odd seeds give a line with passing loops, and even
// ones arbitrary graphs.
func Dispatch(seed uint64) *dispatch.Problem {
	m := dispatchMaker{rand.New(rand.NewPCG(seed, 0xd15))}
	p := &dispatch.Problem{Objective: []dispatch.Cost{}}
	release := int64(m.IntN(2) * m.IntN(4))
	for train := range 2 + m.IntN(2) {
		if seed%2 == 1 {
			p.Trains = append(p.Trains, m.lineTrain(release))
		} else {
			p.Trains = append(p.Trains, m.tangledTrain())
		}
		m.addCosts(p, train)
	}
	if m.oneIn(4) {
		c := dispatch.Connection{From: m.end(p), To: m.end(p), Min: int64(m.IntN(8) - 2)}
		if m.oneIn(2) {
			c.Max = new(c.Min + int64(m.IntN(12)))
		}
		p.Connections = append(p.Connections, c)
	}
	return p
}

type dispatchMaker struct{ *rand.Rand }

func (m dispatchMaker) oneIn(n int) bool { return m.IntN(n) == 0 }

func (m dispatchMaker) duration() int64 { return int64(m.IntN(3) * m.IntN(5)) }

// lineTrain runs either way over single track, a loop of two tracks, and single track.
func (m dispatchMaker) lineTrain(release int64) dispatch.Train {
	sections := [][]string{{"west"}, {"loop1", "loop2"}, {"east"}}
	if m.oneIn(2) {
		slices.Reverse(sections)
	}
	train := dispatch.Train{{StartLB: int64(m.IntN(8))}}
	previous := []int{0}
	for _, tracks := range append(sections, []string{""}) {
		var these []int
		duration := m.duration()
		for _, track := range tracks {
			op := dispatch.Operation{MinDuration: duration, Successors: []int{}}
			if track != "" {
				op.Resources = []dispatch.Use{{Resource: track, ReleaseTime: release}}
			}
			if m.oneIn(10) {
				op.MinDuration += 2
			}
			these, train = append(these, len(train)), append(train, op)
		}
		for _, op := range previous {
			train[op].Successors = these
		}
		previous = these
	}
	return train
}

func (m dispatchMaker) tangledTrain() dispatch.Train {
	train := make(dispatch.Train, 3+m.IntN(4))
	last := len(train) - 1
	for i := range train {
		op := &train[i]
		op.MinDuration, op.Successors = m.duration(), []int{}
		if m.oneIn(3) {
			op.StartLB = int64(m.IntN(12))
		}
		if m.oneIn(12) || i == 0 && m.oneIn(3) {
			op.StartUB = new(op.StartLB + int64(min(i, 1)*m.IntN(25)))
		}
		for n := m.IntN(3); n > 0 && (i < last || m.oneIn(8)); n-- {
			op.Resources = append(op.Resources, dispatch.Use{Resource: fmt.Sprint("r", m.IntN(4)), ReleaseTime: int64(m.IntN(2) * m.IntN(6))})
		}
		if i > 0 {
			before := &train[max(0, i-1-m.IntN(2))]
			before.Successors = append(before.Successors, i)
		}
	}
	for i := range train[:last] {
		if len(train[i].Successors) == 0 || m.oneIn(5) {
			train[i].Successors = append(train[i].Successors, min(last, i+1+m.IntN(2)))
		}
	}
	return train
}

func (m dispatchMaker) addCosts(p *dispatch.Problem, train int) {
	count := len(p.Trains[train])
	p.Objective = append(p.Objective, dispatch.Cost{
		Type: dispatch.OpDelay, Train: train, Operation: count - 1, Threshold: int64(m.IntN(12)), Coeff: int64(1 + m.IntN(3)),
	})
	for m.oneIn(3) {
		p.Objective = append(p.Objective, dispatch.Cost{
			Type: dispatch.OpDelay, Train: train, Operation: m.IntN(count),
			Threshold: int64(m.IntN(12)), Coeff: int64(m.IntN(3)), Increment: int64(m.IntN(8)),
		})
	}
}

func (m dispatchMaker) end(p *dispatch.Problem) dispatch.End {
	end := dispatch.End{Train: m.IntN(len(p.Trains))}
	for range 1 + m.IntN(2) {
		end.Operations = append(end.Operations, m.IntN(len(p.Trains[end.Train])))
	}
	return end
}
