package cdcl

import "slices"

// Var is an integer variable or its negative.
type Var int32

// Zero is the variable that is always 0.
const Zero Var = 0

// Neg returns −v.
func (v Var) Neg() Var { return v ^ 1 }

// AtLeast returns the literal v ≥ k.
func (v Var) AtLeast(k int64) Lit { return Lit{v, k} }

// AtMost returns the literal v ≤ k.
func (v Var) AtMost(k int64) Lit { return Lit{v.Neg(), -k} }

// Index numbers the variables from 0, and is the same for v and −v.
func (v Var) Index() int { return int(v >> 1) }

// Lit is the literal Var ≥ Min. Its zero value is always true.
type Lit struct {
	Var Var
	Min int64
}

// Not returns the opposite literal.
func (l Lit) Not() Lit { return Lit{l.Var.Neg(), 1 - l.Min} }

// cause says which kind of constraint raised a bound.
type cause uint8

const (
	decided cause = iota
	byClause
	byEdge
	byBrokenEdge
	byFork
	byRamp
	bySum
)

// reason is a constraint: its kind, and its index among those of that kind.
type reason struct {
	cause cause
	id    int32
}

// change is an entry of the trail: the lower bound of v rose from old.
type change struct {
	v        Var
	previous int32 // v's change before this one, or -1
	old      int64
	reason   reason
	level    int32
}

// Stats counts an engine's work.
type Stats struct {
	Conflicts, Decisions, Propagations, Restarts int64
}

// Engine holds constraints, and what it has learnt from them.
type Engine struct {
	Stats Stats

	// By Var.
	lower   []int64
	latest  []int32 // index in trail, or -1
	watches [][]watch
	out     [][]edge
	enables [][]int32
	wakes   [][]reason
	marks   []mark

	trail  []change
	levels []int32 // where each level begins in trail
	head   int     // the first change that is not yet propagated
	round  int64   // counts calls of propagate

	clauses  []clause
	literals []Lit
	learnt   int
	capacity int
	edges    []Edge
	fresh    int // edges from here on are not yet propagated
	forks    []fork
	ramps    []ramp
	sums     []sum
	rises    rises
	agenda   [2][]reason // ramps, then sums

	failed   bool
	conflict []Lit // true literals that cannot all hold
	refuted  bool
	core     []Lit

	order    order
	analysis analysis
	cycles   cycleSearch
	restarts restarts
}

// New returns an engine with no constraints.
func New() *Engine {
	e := &Engine{capacity: firstCapacity}
	e.order.increment = 1
	e.NewVar(0, 0)
	return e
}

// Reserve makes room for so many more variables and edges.
func (e *Engine) Reserve(vars, edges int) {
	e.lower, e.latest, e.marks = slices.Grow(e.lower, 2*vars), slices.Grow(e.latest, 2*vars), slices.Grow(e.marks, 2*vars)
	e.watches, e.out = slices.Grow(e.watches, 2*vars), slices.Grow(e.out, 2*vars)
	e.enables, e.wakes = slices.Grow(e.enables, 2*vars), slices.Grow(e.wakes, 2*vars)
	e.rises.pending, e.order.vars = slices.Grow(e.rises.pending, 2*vars), slices.Grow(e.order.vars, vars)
	e.edges, e.trail = slices.Grow(e.edges, edges), slices.Grow(e.trail, 2*vars)
}

// NewVar adds a variable with the given bounds.
func (e *Engine) NewVar(lower, upper int64) Var {
	v := Var(len(e.lower))
	e.lower = append(e.lower, lower, -upper)
	e.latest = append(e.latest, -1, -1)
	e.watches = append(e.watches, nil, nil)
	e.out = append(e.out, nil, nil)
	e.enables = append(e.enables, nil, nil)
	e.wakes = append(e.wakes, nil, nil)
	e.marks = append(e.marks, mark{}, mark{})
	e.rises.pending = append(e.rises.pending, 0, 0)
	e.order.vars = append(e.order.vars, candidate{place: -1})
	e.refuted = e.refuted || lower > upper
	return v
}

// NewBool adds a Boolean that [Engine.MostActive] may propose, and returns the
// literal that says it is true.
func (e *Engine) NewBool() Lit {
	v := e.NewVar(0, 1)
	e.order.vars[v.Index()].boolean = true
	return v.AtLeast(1)
}

// Lower returns the present lower bound of v.
func (e *Engine) Lower(v Var) int64 { return e.lower[v] }

