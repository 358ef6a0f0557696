package importers

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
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
		lat, latErr := strconv.ParseFloat(strings.Replace(f[2], ",", ".", 1), 64)
		lon, lonErr := strconv.ParseFloat(strings.Replace(f[3], ",", ".", 1), 64)
		if latErr == nil && lonErr == nil && math.Abs(lat) <= 90 && math.Abs(lon) <= 180 {
			stop.lat, stop.lon, stop.located = lat, lon, true
		}
		index[stop.id], stops = len(stops), append(stops, stop)
		return validText(f[0], f[1])
	})
	g.stopOf = make(map[string]place, len(stops))
	for _, stop := range stops {
		top := stop
		for range 2 { // from a boarding area to its platform, and on to its station
			if i, ok := index[top.parent]; ok && top.parent != "" {
				top = stops[i]
			}
		}
		s, known := g.stopOf[top.id]
		if !known {
			s = g.stationFor(top.station)
		}
		g.stopOf[top.id], g.stopOf[stop.id] = s, s
		if g.alias(s, stop.id); stop.parent == "" || !platformSuffix.MatchString(" "+stop.name) {
			g.alias(s, stop.name)
		}
	}
	g.byID = g.stopOf
	return err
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
	used := make([]bool, len(g.list))
	for _, t := range g.trips {
		for _, c := range t.calls {
			used[c.station] = true
		}
	}
	bearers := map[string][]place{}
	for s, st := range g.list {
		bearers[st.name] = append(bearers[st.name], place(s))
	}
	for s := range g.list {
		st := &g.list[s]
		rivals := slices.DeleteFunc(slices.Clone(bearers[st.name]), func(other place) bool { return other == place(s) || used[s] && !used[other] })
		if len(rivals) > 0 {
			st.name = fmt.Sprintf("%s (%s)", st.name, st.id)
			g.alias(place(s), st.name)
		}
	}
}
