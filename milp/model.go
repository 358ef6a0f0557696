package milp

import (
	"cmp"
	"math"
	"slices"
)

// Col is the index of a column.
type Col int32

// Row is the index of a row.
type Row int32

// Term is a column with its coefficient.
type Term struct {
	Col  Col
	Coef float64
}

// Column describes one variable. An absent bound is infinite.
type Column struct {
	Lower, Upper float64
	Cost         float64
	Integer      bool
}

// Binary describes a 0-1 column of the given cost.
func Binary(cost float64) Column {
	return Column{Upper: 1, Cost: cost, Integer: true}
}

// Indicator makes Row hold only while the binary column Col equals Value.
type Indicator struct {
	Row   Row
	Col   Col
	Value bool
}

// Model is a mixed-integer linear program. The zero value is an empty
// minimisation.
//
// The slices are exported so that writers and backends can read them without
// a copy. Add to them only through the methods; bounds, costs and integrality
// may be changed in place.
type Model struct {
	Name     string
	Comments []string // single lines of any text, for the head of a file
	Maximise bool
	Offset   float64 // the objective's constant

	// Columns.
	Lower, Upper, Cost []float64
	Integer            []bool

	// Rows. The terms of row r are Index and Value from RowEnd[r-1] (0 for the
	// first) up to RowEnd[r]: sorted by column, each column once, none zero.
	RowLower, RowUpper []float64
	RowEnd             []int32
	Index              []Col
	Value              []float64

	// Indicators is sorted by row.
	Indicators []Indicator

	families           []family
	colNames, rowNames names
	scratch            []Term
}

// Size counts the parts of a model.
type Size struct {
	Rows     int `json:"rows"`
	Columns  int `json:"columns"`
	Integers int `json:"integers"`
	Nonzeros int `json:"nonzeros"`
}

// NumCols returns the number of columns.
func (m *Model) NumCols() int { return len(m.Lower) }

// NumRows returns the number of rows.
func (m *Model) NumRows() int { return len(m.RowEnd) }

// Size counts the model's parts.
func (m *Model) Size() Size {
	size := Size{Rows: m.NumRows(), Columns: m.NumCols(), Nonzeros: len(m.Index)}
	for _, integer := range m.Integer {
		if integer {
			size.Integers++
		}
	}
	return size
}

// AddCol appends a column.
func (m *Model) AddCol(f Family, key Key, c Column) Col {
	m.Lower = append(m.Lower, c.Lower)
	m.Upper = append(m.Upper, c.Upper)
	m.Cost = append(m.Cost, c.Cost)
	m.Integer = append(m.Integer, c.Integer)
	m.colNames.add(f, key)
	return Col(len(m.Lower) - 1)
}

// AddRow appends the row lower ≤ Σ terms ≤ upper. Terms on one column are
// merged and zeros are dropped; the caller's slice is neither changed nor kept.
func (m *Model) AddRow(f Family, key Key, lower, upper float64, terms ...Term) Row {
	if len(terms) > shortRow {
		m.scratch = append(m.scratch[:0], terms...)
		slices.SortStableFunc(m.scratch, func(a, b Term) int { return cmp.Compare(a.Col, b.Col) })
		terms = m.scratch
	}
	m.addTerms(terms)
	m.RowLower = append(m.RowLower, lower)
	m.RowUpper = append(m.RowUpper, upper)
	m.RowEnd = append(m.RowEnd, int32(len(m.Index)))
	m.rowNames.add(f, key)
	return Row(len(m.RowEnd) - 1)
}

// shortRow is the most terms that are sorted by insertion.
const shortRow = 12

// addTerms appends a row's terms, each inserted at its place.
func (m *Model) addTerms(terms []Term) {
	begin := len(m.Index)
	m.Index, m.Value = slices.Grow(m.Index, len(terms)), slices.Grow(m.Value, len(terms))
	cols, coefs := m.Index[begin:][:len(terms)], m.Value[begin:][:len(terms)]
	for i, term := range terms {
		for ; i > 0 && cols[i-1] > term.Col; i-- {
			cols[i], coefs[i] = cols[i-1], coefs[i-1]
		}
		cols[i], coefs[i] = term.Col, term.Coef
	}
	kept := 0
	for i := 0; i < len(cols); {
		col, coef := cols[i], coefs[i]
		for i++; i < len(cols) && cols[i] == col; i++ {
			coef += coefs[i]
		}
		if coef != 0 {
			cols[kept], coefs[kept] = col, coef
			kept++
		}
	}
	m.Index, m.Value = m.Index[:begin+kept], m.Value[:begin+kept]
}

// AtLeast appends the row Σ terms ≥ bound.
func (m *Model) AtLeast(f Family, key Key, bound float64, terms ...Term) Row {
	return m.AddRow(f, key, bound, math.Inf(1), terms...)
}

// AtMost appends the row Σ terms ≤ bound.
func (m *Model) AtMost(f Family, key Key, bound float64, terms ...Term) Row {
	return m.AddRow(f, key, math.Inf(-1), bound, terms...)
}

// Equal appends the row Σ terms = value.
func (m *Model) Equal(f Family, key Key, value float64, terms ...Term) Row {
	return m.AddRow(f, key, value, value, terms...)
}

// OnlyIf makes the last row, which must be one-sided or an equation, hold only
// while the binary column equals value.
func (m *Model) OnlyIf(binary Col, value bool) {
	m.Indicators = append(m.Indicators, Indicator{Row: Row(m.NumRows() - 1), Col: binary, Value: value})
}

// Terms returns the columns and coefficients of a row, as views into the model.
func (m *Model) Terms(r Row) ([]Col, []float64) {
	var begin int32
	if r > 0 {
		begin = m.RowEnd[r-1]
	}
	end := m.RowEnd[r]
	return m.Index[begin:end:end], m.Value[begin:end:end]
}

// Relaxed returns the LP relaxation: no column is integer, and indicator rows
// are free. It shares its columns and rows with m, and sees none added later.
func (m *Model) Relaxed() *Model {
	lp := m.view()
	lp.Integer = make([]bool, m.NumCols())
	if len(m.Indicators) > 0 {
		lp.RowLower, lp.RowUpper, lp.Indicators = slices.Clone(m.RowLower), slices.Clone(m.RowUpper), nil
		for _, in := range m.Indicators {
			lp.RowLower[in.Row], lp.RowUpper[in.Row] = math.Inf(-1), math.Inf(1)
		}
	}
	return lp
}

// view returns a copy that shares m's storage but appends to its own.
func (m *Model) view() *Model {
	return &Model{
		Name: m.Name, Comments: slices.Clip(m.Comments), Maximise: m.Maximise, Offset: m.Offset,
		Lower: slices.Clip(m.Lower), Upper: slices.Clip(m.Upper), Cost: slices.Clip(m.Cost), Integer: slices.Clip(m.Integer),
		RowLower: slices.Clip(m.RowLower), RowUpper: slices.Clip(m.RowUpper), RowEnd: slices.Clip(m.RowEnd),
		Index: slices.Clip(m.Index), Value: slices.Clip(m.Value), Indicators: slices.Clip(m.Indicators),
		families: slices.Clip(m.families), colNames: m.colNames.clip(), rowNames: m.rowNames.clip(),
	}
}
