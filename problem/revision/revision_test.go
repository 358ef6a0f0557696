package revision_test

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/railmilp/railmilp/internal/test/testenv"
	"github.com/railmilp/railmilp/internal/test/testproblems"
	"github.com/railmilp/railmilp/problem"
	"github.com/railmilp/railmilp/problem/revision"
)

// valley has two trains that meet in Brig, an extra train and a work.
const valley = `{
 "kind": "revision", "version": 1, "existing": "movable", "horizon": 2000,
 "weights": {"deviation": 2, "track_change": 300},
 "sections": [
  {"id": "Brig", "type": "station", "clearance": 10, "simultaneous_arrival": false, "tracks": [{"id": "1"}, {"id": "2"}, {"id": "3", "length": 100}]},
  {"id": "Brig-Visp", "type": "line", "clearance": 20, "headway": 50, "tracks": [{"id": "1"}, {"id": "2"}]}
 ],
 "trains": [
  {"id": "IC1", "direction": "down", "length": 200, "events": [
   {"section": "Brig", "begin": 100, "end": 200, "min_duration": 60, "track": "1", "stop": true},
   {"section": "Brig-Visp", "begin": 200, "end": 400, "min_duration": 180, "track": "1"}]},
  {"id": "R2", "direction": "up", "events": [
   {"section": "Brig-Visp", "begin": 0, "end": 150, "min_duration": 100, "track": "2"},
   {"section": "Brig", "begin": "00:02:30", "end": "00:03", "min_duration": 0, "track": "2"}]}
 ],
 "insertions": [{"id": "X", "direction": "down", "depart": [200, 300], "arrive_by": 900,
  "events": [{"section": "Brig", "min_duration": 0}, {"section": "Brig-Visp", "min_duration": 200}]}],
 "maintenance": [{"id": "M", "section": "Brig-Visp", "tracks": ["1"], "start": [400, 600], "duration": 100}]
}`

// solved returns the valley with a sound solution of cost 200.
func solved(t *testing.T) (*revision.Problem, *revision.Solution) {
	t.Helper()
	p, err := revision.Parse([]byte(valley))
	if err != nil {
		t.Fatal(err)
	}
	s := p.Planned()
	s.Trains = append(s.Trains, revision.Run{ID: "X", Events: []revision.Slot{
		{Section: "Brig", Begin: 250, End: 250, Track: "1"}, {Section: "Brig-Visp", Begin: 250, End: 450, Track: "1"},
	}})
	s.Maintenance, s.ObjectiveValue = []revision.Closure{{ID: "M", Begin: 470}}, 200
	return p, s
}

func TestParseNamesEachFault(t *testing.T) {
	for _, c := range []struct{ old, faulty, want string }{
		{`"section": "Brig", "begin": 100`, `"section": "Birg", "begin": 100`, `trains[0].events[0] (train "IC1" in section "Birg"): section "Birg" is unknown; did you mean "Brig"?`},
		{`"min_duration": 100, "track": "2"`, `"min_duration": 100, "track": "3"`, `(train "R2" in section "Brig-Visp"): track "3" is unknown; the section's tracks are ["1" "2"]`},
		{`"begin": 200`, `"begin": 201`, `(train "IC1" in section "Brig-Visp"): the events do not join up`},
		{`"end": 400`, `"end": 199`, `(train "IC1" in section "Brig-Visp"): it ends at 00:03:19, before it begins`},
		{`[200, 300]`, `[300, 200]`, `(train "X" from section "Brig"): the depart window ends at 00:03:20, before it starts at 00:05:00`},
		{`"arrive_by": 900`, `"arrive_by": 100`, `(train "X" from section "Brig"): its window ends before it starts`},
		{`[400, 600]`, `[600, 400]`, `(work "M" in section "Brig-Visp"): the start window ends`},
		{`[400, 600]`, `[400]`, `maintenance[0].start`},
		{`"Brig-Visp", "min_duration": 200`, `"Visp", "min_duration": 200`, `(train "X" in section "Visp"): section "Visp" is unknown`},
		{`"tracks": ["1"]`, `"tracks": ["7"]`, `(work "M" in section "Brig-Visp"): track "7" is unknown`},
		{`"tracks": ["1"]`, `"tracks": ["1", "1"]`, `track "1" is listed twice`},
		{`"tracks": ["1"]`, `"tracks": []`, `it closes no track`},
		{`"id": "M"`, `"id": "R2"`, `trains[1] has the same id`},
		{`"id": "Brig-Visp"`, `"id": "Brig"`, `sections[1] has the same id`},
		{`{"id": "3",`, `{"id": "1",`, `(section "Brig"): track "1" is listed twice`},
		{`"direction": "up"`, `"direction": ""`, `(train "R2"): the direction is empty`},
		{`"min_duration": 60`, `"min_duration": -1`, `min_duration is -1`},
		{`"type": "line"`, `"type": "lien"`, `did you mean "line"?`},
		{`"movable"`, `"moveable"`, `did you mean "movable"?`},
		{`"deviation": 2`, `"deviation": -2`, `weights.deviation is -2`},
		{`"horizon": 2000`, `"horizon": "99999:00"`, `horizon`},
		{`"horizon": 2000,`, `"horizon": 2000, "no_crossover": [["Brig", "Sion"]],`, `no_crossover[0]: section "Sion" is unknown`},
		{`"headway"`, `"headwey"`, `did you mean "headway"?`},
		{`"version": 1`, `"version": 3, "new": 0`, `this program reads versions 1 to 2`},
		{`"kind": "revision"`, `"kind": "corridor"`, `the file says "corridor"`},
	} {
		_, err := revision.Parse([]byte(strings.Replace(valley, c.old, c.faulty, 1)))
		if err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got %v, want %s", c.faulty, err, c.want)
		}
	}
}

