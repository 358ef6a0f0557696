package explain

import (
	"fmt"
	"slices"

	"github.com/railmilp/railmilp/problem"
	"github.com/railmilp/railmilp/problem/dispatch"
)

type dispatchBook struct {
	rulebook
	given, eased *dispatch.Problem
}

func dispatchRules(p *dispatch.Problem, out []bool) *rulebook {
	b := &dispatchBook{given: &dispatch.Problem{Trains: without(p.Trains, out)}}
	index := make([]int, len(p.Trains))
	for train := range p.Trains {
		if index[train] = len(b.trains); !out[train] {
			b.trains = append(b.trains, p.TrainName(train))
		}
	}
	for _, c := range p.Connections {
		if !out[c.From.Train] && !out[c.To.Train] {
			c.From.Train, c.To.Train = index[c.From.Train], index[c.To.Train]
			b.given.Connections = append(b.given.Connections, c)
		}
	}
	b.given.TrainNames = b.trains
	b.draft = func() problem.Problem {
		b.eased = &dispatch.Problem{TrainNames: b.trains, Connections: slices.Clone(b.given.Connections)}
		for _, train := range b.given.Trains {
			b.eased.Trains = append(b.eased.Trains, slices.Clone(train))
		}
		return b.eased
	}
	b.resources()
	b.windows("may not be at %s before %v (start_lb)", func(op *dispatch.Operation) (int64, bool) { return op.StartLB, op.StartLB > 0 },
		func(op *dispatch.Operation, seconds int64) { op.StartLB = max(0, op.StartLB-seconds) })
	b.windows("must be at %s by %v (start_ub)", func(op *dispatch.Operation) (int64, bool) {
		if op.StartUB == nil {
			return 0, false
		}
		return *op.StartUB, true
	}, func(op *dispatch.Operation, seconds int64) { op.StartUB = plus(op.StartUB, seconds) })
	b.connections()
	return &b.rulebook
}

// place names some operations of a train.
func (b *dispatchBook) place(train int, operations []int) string {
	var names []string
	for _, i := range operations {
		switch op := &b.given.Trains[train][i]; {
		case op.Name != "":
			names = append(names, op.Name)
		case len(op.Resources) > 0:
			names = append(names, fmt.Sprintf("operation %d on %s", i, op.Resources[0].Resource))
		default:
			names = append(names, fmt.Sprintf("operation %d", i))
		}
	}
	return joined(names, "or")
}

// resources adds a rule for each resource that several trains use.
func (b *dispatchBook) resources() {
	type spot struct{ train, operation int }
	var names []string
	spots := map[string][]spot{}
	for t, train := range b.given.Trains {
		for i := range train {
			for _, use := range train[i].Resources {
				if spots[use.Resource] == nil {
					names = append(names, use.Resource)
				}
				spots[use.Resource] = append(spots[use.Resource], spot{t, i})
			}
		}
	}
	for _, name := range slices.Backward(names) {
		var users []string
		for _, s := range spots[name] {
			users = append(users, b.trains[s.train])
		}
		if users = slices.Compact(users); len(users) < 2 {
			continue
		}
		b.rules = append(b.rules, rule{says: fmt.Sprintf("%s use %s one at a time (resources)", List(users), name), ease: func(int64) {
			for _, s := range spots[name] {
				op := &b.eased.Trains[s.train][s.operation]
				op.Resources = slices.DeleteFunc(slices.Clone(op.Resources), func(u dispatch.Use) bool { return u.Resource == name })
			}
		}})
	}
}

// windows adds a rule for each limit on a start. Operations that follow the same one
// and have the same limit, such as the tracks of a station, share a rule.
func (b *dispatchBook) windows(format string, limit func(*dispatch.Operation) (int64, bool), ease func(*dispatch.Operation, int64)) {
	type key struct {
		before int
		limit  int64
	}
	for t, train := range slices.Backward(b.given.Trains) {
		before := slices.Repeat([]int{-1}, len(train))
		var keys []key
		groups := map[key][]int{}
		for i := range train {
			for _, next := range train[i].Successors {
				before[next] = i
			}
			if at, limited := limit(&train[i]); limited {
				k := key{before[i], at}
				if groups[k] == nil {
					keys = append(keys, k)
				}
				groups[k] = append(groups[k], i)
			}
		}
		for _, k := range slices.Backward(keys) {
			says := b.trains[t] + " " + fmt.Sprintf(format, b.place(t, groups[k]), problem.Instant(k.limit))
			b.rules = append(b.rules, rule{says: says, graded: true, ease: func(seconds int64) {
				for _, i := range groups[k] {
					ease(&b.eased.Trains[t][i], seconds)
				}
			}})
		}
	}
}

func (b *dispatchBook) connections() {
	for i, c := range slices.Backward(b.given.Connections) {
		says := fmt.Sprintf("%s must be at %s %s after %s is at %s (connections)",
			b.trains[c.To.Train], b.place(c.To.Train, c.To.Operations), span(c.Min, c.Max), b.trains[c.From.Train], b.place(c.From.Train, c.From.Operations))
		b.rules = append(b.rules, rule{says: says, graded: true, ease: func(seconds int64) {
			eased := &b.eased.Connections[i]
			if eased.Min, eased.Max = c.Min-seconds, plus(c.Max, seconds); seconds == waived {
				eased.To.Operations = nil
			}
		}})
	}
}
