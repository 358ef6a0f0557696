package driver

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/railmilp/railmilp/backends"
	"github.com/railmilp/railmilp/milp"
)

// ErrClosed is the error of using an LP after Close.
var ErrClosed = errors.New("the LP is closed")

// Index is a column or a row.
type Index interface{ milp.Col | milp.Row }

// CheckBounds refuses bounds that are NaN, or infinite on the wrong side.
func CheckBounds(lower, upper float64) error {
	if lower < math.Inf(1) && upper > math.Inf(-1) {
		return nil
	}
	return fmt.Errorf("the bounds are [%g, %g]", lower, upper)
}

// CheckFinite refuses costs or coefficients that are NaN or infinite.
func CheckFinite(values ...float64) error {
	for _, v := range values {
		if math.IsNaN(v) || math.IsInf(v, 0) {
			return fmt.Errorf("a cost or coefficient is %g", v)
		}
	}
	return nil
}

// CheckIndices refuses indices outside [0, count).
func CheckIndices[I Index](count int, indices ...I) error {
	for _, i := range indices {
		if i < 0 || int(i) >= count {
			return fmt.Errorf("index %d is out of range: there are %d", i, count)
		}
	}
	return nil
}

// CheckAscending is [CheckIndices] for indices that must also rise.
func CheckAscending[I Index](count int, indices []I) error {
	for i := 1; i < len(indices); i++ {
		if indices[i-1] >= indices[i] {
			return fmt.Errorf("index %d is repeated or out of order", indices[i])
		}
	}
	return CheckIndices(count, indices...)
}

// CheckCols refuses new columns that native code could not safely read.
func CheckCols(rows int, cols []backends.NewCol) error {
	for i, c := range cols {
		if err := errors.Join(CheckBounds(c.Lower, c.Upper), CheckFinite(c.Cost), checkEntries(rows, c.Rows, c.Coefs)); err != nil {
			return fmt.Errorf("new column %d: %w", i, err)
		}
	}
	return nil
}

// CheckRows refuses new rows that native code could not safely read.
func CheckRows(cols int, rows []backends.NewRow) error {
	for i, r := range rows {
		if err := errors.Join(CheckBounds(r.Lower, r.Upper), checkEntries(cols, r.Cols, r.Coefs)); err != nil {
			return fmt.Errorf("new row %d: %w", i, err)
		}
	}
	return nil
}

func checkEntries[I Index](count int, indices []I, coefs []float64) error {
	if len(indices) != len(coefs) {
		return fmt.Errorf("%d indices for %d coefficients", len(indices), len(coefs))
	}
	if !slices.IsSorted(indices) {
		indices = slices.Clone(indices)
		slices.Sort(indices)
	}
	return errors.Join(CheckAscending(count, indices), CheckFinite(coefs...))
}
