package report

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"image/png"
	"io"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/railmilp/railmilp/problem"
	"github.com/railmilp/railmilp/problem/corridor"
	"github.com/railmilp/railmilp/problem/dispatch"
	"github.com/railmilp/railmilp/problem/periodic"
	"github.com/railmilp/railmilp/problem/revision"
)

const hostile = "</script><img src=x>"

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func equal[T any](t *testing.T, want, got T) {
	t.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

// load returns the problem of a kind in testdata and its solution, with pairs of texts replaced in that.
func load(t *testing.T, kind problem.Kind, edits ...string) (p problem.Problem, s problem.Solution) {
	t.Helper()
	data, err := os.ReadFile(fmt.Sprintf("testdata/%s.json", kind))
	must(t, err)
	switch kind {
	case problem.Corridor:
		p, err = corridor.Parse(data)
	case problem.Revision:
		p, err = revision.Parse(data)
	case problem.Periodic:
		p, err = periodic.Parse(data)
	case problem.Dispatch:
		p, err = dispatch.Parse(data)
	}
	must(t, err)
	data, err = os.ReadFile(fmt.Sprintf("testdata/%s.solution.json", kind))
	must(t, err)
	s, err = p.ParseSolution([]byte(strings.NewReplacer(edits...).Replace(string(data))))
	must(t, err)
	return p, s
}

func plot(t *testing.T, p problem.Problem, s problem.Solution, opts Options) *drawing {
	t.Helper()
	d, err := Plot(p, s, opts)
	must(t, err)
	return d.drawing
}

func written(t *testing.T, d *drawing, format string) []byte {
	t.Helper()
	var out bytes.Buffer
	must(t, (&Diagram{d}).Write(&out, format))
	return out.Bytes()
}

// figuresOf spells each figure as "name (legend) paths", with times in minutes.
func figuresOf(d *drawing) []string {
	var lines []string
	for _, f := range d.Figures {
		line := fmt.Sprintf("%s (%s)", f.Name, d.Styles[f.Style].Legend)
		for _, path := range f.Paths {
			for i, at := range slices.Compact(slices.Clone(path)) {
				line += fmt.Sprintf("%s%.4g@%.3g", []string{" ", "-"}[min(i, 1)], at[0]/60, at[1])
			}
		}
		lines = append(lines, line)
	}
	return lines
}

func TestCorridorShowsChangesAndCancellations(t *testing.T) {
	p, s := load(t, problem.Corridor)
	d := plot(t, p, s, Options{})
	equal(t, []string{
		hostile + " (before the change) 481@0-491@0.666",
		"S 3 (cancelled) 492@0.666-512@2",
		"S 1 (unchanged) 480@0-490@0.666-491@0.666-511@2",
		hostile + " (changed) 486@0-496@0.666",
	}, figuresOf(d))
	equal(t, "2 trains, 1 changed, 1 cancelled; objective 15", d.Subtitle)
	equal(t, "leaves 5 min later, arrives 5 min later", d.changes.Rows[0][4])
	equal(t, []string{"S 1, " + hostile + " (conflict) 481@0", "S 1, S 3 (conflict) 492@0.666"}, figuresOf(plot(t, p, nil, Options{}))[3:])
}

func TestRevisionOrdersTheSectionsAndShowsWorks(t *testing.T) {
	p, s := load(t, problem.Revision)
	d := plot(t, p, s, Options{})
	equal(t, []string{
		" (station, with a lane for each track) 0@0-0@0.32",
		" (station, with a lane for each track) 0@1.5-0@1.82",
		" (single track) 0@0.32-0@1.5",
		"Tamping (maintenance) 465@0.32-485@1.5",
		"R 1 (before the change) 480@0.08-490@1.58",
		"R 1 (changed) 486@0.08-496@1.58",
		"Freight (added) 500@1.58-515@0.08",
	}, figuresOf(d))
	equal(t, "2 trains, 1 changed, 1 added; objective 3,060", d.Subtitle)
}

func TestPeriodicRepeatsEveryTrainOverAllBranches(t *testing.T) {
	p, s := load(t, problem.Periodic)
	equal(t, []string{
		" (single track) 0@3.2-0@4.2",
		" () 0@2.48-0@2.72",
		"Main (Main) -5@0-5@1-6@1-16@2 55@0-65@1-66@1-76@2 25@0-35@1-36@1-46@2",
		"Branch (Branch) 10@3.2-20@4.2",
		"Branch (Branch) 30@4.2-41@3.2",
	}, figuresOf(plot(t, p, s, Options{})))
	_, old := load(t, problem.Periodic, "00:10", "00:08", "00:20", "00:18")
	equal(t, "Branch (before the change) 8@0-18@1", figuresOf(plot(t, p, s, Options{Against: old, Train: "Branch"}))[1])
}

func TestEveryKindInEveryFormat(t *testing.T) {
	for _, kind := range []problem.Kind{problem.Revision, problem.Periodic, problem.Dispatch} {
		p, s := load(t, kind)
		for _, d := range []*drawing{plot(t, p, s, Options{Width: 640, Height: 480}), plot(t, p, nil, Options{Width: 640, Height: 480})} {
			size, err := png.DecodeConfig(bytes.NewReader(written(t, d, "png")))
			must(t, err)
			equal(t, [2]int{1280, 960}, [2]int{size.Width, size.Height})
			if pdf := written(t, d, "pdf"); !bytes.HasPrefix(pdf, []byte("%PDF")) || !bytes.Equal(pdf, written(t, d, "pdf")) {
				t.Errorf("%s: the PDF is none, or does not repeat", kind)
			}
			if texts := svgTexts(t, written(t, d, "svg")); !slices.Contains(texts, d.Rows[0].Name) {
				t.Errorf("%s: the SVG has only the texts %q", kind, texts)
			}
		}
	}
}

// svgTexts parses SVG strictly, and returns its texts.
func svgTexts(t *testing.T, svg []byte) (texts []string) {
	t.Helper()
	decoder := xml.NewDecoder(bytes.NewReader(svg))
	for {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return texts
		}
		must(t, err)
		switch token := token.(type) {
		case xml.StartElement:
			if !slices.Contains([]string{"svg", "title", "rect", "path", "text"}, token.Name.Local) {
				t.Errorf("the SVG has a <%s>", token.Name.Local)
			}
		case xml.CharData:
			texts = append(texts, string(token))
		}
	}
}

