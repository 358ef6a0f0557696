package disjunctive

import "slices"

// tighteningRounds limits propagation, which can creep towards its fixed point a
// second at a time. Stopping early only leaves windows wider.
const tighteningRounds = 30

// Tighten narrows the windows and settles choices, in place, keeping every
// schedule that costs at most the cutoff, which may be infinite. It reports false
// if it proves that there is no such schedule, and then changes nothing.
//
// It propagates along routes, decisions and arcs, and through the orders that the
// windows leave no choice about. With a cutoff, no event can be so late or so early
// that its train's cost, plus the least that all others cost, exceeds it.
func (p *Program) Tighten(cutoff float64) bool {
	t := newTightener(p)
	for round := 0; round < tighteningRounds && t.changed && !t.failed; round++ {
		t.changed = false
		t.decisions()
		t.routesOfAll()
		t.arcs()
		t.orders()
		if !t.failed {
			t.budget(cutoff)
		}
	}
	return t.finish()
}

// finish gives the program the windows and states, unless they have failed.
func (t *tightener) finish() bool {
	p := t.program
	t.decisions()
	if t.failed {
		return false
	}
	for e := range p.Events {
		p.Events[e].Earliest, p.Events[e].Latest = t.earliest[e], t.latest[e]
	}
	for c := range p.Choices {
		p.Choices[c].State = t.state[c]
	}
	return true
}

// tightener holds windows and states while they are narrowed, apart from the program's.
type tightener struct {
	program          *Program
	routes           *Routes
	earliest, latest []int64
	state            []State
	changed, failed  bool
	prices           *prices
}

func newTightener(p *Program) *tightener {
	t := &tightener{program: p, routes: p.Routes(), changed: true}
	for _, e := range p.Events {
		t.earliest, t.latest = append(t.earliest, e.Earliest), append(t.latest, e.Latest)
	}
	for _, c := range p.Choices {
		t.state = append(t.state, c.State)
	}
	t.state[Always] = Picked
	for e, info := range p.Events {
		if info.Earliest > info.Latest {
			t.latest[e] = info.Earliest
			t.settle(info.When, Dropped)
		}
	}
	t.prices = newPrices(p, t.routes)
	return t
}

func (t *tightener) settle(c Choice, s State) {
	switch t.state[c] {
	case Open:
		t.state[c], t.changed = s, true
	case s:
	default:
		t.failed = true
	}
}

// narrow cuts an event's window down. If nothing is left, the event is absent.
func (t *tightener) narrow(e Event, earliest, latest int64) {
	earliest, latest = max(earliest, t.earliest[e]), min(latest, t.latest[e])
	switch {
	case earliest > latest:
		t.settle(t.program.Events[e].When, Dropped)
	case earliest != t.earliest[e] || latest != t.latest[e]:
		t.earliest[e], t.latest[e], t.changed = earliest, latest, true
	}
}

// decisions propagates Σ choices = When to its fixed point.
func (t *tightener) decisions() {
	changed := t.changed
	for t.changed = true; t.changed && !t.failed; {
		t.changed = false
		for _, d := range t.program.Decisions {
			t.decision(d)
		}
		for _, d := range slices.Backward(t.program.Decisions) {
			t.decision(d)
		}
		changed = changed || t.changed
	}
	t.changed = changed
}

func (t *tightener) decision(d Decision) {
	var count [3]int
	for _, c := range d.Choices {
		count[t.state[c]]++
	}
	rest := Open
	switch {
	case count[Picked] > 1:
		t.failed = true
	case count[Picked] == 1:
		t.settle(d.When, Picked)
		rest = Dropped
	case count[Open] == 0:
		t.settle(d.When, Dropped)
	case t.state[d.When] == Dropped:
		rest = Dropped
	case t.state[d.When] == Picked && count[Open] == 1:
		rest = Picked
	}
	for _, c := range d.Choices {
		if rest != Open && t.state[c] == Open {
			t.settle(c, rest)
		}
	}
}

// routesOfAll uses that a present event is reached by one of its steps, and left by one.
func (t *tightener) routesOfAll() {
	for e := Event(1); int(e) < len(t.earliest); e++ {
		t.spanned(e, t.routes.In[e])
	}
	for e := Event(len(t.earliest) - 1); e > Origin; e-- {
		t.spanned(e, t.routes.Out[e])
	}
}

