package railway

import (
	"cmp"
	"slices"
	"strings"

	"github.com/railmilp/railmilp/problem/dispatch"
)

func holds(op *dispatch.Operation, resource string) bool {
	return slices.ContainsFunc(op.Resources, func(u dispatch.Use) bool { return u.Resource == resource })
}

// frontsOf returns for each operation the resource that stands for where the
// train is: the busiest that it newly takes, or else the last one while it holds
// that, or else the busiest that it still holds.
func frontsOf(train dispatch.Train, before [][]int, users map[string]int) []string {
	fronts := make([]string, len(train))
	for op := range train {
		if len(train[op].Resources) == 0 {
			continue
		}
		rank := func(use dispatch.Use) int {
			switch {
			case len(before[op]) == 0 || !holds(&train[before[op][0]], use.Resource):
				return 0
			case use.Resource == fronts[before[op][0]]:
				return 1
			}
			return 2
		}
		fronts[op] = slices.MinFunc(train[op].Resources, func(a, b dispatch.Use) int {
			return cmp.Or(rank(a)-rank(b), users[b.Resource]-users[a.Resource], cmp.Compare(a.Resource, b.Resource))
		}).Resource
	}
	return fronts
}

// grouping is a union-find structure over resources.
type grouping struct {
	parent map[string]string
	choice map[string]bool
}

func (g grouping) root(resource string) string {
	parent, joined := g.parent[resource]
	if !joined {
		return resource
	}
	g.parent[resource] = g.root(parent)
	return g.parent[resource]
}

// joinParallel groups the resources of operations that have the same predecessors and successors.
func (g grouping) joinParallel(train dispatch.Train, before [][]int, fronts []string) {
	for op := range train {
		if fronts[op] == "" || len(before[op]) == 0 {
			continue
		}
		for _, other := range train[before[op][0]].Successors {
			if other >= op || fronts[other] == "" || !slices.Equal(before[op], before[other]) || !sameSet(train[op].Successors, train[other].Successors) {
				continue
			}
			if a, b := g.root(fronts[op]), g.root(fronts[other]); a != b {
				g.parent[a] = b
			}
			if !slices.ContainsFunc(train[op].Resources, func(u dispatch.Use) bool { return holds(&train[other], u.Resource) }) {
				g.choice[fronts[op]] = true
				break
			}
		}
	}
}

func sameSet(a, b []int) bool {
	return len(a) == len(b) && !slices.ContainsFunc(a, func(x int) bool { return !slices.Contains(b, x) })
}

// throatMark starts the names that stand for throats, and is in no resource's.
const throatMark = "\x00"

// joinThroats finds the switches at a station's ends: resources such as
// "Birch.west.a" where there are tracks "Birch.1" and "Birch.2". All between the
// station and one line get one name, as the two directions may use different ones.
func (g grouping) joinThroats(p *dispatch.Problem, before [][][]int, fronts [][]string) {
	start := func(resource string) string { name, _, _ := strings.Cut(resource, "."); return name }
	stations := map[string]bool{}
	for resource := range g.choice {
		if strings.Count(resource, ".") == 1 {
			stations[start(resource)] = true
		}
	}
	for i, train := range p.Trains {
		own := slices.Clone(fronts[i])
		isThroat := func(op int) bool { return stations[start(own[op])] && strings.Count(own[op], ".") > 1 }
		for op := range train {
			if !isThroat(op) {
				continue
			}
			outer, inner := op, op
			for isThroat(outer) && len(before[i][outer]) > 0 {
				outer = before[i][outer][0]
			}
			for isThroat(inner) && len(train[inner].Successors) > 0 {
				inner = train[inner].Successors[0]
			}
			if start(own[outer]) == start(own[op]) {
				outer = inner
			}
			fronts[i][op] = throatMark + start(own[op]) + throatMark + start(own[outer])
		}
	}
}

// areaOf returns the start of a name such as "ZUE_41". A line such as "ZUE-ZAU_101" is one area in both directions.
func areaOf(resource string) string {
	ends := strings.Split(resource[:max(strings.LastIndex(resource, "_"), 0)], "-")
	slices.Sort(ends)
	return cmp.Or(strings.Join(ends, "-"), resource)
}

// namesAreas reports whether a problem has a resource for each switch and signal
// block, named after its station or line. The two directions then share hardly
// any, so only the names can put them side by side.
func namesAreas(p *dispatch.Problem, users map[string]int) bool {
	operations, several, sizes, grouped := 0, 0, map[string]int{}, 0
	for _, train := range p.Trains {
		for _, op := range train {
			operations, several = operations+min(len(op.Resources), 1), several+end(len(op.Resources) > 1)
		}
	}
	for resource := range users {
		sizes[areaOf(resource)]++
	}
	for _, size := range sizes {
		grouped += size * end(size > 1)
	}
	return 3*several > operations && 3*grouped > 2*len(users)
}

// joinAreas groups resources by area, and returns the one that stands for each
// operation: the last one while the train holds that, or else the first listed.
func (g grouping) joinAreas(train dispatch.Train, before [][]int) []string {
	fronts := make([]string, len(train))
	for op := range train {
		if len(before[op]) > 0 && holds(&train[op], fronts[before[op][0]]) {
			fronts[op] = fronts[before[op][0]]
		} else if len(train[op].Resources) > 0 {
			resource := train[op].Resources[0].Resource
			fronts[op], g.parent[resource], g.choice[resource] = resource, areaOf(resource)+"\x00", true
		}
	}
	return fronts
}
