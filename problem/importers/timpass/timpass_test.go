package timpass_test

import (
	"math"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/railmilp/railmilp"
	"github.com/railmilp/railmilp/internal/test/periodictest"
	"github.com/railmilp/railmilp/problem/importers/timpass"
	"github.com/railmilp/railmilp/problem/periodic"
	"github.com/railmilp/railmilp/problem/pesp"
)

func convert(t *testing.T, p *periodic.Problem) *timpass.Conversion {
	t.Helper()
	c, err := timpass.Convert(p)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

// A network has a timetable whenever its problem has. If it names nothing as
// lacking, it has one only then, and the same optimum.
func TestANetworkHoldsAllThatItDoesNotName(t *testing.T) {
	if testing.Short() {
		t.Skip("enumerates timetables")
	}
	var whole, infeasible, priced int
	for seed := range uint64(100) {
		p := periodictest.RandomWithRules(seed)
		if seed%2 == 0 {
			p = periodictest.Random(seed)
		}
		if seed%5 > 0 {
			p.SymmetryGap = nil
		}
		all := periodictest.Timetables(p)
		if all == nil {
			continue
		}
		optimum := math.Inf(1)
		for _, s := range all {
			optimum = min(optimum, periodictest.Value(p, s))
		}
		c := convert(t, p)
		got, err := railmilp.Solve(t.Context(), c.Network, railmilp.Options{Method: "search", Threads: 1, Iterations: 100})
		if err != nil || got.Solution == nil && !math.IsInf(optimum, 1) {
			t.Fatalf("seed %d: got %s (%v), want %v", seed, got.Status, err, optimum)
		}
		if slices.ContainsFunc(c.Unheld, func(rule string) bool {
			return !strings.Contains(rule, "objective") && !strings.Contains(rule, "odd seconds")
		}) {
			continue
		}
		if whole++; got.Solution == nil {
			infeasible++
			continue
		}
		back, err := c.Timetable(got.Solution.(*pesp.Solution))
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		if len(c.Unheld) == 0 {
			if priced++; back.ObjectiveValue != optimum || math.Abs(*got.Objective*float64(c.Unit)-optimum) > 1e-6 {
				t.Errorf("seed %d: the network has %v and its timetable %v, want %v", seed, *got.Objective, back.ObjectiveValue, optimum)
			}
		}
	}
	if infeasible < 3 || priced < 3 {
		t.Errorf("of %d whole networks, only %d are infeasible and %d priced", whole, infeasible, priced)
	}
}

func TestAFolderReadsBackAndNamesWhatItLacks(t *testing.T) {
	p := periodictest.Lakeside(t)
	p.SymmetryGap = new(int64(60))
	c, dir := convert(t, p), filepath.Join(t.TempDir(), "lakeside")
	if err := c.Network.WriteFolder(dir); err != nil {
		t.Fatal(err)
	}
	back, _, err := pesp.ReadFolder(dir)
	if err != nil || !reflect.DeepEqual(back.Events, c.Network.Events) || !reflect.DeepEqual(back.Activities, c.Network.Activities) || !reflect.DeepEqual(back.Demand, c.Network.Demand) {
		t.Errorf("it reads back otherwise (%v)", err)
	}
	if config, _ := os.ReadFile(filepath.Join(dir, "Config.csv")); !strings.Contains(string(config), "# Not held: symmetry_gap") {
		t.Errorf("Config.csv is\n%s", config)
	}
}
