package report

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/railmilp/railmilp/problem"
	"github.com/railmilp/railmilp/report/internal/canvas"
	"github.com/railmilp/railmilp/report/internal/railway"
)

// A sketch is small, so that its letters are large when it fills a screen.
const sketchWidth, sketchHeight = 820, 560

// mostTrains is the number of paths past which a sketch shows a window of time.
const mostTrains = 40

// sketch is the picture of a relaxation, if it has one, with a remark on what that leaves out.
type sketch struct {
	Picture *canvas.Picture
	Remark  string
}

// sketchAll draws some relaxations of one problem, in the same window. A nil one has no picture.
func sketchAll(all []*Relaxation, opts Options) ([]sketch, error) {
	sketches, drawings := make([]sketch, len(all)), make([]*drawing, len(all))
	var span *drawing
	for i, r := range all {
		if r == nil || r.Bound == nil {
			continue
		}
		d, err := r.draw()
		if err != nil || d == nil { // as for a kind that has no diagram
			sketches[i].Picture = r.drawFractions()
			continue
		}
		drawings[i], span = d, cmp.Or(span, &drawing{opts: opts, scene: d.scene})
		span.Start, span.End = min(span.Start, d.Start), max(span.End, d.End)
	}
	if span == nil {
		return sketches, nil
	}
	if err := span.narrow(); err != nil {
		return nil, err
	}
	stretch, remark := span.window()
	for i, d := range drawings {
		if d == nil {
			continue
		}
		if d.Start, d.End = span.Start, span.End; stretch.Bottom-stretch.Top < d.Depth {
			d.crop(stretch)
		}
		sketches[i] = sketch{d.picture(), remark}
		all[i].number(sketches[i].Picture)
	}
	return sketches, nil
}

// window narrows a crowded picture to the time around its first clash, unless the user has
// chosen one, and returns the stretch of line around that clash, with a remark.
func (d *drawing) window() (stretch railway.Extent, remark string) {
	const stations, shortest = 10, 3600
	trains := len(slices.DeleteFunc(slices.Clone(d.Figures), func(f figure) bool { return !d.isTrain(f) }))
	if stretch.Bottom = d.Depth; trains <= mostTrains {
		return stretch, ""
	}
	at := spot{float64(d.Start), 0}
	if i := slices.IndexFunc(d.Figures, func(f figure) bool {
		return d.Styles[f.Style].Form == asMark && f.Paths[0][0][0] >= float64(d.Start) && f.Paths[0][0][0] <= float64(d.End)
	}); i >= 0 {
		at = d.Figures[i].Paths[0][0]
	}
	whole := d.End - d.Start
	if length := max(whole*mostTrains/int64(2*trains), shortest); length < whole && d.opts.Start == nil && d.opts.End == nil {
		d.Start = min(max(d.Start, int64(at[0])-length/4), d.End-length)
		d.End = d.Start + length
	}
	if d.Depth > stations {
		stretch.Top = min(max(at[1]-stations/2, 0), d.Depth-stations)
		stretch.Bottom = stretch.Top + stations
	} else if d.End-d.Start == whole {
		return stretch, ""
	}
	return stretch, fmt.Sprintf("There are too many trains to draw, so this is the window from %s to %s, around its first clash. The flags --start and --end of relax choose another.",
		problem.Instant(max(d.Start, 0)), problem.Instant(max(d.End, 0)))
}

func (d *drawing) isTrain(f figure) bool {
	look := d.Styles[f.Style]
	return look.Form == asLine && look.Labelled && look.Layer >= trainLayer
}

// draw returns the diagram of the layers with the clashes, or nil if there are no layers.
func (r *Relaxation) draw() (d *drawing, err error) {
	marks := map[string][][]spot{}
	for _, layer := range r.Layers {
		diagram, err := Plot(r.Problem, layer.Solution, Options{Width: sketchWidth, Height: sketchHeight, Colour: byTrain})
		if err != nil {
			return nil, err
		}
		own := *diagram.drawing
		if d == nil {
			d = diagram.drawing
			d.Figures, d.Styles = nil, slices.Clone(d.Styles)
		}
		for _, f := range own.Figures {
			look := own.Styles[f.Style]
			weight, weighed := layer.Weights[f.Name]
			switch f.Stamps = nil; {
			case look.Form == asMark:
				marks[f.Note] = f.Paths
				continue
			case own.isTrain(f) && weighed && weight > 1e-6:
				look, f.Label = d.weighed(f.Name, weight)
				f.Note = "weight " + exactly(weight)
			case own.isTrain(f) && layer.Weights == nil:
				look.Width, look.Legend = 2.2, ""
			case look.Form == asLine && (layer.Weights != nil || own.isTrain(f)) || d != diagram.drawing:
				continue
			}
			f.Style = d.styleIndex(look)
			d.Figures = append(d.Figures, f)
		}
	}
	if d == nil {
		return nil, nil
	}
	for i, c := range r.Clashes {
		paths, found := marks[c.Message]
		if y, placed := d.line.Heights[c.Place]; !found && placed && c.Time != nil {
			paths = d.repeated([]spot{{float64(*c.Time), y}})
		}
		look := conflictStyle()
		look.Legend = "clash"
		d.add(look, "", clashTip(i)+c.Message, paths...)
	}
	d.Title, d.Subtitle = "The LP's timetable", r.clashCount()
	if r.Layers[0].Weights != nil {
		d.Subtitle += "; a train is drawn as thick as its share of each path"
	} else if len(r.Clashes) > 0 {
		d.Subtitle += ", each with the fraction that allows it"
	}
	if d.Period == 0 {
		d.Start, d.End = d.span()
	}
	return d, nil
}

// weighed returns the look and the label of a share of a train. All shares have one colour.
func (d *drawing) weighed(train string, weight float64) (look style, label string) {
	look = lineStyle("", colorOf(len(slices.DeleteFunc(slices.Clone(d.Figures), func(f figure) bool { return !d.isTrain(f) }))), 0.6+4.4*weight, trainLayer)
	label = fmt.Sprintf("%.2g", weight)
	switch i := slices.IndexFunc(d.Figures, func(f figure) bool { return f.Name == train && d.isTrain(f) }); {
	case i >= 0:
		look.Color = d.Styles[d.Figures[i].Style].Color
	case weight > 1-1e-6:
		label = train
	default:
		label += " × " + train
	}
	return look, label
}

func clashTip(i int) string { return fmt.Sprintf("Clash %d: ", i+1) }
