package corridorcuts

import (
	"cmp"
	"context"
	"slices"

	"github.com/railmilp/railmilp/formulate/pathpacking"
	"github.com/railmilp/railmilp/internal/algo/clique"
)

// Variant returns cliques over whole journeys. A variant of a train is a shift
// with a stretch. Two variants conflict if every path of the one conflicts with
// every path of the other, on some segment or other: as when an express catches
// up a train whose stretch is too short to let it pass. For any set of variants
// of which each two conflict or belong to one train,
//
//	Σ paths that have one of these variants ≤ 1
//
// They are valid because a path has one variant. Rows on single segments let a
// fractional express slip past a fractional train at no cost; these do not.
//
// The family is too large to list. Its separator is a tabu search for heavy
// cliques, which it then extends by every variant that fits.
func Variant() pathpacking.Family {
	return pathpacking.Family{
		Name: variantFamily, OnVariants: true,
		Separator: func(g *pathpacking.Graph) pathpacking.Separator { return newMeetings(g).separate },
	}
}

const variantFamily = "variant"

type variant struct {
	train, shift, stretch int
}

// leastFlow is the flow below which a variant is left out of the search.
const leastFlow = 0.01

func (all *meetings) separate(flow []float64, margin float64) []pathpacking.Clique {
	s, used := all.support(flow)
	var rows []pathpacking.Clique
	for _, members := range s.Heavier(context.Background(), 1+margin) {
		core := make([]variant, len(members))
		for i, v := range members {
			core[i] = used[v]
		}
		if row := all.extend(core); row.Flow(flow) > 1+margin {
			rows = append(rows, row)
		}
	}
	return rows
}

// support is a graph of the variants that carry flow, joined where they conflict or
// belong to one train.
type support struct{ clique.Search }

func (s *support) join(u, v int) {
	s.Joined[u], s.Joined[v] = append(s.Joined[u], int32(v)), append(s.Joined[v], int32(u))
}

// support returns the graph of the variants that carry flow, and its vertices.
func (all *meetings) support(flow []float64) (*support, []variant) {
	s := &support{clique.Search{Patience: 40}}
	var used []variant
	vertices := make([][]int, len(all.of))
	for j, list := range all.of {
		variants := all.g.Trains[j].Variants
		for node := variants.First; node < variants.First+variants.Count(); node++ {
			if flow[node] < leastFlow {
				continue
			}
			s.Weights, s.Joined = append(s.Weights, flow[node]), append(s.Joined, nil)
			for _, v := range vertices[j] {
				s.join(len(used), v)
			}
			shift, stretch := variants.At(node)
			vertices[j], used = append(vertices[j], len(used)), append(used, variant{j, shift, stretch})
		}
		for _, m := range list {
			if k := m.other; len(vertices[j]) > 0 && len(vertices[k]) > 0 {
				s.joinConflicting(all.between(j, k), used, vertices[j], vertices[k])
			}
		}
	}
	for _, list := range s.Joined {
		slices.Sort(list)
	}
	return s, used
}

func (s *support) joinConflicting(m *meeting, used []variant, own, other []int) {
	for _, u := range own {
		for _, v := range other {
			if m.at(used[u].shift-used[v].shift, used[u].stretch)>>used[v].stretch&1 != 0 {
				s.join(u, v)
			}
		}
	}
}

// candidate is a train's part in a growing clique: by shift, the stretches that
// conflict with all other trains' members, and those taken.
type candidate struct {
	train      int
	first      int // the shift of open[0] and took[0]
	open, took []stretches
}

// extend returns a maximal clique that holds the core. It takes the least
// stretched variants first, as these earn most.
func (all *meetings) extend(core []variant) pathpacking.Clique {
	candidates := all.candidates(core)
	for stretch := range pathpacking.MaxVariantStretch + 1 {
		for x := range candidates {
			c := &candidates[x]
			var shifts []int
			for i, open := range c.open {
				if open>>stretch&1 != 0 {
					c.took[i], shifts = c.took[i]|1<<stretch, append(shifts, c.first+i)
				}
			}
			for y := 0; y < len(candidates) && len(shifts) > 0; y++ {
				if y != x {
					candidates[y].narrow(all.between(c.train, candidates[y].train), stretch, shifts...)
				}
			}
		}
	}
	slices.SortFunc(candidates, func(a, b candidate) int { return cmp.Compare(a.train, b.train) })
	row := pathpacking.Clique{Family: variantFamily, Segment: pathpacking.WholeLine}
	for _, c := range candidates {
		row.Spans = c.appendSpans(row.Spans, all.g)
	}
	return row
}

// candidates returns the useful variants that conflict with all of the core, the
// core's own trains first.
func (all *meetings) candidates(core []variant) []candidate {
	var trains []int
	for _, v := range core {
		if !slices.Contains(trains, v.train) {
			trains = append(trains, v.train)
		}
	}
	for _, m := range all.of[core[0].train] {
		if !slices.Contains(trains, m.other) {
			trains = append(trains, m.other)
		}
	}
	var candidates []candidate
	var buffer [2*pathpacking.MaxVariantShift + 1]stretches
	for _, k := range trains {
		t := &all.g.Trains[k]
		c := candidate{train: k, first: -t.Variants.MaxShift, open: buffer[:t.Variants.Shifts()]}
		for i := range c.open {
			c.open[i] = 1<<(t.Variants.MaxStretch+1) - 1
		}
		for i := 0; i < len(core) && len(c.open) > 0; i++ {
			if v := core[i]; v.train != k {
				c.narrow(all.between(v.train, k), v.stretch, v.shift)
			}
		}
		for i := range c.open {
			for stretch := t.Variants.MaxStretch; stretch >= 0 && !t.Useful(c.first+i, stretch); stretch-- {
				c.open[i] &^= 1 << stretch
			}
		}
		if len(c.open) > 0 {
			c.open, c.took = slices.Clone(c.open), make([]stretches, len(c.open))
			candidates = append(candidates, c)
		}
	}
	return candidates
}

// narrow keeps open what conflicts with another train's variants. Until a
// variant is taken, it also drops the shifts at either end that have none open.
func (c *candidate) narrow(m *meeting, stretch int, shifts ...int) {
	if m == nil {
		clear(c.open)
		shifts = nil
	}
	for i, open := range c.open {
		for n := 0; n < len(shifts) && open != 0; n++ {
			open &= m.at(shifts[n]-c.first-i, stretch)
		}
		c.open[i] = open
	}
	for c.took == nil && len(c.open) > 0 && c.open[0] == 0 {
		c.open, c.first = c.open[1:], c.first+1
	}
	for c.took == nil && len(c.open) > 0 && c.open[len(c.open)-1] == 0 {
		c.open = c.open[:len(c.open)-1]
	}
}

func (c *candidate) appendSpans(spans []pathpacking.Span, g *pathpacking.Graph) []pathpacking.Span {
	v, owner := g.Trains[c.train].Variants, int32(len(g.Legs)+c.train)
	for stretch := range v.MaxStretch + 1 {
		for i, took := range c.took {
			if took>>stretch&1 == 0 {
				continue
			}
			node := int32(v.Node(c.first+i, stretch))
			if last := len(spans) - 1; last >= 0 && spans[last].To == node && spans[last].Owner == owner {
				spans[last].To++
			} else {
				spans = append(spans, pathpacking.Span{Owner: owner, From: node, To: node + 1})
			}
		}
	}
	return spans
}
