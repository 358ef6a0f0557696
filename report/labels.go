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
	// straight and bent are the least shares of a name's width that the line beside it may span.
	straight, bent = 0.98, 0.5
)

// labeller writes names beside figures, where no other name is.
type labeller struct {
	*layout
	taken map[[2]int]bool
	// avoid, if set, tells the squares that a name should keep off as well.
	avoid func(cell [2]int) bool
}

func cellAt(p canvas.Point) [2]int { return [2]int{int(p.X / labelCell), int(p.Y / labelCell)} }

// crossings returns the figures whose named lines cross each square.
func (l *layout) crossings(shown [][][]canvas.Point) map[[2]int][]int {
	crossed := map[[2]int][]int{}
	for i, f := range l.Figures {
		if look := l.Styles[f.Style]; !look.Labelled || look.Form != asLine {
			continue
		}
		for _, path := range shown[i] {
			for distance, on := 0.0, true; on; distance += labelCell / 2 {
				var p canvas.Point
				p, on = along(path, distance)
				crossed[cellAt(p)] = append(crossed[cellAt(p)], i)
			}
		}
	}
	return crossed
}

// label names the figures from the top layer down, given what is shown of each.
func (l *layout) label(shown [][][]canvas.Point) {
	writer := labeller{layout: l, taken: map[[2]int]bool{}}
	var crossed map[[2]int][]int
	if len(l.Figures) < crowd {
		crossed = l.crossings(shown)
	}
	for i, f := range slices.Backward(l.Figures) {
		look := l.Styles[f.Style]
		if !look.Labelled {
			continue
		}
		text := canvas.Text{Text: canvas.Shorten(f.Name, labelSize, rowNameWidth/2), Size: labelSize, Color: look.Color, Align: 0.5}
		if look.Form == asBox {
			writer.nameBoxes(text, shown[i], look.Fade > 0.3)
			continue
		}
		// At first, a name keeps off the other lines or, in a crowd, starts at a
		// distance of its own so that the names do not pile up.
		choosy, from := writer, 4.0
		choosy.avoid = func(cell [2]int) bool {
			return slices.ContainsFunc(crossed[cell], func(other int) bool { return other != i })
		}
		if len(l.Figures) >= crowd {
			from += float64(i % 7 * 45)
		}
		for k, path := range shown[i] {
			if (i+k)%(1+len(shown[i])/namesPerFigure) != 0 {
				continue
			}
			if !choosy.nameLine(text, path, from, straight) && !writer.nameLine(text, path, 4, straight) {
				writer.nameLine(text, path, 0, bent)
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
		const beside = 0.75 * labelSize
		text.At = canvas.Point{X: (a.X+b.X)/2 + beside*sin, Y: (a.Y+b.Y)/2 - beside*cos}
		if math.Hypot(b.X-a.X, b.Y-a.Y) > span*width && l.place(text, true) {
			return true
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

// nameBoxes writes in the widest box if the name fits, and otherwise beside the first that has room.
func (l labeller) nameBoxes(text canvas.Text, boxes [][]canvas.Point, pale bool) {
	if len(boxes) == 0 {
		return
	}
	inside := text
	inside.Color = white
	if pale {
		text.Color, inside.Color = ink, ink
	}
	width := canvas.TextWidth(text.Text, text.Size)
	box := slices.MaxFunc(boxes, func(a, b []canvas.Point) int { return cmp.Compare(a[2].X-a[0].X, b[2].X-b[0].X) })
	inside.At = canvas.Point{X: (box[0].X + box[2].X) / 2, Y: (box[0].Y + box[2].Y) / 2}
	if box[2].X-box[0].X > width+4 && box[2].Y-box[0].Y >= labelSize && l.place(inside, false) {
		return
	}
	for _, box := range boxes {
		for _, x := range [...]float64{box[0].X - width/2 - 3, box[2].X + width/2 + 3} {
			text.At = (canvas.Point{X: x, Y: (box[0].Y + box[2].Y) / 2})
			if l.place(text, true) {
				return
			}
		}
	}
}

// place writes a centred text if it lies in the frame and on no other, perhaps on a pale ground.
func (l labeller) place(text canvas.Text, ground bool) bool {
	sin, cos := math.Sincos(text.Angle)
	at := func(u, v float64) canvas.Point {
		return canvas.Point{X: text.At.X + u*cos - v*sin, Y: text.At.Y + u*sin + v*cos}
	}
	half, high := canvas.TextWidth(text.Text, text.Size)/2+1, text.Size/2
	var cells [][2]int
	for u := -half - 1; u <= half+labelCell/2; u += labelCell / 2 {
		for _, v := range [...]float64{1 - high, 0, high - 1} {
			p := at(u, v)
			cell := cellAt(p)
			if l.taken[cell] || l.avoid != nil && l.avoid(cell) || p.X < l.left || p.X > l.right || p.Y < l.top || p.Y > l.bottom {
				return false
			}
			cells = append(cells, cell)
		}
	}
	for _, cell := range cells {
		l.taken[cell] = true
	}
	if ground {
		l.Draw(canvas.Paint{Color: white, Fade: 0.2}, "", []canvas.Point{at(-half, -high), at(half, -high), at(half, high), at(-half, high)})
	}
	l.Write(text)
	return true
}
