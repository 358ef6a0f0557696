package floors

import (
	"context"
	"math"
	"slices"

	"github.com/railmilp/railmilp/formulate/disjunctive"
	"github.com/railmilp/railmilp/internal/algo/packing"
	"github.com/railmilp/railmilp/validinequalities"
)

// Options steer [Find].
type Options struct {
	// Start, if set, is a schedule within the windows that costs no more than Cutoff.
	Start *disjunctive.Schedule
	// Cutoff, which may be infinite, is the cost above which a schedule may break the floors.
	Cutoff float64
	// Work ends the search. A million take a tenth to a third of a second.
	Work int64
}

// Result is what holds for every schedule within the cutoff.
type Result struct {
	Floors []validinequalities.Floor
	// Limits has the most that each train can cost. It is nil without a cutoff.
	Limits []float64
	// Bound is the least cost that the floors allow.
	Bound float64
}

// A group has up to fewTrains, or in a large problem up to a tenth of all, but never more than
// mostTrains or half of all, rounded up: it is for the model to put the pieces together. Up to
// mostWorks that cost nothing do not count.
const fewTrains, mostTrains, mostWorks = 6, 10, 2

// search counts each train's cost as its excess: what it costs beyond its optimum alone.
type search struct {
	*cutter
	Options
	// alone has each train's own optimum, and scratch that of the group at hand.
	alone, scratch *disjunctive.Schedule
	// By train: its optimum alone, its excess in the start, and the most that its excess can be.
	least, share, limits []float64
	// applied has the limits from which the windows come.
	applied []float64
	// base is the cost of a schedule with no excess, and bound what the floors add to that.
	base, bound float64

	groups map[members]*group
	list   []*group
	floors []validinequalities.Floor // on the excess
	owners []*group                  // by floor
	lp     *packing.LP               // has a column for each
	work   int64
	err    error
}

// Find returns floors for a program, which it does not change. It gives the same ones
// every time, unless the context ends first.
func Find(ctx context.Context, p *disjunctive.Program, opts Options) (Result, error) {
	s := newSearch(ctx, p.Clone(), opts)
	trains := len(slices.DeleteFunc(slices.Clone(s.limits), func(limit float64) bool { return limit == 0 }))
	largest := min(max(fewTrains, trains/10), mostTrains, (trains+1)/2)
	for size := 2; largest > 1 && s.going(ctx); size++ {
		before := s.bound
		s.growAll(ctx, min(size, largest))
		if size > 3 {
			s.exchangeAll(ctx, min(size, largest))
		}
		s.weighAll(ctx)
		s.weighAll(ctx)
		narrowed := s.narrow()
		if gap := s.Cutoff - s.base - s.bound; size >= largest && (!narrowed || s.bound-before < gap/10) {
			break
		}
	}
	return s.result(), s.err
}

func newSearch(ctx context.Context, p *disjunctive.Program, opts Options) *search {
	n := len(p.Trains)
	blank := func() *disjunctive.Schedule {
		s := &disjunctive.Schedule{Picked: make([]bool, len(p.Choices)), Times: make([]int64, len(p.Events))}
		s.Picked[disjunctive.Always] = true
		return s
	}
	s := &search{
		cutter: newCutter(p), Options: opts, alone: blank(), scratch: blank(),
		least: make([]float64, n), share: slices.Repeat([]float64{math.Inf(1)}, n), limits: slices.Repeat([]float64{math.Inf(1)}, n),
		base: p.Constant + p.Choices[disjunctive.Always].Cost, groups: map[members]*group{}, lp: packing.New(ones(n)),
	}
	s.applied = slices.Clone(s.limits)
	if s.Start != nil {
		copy(s.alone.Picked, s.Start.Picked)
		copy(s.alone.Times, s.Start.Times)
	}
	for t := range int32(n) {
		if s.Start != nil {
			s.share[t] = s.costOf(t, s.Start)
		}
		if !s.priced(t) {
			s.limits[t] = 0
		}
		if s.share[t] == 0 || ctx.Err() != nil {
			continue
		}
		g := &group{trains: []int32{t}}
		if least, schedule := s.solve(ctx, g, ones(1)); schedule != nil {
			s.lay(g.trains, schedule, s.alone)
			s.least[t], s.share[t], s.base = least, s.share[t]-least, s.base+least
		}
	}
	s.work = 0 // that was in proportion to the program
	return s
}

func ones(n int) []float64 { return slices.Repeat([]float64{1}, n) }

// tolerance is a cost that is too small to matter, and more than rounding makes.
const tolerance = 1e-6

// lpWork is how much of the LP's work takes as long as a unit of ours.
const lpWork = 100

func (s *search) spent() int64 { return s.work + s.lp.Work/lpWork }

// going reports whether there is reason and leave to search on.
func (s *search) going(ctx context.Context) bool {
	return s.err == nil && ctx.Err() == nil && s.spent() < s.Work && s.base+s.bound < s.Cutoff-100*tolerance
}

// add keeps a floor on the excess of a group, without the trains that have none or no weight.
func (s *search) add(g *group, weights []float64, least float64) {
	f := validinequalities.Floor{Least: least}
	for i, t := range g.trains {
		if weights[i] > 0 && s.limits[t] > 0 {
			f.Trains, f.Weights = append(f.Trains, t), append(f.Weights, weights[i])
		}
	}
	if len(f.Trains) > 0 && least > tolerance && !math.IsInf(least, 1) {
		s.floors, s.owners = append(s.floors, f), append(s.owners, g)
		s.lp.Add(f.Least, f.Trains, f.Weights)
	}
}

// weighted returns the sum of some trains' values under weights.
func weighted(trains []int32, weights, values []float64) (sum float64) {
	for i, t := range trains {
		sum += weights[i] * values[t]
	}
	return sum
}

// result states the floors and limits in whole costs. It leaves out the floors that the LP is far above.
func (s *search) result() Result {
	s.limit()
	r := Result{Bound: s.base + s.lp.Solve()}
	for t, least := range s.least {
		if least > 0 {
			r.Floors = append(r.Floors, validinequalities.Floor{Trains: []int32{int32(t)}, Weights: ones(1), Least: least})
		}
		if !math.IsInf(s.Cutoff, 1) {
			r.Limits = append(r.Limits, math.Ceil(100*(least+s.limits[t]))/100) // short, for a model file
		}
	}
	for _, f := range s.floors {
		if weighted(f.Trains, f.Weights, s.lp.Prices()) <= 1.5*f.Least {
			f.Least += weighted(f.Trains, f.Weights, s.least)
			r.Floors = append(r.Floors, f)
		}
	}
	return r
}
