// Package anneal improves a timetable of a revision problem by simulated annealing. Each
// move takes a few neighbouring trains off the line, and puts them back one by one, each
// on its cheapest path around all the others.
package anneal

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/railmilp/railmilp/decompose/revisionsolve/internal/route"
	"github.com/railmilp/railmilp/internal/index/visits"
)

// leeway is how many seconds apart two trains are still neighbours, and how much later a move may make one.
const leeway = 600

// Search holds a timetable that keeps all the rules, but perhaps not connections that
// were broken when it began. Works stay where they are.
type Search struct {
	router route.Router
	*route.Line
	random *rand.Rand
	// Paths has the path of each user.
	Paths []*route.Path
	// Tolls, if set, make a train mind those that are put in after it.
	Tolls *route.Tolls
	// links lists the links of each user.
	links [][]int32
	taken []*route.Path
	work  int64
}

// New returns a search with no paths yet.
func New(x *visits.Index, random *rand.Rand) *Search {
	s := &Search{Line: route.NewLine(x), random: random, Paths: make([]*route.Path, len(x.Users)), links: make([][]int32, len(x.Users))}
	s.router.Line = s.Line
	for i, link := range x.Links {
		for _, v := range [...]int32{link.From, link.To} {
			s.links[x.Visits[v].User] = append(s.links[x.Visits[v].User], int32(i))
		}
	}
	return s
}

// Work returns the work done since the last call, in tenths of a microsecond.
func (s *Search) Work() int64 {
	work := s.work + s.router.Work()
	s.work = 0
	return work
}

// Put gives a user that has no path one that is clear of all others.
func (s *Search) Put(p *route.Path) {
	s.Paths[p.User], s.work = p, s.work+int64(len(p.Options))
	s.Add(p)
}

func (s *Search) take(u int32) {
	s.Remove(s.Paths[u])
	s.Paths[u], s.work = nil, s.work+int64(len(s.Paths[u].Options))
}

// insert gives a train its cheapest path or cancels it, and reports whether it could do either.
func (s *Search) insert(request route.Request) bool {
	user := &s.Users[request.User]
	if user.Cancellable {
		request.Ceiling = min(request.Ceiling, user.CancelCost)
	}
	p, _ := s.router.Route(request)
	if p == nil && user.Cancellable {
		p = route.Cancelled(s.Index, request.User)
	}
	if p != nil {
		s.Put(p)
	}
	return p != nil
}

// Cost returns what the paths cost, apart from their links.
func (s *Search) Cost() (cost float64) {
	for _, p := range s.Paths {
		cost += p.Cost
	}
	return cost
}

// delay returns how late a path ends.
func (s *Search) delay(p *route.Path) int64 {
	if p.Times == nil {
		return 0
	}
	return max(0, p.Times[len(p.Times)-1]-s.Points[s.Users[p.User].LastPoint].Planned)
}

// Move tries one move. It takes one that costs more with a chance that falls by the
// factor e for each temperature's worth.
func (s *Search) Move(temperature float64) {
	const roundingError = 1e-6
	section := s.choose()
	left, brokenBefore := s.linkCosts()
	left += roundingError + temperature*s.random.ExpFloat64()
	delay := int64(0)
	for _, p := range s.taken {
		left, delay = left+p.Cost, max(delay, s.delay(p))
		s.take(p.User)
	}
	s.order(section)
	placed, tolled := 0, s.Tolls != nil && s.random.IntN(2) == 0
	for ; placed < len(s.taken) && left >= 0; placed++ {
		request := route.Request{User: s.taken[placed].User, Ceiling: left, Delay: delay + leeway}
		if s.taken[placed].Times == nil || s.Users[request.User].Role == visits.Inserted {
			request.Delay = 0 // it has no time to stay near
		}
		if tolled && placed+1 < len(s.taken) {
			request.Tolls, request.Ceiling = s.Tolls, math.Inf(1)
		}
		if !s.insert(request) {
			break
		}
		left -= s.Paths[request.User].Cost
	}
	if placed == len(s.taken) {
		if cost, broken := s.linkCosts(); broken <= brokenBefore && cost <= left {
			return
		}
	}
	for _, p := range s.taken[:placed] {
		s.take(p.User)
	}
	for _, p := range s.taken {
		s.Put(p)
	}
}

// linkCosts returns the price of the soft links that the taken trains miss, and the number of hard ones.
func (s *Search) linkCosts() (cost float64, broken int) {
	var links []int32
	for _, p := range s.taken {
		links = append(links, s.links[p.User]...)
	}
	slices.Sort(links)
	for _, i := range slices.Compact(links) {
		link := &s.Links[i]
		from, to := &s.Visits[link.From], &s.Visits[link.To]
		a, b := s.Paths[from.User].Times, s.Paths[to.User].Times
		if a != nil && b != nil {
			if gap := b[to.End()-s.Users[to.User].FirstPoint] - a[from.Begin-s.Users[from.User].FirstPoint]; link.Min <= gap && gap <= link.Max {
				continue
			}
		}
		if cost += link.BreakCost; !link.Soft && b != nil {
			broken++
		}
	}
	return cost, broken
}
