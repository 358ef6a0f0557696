package report

import (
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/railmilp/railmilp/examples"
	"github.com/railmilp/railmilp/internal/test/testenv"
	"github.com/railmilp/railmilp/internal/test/testproblems"
	"github.com/railmilp/railmilp/problem"
	"github.com/railmilp/railmilp/problem/dispatch"
	"github.com/railmilp/railmilp/problem/revision"
)

// example returns one of the examples, and its solution in testdata.
func example[P problem.Problem](t *testing.T, name string, parse func([]byte) (P, error)) (P, problem.Solution) {
	t.Helper()
	data, err := examples.Read(name)
	must(t, err)
	p, err := parse(data)
	must(t, err)
	data, err = os.ReadFile("testdata/" + name + ".solution.json")
	must(t, err)
	s, err := p.ParseSolution(data)
	must(t, err)
	return p, s
}

func singleTrack(t *testing.T) (*dispatch.Problem, problem.Solution) {
	t.Helper()
	return example(t, "single-track", dispatch.Parse)
}

// stampsOf spells the stamps of a kind, by train.
func stampsOf(d *drawing, kind stampKind) map[string]string {
	texts := map[string]string{}
	for _, f := range d.Figures {
		for _, s := range f.Stamps {
			if s.Kind == kind {
				texts[f.Name] = joined(texts[f.Name], s.Text)
			}
		}
	}
	return texts
}

func rowNames(d *drawing) (names []string) {
	for _, r := range d.Rows {
		if r.Lane == 0 {
			names = append(names, r.Name)
		}
	}
	return names
}

// trainsOf spells the named figures as "label (legend)".
func trainsOf(d *drawing) (trains []string) {
	for _, f := range d.Figures {
		if look := d.Styles[f.Style]; look.Labelled {
			trains = append(trains, f.Name+strings.TrimPrefix(f.Label, f.Name)+" ("+look.Legend+")")
		}
	}
	return trains
}

func TestDispatchSaysWhoWaitsForWhom(t *testing.T) {
	p, s := singleTrack(t)
	d := plot(t, p, s, Options{})
	equal(t, []string{"IC501 +3 min (IC)", "IC502 (IC)", "RE11 +5 min (RE)", "RE12 +6 min (RE)", "Freight77 +26 min (Freight)"}, trainsOf(d))
	equal(t, map[string]string{
		"IC501": "2 min for IC502", "RE11": "3 min for IC502, 2 min for Freight77",
		"RE12": "RE12: 3 min for IC502, 4 min for IC501", "Freight77": "Freight77: 26 min for IC501 and 2 more",
	}, stampsOf(d, remarkStamp))
	equal(t, "13, 14, 19, 22, 27, 28, 05, 34", stampsOf(d, minuteStamp)["IC501"])
	equal(t, "[2], [2], [1]", stampsOf(d, trackStamp)["IC501"])
}

func TestATrainMayWaitForOneFartherOnOrForAConnection(t *testing.T) {
	step := func(resource string, next int) dispatch.Operation {
		return dispatch.Operation{MinDuration: 100, Resources: []dispatch.Use{{Resource: resource}}, Successors: []int{next}}
	}
	p := &dispatch.Problem{Trains: []dispatch.Train{{step("a", 1), step("b", 2), step("c", 3), {}}, {step("c", 1), {}}}}
	s := &dispatch.Solution{Events: []dispatch.Event{
		{}, {Train: 1}, {Time: 300, Operation: 1}, {Time: 400, Train: 1, Operation: 1}, {Time: 400, Operation: 2}, {Time: 500, Operation: 3},
	}}
	note := func() string {
		d := plot(t, p, s, Options{})
		return d.Figures[slices.IndexFunc(d.Figures, func(f figure) bool { return d.Styles[f.Style] == waitStyle() })].Note
	}
	equal(t, "waits 3 min 20 s from 00:01:40 for T1", note())
	p.Connections = []dispatch.Connection{{From: dispatch.End{Train: 1, Operations: []int{0}}, To: dispatch.End{Operations: []int{1}}, Min: 300}}
	equal(t, "waits 3 min 20 s from 00:01:40 for its connection from T1", note())
}

func TestAClashIsMarkedWhereTheLinesCross(t *testing.T) {
	p, _ := load(t, problem.Dispatch)
	figures := figuresOf(plot(t, p, nil, Options{}))
	equal(t, []string{"East (East) 0@0-1@0.273-2.667@0.727", "West (West) 0@1-1@0.727-2.667@0.273", "East, West (conflict) 1.833@0.5"}, figures[1:])
}

