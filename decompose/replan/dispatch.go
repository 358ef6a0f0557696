package replan

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/railmilp/railmilp/internal/index/timetable"
	"github.com/railmilp/railmilp/problem"
	"github.com/railmilp/railmilp/problem/dispatch"
)

type dispatchKind struct{ *dispatch.Problem }

// locate passes over an entry that cannot move, which only says where the train stands.
func (k dispatchKind) locate(t *Task, train int, place string) (int, error) {
	ops, legs, next := k.Trains[train], t.legs(train), t.past(train)
	if place == "" {
		if entry := &ops[0]; next == 0 && len(legs) > 1 && entry.StartUB != nil && *entry.StartUB <= entry.StartLB {
			next = 1
		}
		return next, nil
	}
	for _, matches := range []func(timetable.Leg) bool{
		func(l timetable.Leg) bool { return l.Place == place },
		func(l timetable.Leg) bool { return stationOf(ops[l.Index].Name) == place },
		func(l timetable.Leg) bool {
			return slices.ContainsFunc(ops[l.Index].Resources, func(u dispatch.Use) bool { return u.Resource == place })
		},
		func(l timetable.Leg) bool { return strconv.Itoa(l.Index) == place },
	} {
		if event := firstAt(legs, next, matches); event >= 0 {
			return event, nil
		}
	}
	var places []string
	for _, leg := range legs[next:] {
		switch op := &ops[leg.Index]; {
		case op.Name != "":
			places = append(places, stationOf(op.Name))
		case len(op.Resources) > 0:
			places = append(places, op.Resources[0].Resource)
		default:
			places = append(places, strconv.Itoa(leg.Index))
		}
	}
	return 0, offRoute(k.TrainName(train), place, places)
}

// stationOf returns "Bern" for the name of a track such as "Bern.2".
func stationOf(name string) string {
	if cut := strings.LastIndexAny(name, "./"); cut > 0 {
		return name[:cut]
	}
	return name
}

// covered marks all that can follow the operation before, so that another track is no way round.
func (k dispatchKind) covered(t *Task, train, event int) []bool {
	first := []int{0}
	if event > 0 {
		first = k.Trains[train][t.legs(train)[event-1].Index].Successors
	}
	return append(reachable(k.Trains[train], first), true)
}

func reachable(train dispatch.Train, first []int) []bool {
	reached := make([]bool, len(train))
	for _, op := range first {
		reached[op] = true
	}
	for op := range train {
		for _, next := range train[op].Successors {
			reached[next] = reached[next] || reached[op]
		}
	}
	return reached
}

// history returns the plan's events before now.
func (dispatchKind) history(t *Task) []dispatch.Event {
	old, ok := t.old.(*dispatch.Solution)
	if !ok {
		return nil
	}
	passed := make([]int, t.trains)
	for train := range passed {
		passed[train] = t.past(train)
	}
	return slices.DeleteFunc(slices.Clone(old.Events), func(e dispatch.Event) bool {
		passed[e.Train]--
		return passed[e.Train] < 0
	})
}

// checkPast refuses a past that breaks a rule. Derived problems leave most of it out.
func (k dispatchKind) checkPast(t *Task) error {
	for _, v := range k.Check(&dispatch.Solution{Events: k.history(t)}).Violations {
		if v.Time != nil {
			return fmt.Errorf("--plan is no timetable of this problem before --now: %s; give the problem that it was made for, or an earlier --now", v.Message)
		}
	}
	return nil
}

// canPrice is false where the sum of the prices could be too large to be exact.
func (k dispatchKind) canPrice(t *Task, c confinement) bool {
	if c.prices == (prices{cost: 1}) {
		return true
	}
	sum := float64(c.late) + float64(c.changed)
	for _, term := range k.Objective {
		sum += float64(c.cost) * (float64(term.Coeff) + float64(term.Increment))
	}
	return sum < 1<<53 && k.derive(t, c).Validate() == nil
}

func (k dispatchKind) repriced(s problem.Solution) problem.Solution {
	if given, ok := s.(*dispatch.Solution); ok && given != nil {
		return &dispatch.Solution{ObjectiveValue: priceOf(k.Problem, given), Events: given.Events}
	}
	return s
}
