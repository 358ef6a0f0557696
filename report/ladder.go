package report

import (
	"fmt"
	"html/template"
	"io"
	"math"
	"slices"

	"github.com/railmilp/railmilp/internal/typeset"
	"github.com/railmilp/railmilp/report/internal/canvas"
)

// Ladder is a sequence of models of one problem, each one change from the last.
type Ladder struct {
	Title    string
	Maximise bool
	// Best is the best objective known, if any is.
	Best  *float64
	Rungs []Rung
	// Notes stand below the table.
	Notes []string
	// Symbols defines those of the inequalities, each by its mathematics and its meaning.
	Symbols [][2]string
}

// Rung is one model, and what a solver made of it. A nil figure is unknown.
type Rung struct {
	// Name is short, and Change says what is new on this rung.
	Name, Change string
	// Inequality is the new one in general, Why says why it is valid, and
	// Instance is one of them with the problem's own names.
	Inequality, Why, Instance string
	// Flags are those that build this model, and Status says how the solve ended.
	Flags, Status string

	Rows, Columns, Binaries int
	LargestM                float64
	// GapClosed is the share, from 0 to 1, of the first rung's gap that LPBound closes.
	LPBound, GapClosed, RootBound, Objective *float64
	Nodes                                    int64
	Seconds                                  float64

	// Relaxation and Tree, if set, are drawn. Bare says that Nodes counts those of the tree's search.
	Relaxation *Relaxation
	Tree       *Tree
	Bare       bool
}

// shownRung is a rung as the page has it.
type shownRung struct {
	Rung
	sketch
	Figures               []string
	Bound, Gap, Branching string
	// Share is the gap closed, from 0 to 100.
	Share       int
	Math        template.HTML
	TreePicture *canvas.Picture
}

// WriteHTML writes one page to teach from. The reader steps through the rungs, and sees
// each one's LP point, inequality, bound and tree. It needs no other file.
func (l Ladder) WriteHTML(w io.Writer) error {
	type symbol struct {
		Math    template.HTML
		Meaning string
	}
	page := struct {
		Title, Best string
		Maximise    bool
		Rungs       []shownRung
		Notes       []string
		Symbols     []symbol
		Charts      []*canvas.Picture
	}{Title: l.Title, Maximise: l.Maximise, Notes: l.Notes, Charts: l.charts()}
	if known(l.Best) {
		page.Best = decimal(*l.Best)
	}
	for _, s := range l.Symbols {
		page.Symbols = append(page.Symbols, symbol{formula(s[0]), s[1]})
	}
	relaxations := make([]*Relaxation, len(l.Rungs))
	for i, r := range l.Rungs {
		relaxations[i] = r.Relaxation
	}
	sketches, err := sketchAll(relaxations, Options{})
	if err != nil {
		return err
	}
	for i, r := range l.Rungs {
		page.Rungs = append(page.Rungs, r.shown(sketches[i]))
	}
	return writePage(w, "ladder.html", page)
}

func (r Rung) shown(s sketch) shownRung {
	shown := shownRung{Rung: r, sketch: s, Bound: orDash(r.LPBound, decimal), Gap: orDash(r.GapClosed, percent), Math: formula(r.Inequality), TreePicture: r.Tree.draw()}
	shown.Instance = typeset.Tidy(r.Instance)
	shown.Figures = []string{
		decimal(float64(r.Rows)), decimal(float64(r.Columns)), decimal(float64(r.Binaries)), decimal(r.LargestM), shown.Bound, shown.Gap,
		orDash(r.RootBound, decimal), decimal(float64(r.Nodes)), inSeconds(r.Seconds), orDash(r.Objective, decimal),
	}
	if known(r.GapClosed) {
		shown.Share = int(100 * min(max(*r.GapClosed, 0), 1))
	}
	switch {
	case r.Tree == nil:
	case r.Bare && (r.Status == "optimal" || r.Status == "infeasible"):
		shown.Branching = decimal(float64(r.Nodes))
	case r.Bare:
		shown.Branching = "over " + decimal(float64(r.Nodes))
	case r.Tree.Partial:
		shown.Branching = "over " + decimal(float64(len(r.Tree.Nodes)))
	default:
		shown.Branching = decimal(float64(len(r.Tree.Nodes)))
	}
	return shown
}

func known(x *float64) bool { return x != nil && !math.IsNaN(*x) && !math.IsInf(*x, 0) }

func orDash(x *float64, format func(float64) string) string {
	if !known(x) {
		return "–"
	}
	return format(*x)
}

func percent(share float64) string     { return fmt.Sprintf("%.1f %%", math.Round(1000*share)/10+0) }
func inSeconds(seconds float64) string { return fmt.Sprintf("%.2f s", seconds) }

// series is one bar for each rung.
type series struct {
	name  string
	color canvas.Color
	value func(Rung) *float64
}