func TestNamesStayTextInSVG(t *testing.T) {
	p, s := load(t, problem.Corridor)
	texts := svgTexts(t, written(t, plot(t, p, s, Options{Title: "a\x00\x1b\xffb"}), "svg"))
	for _, name := range []string{hostile, "北京西", "Zürich & <b>", "=1+1"} {
		if !slices.Contains(texts, name) {
			t.Errorf("%q is not among %q", name, texts)
		}
	}
}

func TestMalformedSolutionsAreDrawnAsInvalid(t *testing.T) {
	for kind, edits := range map[problem.Kind][]string{
		problem.Corridor: {"北京西", "Nowhere", `, "arrival": "08:16"`, ""},
		problem.Revision: {`"line"`, `"lime"`, "Tamping", "Grinding"},
		problem.Periodic: {`, "departure": "00:06"`, "", "Branch", "Twig"},
		problem.Dispatch: {`"train": 0`, `"train": 7`, `"operation": 1`, `"operation": 9`},
	} {
		p, s := load(t, kind, edits...)
		if svg := written(t, plot(t, p, s, Options{}), "svg"); !bytes.Contains(svg, []byte("not valid")) {
			t.Errorf("%s: the picture does not say that the solution is not valid", kind)
		}
	}
}

func TestAWindowOfTimeClipsTheTrains(t *testing.T) {
	p, s := load(t, problem.Corridor)
	picture := plot(t, p, s, Options{Start: new(problem.Instant(8*3600 + 300)), End: new(problem.Instant(8*3600 + 420))}).picture()
	for _, shape := range picture.Shapes {
		for _, point := range slices.Concat(shape.Paths...) {
			if point.X < 0 || point.X > picture.Width || point.Y < 0 || point.Y > picture.Height {
				t.Fatalf("%q reaches %v", shape.Tip, point)
			}
		}
	}
}

func TestBadOptions(t *testing.T) {
	p, s := load(t, problem.Dispatch)
	_, other := load(t, problem.Corridor)
	for want, opts := range map[string]Options{
		`did you mean "West"`:      {Train: "Wets"},
		"nothing to show":          {Start: new(problem.Instant(3600))},
		"from 400 to":              {Width: 10},
		`did you mean "platforms"`: {View: "platform"},
		`--colour "red"`:           {Colour: "red"},
		`direction "north"`:        {Direction: "north"},
		`did you mean "bridge"`:    {From: "brige"},
		"has no stations":          {View: "platforms"},
		"problem's kind":           {Against: other},
	} {
		if _, err := Plot(p, s, opts); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
}
