package driver

import (
	"context"
	"math"
	"slices"
	"testing"

	"github.com/railmilp/railmilp/backends"
	"github.com/railmilp/railmilp/milp"
)

func oneColumn() *milp.Model {
	m := new(milp.Model)
	m.AddCol(0, milp.Key{}, milp.Column{Upper: 9, Cost: 1, Integer: true})
	return m
}

func TestWatchLeavesASolverThatWillNotStop(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	release, finished := make(chan struct{}), make(chan struct{})
	var heard []float64
	result, err := Watch(ctx, oneColumn(), func(p backends.Progress) { heard = append(heard, p.Objective) }, func(report Report) (backends.Result, error) {
		defer close(finished)
		report(backends.Progress{Objective: 7, Bound: 2, Values: []float64{7}})
		report(backends.Progress{Objective: 8, Bound: 1, Values: []float64{8}})
		cancel()
		<-release
		report(backends.Progress{Objective: 5, Values: []float64{5}})
		return backends.Result{}, nil
	})
	close(release)
	<-finished
	if err != nil || result.Status != backends.Feasible || result.Values[0] != 7 || result.Bound != 2 || !slices.Equal(heard, []float64{7}) {
		t.Errorf("got %+v and error %v, having heard %v", result, err, heard)
	}
}

func TestAStartRefutesAWrongProof(t *testing.T) {
	for _, claim := range []backends.Result{
		Without(oneColumn(), backends.Infeasible),
		{Status: backends.Optimal, Values: []float64{6}, Bound: 6},
		{Status: backends.Unknown, Bound: 5},
	} {
		if got := settle(oneColumn(), claim, []float64{4}); got.Status != backends.Feasible || got.Objective != 4 || !math.IsInf(got.Bound, -1) {
			t.Errorf("%+v becomes %+v", claim, got)
		}
	}
}
