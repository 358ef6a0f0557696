package periodic_test

import (
	"encoding/json"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/railmilp/railmilp/internal/test/periodictest"
	"github.com/railmilp/railmilp/problem"
	"github.com/railmilp/railmilp/problem/periodic"
)

// withRules is smallProblem with every rule of version 2, all of which smallSolution keeps.
var withRules = strings.NewReplacer(
	`"version": 1,`, `"version": 2,
	"departures": [{"line": "X", "direction": "out", "station": "A", "at": ["00:55", "01:05"]}],
	"connections": [{"station": "B", "from": {"line": "Y", "direction": "out"}, "to": {"line": "X", "direction": "back"}, "time": [120, 600]}],`,
	`{"id": "X",`, `{"id": "X", "turnaround": {"first": [600, 900], "last": [1200, 1680]},`,
	`"dwell": [60, 120]`, `"dwell": [60, 120], "dwell_back": [0, 60]`,
	`{"id": "B",`, `{"id": "B", "platforms": 2,`,
	`"to": "C", "tracks": 1`, `"to": "C", "tracks": 1, "arrival_headway": 540`,
).Replace(smallProblem)

// changed parses withRules with some pairs of old and new text.
func changed(pairs ...string) (*periodic.Problem, error) {
	return periodic.Parse([]byte(strings.NewReplacer(pairs...).Replace(withRules)))
}

func messages(violations []problem.Violation) (all []string) {
	for _, v := range violations {
		all = append(all, v.Message)
	}
	return all
}

func TestCheckHoldsEachRuleOfVersion2(t *testing.T) {
	_, s := small()
	for _, c := range []struct{ old, new, want string }{
		{"", "", ""},
		{`"01:05"`, `"01:03"`, "the departure of X out from A must be from 00:55:00 to 01:03:00 (departures[0]), but the nearest is 00:05:00; 120 s are missing"},
		{`[120, 600]`, `[120, 540]`, "the connection from Y out to X back at B must be from 120 s to 540 s (connections[0]), but the nearest is 600 s; 60 s are missing"},
		{`[600, 900]`, `[630, 900]`, "the turnaround of X at A must be from 630 s to 900 s (lines[0].turnaround.first), but the nearest is 600 s; 30 s are missing"},
		{`[1200, 1680]`, `[1200, 1620]`, "the turnaround of X at C must be"},
		{`"dwell_back": [0, 60]`, `"dwell_back": [120, 180]`, "X back, at B at 00:49:00, dwells 60 s, not 120 to 180 s"},
		{`540`, `600`, "break the headway or overtake on C–B; 60 s are missing"},
	} {
		p, err := changed(c.old, c.new)
		if err != nil {
			t.Fatal(err)
		}
		if got := messages(p.Check(s).Violations); len(got) != min(len(c.want), 1) || !strings.Contains(strings.Join(got, ""), c.want) {
			t.Errorf("with %s: got %q, want %q", c.new, got, c.want)
		}
	}
}

func TestPlatformsCountUntilAStepAfterATrainLeaves(t *testing.T) {
	p, s := small()
	p.Segments[0].Tracks, p.Segments[1].Tracks, p.SymmetryGap, p.Demand = 2, 4, nil, nil
	p.Stations[1].Platforms = new(2)
	s.Lines[1].Out[1].Lane, s.Lines[1].Out[0].Lane = 2, 2
	shift(s.Lines[0].Out, 38*60) // at B from 00:48 to 00:49, with X back from 00:49 to 00:50
	shift(s.Lines[1].Out, 9*60)
	if got, want := messages(p.Check(s).Violations), []string{"at 00:49:00, 3 trains of X, Y are at B, which has platforms for 2"}; !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
	if shift(s.Lines[1].Out, 60); math.IsInf(periodictest.Value(p, s), 1) {
		t.Error(p.Check(s).Err())
	}
}

