package setcover

import (
	"context"
	"slices"

	"github.com/railmilp/railmilp/internal/algo/unionfind"
)

// trade improves a cover: it takes any step that lets it give up dearer ones. The
// greedy rule misses these, where one train could make way for a whole chain of others.
func (g *greedy) trade(ctx context.Context, taken []*step) []*step {
	group := g.groups()
	covers := make([][]*step, len(g.terms))
	for _, x := range taken {
		covers[group[x.Term]] = append(covers[group[x.Term]], x)
	}
	copy(g.allowed, g.least)
	for improved := true; improved; {
		improved = false
		for _, x := range g.steps {
			if cover := &covers[group[x.Term]]; ctx.Err() == nil && !slices.Contains(*cover, x) && g.swapIn(cover, x) {
				improved = true
			}
		}
	}
	return slices.Concat(covers...)
}

// swapIn puts a step into a cover in place of those that it makes needless, if that is cheaper.
func (g *greedy) swapIn(cover *[]*step, x *step) bool {
	g.count(x, 1)
	kept, dropped := g.prune(*cover)
	if kept = append(kept, x); len(dropped) > 0 && g.priceOf(kept) < g.priceOf(*cover) {
		*cover = kept
		return true
	}
	g.count(x, -1)
	for _, y := range dropped {
		g.count(y, 1)
	}
	return false
}

// priceOf returns what some steps add to the least allowance, at which it finds and leaves g.allowed.
func (g *greedy) priceOf(steps []*step) (units int64) {
	for _, x := range steps {
		units += g.allowed.price(x)
		g.allowed.take(x)
	}
	for _, x := range steps {
		for _, c := range x.entails {
			g.allowed[c.Term] = g.least[c.Term]
		}
	}
	return units
}

// groups returns for each term one that stands for all those that cuts tie it to.
func (m *covering) groups() []int {
	group := unionfind.New[int](len(m.terms))
	for _, c := range m.cuts {
		for _, x := range c {
			for _, e := range x.entails {
				group[group.Find(e.Term)] = group.Find(c[0].Term)
			}
		}
	}
	for term := range group {
		group[term] = group.Find(term)
	}
	return group
}
