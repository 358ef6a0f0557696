package diff

import (
	"slices"

	"github.com/railmilp/railmilp/internal/index/timetable"
	"github.com/railmilp/railmilp/problem"
	"github.com/railmilp/railmilp/problem/corridor"
	"github.com/railmilp/railmilp/problem/dispatch"
	"github.com/railmilp/railmilp/problem/revision"
)

// bill splits an objective.
type bill struct {
	objective float64
	// trains has the share of each journey. It is nil if the objective has no shares.
	trains      []float64
	connections []connection
}

type connection struct {
	name, place string
	cost        float64
}

// billOf prices each train by the problem's own Check, as if there were no others.
func billOf(p problem.Problem, s problem.Solution, journeys []timetable.Journey) (b bill) {
	switch s := s.(type) {
	case *dispatch.Solution:
		p, _ := p.(*dispatch.Problem)
		b.trains = make([]float64, len(journeys))
		for t, route := range timetable.Routes(p, s) {
			for _, step := range route {
				b.trains[t] += float64(step.Cost)
			}
		}
	case *corridor.Solution:
		p, _ := p.(*corridor.Problem)
		for i := range p.Trains {
			alone := *p
			alone.Trains = p.Trains[i : i+1]
			runs := only(s.Trains, func(r corridor.Run) bool { return r.ID == p.Trains[i].ID })
			b.trains = append(b.trains, alone.Check(&corridor.Solution{Trains: runs}).Objective)
		}
	case *revision.Solution:
		p, _ := p.(*revision.Problem)
		for _, j := range journeys {
			b.trains = append(b.trains, revisionCost(p, s, nil, j.Name))
		}
		for i, link := range p.Connections {
			if from, to := link.From.Train, link.To.Train; link.BreakCost != nil {
				cost := revisionCost(p, s, p.Connections[i:i+1], from, to) - revisionCost(p, s, nil, from, to)
				b.connections = append(b.connections, connection{"connection from " + from + " to " + to, link.To.Section, round(cost)})
			}
		}
	}
	return b
}

// revisionCost returns the cost of some trains and connections.
func revisionCost(p *revision.Problem, s *revision.Solution, connections []revision.Connection, ids ...string) float64 {
	some := *p
	some.Connections, some.Maintenance = connections, nil
	some.Trains = only(p.Trains, func(t revision.Train) bool { return slices.Contains(ids, t.ID) })
	some.Insertions = only(p.Insertions, func(t revision.Insertion) bool { return slices.Contains(ids, t.ID) })
	return some.Check(&revision.Solution{
		Trains:    only(s.Trains, func(r revision.Run) bool { return slices.Contains(ids, r.ID) }),
		Cancelled: only(s.Cancelled, func(id string) bool { return slices.Contains(ids, id) }),
	}).Objective
}

func only[T any](list []T, wanted func(T) bool) (some []T) {
	for _, item := range list {
		if wanted(item) {
			some = append(some, item)
		}
	}
	return some
}
