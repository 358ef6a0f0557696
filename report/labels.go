package report

import (
	"cmp"
	"math"
	"slices"

	"github.com/railmilp/railmilp/report/internal/canvas"
)

const (
	// labelCell is the side of the squares by which labels keep off each other.
	labelCell = 4
	// crowd is the number of figures from which names no longer keep off other lines.
	crowd = 60
	// namesPerFigure is about how often a periodic line is named.
	namesPerFigure = 6
	// longLine is the length in pixels from which a line is named twice.
	longLine = 600
	// straight, stepped and bent are the least shares of a name's width that the line beside it may span.
	straight, stepped, bent = 0.98, 0.9, 0.5
)

// labeller writes names beside figures, where no other name is.
type labeller struct {
	*layout
	taken map[[2]int]bool
	// crowded says that there are too many lines to keep off them.
	crowded bool
	// avoid, if set, tells the squares that a name should keep off as well.
	avoid func(cell [2]int) bool
}

func cellAt(p canvas.Point) [2]int { return [2]int{int(p.X / labelCell), int(p.Y / labelCell)} }

// crossings returns the figures whose lines or bars cross each square.
func (l *layout) crossings(shown [][][]canvas.Point) map[[2]int][]int {
	crossed := map[[2]int][]int{}
	for i, f := range l.Figures {
		look := l.Styles[f.Style]
		reach := []float64{0}
		if look.Width > labelCell { // the mark of a wait
			reach = []float64{-look.Width / 3, look.Width / 3}
		} else if look.Form != asLine && (!l.Chart || !look.Labelled) {
			continue
		}
		for _, path := range shown[i] {
			if look.Form == asBox {
				y := (path[0].Y + path[2].Y) / 2
				path = []canvas.Point{{X: path[0].X, Y: y}, {X: path[2].X, Y: y}}
			}
			for distance, on := 0.0, true; on; distance += labelCell / 2 {
				var p canvas.Point
				p, on = along(path, distance)
				for _, down := range reach {
					cell := cellAt(canvas.Point{X: p.X, Y: p.Y + down})
					crossed[cell] = append(crossed[cell], i)
				}
			}
		}
	}
	return crossed
}

// label writes all the texts in the frame, given what is shown of each.
func (l *layout) label(shown [][][]canvas.Point) {
	writer := labeller{layout: l, taken: map[[2]int]bool{}}
	named := 0
	for i, f := range l.Figures {
		if l.Styles[f.Style].Labelled && len(shown[i]) > 0 {
			named++
		}
	}
	var crossed map[[2]int][]int
	if named < crowd || l.Chart {
		crossed = l.crossings(shown)
	}
	writer.crowded = named >= crowd
	writer.writeNames(shown, crossed)
	writer.writeRemarks(crossed)
	writer.writeStamps(crossed)
}

// writeNames goes from the top layer down.
func (l labeller) writeNames(shown [][][]canvas.Point, crossed map[[2]int][]int) {
	for i, f := range slices.Backward(l.Figures) {
		look := l.Styles[f.Style]
		if !look.Labelled {
			continue
		}
		text := canvas.Text{Text: canvas.Shorten(cmp.Or(f.Label, f.Name), labelSize, rowNameWidth), Size: labelSize, Color: look.Color, Align: 0.5}
		if look.Form == asBox {
			bars := l
			bars.avoid = func(cell [2]int) bool {
				return l.Chart && slices.ContainsFunc(crossed[cell], func(other int) bool { return other != i })
			}
			bars.nameBoxes(text, shown[i], look.Fade > 0.3)
			continue
		}
		if !l.crowded {
			text.Size = textSize
		}
		// At first, a name keeps off the other lines or, in a crowd, starts at a
		// distance of its own so that the names do not pile up.
		choosy, from := l, 30.0
		choosy.avoid = func(cell [2]int) bool {
			return slices.ContainsFunc(crossed[cell], func(other int) bool { return other != i })
		}
		if l.crowded {
			from += float64(i % 7 * 45)
		}
		for k, path := range shown[i] {
			if (i+k)%(1+len(shown[i])/namesPerFigure) != 0 {
				continue
			}
			if !choosy.nameLine(text, path, from, straight) && !choosy.nameLine(text, path, from, stepped) &&
				!l.nameLine(text, path, 4, straight) && !l.nameLine(text, path, 0, bent) && !l.crowded {
				choosy.nameEnd(text, path)
			}
			if _, long := along(path, longLine); long && !l.crowded { // it is named near its end too, and half way
				back := slices.Clone(path[2*len(path)/3-1:])
				slices.Reverse(back)
				_ = choosy.nameLine(text, back, from, straight) || choosy.nameLine(text, back, from, stepped)
				if _, longer := along(path, 2*longLine); longer {
					choosy.nameLine(text, path[len(path)/2-1:2*len(path)/3], 0, stepped)
				}
			}
		}
	}
}

