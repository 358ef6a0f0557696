package activities

// Contracted is a graph in which the nodes that fixed arcs join have become one.
// Each arc keeps its position and its slack; many now lead back to their node.
type Contracted struct {
	*Graph
	node, offset []int32 // of each node of the whole graph
}

// Contract joins the ends of each arc that has no span.
func (g *Graph) Contract() *Contracted {
	fixed := g.Narrowest(0, nil)
	c := &Contracted{node: make([]int32, len(g.At)), offset: fixed.Times(func(int32) int32 { return 0 })}
	nodes := 0
	for _, node := range fixed.Order {
		if fixed.Up[node] < 0 {
			nodes++
		}
		c.node[node] = int32(nodes - 1)
	}
	arcs := make([]Arc, len(g.Arcs))
	for i, a := range g.Arcs {
		arcs[i] = Arc{c.node[a.From], c.node[a.To], g.Mod(int(a.Lower + c.offset[a.From] - c.offset[a.To])), a.Span}
	}
	c.Graph = NewGraph(g.Period, nodes, arcs)
	return c
}

// Expand turns times of the contracted graph into those of the whole.
func (c *Contracted) Expand(times []int32) []int32 {
	whole := make([]int32, len(c.node))
	for i, node := range c.node {
		whole[i] = c.Mod(int(times[node] + c.offset[i]))
	}
	return whole
}

// Shrink is the reverse of Expand.
func (c *Contracted) Shrink(whole []int32) []int32 {
	times := make([]int32, len(c.At))
	for i, node := range c.node {
		times[node] = c.Mod(int(whole[i] - c.offset[i]))
	}
	return times
}
