package cdcl

import "context"

// Status is the answer of a search.
type Status uint8

// The answers of a search.
const (
	Unknown Status = iota
	Satisfiable
	Unsatisfiable
)

// Brancher steers a search.
type Brancher interface {
	// Branch is called when propagation has ended without a conflict. It returns
	// an open literal to try; or the zero literal after it has added constraints
	// or called Fail; or done, if the bounds stand for a solution.
	Branch() (next Lit, done bool)
	// Restart is called when the search starts from the assumptions.
	Restart()
}

// restarts compares the glue of recent clauses with that of all.
type restarts struct {
	recent, overall float64
	since           int
}

const leastRun = 50 // conflicts between restarts

func (r *restarts) due(glue int32) bool {
	r.recent += (float64(glue) - r.recent) / 32
	r.overall += (float64(glue) - r.overall) / 4096
	r.since++
	return r.since >= leastRun && r.recent > 1.1*r.overall || r.since >= 20*leastRun
}

// Solve searches for a solution in which the assumptions hold, until it has met
// the given number of conflicts or the context ends. After Satisfiable, the
// bounds stay as the brancher accepted them until the engine is next changed.
//
// All assumptions share the first level, so that restarts do not repeat them.
func (e *Engine) Solve(ctx context.Context, b Brancher, assumptions []Lit, conflicts int64) Status {
	e.core = e.core[:0]
	e.backtrack(0)
	for step, start := 0, e.Stats.Conflicts; ; step++ {
		if step&63 == 0 && ctx.Err() != nil && !e.failed && !e.refuted {
			return e.giveUp()
		}
		switch {
		case len(e.levels) == 0:
			if !e.assume(assumptions) {
				return Unsatisfiable
			}
			b.Restart()
		case !e.propagate():
			if !e.recover(b) {
				return Unsatisfiable
			}
			if e.Stats.Conflicts-start >= conflicts {
				return e.giveUp()
			}
		default:
			next, done := b.Branch()
			if done {
				return Satisfiable
			}
			if next != (Lit{}) {
				e.Stats.Decisions++
				e.levels = append(e.levels, int32(len(e.trail)))
				e.imply(next, reason{})
			}
		}
	}
}

func (e *Engine) giveUp() Status {
	e.backtrack(0)
	return Unknown
}

// Core returns, after Unsatisfiable, bounds that cannot all hold. Each is an
// assumption or a weaker bound on the same variable. It is empty if there is no
// solution at all, and valid until the next search.
func (e *Engine) Core() []Lit { return e.core }

// assume opens the first level, and reports whether the assumptions may hold.
func (e *Engine) assume(assumptions []Lit) bool {
	if !e.Settle() {
		return false
	}
	if e.learnt > e.capacity {
		if e.forget(); !e.Settle() {
			return false
		}
	}
	e.levels = append(e.levels, 0)
	for _, l := range assumptions {
		if e.False(l) {
			upper := e.Upper(l.Var)
			e.core = append(e.core, l.Var.AtLeast(upper+1))
			if opposite := l.Var.AtMost(upper); e.source(opposite) >= 0 {
				e.core = append(e.core, opposite)
			}
			e.backtrack(0)
			return false
		}
		e.imply(l, reason{})
	}
	return true
}

// recover learns from a conflict, and reports whether the search can go on.
func (e *Engine) recover(b Brancher) bool {
	level := e.conflictLevel()
	e.backtrack(level)
	switch level {
	case 0:
		e.failed, e.refuted = false, true
		return false
	case 1:
		e.findCore()
		e.backtrack(0)
		// What was added during the search can fail here with no assumption to blame.
		e.refuted = e.refuted || len(e.core) == 0
		return false
	}
	if e.restarts.due(e.learn()) {
		e.restarts.since = 0
		e.Stats.Restarts++
		if e.learnt > e.capacity {
			e.backtrack(0)
		}
		e.backtrack(1)
		b.Restart()
	}
	return true
}
