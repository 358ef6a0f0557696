package anneal

import (
	"math"

	"github.com/railmilp/railmilp/decompose/revisionsolve/internal/route"
)

// Build gives each train a path, in the order of some wishes, and reports whether it could.
// A wish that fits is granted. The other trains get what is left: at once if they are
// urgent, and otherwise last.
func (s *Search) Build(wishes []route.Wish) bool {
	var waiting []route.Wish
	for _, w := range wishes {
		switch {
		case s.fits(w.Path):
			s.Put(w.Path)
		case !w.Urgent:
			waiting = append(waiting, w)
		case !s.squeeze(w):
			return false
		}
	}
	for _, w := range waiting {
		if !s.squeeze(w) {
			return false
		}
	}
	return true
}

// fits reports whether a path is allowed, and clear of all others.
func (s *Search) fits(p *route.Path) bool {
	fits := p.Times != nil || s.Users[p.User].Cancellable
	s.Clashing(p, func(int32) { fits = false })
	s.work += 2 * int64(len(p.Options))
	return fits
}

// squeeze inserts a train as near to its wish as it can.
func (s *Search) squeeze(w route.Wish) bool {
	const patience = 3 * leeway
	anyhow := route.Request{User: w.User, Ceiling: math.Inf(1), Tolls: s.Tolls}
	near := anyhow
	near.Delay, near.Gate, near.Take = s.delay(w.Path)+patience, w.Gate, true
	return s.insert(near) || s.insert(anyhow)
}
