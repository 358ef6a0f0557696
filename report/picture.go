package report

import (
	"cmp"
	"math"
	"slices"

	"github.com/railmilp/railmilp/report/internal/canvas"
	"github.com/railmilp/railmilp/report/internal/railway"
)

// Sizes in pixels.
const (
	margin       = 20
	textSize     = 12
	labelSize    = 10
	titleSize    = 18
	legendHeight = 20
	rowNameWidth = 220
	// inset keeps the first and the last row off the frame.
	inset = 0.6
)

// layout draws a scene in a picture.
type layout struct {
	*scene
	*canvas.Picture
	left, top, right, bottom float64
	// laneNames is the width of the column with the names of tracks.
	laneNames float64
}

// pixels returns the width of a time.
func (l *layout) pixels(seconds float64) float64 { return l.x(seconds) - l.x(0) }

func (l *layout) x(t float64) float64 {
	return l.left + (l.right-l.left)*(t-float64(l.Start))/float64(l.End-l.Start)
}

func (l *layout) y(height float64) float64 {
	return l.top + (l.bottom-l.top)*(height+inset)/(l.Depth+2*inset)
}

func (d *drawing) picture() *canvas.Picture {
	l := &layout{scene: &d.scene, Picture: &canvas.Picture{Title: d.Title}}
	names, lanes, km := d.columnWidths()
	l.left, l.laneNames = margin+6+names+lanes, lanes
	l.Width = cmp.Or(float64(d.opts.Width), math.Round(l.left+km+d.plotWidth()))
	l.right = l.Width - margin - 10 - km
	l.top = l.heading() + 26
	l.Height = cmp.Or(float64(d.opts.Height), math.Round(l.top+d.plotHeight(l.right-l.left)))
	l.bottom = max(l.Height-margin-16, l.top+margin)
	l.timeAxis()
	l.rowAxis()
	shown := make([][][]canvas.Point, len(d.Figures))
	for i, f := range d.Figures {
		if d.Styles[f.Style].Hidden {
			continue
		}
		shown[i] = l.project(f)
		l.Draw(d.Styles[f.Style].Paint, tip(f), shown[i]...)
	}
	l.Draw(canvas.Paint{Color: 0x9aa5b1, Width: 1}, "", canvas.Rect(l.left, l.top, l.right, l.bottom))
	l.label(shown)
	return l.Picture
}

func tip(f figure) string {
	if f.Name == "" || f.Note == "" {
		return f.Name + f.Note
	}
	return f.Name + ": " + f.Note
}

// plotWidth gives each train in view some room, and a typical one a slope.
func (s *scene) plotWidth() float64 {
	var durations []float64
	for _, f := range s.Figures {
		inView := func(path []spot) bool {
			return path[0][0] <= float64(s.End) && path[len(path)-1][0] >= float64(s.Start)
		}
		if s.Styles[f.Style].Labelled && slices.ContainsFunc(f.Paths, inView) {
			last := f.Paths[len(f.Paths)-1]
			durations = append(durations, last[len(last)-1][0]-f.Paths[0][0][0])
		}
	}
	trains := float64(len(durations))
	sloped := min(120*float64(s.End-s.Start)/max(railway.Median(durations), 1), 40*trains)
	if s.Period > 0 { // a figure is then many trains
		sloped = min(40*trains, 1600)
	}
	return min(max(1000, 800+4.5*trains, sloped, 0.75*s.plotHeight(0), min(1.8*s.plotHeight(0), 90*trains)), 3200)
}

// plotHeight leaves room for the name of each row, as far as a page can.
func (s *scene) plotHeight(width float64) float64 {
	const lanes, roomy, tight, tallest = 56, 27, 14, 2600
	height := roomy * (s.Depth + 2*inset)
	switch {
	case s.Chart && len(s.Rows) > 40: // rows at even spaces need less
		height = max(tight*s.Depth, 1000)
	case slices.ContainsFunc(s.Rows, func(r row) bool { return r.Lane > 0 }):
		height = max(height, min(lanes*(s.Depth+2*inset), 1200))
	}
	return min(max(height, 0.42*width), tallest) + 2*margin
}

