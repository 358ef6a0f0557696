package linepacking_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"strings"
	"testing"

	"github.com/railmilp/railmilp/formulate/linepacking"
	"github.com/railmilp/railmilp/problem"
	"github.com/railmilp/railmilp/problem/periodic"
)

// twoLines returns two lines that share a track, with headways of two minutes.
func twoLines() *periodic.Problem {
	p, err := periodic.Parse([]byte(`{"kind": "periodic", "version": 1, "period": 600, "step": 60, "min_transfer": 60,
	"stations": [{"id": "A", "arrival_headway": 120, "departure_headway": 120}, {"id": "B", "arrival_headway": 120, "departure_headway": 120}],
	"segments": [{"from": "A", "to": "B", "tracks": 2}],
	"lines": [
		{"id": "X", "one_way": true, "calls": [{"station": "A"}, {"station": "B", "run": 180}]},
		{"id": "Y", "one_way": true, "calls": [{"station": "A"}, {"station": "B", "run": 180}]}]}`))
	if err != nil {
		log.Fatal(err)
	}
	return p
}

// leaving returns the timetable in which X and Y leave at these seconds.
func leaving(x, y problem.Instant) *periodic.Solution {
	line := func(id string, at problem.Instant) periodic.LineTimes {
		return periodic.LineTimes{ID: id, Out: []periodic.TimedCall{{Station: "A", Departure: &at}, {Station: "B", Arrival: new(at + 180)}}}
	}
	return &periodic.Solution{ObjectiveValue: 360, Lines: []periodic.LineTimes{line("X", x), line("Y", y)}}
}

func ExampleBuild() {
	timetables := []*periodic.Solution{leaving(0, 300), leaving(240, 420)}
	f, err := linepacking.Build(context.Background(), twoLines(), timetables, linepacking.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(f.Model.NumCols(), "paths")
	fmt.Println(f.Model.FormatRow(2))
	// Output:
	// 4 paths
	// path(X,A,B,1) + path(Y,A,B,0) ≤ 1
}

func TestBuildRefusesBadInput(t *testing.T) {
	sound := []*periodic.Solution{leaving(0, 300)}
	withPlatforms := twoLines()
	withPlatforms.Stations[0].Platforms = new(2)
	for want, c := range map[string]struct {
		p          *periodic.Problem
		timetables []*periodic.Solution
	}{
		"period":                   {&periodic.Problem{}, sound},
		"this problem's platforms": {withPlatforms, sound},
		"no timetable":             {twoLines(), nil},
		"timetables[0]":            {twoLines(), []*periodic.Solution{nil}},
		"timetables[1]":            {twoLines(), append(sound, leaving(0, 60))},
	} {
		if _, err := linepacking.Build(t.Context(), c.p, c.timetables, linepacking.Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error about %q", err, want)
		}
	}
}

func TestBuildEndsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := linepacking.Build(ctx, twoLines(), []*periodic.Solution{leaving(0, 300)}, linepacking.Options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
