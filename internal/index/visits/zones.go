package visits

import (
	"slices"
	"sort"

	"github.com/railmilp/railmilp/problem/revision"
)

// Zone is a span of time, with both ends included. A train that begins a section
// within it has a least duration that is Extra longer there. The zones of a
// section cover all time, in order.
type Zone struct{ From, To, Extra int64 }

// ZonesOf returns the zones that a visit may begin in: nil if it is never slowed.
func (x *Index) ZonesOf(v *Visit) []Zone {
	if zones := x.Zones[v.Section]; zones != nil && x.Users[v.User].Role != Work {
		return zones
	}
	return nil
}

// ZoneAt returns the index and the extra of the zone in which a visit begins at a time.
func (x *Index) ZoneAt(v *Visit, begin int64) (zone int32, extra int64) {
	return zoneAt(x.ZonesOf(v), begin)
}

func zoneAt(zones []Zone, begin int64) (zone int32, extra int64) {
	if zones == nil {
		return 0, 0
	}
	z := sort.Search(len(zones)-1, func(z int) bool { return begin <= zones[z].To })
	return int32(z), zones[z].Extra
}

// Longest returns the longest that a visit may last in any zone.
func (x *Index) Longest(v *Visit) int64 {
	if v.MaxWait == Unlimited {
		return Unlimited
	}
	var extra int64
	for _, zone := range x.ZonesOf(v) {
		extra = max(extra, zone.Extra)
	}
	return v.MaxDuration(extra)
}

func (b *builder) zones() {
	p := b.Problem
	restrictions := make([][]revision.SpeedRestriction, len(p.Sections))
	for _, r := range p.SpeedRestrictions {
		if j := b.sections[r.Section]; r.Extra > 0 && r.During[0] < r.During[1] {
			restrictions[j] = append(restrictions[j], r)
		}
	}
	b.Zones = make([][]Zone, len(p.Sections))
	for j, here := range restrictions {
		if here != nil {
			b.Zones[j] = zonesOf(here)
		}
	}
}

// zonesOf starts a zone wherever the largest extra changes.
func zonesOf(restrictions []revision.SpeedRestriction) []Zone {
	var borders []int64
	for _, r := range restrictions {
		borders = append(borders, int64(r.During[0]), int64(r.During[1]))
	}
	slices.Sort(borders)
	zones := []Zone{{From: -Unlimited, To: Unlimited}}
	for _, at := range slices.Compact(borders) {
		var extra int64
		for _, r := range restrictions {
			if int64(r.During[0]) <= at && at < int64(r.During[1]) {
				extra = max(extra, r.Extra)
			}
		}
		if last := &zones[len(zones)-1]; extra != last.Extra {
			last.To = at - 1
			zones = append(zones, Zone{From: at, To: Unlimited, Extra: extra})
		}
	}
	return zones
}
