package generate_test

import (
	"reflect"
	"strings"
	"testing"

	"github.com/railmilp/railmilp/benchmarks/generate"
	"github.com/railmilp/railmilp/internal/test/testenv"
	"github.com/railmilp/railmilp/problem/revision"
)

func mustRevision(t *testing.T, opts generate.RevisionOptions) *revision.Problem {
	t.Helper()
	p, err := generate.Revision(opts)
	if err == nil {
		err = p.Validate()
	}
	if err != nil {
		t.Fatalf("%+v: %v", opts, err)
	}
	return p
}

func TestRevisionTimetablesAreConflictFree(t *testing.T) {
	scenarios := []string{generate.RevisionInsert, generate.RevisionMaintainSection, generate.RevisionMaintainHour}
	for stations := 3; stations <= 100; stations += 1 + stations/4 {
		for seed, scenario := range scenarios {
			p := mustRevision(t, generate.RevisionOptions{Stations: stations, Seed: uint64(seed), Scenario: scenario})
			if conflicts := p.Conflicts(); len(conflicts) > 0 {
				t.Errorf("%d stations, seed %d: %s", stations, seed, conflicts[0].Message)
			}
			if len(p.Sections) != 2*stations-1 || len(p.Insertions)+len(p.Maintenance) != 1 {
				t.Errorf("%d stations, %s: %d sections, %d insertions, %d works", stations, scenario, len(p.Sections), len(p.Insertions), len(p.Maintenance))
			}
		}
	}
}

func TestRevisionHasThePapersSize(t *testing.T) {
	p := mustRevision(t, generate.RevisionOptions{Scenario: generate.RevisionTimetable})
	double := 0
	for _, section := range p.Sections {
		if section.Type == revision.Line && len(section.Tracks) == 2 {
			double++
		}
	}
	if len(p.Sections) != 2*85-1 || len(p.Trains) != 295 || double != 20 {
		t.Errorf("%d sections, %d with double track, %d trains", len(p.Sections), double, len(p.Trains))
	}
	if cost := testenv.Judge(t, p, p.Planned()); cost != 0 {
		t.Errorf("the plan costs %v", cost)
	}
}

func TestRevisionVariantsShareTheTimetable(t *testing.T) {
	opts := generate.RevisionOptions{Stations: 20, Seed: 5, Requests: 3}
	first, again := mustRevision(t, opts), mustRevision(t, opts)
	opts.Variant++
	other := mustRevision(t, opts)
	if !reflect.DeepEqual(first, again) || !reflect.DeepEqual(first.Trains, other.Trains) || reflect.DeepEqual(first.Insertions, other.Insertions) {
		t.Error("the same options must give the same problem, and another variant only other insertions")
	}
}

func TestRevisionRefusesBadOptions(t *testing.T) {
	for want, opts := range map[string]generate.RevisionOptions{
		"stations, 2":             {Stations: 2},
		"trains, -1":              {Trains: -1},
		"requests, 101":           {Requests: 101},
		`did you mean "insert"`:   {Scenario: "insret"},
		"trains fit on 3":         {Stations: 3, Trains: 3000},
		"a double-track section":  {Stations: 5, Scenario: generate.RevisionMaintainSection, Requests: 2},
		"do not fit in one":       {Stations: 5, Scenario: generate.RevisionMaintainHour, Requests: 7},
		"not between 1 s and a d": {Duration: -1},
	} {
		if _, err := generate.Revision(opts); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%+v: got %v, want %q", opts, err, want)
		}
	}
}

func TestDensityMultipliesTheTrainsAtTheClosure(t *testing.T) {
	passing := func(density float64) (count int) {
		p := mustRevision(t, generate.RevisionOptions{Scenario: generate.RevisionMaintainHour, Density: density})
		plan := *p
		if plan.Maintenance = nil; len(plan.Conflicts()) > 0 {
			t.Errorf("density %g: %s", density, plan.Conflicts()[0].Message)
		}
		for _, train := range p.Trains {
			for _, e := range train.Events {
				if e.Section == p.Maintenance[0].Section {
					count++
				}
			}
		}
		return count
	}
	if usual, dense := passing(0), passing(2); usual == 0 || dense != 2*usual {
		t.Errorf("%d trains pass, and %d at twice the density", usual, dense)
	}
	for density, want := range map[float64]string{0.5: "not between 1 and 4", 4: "is full at a density of"} {
		if _, err := generate.Revision(generate.RevisionOptions{Density: density}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("density %g: got %v, want %q", density, err, want)
		}
	}
}
