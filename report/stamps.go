package report

import (
	"cmp"
	"slices"

	"github.com/railmilp/railmilp/report/internal/canvas"
)

const (
	// stampSize is that of minutes and tracks.
	stampSize = 8
	// minuteRoom is the least number of pixels a minute at which minutes are written.
	minuteRoom = 2.5
	// shortestRemark is the least length in pixels of what a remark is about.
	shortestRemark = 2
)

// writeRemarks writes the remarks on the longest times first, where they can off the lines.
func (l labeller) writeRemarks(crossed map[[2]int][]int) {
	type remark struct {
		stamp
		color canvas.Color
	}
	var remarks []remark
	for _, f := range l.Figures {
		for _, s := range f.Stamps {
			if s.Kind == remarkStamp && l.pixels(s.Seconds) >= shortestRemark {
				remarks = append(remarks, remark{s, l.Styles[f.Style].Color})
			}
		}
	}
	slices.SortStableFunc(remarks, func(a, b remark) int { return cmp.Compare(b.Seconds, a.Seconds) })
	for _, r := range remarks {
		text := canvas.Text{Text: canvas.Shorten(r.Text, labelSize, rowNameWidth), Size: labelSize, Color: r.color, Align: 0.5}
		var places []canvas.Text
		for _, gap := range [...]float64{7, 13, 19} {
			for _, side := range [...][2]float64{{0, -1}, {0, 1}, {-0.5, -1}, {0.5, 1}, {-0.5, 1}, {0.5, -1}, {-1, -1}, {1, 1}, {-1, 1}, {1, -1}, {-1.1, 0}, {1.1, 0}} {
				places = append(places, l.beside(text, r.At, side, gap))
			}
		}
		l.placeBest(places, crossed, -1, true)
	}
}

// placeBest writes a text at the free place where it covers the least of the
// lines but one, perhaps on a pale ground if it covers any.
func (l labeller) placeBest(places []canvas.Text, crossed map[[2]int][]int, own int, ground bool) {
	best, least := -1, 0
	for k, text := range places {
		cells, free := l.cellsOf(text)
		covered := len(slices.DeleteFunc(cells, func(cell [2]int) bool {
			return !slices.ContainsFunc(crossed[cell], func(other int) bool { return other != own })
		}))
		if free && (best < 0 || covered < least) {
			best, least = k, covered
		}
		if free && covered == 0 {
			break
		}
	}
	if best >= 0 {
		l.place(places[best], ground && least > 0)
	}
}

// writeStamps writes minutes if the scale allows, and the tracks of long enough stops unless the lanes are named.
func (l labeller) writeStamps(crossed map[[2]int][]int) {
	for i, f := range slices.Backward(l.Figures) {
		for _, s := range f.Stamps {
			text := canvas.Text{Text: s.Text, Size: stampSize, Color: l.Styles[f.Style].Color, Align: 0.5}
			switch {
			case s.Kind == minuteStamp && l.pixels(60) >= minuteRoom:
				right, down := s.Side[0], s.Side[1]
				l.placeBest([]canvas.Text{
					l.beside(text, s.At, [2]float64{0.6 * right, down}, 2), l.beside(text, s.At, [2]float64{-0.6 * right, -down}, 2),
					l.beside(text, s.At, [2]float64{1.6 * right, 0}, 2), l.beside(text, s.At, [2]float64{0, down}, 9),
				}, crossed, i, false)
			case s.Kind == trackStamp && !l.namesLanes() && l.pixels(s.Seconds) >= canvas.TextWidth(s.Text, stampSize):
				l.placeBest([]canvas.Text{l.beside(text, s.At, s.Side, 2.5), l.beside(text, s.At, [2]float64{0, -s.Side[1]}, 2.5)}, crossed, i, false)
			}
		}
	}
}

// beside moves a text to one side of a spot, with a gap.
func (l *layout) beside(text canvas.Text, at spot, side [2]float64, gap float64) canvas.Text {
	text.At = canvas.Point{X: l.x(at[0]) + side[0]*(canvas.TextWidth(text.Text, text.Size)/2+gap+2), Y: l.y(at[1]) + side[1]*(text.Size/2+gap)}
	return text
}
