package railway

import (
	"cmp"
	"slices"
	"sort"
	"strings"
)

// site is a station on a branch, before it has a height.
type site struct {
	along  Extent
	places []*place
	// stop has the two places that it lies between, if it has none of its own.
	stop [2]*place
}

// sitesOn returns a branch's stations in order. Those that overlap become one,
// and so does every place within one.
func (n *network) sitesOn(b *branch) []site {
	var found, sites []site
	for _, at := range b.places {
		if at.station {
			found = append(found, site{along: at.along})
		}
	}
	for _, stop := range n.stops {
		if stop[0].branch == b && stop[1].branch == b && !stop[0].station && !stop[1].station {
			at := stopBetween(stop[0], stop[1])
			found = append(found, site{along: Extent{at, at}, stop: stop})
		}
	}
	slices.SortStableFunc(found, func(a, b site) int {
		return cmp.Or(cmp.Compare(a.along.Top, b.along.Top), cmp.Compare(b.along.Bottom, a.along.Bottom))
	})
	for _, s := range found {
		if k := len(sites) - 1; k >= 0 && (s.along.Top < sites[k].along.Bottom || s.along.Bottom <= sites[k].along.Bottom) {
			sites[k].along.Bottom = max(sites[k].along.Bottom, s.along.Bottom)
		} else {
			sites = append(sites, s)
		}
	}
	for _, at := range b.places {
		k := sort.Search(len(sites), func(k int) bool { return sites[k].along.Bottom >= at.along.Bottom })
		if k < len(sites) && sites[k].along.Top <= at.along.Top && !at.isThroat() {
			sites[k].places = append(sites[k].places, at)
		}
	}
	return sites
}

// stopBetween returns where a train stands between two places.
func stopBetween(from, to *place) float64 {
	return from.along.edge(to.along.Middle() > from.along.Middle())
}

// scale turns seconds along a branch into heights. It is linear between its
// knots, and jumps at a station that has no length.
type scale []Point

// at returns a height: at a jump, that below or above it.
func (s scale) at(along float64, below bool) float64 {
	k := sort.Search(len(s), func(k int) bool { return s[k][0] > along || !below && s[k][0] == along })
	if k == 0 || k == len(s) {
		return s[min(k, len(s)-1)][1]
	}
	a, b := s[k-1], s[k]
	if b[0] == along {
		return b[1]
	}
	return a[1] + (b[1]-a[1])*(along-a[0])/(b[0]-a[0])
}

func (s scale) of(along Extent) Extent {
	return between(s.at(along.Top, true), s.at(along.Bottom, false))
}

// addBranch gives heights to a branch's places, and adds its stations. A unit of height is some seconds.
func (d *Dispatch) addBranch(b *branch, sites []site, unit float64) {
	const openLanes = 2
	if b.index > 0 {
		d.NewBranch()
	}
	first := len(d.Stations)
	knots, overhang := scale{{b.Top, d.Depth}}, 0.0
	advance := func(to, nextOverhang float64) {
		if from := knots[len(knots)-1][0]; to > from {
			d.Depth += max((to-from)/unit-overhang-nextOverhang, min(shortestGap, 0.1+3*(to-from)/unit))
		}
		knots, overhang = append(knots, Point{to, d.Depth}), nextOverhang
	}
	if b.joins[0] != nil {
		b.junctions[0] = d.addJunction()
	}
	for _, s := range sites {
		station := d.namer.station(s)
		height := bandHeight(cmp.Or(len(station.Tracks), openLanes))
		if height > 0 || slices.ContainsFunc(s.places, func(at *place) bool { return at.through > 0 }) {
			height = max(height, s.along.length()/unit)
		}
		advance(s.along.Top, (height-s.along.length()/unit)/2)
		station.Extent, d.Depth = Extent{d.Depth, d.Depth + height}, d.Depth+height
		knots = append(knots, Point{s.along.Bottom, d.Depth})
		lane := 0
		for _, at := range s.places {
			at.inStation = len(d.Stations)
			for range at.tracks {
				at.lanes, lane = append(at.lanes, lane), lane+end(at.choice)
			}
			lane += end(!at.choice)
		}
		if len(s.places) == 0 {
			d.stops[stopKey{b, s.along.Top}] = len(d.Stations)
		}
		d.Stations = append(d.Stations, station)
	}
	advance(b.Bottom, 0)
	if b.joins[1] != nil {
		b.junctions[1] = d.addJunction()
	}
	for _, at := range b.places {
		if at.Extent = knots.of(at.along); at.inStation >= 0 {
			at.Extent = d.Stations[at.inStation].Extent
		}
	}
	d.addStretches(b, d.Stations[first:])
}

