package report

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/railmilp/railmilp/internal/suggest"
	"github.com/railmilp/railmilp/problem"
	"github.com/railmilp/railmilp/problem/corridor"
	"github.com/railmilp/railmilp/problem/dispatch"
	"github.com/railmilp/railmilp/problem/periodic"
	"github.com/railmilp/railmilp/problem/revision"
	"github.com/railmilp/railmilp/report/internal/canvas"
	"github.com/railmilp/railmilp/report/internal/railway"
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
	// View is "line" for time against distance, which is the default, "platforms"
	// for the trains on each track of each station, or "resources" for those on
	// each resource of a dispatch problem.
	View string
	// Colour says what the trains' colours tell apart: "category", "train",
	// "direction" or "change". By default that depends on what is shown.
	Colour string
	// From and To name the first and the last station shown.
	From, To string
	// Direction keeps only the trains that run "down" or "up" the picture, or
	// those of a revision problem that have this direction.
	Direction string
	// Start and End limit the time shown.
	Start, End *problem.Instant
	// Width and Height are in pixels; by default they grow with what is shown.
	Width, Height int
	// Font is a font file for the letters of PNG and PDF beyond Latin, Greek and
	// Cyrillic. By default the system's fonts are searched.
	Font string
}

// Values of Options.View.
const (
	lineView     = "line"
	platformView = "platforms"
	resourceView = "resources"
)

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
	line *railway.Line
	// locate, if set, may know better than the line where a broken rule is to be marked.
	locate func(problem.Violation) (spot, bool)
	// stretch, if set, is the part of the line to show unless stations are named.
	stretch         *railway.Extent
	palette         palette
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
	var err error
	switch p := p.(type) {
	case *corridor.Problem:
		err = d.corridor(p, s)
	case *revision.Problem:
		err = d.revision(p, s)
	case *periodic.Problem:
		err = d.periodic(p, s)
	case *dispatch.Problem:
		err = d.dispatch(p, s)
	default:
		err = fmt.Errorf("a %s problem cannot be drawn: plot follows trains along a line, which only dispatch, revision, corridor and periodic problems have", p.Kind())
	}
	if err != nil {
		return nil, err
	}
	d.Title = cmp.Or(opts.Title, d.Title, opts.Source, "A "+string(p.Kind())+" problem")
	d.judge(p, s)
	if err := d.filter(); err != nil {
		return nil, err
	}
	d.frame()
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
	views, colours := []string{lineView, platformView, resourceView}, []string{byCategory, byTrain, byDirection, byChange}
	switch {
	case o.View != "" && !slices.Contains(views, o.View):
		return fmt.Errorf("the view %q is unknown%s", o.View, suggest.Among(o.View, views))
	case o.Colour != "" && !slices.Contains(colours, o.Colour):
		return fmt.Errorf("--colour %q is unknown%s", o.Colour, suggest.Among(o.Colour, colours))
	case o.View == resourceView && p.Kind() != problem.Dispatch:
		return fmt.Errorf("--view resources is for a dispatch problem; a %s problem has none", p.Kind())
	case o.View == resourceView && o.Train != "":
		return errors.New("--view resources shows every route; leave out --train")
	case o.View == platformView && p.Kind() == problem.Periodic:
		return errors.New("--view platforms is not for a periodic problem, whose trains are given no platforms")
	case o.Colour == byChange && (s == nil || p.Kind() == problem.Periodic && o.Against == nil):
		return errors.New("--colour change needs a solution and, for a periodic problem, --against")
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

// judge marks the broken rules, and completes the subtitle.
func (d *drawing) judge(p problem.Problem, s problem.Solution) {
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
		if y, placed := d.line.Heights[v.Place]; placed && v.Time != nil {
			at := spot{float64(*v.Time), y}
			if d.locate != nil {
				if better, found := d.locate(v); found {
					at = better
				}
			}
			d.add(conflictStyle(), cells[0], v.Message, d.repeated([]spot{at})...)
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
