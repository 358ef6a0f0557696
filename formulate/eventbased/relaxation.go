package eventbased

import (
	"context"
	"math"
	"slices"

	"github.com/railmilp/railmilp/formulate"
	"github.com/railmilp/railmilp/formulate/disjunctive"
	"github.com/railmilp/railmilp/internal/index/sweep"
	"github.com/railmilp/railmilp/problem"
)

// Relaxation makes models that keep apart only the stays that have been seen in or
// beside a clash. In a large timetable that needs a small change, most never are.
// Each model's bound holds for the whole program. Under a strategy that narrows the
// windows, an optimum without a clash is the program's.
type Relaxation struct {
	narrowed *Model // has the windows, and no rows
	watched  []bool // by the event at which a stay begins
	count    int
	// content marks the trains that the start gives their least cost, and that
	// nothing ties to another. They need no freedom.
	content []bool
}

// NewRelaxation starts with the stays that hold each other up in the start, if there is one.
func NewRelaxation(program *disjunctive.Program, opts Options) (*Relaxation, error) {
	m, err := newModel(program, opts)
	if err != nil {
		return nil, err
	}
	p, s := m.Program, opts.Start
	r := &Relaxation{narrowed: m, watched: make([]bool, len(p.Events)), content: make([]bool, len(p.Trains))}
	if s != nil {
		r.content = p.BestAlone(s)
	}
	if named := opts.Named; named != nil {
		for train, isNamed := range named.Trains {
			r.content[train] = r.content[train] && !isNamed
		}
		for _, u := range p.Uses {
			if named.Orders[u.Train] && !r.watched[u.Begin] {
				r.watched[u.Begin] = true
				r.count++
			}
		}
	}
	if s != nil {
		dear := func(u int32) bool { return s.Picked[p.Uses[u].When] && p.Choices[p.Uses[u].When].Cost > 0 }
		r.watch(s, func(a, b int32) bool {
			binds := r.share(s, a, b) && p.Slack(s, a, b) == 0
			return (binds || dear(a) || dear(b)) && (!r.content[p.Uses[a].Train] || !r.content[p.Uses[b].Train])
		})
	}
	return r, nil
}

// Whole makes the model that keeps all stays apart, unless it would have more than
// so many nonzeros. It spares narrowing the windows a second time.
func (r *Relaxation) Whole(ctx context.Context, maxNonzeros int) (*Model, error) {
	m := *r.narrowed
	if m.opts.MaxNonzeros == 0 || m.opts.MaxNonzeros > maxNonzeros {
		m.opts.MaxNonzeros = maxNonzeros
	}
	return m.build(ctx)
}

// Calm reports whether the next model leaves most trains as the start has them.
func (r *Relaxation) Calm() bool {
	pinned := slices.DeleteFunc(slices.Clone(r.content), func(content bool) bool { return !content })
	return 2*len(pinned) > len(r.content)
}

// Watched returns the number of stays that the next model keeps apart.
func (r *Relaxation) Watched() int { return r.count }

// Build makes the next model. Cuts must not tie stays that it does not keep apart.
func (r *Relaxation) Build(ctx context.Context) (*Model, error) {
	m := &Model{Program: r.narrowed.Program.Clone(), opts: r.narrowed.opts, strategy: r.narrowed.strategy, relaxation: r}
	for train, content := range r.content {
		if content {
			pin(m.Program, int32(train), m.opts.Start)
		}
	}
	keep := slices.Clone(r.watched)
	for _, u := range m.Program.Uses {
		if r.watched[u.Begin] && u.End != disjunctive.Never {
			keep[u.End] = true
		}
	}
	for e := range keep {
		keep[e] = keep[e] || m.held(disjunctive.Event(e))
	}
	if m.timing = m.Program.Clone(); m.opts.Named == nil || !m.opts.Named.Costs {
		m.Program.Costs = foldCosts(m.Program, keep)
	}
	return m.build(ctx)
}

// Relaxed reports whether the model leaves some stays free to clash.
func (m *Model) Relaxed() bool { return m.relaxation != nil }

// solution returns a schedule's timetable. If stays clash in it, it notes them
// for the next model and fails with [formulate.ErrRelaxed].
func (r *Relaxation) solution(s *disjunctive.Schedule) (problem.Solution, error) {
	p := r.narrowed.Program
	if r.watch(s, func(a, b int32) bool { return r.share(s, a, b) && p.Slack(s, a, b) < 0 && p.Slack(s, b, a) < 0 }) {
		return nil, formulate.ErrRelaxed
	}
	return p.Solution(s), nil
}

func (r *Relaxation) share(s *disjunctive.Schedule, a, b int32) bool {
	uses := r.narrowed.Program.Uses
	return s.Picked[uses[a].When] && s.Picked[uses[b].When]
}

// watch adds the neighbouring uses that pass a test, and reports whether there were
// any. The cheapest way out of a clash is often another track, so it adds their
// neighbours on other tracks too.
func (r *Relaxation) watch(s *disjunctive.Schedule, test func(a, b int32) bool) bool {
	uses := r.narrowed.Program.Uses
	neighbours, troubled := r.neighbours(s), map[disjunctive.Event]bool{}
	for _, pair := range neighbours {
		if a, b := pair[0], pair[1]; test(a, b) {
			troubled[uses[a].Begin], troubled[uses[b].Begin] = true, true
		}
	}
	for _, pair := range neighbours {
		a, b := pair[0], pair[1]
		if !troubled[uses[a].Begin] && !troubled[uses[b].Begin] {
			continue
		}
		for _, u := range [...]disjunctive.Use{uses[a], uses[b]} {
			r.content[u.Train] = false
			if !r.watched[u.Begin] {
				r.watched[u.Begin] = true
				r.count++
			}
		}
	}
	return len(troubled) > 0
}

// neighbours returns the uses of one resource by two trains, taken or not, that a
// schedule puts close enough in time to touch, the sooner first.
func (r *Relaxation) neighbours(s *disjunctive.Schedule) (pairs [][2]int32) {
	p := r.narrowed.Program
	present := func(e disjunctive.Event) bool { return e == disjunctive.Never || s.Picked[p.Events[e].When] }
	at := sweep.Sweep{
		Program: p, Time: func(e disjunctive.Event) int64 { return s.Times[e] },
		Present: func(u int32) bool { return present(p.Uses[u].Begin) && present(p.Uses[u].End) },
	}
	for _, resource := range p.Resources {
		at.Pairs(resource.Uses, math.MaxInt, func(a, b int32) bool {
			pairs = append(pairs, [2]int32{a, b})
			return true
		})
	}
	return pairs
}

// pin fixes a train's times and choices to those of a schedule.
func pin(p *disjunctive.Program, train int32, s *disjunctive.Schedule) {
	for e := range p.Events {
		if info := &p.Events[e]; info.Train == train && s.Picked[info.When] {
			info.Earliest, info.Latest = s.Times[e], s.Times[e]
		}
	}
	for c := range p.Choices {
		if info := &p.Choices[c]; info.Train == train && s.Picked[c] {
			info.State = disjunctive.Picked
		} else if info.Train == train {
			info.State = disjunctive.Dropped
		}
	}
}
