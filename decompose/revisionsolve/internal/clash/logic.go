package clash

import (
	"cmp"
	"slices"
)

// lit is variable v as 2v, and its negation as 2v+1.
type lit int32

// noLit stands for no literal.
const noLit lit = -1

func (l lit) not() lit { return l ^ 1 }

// clause states that one of its literals is true. It watches the first two.
type clause struct {
	lits []lit
	// glue is how many levels a learnt clause spanned, and 0 for a rule of the problem.
	glue int32
	// used is the number of the last dead end that it helped to explain.
	used int64
}

type watch struct {
	clause *clause
	// blocker is another literal of the clause: while it is true, the clause holds.
	blocker lit
}

type variable struct {
	level    int32
	reason   *clause
	activity float64
	seen     bool
}

// logic holds clauses and a partial assignment, and learns from dead ends.
type logic struct {
	vars    []variable
	holds   []bool // by literal
	watches [][]watch
	learnt  []*clause

	trail []lit
	// levels has the place in the trail of each decision.
	levels []int
	// head is the first literal of the trail that has not been propagated.
	head int

	deadEnds int64
	bump     float64
	lesson   []lit
	marked   []lit
	// steps counts the clauses visited, as a measure of work.
	steps int64
}

func (g *logic) newVariable() lit {
	g.vars = append(g.vars, variable{})
	g.holds = append(g.holds, false, false)
	g.watches = append(g.watches, nil, nil)
	return lit(len(g.holds) - 2)
}

func (g *logic) of(l lit) *variable { return &g.vars[l>>1] }

func (g *logic) open(l lit) bool { return !g.holds[l] && !g.holds[l.not()] }

func (g *logic) assign(l lit, reason *clause) {
	g.holds[l] = true
	g.of(l).level, g.of(l).reason = int32(len(g.levels)), reason
	g.trail = append(g.trail, l)
}

// retreat undoes all decisions after the given number.
func (g *logic) retreat(level int) {
	keep := g.levels[level]
	for _, l := range g.trail[keep:] {
		g.holds[l] = false
	}
	g.trail, g.levels, g.head = g.trail[:keep], g.levels[:level], min(g.head, keep)
}

// add starts to watch a clause, on the literals that were last to turn false.
func (g *logic) add(c *clause) {
	if len(c.lits) < 2 {
		return
	}
	falseAt := func(l lit) int32 {
		if g.holds[l.not()] {
			return g.of(l).level
		}
		return int32(len(g.levels) + 1)
	}
	for w := range 2 {
		for i := w + 1; i < len(c.lits); i++ {
			if falseAt(c.lits[i]) > falseAt(c.lits[w]) {
				c.lits[w], c.lits[i] = c.lits[i], c.lits[w]
			}
		}
	}
	g.watches[c.lits[0]] = append(g.watches[c.lits[0]], watch{c, c.lits[1]})
	g.watches[c.lits[1]] = append(g.watches[c.lits[1]], watch{c, c.lits[0]})
}

// propagate assigns what the clauses force. It returns one that is false, or nil.
func (g *logic) propagate() *clause {
	for g.head < len(g.trail) {
		g.head++
		if broken := g.falsify(g.trail[g.head-1].not()); broken != nil {
			return broken
		}
	}
	return nil
}

// falsify visits the clauses that watch a literal which has turned false.
func (g *logic) falsify(l lit) (broken *clause) {
	kept := g.watches[l][:0]
	for _, w := range g.watches[l] {
		if broken != nil || g.holds[w.blocker] {
			kept = append(kept, w)
			continue
		}
		g.steps++
		lits := w.clause.lits
		if lits[0] == l {
			lits[0], lits[1] = lits[1], l
		}
		w.blocker = lits[0]
		if !g.holds[lits[0]] && g.rewatch(w) {
			continue
		}
		kept = append(kept, w)
		if g.holds[lits[0].not()] {
			broken = w.clause
		} else if !g.holds[lits[0]] {
			g.assign(lits[0], w.clause)
		}
	}
	g.watches[l] = kept
	return broken
}

