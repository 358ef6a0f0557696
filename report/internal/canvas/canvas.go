// Package canvas holds a picture of lines, areas and text, and writes it as SVG,
// PNG or PDF. Text in any script is drawn with whichever font has its letters.
package canvas

import (
	"math"
	"strings"
	"unicode"

	"golang.org/x/text/width"
)

// Picture is a drawing in CSS pixels, with the origin at the top left. Its texts
// lie above its shapes.
type Picture struct {
	Title         string
	Width, Height float64
	Shapes        []Shape
	Texts         []Text
}

// Point is a position.
type Point struct{ X, Y float64 }

// Color is 0xRRGGBB.
type Color uint32

func (c Color) rgb() (r, g, b int) { return int(c >> 16 & 0xff), int(c >> 8 & 0xff), int(c & 0xff) }

// Paint says how a shape is drawn: as a line if it has a width, and otherwise filled.
type Paint struct {
	Color Color   `json:"color"`
	Width float64 `json:"width"`
	// Dash is the length of dashes and of the gaps between them, or 0.
	Dash float64 `json:"dash"`
	// Fade is 0 for opaque and 1 for invisible.
	Fade float64 `json:"fade"`
}

// Shape is one or more lines or polygons.
type Shape struct {
	Paint
	Paths [][]Point
	// Tip is what an SVG viewer shows on hovering.
	Tip string
}

// Text is one line of text, centred vertically on a point.
type Text struct {
	Text  string
	At    Point
	Size  float64
	Color Color
	// Align is the share of the text that lies before the point: 0, 0.5 or 1.
	Align float64
	// Angle turns it clockwise, in radians.
	Angle float64
}

// baseline is how far below a text's point its letters stand, as a share of its size.
const baseline = 0.35

// Draw adds a shape.
func (p *Picture) Draw(paint Paint, tip string, paths ...[]Point) {
	if len(paths) > 0 {
		p.Shapes = append(p.Shapes, Shape{paint, paths, plain(tip)})
	}
}

// Write adds a text.
func (p *Picture) Write(t Text) {
	t.Text = plain(t.Text)
	p.Texts = append(p.Texts, t)
}

// plain replaces the characters that no format can show.
func plain(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) || r == 0xfffe || r == 0xffff {
			return ' '
		}
		return r
	}, text)
}

// Rect returns the corners of a rectangle.
func Rect(left, top, right, bottom float64) []Point {
	return []Point{{left, top}, {right, top}, {right, bottom}, {left, bottom}, {left, top}}
}

// Circle returns points round a circle.
func Circle(centre Point, radius float64) []Point {
	const sides = 16
	points := make([]Point, sides+1)
	for i := range points {
		sin, cos := math.Sincos(2 * math.Pi * float64(i) / sides)
		points[i] = Point{centre.X + radius*cos, centre.Y + radius*sin}
	}
	return points
}

// TextWidth estimates the width of a text in any sans-serif font.
func TextWidth(text string, size float64) float64 {
	total := 0.0
	for _, r := range text {
		switch kind := width.LookupRune(r).Kind(); {
		case kind == width.EastAsianWide || kind == width.EastAsianFullwidth:
			total++
		case strings.ContainsRune(" .,:;'!|()/-fijlrtI", r):
			total += 0.31
		case unicode.IsUpper(r) || r == 'm' || r == 'w':
			total += 0.74
		default:
			total += 0.57
		}
	}
	return total * size
}

// Shorten cuts a text to a width, and marks the cut.
func Shorten(text string, size, limit float64) string {
	if TextWidth(text, size) <= limit {
		return text
	}
	total := size
	for i, r := range text {
		total += TextWidth(string(r), size)
		if total > limit {
			return text[:i] + "…"
		}
	}
	return text
}
