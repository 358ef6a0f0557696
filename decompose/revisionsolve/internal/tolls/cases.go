package tolls

import (
	"cmp"
	"slices"

	"github.com/railmilp/railmilp/decompose/revisionsolve/internal/route"
	"github.com/railmilp/railmilp/internal/index/visits"
)

// Case is a part of all timetables, with the state of the relaxation as it last saw it.
type Case struct {
	// limits narrow the windows of points.
	limits  []limit
	rows    []row
	columns [][]column
}

type limit struct {
	point int32
	span
}

// Split returns two cases that together hold all the timetables of the present one: in
// one a train passes a point by some instant, and in the other later. It returns none if
// the mix agrees on all times.
func (r *Relaxation) Split() []*Case {
	point, at, found := r.dispute()
	if !found {
		return nil
	}
	var columns [][]column
	for _, b := range r.blocks {
		own := make([]column, len(b.columns))
		for i, c := range b.columns {
			own[i] = column{paths: c.paths, cost: c.cost, claims: c.claims, share: c.share}
		}
		columns = append(columns, own)
	}
	rows, window := slices.Clone(r.rows), &r.Points[point]
	return []*Case{
		{append(slices.Clip(r.limits), limit{point, span{window.Earliest, at}}), rows, columns},
		{append(slices.Clip(r.limits), limit{point, span{at + 1, window.Latest}}), rows, columns},
	}
}

// dispute returns the point and the instant that part the mix of a train most clearly: by
// the shares on the two sides, and the cost of the time between them.
func (r *Relaxation) dispute() (point int32, at int64, found bool) {
	type share struct {
		*route.Path
		share float64
	}
	mixes := make([][]share, len(r.trains))
	for _, b := range r.blocks {
		for _, c := range b.columns {
			for _, p := range c.paths {
				if c.share > crumb {
					mixes[p.User] = append(mixes[p.User], share{p, c.share})
				}
			}
		}
	}
	most := crumb * r.unit
	for u, mix := range mixes {
		user, price := &r.Users[u], 0.0
		for e := user.LastPoint; e >= user.FirstPoint && len(mix) > 1; e-- {
			k := e - user.FirstPoint
			price += r.Points[e].Price
			slices.SortStableFunc(mix, func(a, b share) int { return cmp.Compare(a.Times[k], b.Times[k]) })
			var all, allTime, early, earlyTime float64
			for _, m := range mix {
				all, allTime = all+m.share, allTime+m.share*float64(m.Times[k]-mix[0].Times[k])
			}
			for i, m := range mix[:len(mix)-1] {
				early, earlyTime = early+m.share, earlyTime+m.share*float64(m.Times[k]-mix[0].Times[k])
				apart := (allTime-earlyTime)/(all-early) - earlyTime/early
				if score := (price + user.TravelPrice) * apart * early * (all - early); mix[i+1].Times[k] > m.Times[k] && score > most {
					point, at, found, most = e, (m.Times[k]+mix[i+1].Times[k])/2, true, score
				}
			}
		}
	}
	return point, at, found
}

// Enter turns to a case. Its bounds and advice then hold for that alone.
func (r *Relaxation) Enter(c *Case) {
	copy(r.Points, r.whole)
	for _, l := range c.limits {
		p := &r.Points[l.point]
		p.Earliest, p.Latest = max(p.Earliest, l.from), min(p.Latest, l.to)
	}
	r.limits, r.rows, r.fresh = c.limits, slices.Clone(c.rows), true
	for i, b := range r.blocks {
		b.columns = nil
		kept := 0.0
		for _, old := range c.columns[i] {
			if !slices.ContainsFunc(old.paths, func(p *route.Path) bool { return breaks(r.Index, p, c.limits) }) {
				b.columns, kept = append(b.columns, &old), kept+old.share
			}
		}
		for _, c := range b.columns {
			if kept > crumb {
				c.share /= kept
			} else {
				c.share = 1 / float64(len(b.columns))
			}
		}
	}
	r.post()
}

func breaks(x *visits.Index, p *route.Path, limits []limit) bool {
	return slices.ContainsFunc(limits, func(l limit) bool {
		if x.Points[l.point].User != p.User {
			return false
		}
		t := p.Times[l.point-x.Users[p.User].FirstPoint]
		return t < l.from || t > l.to
	})
}
