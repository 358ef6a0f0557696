package revisionsolve

import (
	"context"
	"slices"

	"github.com/railmilp/railmilp/internal/index/visits"
)

// maxParts keeps the work of setting up each part in proportion.
const maxParts = 200

// divide makes a part for each troublemaker: each request, each train that pays
// even alone, and one of any two others that clash. The solver has just started.
func (p *prover) divide() {
	var clashes, soft [][2]int32
	p.alone, clashes, soft = p.solver.Clashes()
	trouble := make([]bool, len(p.Users))
	for u := range p.Users {
		trouble[u] = p.Users[u].Role != visits.Existing || p.alone.Cancelled[u] || p.UserCost(p.alone, int32(u)) > 0
	}
	for _, pair := range slices.Concat(clashes, soft) {
		if a, b := p.Visits[pair[0]].User, p.Visits[pair[1]].User; !trouble[a] {
			trouble[b] = true
		}
	}
	for u := range p.Users {
		if trouble[u] {
			p.parts = append(p.parts, &part{users: []int32{int32(u)}, bound: p.UserCost(p.alone, int32(u))})
		}
	}
	if len(p.parts) == 0 || len(p.parts) > maxParts {
		p.parts = []*part{{}}
	}
}

// combine lays the timetables of the parts over each other, posts what comes of
// that, and joins parts that get in each other's way.
func (p *prover) combine(ctx context.Context) error {
	t, owners, rivals := p.overlay()
	clashes, soft := p.clashesIn(t, nil)
	for _, pair := range slices.Concat(clashes, soft) {
		rivals = append(rivals, [2]*part{owners[pair[0]], owners[pair[1]]})
	}
	if r := p.repair(ctx, t); r != nil {
		if err := p.offer("exact", r); err != nil {
			return err
		}
	}
	before := len(p.parts)
	for _, pair := range rivals {
		if a, b := pair[0], pair[1]; a != b && a != nil && b != nil && a.best != nil && b.best != nil {
			a.absorb(b)
			b.best, p.parts = nil, slices.DeleteFunc(p.parts, func(other *part) bool { return other == b })
		}
	}
	if len(p.parts) == before { // the timetables fit, and yet the bound falls short
		p.parts = []*part{{bound: p.board.State().Bound}}
	}
	return nil
}

// overlay returns the timetable that has the changes of all parts, and the part
// that changes each visit. Rivals are two parts of which one changes a visit
// that the other changes too, or whose price the other relies on.
func (p *prover) overlay() (t *visits.Timetable, owners []*part, rivals [][2]*part) {
	t, owners = p.alone.Clone(), make([]*part, len(p.Visits))
	homes := make([]*part, len(p.Users))
	for _, part := range p.parts {
		for _, u := range part.users {
			homes[u] = part
		}
	}
	for _, own := range p.parts {
		for v := range p.Visits {
			visit := &p.Visits[v]
			if home := homes[visit.User]; home != own && (home != nil || sameVisit(own.best, p.alone, visit)) {
				continue
			}
			if owners[v] != nil {
				rivals = append(rivals, [2]*part{own, owners[v]})
			}
			for _, other := range p.parts {
				if other != own && p.freeloads(own, other, visit) {
					rivals = append(rivals, [2]*part{own, other})
				}
			}
			owners[v], t.Options[visit.Stretch] = own, own.best.Options[visit.Stretch]
			copy(t.Times[visit.Begin:visit.End()+1], own.best.Times[visit.Begin:])
			t.Cancelled[visit.User] = own.best.Cancelled[visit.User] || t.Cancelled[visit.User] && homes[visit.User] != own
		}
	}
	return t, owners, append(rivals, p.rivalsOverLinks(homes)...)
}

// rivalsOverLinks returns the pairs of parts of which one misses a link whose price
// the other relies on.
func (p *prover) rivalsOverLinks(homes []*part) (rivals [][2]*part) {
	for i := range p.Links {
		link := &p.Links[i]
		if homes[p.Visits[link.From].User] != nil || homes[p.Visits[link.To].User] != nil {
			continue // at most one part has it
		}
		owner := slices.IndexFunc(p.parts, func(other *part) bool { return other.relied.Links[i] })
		for _, own := range p.parts {
			if owner >= 0 && !p.Holds(own.best, link) {
				rivals = append(rivals, [2]*part{own, p.parts[owner]})
			}
		}
	}
	return rivals
}

func sameVisit(a, b *visits.Timetable, v *visits.Visit) bool {
	return a.Times[v.Begin] == b.Times[v.Begin] && a.Times[v.End()] == b.Times[v.End()] &&
		a.Options[v.Stretch] == b.Options[v.Stretch] && a.Cancelled[v.User] == b.Cancelled[v.User]
}

// freeloads reports whether one part changes a visit at a price that belongs to another.
func (p *prover) freeloads(own, other *part, v *visits.Visit) bool {
	moves := func(e int32) bool { return other.relied.Points[e] && own.best.Times[e] != p.alone.Times[e] }
	return moves(v.Begin) || moves(v.End()) || other.relied.Users[v.User] && own.best.Cancelled[v.User] ||
		other.relied.Stretches[v.Stretch] && own.best.Options[v.Stretch] != p.alone.Options[v.Stretch]
}
