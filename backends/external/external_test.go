package external_test

import (
	"math"
	"os"
	"strings"
	"testing"

	"github.com/railmilp/railmilp/backends"
	"github.com/railmilp/railmilp/backends/conformance"
	"github.com/railmilp/railmilp/internal/test/backendtest"
	"github.com/railmilp/railmilp/milp"
)

// TestAStoppedSearchKeepsItsBound stops each program at the root of a model whose
// relaxation is worth 1000, and reads that bound back from its log.
func TestAStoppedSearchKeepsItsBound(t *testing.T) {
	m, start := conformance.Hard()
	for _, name := range []string{"cbc", "scip", "gurobi", "cplex"} {
		t.Run(name, func(t *testing.T) {
			b, scratch := backendtest.Need(t, name), t.TempDir()
			t.Setenv("TMPDIR", scratch)
			r, err := b.Solve(t.Context(), m, backends.Options{NodeLimit: 1, Start: start})
			if err != nil || r.Status != backends.Feasible || r.Objective <= m.Objective(start) || r.Bound < 1000-1e-6 || r.Bound > 1000.01 {
				t.Errorf("got %s, objective %v, bound %v and error %v", r.Status, r.Objective, r.Bound, err)
			}
			if left, err := os.ReadDir(scratch); err != nil || len(left) > 0 {
				t.Errorf("it leaves %v behind (%v)", left, err)
			}
		})
	}
}

// TestARefusalIsPassedOn gives a model past the limits of the free editions,
// which a licensed solver simply solves.
func TestARefusalIsPassedOn(t *testing.T) {
	m := new(milp.Model)
	for range 2500 {
		m.AtLeast(0, milp.Key{}, 1, milp.Term{Col: m.AddCol(0, milp.Key{}, milp.Binary(1)), Coef: 2})
	}
	for name, want := range map[string]string{"gurobi": "size-limited license", "cplex": "size limits exceeded"} {
		t.Run(name, func(t *testing.T) {
			r, err := backendtest.Need(t, name).Solve(t.Context(), m, backends.Options{})
			if err == nil && math.Abs(r.Objective-2500) > 1e-6 || err != nil && !strings.Contains(err.Error(), want) {
				t.Errorf("got %s, objective %v and error %v", r.Status, r.Objective, err)
			}
		})
	}
}
