package importers

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"
)

// line is a sequence of neighbouring stations. It may reach beyond the part that
// was asked for, so that a train that passes an end without a stop is not cut short.
type line struct {
	*network
	path     []place
	position map[place]int
	// at is how far along each station lies, for interpolation.
	at []float64
	// first and last are the positions of the ends that were asked for.
	first, last int
	// stated says that the source gives the order, so that every train follows it.
	stated bool
}

// maxCandidates is how many ways between two stations are compared.
const maxCandidates = 12

// chooseLine finds the line that the options ask for.
func (n *network) chooseLine(ctx context.Context, infra *infrastructure, opts *Options, r *Result) (*line, error) {
	waypoints, err := n.waypoints(opts, r)
	if err != nil {
		return nil, err
	}
	stated := n.order
	if stated == nil {
		stated = infra.byKilometre()
	}
	var l *line
	switch {
	case waypoints == nil:
		l = n.busiestLine(stated, infra)
		r.assume("the line runs from %s to %s (--from, --to)", n.name(l.path[0]), n.name(l.path[len(l.path)-1]))
	case orient(stated, waypoints) != nil:
		l = n.newLine(orient(stated, waypoints), waypoints, infra, true)
	default:
		if l, err = n.lineThrough(ctx, waypoints, infra); err != nil {
			return nil, err
		}
	}
	infra.alongLine(l.path)
	if !l.stated {
		var names []string
		for _, s := range l.stops() {
			names = append(names, n.name(s))
		}
		r.Assumed = append(r.Assumed, Remark{Text: "the line's stations, in the order that its trains show; --via chooses another way", Names: names})
	}
	return l, nil
}

func (n *network) waypoints(opts *Options, r *Result) ([]place, error) {
	if opts.From == "" {
		return nil, nil
	}
	var waypoints []place
	for _, word := range slices.Concat([]string{opts.From}, opts.Via, []string{opts.To}) {
		s, err := n.findLoosely(word, r)
		if err != nil {
			return nil, err
		}
		if slices.Contains(waypoints, s) {
			return nil, fmt.Errorf("--from, --via and --to name %q twice; a line needs different stations", n.name(s))
		}
		waypoints = append(waypoints, s)
	}
	return waypoints, nil
}

// orient returns the path in the direction in which it passes all waypoints in
// order, or nil if it does in neither.
func orient(path, waypoints []place) []place {
	at := make([]int, len(waypoints))
	for i, s := range waypoints {
		if at[i] = slices.Index(path, s); at[i] < 0 {
			return nil
		}
	}
	if path = slices.Clone(path); at[0] > at[len(at)-1] {
		slices.Reverse(path)
		slices.Reverse(at)
	}
	if !slices.IsSorted(at) {
		return nil
	}
	return path
}

// newLine grows a backbone into a line between the first and last waypoint, or
// between its ends if there are none.
func (n *network) newLine(backbone, waypoints []place, infra *infrastructure, stated bool) *line {
	l := &line{network: n, path: n.grow(backbone), stated: stated}
	l.position, l.at, l.last = positionsOf(l.path), n.milestones(l.path), len(l.path)-1
	if waypoints != nil {
		l.first, l.last = l.position[waypoints[0]], l.position[waypoints[len(waypoints)-1]]
	}
	if km := infra.kilometres(l.path); km != nil && stated {
		l.at = km
	}
	return l
}

// stops returns the stations between the ends that were asked for.
func (l *line) stops() []place { return l.path[l.first : l.last+1] }

