package railway

import (
	"math"
	"slices"
	"strings"

	"github.com/railmilp/railmilp/problem/dispatch"
)

// place is where the front of a train can be in a dispatch problem: a stretch
// of track, or several among which a train chooses.
type place struct {
	// tracks has a resource for each.
	tracks []string
	// area is set if the place is all the resources whose names begin so.
	area string
	// choice says that two trains can be here at once.
	choice bool
	// seconds is the time that a fast train needs here, and through the least that any needs to run through.
	seconds, through float64
	// next and previous list the places that trains go to and come from.
	next, previous []*place
	station        bool

	// branch is nil until the place is laid, at some seconds along it, for a train that ran down or up.
	branch *branch
	along  Extent
	down   bool

	// Where it is drawn.
	Extent
	// inStation is an index of the line's stations, or -1; lanes are its tracks' indices there.
	inStation int
	lanes     []int
	// beside counts the tracks that were laid beside it earlier, for its direction.
	beside int
}

func (p *place) isThroat() bool { return strings.HasPrefix(p.tracks[0], throatMark) }

func (p *place) twoWay() bool {
	return slices.ContainsFunc(p.next, func(q *place) bool { return slices.Contains(p.previous, q) })
}

// position is a place and one of its tracks. The place is nil for an operation without resources.
type position struct {
	*place
	track int
}

// network is the places of a dispatch problem.
type network struct {
	places []*place
	// at has the position of each train's operations, and before their predecessors.
	at     [][]position
	before [][][]int
	// stops lists the pairs of places between which a train can stand without holding anything.
	stops [][2]*place
}

func networkOf(p *dispatch.Problem) *network {
	n := &network{at: make([][]position, len(p.Trains)), before: make([][][]int, len(p.Trains))}
	users := map[string]int{}
	for i, train := range p.Trains {
		n.before[i] = make([][]int, len(train))
		for op := range train {
			for _, next := range train[op].Successors {
				n.before[i][next] = append(n.before[i][next], op)
			}
			for _, use := range train[op].Resources {
				users[use.Resource]++
			}
		}
	}
	fronts, groups := make([][]string, len(p.Trains)), grouping{parent: map[string]string{}, choice: map[string]bool{}}
	named := namesAreas(p, users)
	for i, train := range p.Trains {
		if named {
			fronts[i] = groups.joinAreas(train, n.before[i])
		} else {
			fronts[i] = frontsOf(train, n.before[i], users)
			groups.joinParallel(train, n.before[i], fronts[i])
		}
	}
	if !named {
		groups.joinThroats(p, n.before, fronts)
	}
	positions := map[string]position{}
	places := map[string]*place{}
	for i := range p.Trains {
		n.at[i] = make([]position, len(fronts[i]))
		for op, resource := range fronts[i] {
			if _, known := positions[resource]; !known && resource != "" {
				root := groups.root(resource)
				if places[root] == nil {
					places[root] = &place{through: math.Inf(1), inStation: -1}
					if named {
						places[root].area = areaOf(resource)
					}
					n.places = append(n.places, places[root])
				}
				at := places[root]
				positions[resource] = position{at, len(at.tracks)}
				at.tracks, at.choice = append(at.tracks, resource), at.choice || groups.choice[resource]
			}
			n.at[i][op] = positions[resource]
		}
	}
	n.link(p)
	n.measure(p)
	if !named {
		n.findStations()
	}
	return n
}

// link finds the neighbours of each place, and the stops between them.
func (n *network) link(p *dispatch.Problem) {
	linked, stops := map[[2]*place]bool{}, map[[2]*place]bool{}
	for i, train := range p.Trains {
		last := make([]*place, len(train)) // before an operation without resources
		for op := range train {
			from := n.at[i][op].place
			stopped := from == nil
			if stopped {
				from = last[op]
			}
			for _, next := range train[op].Successors {
				to := n.at[i][next].place
				pair := [2]*place{from, to}
				if from == nil || to == nil || from == to {
					last[next] = from
					continue
				}
				if !linked[pair] {
					linked[pair], from.next, to.previous = true, append(from.next, to), append(to.previous, from)
				}
				if stopped && !stops[pair] {
					stops[pair], n.stops = true, append(n.stops, pair)
				}
			}
		}
	}
}

// measure finds how long trains need at each place. Most stops are left out,
// by taking the lower quartile of the trains.
func (n *network) measure(p *dispatch.Problem) {
	times := map[*place][]float64{}
	for i, train := range p.Trains {
		spent, entered := make([]float64, len(train)), make([]bool, len(train))
		least := map[*place]float64{}
		for op := range train {
			at := n.at[i][op].place
			if at == nil {
				continue
			}
			for k, before := range n.before[i][op] {
				from, earlier := n.at[i][before].place, 0.0
				if from == at {
					earlier = spent[before]
				}
				if k == 0 || earlier < spent[op] {
					spent[op], entered[op] = earlier, from != nil && (from != at || entered[before])
				}
			}
			spent[op] += float64(train[op].MinDuration)
			for _, next := range train[op].Successors {
				to := n.at[i][next].place
				if old, known := least[at]; to != at && (!known || spent[op] < old) {
					least[at] = spent[op]
				}
				if to != at && to != nil && entered[op] {
					at.through = min(at.through, spent[op])
				}
			}
		}
		for at, seconds := range least {
			times[at] = append(times[at], seconds)
		}
	}
	for _, at := range n.places {
		at.seconds = max(quantile(times[at], 0.25), 1)
		// Less than this is a stop rather than the time to run a station's length.
		const longestStop = 90
		if math.IsInf(at.through, 1) || at.through <= longestStop {
			at.through = 0
		}
	}
}

// findStations picks the places with a choice of tracks, unless they join
// shorter ones as double track does, and the halts: short places between long ones.
func (n *network) findStations() {
	const halt = 0.3
	for _, at := range n.places {
		neighbours := slices.Concat(at.next, at.previous)
		if at.choice {
			at.station = !slices.ContainsFunc(neighbours, func(q *place) bool { return q.choice && 1.5*q.seconds < at.seconds })
		} else {
			at.station = len(neighbours) > 0 && !at.isThroat() && !slices.ContainsFunc(neighbours, func(q *place) bool { return q.choice || at.seconds > halt*q.seconds })
		}
	}
	for _, at := range n.places {
		if at.station && at.through == 0 {
			at.seconds = 1
		}
	}
}