func TestCheckFindsEachBrokenRule(t *testing.T) {
	type (
		P = *revision.Problem
		S = *revision.Solution
	)
	shift := func(s S, train, boundary int, by problem.Instant) {
		slots := s.Trains[train].Events
		if boundary > 0 {
			slots[boundary-1].End += by
		}
		if boundary < len(slots) {
			slots[boundary].Begin += by
		}
	}
	for _, c := range []struct {
		rule    string
		missing int64
		spoil   func(P, S)
	}{
		{"objective", 0, func(_ P, s S) { s.ObjectiveValue++ }},
		{"trains", 0, func(_ P, s S) { s.Trains = s.Trains[1:] }},
		{"trains", 0, func(_ P, s S) { s.Trains = append(s.Trains, s.Trains[0]) }},
		{"trains", 0, func(_ P, s S) { s.Trains = append(s.Trains, revision.Run{ID: "Y"}) }},
		{"route", 0, func(_ P, s S) { s.Trains[0].Events = nil }},
		{"route", 0, func(_ P, s S) { s.Trains[0].Events[0].Section = "Sion" }},
		{"route", 0, func(_ P, s S) { s.Trains[0].Events[0].Begin = -1 << 63 }},
		{"track", 0, func(_ P, s S) { s.Trains[0].Events[0].Track = "9" }},
		{"maintenance", 0, func(_ P, s S) { s.Maintenance = nil }},
		{"maintenance", 0, func(_ P, s S) { s.Maintenance = append(s.Maintenance, revision.Closure{ID: "N"}) }},
		{"duration", 1, func(_ P, s S) { shift(s, 0, 2, -21) }},
		{"length", 0, func(_ P, s S) { s.Trains[0].Events[0].Track = "3" }},
		{"continuity", 0, func(_ P, s S) { s.Trains[1].Events[0].End-- }},
		{"crossover", 0, func(p P, s S) { p.NoCrossover, s.Trains[1].Events[1].Track = [][2]string{{"Brig", "Brig-Visp"}}, "3" }},
		{"horizon", 1, func(p P, _ S) { p.Horizon = 449 }},
		{"early", 5, func(_ P, s S) { shift(s, 0, 0, -5) }},
		{"early", 6, func(_ P, s S) { shift(s, 0, 1, -6) }},
		{"now", 0, func(p P, s S) { p.Now = new(problem.Instant); shift(s, 1, 0, 1) }},
		{"fixed", 0, func(p P, s S) { p.Existing = revision.Fixed; shift(s, 1, 2, 1) }},
		{"fixed", 0, func(p P, s S) { p.Existing, s.Trains[0].Events[1].Track = revision.Fixed, "2" }},
		{"window", 1, func(p P, _ S) { p.Insertions[0].Depart[1] = 249 }},
		{"window", 2, func(p P, _ S) { *p.Insertions[0].ArriveBy = 448 }},
		{"window", 3, func(_ P, s S) { s.Maintenance[0].Begin = 603 }},
		{"headway", 7, func(_ P, s S) { shift(s, 0, 2, 7) }},
		{"clearance", 4, func(_ P, s S) { s.Maintenance[0].Begin -= 4 }},
		{"clearance", 60, func(_ P, s S) { s.Trains[1].Events[1].Track = "1" }},
		{"arrival", 8, func(_ P, s S) { shift(s, 1, 1, -48) }},
	} {
		p, s := solved(t)
		c.spoil(p, s)
		got := p.Check(s).Violations
		if len(got) != 1 || got[0].Rule != c.rule || got[0].Missing != c.missing {
			t.Errorf("got %+v, want only %s with %d s missing", got, c.rule, c.missing)
		}
	}
}

