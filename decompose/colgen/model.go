package colgen

import (
	"fmt"
	"math"
)

// Model is the problem's side of column generation. C describes a column and R
// a row; the master only stores them.
type Model[C, R any] interface {
	// Coefficient returns a(r,c). It is called often, and from several
	// goroutines at once.
	Coefficient(row R, col Column[C]) float64
	// SetDuals announces the duals, those not zero, for the next calls of Price.
	// The slice is valid until the next call.
	SetDuals(duals []Dual[R])
	// Price returns columns of a group. One of them must have the best value of
	// cost(c) − Σ dual(r) a(r,c) among all that the group may use now, unless
	// none is better than the group's absence; the bounds rest on this. Calls
	// with different workers, each below Options.Threads, run at the same time.
	Price(worker, group int) []Column[C]
}

// Column is one way to serve a group.
type Column[C any] struct {
	Group int
	Cost  float64
	Data  C
}

// Row is a constraint beyond those of the groups. An absent side is infinite.
// The rows must have a solution in which every group is absent.
type Row[R any] struct {
	Lower, Upper float64
	// Extra holds the row's terms in the extra variables.
	Extra []Term
	// Keep protects the row from removal. Set it on any row that no separator
	// would find again.
	Keep bool
	// Guess is an estimate of the row's dual, from which smoothing starts.
	Guess float64
	Data  R
}

// Variable is an extra continuous variable.
type Variable struct {
	Lower, Upper, Cost float64
}

// Term is a coefficient on the extra variable of that index.
type Term struct {
	Variable int
	Coef     float64
}

// Dual is a row with the objective's gain for each unit by which its active
// side rises.
type Dual[R any] struct {
	Row   R
	Value float64
}

// Point is a solution of the master LP.
type Point[C any] struct {
	// Columns holds those with a positive value.
	Columns []Share[C]
	// Absent holds u for each group.
	Absent []float64
	// Extra holds the value of each extra variable.
	Extra []float64
}

// Share is a column with its value.
type Share[C any] struct {
	Column[C]
	Value float64
}

// Separator returns valid rows that a point breaks by clearly more than the
// solver's tolerance, or none.
type Separator[C, R any] func(Point[C]) []Row[R]

// Options describes a master. Only Absent is needed.
type Options struct {
	Maximise bool
	// Absent holds, for each group, the finite cost of choosing no column.
	Absent []float64
	// Extra lists the extra variables.
	Extra []Variable
	// Threads is the number of groups priced at once.
	Threads int
	// Smoothing, below 1, is the weight of the best duals so far in those that
	// are priced. 0 stands for 0.7, and a negative value turns smoothing off.
	Smoothing float64
	// Patience is the number of LP solves for which a column or row must have
	// been idle before it is removed. 0 stands for 10, and a negative value
	// keeps everything.
	Patience int
}

func (o Options) validate() error {
	if o.Smoothing >= 1 || math.IsNaN(o.Smoothing) {
		return fmt.Errorf("the smoothing, %g, is not below 1", o.Smoothing)
	}
	for group, cost := range o.Absent {
		if err := checkAbsent(group, cost); err != nil {
			return err
		}
	}
	return nil
}

func checkAbsent(group int, cost float64) error {
	if math.IsInf(cost, 0) || math.IsNaN(cost) {
		return fmt.Errorf("the absence of group %d costs %g; give it a finite penalty", group, cost)
	}
	return nil
}

// Stats counts a master's work since it was made.
type Stats struct {
	Iterations                  int
	ColumnsAdded, RowsAdded     int
	ColumnsRemoved, RowsRemoved int
}
