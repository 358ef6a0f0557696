package corridortest

import (
	"github.com/railmilp/railmilp/internal/formulate/timespace"
	"github.com/railmilp/railmilp/problem/corridor"
)

// Paths returns those of a train's [Choices] that the graph holds.
func Paths(g *timespace.Graph, train int) []timespace.Path {
	var paths []timespace.Path
	for _, c := range Choices(g.Problem, train) {
		paths = append(paths, g.PathsOf(&corridor.Solution{Trains: []corridor.Run{c.Run}})...)
	}
	return paths
}
