package anneal

// block is a set of nodes that tight arcs connect, such as a train's run. Its
// nodes form groups, which each move as one, such that the tight arcs between the
// groups form a tree.
type block struct {
	groups []group // each after its parent
	nodes  []int32 // by group
	outer  []end   // the arcs that leave the block, by group
	up     []end   // the tight arcs from each group to its parent
	loose  []end   // the other arcs between groups
}

// knots measures how far a block is from a tree of single nodes.
func (b *block) knots() int { return 4*len(b.loose) + 2*(len(b.nodes)-len(b.groups)) }

// group gives the ends of its parts of the block's lists.
type group struct {
	parent           int32
	nodes, outer, up int32
}

// layout holds each node's place among the blocks.
type layout struct {
	blockOf, depth, group []int32
	order, leader         []int32
}

// These limit the nodes of a block, and its nodes times the period, and so the
// work and the memory of a move.
const (
	blockNodes = 512
	blockCells = 1 << 21
)

// Regroup divides the nodes into blocks afresh, from random roots.
func (s *State) Regroup() {
	for node := range s.blockOf {
		s.blockOf[node] = -1
	}
	if s.leader == nil {
		s.leader = make([]int32, len(s.At))
	}
	s.blocks = s.blocks[:0]
	for _, root := range s.rng.Perm(len(s.At)) {
		if s.blockOf[root] >= 0 {
			continue
		}
		id := len(s.blocks)
		if id == cap(s.blocks) {
			s.blocks = append(s.blocks, block{})
		}
		s.blocks = s.blocks[:id+1] // which keeps the memory of an earlier block
		s.explore(int32(root), int32(id))
		s.fill(&s.blocks[id], int32(id))
	}
}

// explore lists a block's nodes by their distance from the root.
func (s *State) explore(root, id int32) {
	most := min(blockCells/int(s.Period), blockNodes)
	s.order, s.blockOf[root], s.depth[root] = append(s.order[:0], root), id, 0
	for next := 0; next < len(s.order); next++ {
		node := s.order[next]
		s.leader[node], s.group[node] = node, -1
		for i := range s.ends[node] {
			if e := &s.ends[node][i]; s.tight(e) && s.blockOf[e.other] < 0 && len(s.order) < most {
				s.order, s.blockOf[e.other], s.depth[e.other] = append(s.order, e.other), id, s.depth[node]+1
			}
		}
	}
}

func (s *State) find(node int32) int32 {
	for ; s.leader[node] != node; node = s.leader[node] {
		s.leader[node] = s.leader[s.leader[node]]
	}
	return node
}

// layers groups the nodes at one distance from the root that are connected without
// coming nearer to it. Such groups always form a tree. It returns their members,
// the farthest first.
func (s *State) layers(id int32) [][]int32 {
	var members [][]int32
	for last := len(s.order); last > 0; {
		first, depth := last, s.depth[s.order[last-1]]
		for ; first > 0 && s.depth[s.order[first-1]] == depth; first-- {
			node := s.order[first-1]
			for i := range s.ends[node] {
				if e := &s.ends[node][i]; s.tight(e) && s.blockOf[e.other] == id && s.depth[e.other] >= depth {
					s.leader[s.find(e.other)] = s.find(node) // so a leader is always in the nearest layer
				}
			}
		}
		for _, node := range s.order[first:last] {
			leader := s.find(node)
			if s.group[leader] < 0 {
				s.group[leader], members = int32(len(members)), append(members, nil)
			}
			s.group[node] = s.group[leader]
			members[s.group[node]] = append(members[s.group[node]], node)
		}
		last = first
	}
	for _, node := range s.order {
		s.group[node] = int32(len(members)) - 1 - s.group[node]
	}
	return members
}

func (s *State) fill(b *block, id int32) {
	*b = block{b.groups[:0], b.nodes[:0], b.outer[:0], b.up[:0], b.loose[:0]}
	members := s.layers(id)
	for g := range int32(len(members)) {
		var parent int32
		for _, node := range members[len(members)-1-int(g)] {
			b.nodes = append(b.nodes, node)
			for _, e := range s.ends[node] {
				switch other := s.group[e.other]; {
				case s.blockOf[e.other] != id:
					b.outer = append(b.outer, e)
				case other < g && s.tight(&e):
					b.up, parent = append(b.up, e), other
				case other < g:
					b.loose = append(b.loose, e)
				}
			}
		}
		b.groups = append(b.groups, group{parent, int32(len(b.nodes)), int32(len(b.outer)), int32(len(b.up))})
	}
}
