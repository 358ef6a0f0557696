package report

import (
	"math"
	"slices"

	"github.com/railmilp/railmilp/problem"
	"github.com/railmilp/railmilp/report/internal/canvas"
	"github.com/railmilp/railmilp/report/internal/railway"
)

// tickSteps returns the seconds between named times, and between the lines among them.
func tickSteps(secondsPerPixel float64) (major, minor int64) {
	const room = 75
	for _, steps := range [][2]int64{{1, 1}, {5, 1}, {10, 5}, {30, 10}, {60, 30}, {120, 60}, {300, 60}, {600, 300}, {900, 300}, {1800, 600}, {3600, 600}, {7200, 1800}, {10800, 3600}, {21600, 3600}, {43200, 10800}} {
		if float64(steps[0]) >= room*secondsPerPixel {
			return steps[0], steps[1]
		}
	}
	days := int64(math.Ceil(room * secondsPerPixel / 86400))
	return days * 86400, days * 21600
}

func (l *layout) timeAxis() {
	major, minor := tickSteps(float64(l.End-l.Start) / (l.right - l.left))
	for t := l.Start / minor * minor; t <= l.End; t += minor {
		if t < l.Start {
			continue
		}
		x, color := l.x(float64(t)), faint
		if t%major == 0 {
			color = grid
			text := problem.Instant(t).String()
			if major%60 == 0 {
				text = text[:len(text)-len(":00")]
			}
			for _, y := range [...]float64{l.top - 11, l.bottom + 12} {
				l.Write(canvas.Text{Text: text, At: canvas.Point{X: x, Y: y}, Size: textSize, Color: muted, Align: 0.5})
			}
		}
		if l.Period > 0 && t%l.Period == 0 {
			color = muted
		}
		l.Draw(canvas.Paint{Color: color, Width: 1}, "", []canvas.Point{{X: x, Y: l.top}, {X: x, Y: l.bottom}})
	}
}

// columnWidths returns those of the names of rows, the names of tracks and the kilometres.
func (s *scene) columnWidths() (names, lanes, km float64) {
	const widestLane = 60
	for _, r := range s.Rows {
		if r.Lane > 0 {
			lanes = max(lanes, min(canvas.TextWidth(r.Name, stampSize), widestLane)+4)
		} else {
			names = max(names, min(canvas.TextWidth(r.Name, textSize), rowNameWidth))
		}
		if r.Km != "" {
			km = max(km, canvas.TextWidth(r.Km, textSize))
		}
	}
	return names, lanes, km
}

// namesLanes reports whether the lanes of most stations are far enough apart for their names.
func (l *layout) namesLanes() bool { return l.y(railway.LaneHeight)-l.y(0) >= stampSize-0.5 }

// rowAxis rules the rows, and names each for which there is room.
func (l *layout) rowAxis() {
	rule := func(y float64, color canvas.Color) {
		l.Draw(canvas.Paint{Color: color, Width: 1}, "", []canvas.Point{{X: l.left, Y: y}, {X: l.right, Y: y}})
	}
	write := func(text string, size, limit, x, y float64, color canvas.Color, align float64) {
		l.Write(canvas.Text{Text: canvas.Shorten(text, size, limit), At: canvas.Point{X: x, Y: y}, Size: size, Color: color, Align: align})
	}
	names := l.left - 6
	if l.namesLanes() {
		names -= l.laneNames
		last := math.Inf(-1)
		for _, r := range l.Rows {
			if y := l.y(r.Y); r.Lane > 0 && y-last >= stampSize-0.6 {
				last = y
				rule(y, grid)
				write(r.Name, stampSize, l.laneNames, l.left-3, y, muted, 1)
			}
		}
	}
	var named []float64
	for _, r := range l.byRank() {
		y, color := l.y(r.Y), ink
		if r.Ruled {
			rule(y, map[bool]canvas.Color{false: stationLine, true: grid}[l.Chart])
		}
		if slices.ContainsFunc(named, func(other float64) bool { return math.Abs(y-other) < textSize+0.5 }) {
			continue
		}
		if named = append(named, y); r.Rank == sectionRank {
			color = muted
		}
		write(r.Name, textSize, rowNameWidth, names, y, color, 1)
		if r.Km != "" {
			write(r.Km, textSize, rowNameWidth, l.Width-margin, y, muted, 1)
		}
	}
	if slices.ContainsFunc(l.Rows, func(r row) bool { return r.Km != "" }) {
		write("km", textSize, rowNameWidth, l.Width-margin, l.top+4, muted, 1)
	}
}
