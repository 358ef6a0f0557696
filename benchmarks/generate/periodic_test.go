package generate_test

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/railmilp/railmilp"
	"github.com/railmilp/railmilp/benchmarks/generate"
	"github.com/railmilp/railmilp/internal/test/testenv"
	"github.com/railmilp/railmilp/problem/periodic"
)

func drawPeriodic(t *testing.T, opts generate.PeriodicOptions) *periodic.Problem {
	t.Helper()
	p, err := generate.Periodic(opts)
	if err != nil {
		t.Fatalf("%+v: %v", opts, err)
	}
	return p
}

func TestPeriodicHasThePapersSize(t *testing.T) {
	p := drawPeriodic(t, generate.PeriodicOptions{})
	tracks, trains := map[int]bool{}, 0
	for _, s := range p.Segments {
		tracks[s.Tracks] = true
	}
	for _, l := range p.Lines {
		if trains += 2; l.OneWay {
			trains--
		}
	}
	got := []int{len(p.Lines), trains, len(p.Stations), len(p.Demand), len(p.Siblings), len(tracks)}
	if diff := cmp.Diff([]int{15, 27, 43, 1806, 3, 3}, got); diff != "" {
		t.Error(diff)
	}
}

func TestPeriodicTimesLeaveTheNetworkAlone(t *testing.T) {
	p := drawPeriodic(t, generate.PeriodicOptions{Seed: 4})
	same := drawPeriodic(t, generate.PeriodicOptions{Seed: 4, Headway: 240, SymmetryGap: new(int64(60))})
	if !cmp.Equal(p.Lines, same.Lines) || !cmp.Equal(p.Demand, same.Demand) || same.Stations[1].ArrivalHeadway != 240 || *same.SymmetryGap != 60 {
		t.Error("the times changed more or less than themselves")
	}
	if cmp.Equal(p.Lines, drawPeriodic(t, generate.PeriodicOptions{Seed: 5}).Lines) {
		t.Error("another seed gave the same lines")
	}
}

func TestPeriodicPlansHaveTimetables(t *testing.T) {
	sizes := []generate.PeriodicOptions{{Lines: 5}, {Lines: 5, Stations: 12}, {Lines: 16}, {Stations: 60}, {Lines: 50}}
	for seed := range testenv.Cases(uint64(20)) {
		sizes = append(sizes, generate.PeriodicOptions{Seed: seed})
	}
	for _, opts := range sizes {
		p := drawPeriodic(t, opts)
		if opts.Lines > 0 && len(p.Lines) != opts.Lines || opts.Stations > 0 && len(p.Stations) != opts.Stations {
			t.Errorf("%+v: got %s", opts, p.Name)
		}
		if result, err := railmilp.Solve(t.Context(), p, railmilp.Options{Method: "search", Threads: 1, Iterations: 1}); err != nil || result.Solution == nil {
			t.Errorf("%+v: %v %q", opts, err, result.Reasons)
		}
	}
}

func TestPeriodicRefusesOddSizes(t *testing.T) {
	for _, opts := range []generate.PeriodicOptions{{Lines: 4}, {Lines: 1000}, {Stations: 5}, {Headway: -1}} {
		if _, err := generate.Periodic(opts); err == nil {
			t.Errorf("%+v was taken", opts)
		}
	}
}

func TestPeriodicNamesANegativeTime(t *testing.T) {
	for want, opts := range map[string]generate.PeriodicOptions{
		"the headway, -1 s":         {Headway: -1},
		"the centre headway, -1 s":  {CentreHeadway: -1},
		"the sibling headway, -1 s": {Lines: 5, SiblingHeadway: -1},
		"the symmetry gap, -1 s":    {SymmetryGap: new(int64(-1))},
	} {
		if p, err := generate.Periodic(opts); p != nil || err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want only an error about %q", err, want)
		}
	}
}
