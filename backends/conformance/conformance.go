package conformance

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/railmilp/railmilp/backends"
	"github.com/railmilp/railmilp/milp"
)

// Run runs the suite on a backend, as subtests of t.
func Run(t *testing.T, b backends.Backend) {
	t.Helper()
	s := suite{b}
	for _, c := range Cases() {
		t.Run(c.Name, func(t *testing.T) { s.solves(t, c, backends.Options{}) })
	}
	t.Run("random models", s.agreesWithEnumeration)
	t.Run("starts", s.survivesAnyStart)
	t.Run("gap", s.keepsItsBoundWithinAGap)
	t.Run("NaN", s.refusesNaN)
	t.Run("time limit", s.stopsAtTheDeadline)
	t.Run("cancellation", s.stopsWhenCancelled)
	t.Run("two solves at once", s.solvesConcurrently)
	if b.Features().Progress {
		t.Run("progress", s.reportsProgress)
		t.Run("node limit", s.stopsAtTheNodeLimit)
	}
	if b.Features().Tunable {
		t.Run("relative gap", s.stopsAtARelativeGap)
		t.Run("bound within a relative gap", s.provesNothingByARelativeGap)
		t.Run("unknown setting", s.refusesAnUnknownSetting)
		t.Run("log", s.writesALog)
	}
	if b.Features().Duals {
		t.Run("duals", s.givesDuals)
	}
	if incremental, ok := b.(backends.Incremental); ok {
		t.Run("edits", func(t *testing.T) { followsEdits(t, incremental) })
		t.Run("bad edits", func(t *testing.T) { refusesBadEdits(t, incremental) })
	}
}

type suite struct{ backends.Backend }

func near(a, b float64) bool { return math.Abs(a-b) <= 1e-6*(1+math.Abs(b)) }

// rounds is how many random models to try: fewer where each starts a process.
func (s suite) rounds() uint64 {
	if s.Features().InProcess {
		return 150
	}
	return 4
}

// solves may be called from any goroutine.
func (s suite) solves(t *testing.T, c Case, opts backends.Options) {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	result, err := s.Solve(ctx, c.Model, opts)
	switch {
	case len(c.Model.Indicators) > 0 && !s.Features().Indicators:
		if err == nil || !strings.Contains(err.Error(), "indicator") {
			t.Errorf("%s: got error %v, want indicators refused", c.Name, err)
		}
	case err != nil || result.Status != c.Status:
		t.Errorf("%s: got %s and error %v, want %s", c.Name, result.Status, err, c.Status)
	case c.Status == backends.Optimal && (!near(result.Objective, c.Objective) || !near(result.Bound, c.Objective)):
		t.Errorf("%s: got objective %v and bound %v, want %v", c.Name, result.Objective, result.Bound, c.Objective)
	default:
		checkResult(t, c.Model, result)
	}
}

// checkResult checks what every result promises, however the solve ended.
func checkResult(t *testing.T, m *milp.Model, r backends.Result) {
	t.Helper()
	if r.Status != backends.Optimal && r.Status != backends.Feasible {
		if r.Values != nil {
			t.Errorf("status %s comes with values", r.Status)
		}
		return
	}
	if err := m.Verify(r.Values, 1e-4); err != nil {
		t.Errorf("the solution is not feasible: %v", err)
	} else if !near(r.Objective, m.Objective(r.Values)) || better(m, r.Objective, r.Bound) || math.IsNaN(r.Bound) {
		t.Errorf("objective %v and bound %v for values that cost %v", r.Objective, r.Bound, m.Objective(r.Values))
	}
}

func (s suite) agreesWithEnumeration(t *testing.T) {
	for seed := range s.rounds() {
		m := randomIntegerModel(rand.New(rand.NewPCG(seed, 0)))
		c, opts := Case{Name: "random", Model: m, Status: backends.Infeasible}, backends.Options{Seed: int(seed) - 2}
		if best, worst := enumerate(m); best != nil {
			c.Status, c.Objective = backends.Optimal, m.Objective(best)
			opts.Start = [][]float64{nil, worst, best}[seed%3]
		}
		if s.solves(t, c, opts); t.Failed() {
			t.Fatalf("seed %d", seed)
		}
	}
}

func (s suite) survivesAnyStart(t *testing.T) {
	for name, start := range map[string][]float64{
		"poor": {0, 0, 1, 0}, "optimal": {1, 1, 0, 0}, "infeasible": {1, 1, 1, 1}, "short": {1}, "NaN": {math.NaN(), 0, 0, 0},
	} {
		s.solves(t, Case{name + " start", maximising(), backends.Optimal, 123}, backends.Options{Start: start})
	}
}

func (s suite) keepsItsBoundWithinAGap(t *testing.T) {
	const gap = 6
	for seed := range s.rounds() {
		m := randomIntegerModel(rand.New(rand.NewPCG(seed, 1)))
		best, worst := enumerate(m)
		if best == nil {
			continue
		}
		r, err := s.Solve(t.Context(), m, backends.Options{AbsoluteGap: gap, Start: worst})
		optimum := m.Objective(best)
		if err != nil || r.Status != backends.Optimal || math.Abs(r.Objective-r.Bound) > gap+1e-6 || better(m, optimum, r.Bound) && !near(optimum, r.Bound) {
			t.Fatalf("seed %d: got %+v and error %v; the optimum is %v", seed, r, err, optimum)
		}
	}
}

