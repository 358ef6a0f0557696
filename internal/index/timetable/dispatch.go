package timetable

import (
	"strings"

	"github.com/railmilp/railmilp/internal/files/sheet"
	"github.com/railmilp/railmilp/problem/dispatch"
)

// Step is an operation that a train uses. The last of a route ends when it starts.
type Step struct {
	Operation        int
	Start, End, Cost int64
}

// Routes returns each train's steps, without the events that name no operation.
func Routes(p *dispatch.Problem, s *dispatch.Solution) [][]Step {
	costs := map[[2]int][]dispatch.Cost{}
	for _, c := range p.Objective {
		costs[[2]int{c.Train, c.Operation}] = append(costs[[2]int{c.Train, c.Operation}], c)
	}
	routes := make([][]Step, len(p.Trains))
	for _, e := range s.Events {
		if e.Train < 0 || e.Train >= len(p.Trains) || e.Operation < 0 || e.Operation >= len(p.Trains[e.Train]) {
			continue
		}
		if route := routes[e.Train]; len(route) > 0 {
			route[len(route)-1].End = e.Time
		}
		step := Step{Operation: e.Operation, Start: e.Time, End: e.Time}
		for _, c := range costs[[2]int{e.Train, e.Operation}] {
			step.Cost += c.At(e.Time)
		}
		routes[e.Train] = append(routes[e.Train], step)
	}
	return routes
}

func dispatchRows(p *dispatch.Problem, s *dispatch.Solution) (rows [][]sheet.Value) {
	for train, route := range Routes(p, s) {
		for k, step := range route {
			op, end := p.Trains[train][step.Operation], sheet.Time(step.End)
			if k == len(route)-1 {
				end = sheet.Value{}
			}
			resources := make([]string, len(op.Resources))
			for i, use := range op.Resources {
				resources[i] = use.Resource
			}
			rows = append(rows, []sheet.Value{
				sheet.Text(p.TrainName(train)), sheet.Int(int64(step.Operation)), sheet.Text(op.Name), sheet.Time(step.Start), end,
				sheet.Int(step.Start), sheet.Text(strings.Join(resources, ", ")), sheet.Int(step.Cost),
			})
		}
	}
	return rows
}
