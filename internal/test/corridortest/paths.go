package corridortest

import (
	"math"

	"github.com/railmilp/railmilp/formulate/pathpacking"
	"github.com/railmilp/railmilp/problem/corridor"
)

// Each visits every timetable of a problem such as [Random] makes.
func Each(p *corridor.Problem, visit func(*corridor.Solution)) {
	search(p, math.Inf(-1), func(s *corridor.Solution) float64 {
		visit(s)
		return math.Inf(-1)
	})
}

// Paths returns those of a train's [Choices] that the graph holds.
func Paths(g *pathpacking.Graph, train int) []pathpacking.Path {
	var paths []pathpacking.Path
	for _, c := range Choices(g.Problem, train) {
		paths = append(paths, g.PathsOf(&corridor.Solution{Trains: []corridor.Run{c.Run}})...)
	}
	return paths
}