// heading writes the titles and the legend, and returns the height below them.
func (l *layout) heading() float64 {
	room := l.Width - 2*margin
	l.Write(canvas.Text{Text: canvas.Shorten(l.scene.Title, titleSize, room), At: canvas.Point{X: margin, Y: 26}, Size: titleSize, Color: ink})
	l.Write(canvas.Text{Text: canvas.Shorten(l.Subtitle, textSize+1, room), At: canvas.Point{X: margin, Y: 48}, Size: textSize + 1, Color: muted})
	const key = 24
	at := canvas.Point{X: margin, Y: 72}
	for _, s := range l.legend() {
		text := canvas.Shorten(s.Legend, textSize, rowNameWidth)
		width := key + 24 + canvas.TextWidth(text, textSize)
		if at.X > margin && at.X+width > l.Width {
			at = canvas.Point{X: margin, Y: at.Y + legendHeight}
		}
		switch s.Form {
		case asLine:
			l.Draw(s.Paint, "", []canvas.Point{at, {X: at.X + key, Y: at.Y}})
		case asMark:
			l.Draw(s.Paint, "", canvas.Circle(canvas.Point{X: at.X + key - markRadius, Y: at.Y}, markRadius))
		case asBox, asBand:
			l.Draw(s.Paint, "", canvas.Rect(at.X, at.Y-5, at.X+key, at.Y+5))
		}
		l.Write(canvas.Text{Text: text, At: canvas.Point{X: at.X + key + 6, Y: at.Y}, Size: textSize, Color: ink})
		at.X += width
	}
	return at.Y + 8
}

// legend returns the styles that need explaining and are in use, trains first.
func (s *scene) legend() []style {
	var styles []style
	for i, look := range s.Styles {
		used := slices.ContainsFunc(s.Figures, func(f figure) bool { return f.Style == i })
		if used && look.Legend != "" && !slices.ContainsFunc(styles, func(other style) bool { return other.Legend == look.Legend && other.Color == look.Color }) {
			styles = append(styles, look)
		}
	}
	rank := func(s style) int { return (s.Layer + markLayer + 1 - trainLayer) % (markLayer + 1) }
	slices.SortStableFunc(styles, func(a, b style) int { return rank(a) - rank(b) })
	return styles
}

const markRadius = 4.5

// project returns the parts of a figure that are in view, in pixels.
func (l *layout) project(f figure) [][]canvas.Point {
	var paths [][]canvas.Point
	for _, path := range f.Paths {
		points := make([]canvas.Point, len(path))
		for i, at := range path {
			points[i] = canvas.Point{X: l.x(at[0]), Y: l.y(at[1])}
		}
		first, last := points[0], points[len(points)-1]
		switch form := l.Styles[f.Style].Form; {
		case form == asBand:
			paths = append(paths, canvas.Rect(l.left, first.Y, l.right, last.Y))
		case form == asLine:
			paths = append(paths, clip(slices.Compact(points), l.left, l.right)...)
		case first.X > l.right || last.X < l.left:
		case form == asMark:
			paths = append(paths, canvas.Circle(first, markRadius))
		default: // a box stays visible however small it is
			const least = 1.2
			paths = append(paths, canvas.Rect(max(first.X, l.left), first.Y, min(max(last.X, first.X+least), l.right), max(last.Y, first.Y+least)))
		}
	}
	return paths
}

// clip returns the parts of a line between two values of x.
func clip(points []canvas.Point, left, right float64) [][]canvas.Point {
	var parts [][]canvas.Point
	for i := 1; i < len(points); i++ {
		a, b := points[i-1], points[i]
		if max(a.X, b.X) < left || min(a.X, b.X) > right {
			continue
		}
		inside := func(p canvas.Point) canvas.Point {
			if x := min(max(p.X, left), right); x != p.X {
				return canvas.Point{X: x, Y: a.Y + (b.Y-a.Y)*(x-a.X)/(b.X-a.X)}
			}
			return p
		}
		if n := len(parts) - 1; n >= 0 && parts[n][len(parts[n])-1] == a {
			parts[n] = append(parts[n], inside(b))
		} else {
			parts = append(parts, []canvas.Point{inside(a), inside(b)})
		}
	}
	return parts
}
