package writers

import (
	"slices"

	"github.com/railmilp/railmilp/milp"
)

// Pool says when a solver takes a row into its LP.
type Pool uint8

// The pools.
const (
	// Ordinary rows are there from the start.
	Ordinary Pool = iota
	// UserCut rows come in where they tighten the relaxation. The solver may ignore
	// them, so they must hold for every integer solution of the other rows.
	UserCut
	// Lazy rows come in once a solution breaks them.
	Lazy
)

// PoolReaders tells a user which solvers take a file that has pools.
const PoolReaders = "Gurobi, CPLEX, Xpress and SCIP read lazy constraints and user cuts; other solvers refuse the file, or take them for ordinary rows."

// FitPools returns the pools that a file can have. Indicator rows and two-sided
// rows are Ordinary, and so are all rows of a model without integer columns.
func FitPools(m *milp.Model, pools []Pool) []Pool {
	fitted, p := make([]Pool, len(pools)), makePortable(m)
	if !slices.Contains(m.Integer, true) {
		return fitted
	}
	for r, pool := range pools {
		if s := p.sense(milp.Row(r)); s != free && s != ranged && pool <= Lazy {
			fitted[r] = pool
		}
	}
	for _, in := range m.Indicators {
		fitted[in.Row] = Ordinary
	}
	return fitted
}

// poolSections are in the order that CPLEX and Xpress ask for.
var poolSections = []struct {
	pool    Pool
	mps, lp string
}{{UserCut, "USERCUTS", "User Cuts"}, {Lazy, "LAZYCONS", "Lazy Constraints"}}

func (f *modelFile) pool(r milp.Row) Pool {
	if f.pools == nil {
		return Ordinary
	}
	return f.pools[r]
}

func (f *modelFile) hasPools() bool {
	return slices.Contains(f.pools, Lazy) || slices.Contains(f.pools, UserCut)
}

func (f *modelFile) allNotes() []string {
	if f.hasPools() && !slices.Contains(f.m.Comments, PoolReaders) {
		return append(f.notes(), PoolReaders)
	}
	return f.notes()
}

// lpPools writes the pools, with a row that always holds on each side of a
// heading. Without them two readers would solve another model: SCIP puts the row
// before a heading into its pool, and CBC takes the heading for columns of the row
// after it.
func (f *modelFile) lpPools() {
	padding := func() {
		lpCoefficient(f.out, 0).name(f.cols, 0)
		f.out.word(">= -1").endLine()
	}
	if f.hasPools() {
		f.out.word(paddingRow).text(":")
		padding()
	}
	for _, s := range poolSections {
		if slices.Contains(f.pools, s.pool) {
			f.out.text(s.lp).endLine()
			padding()
			f.lpRowsIn(s.pool)
		}
	}
}
