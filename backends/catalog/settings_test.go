package catalog_test

import (
	"context"
	"strings"
	"testing"
	"time"

	"github.com/railmilp/railmilp/backends"
	"github.com/railmilp/railmilp/backends/conformance"
	"github.com/railmilp/railmilp/internal/test/backendtest"
)

// TestSettings gives each solver, on a model that it cannot finish, an option that
// stops it. Stopping is no proof, in whatever words the solver reports it.
func TestSettings(t *testing.T) {
	for name, c := range map[string]struct {
		stop, gap string
		refused   []string
	}{
		"highs":   {"mip_max_nodes=1", "mip_rel_gap=0.5", []string{"mip_heuristic_effort=much", "presolve=maybe", "objective_bound=3", "log_file=x"}},
		"lpsolve": {"", "mip_gap_rel=0.5", []string{"scaling=SCALE_BOGUS", "maxpivot=x", "obj_bound=3"}},
		"cbc":     {"maxNodes=1", "ratio=0.5", []string{"cuts=maybe", "maxNodes=x", "cuto=3"}},
		"glpk":    {"tmlim=1", "mipgap=0.5", []string{"cuts=maybe", "nomip=true"}},
		"scip":    {"limits/nodes=1", "limits/gap=0.5", []string{"limits/nodes=x", "limits/nodes=-7"}},
		"gurobi":  {"NodeLimit=1", "MIPGap=0.5", []string{"MIPFocus=17", "MIPFocus=1.5", "Cutoff=3"}},
		"cplex":   {"mip.limits.nodes=1", "mip.tolerances.mipgap=0.5", []string{"emphasis.mip=17", "mip.limits=1", "mip.tolerances.uppercutoff=3"}},
	} {
		t.Run(name, func(t *testing.T) {
			b := backendtest.Need(t, name)
			solve := func(setting string) (backends.Result, error) {
				ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
				defer cancel()
				key, value, _ := strings.Cut(setting, "=")
				m, start := conformance.Hard()
				r, err := b.Solve(ctx, m, backends.Options{Start: start, Settings: map[string]string{key: value}})
				if ctx.Err() != nil {
					t.Errorf("%s has no effect", setting)
				}
				return r, err
			}
			for setting := range strings.FieldsSeq(c.stop + " " + c.gap) {
				if r, err := solve(setting); err != nil || r.Status != backends.Feasible || r.Bound < 1000-1e-6 {
					t.Errorf("%s: got %s, bound %v and error %v", setting, r.Status, r.Bound, err)
				}
			}
			for _, setting := range c.refused {
				if _, err := solve(setting); err == nil || !strings.Contains(err.Error(), setting) {
					t.Errorf("%s: got error %v", setting, err)
				} else {
					t.Log(err)
				}
			}
		})
	}
}

func TestLPSolveTakesItsConstantsByName(t *testing.T) {
	var log strings.Builder
	opts := backends.Options{Settings: map[string]string{"pivoting": "PRICER_DANTZIG + PRICE_ADAPTIVE"}, Log: &log}
	if _, err := backendtest.Need(t, "lpsolve").Solve(t.Context(), conformance.Cases()[0].Model, opts); err != nil || !strings.Contains(log.String(), "'Dantzig'") {
		t.Errorf("got error %v and the log\n%s", err, &log)
	}
}
