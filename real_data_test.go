package railmilp_test

import (
	"context"
	"fmt"
	"testing"
	"time"

	"github.com/railmilp/railmilp"
	"github.com/railmilp/railmilp/internal/files/jsonfile"
	"github.com/railmilp/railmilp/internal/test/testenv"
	"github.com/railmilp/railmilp/problem"
	"github.com/railmilp/railmilp/problem/importers"
	"github.com/railmilp/railmilp/problem/importers/sbb"
)

// solveImported has the judge check the first timetable that is found for an imported problem.
func solveImported(t *testing.T, imported *importers.Result, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	result, err := railmilp.Solve(ctx, imported.Problem, railmilp.Options{Threads: 1, TimeLimit: 3 * time.Minute, Progress: func(p railmilp.Progress) {
		if p.Improved {
			stop()
		}
	}})
	if result.Solution == nil {
		t.Fatalf("%s: %s (%v)", imported.Summary, result.Status, err)
	}
	testenv.Judge(t, imported.Problem, result.Solution)
}

func TestEveryReferenceFeedImportsAndSolves(t *testing.T) {
	for _, c := range []struct{ feed, date, from, to string }{
		{"caltrain.zip", "2017-10-11", "San Francisco Caltrain", "San Jose Diridon Caltrain"},
		{"bart.zip", "2018-06-13", "", ""},
		{"db-fernverkehr-2017.zip", "2017-06-13", "Hamburg Hbf", "München Hbf"},
		{"google-sample-feed-1.zip", "2008-06-04", "", ""},
		{"sample-feed-bom.zip", "2008-06-04", "STAGECOACH", "EMSI"},
		{"nested-dir.zip", "2008-06-07", "BEATTY_AIRPORT", "FUR_CREEK_RES"},
	} {
		for _, kind := range []problem.Kind{problem.Corridor, problem.Revision, problem.Periodic} {
			t.Run(fmt.Sprint(c.feed, "/", kind), func(t *testing.T) {
				date, err := time.Parse(time.DateOnly, c.date)
				if err != nil {
					t.Fatal(err)
				}
				opts := importers.Options{Kind: kind, From: c.from, To: c.to}
				if c.feed == "bart.zip" && kind == problem.Periodic {
					opts.Demand = testenv.Shared(t, "data", "gtfs", "bart-demand.csv")
				}
				if c.feed == "bart.zip" && kind == problem.Revision { // the whole day takes too long for a test
					opts.Start, opts.End = new(problem.Instant(6*3600)), new(problem.Instant(9*3600))
				}
				imported, err := importers.GTFS(t.Context(), importers.Feed{Path: testenv.Shared(t, "data", "gtfs", c.feed), Date: date}, opts)
				solveImported(t, imported, err)
			})
		}
	}
}

func TestEveryReferenceNetzgrafikImportsAndSolves(t *testing.T) {
	for _, path := range testenv.SharedGlob(t, "data/netzgrafik/*.json") {
		imported, err := importers.Netzgrafik(path, importers.Options{})
		solveImported(t, imported, err)
	}
}

func TestTheSBBProblemsReachZero(t *testing.T) {
	for _, name := range []string{"sample_scenario.json", "01_dummy.json.gz", "02_a_little_less_dummy.json.gz"} {
		data, err := jsonfile.Read(testenv.Shared(t, "data", "sbb", name))
		if err != nil {
			t.Fatal(err)
		}
		scenario, err := sbb.Parse(data)
		if err != nil {
			t.Fatal(err)
		}
		result, err := railmilp.Solve(t.Context(), scenario.Problem, railmilp.Options{Threads: 1, TimeLimit: 3 * time.Minute})
		if err != nil || result.Status != railmilp.Optimal || testenv.Judge(t, scenario.Problem, result.Solution) != 0 {
			t.Errorf("%s ends %s (%v), not at 0", name, result.Status, err)
		}
	}
}
