package corridorcuts

import (
	"cmp"
	"slices"
)

// support is a graph of the nodes that carry flow, joined where they conflict or
// belong to one train.
type support struct {
	weight []float64
	joined [][]int32

	// The state of a search: the clique and its weight; and by vertex the weight
	// of the members joined to it, their number, and the move until which it rests.
	members []int32
	total   float64
	touch   []contact
	move    int
}

type contact struct {
	weight  float64
	members int32
	inside  bool
	rests   int
}

func (s *support) add(weight float64) {
	s.weight, s.joined = append(s.weight, weight), append(s.joined, nil)
}

func (s *support) join(u, v int) {
	s.joined[u], s.joined[v] = append(s.joined[u], int32(v)), append(s.joined[v], int32(u))
}

// heavyCliques reports cliques of more than the least weight. It searches round
// each vertex, heaviest first, that no clique found so far holds.
func (s *support) heavyCliques(least float64, report func(members []int32)) {
	s.touch = make([]contact, len(s.weight))
	seeds := make([]int32, len(s.weight))
	for v := range seeds {
		seeds[v] = int32(v)
		slices.Sort(s.joined[v])
	}
	slices.SortStableFunc(seeds, func(u, v int32) int { return cmp.Compare(s.weight[v], s.weight[u]) })
	covered := make([]bool, len(seeds))
	for _, seed := range seeds {
		if covered[seed] {
			continue
		}
		if best := s.search(seed, least); best != nil {
			for _, v := range best {
				covered[v] = true
			}
			report(best)
		}
	}
}

// patience is the number of moves without a heavier clique that ends a search.
const patience = 40

// tabuMoves is the number of moves for which a vertex that has left stays out.
const tabuMoves = 7

// search is a tabu search among the cliques that hold the seed. Each move takes
// in the vertex that gains most after the members not joined to it have left.
func (s *support) search(seed int32, least float64) (best []int32) {
	s.enter(seed)
	for idle := 0; idle < patience; idle++ {
		s.move++
		next, most := int32(-1), -1.0
		for _, v := range s.joined[seed] {
			if c := &s.touch[v]; c.weight+s.weight[v] > most && !c.inside && c.rests < s.move {
				next, most = v, c.weight+s.weight[v]
			}
		}
		if next < 0 {
			break
		}
		for i := len(s.members) - 1; int(s.touch[next].members) < len(s.members); i-- {
			if _, ok := slices.BinarySearch(s.joined[next], s.members[i]); !ok {
				s.touch[s.members[i]].rests = s.move + tabuMoves
				s.leave(i)
			}
		}
		if s.enter(next); s.total > least+1e-9 {
			best, least, idle = append(best[:0], s.members...), s.total, 0
		}
	}
	for len(s.members) > 0 {
		s.leave(len(s.members) - 1)
	}
	s.move += tabuMoves + 1 // no vertex rests into the next search
	return best
}

func (s *support) enter(v int32) {
	s.members, s.touch[v].inside = append(s.members, v), true
	s.spread(v, 1)
}

func (s *support) leave(i int) {
	v := s.members[i]
	s.members, s.touch[v].inside = slices.Delete(s.members, i, i+1), false
	s.spread(v, -1)
}

func (s *support) spread(v, sign int32) {
	weight := float64(sign) * s.weight[v]
	s.total += weight
	for _, u := range s.joined[v] {
		s.touch[u].weight += weight
		s.touch[u].members += sign
	}
}
