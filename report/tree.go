package report

import (
	"math"

	"github.com/railmilp/railmilp/report/internal/canvas"
)

// Tree is the search of branch and bound.
type Tree struct {
	// Nodes are in depth-first order, from the root.
	Nodes []Node
	// Partial says that the search has more nodes than these.
	Partial bool
}

// Node is one LP of a [Tree].
type Node struct {
	// Parent is an index of an earlier node, or −1, and Branch the bound that is added to its LP.
	Parent int
	Branch string
	// Bound is the optimum of its LP, if that is feasible.
	Bound float64
	Fate  Fate
}

// Fate says what became of a node.
type Fate int

// The fates of a node.
const (
	Branched   Fate = iota // a column is fractional
	Pruned                 // its bound is no better than a known timetable
	Infeasible             // its LP has no solution
	Whole                  // its LP gives a timetable, the best so far
)

// draw puts the leaves side by side, and each other node above the middle of its children.
func (t *Tree) draw() *canvas.Picture {
	const width, height, edge, top, few = 540, 250, 36, 40, 31
	if t == nil || len(t.Nodes) == 0 {
		return nil
	}
	at, children := make([]canvas.Point, len(t.Nodes)), make([]float64, len(t.Nodes))
	deepest, leaves := 1.0, 0.0
	for i, n := range t.Nodes {
		if n.Parent >= 0 && n.Parent < i {
			at[i].Y, children[n.Parent] = at[n.Parent].Y+1, children[n.Parent]+1
		}
		if deepest = max(deepest, at[i].Y); i+1 == len(t.Nodes) || t.Nodes[i+1].Parent != i {
			at[i].X, leaves = leaves+0.5, leaves+1
		}
	}
	var edges [][]canvas.Point
	for i := len(t.Nodes) - 1; i >= 0; i-- {
		if parent := t.Nodes[i].Parent; parent >= 0 && parent < i {
			at[parent].X += at[i].X / children[parent]
		}
		at[i] = canvas.Point{X: edge + (width-2*edge)*at[i].X/leaves, Y: top + min((height-top-12)/deepest, 50)*at[i].Y}
	}
	for i, n := range t.Nodes {
		if n.Parent >= 0 && n.Parent < i {
			edges = append(edges, []canvas.Point{at[n.Parent], at[i]})
		}
	}
	p := &canvas.Picture{Title: "The branch-and-bound tree", Width: width, Height: height}
	radius := min(max(40/math.Sqrt(float64(len(t.Nodes))), 1.5), 7)
	p.Draw(canvas.Paint{Color: 0x8793a0, Width: max(radius/4, 0.5)}, "", edges...)
	x := 8.0
	for fate, look := range []struct {
		name  string
		color canvas.Color
	}{{"fractional", blue}, {"pruned by its bound", orange}, {"infeasible", muted}, {"a timetable", green}} {
		p.Draw(canvas.Paint{Color: look.color}, "", canvas.Circle(canvas.Point{X: x, Y: 12}, 5))
		p.Write(canvas.Text{Text: look.name, At: canvas.Point{X: x + 9, Y: 12}, Size: textSize + 1, Color: ink})
		x += canvas.TextWidth(look.name, textSize+1) + 34
		var dots [][]canvas.Point
		for i, n := range t.Nodes {
			switch {
			case n.Fate != Fate(fate):
			case len(t.Nodes) > 5*few: // too small to point at
				size := radius + float64(fate/int(Whole))*1.5
				dots = append(dots, canvas.Rect(at[i].X-size, at[i].Y-size, at[i].X+size, at[i].Y+size))
			default:
				bound := map[bool]string{false: decimal(n.Bound)}[n.Fate == Infeasible]
				p.Draw(canvas.Paint{Color: look.color}, joined(joined(n.Branch, look.name), bound), canvas.Circle(at[i], radius))
				if len(t.Nodes) <= few {
					label := canvas.Text{Text: bound, At: canvas.Point{X: at[i].X + radius + 3, Y: at[i].Y - 3}, Size: textSize + 1, Color: ink}
					if n.Parent >= 0 && n.Parent < i && at[i].X < at[n.Parent].X { // clear of the edge from its parent
						label.At.X, label.Align = at[i].X-radius-3, 1
					}
					p.Write(label)
				}
			}
		}
		p.Draw(canvas.Paint{Color: look.color}, "", dots...)
	}
	return p
}
