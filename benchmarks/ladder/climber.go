package ladder

import (
	"context"
	"errors"
	"math"
	"time"

	"github.com/railmilp/railmilp"
	"github.com/railmilp/railmilp/backends"
	"github.com/railmilp/railmilp/benchmarks/internal/bare"
	"github.com/railmilp/railmilp/benchmarks/internal/measure"
	"github.com/railmilp/railmilp/benchmarks/relaxation"
	"github.com/railmilp/railmilp/decompose/mip"
	"github.com/railmilp/railmilp/formulate"
	"github.com/railmilp/railmilp/milp"
)

// climber measures the rungs of one ladder, from the bottom.
type climber struct {
	measure.Solver
	opts     Options
	maximise bool
	// plain branches on the backend's LP. It is nil if the backend keeps none.
	plain *bare.Solver
	// below is the last rung that was measured, if its LP was solved.
	below *solved
}

// solved is a rung with its model and the optimum of its LP.
type solved struct {
	Rung
	step railmilp.Rung
	f    *formulate.Formulation
	lp   backends.Result
}

func newClimber(p railmilp.Problem, opts Options) (c *climber, err error) {
	c = &climber{Solver: measure.Solver{Problem: p, Added: opts.Add, Threads: opts.Threads}, opts: opts}
	if _, err = opts.Toolkit.Ladder(p); err != nil {
		return nil, err
	}
	if c.maximise = p.Goal().Maximise; mip.Changed(p, opts.Add) {
		c.maximise = opts.Add.Objective.Maximise
	}
	if c.Backend, err = opts.Toolkit.OpenBackend(opts.Backend); err != nil {
		return nil, err
	}
	if c.plain, err = bare.On(c.Backend); err != nil && opts.Bare {
		return nil, err
	}
	return c, nil
}

func (c *climber) measure(ctx context.Context, step railmilp.Rung) (Rung, error) {
	s := &solved{step: step, Rung: Rung{
		Name: step.Name, Change: step.Change, Flags: flags(step.Options), Inequality: step.Inequality, Why: step.Why,
		Detail: &Detail{Maximise: c.maximise, Bare: c.opts.Bare},
	}}
	for _, m := range c.opts.Toolkit.Models(c.Problem.Kind()) {
		if m.Name == step.Options.Model || m.Default && step.Options.Model == "" {
			s.Detail.Notation = m.Notation
		}
	}
	started := time.Now()
	var err error
	s.f, err = c.formulate(ctx, step)
	if errors.Is(err, errSlowBuild) {
		s.Seconds, s.Status = c.opts.TimeLimit.Seconds(), OutOfTime
		return s.Rung, nil
	}
	if large, ok := errors.AsType[*formulate.TooLargeError](err); ok {
		s.Rows, s.Columns, s.Status = large.Estimate.Rows, large.Estimate.Columns, TooLarge
		return s.Rung, nil
	}
	if err != nil {
		return s.Rung, err
	}
	s.Seconds = time.Since(started).Seconds()
	if err := c.relax(ctx, s); err != nil {
		return s.Rung, err
	}
	if below := c.below; s.Detail.Idle && s.Columns == below.Columns && s.Rows == below.Rows { // the same model
		s.RootBound, s.Nodes, s.Seconds, s.Objective, s.Status = below.RootBound, below.Nodes, below.Seconds, below.Objective, below.Status
	} else {
		err = c.branch(ctx, s)
	}
	if c.below = nil; s.LPBound != nil {
		c.below = s
	}
	return s.Rung, errors.Join(err, ctx.Err())
}

var errSlowBuild = errors.New("the model was not built within the time limit")

func (c *climber) formulate(ctx context.Context, step railmilp.Rung) (*formulate.Formulation, error) {
	limited, cancel := context.WithTimeout(ctx, c.opts.TimeLimit)
	defer cancel()
	f, err := c.opts.Toolkit.FormulateRung(limited, c.Problem, step)
	if errors.Is(err, context.DeadlineExceeded) && ctx.Err() == nil {
		return nil, errSlowBuild
	}
	return f, err
}

