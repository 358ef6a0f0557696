package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/railmilp/railmilp/report/internal/railway"
)

// showStations draws a line with no trains on it. The first rows are its stations, in order.
func (d *drawing) showStations(l *railway.Line) {
	d.line, d.Depth = l, l.Depth
	band := func(look style, e railway.Extent) { d.add(look, "", "", []spot{{0, e.Top}, {0, e.Bottom}}) }
	var lanes []row
	for _, s := range l.Stations {
		r := rowOf(&s, stationRank)
		r.Ruled = s.Top == s.Bottom
		d.Rows = append(d.Rows, r)
		if r.Ruled {
			continue
		}
		band(stationStyle(), s.Extent)
		for k, track := range s.Tracks {
			if len(s.Tracks) == 1 {
				break
			}
			lanes = append(lanes, row{Name: track, Y: s.Lane(k, len(s.Tracks)), Lane: (s.Bottom - s.Top) / float64(len(s.Tracks))})
		}
	}
	for _, s := range l.Sections {
		d.Rows = append(d.Rows, rowOf(&s, sectionRank))
		if r := &d.Rows[len(d.Rows)-1]; s.Top == s.Bottom { // the end of a line
			r.Rank, r.Ruled = terminusRank, true
		}
	}
	d.Rows = append(d.Rows, lanes...)
	for _, e := range l.Single {
		band(singleTrackStyle(), e)
	}
	for _, y := range l.Dividers {
		band(dividerStyle(), railway.Extent{Top: y - 0.1*railway.BranchGap, Bottom: y + 0.1*railway.BranchGap})
	}
}

func rowOf(s *railway.Station, rank int) row {
	r := row{Name: s.Name, Y: s.Middle(), Rank: rank, names: append([]string{s.Name}, s.IDs...), extent: s.Extent}
	if s.Km != nil {
		r.Km = fmt.Sprintf("%.1f", *s.Km)
	}
	return r
}

// rankEnds raises the rank of the stations where a run starts and ends.
func (d *drawing) rankEnds(r *run, rank int) {
	for _, c := range r.Calls {
		if c.Starts || c.Ends {
			d.Rows[c.Station].Rank = max(d.Rows[c.Station].Rank, rank)
		}
	}
}

// stamps returns a run's minutes, each on the side of its line that is free, and the tracks of its stops.
func (d *drawing) stamps(r *run) (stamps []stamp) {
	side := map[bool]float64{false: -1, true: 1}
	minute := func(seconds float64, at spot, right, below bool) {
		for _, moved := range d.repeated([]spot{at}) {
			text := fmt.Sprintf("%02d", (int64(math.Floor((seconds+moved[0][0]-at[0])/60))%60+60)%60)
			stamps = append(stamps, stamp{Text: text, At: moved[0], Kind: minuteStamp, Side: [2]float64{side[right], side[below]}})
		}
	}
	for _, c := range r.Calls {
		stops := c.To > c.From
		if !c.Starts && (stops && math.Floor(c.Arrival/60) != math.Floor(c.Departure/60) || c.Ends) {
			minute(c.Arrival, spot{c.From, c.Y}, false, c.FromAbove)
		}
		if !c.Ends {
			minute(c.Departure, spot{c.To, c.Y}, true, !c.ToBelow)
		}
		if tracks := d.line.Stations[c.Station].Tracks; stops && c.Track >= 0 && len(tracks) > 1 {
			at := spot{(c.From + c.To) / 2, c.Y}
			stamps = append(stamps, stamp{Text: "[" + tracks[c.Track] + "]", At: at, Kind: trackStamp, Side: [2]float64{0, -side[c.FromAbove]}, Seconds: c.To - c.From})
		}
	}
	for _, path := range r.Paths { // which may start or end on open line
		if len(path) < 2 {
			continue
		}
		first, last := path[0], path[len(path)-1]
		if !slices.ContainsFunc(r.Calls, func(c railway.Call) bool { return c.Starts && c.Arrival == first[0] }) {
			minute(first[0], first, true, path[1][1] < first[1])
		}
		if !slices.ContainsFunc(r.Calls, func(c railway.Call) bool { return c.Departure == last[0] && c.Y == last[1] }) {
			minute(last[0], last, false, path[len(path)-2][1] < last[1])
		}
	}
	return stamps
}

// byRank returns the rows that are no lanes, those that most need a name first.
func (s *scene) byRank() []row {
	rows := slices.DeleteFunc(slices.Clone(s.Rows), func(r row) bool { return r.Lane > 0 })
	slices.SortStableFunc(rows, func(a, b row) int { return cmp.Or(b.Rank-a.Rank, cmp.Compare(a.Y, b.Y)) })
	return rows
}