func TestBadRulesAreNamed(t *testing.T) {
	for _, c := range []struct{ old, new, want string }{
		{`"version": 2`, `"version": 1`, `the file says 1, but uses dwell_back, segment headways, platforms, turnaround, departures, connections; write "version": 2`},
		{`"platforms": 2`, `"platforms": 0`, "stations[1].platforms: 0 is out of range"},
		{`540`, `-1`, "segments[1].arrival_headway: -1 s is out of range"},
		{`"dwell_back": [0, 60]`, `"dwell_back": [60, 0]`, "lines[0].calls[1].dwell_back: the least"},
		{`"dwell_back": [0, 60]`, `"dwell_back": [10, 20]`, `line "X" is off the 60 s grid at "B"`},
		{`{"station": "A"}`, `{"station": "A", "dwell_back": [0, 60]}`, "lines[0].calls[0].dwell_back: line \"X\" ends at"},
		{`"dwell": [0, 60]`, `"dwell_back": [0, 60]`, `lines[1].calls[1].dwell_back: line "Y" is one_way`},
		{`"one_way": true`, `"one_way": true, "turnaround": {"last": [0, 60]}`, `lines[1].turnaround: line "Y" is one_way`},
		{`[600, 900]`, `[900, 600]`, "lines[0].turnaround.first: the window begins at 00:15:00, after its end"},
		{`"01:05"`, `"00:05"`, "departures[0].at: the window begins at 00:55:00, after its end at 00:05:00; to span the end of the period"},
		{`[120, 600]`, `[120, 6e9]`, "connections[0].time: the window is out of range"},
		{`"line": "Y"`, `"line": "y"`, `connections[0].from.line: line "y" is unknown; did you mean "Y"?`},
		{`"direction": "back"`, `"direction": "Back"`, `connections[0].to.direction: "Back" is no direction; did you mean "back"?`},
		{`"Y", "direction": "out"`, `"Y", "direction": "back"`, `connections[0].from.direction: line "Y" is one_way`},
		{`"station": "A", "at"`, `"station": "C", "at"`, `departures[0].station: X out ends at "C", and does not leave it`},
		{`"station": "A", "at"`, `"station": "a", "at"`, `departures[0].station: "a" is not on the route of line "X"; did you mean "A"?`},
		{`"station": "B", "from"`, `"station": "D", "from"`, `connections[0].station: Y out begins at "D", and does not arrive there`},
	} {
		if _, err := changed(c.old, c.new); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("with %s: got %v, want %q", c.new, err, c.want)
		}
	}
}

func TestConflictsNameTheRulesOfVersion2(t *testing.T) {
	for want, pairs := range map[string][]string{
		"(connections[0]), but the 60 s grid allows no such time; 10 s are missing": {`[120, 600]`, `[130, 150]`},
		"with 2 platforms, the station B is overloaded by X, Y":                     {`"dwell": [60, 120]`, `"dwell": [3540, 3540]`, `"dwell_back": [0, 60]`, `"dwell_back": [3540, 3540]`},
		"segment C–B is overloaded by X, Y":                                         {`540`, `1860`},
	} {
		p, err := changed(pairs...)
		if err != nil {
			t.Fatal(err)
		}
		if got := messages(p.Conflicts()); len(got) != 1 || !strings.Contains(got[0], want) {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestSummaryGivesTheTimesInWindows(t *testing.T) {
	_, s := small()
	p, _ := changed()
	want := []string{
		"times held in windows:", "  the turnaround of X at A: 10 min", "  the turnaround of X at C: 28 min",
		"  the departure of X out from A: 00:05:00", "  the connection from Y out to X back at B: 10 min",
	}
	if got := p.Summary(s); !slices.Equal(got[len(got)-len(want):], want) {
		t.Errorf("got %q", got)
	}
}

func TestOnlyARuleMakesVersion2(t *testing.T) {
	for text, want := range map[string]string{withRules: `"version":2`, strings.Replace(smallProblem, `"version": 1`, `"version": 2`, 1): `"version":1`} {
		p, err := periodic.Parse([]byte(text))
		if err != nil {
			t.Fatal(err)
		}
		s, err := p.ParseSolution([]byte(smallSolution))
		if err != nil {
			t.Fatal(err)
		}
		problemFile, _ := json.Marshal(p)
		solutionFile, _ := json.Marshal(s)
		if !strings.Contains(string(problemFile), want) || !strings.Contains(string(solutionFile), want) {
			t.Errorf("want %s in %s and %s", want, problemFile, solutionFile)
		}
		if again, err := periodic.Parse(problemFile); err != nil || !cmp.Equal(p, again) {
			t.Errorf("read back: %v %s", err, cmp.Diff(p, again))
		}
	}
}

func FuzzRules(f *testing.F) {
	f.Add([]byte(withRules))
	_, s := small()
	f.Fuzz(func(t *testing.T, data []byte) {
		p, err := periodic.Parse(data)
		if err != nil {
			return
		}
		if p.Summary(s); len(p.Conflicts()) > 0 && !math.IsInf(periodictest.Value(p, s), 1) {
			t.Errorf("there is a timetable, but: %s", p.Conflicts()[0].Message)
		}
	})
}