// relax solves a rung's LP, and measures its model.
func (c *climber) relax(ctx context.Context, s *solved) (err error) {
	ctx, cancel := context.WithTimeout(ctx, c.opts.TimeLimit)
	defer cancel()
	m := s.f.Model
	if s.lp, s.LPBound, err = c.LP(ctx, m); err == nil && s.above(c.below) && s.weaker(c.below) {
		s.inherit(c.below)
		s.lp, s.LPBound, err = c.LP(ctx, m)
	}
	if err != nil {
		return err
	}
	s.Rows, s.Columns, s.LargestM, s.Instance = m.NumRows(), m.NumCols(), s.f.LargestM, instance(m, s.step.RowFamily, s.lp.Duals)
	for col := range milp.Col(m.NumCols()) {
		if m.IsBinary(col) {
			s.Binaries++
		}
	}
	if s.above(c.below) && math.Abs(*s.LPBound-*c.below.LPBound) <= tolerance(*s.LPBound) {
		s.LPBound = c.below.LPBound
		s.Detail.Idle = s.Instance == "" && s.step.RowFamily != "" && s.step.Options.Cuts != c.below.step.Options.Cuts && c.opts.Rungs == nil
	}
	if c.opts.Pictures {
		s.Detail.Relaxation = relaxation.Describe(c.Problem, s.f, s.lp)
	}
	return nil
}

// Limits of the search for a tree that is only drawn.
const (
	treeNonzeros = 30_000
	treeTime     = 2 * time.Second
)

// branch solves a rung's root and its MILP, and grows its tree.
func (c *climber) branch(ctx context.Context, s *solved) error {
	solver, m := c.Solver, s.f.Model
	if c.opts.Bare {
		solver.Backend, s.RootBound = c.plain, s.LPBound
	} else {
		limited, cancel := context.WithTimeout(ctx, c.opts.TimeLimit)
		defer cancel()
		root, err := c.Backend.Solve(limited, m, backends.Options{Threads: c.Threads, NodeLimit: 1, Start: s.f.Start})
		if err != nil {
			return err
		}
		s.RootBound = measure.Finite(root.Bound)
	}
	started := time.Now()
	limited, cancel := context.WithTimeout(ctx, c.opts.TimeLimit)
	defer cancel()
	state, err := solver.Solve(limited, s.f)
	s.Nodes, s.Seconds, s.Status = int64(state.Stats["nodes"]), s.Seconds+time.Since(started).Seconds(), measure.Status(state)
	if state.Solution != nil {
		s.Objective = &state.Objective
	}
	if err != nil || !c.opts.Pictures || c.plain == nil || m.Indicators != nil || !c.opts.Bare && len(m.Index) > treeNonzeros {
		return err
	}
	if !c.opts.Bare {
		limited, cancel := context.WithTimeout(ctx, min(c.opts.TimeLimit, treeTime))
		defer cancel()
		_, err = c.plain.Solve(limited, m, backends.Options{Start: s.f.Start, NodeLimit: bare.MaxTree, AbsoluteGap: measure.Gap(c.Problem, c.Added)})
	}
	s.Detail.Tree = c.plain.Tree
	return err
}

// instance spells out the row of a family that the LP bound depends on the most,
// or else the family's first.
func instance(m *milp.Model, family string, duals []float64) string {
	best, weight := milp.Row(-1), -1.0
	for r := range milp.Row(m.NumRows()) {
		dual := 0.0
		if duals != nil {
			dual = math.Abs(duals[r])
		}
		if family != "" && measure.RowFamily(m, r) == family && dual > weight {
			best, weight = r, dual
		}
	}
	if best < 0 {
		return ""
	}
	return m.RowName(best) + ":  " + m.FormatRow(best)
}
