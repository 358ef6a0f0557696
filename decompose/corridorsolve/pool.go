package corridorsolve

import (
	"context"
	"fmt"
	"time"

	"github.com/railmilp/railmilp/backends"
	"github.com/railmilp/railmilp/formulate/pathpacking"
	"github.com/railmilp/railmilp/problem/corridor"
)

// generateAndPack solves the LP relaxation for a bound, in at most half of the time, and
// then the set-packing model over the paths that it has found.
func (s *solver) generateAndPack(ctx context.Context) error {
	first, cancel := ctx, context.CancelFunc(func() {})
	if deadline, ok := ctx.Deadline(); ok {
		first, cancel = context.WithTimeout(ctx, time.Until(deadline)/2)
	}
	defer cancel()
	m, lp, err := s.root(first, "colgen", s.opts.Iterations)
	if err != nil {
		return err
	}
	defer m.Close()
	if err := s.offer("rounding", newTimetable(s.g).round(lp.Point)); err != nil {
		return err
	}
	if err := s.pack(ctx, m.pool(s.incumbent().paths())); ctx.Err() == nil {
		return err
	}
	return nil
}

// pack solves the set-packing model over a pool.
func (s *solver) pack(ctx context.Context, found pool) error {
	start, _ := s.board.State().Solution.(*corridor.Solution)
	f, err := s.g.Paths(ctx, found.Paths, pathpacking.ModelOptions{Families: s.opts.Families, Cliques: found.Cliques, Start: start})
	if err != nil {
		return err
	}
	s.board.Note("colgen", fmt.Sprintf("packing %d paths under %d rows", len(found.Paths), f.Model.NumRows()))
	offer := func(values []float64) error {
		if solution, err := f.Decode(values); err == nil {
			_, err = s.board.Offer("pool", solution)
			return err
		}
		return nil // no values, or ones that hold only within the solver's tolerances
	}
	packed, err := s.opts.LP.Solve(ctx, f.Model, backends.Options{
		Threads: s.opts.Threads, Start: f.Start, AbsoluteGap: 0.7 * s.step,
		Progress: func(p backends.Progress) { _ = offer(p.Values) }, // the last is offered again below
	})
	if err != nil {
		return err
	}
	return offer(packed.Values)
}

// pool is what column generation has found.
type pool struct {
	Paths []pathpacking.Path
	// Cliques are the rows that bind the LP.
	Cliques []pathpacking.Clique
	// Converged says that the paths hold an optimum of the LP relaxation.
	Converged bool
}

// The work of generate is limited to so many LP solves and added rows.
const (
	poolIterations = 400
	poolRows       = 5000
)

// generate returns the paths of column generation at the root, with those of
// options.Start. Its work is limited by count, so that the result repeats.
func generate(ctx context.Context, g *pathpacking.Graph, opts options) (pool, error) {
	opts.Threads = max(opts.Threads, 1)
	m, err := (&solver{g: g, opts: opts}).newMaster(nil, newSeparation(g, opts.Families))
	if err != nil {
		return pool{}, err
	}
	defer m.Close()
	lp, err := m.solve(ctx, atRoot, lpRun{MaxIterations: poolIterations, Watch: func(result) bool { return m.Stats().RowsAdded < poolRows }})
	if err != nil {
		return pool{}, err
	}
	var known []pathpacking.Path
	if opts.Start != nil {
		known = g.PathsOf(opts.Start)
	}
	found := m.pool(known)
	found.Converged = lp.Converged
	return found, ctx.Err()
}

// pool returns the master's paths and the given ones, each once, and its binding rows.
func (m *master) pool(paths []pathpacking.Path) pool {
	for _, c := range m.Columns() {
		if m.g.Holds(c.Data) {
			paths = append(paths, c.Data)
		}
	}
	found := pool{Paths: pathpacking.Distinct(paths)}
	for _, r := range m.Rows() {
		if r.Guess > 0 {
			found.Cliques = append(found.Cliques, *r.Data)
		}
	}
	return found
}
