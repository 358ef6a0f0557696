package report

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/railmilp/railmilp/report/internal/canvas"
)

// The most clashes that get a tag, and the most fractions that get a line.
const (
	mostTags      = 24
	mostPathTags  = 8
	mostFractions = 14
)

// tag is the box that holds a clash's number and fraction.
type tag struct{ left, top, right, bottom float64 }

func (t tag) meets(other tag) bool {
	return t.left < other.right && other.left < t.right && t.top < other.bottom && other.top < t.bottom
}

// around returns the square about a point.
func around(at canvas.Point, reach float64) tag {
	return tag{at.X - reach, at.Y - reach, at.X + reach, at.Y + reach}
}

// number ties a tag to each of the first clashes, with its number and the fraction that allows it.
func (r *Relaxation) number(p *canvas.Picture) {
	taken, marks := covered(p), make([]int, len(r.Clashes))
	centre := func(shape int) canvas.Point {
		return canvas.Point{X: p.Shapes[shape].Paths[0][0].X - markRadius, Y: p.Shapes[shape].Paths[0][0].Y}
	}
	for i := range r.Clashes {
		if marks[i] = slices.IndexFunc(p.Shapes, func(s canvas.Shape) bool { return strings.HasPrefix(s.Tip, clashTip(i)) }); marks[i] >= 0 {
			taken = append(taken, around(centre(marks[i]), markRadius+1))
		}
	}
	left, paths := mostTags, len(r.Layers) > 1
	if paths {
		left = mostPathTags
	}
	for i, c := range r.Clashes {
		if marks[i] < 0 || left == 0 {
			continue
		}
		at, text, number := centre(marks[i]), "", fmt.Sprint(i+1)
		if len(c.Orders) > 0 && !paths {
			text = roughly(c.Orders[0].Value)
		}
		head := canvas.TextWidth(number, textSize) + 9
		box, found := place(p, at, head+canvas.TextWidth(text+"  ", textSize+1)*min(float64(len(text)), 1), taken)
		if !found {
			continue
		}
		taken, left = append(taken, box), left-1
		middle := (box.top + box.bottom) / 2
		p.Draw(canvas.Paint{Color: red, Width: 1}, "", []canvas.Point{at, {X: min(max(at.X, box.left), box.right), Y: middle}})
		p.Draw(canvas.Paint{Color: white}, c.Message, canvas.Rect(box.left, box.top, box.right, box.bottom))
		p.Draw(canvas.Paint{Color: red}, c.Message, canvas.Rect(box.left, box.top, box.left+head, box.bottom))
		p.Draw(canvas.Paint{Color: red, Width: 1}, "", canvas.Rect(box.left, box.top, box.right, box.bottom))
		p.Write(canvas.Text{Text: number, At: canvas.Point{X: box.left + head/2, Y: middle}, Size: textSize, Color: white, Align: 0.5})
		p.Write(canvas.Text{Text: text, At: canvas.Point{X: box.left + head + 4, Y: middle}, Size: textSize + 1, Color: red})
	}
}

// roughly writes a fraction with as few decimals as tell it from a whole number.
func roughly(x float64) string {
	off := math.Abs(x - math.Round(x))
	return strings.TrimRight(fmt.Sprintf("%.*f", int(min(max(1-math.Floor(math.Log10(off)), 2), 6)), x), "0")
}

// covered returns squares that cover a picture's texts.
func covered(p *canvas.Picture) (squares []tag) {
	for _, t := range p.Texts {
		width := canvas.TextWidth(t.Text, t.Size)
		sin, cos := math.Sincos(t.Angle)
		for along := -t.Align * width; along <= (1-t.Align)*width; along += t.Size / 2 {
			squares = append(squares, around(canvas.Point{X: t.At.X + along*cos, Y: t.At.Y + along*sin}, t.Size/2))
		}
	}
	return squares
}

// place returns the nearest free box beside a point, if there is one.
func place(p *canvas.Picture, at canvas.Point, width float64, taken []tag) (tag, bool) {
	const half, pitch, rings, heading = 9, 20, 5, 84
	for ring := range rings {
		for _, side := range [][2]float64{{1, 0}, {-1, 0}, {1, -1}, {-1, 1}, {-1, -1}, {1, 1}} {
			x, y := at.X+side[0]*(22+14*float64(ring))+min(side[0], 0)*width, at.Y+side[1]*pitch*float64(ring+1)
			box := tag{x, y - half, x + width, y + half}
			if box.left > 0 && box.right < p.Width && box.top > heading && box.bottom < p.Height && !slices.ContainsFunc(taken, box.meets) {
				return box, true
			}
		}
	}
	return tag{}, false
}

// drawFractions puts each of the first fractions on a line between the whole numbers beside it.
func (r *Relaxation) drawFractions() *canvas.Picture {
	const left, right, top, pitch = 300, sketchWidth - 60, 80, 32
	shown := r.Fractions[:min(len(r.Fractions), mostFractions)]
	p := &canvas.Picture{Title: "Columns that should be whole", Width: sketchWidth, Height: top + pitch*float64(len(shown))}
	p.Write(canvas.Text{Text: p.Title, At: canvas.Point{X: margin, Y: 26}, Size: titleSize, Color: ink})
	p.Write(canvas.Text{Text: fmt.Sprintf("%d of %d that are not", len(shown), r.Fractional), At: canvas.Point{X: margin, Y: 48}, Size: textSize + 1, Color: muted})
	for i, f := range shown {
		y, floor := top+pitch*float64(i), math.Floor(f.Value)
		at := canvas.Point{X: left + (right-left)*(f.Value-floor), Y: y}
		p.Write(canvas.Text{Text: canvas.Shorten(f.Name, textSize+2, left-70), At: canvas.Point{X: margin, Y: y}, Size: textSize + 2, Color: ink})
		p.Draw(canvas.Paint{Color: stationLine, Width: 2}, "", []canvas.Point{{X: left, Y: y}, {X: right, Y: y}})
		p.Draw(canvas.Paint{Color: blue}, "", canvas.Circle(canvas.Point{X: left, Y: y}, 4), canvas.Circle(canvas.Point{X: right, Y: y}, 4))
		p.Write(canvas.Text{Text: exactly(floor), At: canvas.Point{X: left - 10, Y: y}, Size: textSize + 1, Color: blue, Align: 1})
		p.Write(canvas.Text{Text: exactly(floor + 1), At: canvas.Point{X: right + 10, Y: y}, Size: textSize + 1, Color: blue})
		p.Draw(canvas.Paint{Color: red}, f.Name, canvas.Circle(at, 6))
		p.Write(canvas.Text{Text: exactly(f.Value), At: canvas.Point{X: at.X, Y: y - 13}, Size: textSize, Color: red, Align: 0.5})
	}
	return p
}