// rewatch moves a clause's second watch to a literal that is not false, if it has one.
func (g *logic) rewatch(w watch) bool {
	lits := w.clause.lits
	for i := 2; i < len(lits); i++ {
		if !g.holds[lits[i].not()] {
			lits[1], lits[i] = lits[i], lits[1]
			g.watches[lits[1]] = append(g.watches[lits[1]], w)
			return true
		}
	}
	return false
}

// deepest returns the highest level among assigned literals.
func (g *logic) deepest(lits []lit) int {
	var level int32
	for _, l := range lits {
		level = max(level, g.of(l).level)
	}
	return int(level)
}

// learn resolves false literals, of which one must be true and some are on the
// present level, until one of that level is left. That one comes first in the
// clause that it returns.
func (g *logic) learn(broken []lit) *clause {
	g.deadEnds++
	g.lesson, g.marked = append(g.lesson[:0], noLit), g.marked[:0]
	pending := g.mark(broken)
	for i := len(g.trail) - 1; ; i-- {
		v := g.of(g.trail[i])
		if !v.seen {
			continue
		}
		pending--
		if pending == 0 {
			g.lesson[0] = g.trail[i].not()
			break
		}
		v.reason.used = g.deadEnds
		pending += g.mark(v.reason.lits)
	}
	c := &clause{lits: append(make([]lit, 0, len(g.lesson)), g.lesson[0]), used: g.deadEnds}
	for _, l := range g.lesson[1:] {
		if !g.follows(l) {
			c.lits = append(c.lits, l)
		}
	}
	for _, l := range g.marked {
		g.of(l).seen = false
	}
	c.glue = g.glue(c.lits)
	g.learnt = append(g.learnt, c)
	g.decay()
	return c
}

// mark takes literals into the analysis, and returns how many new ones are on the present level.
func (g *logic) mark(lits []lit) (present int) {
	for _, l := range lits {
		v := g.of(l)
		if v.seen || v.level == 0 {
			continue
		}
		v.seen, v.activity, g.marked = true, v.activity+g.bump, append(g.marked, l)
		if int(v.level) == len(g.levels) {
			present++
		} else {
			g.lesson = append(g.lesson, l)
		}
	}
	return present
}

// follows reports whether the other literals of the analysis force this one false.
func (g *logic) follows(l lit) bool {
	reason := g.of(l).reason
	return reason != nil && !slices.ContainsFunc(reason.lits, func(other lit) bool {
		return !g.of(other).seen && g.of(other).level > 0
	})
}

func (g *logic) glue(lits []lit) int32 {
	levels := g.lesson[:0]
	for _, l := range lits {
		levels = append(levels, lit(g.of(l).level))
	}
	slices.Sort(levels)
	return int32(len(slices.Compact(levels)))
}

// decay makes each dead end count for more than the one before.
func (g *logic) decay() {
	const growth, ceiling = 1.03, 1e100
	g.bump *= growth
	if g.bump > ceiling {
		g.bump /= ceiling
		for v := range g.vars {
			g.vars[v].activity /= ceiling
		}
	}
}

// forget drops the half of the learnt clauses that has been idle longest, but
// for those that span two levels at most. One that is a reason stays readable.
func (g *logic) forget() {
	const dropped = -1
	slices.SortStableFunc(g.learnt, func(a, b *clause) int { return cmp.Compare(a.used, b.used) })
	for _, c := range g.learnt[:len(g.learnt)/2] {
		if c.glue > 2 {
			c.glue = dropped
		}
	}
	g.learnt = slices.DeleteFunc(g.learnt, func(c *clause) bool { return c.glue <= 2 })
	for l := range g.watches {
		g.watches[l] = slices.DeleteFunc(g.watches[l], func(w watch) bool { return w.clause.glue == dropped })
	}
}