// addJunction adds a station that is named once all branches are there.
func (d *Dispatch) addJunction() int {
	d.Stations = append(d.Stations, Station{Extent: Extent{d.Depth, d.Depth}, Repeated: true})
	return len(d.Stations) - 1
}

// addStretches cuts a branch's open line wherever a place begins or ends, finds
// the single track, and names what the stations do not.
func (d *Dispatch) addStretches(b *branch, stations []Station) {
	var cuts []float64
	var open []*place
	var skipped []Extent // by a train that goes from one place straight to a distant one
	for _, at := range b.places {
		cuts = append(cuts, at.Top, at.Bottom)
		if at.inStation < 0 {
			open = append(open, at)
		}
		for _, next := range at.next {
			if gap := (Extent{min(at.Bottom, next.Bottom), max(at.Top, next.Top)}); next.branch == b && gap.length() > 0 {
				skipped = append(skipped, gap)
			}
		}
	}
	for _, s := range stations {
		cuts = append(cuts, s.Top, s.Bottom)
	}
	slices.Sort(cuts)
	cuts = slices.Compact(cuts)
	for k := 1; k < len(cuts); k++ {
		e := Extent{cuts[k-1], cuts[k]}
		covers := func(other Extent) bool { return other.Top <= e.Top && e.Bottom <= other.Bottom }
		here := slices.DeleteFunc(slices.Clone(open), func(at *place) bool { return !covers(at.Extent) })
		if len(here) == 0 || slices.ContainsFunc(stations, func(s Station) bool { return covers(s.Extent) }) {
			continue
		}
		var tracks []string
		var used [2]int // by trains that run up and down
		for _, at := range here {
			if at.beside = max(at.beside, used[end(at.down)]); !at.isThroat() {
				tracks = append(tracks, at.tracks...)
			}
			if used[end(at.down)] += len(at.tracks); at.twoWay() {
				used[end(!at.down)] += len(at.tracks)
			}
		}
		if len(here) == 1 && !here[0].choice && !here[0].isThroat() && !slices.ContainsFunc(skipped, covers) {
			d.addSingle(e)
		}
		above := slices.IndexFunc(stations, func(s Station) bool { return s.Bottom == e.Top })
		below := slices.IndexFunc(stations, func(s Station) bool { return s.Top == e.Bottom })
		switch {
		case here[0].area != "":
			for _, at := range here { // The stations' names say what lies between them.
				if at.Top == e.Top && !strings.Contains(at.area, "-") {
					d.Sections = append(d.Sections, Station{Name: at.area, IDs: at.tracks, Extent: at.Extent})
				}
			}
		case above >= 0 && below >= 0, tracks == nil:
		case above >= 0 && e.Bottom == cuts[len(cuts)-1]:
			d.ends = append(d.ends, lineEnd{e, e.Bottom, tracks, stations[above].Top})
		case below >= 0 && e.Top == cuts[0]:
			d.ends = append(d.ends, lineEnd{e, e.Top, tracks, stations[below].Top})
		case !slices.ContainsFunc(stations, func(s Station) bool { return slices.Contains(words(tracks[0]), s.Name) }):
			d.Sections = append(d.Sections, Station{Name: listed(tracks), IDs: tracks, Extent: e})
		}
	}
}

func (l *Line) addSingle(e Extent) {
	if k := len(l.Single) - 1; k >= 0 && l.Single[k].Bottom == e.Top {
		l.Single[k].Bottom = e.Bottom
	} else {
		l.Single = append(l.Single, e)
	}
}
