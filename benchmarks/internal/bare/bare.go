// Package bare is branch and bound as a textbook has it, on a backend's LP: depth first,
// on the most fractional column, with no presolve, cuts or heuristics. Its nodes show
// what a model's own rows are worth. It is for teaching, and slow on anything large.
package bare

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/railmilp/railmilp/backends"
	"github.com/railmilp/railmilp/milp"
	"github.com/railmilp/railmilp/report"
)

// MaxTree is the most nodes that a tree keeps.
const MaxTree = 1000

// Solver is a backend for one solve at a time.
type Solver struct {
	backends.Incremental
	// Tree holds the first nodes of the last solve.
	Tree *report.Tree
}

// On returns a solver that uses a backend's LP.
func On(b backends.Backend) (*Solver, error) {
	lp, ok := b.(backends.Incremental)
	if !ok {
		return nil, fmt.Errorf("--bare branches on an LP solver in process, which %s is not; use --backend highs or lpsolve", b.Name())
	}
	return &Solver{Incremental: lp}, nil
}

// Features implements [backends.Backend].
func (*Solver) Features() backends.Features {
	return backends.Features{InProcess: true, Start: true, Bound: true}
}

// search is one solve. Its values are times sense, so that less is better.
type search struct {
	backends.Result
	m            *milp.Model
	lp           backends.LP
	opts         backends.Options
	tree         *report.Tree
	lower, upper []float64
	sense        float64
	stopped      bool
}

// Solve implements [backends.Backend]. Of the options it reads Start, AbsoluteGap and NodeLimit.
func (s *Solver) Solve(ctx context.Context, m *milp.Model, opts backends.Options) (backends.Result, error) {
	lp, err := s.NewLP(m.Relaxed())
	if err != nil {
		return backends.Result{}, err
	}
	defer lp.Close()
	s.Tree = new(report.Tree)
	b := &search{m: m, lp: lp, opts: opts, tree: s.Tree, lower: slices.Clone(m.Lower), upper: slices.Clone(m.Upper), sense: 1}
	if b.Objective, b.Bound = math.Inf(1), math.Inf(1); m.Maximise {
		b.sense = -1
	}
	if opts.Start != nil && m.Verify(opts.Start, 1e-6) == nil {
		b.Objective, b.Values = b.sense*m.Objective(opts.Start), opts.Start
	}
	err = b.visit(ctx, report.Node{Parent: -1}, math.Inf(-1))
	s.Tree.Partial = b.stopped || b.Nodes > MaxTree
	switch {
	case b.Status == backends.Unbounded:
	case b.stopped && b.Values != nil:
		b.Status = backends.Feasible
	case b.stopped:
		b.Status = backends.Unknown
	case b.Values != nil:
		b.Status = backends.Optimal
	default:
		b.Status = backends.Infeasible
	}
	b.Objective, b.Bound = b.sense*b.Objective, b.sense*min(b.Bound, b.Objective)
	return b.Result, err
}

// visit solves a node and all below it, given the bound of its parent.
func (b *search) visit(ctx context.Context, node report.Node, above float64) error {
	var lp backends.Result
	var err error
	if !b.stopped && ctx.Err() == nil && (b.opts.NodeLimit == 0 || b.Nodes < int64(b.opts.NodeLimit)) {
		lp, err = b.lp.Solve(ctx)
	}
	if err != nil || lp.Status != backends.Optimal && lp.Status != backends.Infeasible {
		if b.stopped, b.Bound = true, min(b.Bound, above); lp.Status == backends.Unbounded {
			b.Status = backends.Unbounded
		}
		return err
	}
	bound, col := b.sense*lp.Objective, b.mostFractional(lp.Values)
	switch node.Bound = lp.Objective; {
	case lp.Status == backends.Infeasible:
		node.Fate = report.Infeasible
	case bound >= b.Objective-max(b.opts.AbsoluteGap, 1e-6):
		node.Fate, b.Bound = report.Pruned, min(b.Bound, bound)
	case col < 0:
		node.Fate, b.Objective, b.Values = report.Whole, bound, lp.Values
	}
	index := int(b.Nodes)
	if b.Nodes++; index < MaxTree {
		b.tree.Nodes = append(b.tree.Nodes, node)
	}
	if node.Fate != report.Branched {
		return nil
	}
	return b.branch(ctx, index, col, lp.Values[col], bound)
}

// branch visits the two sides of a value, the nearer first.
func (b *search) branch(ctx context.Context, parent int, col milp.Col, value, bound float64) error {
	lower, upper, floor := b.lower[col], b.upper[col], math.Floor(value)
	for _, up := range []bool{value-floor > 0.5, value-floor <= 0.5} {
		child, sign, limit := report.Node{Parent: parent}, "≤", floor
		if b.lower[col], b.upper[col] = lower, floor; up {
			b.lower[col], b.upper[col], sign, limit = floor+1, upper, "≥", floor+1
		}
		if b.Nodes < MaxTree {
			child.Branch = fmt.Sprintf("%s %s %g", b.m.ColName(col), sign, limit)
		}
		if err := b.lp.SetColBounds(col, b.lower[col], b.upper[col]); err != nil {
			return err
		}
		if err := b.visit(ctx, child, bound); err != nil {
			return err
		}
	}
	b.lower[col], b.upper[col] = lower, upper
	return b.lp.SetColBounds(col, lower, upper)
}

// mostFractional returns the integer column that is nearest to a half, or −1 if all are
// whole. Binaries come first.
func (b *search) mostFractional(values []float64) milp.Col {
	best, most := milp.Col(-1), 0.0
	for c, value := range values {
		value = min(max(value, b.lower[c]), b.upper[c])
		off := math.Abs(value - math.Round(value))
		if !b.m.Integer[c] || off <= 1e-6 {
			continue
		}
		if b.m.IsBinary(milp.Col(c)) {
			off++
		}
		if off > most+1e-9 {
			best, most = milp.Col(c), off
		}
	}
	return best
}
