package regions

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/railmilp/railmilp/formulate/disjunctive"
	"github.com/railmilp/railmilp/internal/algo/unionfind"
)

// MaxFound is the most regions that [Find] makes: the number in the paper.
const MaxFound = 40

// Find splits a program's resources into at most so many regions; with 0 it
// chooses the number. The result does not depend on any time, so all delay
// scenarios of a timetable get the same regions.
//
// Resources between which a train may choose, such as the tracks of a station, stay
// together. Then the smallest groups join the neighbours with which they share
// the most traffic.
func Find(p *disjunctive.Program, count int) []Region {
	g := &grouping{parent: unionfind.New[int32](len(p.Resources)), size: slices.Repeat([]int{1}, len(p.Resources)), groups: len(p.Resources)}
	if count <= 0 || count > MaxFound {
		count = MaxFound
	}
	g.joinAlternatives(p, max(stationSize, 2*len(p.Resources)/count))
	for g.groups > count {
		g.joinNeighbours(p, count)
	}
	var regions []Region
	index := map[int32]int{}
	for r, resource := range p.Resources {
		root := g.parent.Find(int32(r))
		if _, known := index[root]; !known {
			index[root], regions = len(regions), append(regions, Region{Name: fmt.Sprint("region ", len(regions)+1)})
		}
		regions[index[root]].Resources = append(regions[index[root]].Resources, resource.Name)
	}
	return regions
}

// stationSize is the number of alternative resources that stay together in any split.
const stationSize = 24

// grouping is a union-find structure on resources.
type grouping struct {
	parent unionfind.Forest[int32]
	size   []int
	groups int
}

func (g *grouping) join(a, b int32) {
	if a, b = g.parent.Find(a), g.parent.Find(b); a != b {
		g.parent[a], g.size[b], g.groups = b, g.size[a]+g.size[b], g.groups-1
	}
}

// joinAlternatives joins the resources that lie on a train's routes between two
// events that it always passes, while their group stays within a size.
func (g *grouping) joinAlternatives(p *disjunctive.Program, limit int) {
	routes, forkOf := p.Routes(), make([]int, len(p.Choices))
	fork := 0
	for e, info := range p.Events {
		if info.When == disjunctive.Always {
			fork = e
		}
		for _, s := range routes.Out[e] {
			forkOf[routes.Steps[s].When] = fork
		}
	}
	previous := map[int]int32{}
	for _, u := range p.Uses {
		if u.When == disjunctive.Always {
			continue
		}
		if other, seen := previous[forkOf[u.When]]; seen && g.size[g.parent.Find(other)]+g.size[g.parent.Find(u.Resource)] <= limit {
			g.join(u.Resource, other)
		}
		previous[forkOf[u.When]] = u.Resource
	}
}

// joinNeighbours joins each group of the smaller half to one neighbour, until count are left.
func (g *grouping) joinNeighbours(p *disjunctive.Program, count int) {
	traffic := make([]map[int32]int, len(g.parent))
	var roots []int32
	for r := range int32(len(g.parent)) {
		if g.parent.Find(r) == r {
			roots, traffic[r] = append(roots, r), map[int32]int{}
		}
	}
	for i := 1; i < len(p.Uses); i++ {
		if a, b := g.parent.Find(p.Uses[i-1].Resource), g.parent.Find(p.Uses[i].Resource); a != b && p.Uses[i-1].Train == p.Uses[i].Train {
			traffic[a][b]++
			traffic[b][a]++
		}
	}
	slices.SortStableFunc(roots, func(a, b int32) int { return cmp.Compare(g.size[a], g.size[b]) })
	grown := make([]bool, len(g.parent))
	for i, a := range roots[:len(roots)/2] {
		if g.groups <= count || grown[a] {
			continue
		}
		best, most := roots[i+1], 0.0 // a group with no neighbour joins the next smallest
		for b, trains := range traffic[a] {
			if pull := float64(trains) / float64(g.size[g.parent.Find(b)]); pull > most || pull == most && b < best {
				best, most = b, pull
			}
		}
		g.join(a, best)
		grown[g.parent.Find(a)] = true
	}
}
