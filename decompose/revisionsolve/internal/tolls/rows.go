package tolls

import (
	"cmp"
	"slices"
	"sort"
)

// window is a span of time on a gauge. Its zero value is no window.
type window struct {
	gauge int32
	span
	set bool
}

// row says that at most one train leaves a mark in its windows. A row without any is the
// claim of a [call].
type row struct {
	windows [2]window
	// toll is its multiplier, and load what the mix puts on it.
	toll, load float64
	// idle counts the rounds since it last had a toll.
	idle int
}

// mark is the span of a visit on a gauge, with its share in the mix.
type mark struct {
	span
	share float64
}

// tally tells how much of the mix touches a span.
type tally struct{ starts, stops []change }

func tallyOf(marks []mark) tally {
	t := tally{make([]change, len(marks)), make([]change, len(marks))}
	for i, m := range marks {
		t.starts[i], t.stops[i] = change{m.from, m.share}, change{m.to, m.share}
	}
	return tally{summed(t.starts), summed(t.stops)}
}

// summed returns the running sum of some changes, once for each instant.
func summed(changes []change) []change {
	slices.SortFunc(changes, func(a, b change) int { return cmp.Compare(a.at, b.at) })
	sums, sum := changes[:0], 0.0
	for i, c := range changes {
		if sum += c.by; i+1 == len(changes) || changes[i+1].at > c.at {
			sums = append(sums, change{c.at, sum})
		}
	}
	return sums
}

func before(sums []change, t int64) int {
	return sort.Search(len(sums), func(i int) bool { return sums[i].at >= t })
}

func (t tally) load(s span) (load float64) {
	if i := before(t.starts, s.to+1); i > 0 {
		load = t.starts[i-1].by
	}
	if i := before(t.stops, s.from); i > 0 {
		load -= t.stops[i-1].by
	}
	return load
}

// fullest returns the window of at most a width within a span that has the most load.
func (t tally) fullest(within span, width int64) (best span, most float64) {
	best = span{within.from, min(within.to, within.from+width-1)}
	for _, c := range t.starts[before(t.starts, within.from):] {
		if c.at > within.to {
			break
		}
		from := max(within.from, min(c.at, within.to-width+1))
		s := span{from, min(within.to, from+width-1)}
		if load := t.load(s); load > most {
			best, most = s, load
		}
	}
	return best, most
}

// separate adds rows that the mix overloads.
func (r *Relaxation) separate() {
	for g := range r.gauges {
		r.gauges[g].marks = r.gauges[g].marks[:0]
	}
	for _, b := range r.blocks {
		for _, c := range b.columns {
			if c.share > crumb {
				r.eachMark(c, func(g *gauge, m span) { g.marks = append(g.marks, mark{m, c.share}) })
			}
		}
	}
	tallies := make([]tally, len(r.gauges))
	for g := range r.gauges {
		tallies[g] = tallyOf(r.gauges[g].marks)
		r.work += 6 * int64(len(r.gauges[g].marks))
	}
	known := make(map[[2]window]bool, len(r.rows))
	for i := range r.rows {
		known[r.rows[i].windows] = true
	}
	for g := range int32(len(r.gauges)) {
		// A train dodges a toll by coming later or earlier, so windows reach as far as they can both ways.
		for _, late := range [...]bool{true, false} {
			for _, found := range r.overloaded(g, tallies, late) {
				if !known[found.windows] {
					known[found.windows], r.rows = true, append(r.rows, row{windows: found.windows})
				}
			}
		}
	}
}

// overloaded returns the most overloaded row of each busy while on a gauge.
func (r *Relaxation) overloaded(g int32, tallies []tally, late bool) (found []row) {
	tolerance := max(0.04, 20/float64(100+r.rounds)) // small overloads can wait
	own, anchors := &r.gauges[g], tallies[g].starts
	if late {
		anchors = tallies[g].stops
	}
	for _, anchor := range anchors {
		s := span{anchor.at - own.width() + 1, anchor.at}
		if late {
			s = span{anchor.at, anchor.at + own.width() - 1}
		}
		alone := tallies[g].load(s)
		next := row{windows: [2]window{{g, s, true}}, load: alone}
		for _, o := range own.opposed {
			if within := own.facing(&r.gauges[o], s); within.from <= within.to {
				if facing, load := tallies[o].fullest(within, r.gauges[o].gap); !next.windows[1].set || alone+load > next.load {
					next.windows[1], next.load = window{o, facing, true}, alone+load
				}
			}
		}
		switch last := len(found) - 1; {
		case next.load < 1+tolerance:
		case last < 0 || s.from >= found[last].windows[0].from+own.gap:
			found = append(found, next)
		case next.load > found[last].load+crumb:
			found[last] = next
		}
	}
	return found
}

// facing returns the span in which a mark on an opposed gauge clashes with every mark in
// a window. If one train begins at b and the other ends at e, the first follows only if
// b ≥ e + clearance, and leads only if e ≥ b + clearance + both least durations.
func (g *gauge) facing(other *gauge, s span) span {
	far := g.least + other.least + g.clearance
	if g.reads == begins {
		return span{s.to - g.clearance + 1, s.from + far - 1}
	}
	return span{s.to - far + 1, s.from + g.clearance - 1}
}

// eachMark yields the marks that the paths of a column leave.
func (r *Relaxation) eachMark(c *column, yield func(*gauge, span)) {
	for _, p := range c.paths {
		for k, option := range p.Options {
			for _, g := range r.seeing[int(r.Users[p.User].FirstVisit)+k][option] {
				if m := r.gauges[g].markOf(p.Times[k], p.Times[k+1]); m.from <= m.to {
					yield(&r.gauges[g], m)
				}
			}
		}
	}
}

// post drops the rows that have long had no toll, and tells the gauges of the others.
func (r *Relaxation) post() {
	r.rows = slices.DeleteFunc(r.rows, func(w row) bool { return w.windows[0].set && w.idle > mostIdleRow })
	for g := range r.gauges {
		r.gauges[g].posts = r.gauges[g].posts[:0]
	}
	for i := range r.rows {
		for _, w := range r.rows[i].windows {
			if w.set {
				r.gauges[w.gauge].posts = append(r.gauges[w.gauge].posts, post{w.span, int32(i)})
			}
		}
	}
	for g := range r.gauges {
		slices.SortFunc(r.gauges[g].posts, func(a, b post) int { return cmp.Compare(a.from, b.from) })
	}
	for _, b := range r.blocks {
		for _, c := range b.columns {
			r.enter(c)
		}
	}
	r.work += 5 * int64(len(r.rows))
}

// enter lists the rows of a column.
func (r *Relaxation) enter(c *column) {
	c.rows = append(c.rows[:0], c.claims...)
	r.eachMark(c, func(g *gauge, m span) { c.rows, r.work = g.appendRows(c.rows, m), r.work+1 })
}
