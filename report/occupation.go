package report

import (
	"errors"
	"slices"
	"strconv"

	"github.com/railmilp/railmilp/report/internal/railway"
)

// barReach is how far a bar reaches above and below its row.
const barReach = 0.4

func bar(from, to, y float64) []spot { return []spot{{from, y - barReach}, {to, y + barReach}} }

// barStyle returns the look of a train's bars, given that of its line.
func barStyle(look style) style {
	if look.Form == asBox {
		return look
	}
	bars := boxStyle(look.Legend, look.Color, 0.1)
	bars.Labelled, bars.Layer = true, look.Layer
	return bars
}

// showPlatforms turns the picture of a line into a chart with a row for each
// track of each station, and a bar for each call.
func (d *drawing) showPlatforms() error {
	stations, line := d.line.Stations, d.scene
	tracks := make([]int, len(stations))
	for _, f := range d.Figures {
		for _, c := range f.calls {
			tracks[c.Station] = max(tracks[c.Station], c.Track+1)
		}
	}
	first := d.layPlatforms(tracks)
	if len(d.Rows) == 0 {
		return errors.New("--view platforms has nothing to show, as the problem has no stations; try --view resources")
	}
	for _, f := range line.Figures {
		look := line.Styles[f.Style]
		var paths [][]spot
		for _, c := range f.calls {
			if c.Track >= 0 {
				paths = append(paths, d.repeated(bar(c.Arrival, c.Departure, first[c.Station]+float64(c.Track)))...)
			}
		}
		d.add(barStyle(look), f.Name, f.Note, paths...)
		if look.Form != asMark {
			continue
		}
		at := f.Paths[0][0]
		if k := slices.IndexFunc(stations, func(s railway.Station) bool { return s.Top <= at[1] && at[1] <= s.Bottom }); k >= 0 && tracks[k] > 0 {
			share := 0.5
			if s := &stations[k]; s.Bottom > s.Top {
				share = (at[1] - s.Top) / (s.Bottom - s.Top)
			}
			d.add(look, f.Name, f.Note, d.repeated([]spot{{at[0], first[k] - 0.5 + share*float64(tracks[k])}})...)
		}
	}
	d.Subtitle = "Occupation of platforms; " + d.Subtitle
	return nil
}

// layPlatforms empties the picture and gives it a row for each track, of which
// each station needs at least some. It returns the height of each station's first.
func (d *drawing) layPlatforms(tracks []int) []float64 {
	d.Rows, d.Figures, d.Styles, d.Chart = nil, nil, nil, true
	first, shaded := make([]float64, len(tracks)), true
	for k, s := range d.line.Stations {
		first[k], tracks[k] = float64(len(d.Rows)), max(tracks[k], len(s.Tracks))
		s.Extent = railway.Extent{Top: first[k], Bottom: first[k] + float64(tracks[k]-1)}
		for track := range tracks[k] {
			r := rowOf(&s, stationRank)
			r.Y, r.Km, r.Ruled = first[k]+float64(track), "", true
			switch {
			case len(s.Tracks) == 0: // the rows only count the trains that stand there at once
				r.Name += " (" + strconv.Itoa(track+1) + ")"
			case slices.Contains(s.IDs, s.Tracks[track]):
				r.Name = s.Tracks[track]
			default:
				r.Name += ", track " + s.Tracks[track]
			}
			d.Rows = append(d.Rows, r)
		}
		if tracks[k] > 0 {
			if look := stationStyle(); shaded {
				look.Legend = ""
				d.add(look, "", "", []spot{{0, s.Top - 0.5}, {0, s.Bottom + 0.5}})
			}
			shaded = !shaded
		}
	}
	d.Depth = float64(len(d.Rows) - 1)
	return first
}

// layResources gives each resource that is used a row, in the order of the routes.
func (d *drawing) layResources(t *traffic) {
	used := make([][]string, len(t.routes))
	for i, route := range t.routes {
		for _, h := range holdsOf(t.Problem, i, route) {
			used[i] = append(used[i], h.resource)
		}
	}
	d.line, d.Chart = &railway.Line{Heights: map[string]float64{}}, true
	for i, resource := range railway.MergeRoutes(used) {
		d.line.Heights[resource], d.Depth = float64(i), float64(i)
		d.Rows = append(d.Rows, row{Name: resource, Y: d.Depth, Rank: stationRank, Ruled: true, names: []string{resource}, extent: railway.Extent{Top: d.Depth, Bottom: d.Depth}})
	}
	d.Subtitle = "Occupation of resources by " + d.Subtitle
}

// showHolds draws a train's holds on resources, and their release times.
func (d *drawing) showHolds(look style, r *run, note string, holds []hold) {
	var held, released [][]spot
	for _, h := range holds {
		y := d.line.Heights[h.resource]
		held = append(held, bar(float64(h.start), float64(h.end), y))
		if h.clear > h.end {
			released = append(released, bar(float64(h.end), float64(h.clear), y))
		}
	}
	d.add(barStyle(look), r.id, note, held...).way = way{r.Down, r.Up}
	d.add(boxStyle("release time", 0x8793a0, 0.6), r.id, "release time", released...).way = way{r.Down, r.Up}
}
