package writers

import (
	"cmp"
	"fmt"
	"io"
	"iter"
	"math"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/railmilp/railmilp/internal/modelcheck"
	"github.com/railmilp/railmilp/milp"
)

// Format is a kind of model file, named by its extension.
type Format string

// The formats of model files.
const (
	MPS Format = "mps" // free MPS
	LP  Format = "lp"  // the CPLEX dialect
)

// Constant is the name of the column, fixed at 1, that a file has after the
// model's own if it needs one.
const Constant = "constant"

// HasConstant reports whether a model's file has the column [Constant].
func HasConstant(m *milp.Model) bool { return makePortable(m).hasConstant() }

// Names of the rows that a file adds. Like Constant they have no bracket and no
// digit, so they clash with no name of the model's.
const (
	objectiveRow = "obj"
	crossedRow   = "crossed_bounds"
	fillerRow    = "no_rows"
	paddingRow   = "padding"
)

// Write writes a model. It writes nothing if the model holds a NaN or an
// infinite coefficient. It needs no buffer around w. A large model is formatted
// on several goroutines, which call w in turn.
func Write(w io.Writer, m *milp.Model, f Format) error { return WriteWith(w, m, f, Options{}) }

// Options are what [WriteWith] adds to a model's file.
type Options struct {
	// Pools, if set, has a pool for each row. The file has them as [FitPools] leaves them.
	Pools []Pool
	// Comments, if set, is given what [ColumnNames] would return, which saves making the
	// names twice. It returns comments to follow the model's own.
	Comments func(columnNames iter.Seq[string]) ([]string, error)
}

// WriteWith is [Write] with options.
func WriteWith(w io.Writer, m *milp.Model, f Format, opts Options) (err error) {
	if opts.Pools != nil && len(opts.Pools) != m.NumRows() {
		return fmt.Errorf("cannot write the model: %d pools for %d rows", len(opts.Pools), m.NumRows())
	}
	if f != MPS && f != LP {
		return fmt.Errorf("model format %q is unknown; use mps or lp", f)
	}
	file := &modelFile{out: newOutput(w)}
	if m.HasShortNames() {
		file.out.partWeight = shortPartWeight
	}
	var rows errgroup.Group
	rows.Go(func() error {
		if err := modelcheck.Check(m); err != nil {
			return fmt.Errorf("cannot write the model: %w", err)
		}
		file.portable, file.rows = makePortable(m), rowNames(m)
		return nil
	})
	if file.cols = columnNames(m); opts.Comments != nil {
		file.comments, err = opts.Comments(file.cols.first(m.NumCols()))
	}
	if err = cmp.Or(rows.Wait(), err); err != nil {
		return err
	}
	if file.comments = slices.Concat(m.Comments, file.comments); opts.Pools != nil {
		file.pools = FitPools(m, opts.Pools)
	}
	if f == MPS {
		file.writeMPS()
	} else {
		file.writeLP()
	}
	return file.out.close()
}

// modelFile is a model on its way into a file.
type modelFile struct {
	*portable
	out        *output
	cols, rows *nameTable
	comments   []string
	pools      []Pool // may be nil
}

func (f *modelFile) eachColumn(lines func(*output, milp.Col)) {
	f.out.inParts(f.m.NumCols(), evenly, func(out *output, from, to int) {
		for c := from; c < to; c++ {
			lines(out, milp.Col(c))
		}
	})
}

func (f *modelFile) anyColumn(is func(milp.Col) bool) bool {
	for c := range milp.Col(f.m.NumCols()) {
		if is(c) {
			return true
		}
	}
	return false
}

// portable shows a model as every reader can take it.
type portable struct {
	m *milp.Model
	// indicators are those whose column is not fixed.
	indicators []milp.Indicator
	// off marks the rows that a fixed indicator switches off. It may be nil.
	off []bool
	// extraRow, if not empty, names the row Constant ≥ extraBound. Readers
	// refuse a model with crossed bounds or no rows; this row stands in.
	extraRow   string
	extraBound float64
}

func makePortable(m *milp.Model) *portable {
	p := &portable{m: m}
	if len(m.Indicators) > 0 {
		p.off = make([]bool, m.NumRows())
	}
	for _, in := range m.Indicators {
		if lower, upper := p.colBounds(in.Col); lower == upper {
			p.off[in.Row] = (lower == 1) != in.Value
		} else if p.sense(in.Row) != free {
			p.indicators = append(p.indicators, in)
		}
	}
	p.extraRow, p.extraBound = fillerRow, 1
	for r := range milp.Row(m.NumRows()) {
		if p.sense(r) != free && m.NumCols() > 0 {
			p.extraRow = ""
			break
		}
	}
	if p.crossed() {
		p.extraRow, p.extraBound = crossedRow, 2
	}
	return p
}

func (p *portable) crossed() bool {
	for c := range milp.Col(p.m.NumCols()) {
		if lower, upper := modelcheck.Bounds(p.m, c); lower > upper {
			return true
		}
	}
	for r, lower := range p.m.RowLower {
		if lower > p.m.RowUpper[r] {
			return true
		}
	}
	return false
}

func (p *portable) hasConstant() bool { return p.m.Offset != 0 || p.extraRow != "" }

// integerConstant reports whether Constant is declared integer. It is in a MIP:
// as a continuous column it makes lp_solve prune better solutions.
func (p *portable) integerConstant() bool {
	return p.hasConstant() && slices.Contains(p.m.Integer, true)
}

// hasBounds reports whether a column is other than the default, real from 0 up.
func (p *portable) hasBounds(c milp.Col) bool {
	return p.m.Integer[c] || p.m.Lower[c] != 0 || !math.IsInf(p.m.Upper[c], 1)
}

// isBinary reports whether a column may be declared binary. A fixed one may
// not, since some readers then forget its bounds.
func (p *portable) isBinary(c milp.Col) bool {
	lower, upper := p.colBounds(c)
	return p.m.Integer[c] && lower == 0 && upper == 1
}

// minimised returns a cost as the file has it.
func (p *portable) minimised(cost float64) float64 {
	if p.m.Maximise {
		return -cost
	}
	return cost
}

func (p *portable) colBounds(c milp.Col) (lower, upper float64) {
	lower, upper = modelcheck.Bounds(p.m, c)
	return lower, max(lower, upper)
}

// sense is the kind of a row.
type sense byte

const (
	free sense = iota
	atLeast
	atMost
	equal
	ranged
)

func (p *portable) sense(r milp.Row) sense {
	lower, upper := p.m.RowLower[r], p.m.RowUpper[r]
	switch noLower, noUpper := math.IsInf(lower, -1), math.IsInf(upper, 1); {
	case noLower && noUpper, p.off != nil && p.off[r]:
		return free
	case noUpper:
		return atLeast
	case noLower:
		return atMost
	case lower >= upper:
		return equal
	default:
		return ranged
	}
}

// bound returns the right-hand side of a row that is taken in the given sense.
func (p *portable) bound(r milp.Row, s sense) float64 {
	if s == atMost {
		return p.m.RowUpper[r]
	}
	return p.m.RowLower[r]
}

// notes tells a reader how the file differs from the model.
func (p *portable) notes() []string {
	var notes []string
	if p.m.Maximise {
		notes = append(notes, "The model maximises. Its costs are negated here, and so is its optimum.")
	}
	if p.m.Offset != 0 {
		notes = append(notes, "The objective's constant is the cost of the column "+Constant+", fixed at 1.")
	}
	if p.extraRow == crossedRow {
		notes = append(notes, "A lower bound exceeds its upper bound. The row "+crossedRow+" keeps the model infeasible.")
	}
	return notes
}
