package clash

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/railmilp/railmilp/internal/algo/tension"
	"github.com/railmilp/railmilp/internal/index/visits"
)

const (
	// maxLearnt is how many learnt clauses are kept before half are forgotten.
	maxLearnt = 8000
	// restartAfter is the number of dead ends after which all decisions are made afresh.
	restartAfter = 100
)

// Solver searches one scope of a problem after another. Its course depends on
// nothing but its calls.
type Solver struct {
	logic
	detector
	// index is the problem, or the scope's own.
	problem, index *visits.Index

	scope   Scope
	windows []window
	// bound marks the switches whose option the scope settles.
	bound []bool
	// dropCosts has the prices of the switches that are no stretches.
	dropCosts [][2]float64
	// movable says that delays can spread from train to train. Where they cannot,
	// looking ahead costs more than it saves.
	movable bool

	meanings    []meaning // by variable
	firstOption []lit     // by switch
	orders      map[clash]lit
	rules       map[ruleKey]*clause

	// current is the cheapest timetable under trail[:applied]. The network owns its times.
	// Its options are those of all switches, and say which users are cancelled.
	current              *visits.Timetable
	network              *tension.Network
	constant, switchCost float64
	applied              int
	// imposed has the literal of each arc of the network from firstImposed on.
	imposed      []lit
	firstImposed tension.Arc
	checkpoints  []checkpoint

	cutoff            float64
	exhausted, priced bool
	// stranded is a user of the scope that can neither run alone nor be cancelled, or -1.
	stranded int32
	// blame explains the latest dead end.
	blame []lit

	forks   []fork
	changes [4]tension.Change
	// reserved is how much of the price of leaving each switch's option is spoken for.
	reserved []float64
	// charged marks the switches whose prices have helped to reach the cutoff.
	charged []bool
	// setUps counts the points set up, as a measure of work.
	setUps int64
}

// Result is a timetable in which the scope's users keep all rules.
type Result struct {
	*visits.Timetable
	// Cost is that of the users that are present.
	Cost float64
	// Overlooked is the instant of the first clash after [Scope.Until], or the largest int64.
	Overlooked int64
	// support lists the orders on which the cost rests.
	support []clash
}

// New returns a solver for a problem. Call [Solver.Start] next.
func New(x *visits.Index) *Solver {
	switches, visitCount := len(x.Stretches)+len(x.Users)+len(x.Links), len(x.Visits)
	s := &Solver{
		problem: x, index: x, current: x.Planned(), network: &tension.Network{}, windows: make([]window, len(x.Points)),
		orders: map[clash]lit{}, rules: map[ruleKey]*clause{},
		firstOption: make([]lit, switches), reserved: make([]float64, switches),
		bound: make([]bool, switches), charged: make([]bool, switches),
		dropCosts: make([][2]float64, switches-len(x.Stretches)), movable: x.Movable(),
		detector: detector{
			sections: make([]shelf, len(x.Problem.Sections)),
			place:    make([]int32, visitCount), isTouched: make([]bool, visitCount), calm: make([]slot, visitCount),
			links: make([][]int32, visitCount),
		},
	}
	s.current.Options = append(s.current.Options, make([]int32, len(s.dropCosts))...)
	for i, link := range x.Links {
		if s.links[link.To] = append(s.links[link.To], int32(i)); link.From != link.To {
			s.links[link.From] = append(s.links[link.From], int32(i))
		}
	}
	s.survey()
	return s
}

// Start forgets all that was learnt, and begins the search of a scope.
func (s *Solver) Start(scope Scope) {
	s.logic = logic{bump: 1, steps: s.steps}
	s.index = cmp.Or(scope.Repriced, s.problem)
	s.scope, s.cutoff, s.priced = scope, math.Inf(1), false
	s.meanings, s.imposed, s.checkpoints, s.applied = s.meanings[:0], s.imposed[:0], s.checkpoints[:0], 0
	clear(s.orders)
	clear(s.rules)
	clear(s.charged)
	for i := range s.firstOption {
		s.firstOption[i] = noLit
	}
	s.setUps += int64(len(s.windows))
	if s.exhausted = !s.relax(); !s.exhausted {
		s.fillSections()
		s.keepOrders()
	}
}

// Floor returns, right after Start, the cost if all users ignored each other.
func (s *Solver) Floor() float64 { return s.cost() }

// Below lowers the cutoff: only timetables that cost less are wanted.
func (s *Solver) Below(cutoff float64) { s.cutoff = min(s.cutoff, cutoff) }

// Exhausted reports that the scope is proven to hold no timetable below the cutoff.
func (s *Solver) Exhausted() bool { return s.exhausted }

// Empty reports that the scope is proven to hold no timetable at any cost.
func (s *Solver) Empty() bool { return s.exhausted && !s.priced }

