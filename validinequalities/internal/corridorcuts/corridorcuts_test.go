package corridorcuts_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/railmilp/railmilp/formulate/pathpacking"
	"github.com/railmilp/railmilp/internal/test/corridortest"
	"github.com/railmilp/railmilp/validinequalities/internal/corridorcuts"
)

// crowd returns a random graph, its paths, and a flow of two paths a train.
func crowd(t *testing.T, seed uint64) (*pathpacking.Graph, []pathpacking.Path, []float64) {
	t.Helper()
	g, err := pathpacking.NewGraph(corridortest.Random(seed, 5), pathpacking.Limits{})
	if err != nil {
		t.Fatal(err)
	}
	random, flow := rand.New(rand.NewPCG(seed, 1)), make([]float64, g.Nodes)
	var all []pathpacking.Path
	for j := range g.Trains {
		paths := corridortest.Paths(g, j)
		for i := 0; i < 2 && len(paths) > 0; i++ {
			share := 0.5 * random.Float64()
			for node := range g.Visits(paths[random.IntN(len(paths))]) {
				flow[node] += share
			}
		}
		all = append(all, paths...)
	}
	return g, all, flow
}

func conflict(g *pathpacking.Graph, a, b pathpacking.Path) bool {
	for _, v := range g.Problem.Check(g.Solution([]pathpacking.Path{a, b})).Violations {
		if len(v.Trains) == 2 {
			return true
		}
	}
	return false
}

func crosses(g *pathpacking.Graph, p pathpacking.Path, row pathpacking.Clique) bool {
	for node := range g.Visits(p) {
		if slices.ContainsFunc(row.Spans, func(s pathpacking.Span) bool { return int(s.From) <= node && node < int(s.To) }) {
			return true
		}
	}
	return false
}

// A row is valid if Check refuses any two of its paths of different trains.
func TestEveryRowIsAClique(t *testing.T) {
	for _, family := range []pathpacking.Family{corridorcuts.Arrival(), corridorcuts.Departure(), corridorcuts.Staircase(), corridorcuts.Variant(), pathpacking.Overtaking()} {
		t.Run(family.Name, func(t *testing.T) {
			separated := 0
			for seed := range uint64(150) {
				g, paths, flow := crowd(t, seed)
				rows := family.Separator(g)(flow, 0.01)
				for _, row := range rows {
					if separated++; row.Flow(flow) <= 1.01 {
						t.Fatalf("seed %d: %v is not violated", seed, row)
					}
				}
				if family.Rows != nil && seed < 15 {
					rows = slices.AppendSeq(rows, family.Rows(g))
				}
				for _, row := range rows {
					members := slices.DeleteFunc(slices.Clone(paths), func(p pathpacking.Path) bool { return !crosses(g, p, row) })
					for i, a := range members {
						for _, b := range members[:i] {
							if a.Train != b.Train && !conflict(g, a, b) {
								t.Fatalf("seed %d: %v holds %v and %v, which can both run", seed, row, a, b)
							}
						}
					}
				}
			}
			if separated < 20 {
				t.Errorf("only %d rows were separated", separated)
			}
		})
	}
}

func heaviest(rows []pathpacking.Clique, flow []float64) float64 {
	most := 1.01
	for _, row := range rows {
		most = max(most, row.Flow(flow))
	}
	return most
}

func TestSeparatorsFindTheMostViolatedRow(t *testing.T) {
	for seed := range uint64(400) {
		g, _, flow := crowd(t, seed)
		onGrid := g.Period == 0
		for _, s := range g.Segments {
			onGrid = onGrid && s.DepartureHeadway > 0 && s.ArrivalHeadway > 0 && s.ArrivalHeadway%g.Problem.Step == 0 &&
				!slices.ContainsFunc(s.Running, func(r int64) bool { return r%g.Problem.Step != 0 })
		}
		for _, family := range []pathpacking.Family{corridorcuts.Arrival(), corridorcuts.Departure(), pathpacking.Overtaking()} {
			listed := heaviest(slices.Collect(family.Rows(g)), flow)
			if got := heaviest(family.Separator(g)(flow, 0.01), flow); got < listed-1e-9 {
				t.Fatalf("seed %d: %s separates %g, but lists %g", seed, family.Name, got, listed)
			}
			got := heaviest(corridorcuts.Staircase().Separator(g)(flow, 0.01), flow)
			if onGrid && family.Name != "overtaking" && got < listed-1e-9 {
				t.Fatalf("seed %d: the heaviest staircase has %g, but %s has %g", seed, got, family.Name, listed)
			}
		}
	}
}