func TestCheckPricesAsTheJudgeDoes(t *testing.T) {
	p, s := solved(t)
	s.Trains[1].Events[0].End, s.Trains[1].Events[1].Begin, s.Trains[1].Events[1].Track = 140, 140, "3"
	s.ObjectiveValue = 200 + 2*2*10 + 300
	if verdict := p.Check(s); !verdict.OK() {
		t.Fatal(verdict.Err())
	}
	want := []string{
		"X runs from Brig at 00:04:10 to Brig-Visp at 00:07:30: 3m20s, of which 0s waiting",
		"M works in Brig-Visp from 00:07:50 to 00:09:30",
		"existing trains changed: 1 of 2",
		"  R2: up to 10s off its plan, not late at the end, track changes: 1",
	}
	if got := p.Summary(s); !slices.Equal(got, want) {
		t.Errorf("the summary is %q", got)
	}
	testenv.Judge(t, p, s)
}

func TestCheckAcceptsTheKnownOptima(t *testing.T) {
	for _, path := range testenv.SharedGlob(t, "cases/revision-*.optimal.json") {
		problemData, err1 := os.ReadFile(strings.Replace(path, ".optimal", "", 1))
		solutionData, err2 := os.ReadFile(path)
		p, err3 := revision.Parse(problemData)
		s, err4 := p.ParseSolution(solutionData)
		if err := errors.Join(err1, err2, err3, err4); err != nil {
			t.Fatal(err)
		}
		if verdict := p.Check(s); !verdict.OK() || len(p.Rules()) == 0 && len(p.Conflicts()) > 0 {
			t.Errorf("%s: %v; conflicts: %v", path, verdict.Err(), p.Conflicts())
		}
	}
}

func TestCheckCountsConflictsBeyondThoseItLists(t *testing.T) {
	const trains = 200
	p, _ := solved(t)
	p.Trains, p.Insertions, p.Maintenance = slices.Repeat(p.Trains[:1], trains), nil, nil
	for i := range p.Trains {
		p.Trains[i].ID = fmt.Sprint(i)
	}
	if verdict := p.Check(p.Planned()); len(verdict.Violations)+verdict.Unlisted != 3*trains*(trains-1)/2 {
		t.Errorf("%d listed and %d unlisted, want three for each pair", len(verdict.Violations), verdict.Unlisted)
	}
}

func TestFilesRoundTrip(t *testing.T) {
	for seed := range uint64(100) {
		p := testproblems.RevisionOfEither(seed)
		data, err := json.Marshal(p)
		if err != nil {
			t.Fatal(err)
		}
		if again, err := revision.Parse(data); err != nil || !reflect.DeepEqual(p, again) {
			t.Fatalf("seed %d: %v\n%s", seed, err, data)
		}
	}
}

func TestGoalStepDividesTheWeights(t *testing.T) {
	for weights, want := range map[revision.Weights]float64{
		{Deviation: 4, TrackChange: 300, TravelTime: 6}:    2,
		{Deviation: 0.1, TrackChange: 0, TravelTime: 0.25}: 0.05,
		{Deviation: 1.0 / 3, TrackChange: 1}:               0,
	} {
		p, _ := solved(t)
		if p.Weights = weights; p.Goal().Step != want {
			t.Errorf("%+v: the step is %v, want %v", weights, p.Goal().Step, want)
		}
	}
}

func ExampleProblem_Conflicts() {
	p, err := revision.Parse([]byte(valley))
	if err != nil {
		fmt.Println(err)
		return
	}
	p.Trains[1].Events[1].Track = "1" // R2 now arrives where IC1 stands
	for _, conflict := range p.Conflicts() {
		fmt.Println(conflict.Message)
	}
	// Output: Brig track 1 at 00:02:30: IC1 and R2 conflict, 60 s missing from the clearance
}
