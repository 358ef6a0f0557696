package periodic_test

import (
	"encoding/json"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/railmilp/railmilp/internal/test/periodictest"
	"github.com/railmilp/railmilp/internal/test/testenv"
	"github.com/railmilp/railmilp/problem"
	"github.com/railmilp/railmilp/problem/periodic"
)

func lakeside(t *testing.T) *periodic.Problem {
	t.Helper()
	return periodictest.Read(t, testenv.Root("examples", "lakeside.json"))
}

func TestKnownOptimaPassCheck(t *testing.T) {
	for _, path := range testenv.SharedGlob(t, "cases/periodic-*.optimal.json") {
		p := periodictest.Read(t, strings.Replace(path, ".optimal", "", 1))
		data, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		s, err := p.ParseSolution(data)
		if err != nil {
			t.Fatal(err)
		}
		if verdict := p.Check(s); !verdict.OK() || verdict.Objective != testenv.Judge(t, p, s) {
			t.Errorf("%s: %+v", path, verdict)
		}
		if conflicts := p.Conflicts(); len(conflicts) > 0 {
			t.Errorf("%s has a timetable, but: %s", path, conflicts[0].Message)
		}
	}
}

func TestProblemSurvivesItsFile(t *testing.T) {
	p := lakeside(t)
	data, err := json.Marshal(p)
	if err != nil {
		t.Fatal(err)
	}
	again, err := periodic.Parse(data)
	if err != nil {
		t.Fatal(err)
	}
	if diff := cmp.Diff(p, again); diff != "" {
		t.Error(diff)
	}
}

func TestBadInputIsNamed(t *testing.T) {
	clean, err := os.ReadFile(testenv.Root("examples", "lakeside.json"))
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct{ old, new, want string }{
		{`"version": 1`, `"version": 3`, "version: the file says 3"},
		{`"periodic"`, `"corridor"`, `the file says "corridor"`},
		{`"step": 60`, `"step": 70`, "period: 3600 s is off the grid"},
		{`"step": 60`, `"step": 0`, "step: 0 s is out of range"},
		{`"period": 3600`, `"period": 3600000`, "over the limit of 7200"},
		{`"id": "Market"`, `"id": "Harbour"`, `stations[1].id: "Harbour" is already`},
		{`"tracks": 4`, `"tracks": 3`, "segments[0].tracks: 3 is not"},
		{`"to": "Airport", "tracks"`, `"to": "Market", "tracks"`, "segments[1] already joins"},
		{`"station": "Airport"`, `"station": "Airprot"`, `lines[1].calls[3].station: station "Airprot" is unknown; did you mean "Airport"?`},
		{`"station": "Airport"`, `"station": "Lakeside"`, `line "R2" runs from "Junction" to "Lakeside", but no segment joins them`},
		{`"run": 600`, `"run": 610`, `lines[1].calls[3].run: line "R2" is off the 60 s grid at "Airport"`},
		{`"run": 300`, `"run": 330`, `lines[0].calls[1].run: line "IC1" is off the 60 s grid at "Market"`},
		{`, "run": 600`, ``, `needs a running time`},
		{`"run": 600`, `"run": 600, "dwell": [0, 60]`, `an end call has no dwell`},
		{`[60, 120]`, `[120, 60]`, `lines[1].calls[1].dwell: the least`},
		{`"frequency": 2`, `"frequency": 7`, `lines[2].frequency: the 7 trains of line "S3" do not divide the period`},
		{`"frequency": 2`, `"frequency": 0`, `at least once a period`},
		{`"frequency": 2`, `"frequency": 3600`, `over the limit`},
		{`["IC1", "Peak4"]`, `["IC1", "Peak"]`, `did you mean "Peak4"?`},
		{`["IC1", "Peak4"]`, `["IC1", "IC1"]`, `its own sibling`},
		{`"frequency": 2`, `"one_way": true`, `demand[6].to: no lines connect "Lakeside" to "Harbour"`},
		{`"passengers": 420`, `"passengers": -1`, `demand[0].passengers`},
	} {
		_, err := periodic.Parse([]byte(strings.Replace(string(clean), c.old, c.new, 1)))
		if err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("with %s: got %v, want %q", c.new, err, c.want)
		}
	}
}

func TestConflictsNameThePlaceAndTheLines(t *testing.T) {
	for _, c := range []struct {
		change func(p *periodic.Problem)
		want   string
	}{
		{func(p *periodic.Problem) { p.Stations[2].DepartureHeadway = 1300 }, "segment Junction–Market is overloaded by IC1, R2, Peak4"},
		{func(p *periodic.Problem) { p.Lines[2].Frequency = 4 }, "at any times, S3 out and S3 back meet on the single track Orchard–Lakeside"},
		{func(p *periodic.Problem) { p.Segments[2].Tracks, p.Segments[2].Clearance = 1, 900 }, "the single track Junction–Castle is overloaded by IC1, Peak4"},
		{func(p *periodic.Problem) { p.Lines[2].Calls[1].Dwell = [2]int64{900, 900} }, "the single platform of Mill is overloaded by S3"},
		{func(p *periodic.Problem) { p.Siblings[0].Headway = 1860 }, "IC1 back and Peak4 out are siblings too close together"},
		{func(p *periodic.Problem) { *p.SymmetryGap = 0 }, "IC1 cannot be symmetric on Junction–Castle"},
	} {
		p := lakeside(t)
		c.change(p)
		if found := p.Conflicts(); !slices.ContainsFunc(found, func(v problem.Violation) bool { return strings.Contains(v.Message, c.want) }) {
			t.Errorf("got %+v, want %q", found, c.want)
		}
	}
	if found := lakeside(t).Conflicts(); len(found) > 0 {
		t.Errorf("the example has conflicts: %+v", found)
	}
}