func TestFiltersAndColours(t *testing.T) {
	p, s := singleTrack(t)
	d := plot(t, p, s, Options{From: "Dale.2", To: "Cedar", Direction: "down", Colour: "direction"})
	equal(t, []string{"Cedar", "Dale"}, rowNames(d))
	equal(t, []string{"IC501 +3 min (runs down ↓)", "RE11 +5 min (runs down ↓)"}, trainsOf(d))
	for _, f := range d.Figures {
		for _, at := range slices.Concat(f.Paths...) {
			if at[1] < -inset || at[1] > d.Depth+inset {
				t.Errorf("%s reaches %v, outside the frame", f.Name, at)
			}
		}
	}
	r, revised := example(t, "valley", revision.Parse)
	r.Trains[0].Direction = "south"
	equal(t, []string{"Tamping: track 1 closed (maintenance, with a track left open)", "R11 (R)"}, trainsOf(plot(t, r, revised, Options{Direction: "south", Colour: "category"})))
}

func TestChartsOfOccupation(t *testing.T) {
	p, s := singleTrack(t)
	d := plot(t, p, s, Options{View: "platforms", From: "Cedar", To: "Cedar", Direction: "down"})
	equal(t, []string{"Cedar, track 1", "Cedar, track 2"}, rowNames(d))
	equal(t, "IC501 (IC) 19@0.6-22.5@1.4", figuresOf(d)[len(d.Figures)-2])

	other, s := load(t, problem.Dispatch)
	d = plot(t, other, s, Options{View: "resources"})
	equal(t, []string{"loop 1", "loop 2", "bridge"}, rowNames(d))
	equal(t, "West (West) 0@0.6-3@1.4 3@1.6-4.667@2.4", figuresOf(d)[3])
	equal(t, "arrives 2 min later, is 2 min late, costs 120, waits 2 min for East", d.changes.Rows[0][4])
}

func TestTrainsThatPassMaintenanceNameTheirTrack(t *testing.T) {
	p, s := example(t, "valley", revision.Parse)
	d := plot(t, p, s, Options{})
	equal(t, map[string]string{"R11": "on track 2", "IC4": "on track 2", "G90": "on track 2"}, stampsOf(d, remarkStamp))
	texts := svgTexts(t, written(t, d, "svg"))
	for _, text := range []string{"Tamping: track 1 closed", "on track 2", "km", "32.0"} {
		if !slices.Contains(texts, text) {
			t.Errorf("%q is not among %q", text, texts)
		}
	}
}

func TestRestrictionsAndConnectionsAreShown(t *testing.T) {
	p, _ := example(t, "valley", revision.Parse)
	p.Maintenance, p.Insertions = nil, nil
	p.SpeedRestrictions = []revision.SpeedRestriction{{Section: "Birch-Cray", During: [2]problem.Instant{29400, problem.MaxSeconds}, Extra: 120}}
	comes, leaves := revision.Call{Train: "R11", Section: "Birch"}, revision.Call{Train: "R12", Section: "Birch"}
	p.Connections = []revision.Connection{{From: comes, To: leaves}, {From: comes, To: leaves, Min: 3600, BreakCost: new(1.0)}}
	d := plot(t, p, nil, Options{})
	equal(t, []string{
		"slow in Birch-Cray (speed restriction) 490@1.58-526.7@2.73",
		"R11 to R12 (connection) 488@1.34-489@1.12-490@1.5",
		"R11 to R12 (missed connection) 488@1.34-489@1.12-490@1.5",
	}, slices.DeleteFunc(figuresOf(d), func(f string) bool { return !strings.Contains(f, "connection") && !strings.Contains(f, "restriction") }))
}

func TestCancelledTrainsAndInsertionsAreShown(t *testing.T) {
	p, _ := example(t, "valley", revision.Parse)
	p.Maintenance, p.Trains[0].CancelCost, p.Insertions[0].CancelCost = nil, new(10.0), new(5.0)
	s := p.Planned()
	s.Trains, s.Cancelled, s.ObjectiveValue = s.Trains[1:], []string{"R11", "G90"}, 15
	d := plot(t, p, s, Options{})
	equal(t, []string{"R11 cancelled (cancelled)", "G90 cancelled (cancelled)"}, trainsOf(d)[:2])
	equal(t, "2 trains, 2 cancelled; objective 15", d.Subtitle)
}

func TestAnyDispatchProblemCanBeDrawn(t *testing.T) {
	for seed := range testenv.Cases(uint64(200)) {
		p := testproblems.Dispatch(seed)
		for _, opts := range []Options{{}, {Train: "1"}, {View: "resources"}} {
			opts.Width, opts.Height = minSize, minSize
			if svg := string(written(t, plot(t, p, &dispatch.Solution{Events: p.Unhindered()}, opts), "svg")); strings.Contains(svg, "NaN") || strings.Contains(svg, "Inf") {
				t.Fatalf("seed %d, %+v: a number is missing in %s", seed, opts, svg)
			}
		}
	}
}