func (s suite) refusesNaN(t *testing.T) {
	m := knapsack()
	m.Value[1] = math.NaN()
	if _, err := s.Solve(t.Context(), m, backends.Options{}); err == nil || !strings.Contains(err.Error(), "x1 is NaN") {
		t.Errorf("got error %v", err)
	}
}

// stops solves a model that only a limit can end.
func (s suite) stops(ctx context.Context, t *testing.T, opts backends.Options) backends.Result {
	t.Helper()
	m, _ := Hard()
	begin := time.Now()
	result, err := s.Solve(ctx, m, opts)
	if err != nil || result.Status != backends.Feasible && (result.Status != backends.Unknown || opts.Start != nil) {
		t.Errorf("got %s and error %v", result.Status, err)
	}
	if took := time.Since(begin); took > 30*time.Second {
		t.Errorf("it took %v to stop", took)
	}
	// The relaxation misses nothing, and a short search cannot rule that out.
	if result.Bound < 1000-1e-6 {
		t.Errorf("bound %v is no proof", result.Bound)
	}
	checkResult(t, m, result)
	return result
}

func (s suite) stopsAtTheDeadline(t *testing.T) {
	_, start := Hard()
	for _, limit := range []time.Duration{0, 5 * time.Millisecond, 600 * time.Millisecond} {
		ctx, cancel := context.WithTimeout(t.Context(), limit)
		s.stops(ctx, t, backends.Options{Start: start})
		cancel()
	}
}

func (s suite) stopsWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	time.AfterFunc(300*time.Millisecond, cancel)
	s.stops(ctx, t, backends.Options{})
}

func (s suite) stopsAtTheNodeLimit(t *testing.T) {
	if r := s.stops(t.Context(), t, backends.Options{NodeLimit: 1}); !near(r.Bound, 1000) || r.Nodes > 2 {
		t.Errorf("got bound %v after %d nodes, want 1000 from the root", r.Bound, r.Nodes)
	}
}

// solvesConcurrently starts and ends many solves while a long one runs.
func (s suite) solvesConcurrently(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	var long, short sync.WaitGroup
	long.Go(func() { s.stops(ctx, t, backends.Options{Threads: 2}) })
	for worker, c := range Cases()[:3] {
		short.Go(func() {
			for round := range 1 + s.rounds()/10 {
				s.solves(t, c, backends.Options{Threads: 1 + (worker+int(round))%3})
			}
		})
	}
	short.Wait()
	cancel()
	long.Wait()
}

func (s suite) reportsProgress(t *testing.T) {
	m, _ := Hard()
	ctx, cancel := context.WithTimeout(t.Context(), 25*time.Second)
	defer cancel()
	last, incumbents := backends.Progress{Objective: -inf(), Bound: inf()}, 0
	result := s.stops(ctx, t, backends.Options{Progress: func(p backends.Progress) {
		if p.Objective < last.Objective || p.Bound > last.Bound || p.Bound < 1000-1e-6 {
			t.Errorf("objective %v and bound %v follow %v and %v", p.Objective, p.Bound, last.Objective, last.Bound)
		}
		if last = p; p.Values != nil {
			incumbents++
			checkResult(t, m, backends.Result{Status: backends.Feasible, Objective: p.Objective, Bound: p.Bound, Values: slices.Clone(p.Values)})
			s.solves(t, Cases()[0], backends.Options{Threads: 2})
		}
		if incumbents >= 2 && p.Bound < inf() {
			cancel()
		}
	}})
	if incumbents < 2 || result.Objective < last.Objective-1e-6 || !near(result.Bound, 1000) {
		t.Errorf("ended with %v and bound %v, after %d incumbents up to %v", result.Objective, result.Bound, incumbents, last.Objective)
	}
}

func (s suite) givesDuals(t *testing.T) {
	for seed := range s.rounds() {
		m := randomIntegerModel(rand.New(rand.NewPCG(seed, 2))).Relaxed()
		result, err := s.Solve(t.Context(), m, backends.Options{})
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		if result.Status == backends.Optimal {
			checkDuals(t, m, result)
		}
	}
}

// checkDuals checks that the duals prove an LP's optimum.
func checkDuals(t *testing.T, m *milp.Model, r backends.Result) {
	t.Helper()
	if len(r.Duals) != m.NumRows() {
		t.Fatalf("%d duals for %d rows", len(r.Duals), m.NumRows())
	}
	// earns is the best that a price can earn between two bounds.
	earns := func(price, lower, upper float64) float64 {
		switch {
		case math.Abs(price) < 1e-8:
			return 0
		case (price > 0) == m.Maximise:
			return price * upper
		default:
			return price * lower
		}
	}
	bound, reduced := m.Offset, slices.Clone(m.Cost)
	for row, dual := range r.Duals {
		bound += earns(dual, m.RowLower[row], m.RowUpper[row])
		cols, coefs := m.Terms(milp.Row(row))
		for i, c := range cols {
			reduced[c] -= dual * coefs[i]
		}
	}
	for c, cost := range reduced {
		bound += earns(cost, m.Lower[c], m.Upper[c])
	}
	if !near(bound, r.Objective) {
		t.Errorf("the duals %v prove %v, not %v", r.Duals, bound, r.Objective)
	}
}