// barChart compares the rungs by some series.
type barChart struct {
	title  string
	series []series
	format func(float64) string
	// logFloor, if not 0, is the value at which a logarithmic axis starts.
	logFloor float64
	// target, if known, is drawn as a line.
	target *float64
}

func (l Ladder) charts() []*canvas.Picture {
	var pictures []*canvas.Picture
	for _, c := range []barChart{
		{title: "Bounds before branching", format: decimal, target: l.Best, series: []series{
			{"LP bound", blue, func(r Rung) *float64 { return r.LPBound }}, {"root bound", green, func(r Rung) *float64 { return r.RootBound }},
		}},
		{title: "Size (log scale)", format: decimal, logFloor: 1, series: []series{
			{"rows", sky, func(r Rung) *float64 { return new(float64(r.Rows)) }}, {"binaries", purple, func(r Rung) *float64 { return new(float64(r.Binaries)) }},
		}},
		{title: "Share of the gap that the LP closes", format: percent, series: []series{{"", blue, func(r Rung) *float64 { return r.GapClosed }}}},
		{title: "Largest M (log scale)", format: decimal, logFloor: 1, series: []series{{"", muted, func(r Rung) *float64 { return &r.LargestM }}}},
		{title: "Time (log scale)", format: inSeconds, logFloor: 0.001, series: []series{{"", orange, func(r Rung) *float64 { return &r.Seconds }}}},
		{title: "Nodes (log scale)", format: decimal, logFloor: 0.5, series: []series{{"", orange, func(r Rung) *float64 { return new(float64(r.Nodes)) }}}},
	} {
		if values := c.values(l.Rungs); len(values) > 0 {
			pictures = append(pictures, c.draw(l.Rungs, values))
		}
	}
	return pictures
}

func (c *barChart) values(rungs []Rung) []float64 {
	var values []float64
	for _, r := range rungs {
		for _, s := range c.series {
			if v := s.value(r); known(v) {
				values = append(values, *v)
			}
		}
	}
	return values
}

// scale returns how far along the axis, from 0 to 1, a value lies.
func (c *barChart) scale(values []float64) func(float64) float64 {
	position := func(v float64) float64 { return v }
	if c.logFloor > 0 {
		position = func(v float64) float64 { return math.Log(max(v/c.logFloor, 1)) }
	}
	if known(c.target) {
		values = append(values, *c.target)
	}
	low, high := min(position(slices.Min(values)), 0), max(position(slices.Max(values)), 0)
	return func(v float64) float64 { return (position(v) - low) / max(high-low, 1e-9) }
}

func (c *barChart) draw(rungs []Rung, values []float64) *canvas.Picture {
	const width, left, right, top, bar, gap = 560, 160, 480, 56, 13, 9
	pitch := float64(len(c.series)*bar + gap)
	p := &canvas.Picture{Title: c.title, Width: width, Height: top + pitch*float64(len(rungs)) + gap}
	scale := c.scale(values)
	x := func(v float64) float64 { return left + (right-left)*scale(v) }
	p.Write(canvas.Text{Text: c.title, At: canvas.Point{Y: 14}, Size: 15, Color: ink})
	if known(c.target) {
		at := x(*c.target)
		p.Draw(canvas.Paint{Color: red, Width: 1, Dash: 4}, "", []canvas.Point{{X: at, Y: top - 10}, {X: at, Y: p.Height - gap}})
		p.Write(canvas.Text{Text: "best " + c.format(*c.target), At: canvas.Point{X: at, Y: top - 18}, Size: textSize, Color: red, Align: 0.5})
	}
	for k, s := range c.series {
		if at := float64(k) * 90; s.name != "" {
			p.Draw(canvas.Paint{Color: s.color}, "", canvas.Rect(at, 33, at+10, 43))
			p.Write(canvas.Text{Text: s.name, At: canvas.Point{X: at + 15, Y: 38}, Size: textSize, Color: ink})
		}
	}
	for i, r := range rungs {
		y := top + pitch*float64(i)
		p.Write(canvas.Text{Text: canvas.Shorten(r.Name, textSize, left-10), At: canvas.Point{X: left - 8, Y: y + (pitch-gap)/2}, Size: textSize, Color: ink, Align: 1})
		for _, s := range c.series {
			end, text := x(0), orDash(s.value(r), c.format)
			if v := s.value(r); known(v) {
				p.Draw(canvas.Paint{Color: s.color}, r.Name+": "+text, canvas.Rect(x(0), y, x(*v), y+bar-1))
				end = max(end, x(*v))
			}
			p.Write(canvas.Text{Text: text, At: canvas.Point{X: end + 5, Y: y + bar/2}, Size: textSize - 1, Color: muted})
			y += bar
		}
	}
	p.Draw(canvas.Paint{Color: muted, Width: 1}, "", []canvas.Point{{X: x(0), Y: top - 4}, {X: x(0), Y: p.Height - gap - 4}})
	return p
}
