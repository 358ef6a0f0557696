package corridortest

import (
	"github.com/railmilp/railmilp/formulate/pathpacking"
	"github.com/railmilp/railmilp/problem/corridor"
)

// Paths returns those of a train's [Choices] that the graph holds.
func Paths(g *pathpacking.Graph, train int) []pathpacking.Path {
	var paths []pathpacking.Path
	for _, c := range Choices(g.Problem, train) {
		paths = append(paths, g.PathsOf(&corridor.Solution{Trains: []corridor.Run{c.Run}})...)
	}
	return paths
}
