package importers

import (
	"cmp"
	"context"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/railmilp/railmilp/internal/files/sheet"
)

// samePlace is the most kilometres between two platforms of one station.
const samePlace = 1.0

// platformSuffix matches the end of a name such as "Central, Platform 2".
var platformSuffix = regexp.MustCompile(`(?i)[\s,(-]+((platform|plat\.|track|gleis|gl\.|voie|spoor|binario)\s*(\d+\s?[a-z]?|[a-z])|(north|south|east|west)bound)\)?$`)

type gtfsStop struct {
	station
	parent string
}

// readStops makes one station of the stops that share a parent, and of those
// that share a name and lie close together.
func (g *gtfsReader) readStops(ctx context.Context) error {
	var stops []gtfsStop
	index := map[string]int{}
	err := g.files.scan(ctx, "stops.txt", []string{"stop_id"}, []string{"stop_name", "stop_lat", "stop_lon", "parent_station"}, func(f []string) error {
		stop := gtfsStop{station: station{id: strings.Clone(f[0]), name: strings.Clone(cmp.Or(sheet.Clean(f[1]), f[0]))}, parent: strings.Clone(f[4])}
		if _, again := index[stop.id]; again {
			g.result.leaveOut(stop.id, "repeated rows of stops.txt")
			return nil
		}
		stop.locate(f[2], f[3])
		index[stop.id], stops = len(stops), append(stops, stop)
		return validText(f[0], f[1])
	})
	g.stopOf = make(map[string]place, len(stops))
	for _, stop := range stops {
		top := stop
		for range 2 { // from a boarding area to its platform, and on to its station
			if i, ok := lookUp(index, top.parent); ok && top.parent != "" {
				top = stops[i]
			}
		}
		s, known := g.stopOf[top.id]
		if !known {
			s = g.stationFor(top.station)
		}
		if st := &g.list[s]; !st.located {
			st.lat, st.lon, st.located, st.stated = stop.lat, stop.lon, stop.located, st.stated || stop.stated
		}
		g.stopOf[top.id], g.stopOf[stop.id] = s, s
		if g.alias(s, stop.id); stop.parent == "" || !platformSuffix.MatchString(" "+stop.name) {
			g.alias(s, stop.name)
		}
	}
	g.byID = g.stopOf
	return err
}

// lookUp finds an id, also if it is a number that one of the files has as 12.0.
func lookUp[T any](index map[string]T, id string) (found T, ok bool) {
	if found, ok = index[id]; !ok {
		found, ok = index[sheet.Whole(id)]
	}
	if !ok && id != "" && strings.Trim(id, "0123456789") == "" {
		found, ok = index[id+".0"]
	}
	return found, ok
}

func (g *gtfsReader) stationFor(stop station) place {
	stop.name = cmp.Or(platformSuffix.ReplaceAllString(stop.name, ""), stop.name)
	for _, s := range g.byName[nameKey(stop.name)] {
		other := g.list[s]
		if nameKey(other.name) == nameKey(stop.name) && (!stop.located || !other.located || stop.distance(other) <= samePlace) {
			return s
		}
	}
	return g.add(stop)
}

// nameStations tells apart the stations in use that share a name, by their ids.
func (g *gtfsReader) nameStations() {
	for _, t := range g.trips {
		for _, c := range t.calls {
			g.list[c.station].served = true
		}
	}
	bearers := map[string][]place{}
	for s, st := range g.list {
		bearers[st.name] = append(bearers[st.name], place(s))
	}
	for s := range g.list {
		st := &g.list[s]
		rivals := slices.DeleteFunc(slices.Clone(bearers[st.name]), func(other place) bool { return other == place(s) || st.served && !g.list[other].served })
		if len(rivals) > 0 {
			st.name = fmt.Sprintf("%s (%s)", st.name, st.id)
			g.alias(place(s), st.name)
		}
	}
}