// lineThrough compares the ways that trains take through the waypoints, and
// returns the one that the most trains follow from end to end.
func (n *network) lineThrough(ctx context.Context, waypoints []place, infra *infrastructure) (*line, error) {
	for _, s := range waypoints {
		if !n.list[s].served {
			return nil, fmt.Errorf("no train calls at %q on that day; trains call at %s", n.name(s), firstFew(n.servedNames()))
		}
	}
	through := n.touching([]place{waypoints[0], waypoints[len(waypoints)-1]})
	slices.SortStableFunc(through, func(a, b pattern) int { return cmp.Compare(b.trains, a.trains) })
	var best *line
	bestTrains, tried := 0, 0
	for _, p := range through {
		backbone := simpleWay(placesOf(p.calls), waypoints)
		if backbone == nil || tried == maxCandidates {
			continue
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		tried++
		l := n.newLine(backbone, waypoints, infra, false)
		if trains := l.endToEnd(through); best == nil || trains > bestTrains || trains == bestTrains && len(l.path) > len(best.path) {
			best, bestTrains = l, trains
		}
	}
	if best != nil {
		return best, nil
	}
	backbone, err := n.joinWaypoints(waypoints)
	if err != nil {
		return nil, err
	}
	return n.newLine(backbone, waypoints, infra, false), nil
}

// simpleWay returns the longest part of a train's way that passes the waypoints
// in order and no station twice, or nil.
func simpleWay(way, waypoints []place) []place {
	var best []place
	seen := map[place]int{}
	start := 0
	for i := 0; i <= len(way); i++ {
		earlier, again := 0, true
		if i < len(way) {
			earlier, again = seen[way[i]]
			seen[way[i]] = i
		}
		if again && (i == len(way) || earlier >= start) {
			if part := orient(way[start:i], waypoints); len(part) > len(best) {
				best = part
			}
			start = earlier + 1
		}
	}
	return best
}

// joinWaypoints finds a way through waypoints that no one train passes.
func (n *network) joinWaypoints(waypoints []place) ([]place, error) {
	path := waypoints[:1:1]
	for i, to := range waypoints[1:] {
		leg := n.quickest(waypoints[i], to)
		if leg == nil {
			return nil, fmt.Errorf("no trains lead from %q to %q, even with changes; from there they run to %s",
				n.name(waypoints[i]), n.name(to), firstFew(n.destinations(waypoints[i])))
		}
		path = append(path, leg[1:]...)
	}
	if len(positionsOf(path)) < len(path) {
		return nil, fmt.Errorf("the way from %q to %q through --via passes a station twice; give the stations in their order on one line",
			n.name(waypoints[0]), n.name(waypoints[len(waypoints)-1]))
	}
	return path, nil
}

func (n *network) destinations(from place) []string {
	names := map[string]bool{}
	for _, i := range n.calling[from] {
		calls := n.patterns[i].calls
		names[n.name(calls[len(calls)-1].station)] = true
	}
	delete(names, n.name(from))
	return slices.Sorted(maps.Keys(names))
}

// busiestLine returns the stated line or, if there is none, the whole network if
// it is one line, or else the way of the trains that make the most calls. It
// runs in the direction of most trains.
func (n *network) busiestLine(stated []place, infra *infrastructure) *line {
	backbone := stated
	if len(stated) < 2 {
		busiest := slices.MaxFunc(n.patterns, func(a, b pattern) int {
			return cmp.Compare(a.trains*len(a.calls), b.trains*len(b.calls))
		})
		backbone = simpleWay(placesOf(busiest.calls), placesOf(busiest.calls[:2]))
	}
	whole := n.extend(n.grow(backbone))
	if served := slices.DeleteFunc(slices.Clone(whole), func(s place) bool { return !n.list[s].served }); len(served) == len(n.calling) {
		backbone = whole
	}
	l := n.newLine(backbone, nil, infra, len(stated) >= 2)
	forward := 0
	for _, p := range n.touching(l.path) {
		for _, piece := range l.pieces(p.calls) {
			forward += p.trains * cmp.Compare(l.position[piece[1].station], l.position[piece[0].station])
		}
	}
	if forward >= 0 {
		return l
	}
	backbone = slices.Clone(l.path)
	slices.Reverse(backbone)
	return n.newLine(backbone, nil, infra, l.stated)
}

// extend prolongs a path at both ends, along trains that go on from there: first
// along those that come from the path, as they show which way is onward.
func (n *network) extend(path []place) []place {
	for _, throughOnly := range [...]bool{true, true, false, false} {
		for onward := n.onward(path, throughOnly); onward != nil; onward = n.onward(path, throughOnly) {
			path = n.grow(append(path, onward...))
		}
		slices.Reverse(path)
	}
	return path
}

// onward returns the most stations that one train calls at beyond a path's last.
func (n *network) onward(path []place, throughOnly bool) []place {
	var best []place
	end := path[len(path)-1]
	for _, i := range n.calling[end] {
		way := placesOf(n.patterns[i].calls)
		for range 2 {
			seen := positionsOf(path)
			known := func(s place) bool { _, on := seen[s]; return on }
			behind, beyond := way[:slices.Index(way, end)], way[slices.Index(way, end)+1:]
			fresh := !slices.ContainsFunc(beyond, known) && len(positionsOf(beyond)) == len(beyond)
			if fresh && len(beyond) > len(best) && (!throughOnly || slices.ContainsFunc(behind, known)) {
				best = slices.Clone(beyond)
			}
			slices.Reverse(way)
		}
	}
	return best
}

// endToEnd counts the trains that follow the line from one end to the other.
func (l *line) endToEnd(patterns []pattern) int {
	trains := 0
	for _, p := range patterns {
		if slices.ContainsFunc(l.pieces(p.calls), func(piece []call) bool { return len(piece) == len(l.stops()) }) {
			trains += p.trains
		}
	}
	return trains
}
