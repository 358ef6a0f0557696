package importers

import "slices"

// How far two trains between the same stations may differ, and still be taken
// to use the same track.
const (
	// straight is the greatest ratio of a path to the bee line that is no detour.
	straight = 1.1
	// maxWinding is the greatest such ratio at all.
	maxWinding = 1.8
	// maxZigzag is how much longer a line may get by taking in another train's stops.
	maxZigzag = 1.12
	// stopLoss is the seconds that a stop may cost.
	stopLoss = 120
	// ownLine is the seconds that an express must save before it seems to have a line of its own.
	ownLine = hour / 2
	// easyPace is the kilometres a second that an express can make on any line.
	easyPace = 100.0 / hour
)

// sameWay judges whether a train that runs non-stop between the ends of a path
// passes its stations, from its seconds and those of a stopping train. Without
// positions nothing speaks against it.
func (n *network) sameWay(path []place, express, stopping float64) bool {
	direct, along := n.length(path[0], path[len(path)-1]), n.length(path...)
	if direct == 0 || along == 0 {
		return true
	}
	faster := 1.6
	if along <= straight*direct {
		faster = 3
	}
	return stopping <= faster*express+stopLoss*float64(len(path)-2) && express <= 3*stopping+hour/2
}

// couldKeepTo is more lenient than sameWay, for a line that is known to exist: a
// quick train is on it unless it saves much time at a pace that the line rules out.
func (n *network) couldKeepTo(path []place, express, stopping float64) bool {
	along := n.length(path...)
	return express <= stopping && along <= maxWinding*n.length(path[0], path[len(path)-1]) && (stopping <= express+ownLine || along <= easyPace*express)
}

// grow adds to a path the stations that other trains call at between two of its
// own, where they seem to be on the same track.
func (n *network) grow(backbone []place) []place {
	path := slices.Clone(backbone)
	for size := 0; size != len(path); {
		size = len(path)
		position := positionsOf(path)
		for _, p := range n.touching(path) {
			last := -1
			for k, c := range p.calls {
				if _, on := position[c.station]; !on {
					continue
				}
				if last >= 0 && k > last+1 {
					if wider := n.absorb(path, position, p.calls[last:k+1]); wider != nil {
						path, position = wider, positionsOf(wider)
					}
				}
				last = k
			}
		}
	}
	return n.settleOrder(path, backbone)
}

// absorb returns the path with the inner calls of a stretch whose two ends lie
// on it, or nil if the stretch goes another way.
func (n *network) absorb(path []place, position map[place]int, stretch []call) []place {
	visited, elapsed := placesOf(stretch), make([]float64, len(stretch))
	if len(positionsOf(visited)) < len(visited) {
		return nil
	}
	for k := 1; k < len(stretch); k++ {
		elapsed[k] = elapsed[k-1] + float64(stretch[k].arrival-stretch[k-1].departure)
	}
	total := elapsed[len(elapsed)-1]
	from, to := position[visited[0]], position[visited[len(visited)-1]]
	if from > to {
		from, to = to, from
		slices.Reverse(visited)
		slices.Reverse(elapsed)
		for k := range elapsed {
			elapsed[k] = total - elapsed[k]
		}
	}
	known := path[from : to+1]
	merged := n.interleave(known, visited, elapsed)
	direct, seen := n.hops[pairOf(path[from], path[to])]
	switch length := n.length(merged...); {
	case length == 0 && len(known) > 2 && !n.joins(known, visited):
		return nil
	case length == 0:
	case len(known) == 2 && (length > maxWinding*n.length(known...) || seen && !n.sameWay(visited, direct, total)):
		return nil
	case len(known) > 2 && length > maxZigzag*max(n.length(known...), min(n.length(visited...), maxZigzag*n.length(known...))):
		return nil
	}
	return slices.Concat(path[:from], merged, path[to+1:])
}

// joins reports whether a train shows that two paths with the same ends are one:
// it calls within both, and at a third of their stations.
func (n *network) joins(a, b []place) bool {
	return slices.ContainsFunc(n.touching(slices.Concat(a, b[1:len(b)-1])), func(p pattern) bool {
		within := func(path []place) (calls int) {
			for _, c := range p.calls {
				if slices.Contains(path, c.station) {
					calls++
				}
			}
			return calls
		}
		inner := b[1 : len(b)-1]
		return within(a[1:len(a)-1]) > 0 && within(inner) > 0 && within(a)+within(inner) > 2
	})
}

// interleave merges two paths with the same ends. It puts each new station where
// it makes the least detour or, without positions, where its share of the time falls.
func (n *network) interleave(known, visited []place, elapsed []float64) []place {
	at := n.milestones(known)
	located := n.length(known...) > 0 && n.length(visited...) > 0
	merged, next := []place{known[0]}, 1 // known[next] is the next to be merged
	for k := 1; k < len(visited)-1; k++ {
		best := next
		if located {
			detour := func(i int) float64 {
				return n.length(known[i-1], visited[k], known[i]) - n.length(known[i-1], known[i])
			}
			for i := next + 1; i < len(known); i++ {
				if detour(i) < detour(best) {
					best = i
				}
			}
		}
		for !located && best < len(known)-1 && at[best]*elapsed[len(elapsed)-1] < elapsed[k]*at[len(at)-1] {
			best++
		}
		merged, next = append(append(merged, known[next:best]...), visited[k]), best
	}
	return append(merged, known[next:]...)
}

// settleOrder corrects the guesses of interleave: it reorders the path to suit
// each train that it does not suit yet, unless other trains contradict that.
func (n *network) settleOrder(path, backbone []place) []place {
	position := positionsOf(path)
	before := map[place][]place{}
	require := func(run []place) {
		for k := 1; k < len(run); k++ {
			before[run[k]] = append(before[run[k]], run[k-1])
		}
	}
	require(backbone)
	var unsuited [][]place
	for _, p := range n.touching(path) {
		run := slices.DeleteFunc(placesOf(p.calls), func(s place) bool { _, on := position[s]; return !on })
		if position[run[0]] > position[run[len(run)-1]] {
			slices.Reverse(run)
		}
		switch {
		case len(run) < 3: // two stations show no order
		case slices.IsSortedFunc(run, func(a, b place) int { return position[a] - position[b] }):
			require(slices.Compact(run))
		default:
			unsuited = append(unsuited, run)
		}
	}
	for _, run := range unsuited {
		require(run)
		if sorted := sortAfter(path, before); sorted != nil {
			path = sorted
			continue
		}
		for _, s := range run[1:] {
			before[s] = before[s][:len(before[s])-1]
		}
	}
	return path
}

// sortAfter returns the path with each station after those listed before it, and
// otherwise in the same order, or nil if that is impossible.
func sortAfter(path []place, before map[place][]place) []place {
	var sorted []place
	done := map[place]bool{} // false while a station is being visited
	var visit func(place) bool
	visit = func(s place) bool {
		if finished, seen := done[s]; seen {
			return finished
		}
		done[s] = false
		for _, earlier := range before[s] {
			if !visit(earlier) {
				return false
			}
		}
		done[s], sorted = true, append(sorted, s)
		return true
	}
	for _, s := range path {
		if !visit(s) {
			return nil
		}
	}
	return sorted
}
