package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/railmilp/railmilp/internal/suggest"
	"github.com/railmilp/railmilp/problem"
	"github.com/railmilp/railmilp/report/internal/canvas"
	"github.com/railmilp/railmilp/report/internal/railway"
)

// filter keeps the direction, the view and the stations that were asked for.
func (d *drawing) filter() error {
	if err := d.keepDirection(); err != nil {
		return err
	}
	if d.opts.View == platformView {
		if err := d.showPlatforms(); err != nil {
			return err
		}
	}
	if d.opts.From == "" && d.opts.To == "" {
		if d.stretch != nil && d.opts.View != platformView {
			d.crop(*d.stretch)
		}
		return nil
	}
	from, err := d.rowsNamed(d.opts.From, 0)
	if err != nil {
		return err
	}
	to, err := d.rowsNamed(d.opts.To, d.Depth)
	if err != nil {
		return err
	}
	var ranges []railway.Extent // a junction is on several branches
	for _, a := range from {
		for _, b := range to {
			ranges = append(ranges, railway.Extent{Top: min(a.Top, b.Top), Bottom: max(a.Bottom, b.Bottom)})
		}
	}
	d.crop(slices.MinFunc(ranges, func(a, b railway.Extent) int { return cmp.Compare(a.Bottom-a.Top, b.Bottom-b.Top) }))
	return nil
}

func (d *drawing) keepDirection() error {
	direction := d.opts.Direction
	if direction == "" {
		return nil
	}
	if direction != "down" && direction != "up" {
		return fmt.Errorf("the direction %q is unknown%s", direction, suggest.Among(direction, []string{"down", "up"}))
	}
	d.Figures = slices.DeleteFunc(d.Figures, func(f figure) bool { return f.way == way{down: direction == "up", up: direction == "down"} })
	d.Subtitle += "; only the trains that run " + direction
	return nil
}

// rowsNamed returns where a station lies or, if its name is "", a height.
func (d *drawing) rowsNamed(name string, otherwise float64) ([]railway.Extent, error) {
	if name == "" {
		return []railway.Extent{{Top: otherwise, Bottom: otherwise}}, nil
	}
	var found []railway.Extent
	var names []string
	for _, r := range d.Rows {
		if names = append(names, r.names...); slices.Contains(r.names, name) {
			found = append(found, r.extent)
		}
	}
	if found == nil {
		slices.Sort(names)
		return nil, fmt.Errorf("station %q is not in the picture%s", name, suggest.Among(name, slices.Compact(names)))
	}
	return found, nil
}

// crop keeps what lies between two heights. Lines reach a little beyond, to show that they go on.
func (d *drawing) crop(keep railway.Extent) {
	const beyond, slack = 0.45, 1e-9
	d.Depth = keep.Bottom - keep.Top
	outside := func(y float64) bool { return y < keep.Top-slack || y > keep.Bottom+slack }
	d.Rows = slices.DeleteFunc(d.Rows, func(r row) bool { return outside(r.Y) })
	for i := range d.Rows {
		r := &d.Rows[i]
		r.Y, r.extent = r.Y-keep.Top, railway.Extent{Top: r.extent.Top - keep.Top, Bottom: r.extent.Bottom - keep.Top}
	}
	for i := range d.Figures {
		f := &d.Figures[i]
		var paths [][]spot
		for _, path := range f.Paths {
			paths = append(paths, cropPath(d.Styles[f.Style].Form, path, keep.Top, -beyond, d.Depth+beyond)...)
		}
		f.Paths, f.Stamps = paths, slices.DeleteFunc(f.Stamps, func(s stamp) bool { return s.At[1] < keep.Top-beyond || s.At[1] > keep.Bottom+beyond })
		for k := range f.Stamps {
			f.Stamps[k].At[1] -= keep.Top
		}
	}
	d.Figures = slices.DeleteFunc(d.Figures, func(f figure) bool { return len(f.Paths) == 0 })
}

// cropPath moves a path up, and returns the parts that then lie between two heights.
func cropPath(form form, path []spot, up, top, bottom float64) (parts [][]spot) {
	turned := make([]canvas.Point, len(path))
	for k, at := range path {
		turned[k] = canvas.Point{X: at[1] - up, Y: at[0]}
	}
	if first, last := turned[0], turned[len(turned)-1]; form != asLine {
		if first.X > bottom || last.X < top {
			return nil
		}
		return [][]spot{[]spot{{first.Y, max(first.X, top)}, {last.Y, min(last.X, bottom)}}[:len(path)]}
	}
	for _, points := range clip(turned, top, bottom) {
		part := make([]spot, len(points))
		for k, p := range points {
			part[k] = spot{p.Y, p.X}
		}
		parts = append(parts, part)
	}
	return parts
}

// frame sets the span of time to that of the figures, unless it is set.
func (d *drawing) frame() {
	d.Depth = max(d.Depth, 1)
	if d.End <= d.Start {
		d.Start, d.End = d.span()
	}
}

// span returns the time that the figures take, with a margin.
func (d *drawing) span() (start, end int64) {
	first, last := math.Inf(1), math.Inf(-1)
	for _, f := range d.Figures {
		for _, path := range f.Paths {
			for _, at := range path {
				if look := d.Styles[f.Style]; look.Form != asBand && !look.Hidden {
					first, last = min(first, at[0]), max(last, at[0])
				}
			}
		}
	}
	if first > last {
		first, last = 0, 3600
	}
	margin := max(0.015*(last-first), 5)
	return int64(first - margin), int64(last + margin)
}

// narrow applies the span of time that was asked for.
func (d *drawing) narrow() error {
	start, end := d.Start, d.End
	if d.opts.Start != nil {
		start = int64(*d.opts.Start)
	}
	if d.opts.End != nil {
		end = int64(*d.opts.End)
	}
	first, last := d.span()
	first, last = min(first, d.Start), max(last, d.End)
	if max(start, first) >= min(end, last) {
		return fmt.Errorf("--start and --end leave nothing to show; the timetable runs from %s to %s", problem.Instant(max(first, 0)), problem.Instant(last))
	}
	const day = 86400
	d.Start, d.End = max(start, first-day), min(end, last+day)
	return nil
}
