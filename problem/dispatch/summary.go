package dispatch

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/railmilp/railmilp/problem"
)

// summaryTrains is the most trains that a summary lists.
const summaryTrains = 10

// Summary says which trains cost the most, and where they are latest.
func (p *Problem) Summary(s problem.Solution) []string {
	solution, ok := s.(*Solution)
	if !ok || solution == nil {
		return nil
	}
	started := make(map[operation]int64, len(solution.Events))
	for _, e := range solution.Events {
		started[operation{e.Train, e.Operation}] = e.Time
	}
	type bill struct {
		train, at  int
		cost, late int64
	}
	bills := make([]bill, len(p.Trains))
	for _, c := range p.Objective {
		t, used := started[operation{c.Train, c.Operation}]
		if !used || c.At(t) == 0 {
			continue
		}
		b := &bills[c.Train]
		b.train, b.cost = c.Train, b.cost+c.At(t)
		if c.Coeff > 0 && t-c.Threshold > b.late {
			b.at, b.late = c.Operation, t-c.Threshold
		}
	}
	bills = slices.DeleteFunc(bills, func(b bill) bool { return b.cost == 0 })
	slices.SortStableFunc(bills, func(a, b bill) int { return cmp.Compare(b.cost, a.cost) })
	lines := []string{fmt.Sprintf("%d of %d trains run at no cost.", len(p.Trains)-len(bills), len(p.Trains))}
	for _, b := range bills[:min(len(bills), summaryTrains)] {
		line := fmt.Sprintf("%s costs %d", p.TrainName(b.train), b.cost)
		if b.late > 0 {
			line += fmt.Sprintf(": %d s late at operation %s", b.late, p.OperationName(b.train, b.at))
		}
		lines = append(lines, line+".")
	}
	if more := len(bills) - summaryTrains; more > 0 {
		lines = append(lines, fmt.Sprintf("%d more cost less.", more))
	}
	return lines
}
