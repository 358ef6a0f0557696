package linesearch

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/railmilp/railmilp/internal/index/network"
)

// construct places all graphs, and reports whether that worked within so many
// placements. A graph that has often been pushed out grows firm, so that the
// hard ones settle first. The faults that arise are added to the trouble.
func (p *plan) construct(ctx context.Context, f *flows, placements int, seen trouble) bool {
	clear(p.placed)
	clear(p.firmness)
	p.waiting = p.rng.Perm(len(p.graphs))
	for i := 0; i < placements && len(p.waiting) > 0 && ctx.Err() == nil; i++ {
		g := p.waiting[0]
		w := wish{flows: f, noise: 0.3, push: 1}
		// Pin a graph that keeps coming back, or it may go round in a circle.
		if legs := p.graphs[g].Legs; p.firmness[g] > 2 && p.rng.IntN(8) == 0 {
			w.fixed, w.leg, w.slot = true, p.drawLeg(legs), p.rng.IntN(p.net.Slots)
		}
		if p.placeNext(ctx, w); !w.fixed {
			seen.add(p.net, p.faults)
		}
	}
	return len(p.waiting) == 0
}

// trouble counts, by place and line, the faults that no path could avoid.
type trouble map[string]map[string]int

func (t trouble) add(n *network.Network, faults []network.Fault) {
	for _, fault := range faults {
		place := "segment " + n.SegmentName(fault.A)
		if slices.Contains([]network.Rule{network.Platform, network.Opposing, network.Turnaround, network.Connection, network.Departs}, fault.Rule) {
			place = "station " + n.Problem.Stations[fault.Station].ID
		}
		place = fmt.Sprintf("the %s rule at %s", fault.Rule, place)
		if t[place] == nil {
			t[place] = map[string]int{}
		}
		t[place][n.Problem.Lines[n.Legs[fault.A].Line].ID]++
		t[place][n.Problem.Lines[n.Legs[fault.B].Line].ID]++
	}
}

// worst describes the places with most faults.
func (t trouble) worst() []string {
	const shown = 3
	faults := map[string]int{}
	for place, lines := range t {
		for _, count := range lines {
			faults[place] += count
		}
	}
	places := slices.SortedFunc(maps.Keys(t), func(a, b string) int { return cmp.Or(faults[b]-faults[a], cmp.Compare(a, b)) })
	var reasons []string
	for _, place := range places[:min(len(places), shown)] {
		// Lines that were only now and then in the way are not the cause.
		lines, most := slices.Sorted(maps.Keys(t[place])), slices.Max(slices.Collect(maps.Values(t[place])))
		lines = slices.DeleteFunc(lines, func(line string) bool { return 10*t[place][line] < most })
		reasons = append(reasons, fmt.Sprintf("the search found no room for %s under %s", strings.Join(lines, ", "), place))
	}
	return reasons
}

// of returns the faults that a line had a part in.
func (t trouble) of(line string) (faults int) {
	for _, lines := range t {
		faults += lines[line]
	}
	return faults
}
