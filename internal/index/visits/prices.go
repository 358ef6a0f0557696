package visits

import (
	"slices"

	"github.com/railmilp/railmilp/problem/revision"
)

// Prices marks some prices of an index: those of points, of the options of
// stretches, of cancelling users, and of missing links.
type Prices struct{ Points, Stretches, Users, Links []bool }

// NoPrices returns a set in which no price is marked.
func (x *Index) NoPrices() Prices {
	return Prices{make([]bool, len(x.Points)), make([]bool, len(x.Stretches)), make([]bool, len(x.Users)), make([]bool, len(x.Links))}
}

// Add marks the prices that another set has, which may be the zero value.
func (p Prices) Add(other Prices) {
	for _, both := range [...][2][]bool{{p.Points, other.Points}, {p.Stretches, other.Stretches}, {p.Users, other.Users}, {p.Links, other.Links}} {
		for i, marked := range both[1] {
			both[0][i] = both[0][i] || marked
		}
	}
}

// Waiving returns an index in which the marked prices are zero.
func (x *Index) Waiving(marks Prices) *Index {
	free := make([]float64, revision.MaxTracks)
	waived := *x
	waived.Points = changed(x.Points, marks.Points, func(p *Point) { p.Price = 0 })
	waived.Stretches = changed(x.Stretches, marks.Stretches, func(s *Stretch) { s.Costs = free[:len(s.Costs)] })
	waived.Users = changed(x.Users, marks.Users, func(u *User) { u.CancelCost = 0 })
	waived.Links = changed(x.Links, marks.Links, func(l *Link) { l.BreakCost = 0 })
	return &waived
}

// changed returns a copy of a slice in which the marked items are changed.
func changed[T any](items []T, marks []bool, change func(*T)) []T {
	items = slices.Clone(items)
	for i, marked := range marks {
		if marked {
			change(&items[i])
		}
	}
	return items
}
