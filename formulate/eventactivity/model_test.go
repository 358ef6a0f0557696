package eventactivity_test

import (
	"errors"
	"math"
	"strings"
	"testing"

	"github.com/railmilp/railmilp/backends"
	"github.com/railmilp/railmilp/formulate"
	"github.com/railmilp/railmilp/formulate/eventactivity"
	"github.com/railmilp/railmilp/internal/test/backendtest"
	"github.com/railmilp/railmilp/internal/test/pesptest"
	"github.com/railmilp/railmilp/problem/pesp"
)

var variants = []eventactivity.Options{{}, {Modulo: true}, {Editable: true}, {FixedPaths: true}, {Modulo: true, FixedPaths: true, Editable: true}}

func build(t *testing.T, p *pesp.Problem, opts eventactivity.Options) *formulate.Formulation {
	t.Helper()
	f, err := eventactivity.Build(t.Context(), p, opts)
	if err != nil {
		t.Fatal(err)
	}
	return f
}

func TestModelsAgreeWithEnumeration(t *testing.T) {
	backend := backendtest.Need(t, "highs")
	for seed := range uint64(80) {
		p := pesptest.Random(seed)
		want := pesptest.Optimum(p)
		for _, opts := range variants {
			f := build(t, p, opts)
			result, err := backend.Solve(t.Context(), f.Model, backends.Options{})
			if err != nil || (result.Status == backends.Infeasible) != math.IsInf(want, 1) {
				t.Fatalf("seed %d, %+v: got %s (%v), want %v", seed, opts, result.Status, err, want)
			}
			if result.Status == backends.Infeasible {
				continue
			}
			s, err := f.Decode(result.Values)
			if err != nil {
				t.Fatalf("seed %d, %+v: %v", seed, opts, err)
			}
			if s.Objective() > result.Objective+1e-3 || f.Exact && (s.Objective() != want || math.Abs(result.Objective-want) > 1e-3) {
				t.Errorf("seed %d, %+v: the model has %v and its timetable %v, want %v", seed, opts, result.Objective, s.Objective(), want)
			}
		}
	}
}

func TestATimetableIsAStartThatDecodesThroughTheRecord(t *testing.T) {
	for seed := range uint64(100) {
		p := pesptest.Random(seed)
		all := pesptest.Timetables(p)
		for i := 0; i < len(all); i += 1 + len(all)/3 {
			for _, opts := range variants {
				opts.Start = all[i]
				f := build(t, p, opts)
				if err := f.Model.Verify(f.Start, 1e-9); err != nil {
					t.Fatalf("seed %d, %+v: %v", seed, opts, err)
				}
				read, err := eventactivity.Reader(p, f.Record(), f.Model.NumCols())
				if err != nil {
					t.Fatal(err)
				}
				if s, err := read.Decode(f.Start); err != nil || s.Objective() != all[i].ObjectiveValue {
					t.Fatalf("seed %d, %+v: got %v (%v)", seed, opts, s, err)
				}
			}
		}
	}
}

func triangle() *pesp.Problem {
	return &pesp.Problem{Period: 10, Events: []pesp.Event{{ID: 1}, {ID: 2}, {ID: 3}}, Activities: []pesp.Activity{
		{ID: 1, From: 1, To: 2, Lower: 2, Upper: 4}, {ID: 2, From: 2, To: 3, Lower: 1, Upper: 3}, {ID: 3, From: 3, To: 1, Lower: 2, Upper: 9},
	}}
}

func TestValuesThatAreNoTimetableAreRefused(t *testing.T) {
	f := build(t, triangle(), eventactivity.Options{})
	if _, err := f.Decode(make([]float64, f.Model.NumCols())); err == nil || !strings.Contains(err.Error(), "activity 3 is given a slack of 0") {
		t.Errorf("got %v", err)
	}
	if _, err := eventactivity.Build(t.Context(), triangle(), eventactivity.Options{MaxNonzeros: 2}); !errors.As(err, new(*formulate.TooLargeError)) {
		t.Errorf("got %v", err)
	}
}

func FuzzReader(f *testing.F) {
	for _, seed := range []string{`{"version":1,"tree":[0,1]}`, `{"version":1,"tree":[0,0,7]}`, `{"version":1,"times":true}`, `{"version":2}`, `[`} {
		f.Add([]byte(seed), 4)
	}
	f.Fuzz(func(t *testing.T, record []byte, columns int) {
		columns &= 15
		if read, err := eventactivity.Reader(triangle(), record, columns); err == nil {
			if s, err := read.Decode(make([]float64, columns)); err == nil && !triangle().Check(s).OK() {
				t.Error("the timetable breaks a rule")
			}
		}
	})
}
