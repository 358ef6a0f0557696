package logicbenders

import (
	"slices"

	"github.com/railmilp/railmilp/formulate/disjunctive"
)

// implications knows which paths follow from others through the trains' running times.
type implications struct {
	program  *disjunctive.Program
	shortest []int64
}

// essential returns the clauses that no other one implies, each without the paths that
// imply another of its paths. Regions make many cuts that differ only in a length, and
// libraries have more.
func essential(p *disjunctive.Program, clauses []clause) (kept []clause) {
	known := implications{p, p.Routes().Shortest()}
	for _, c := range clauses {
		c.arcs = known.weakest(c.arcs)
		if !slices.ContainsFunc(kept, func(other clause) bool { return known.clause(other, c) }) {
			kept = append(slices.DeleteFunc(kept, func(other clause) bool { return known.clause(c, other) }), c)
		}
	}
	return kept
}

func (k implications) weakest(arcs []disjunctive.Arc) (kept []disjunctive.Arc) {
	for _, a := range arcs {
		if !k.some(a, kept) {
			kept = append(slices.DeleteFunc(kept, func(other disjunctive.Arc) bool { return k.arc(other, a) }), a)
		}
	}
	return kept
}

// clause reports whether a schedule that keeps one clause keeps the other.
func (k implications) clause(one, other clause) bool {
	return !slices.ContainsFunc(one.arcs, func(a disjunctive.Arc) bool { return !k.some(a, other.arcs) }) &&
		!slices.ContainsFunc(one.when, func(c disjunctive.Choice) bool { return !slices.Contains(other.when, c) })
}

func (k implications) some(a disjunctive.Arc, others []disjunctive.Arc) bool {
	return slices.ContainsFunc(others, func(b disjunctive.Arc) bool { return k.arc(a, b) })
}

// arc reports whether a schedule that keeps a keeps b.
func (k implications) arc(a, b disjunctive.Arc) bool {
	if !k.leads(b.From, a.From) || !k.leads(a.To, b.To) {
		return false
	}
	gap := k.shortest[a.From] - k.shortest[b.From] + a.Gap + k.shortest[b.To] - k.shortest[a.To]
	return gap >= b.Gap && (gap > 0 || a.Ranked || !b.Ranked)
}

// leads reports whether two events are one, or lie in this order on every route of a train.
func (k implications) leads(first, second disjunctive.Event) bool {
	a, b := &k.program.Events[first], &k.program.Events[second]
	return first == second || first < second && a.Train == b.Train && a.When == disjunctive.Always && b.When == disjunctive.Always
}