// nameLine writes along the line, at the first distance from a given one where there is room.
func (l labeller) nameLine(text canvas.Text, path []canvas.Point, from, span float64) bool {
	width := canvas.TextWidth(text.Text, text.Size)
	for start := from; ; start += 12 {
		a, _ := along(path, start)
		b, reached := along(path, start+width)
		if !reached {
			return false
		}
		if a.X > b.X {
			a, b = b, a
		}
		text.Angle = math.Atan2(b.Y-a.Y, b.X-a.X)
		sin, cos := math.Sincos(text.Angle)
		for _, beside := range [...]float64{0.75 * text.Size, -0.75 * text.Size} {
			text.At = canvas.Point{X: (a.X+b.X)/2 + beside*sin, Y: (a.Y+b.Y)/2 - beside*cos}
			alone := l.avoid != nil && !l.crowded // below a line, a name could be taken for the next one's
			if (beside > 0 || alone) && math.Hypot(b.X-a.X, b.Y-a.Y) > span*width && l.place(text, !alone) {
				return true
			}
		}
	}
}

// nameEnd writes beside an end of a line that is too short for its name.
func (l labeller) nameEnd(text canvas.Text, path []canvas.Point) {
	reach := canvas.TextWidth(text.Text, text.Size)/2 + 4
	first, last := path[0], path[len(path)-1]
	for _, at := range [...]canvas.Point{{X: first.X - reach, Y: first.Y}, {X: last.X + reach, Y: last.Y}, {X: first.X, Y: first.Y - labelSize}, {X: first.X, Y: first.Y + labelSize}} {
		if text.At = at; l.place(text, false) {
			return
		}
	}
}

// along returns the point at a distance along a path, or its end and false.
func along(path []canvas.Point, distance float64) (canvas.Point, bool) {
	for i := 1; i < len(path); i++ {
		a, b := path[i-1], path[i]
		length := math.Hypot(b.X-a.X, b.Y-a.Y)
		if distance < length {
			return canvas.Point{X: a.X + (b.X-a.X)*distance/length, Y: a.Y + (b.Y-a.Y)*distance/length}, true
		}
		distance -= length
	}
	return path[len(path)-1], false
}

// nameBoxes writes in each box that the name fits or, in a chart, beside it. If
// that names none, it writes beside the first that has room.
func (l labeller) nameBoxes(text canvas.Text, boxes [][]canvas.Point, pale bool) {
	inside := text
	inside.Color = white
	if pale {
		text.Color, inside.Color = ink, ink
	}
	width, named := canvas.TextWidth(text.Text, text.Size), false
	var narrow [][]canvas.Point
	for _, box := range boxes {
		inside.At = canvas.Point{X: (box[0].X + box[2].X) / 2, Y: (box[0].Y + box[2].Y) / 2}
		if !l.Chart && box[2].Y-box[0].Y > 3*labelSize { // the middle is for the trains that pass
			inside.At = canvas.Point{X: box[0].X + width/2 + 4, Y: box[0].Y + labelSize}
		}
		if box[2].X-box[0].X > width+4 && box[2].Y-box[0].Y >= labelSize && l.place(inside, false) {
			named = true
		} else {
			narrow = append(narrow, box)
		}
	}
	for _, box := range narrow {
		for _, x := range [...]float64{box[2].X + width/2 + 5, box[0].X - width/2 - 5} {
			text.At = canvas.Point{X: x, Y: (box[0].Y + box[2].Y) / 2}
			if named && !l.Chart {
				return
			}
			if l.place(text, !l.Chart) {
				named = true
				break
			}
		}
	}
}

// corner returns a point some way along and across a centred text.
func corner(text canvas.Text, along, across float64) canvas.Point {
	sin, cos := math.Sincos(text.Angle)
	return canvas.Point{X: text.At.X + along*cos - across*sin, Y: text.At.Y + along*sin + across*cos}
}

// cellsOf returns the squares of a centred text, if it lies in the frame and on no other.
func (l labeller) cellsOf(text canvas.Text) (cells [][2]int, free bool) {
	half, high := canvas.TextWidth(text.Text, text.Size)/2, text.Size/2
	for u := -half; u < half+labelCell/2; u += labelCell / 2 {
		for _, v := range [...]float64{1.5 - high, 0, high - 1.5} {
			p := corner(text, u, v)
			cell := cellAt(p)
			if l.taken[cell] || l.avoid != nil && l.avoid(cell) || p.X < l.left || p.X > l.right || p.Y < l.top || p.Y > l.bottom {
				return nil, false
			}
			cells = append(cells, cell)
		}
	}
	return cells, true
}

// place writes a centred text if there is room, perhaps on a pale ground.
func (l labeller) place(text canvas.Text, ground bool) bool {
	cells, free := l.cellsOf(text)
	if !free {
		return false
	}
	for _, cell := range cells {
		l.taken[cell] = true
	}
	if half, high := canvas.TextWidth(text.Text, text.Size)/2+1, text.Size/2; ground {
		l.Draw(canvas.Paint{Color: white, Fade: 0.3}, "", []canvas.Point{corner(text, -half, -high), corner(text, half, -high), corner(text, half, high), corner(text, -half, high)})
	}
	l.Write(text)
	return true
}