// Relied marks the prices that the search may have relied on since Start.
// Without all other prices, it would have proven as much.
func (s *Solver) Relied() visits.Prices {
	points := make([]bool, len(s.windows))
	for e := range points {
		points[e] = s.network.Carried(int32(e))
	}
	charged, fates, links := slices.Clone(s.charged), s.fate(0), s.linkSwitch(0)
	return visits.Prices{Points: points, Stretches: charged[:fates], Users: charged[fates:links], Links: charged[links:]}
}

// Involved returns the users whose clashes the search has had to settle since Start,
// or the one that cannot run even alone. Without the others, it would have proven as much.
func (s *Solver) Involved() []int32 {
	if s.stranded >= 0 {
		return []int32{s.stranded}
	}
	var users []int32
	for key := range s.rules {
		users = append(users, s.index.Visits[key.a].User, s.index.Visits[key.b].User)
	}
	slices.Sort(users)
	return slices.Compact(users)
}

// Clashes returns, right after Start, the timetable in which all users ignore
// each other, and the pairs of visits that clash in it. A visit that breaks a rule
// of its own is paired with itself. Soft links that are missed are listed apart.
func (s *Solver) Clashes() (t *visits.Timetable, pairs, soft [][2]int32) {
	s.detect()
	for _, c := range s.clashes {
		if c.rule.ofLink() && s.index.Links[c.n].Soft {
			soft = append(soft, [2]int32{c.a, c.b})
		} else {
			pairs = append(pairs, [2]int32{c.a, c.b})
		}
	}
	t, _ = s.timetable()
	return t, pairs, soft
}

// Work returns a measure of all the work done so far that does not depend on
// the machine. A unit takes about a tenth of a microsecond.
func (s *Solver) Work() int64 { return s.network.Steps + s.steps/2 + s.compared/16 + s.setUps }

// Next goes on with the search, and returns a timetable below the cutoff. It
// returns nil if there is none, if [Solver.Work] reaches the limit, or if the
// context ends. Where it has the choice, it settles a clash as guide does, if
// that is set. Lower the cutoff to have another timetable.
func (s *Solver) Next(ctx context.Context, guide *visits.Timetable, limit int64) *Result {
	for !s.exhausted && ctx.Err() == nil && s.Work() < limit {
		if s.settle() {
			s.backjump()
			continue
		}
		s.detect()
		s.dodge()
		if !slices.ContainsFunc(s.clashes, s.counts) {
			return s.result()
		}
		if s.branch(guide) {
			s.backjump()
		}
	}
	return nil
}

// Follow starts afresh, and returns the cheapest timetable that settles each
// clash as guide does. It returns nil if guide breaks a rule that matters.
func (s *Solver) Follow(ctx context.Context, guide *visits.Timetable) *Result {
	s.Start(Scope{Around: &Result{Timetable: guide}, Kept: slices.Repeat([]bool{true}, len(s.index.Visits))})
	for !s.exhausted && ctx.Err() == nil && !s.settle() {
		s.detect()
		if len(s.clashes) == 0 {
			return s.result()
		}
		for _, c := range s.clashes {
			remedies := s.remedies(c).lits
			if len(remedies) != 1 || s.holds[remedies[0].not()] {
				return nil
			}
			if s.open(remedies[0]) {
				s.assign(remedies[0], nil)
			}
		}
	}
	return nil
}

// counts reports whether a clash is within the scope.
func (s *Solver) counts(c clash) bool { return s.scope.Until == nil || s.when(c) <= *s.scope.Until }

// backjump learns from a dead end, and goes back to where the lesson applies.
func (s *Solver) backjump() {
	level := s.deepest(s.blame)
	if level == 0 {
		s.exhausted = true
		return
	}
	s.backtrack(level)
	c := s.learn(s.blame)
	forced := c.lits[0]
	s.backtrack(s.deepest(c.lits[1:]))
	s.add(c)
	s.assign(forced, c)
	if s.deadEnds%restartAfter == 0 && !s.scope.Hasty {
		s.backtrack(0)
	}
	if len(s.learnt) > maxLearnt {
		s.forget()
	}
}

func (s *Solver) result() *Result {
	r := &Result{Overlooked: math.MaxInt64}
	r.Timetable, r.Cost = s.timetable()
	for _, c := range s.clashes {
		r.Overlooked = min(r.Overlooked, s.when(c))
	}
	for i, l := range s.imposed {
		if c := s.meanings[l>>1].order; s.network.Binds(s.firstImposed+tension.Arc(i)) && s.bothRun(c) {
			r.support = append(r.support, c)
		}
	}
	return r
}

// holdsIn reports whether a literal is true of a timetable.
func (s *Solver) holdsIn(t *visits.Timetable, l lit) bool {
	m := &s.meanings[l>>1]
	holds := m.arcs != nil || s.optionIn(t, m.owner) == m.option
	for _, a := range m.arcs {
		holds = holds && t.Times[a.to]-t.Times[a.from] >= a.gap
	}
	return holds == (l&1 == 0)
}
