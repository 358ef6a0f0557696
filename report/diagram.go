package report

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/railmilp/railmilp/internal/suggest"
	"github.com/railmilp/railmilp/problem"
	"github.com/railmilp/railmilp/problem/corridor"
	"github.com/railmilp/railmilp/problem/dispatch"
	"github.com/railmilp/railmilp/problem/periodic"
	"github.com/railmilp/railmilp/problem/revision"
	"github.com/railmilp/railmilp/report/internal/canvas"
)

// Options chooses what a diagram shows. The zero value shows everything.
type Options struct {
	// Title replaces the problem's name.
	Title string
	// Source is the title of a problem without a name, such as that of its file.
	Source string
	// Against is the timetable to compare with, instead of the planned one.
	Against problem.Solution
	// Train is the name or the index of a dispatch problem's train, or the id of
	// a periodic line, along whose route to look.
	Train string
	// Start and End limit the time shown.
	Start, End *problem.Instant
	// Width and Height are in pixels; by default they grow with what is shown.
	Width, Height int
	// Font is a font file for the letters of PNG and PDF beyond Latin, Greek and
	// Cyrillic. By default the system's fonts are searched.
	Font string
}

// Limits of the width and the height.
const (
	minSize = 400
	maxSize = 14000
)

// Diagram is a picture of a timetable, ready to be written.
type Diagram struct{ drawing *drawing }

// drawing is a scene and the tables that go with it.
type drawing struct {
	opts Options
	scene
	changes, broken table
}

// table is text for the HTML page. The first cell of a row names a figure.
type table struct {
	Title, Empty string
	Header       []string
	Rows         [][]string
}

// Plot draws a solution against what was planned or, if s is nil, the problem
// as it stands. The problem must be valid; the solution need not be, and the
// rules that it breaks are marked.
func Plot(p problem.Problem, s problem.Solution, opts Options) (*Diagram, error) {
	if err := opts.validate(p, s); err != nil {
		return nil, err
	}
	d := &drawing{opts: opts}
	var places map[string]float64
	var err error
	switch p := p.(type) {
	case *corridor.Problem:
		places, err = d.corridor(p, s)
	case *revision.Problem:
		places, err = d.revision(p, s)
	case *periodic.Problem:
		places, err = d.periodic(p, s)
	case *dispatch.Problem:
		places, err = d.dispatch(p, s)
	default:
		err = fmt.Errorf("a %s problem cannot be drawn", p.Kind())
	}
	if err != nil {
		return nil, err
	}
	d.Title = cmp.Or(opts.Title, d.Title, opts.Source, "A "+string(p.Kind())+" problem")
	d.frame()
	d.judge(p, s, places)
	slices.SortStableFunc(d.Figures, func(a, b figure) int { return d.Styles[a.Style].Layer - d.Styles[b.Style].Layer })
	if err := d.narrow(); err != nil {
		return nil, err
	}
	return &Diagram{d}, nil
}

func (o *Options) validate(p problem.Problem, s problem.Solution) error {
	for _, size := range [...]int{o.Width, o.Height} {
		if size != 0 && (size < minSize || size > maxSize) {
			return fmt.Errorf("--width and --height must be from %d to %d pixels", minSize, maxSize)
		}
	}
	switch {
	case o.Against != nil && s == nil:
		return errors.New("--against needs a solution to compare with it")
	case o.Train != "" && p.Kind() != problem.Dispatch && p.Kind() != problem.Periodic:
		return fmt.Errorf("--train chooses a route in a dispatch or periodic problem; a %s problem has only one", p.Kind())
	}
	return nil
}

// solutionAs returns a solution as its own type, or a fallback if there is none.
func solutionAs[S problem.Solution](s problem.Solution, fallback S) (S, error) {
	if s == nil {
		return fallback, nil
	}
	typed, ok := s.(S)
	if !ok {
		return fallback, errors.New("the solution is not of the problem's kind")
	}
	return typed, nil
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
				if d.Styles[f.Style].Form != asBand {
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

// judge marks the broken rules, and completes the subtitle.
func (d *drawing) judge(p problem.Problem, s problem.Solution, places map[string]float64) {
	var verdict problem.Verdict
	if s == nil {
		verdict.Violations = p.Conflicts()
	} else {
		verdict = p.Check(s)
	}
	broken := len(verdict.Violations) + verdict.Unlisted
	switch {
	case s == nil:
		d.Subtitle += "; " + counted(broken, "conflict")
	case broken > 0:
		d.Subtitle += "; not valid, with " + counted(broken, "broken rule")
	default:
		d.Subtitle += "; objective " + decimal(verdict.Objective)
	}
	d.broken = table{Title: "Conflicts", Header: []string{"Trains", "Place", "Time", "Seconds missing", "Rule"}}
	for _, v := range verdict.Violations {
		cells := []string{strings.Join(v.Trains, ", "), v.Place, "", "", v.Message}
		if v.Time != nil {
			cells[2] = problem.Instant(*v.Time).String()
		}
		if v.Missing != 0 {
			cells[3] = fmt.Sprint(v.Missing)
		}
		d.broken.Rows = append(d.broken.Rows, cells)
		if y, placed := places[v.Place]; placed && v.Time != nil {
			d.add(conflictStyle(), cells[0], v.Message, d.repeated([]spot{{float64(*v.Time), y}})...)
		}
	}
}

// Formats lists the extensions that [Diagram.Write] knows.
func Formats() []string { return []string{"svg", "png", "pdf", "html"} }

// Write writes the diagram in one of the [Formats].
func (diagram *Diagram) Write(w io.Writer, format string) error {
	d := diagram.drawing
	fonts := canvas.Fonts{File: d.opts.Font}
	switch format {
	case "svg":
		return d.picture().WriteSVG(w)
	case "png":
		return d.picture().WritePNG(w, fonts)
	case "pdf":
		return d.picture().WritePDF(w, fonts)
	case "html":
		return d.writeHTML(w)
	}
	return fmt.Errorf("the format %q is unknown%s", format, suggest.Among(format, Formats()))
}
