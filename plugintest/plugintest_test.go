package plugintest_test

import (
	"context"
	"fmt"
	"runtime"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/railmilp/railmilp/decompose"
	"github.com/railmilp/railmilp/formulate"
	"github.com/railmilp/railmilp/formulate/bigm"
	"github.com/railmilp/railmilp/formulate/disjunctive"
	"github.com/railmilp/railmilp/formulate/eventbased"
	"github.com/railmilp/railmilp/internal/test/backendtest"
	"github.com/railmilp/railmilp/milp"
	"github.com/railmilp/railmilp/plugintest"
	"github.com/railmilp/railmilp/problem"
	"github.com/railmilp/railmilp/problem/dispatch"
	"github.com/railmilp/railmilp/validinequalities"
)

// verdict is a test whose failure is wanted.
type verdict struct {
	testing.TB
	said string
}

func (v *verdict) Fatalf(format string, args ...any) { v.Errorf(format, args...); runtime.Goexit() }
func (v *verdict) Errorf(format string, args ...any) { v.said += fmt.Sprintf(format, args...) }
func (v *verdict) Error(args ...any)                 { v.said += fmt.Sprint(args...) }

func refuses(t *testing.T, want string, check func(testing.TB)) {
	t.Helper()
	v := &verdict{TB: t}
	var done sync.WaitGroup
	done.Go(func() { check(v) })
	if done.Wait(); !strings.Contains(v.said, want) {
		t.Errorf("the kit says %q, want %q", v.said, want)
	}
}

func renamed(name string) validinequalities.Family {
	f := validinequalities.Builtin()[slices.IndexFunc(validinequalities.Builtin(), func(f validinequalities.Family) bool { return f.Name == name })]
	f.Name = "mine"
	return f
}

func TestSoundPluginsPass(t *testing.T) {
	backendtest.Need(t, "highs")
	plugintest.Cuts(t, renamed("stretch"))
	plugintest.Cuts(t, renamed("departure"))
	plugintest.BigM(t, bigm.Strategy{Name: "double", Size: func(r bigm.Row) int64 { return 2 * r.Shortfall }})
	plugintest.Model(t, decompose.Model{Name: "plain", Kinds: []problem.Kind{problem.Dispatch}, Build: plainModel(0)})
}

// plainModel builds the textbook model, with an error in its objective.
func plainModel(offset float64) func(context.Context, *decompose.Request) (*formulate.Formulation, error) {
	return func(ctx context.Context, r *decompose.Request) (*formulate.Formulation, error) {
		m, err := eventbased.Build(ctx, disjunctive.FromDispatch(r.Problem.(*dispatch.Problem)), eventbased.Options{BigM: "horizon"})
		if err != nil {
			return nil, err
		}
		m.MILP.Offset += offset
		return m.Formulation(), nil
	}
}

func TestFaultyPluginsFail(t *testing.T) {
	backendtest.Need(t, "highs")
	firstComeFirstServed := func(s *validinequalities.Sink) {
		for i, pair := range s.Pairs {
			s.AtMost(milp.Key{int32(i)}, s.Sum().Lit(1, pair.Behind), 0)
		}
	}
	neverLate := func(s *validinequalities.Sink) {
		for e := disjunctive.Event(1); int(e) < len(s.Program.Events); e++ {
			s.AtMost(milp.Key{int32(e)}, s.Sum().Time(1, e), 10_000)
		}
	}
	kinds := []problem.Kind{problem.Dispatch}
	refuses(t, "but the optimum is", func(t testing.TB) {
		plugintest.Cuts(t, validinequalities.Family{Name: "mine", Rows: firstComeFirstServed})
	})
	refuses(t, "not universal", func(t testing.TB) {
		plugintest.Cuts(t, validinequalities.Family{Name: "mine", Kinds: kinds, Universal: true, Rows: neverLate})
	})
	refuses(t, "has no row", func(t testing.TB) {
		plugintest.Cuts(t, validinequalities.Family{Name: "mine", Kinds: kinds, Rows: func(*validinequalities.Sink) {}})
	})
	refuses(t, "on this problem", func(t testing.TB) {
		plugintest.BigM(t, bigm.Strategy{Name: "one", Size: func(bigm.Row) int64 { return 1 }})
	})
	refuses(t, "gives the bound", func(t testing.TB) {
		plugintest.Model(t, decompose.Model{Name: "dear", Kinds: kinds, Build: plainModel(5)})
	})
	refuses(t, "proves the bound", func(t testing.TB) {
		plugintest.Method(t, decompose.Method{Name: "bold", Kinds: kinds, Solve: func(_ context.Context, r *decompose.Run) error { return r.Board.Bound("bold", 1e6) }})
	})
}
