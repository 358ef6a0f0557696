package replan_test

import (
	"cmp"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
	"sort"

	"github.com/railmilp/railmilp/decompose/replan"
	"github.com/railmilp/railmilp/internal/index/timetable"
	"github.com/railmilp/railmilp/internal/test/testproblems"
	"github.com/railmilp/railmilp/problem"
	"github.com/railmilp/railmilp/problem/dispatch"
	"github.com/railmilp/railmilp/problem/revision"
)

// longest is more than any delay in a small problem.
const longest = 127

// scenario is a small problem with options, and what enumeration needs to know of them.
type scenario struct {
	problem problem.Problem
	opts    replan.Options
	trains  int
	plan    []timetable.Journey
	now     int64
	// The event of the train, if that is not negative, is delayed until the time.
	train, event int
	until        int64
}

// timesOf lists the begin of each leg, and then the last end.
func timesOf(j timetable.Journey) (times []int64) {
	for k, leg := range j.Legs {
		if times = append(times, leg.Begin); k == len(j.Legs)-1 {
			times = append(times, leg.End)
		}
	}
	return times
}

func (s *scenario) past(train int) int {
	if s.plan == nil {
		return 0
	}
	times := timesOf(s.plan[train])
	return sort.Search(len(times), func(k int) bool { return times[k] >= s.now })
}

// newScenario draws options for a problem. The plan may be nil.
func newScenario(seed uint64, p problem.Problem, trains int, plan problem.Solution) *scenario {
	random := rand.New(rand.NewPCG(seed, 16))
	s := &scenario{problem: p, trains: trains, now: math.MinInt32, train: -1}
	levels := []replan.Level{replan.Total, replan.MaxDelay, replan.LateTrains}
	if plan != nil && random.IntN(5) > 0 {
		s.opts.Plan = plan
		s.plan, _ = timetable.Journeys(p, plan)
		s.disturb(random)
		levels = append(levels, replan.Changes)
	}
	s.opts.Objective = []replan.Level{replan.Total}
	if s.plan == nil || random.IntN(2) == 0 {
		random.Shuffle(len(levels), func(i, j int) { levels[i], levels[j] = levels[j], levels[i] })
		s.opts.Objective = levels[:1+random.IntN(3)]
	}
	if s.opts.LateAfter = new(random.Int64N(8)); s.plan != nil && slices.Contains(s.opts.Objective, replan.Total) && random.IntN(3) == 0 {
		s.opts.ChangeCost = new(random.Int64N(12))
	}
	return s
}

func (s *scenario) disturb(random *rand.Rand) {
	if random.IntN(4) > 0 {
		s.now = random.Int64N(20)
		s.opts.Now = new(problem.Instant(s.now))
	}
	train := random.IntN(s.trains)
	legs, event := s.plan[train].Legs, s.past(train)
	d := replan.Delay{Train: s.plan[train].Name, Seconds: random.Int64N(12)}
	if event >= len(legs) || random.IntN(5) == 0 {
		return
	}
	// Where the first event cannot move, the next is named outright.
	if event == 0 && len(legs) > 1 || random.IntN(2) == 0 && event+1 < len(legs) {
		event++
		d.Place = legs[event].Place
	}
	s.train, s.event, s.until, s.opts.Delays = train, event, legs[event].Begin+d.Seconds, []replan.Delay{d}
}

// levels returns all that is minimised.
func (s *scenario) levels() []replan.Level {
	if s.plan != nil && s.opts.ChangeCost == nil && !slices.Contains(s.opts.Objective, replan.Changes) {
		return append(slices.Clone(s.opts.Objective), replan.Changes)
	}
	return s.opts.Objective
}

// optimum returns the best values of the levels, or nil if there is no timetable. It tries
// every set of trains that may be late with every set that may change.
func (s *scenario) optimum() (best []float64) {
	levels, all := s.levels(), uint(1)<<s.trains-1
	for late := range all + 1 {
		for changed := range all + 1 {
			if late < all && !slices.Contains(levels, replan.LateTrains) || changed < all && s.plan == nil {
				continue
			}
			if values := s.valuesWith(late, changed, best); values != nil && (best == nil || slices.Compare(values, best) < 0) {
				best = values
			}
		}
	}
	return best
}