// Upper returns the present upper bound of v.
func (e *Engine) Upper(v Var) int64 { return -e.lower[v.Neg()] }

// True reports whether the present bounds imply l.
func (e *Engine) True(l Lit) bool { return e.lower[l.Var] >= l.Min }

// False reports whether the present bounds rule out l.
func (e *Engine) False(l Lit) bool { return -e.lower[l.Var.Neg()] < l.Min }

// Raised yields each variable whose lower bound is above that at the root.
func (e *Engine) Raised(yield func(Var) bool) {
	for i, c := range e.trail {
		if int(e.latest[c.v]) == i && c.level > 0 && !yield(c.v) {
			return
		}
	}
}

// Refuted reports whether the constraints are known to have no solution.
func (e *Engine) Refuted() bool { return e.refuted }

// Fail reports a conflict: the literals, all true now, cannot hold together.
func (e *Engine) Fail(lits []Lit) {
	if !e.failed {
		e.failed, e.conflict = true, append(e.conflict[:0], lits...)
	}
}

// imply makes l true, or records the conflict and returns false.
func (e *Engine) imply(l Lit, why reason) bool {
	if e.failed {
		return false
	}
	if e.True(l) {
		return true
	}
	if upper := e.Upper(l.Var); upper < l.Min {
		e.failed = true
		e.conflict = e.explain(e.conflict[:0], l.Var.AtLeast(upper+1), why, int32(len(e.trail)))
		if why.cause == byClause {
			e.conflict = append(e.conflict, l.Not())
		} else {
			e.conflict = append(e.conflict, l.Var.AtMost(upper))
		}
		return false
	}
	e.trail = append(e.trail, change{l.Var, e.latest[l.Var], e.lower[l.Var], why, int32(len(e.levels))})
	e.lower[l.Var], e.latest[l.Var] = l.Min, int32(len(e.trail)-1)
	return true
}

// source returns the change that made a true literal true, or -1 if it holds at the root.
func (e *Engine) source(l Lit) int32 {
	i := e.latest[l.Var]
	for i >= 0 && e.trail[i].old >= l.Min {
		i = e.trail[i].previous
	}
	if i >= 0 && e.trail[i].level == 0 {
		return -1
	}
	return i
}

// lowerBefore returns the lower bound that v had before change number at.
func (e *Engine) lowerBefore(v Var, at int32) int64 {
	bound := e.lower[v]
	for i := e.latest[v]; i >= at; i = e.trail[i].previous {
		bound = e.trail[i].old
	}
	return bound
}

// backtrack undoes all levels above the given one.
func (e *Engine) backtrack(level int) {
	if level >= len(e.levels) {
		return
	}
	keep := int(e.levels[level])
	for i := len(e.trail) - 1; i >= keep; i-- {
		c := &e.trail[i]
		e.lower[c.v], e.latest[c.v] = c.old, c.previous
		e.order.release(c.v)
	}
	e.trail, e.levels, e.head = e.trail[:keep], e.levels[:level], min(e.head, keep)
	e.order.unpark(level)
	e.clearAgenda()
}

// Settle returns to the root and propagates there, so that the bounds are those
// that hold in every solution. It reports whether a solution may still exist.
func (e *Engine) Settle() bool {
	e.backtrack(0)
	if e.refuted || !e.propagate() {
		e.refuted = true
		return false
	}
	for _, c := range e.trail {
		e.latest[c.v] = -1
	}
	e.trail, e.head = e.trail[:0], 0
	return true
}

// Require makes l hold in every solution from now on.
func (e *Engine) Require(l Lit) {
	e.failed = e.failed && len(e.levels) == 0
	e.backtrack(0)
	if e.False(l) {
		e.refuted = true
		return
	}
	e.imply(l, reason{})
}

// explain appends literals that were true before change number at, and that
// imply l through the given constraint.
func (e *Engine) explain(dst []Lit, l Lit, why reason, at int32) []Lit {
	switch why.cause {
	case byClause:
		return e.explainClause(dst, l, why.id)
	case byEdge:
		return e.explainEdge(dst, l, why.id, at)
	case byBrokenEdge:
		return e.explainBrokenEdge(dst, why.id, at)
	case byFork:
		return e.explainFork(dst, l, &e.forks[why.id], at)
	case byRamp:
		return e.ramps[why.id].explain(dst, l, e, at)
	case bySum:
		return e.explainSum(dst, l, &e.sums[why.id], at)
	default:
		return dst
	}
}
