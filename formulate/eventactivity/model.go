package eventactivity

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"strconv"

	"github.com/railmilp/railmilp/formulate"
	"github.com/railmilp/railmilp/formulate/internal/clock"
	"github.com/railmilp/railmilp/internal/algo/arith"
	"github.com/railmilp/railmilp/internal/index/activities"
	"github.com/railmilp/railmilp/milp"
	"github.com/railmilp/railmilp/problem/pesp"
)

// SlackFamily names the columns y. The key of each is its activity's position in the problem.
const SlackFamily = "slack"

// Options chooses a model. The zero value is the exact cycle model.
type Options struct {
	// Modulo asks for a time for each event and an integer for each activity.
	Modulo bool
	// FixedPaths keeps all passengers on the paths that are shortest if no activity
	// has slack. Where there is demand, the model is then not exact.
	FixedPaths bool
	// Editable makes a model that stays right when rows are added: it has a whole
	// time for each event.
	Editable bool
	// Start, if set, is a timetable that passes Check. It becomes the MIP start.
	Start *pesp.Solution
	// MaxNonzeros is the size limit; see [formulate.CheckSize].
	MaxNonzeros int
}

// builder makes a model whose first columns are the slacks, in the activities' order.
type builder struct {
	*clock.Builder
	net  *activities.Network
	opts Options
	// tree spans the network with the narrowest activities, and so its cycles have few offsets.
	tree  *activities.Forest
	start []int32    // the time of each event
	times []milp.Col // of each event, if the model has them
}

// Build returns the model of a problem.
func Build(ctx context.Context, p *pesp.Problem, opts Options) (*formulate.Formulation, error) {
	if err := p.Validate(); err != nil {
		return nil, err
	}
	n := activities.New(p)
	b := &builder{Builder: clock.NewBuilder("pesp"), net: n, opts: opts, start: make([]int32, len(p.Events))}
	if opts.Start != nil {
		if err := p.Check(opts.Start).Err(); err != nil {
			return nil, fmt.Errorf("the start: %w", err)
		}
		b.start = n.Times(opts.Start)
	}
	weights := make([]float64, len(n.Arcs))
	ideal := activities.NewRouter(n, false).Price(make([]int32, len(n.Arcs)), weights)
	b.tree = n.Narrowest(n.Period, func(a, b int32) int { return cmp.Compare(weights[b], weights[a]) })
	routed := len(n.Origins) > 0 && !opts.FixedPaths
	if err := b.checkSize(ctx, routed); err != nil {
		return nil, err
	}
	b.addSlacks()
	if opts.Modulo || opts.Editable {
		b.addTimes()
	}
	if !opts.Modulo {
		b.addCycles()
	}
	f := &formulate.Formulation{Model: b.Model, Exact: routed || len(n.Origins) == 0}
	b.describe(f)
	if !routed {
		b.Model.Offset = ideal
		copy(b.Model.Cost, weights)
	} else if err := b.addPassengers(ctx); err != nil {
		return nil, err
	}
	if !f.Exact {
		f.Restriction = "passengers keep the paths that are shortest without slack"
	}
	if f.LargestM = b.LargestM; opts.Start != nil {
		f.Start = b.Start
	}
	return f, nil
}

// addSlacks adds, for each activity,
//
//	0 ≤ y ≤ min(upper − lower, period − 1)
func (b *builder) addSlacks() {
	slack := b.Family(SlackFamily, b.activityLabel)
	for i, a := range b.net.Arcs {
		b.AddCol(slack, milp.Key{int32(i)}, milp.Column{Upper: float64(a.Span), Cost: b.net.Problem.Activities[i].Weight}, float64(b.net.Slack(a, b.start)))
	}
}

// addTimes adds 0 ≤ t ≤ period − 1 for each event, and for each activity, or in
// the cycle model for each of the tree, an integer offset p with
//
//	t(to) − t(from) + period × p = lower + y
//
// The range of the times leaves p at most three values.
func (b *builder) addTimes() {
	period := int(b.net.Period)
	for event, start := range b.start {
		time := milp.Column{Upper: float64(period - 1), Integer: b.opts.Editable}
		b.times = append(b.times, b.AddCol(b.Family("time", b.eventLabel), milp.Key{int32(event)}, time, float64(start)))
	}
	for i, a := range b.net.Arcs {
		if k := (milp.Key{int32(i)}); b.opts.Modulo || b.tree.Holds(int32(i)) {
			terms := []milp.Term{clock.Term(milp.Col(i), 1), clock.Term(b.times[a.To], -1), clock.Term(b.times[a.From], 1)}
			b.addWholePeriods("offset", "duration", k, int(a.Lower), int(a.Lower)-period+1, int(a.Lower+a.Span)+period-1, terms)
		}
	}
}

// addCycles adds an integer z for the cycle that each activity outside the tree
// closes. With γ = 1 for the activities that it follows and −1 for the others,
//
//	Σ γ (lower + y) = period × z
//
// z is bounded by the least and the most that the sum can be (Odijk, 1996).
func (b *builder) addCycles() {
	var terms []milp.Term
	b.eachCycle(func(cycle []activities.Step) {
		lower := 0
		terms = terms[:0]
		for _, s := range cycle {
			a := b.net.Arcs[s.Arc]
			if lower += int(s.Sign * a.Lower); a.Span > 0 {
				terms = append(terms, clock.Term(milp.Col(s.Arc), int(s.Sign)))
			}
		}
		least, most := b.net.Reach(cycle)
		b.addWholePeriods("periods", "round", milp.Key{cycle[0].Arc}, lower, least, most, terms)
	})
}

func (b *builder) eachCycle(do func([]activities.Step)) {
	var cycle []activities.Step
	for i := range int32(len(b.net.Arcs)) {
		if !b.tree.Holds(i) {
			cycle = b.tree.Cycle(cycle[:0], i)
			do(cycle)
		}
	}
}

// addWholePeriods says that constant + Σ terms, which lies from least to most, is
// the period times an integer.
func (b *builder) addWholePeriods(column, row string, k milp.Key, constant, least, most int, terms []milp.Term) {
	period, start := int(b.net.Period), float64(constant)
	for _, t := range terms {
		start += t.Coef * b.Start[t.Col]
	}
	// If no multiple fits, the row says so: some solvers refuse crossed bounds.
	fewest := arith.CeilDiv(least, period)
	count := milp.Column{Lower: float64(fewest), Upper: float64(max(fewest, arith.FloorDiv(most, period))), Integer: true}
	z := b.AddCol(b.Family(column, b.activityLabel), k, count, math.Round(start/float64(period)))
	b.Model.Equal(b.Family(row, b.activityLabel), k, float64(-constant), append(terms, clock.Term(z, -period))...)
}

func (b *builder) activityLabel(dst []byte, k milp.Key) []byte {
	return strconv.AppendInt(dst, int64(b.net.Problem.Activities[k[0]].ID), 10)
}

func (b *builder) eventLabel(dst []byte, k milp.Key) []byte {
	return strconv.AppendInt(dst, int64(b.net.Problem.Events[k[0]].ID), 10)
}
