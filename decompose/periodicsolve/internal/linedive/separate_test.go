package linedive

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/railmilp/railmilp/backends"
	"github.com/railmilp/railmilp/formulate/linepacking"
	"github.com/railmilp/railmilp/internal/index/linegraph"
	"github.com/railmilp/railmilp/internal/index/network"
	"github.com/railmilp/railmilp/internal/test/backendtest"
	"github.com/railmilp/railmilp/internal/test/periodictest"
)

// randomPoint draws a path of each graph, or returns nil if one has none.
func randomPoint(t *testing.T, rng *rand.Rand, n *network.Network, graphs []*linegraph.Graph) (point []linegraph.Share, times network.Timetable) {
	t.Helper()
	var costs linegraph.Costs
	for _, g := range graphs {
		costs.Reset(g)
		for leg := g.Legs.Begin; leg < g.Legs.End; leg++ {
			for slot := range n.Slots {
				costs.BySlot(leg, rng.IntN(2))[slot] = -rng.Float64()
			}
		}
		path := make(linegraph.Path, g.Legs.Len())
		if math.IsInf(costs.Shortest(t.Context(), path), 1) {
			return nil, nil
		}
		point, times = append(point, linegraph.Share{Column: linegraph.Column{Graph: g, Path: path}, Value: 1}), append(times, path...)
	}
	return point, times
}

func activity(row *linegraph.Row, point []linegraph.Share) (sum float64) {
	for _, share := range point {
		sum += share.Value * row.Coefficient(share.Column)
	}
	return sum
}

// pricesRow requires that the graphs charge a path exactly its coefficient in a row.
func pricesRow(t *testing.T, row *linegraph.Row, point []linegraph.Share) {
	t.Helper()
	var costs linegraph.Costs
	for _, share := range point {
		costs.Reset(share.Graph)
		costs.ChargeRow(row, 1)
		for i, d := range share.Path {
			costs.Fix(share.Graph.Legs.Begin+i, d)
		}
		if got := costs.Shortest(t.Context(), make(linegraph.Path, len(share.Path))); math.Abs(got-row.Coefficient(share.Column)) > 1e-9 {
			t.Fatalf("a %s row charges %v for a coefficient of %v", row.Family, got, row.Coefficient(share.Column))
		}
	}
}

func TestRowsCutOffExactlyWhatCheckRefuses(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	families := map[string]int{}
	for seed := range uint64(700) {
		p := periodictest.Random(seed)
		if seed >= 500 {
			p = periodictest.RandomWithRules(seed)
		}
		if linegraph.Holds(p) != nil {
			continue
		}
		n := network.New(p)
		graphs, separator := linegraph.NewGraphs(n, seed%3 == 0), &separator{linegraph.NewPoint(n)}
		var rows []*linegraph.Row
		var mixed []linegraph.Share
		for range 40 {
			point, times := randomPoint(t, rng, n, graphs)
			if point == nil {
				break
			}
			broken := separator.Separate(point)
			sound := !math.IsInf(periodictest.Value(p, n.Solution(times, 0)), 1)
			if sound != (len(broken) == 0) {
				t.Fatalf("seed %d: %d rows are broken, and Check says %v", seed, len(broken), p.Check(n.Solution(times, 0)))
			}
			for _, row := range rows {
				if sound && activity(row, point) > 1 {
					t.Fatalf("seed %d: a %s row cuts off a timetable", seed, row.Family)
				}
			}
			for _, share := range point {
				mixed = append(mixed, linegraph.Share{Column: share.Column, Value: 0.5})
			}
			mixed = mixed[max(len(mixed)-2*len(point), 0):]
			for _, row := range separator.Separate(mixed) {
				if rows = append(rows, row); activity(row, mixed) <= 1 {
					t.Fatalf("seed %d: a separated %s row holds", seed, row.Family)
				}
				families[row.Family]++
				pricesRow(t, row, point)
			}
		}
	}
	if len(families) != 10 {
		t.Errorf("not every family was separated: %v", families)
	}
}

func TestCutsAreTightWhereMadeAndHoldElsewhere(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	made := 0
	for seed := range uint64(200) {
		n := network.New(periodictest.Random(seed))
		j, graphs := network.NewJourneys(n), linegraph.NewGraphs(n, false)
		benders, err := NewBenders(j, false)
		if err != nil {
			t.Fatal(err)
		}
		var cuts []*linegraph.Row
		for range 6 {
			point, times := randomPoint(t, rng, n, graphs)
			if point == nil {
				break
			}
			seconds := make([]int64, len(j.Links))
			for i, link := range j.Links {
				seconds[i] = int64(j.Seconds(link, times))
			}
			fresh := benders.Cuts(t.Context(), point, make([]float64, len(benders.Commodities)))
			cuts, made = append(fresh, cuts...), made+len(fresh)
			for i, cut := range cuts {
				k := benders.Commodities[cut.Commodity]
				journey, _ := j.Arrival(k.To, j.From(k.From, seconds))
				// The routing graph cannot tell a line's trains apart, so it is exact for one a period.
				tight := i < len(fresh) && len(j.Rides) == len(n.Legs)
				if z := cut.Least - activity(cut, point); z > float64(journey) || tight && z != float64(journey) {
					t.Fatalf("seed %d: a cut asks for %v s of a journey of %d s", seed, z, journey)
				}
				pricesRow(t, cut, point)
			}
		}
	}
	if made < 1000 {
		t.Errorf("only %d cuts were made", made)
	}
}

func TestClustersLieAtEndsAndJunctions(t *testing.T) {
	n := network.New(periodictest.Lakeside(t))
	benders, err := NewBenders(network.NewJourneys(n), true)
	if err != nil {
		t.Fatal(err)
	}
	// Orchard joins Lakeside, and Market joins Harbour.
	for _, k := range benders.Commodities {
		if stations := n.Problem.Stations; stations[k.From].ID == "Lakeside" && stations[k.To].ID == "Harbour" && k.Passengers == 180+60 {
			return
		}
	}
	t.Errorf("got %+v", benders.Commodities)
}

func TestModelOfAllPathsHasTheOptimum(t *testing.T) {
	highs, rng := backendtest.Need(t, "highs"), rand.New(rand.NewPCG(3, 3))
	for i, c := range periodictest.Enumerated(60) {
		n := network.New(c.Problem)
		graphs := linegraph.NewGraphs(n, i%2 == 0)
		pool := make(linegraph.Pool, len(graphs))
		for range 1500 {
			if _, times := randomPoint(t, rng, n, graphs); times != nil {
				pool.AddTimetable(graphs, times)
			}
		}
		f, err := linepacking.BuildPaths(t.Context(), c.Problem, pool, linepacking.Options{TrainGraphs: i%2 == 0})
		if err != nil {
			t.Fatal(err)
		}
		result, err := highs.Solve(t.Context(), f.Model, backends.Options{})
		if err != nil || (result.Status == backends.Infeasible) != math.IsInf(c.Optimum, 1) {
			t.Fatalf("%s: %s, %v; the optimum is %v", c.Name, result.Status, err, c.Optimum)
		}
		if result.Status == backends.Infeasible {
			continue
		}
		s, err := f.Decode(result.Values)
		if err != nil || s.Objective() < c.Optimum || len(c.Problem.Demand) == 0 && s.Objective() != c.Optimum {
			t.Errorf("%s: got %v, %v; the optimum is %v", c.Name, s, err, c.Optimum)
		}
	}
}
