// Package chart draws charts of a few named series, as SVG or PDF.
package chart

import (
	"image/color"
	"io"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgpdf"
	"gonum.org/v1/plot/vg/vgsvg"
)

// Chart is some series on two axes, with a legend beside them.
type Chart struct {
	X, Y Axis
	// Steps draws each series as a line that keeps a point's Y until the next
	// point. Otherwise the points stand alone.
	Steps  bool
	Series []Series
}

// Axis is an axis of a chart. It covers the points, and if it is not
// logarithmic, zero.
type Axis struct {
	Label string
	Log   bool
}

// Series is a named list of points. Those that an axis cannot show, such as
// zero on a logarithmic one, are left out.
type Series struct {
	Name   string
	Points []Point
}

// Point is a point of a series.
type Point struct{ X, Y float64 }

const (
	plotWidth  = 430
	plotHeight = 290
	textSize   = 10
)

// WriteSVG writes the chart as an SVG file.
func (c Chart) WriteSVG(w io.Writer) error {
	return c.write(w, func(width, height vg.Length) vg.CanvasWriterTo { return vgsvg.New(width, height) })
}

// WritePDF writes the chart as a PDF file of its own size.
func (c Chart) WritePDF(w io.Writer) error {
	return c.write(w, func(width, height vg.Length) vg.CanvasWriterTo { return vgpdf.New(width, height) })
}

func (c Chart) write(w io.Writer, newCanvas func(width, height vg.Length) vg.CanvasWriterTo) error {
	p, legend := plot.New(), plot.NewLegend()
	legend.Top, legend.Left, legend.Padding, legend.TextStyle.Font = true, true, 3, sans()
	grid := plotter.NewGrid()
	grid.Vertical.Color, grid.Horizontal.Color = color.Gray{Y: 225}, color.Gray{Y: 225}
	p.Add(grid)
	var nameWidth vg.Length
	for i, s := range c.Series {
		drawn, err := c.plotter(i)
		if err != nil {
			return err
		}
		p.Add(drawn)
		legend.Add(s.Name, drawn)
		nameWidth = max(nameWidth, legend.TextStyle.Width(s.Name))
	}
	c.X.fit(&p.X)
	c.Y.fit(&p.Y)

	const margin = 8
	legendWidth := nameWidth + legend.ThumbnailWidth + 3*margin
	height := max(plotHeight, vg.Length(len(c.Series))*(textSize+6)+2*margin)
	canvas := newCanvas(plotWidth+legendWidth, height)
	whole := draw.New(canvas)
	whole.SetColor(color.White)
	whole.Fill(whole.Path())
	p.Draw(draw.Crop(whole, margin, -legendWidth, margin, -margin))
	legend.Draw(draw.Crop(whole, plotWidth+margin, 0, margin, -margin))
	_, err := canvas.WriteTo(w)
	return err
}

func sans() font.Font { return font.Font{Typeface: "Liberation", Variant: "Sans", Size: textSize} }

type drawable interface {
	plot.Plotter
	plot.Thumbnailer
}

// plotter styles the ith series. The colours are Okabe and Ito's, which the
// colour-blind can tell apart; dashes and shapes serve for print in grey.
func (c Chart) plotter(i int) (drawable, error) {
	var points plotter.XYs
	for _, point := range c.Series[i].Points {
		if c.X.shows(point.X) && c.Y.shows(point.Y) {
			points = append(points, plotter.XY(point))
		}
	}
	colours := []color.RGBA{{0, 114, 178, 255}, {213, 94, 0, 255}, {0, 158, 115, 255}, {204, 121, 167, 255}, {230, 159, 0, 255}, {86, 180, 233, 255}, {0, 0, 0, 255}}
	colour := colours[i%len(colours)]
	if c.Steps {
		line, err := plotter.NewLine(points)
		if err != nil {
			return nil, err
		}
		dashes := [][]vg.Length{nil, {6, 2}, {2, 2}, {6, 2, 2, 2}}
		line.StepStyle, line.Color, line.Width, line.Dashes = plotter.PostStep, colour, 1.5, dashes[i%len(dashes)]
		return line, nil
	}
	scatter, err := plotter.NewScatter(points)
	if err != nil {
		return nil, err
	}
	shapes := []draw.GlyphDrawer{draw.RingGlyph{}, draw.SquareGlyph{}, draw.TriangleGlyph{}, draw.CrossGlyph{}, draw.PlusGlyph{}}
	scatter.Color, scatter.Radius, scatter.Shape = colour, 3, shapes[i%len(shapes)]
	return scatter, nil
}

func (a Axis) shows(value float64) bool {
	return math.Abs(value) < 1e100 && (!a.Log || value > 1e-100)
}

// fit sets up an axis that the points have stretched.
func (a Axis) fit(axis *plot.Axis) {
	axis.Label.Text, axis.Label.TextStyle.Font, axis.Tick.Label.Font = a.Label, sans(), sans()
	if axis.Min > axis.Max {
		axis.Min, axis.Max = 1, 1
	}
	if !a.Log {
		axis.Min, axis.Max = min(axis.Min, 0), max(axis.Max, 0)
		if axis.Max-axis.Min < 1e-6 {
			axis.Max = 1
		}
		return
	}
	if axis.Max < 3*axis.Min {
		axis.Max = 3 * axis.Min // so that it holds a tick
	}
	axis.Scale, axis.Tick.Marker = plot.LogScale{}, plot.TickerFunc(logTicks)
}

// logTicks labels the powers of ten, and 2 and 5 times each if there is room.
func logTicks(low, high float64) []plot.Tick {
	labelled := []float64{1}
	if high/low < 2000 {
		labelled = []float64{1, 2, 5}
	}
	var ticks []plot.Tick
	for exponent := int(math.Floor(math.Log10(low))); math.Pow10(exponent) <= high; exponent++ {
		for digit := 1.0; digit < 10; digit++ {
			tick := plot.Tick{Value: digit * math.Pow10(exponent)}
			if slices.Contains(labelled, digit) {
				tick.Label = strconv.FormatFloat(tick.Value, 'g', 6, 64)
			}
			ticks = append(ticks, tick)
		}
	}
	return ticks
}