// valuesWith may return nil if the values cannot beat the best.
func (s *scenario) valuesWith(late, changed uint, best []float64) []float64 {
	cost := func(delay int) float64 {
		most := make([]int64, s.trains)
		for train := range most {
			if most[train] = int64(delay); late>>train&1 == 0 {
				most[train] = min(most[train], *s.opts.LateAfter)
			}
		}
		if p, ok := s.problem.(*dispatch.Problem); ok {
			return s.dispatchCost(p, most, changed)
		}
		return s.revisionCost(s.problem.(*revision.Problem), most, changed)
	}
	levels := s.levels()
	values := func(total float64, delay int) (values []float64) {
		total += float64(*cmp.Or(s.opts.ChangeCost, new(int64))) * float64(bits.OnesCount(changed))
		for _, level := range levels {
			values = append(values, map[replan.Level]float64{
				replan.Total: total, replan.MaxDelay: float64(delay),
				replan.LateTrains: float64(bits.OnesCount(late)), replan.Changes: float64(bits.OnesCount(changed)),
			}[level])
		}
		return values
	}
	if best != nil && slices.Compare(values(0, 0), best) >= 0 {
		return nil
	}
	total, i, j := cost(longest), slices.Index(levels, replan.MaxDelay), slices.Index(levels, replan.Total)
	switch {
	case math.IsInf(total, 1) || best != nil && slices.Compare(values(total, 0), best) >= 0:
		return nil
	case i < 0:
		return values(total, 0)
	}
	delay := sort.Search(longest, func(d int) bool { c := cost(d); return c <= total || (j < 0 || i < j) && !math.IsInf(c, 1) })
	return values(cost(delay), delay)
}

// dispatchCost keeps the whole past, and holds trains to routes by cutting the other ways.
func (s *scenario) dispatchCost(given *dispatch.Problem, most []int64, changed uint) float64 {
	p := *given
	p.Trains = nil
	atMost := func(op *dispatch.Operation, t int64) {
		if op.StartUB == nil || t < *op.StartUB {
			op.StartUB = &t
		}
	}
	for train, ops := range given.Trains {
		ops = slices.Clone(ops)
		p.Trains = append(p.Trains, ops)
		for op := range ops {
			ops[op].StartLB = max(ops[op].StartLB, s.now)
		}
		if s.plan == nil {
			continue
		}
		legs := s.plan[train].Legs
		var hold func(next []int)
		hold = func(next []int) {
			for _, op := range next {
				ops[op].StartLB = max(ops[op].StartLB, s.until)
				hold(ops[op].Successors)
			}
		}
		if train == s.train {
			hold(ops[legs[s.event-1].Index].Successors)
		}
		for k, leg := range legs {
			if k < s.past(train) {
				ops[leg.Index].StartLB, ops[leg.Index].StartUB = leg.Begin, &leg.Begin
			}
			if k > 0 && (k < s.past(train) || changed>>train&1 == 0) {
				ops[legs[k-1].Index].Successors = []int{leg.Index}
			}
		}
	}
	for _, c := range p.Objective {
		atMost(&p.Trains[c.Train][c.Operation], c.Threshold+most[c.Train])
	}
	if best := testproblems.DispatchOptimum(&p); best != nil {
		return best.Objective()
	}
	return math.Inf(1)
}

func (s *scenario) revisionCost(given *revision.Problem, most []int64, changed uint) float64 {
	p := *given
	p.Trains, p.Insertions, p.Limits = slices.Clone(p.Trains), slices.Clone(p.Insertions), map[string]revision.Limit{}
	limit := func(train int, id string, events int, cancelCost **float64) []revision.Span {
		c := revision.Limit{Windows: slices.Repeat([]revision.Span{{Earliest: s.now, Latest: 1000}}, events+1), Tracks: make([]string, events)}
		if p.Limits[id] = c; s.plan == nil {
			return c.Windows
		}
		for k, at := range timesOf(s.plan[train])[:min(s.past(train), events+1)] {
			c.Windows[k] = revision.Span{Earliest: at, Latest: at}
		}
		if train == s.train {
			c.Windows[s.event].Earliest = s.until
		}
		kept := train < s.trains && changed>>train&1 == 0
		for k, leg := range s.plan[train].Legs[:min(events, len(s.plan[train].Legs))] {
			if kept || k < s.past(train) {
				c.Tracks[k], *cancelCost = leg.Track[len(leg.Place+" track "):], nil
			}
		}
		if kept && s.plan[train].Cancelled {
			c.Windows[0].Latest = -1
		}
		return c.Windows
	}
	for i := range p.Trains {
		train := &p.Trains[i]
		if i == s.train {
			train.Fixed, train.MaxDelay = new(false), nil
		}
		windows := limit(i, train.ID, len(train.Events), &train.CancelCost)
		for k, e := range train.Events {
			windows[k].Latest, windows[k+1].Latest = min(windows[k].Latest, int64(e.Begin)+most[i]), min(windows[k+1].Latest, int64(e.End)+most[i])
		}
	}
	for i := range p.Insertions {
		limit(len(p.Trains)+i, p.Insertions[i].ID, len(p.Insertions[i].Events), &p.Insertions[i].CancelCost)
	}
	for i, work := range p.Maintenance {
		limit(s.trains+i, work.ID, 0, nil)
		p.Limits[work.ID] = revision.Limit{Windows: p.Limits[work.ID].Windows}
	}
	return testproblems.RevisionOptimum(&p)
}