// spanned narrows an event to the times that at least one of the steps allows.
func (t *tightener) spanned(e Event, steps []int32) {
	earliest, latest := far, -far
	for _, s := range steps {
		step := &t.routes.Steps[s]
		if t.state[step.When] == Dropped {
			continue
		}
		from := max(t.earliest[step.From], step.Earliest)
		until := min(t.latest[step.From], step.Latest, t.latest[step.To]-step.Gap)
		switch {
		case from > until:
			t.settle(step.When, Dropped)
		case e == step.From:
			earliest, latest = min(earliest, from), max(latest, until)
		default:
			earliest, latest = min(earliest, from+step.Gap), far
		}
	}
	if len(steps) > 0 {
		t.narrow(e, earliest, latest)
	}
}

func (t *tightener) arcs() {
	for _, a := range t.program.Arcs {
		if a.Reason != Running {
			t.enforce(a)
		}
	}
}

// enforce propagates an arc that must hold whenever its choices are picked.
func (t *tightener) enforce(a Arc) {
	if t.state[a.When[0]] == Dropped || t.state[a.When[1]] == Dropped {
		return
	}
	if !t.canHold(a) {
		t.exclude(a.When)
		return
	}
	if t.appliesTo(a, a.To) {
		t.narrow(a.To, t.earliest[a.From]+a.Gap, far)
	}
	if t.appliesTo(a, a.From) {
		t.narrow(a.From, -far, t.latest[a.To]-a.Gap)
	}
}

func (t *tightener) canHold(a Arc) bool { return t.earliest[a.From]+a.Gap <= t.latest[a.To] }

// appliesTo reports whether an arc applies whenever the event is present.
func (t *tightener) appliesTo(a Arc, e Event) bool {
	when := t.program.Events[e].When
	return (t.state[a.When[0]] == Picked || a.When[0] == when) && (t.state[a.When[1]] == Picked || a.When[1] == when)
}

// exclude propagates that two choices are not both picked.
func (t *tightener) exclude(when [2]Choice) {
	switch {
	case t.state[when[0]] == Picked:
		t.settle(when[1], Dropped)
	case t.state[when[1]] == Picked, when[0] == when[1]:
		t.settle(when[0], Dropped)
	}
}

// orders enforces one order of two uses where the windows rule out the other. At
// least one of the two must be certain for anything to follow.
func (t *tightener) orders() {
	uses := t.program.Uses
	var spans [][2]int64 // within which each use can be in another's way
	for _, resource := range t.program.Resources {
		spans = spans[:0]
		for _, u := range resource.Uses {
			spans = append(spans, t.span(&uses[u], resource.Headway))
		}
		for i, a := range resource.Uses {
			if t.state[uses[a].When] != Picked {
				continue
			}
			for j, b := range resource.Uses {
				if spans[i][1] <= spans[j][0] || spans[j][1] <= spans[i][0] {
					continue
				}
				if state := t.state[uses[b].When]; uses[a].Train != uses[b].Train && (state == Open || state == Picked && a < b) {
					t.order(a, b)
				}
			}
		}
	}
}

func (t *tightener) span(u *Use, headway int64) [2]int64 {
	if u.End == Never {
		return [2]int64{t.earliest[u.Begin], far}
	}
	return [2]int64{min(t.earliest[u.Begin], t.earliest[u.End]), max(t.latest[u.Begin], t.latest[u.End]) + max(u.Release, headway)}
}

func (t *tightener) order(a, b int32) {
	possible := func(arcs [2]Arc, n int) bool { return n > 0 && t.canHold(arcs[0]) && (n == 1 || t.canHold(arcs[1])) }
	arcs, n := t.program.Precede(a, b)
	back, m := t.program.Precede(b, a)
	switch forward, backward := possible(arcs, n), possible(back, m); {
	case forward && backward:
		return
	case backward:
		arcs, n = back, m
	case !forward:
		t.exclude([2]Choice{t.program.Uses[a].When, t.program.Uses[b].When})
		return
	}
	for _, arc := range arcs[:n] {
		t.enforce(arc)
	}
}
