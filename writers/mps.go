package writers

import (
	"math"
	"runtime"
	"slices"

	"github.com/railmilp/railmilp/milp"
)

// mpsWidth leaves room, within 255 characters, for the last number of a line.
const mpsWidth = 224

func (f *modelFile) writeMPS() {
	f.out.text("NAME").word(modelName(f.m)).word("FREE").endLine()
	senses, ranges := f.mpsSenses()
	bands := make(chan *band)
	go transpose(f.m, senses, bands)
	writeComments(f.out, mpsComment, f.comments, f.allNotes())
	f.mpsRows(senses)
	f.mpsColumns(bands)
	f.mpsRightHandSides(senses)
	f.mpsRanges(ranges)
	f.mpsBounds()
	f.mpsIndicators()
	f.out.text("ENDATA").endLine()
}

// mpsSenses returns the type of each row, and the rows with two sides. A range hangs from
// its bound of smaller size, since readers get the other one by a sum that may round.
func (f *modelFile) mpsSenses() (senses []sense, ranges []milp.Row) {
	senses = make([]sense, f.m.NumRows())
	for r := range milp.Row(len(senses)) {
		if senses[r] = f.sense(r); senses[r] != ranged {
			continue
		}
		if senses[r], ranges = atMost, append(ranges, r); math.Abs(f.m.RowLower[r]) <= math.Abs(f.m.RowUpper[r]) {
			senses[r] = atLeast
		}
	}
	return senses, ranges
}

func (f *modelFile) mpsRows(senses []sense) {
	f.out.text("ROWS").endLine()
	f.out.word("N").word(objectiveRow).endLine()
	f.mpsRowsIn(Ordinary, senses)
	if f.extraRow != "" {
		f.out.word("G").word(f.extraRow).endLine()
	}
	for _, s := range poolSections {
		if slices.Contains(f.pools, s.pool) {
			f.out.text(s.mps).endLine()
			f.mpsRowsIn(s.pool, senses)
		}
	}
}

func (f *modelFile) mpsRowsIn(pool Pool, senses []sense) {
	letters := [...]string{atLeast: " G", atMost: " L", equal: " E"}
	f.out.inParts(len(senses), evenly, func(out *output, from, to int) {
		for r := from; r < to; r++ {
			if s := senses[r]; s != free && f.pool(milp.Row(r)) == pool {
				out.text(letters[s]).name(f.rows, int32(r)).endLine()
			}
		}
	})
}

func (f *modelFile) mpsColumns(bands <-chan *band) {
	f.out.text("COLUMNS").endLine()
	for b := range bands {
		f.out.inParts(b.columns(), func(i int) int { return i + b.before(i) }, func(out *output, from, to int) {
			f.prefetch(b.entries[b.before(from):b.before(to)])
			for i := from; i < to; i++ {
				f.mpsColumn(out, b.first+i, b.entries[b.before(i):b.before(i+1)])
			}
		})
	}
	f.mpsConstant(f.followsInteger(f.m.NumCols()))
}

// prefetch brings the scattered names of some entries' rows into the cache. A loop that
// does nothing else lets the misses overlap.
func (f *modelFile) prefetch(entries []entry) {
	if f.rows.letter != 0 {
		return
	}
	var touched byte
	for _, e := range entries {
		touched |= byte(f.rows.end[e.row])
	}
	for _, e := range entries {
		name := f.rows.stored(e.row)
		touched |= name[0] | name[len(name)-1]
	}
	runtime.KeepAlive(touched)
}

func (f *modelFile) followsInteger(c int) bool { return c > 0 && f.m.Integer[c-1] }

func (f *modelFile) mpsColumn(out *output, c int, entries []entry) {
	if f.m.Integer[c] != f.followsInteger(c) {
		mpsMarker(out, f.m.Integer[c])
	}
	if cost := f.m.Cost[c]; cost != 0 || len(entries) == 0 {
		out.name(f.cols, int32(c)).word(objectiveRow).number(f.minimised(cost)).endLine()
	}
	var room [1 + maxName]byte
	name, rows, values := f.cols.append(room[:0], int32(c)), f.rows, f.m.Value
	for ; len(entries) > 0; out.endLine() {
		line := append(out.buf, name...)
		line = entries[0].appendCoefficient(rows.append(line, entries[0].row), values)
		// A line may hold two entries, as long as it stays short enough for every reader.
		if entries = entries[1:]; len(entries) > 0 && (rows.letter != 0 || len(line)-out.line+len(rows.stored(entries[0].row)) < mpsWidth) {
			line = entries[0].appendCoefficient(rows.append(line, entries[0].row), values)
			entries = entries[1:]
		}
		out.buf = line
	}
}

// mpsConstant ends the columns, given whether the last was integer.
func (f *modelFile) mpsConstant(integer bool) {
	if !integer && f.integerConstant() {
		integer = true
		mpsMarker(f.out, true)
	}
	if f.hasConstant() {
		f.out.word(Constant).word(objectiveRow).number(f.minimised(f.m.Offset)).endLine()
	}
	if f.extraRow != "" {
		f.out.word(Constant).word(f.extraRow).number(1).endLine()
	}
	if integer {
		mpsMarker(f.out, false)
	}
}

func mpsMarker(out *output, integer bool) {
	kind := "'INTEND'"
	if integer {
		kind = "'INTORG'"
	}
	out.word("MARKER 'MARKER'").word(kind).endLine()
}

func (f *modelFile) mpsRightHandSides(senses []sense) {
	f.out.text("RHS").endLine()
	f.out.inParts(len(senses), evenly, func(out *output, from, to int) {
		for r := from; r < to; r++ {
			if bound := f.bound(milp.Row(r), senses[r]); senses[r] != free && bound != 0 {
				out.text(" RHS").name(f.rows, int32(r)).number(bound).endLine()
			}
		}
	})
	if f.extraRow != "" {
		f.out.word("RHS").word(f.extraRow).number(f.extraBound).endLine()
	}
}

func (f *modelFile) mpsRanges(ranges []milp.Row) {
	section := f.section("RANGES")
	for _, r := range ranges {
		width := min(f.m.RowUpper[r]-f.m.RowLower[r], math.MaxFloat64)
		section().word("RNG").name(f.rows, int32(r)).number(width).endLine()
	}
}

func (f *modelFile) mpsBounds() {
	if f.hasConstant() || f.anyColumn(f.hasBounds) {
		f.out.text("BOUNDS").endLine()
	}
	f.eachColumn(f.mpsColumnBounds)
	if f.hasConstant() {
		f.out.text(" FX BND").word(Constant).number(1).endLine()
	}
}

// mpsColumnBounds spells out both bounds of an integer column, since readers
// assume different ones.
func (f *modelFile) mpsColumnBounds(out *output, c milp.Col) {
	integer := f.m.Integer[c]
	lower, upper := f.colBounds(c)
	noLower, noUpper := math.IsInf(lower, -1), math.IsInf(upper, 1)
	switch {
	case lower == upper:
		out.text(" FX BND").name(f.cols, int32(c)).number(lower).endLine()
		return
	case len(f.indicators) > 0 && f.isBinary(c): // SCIP takes no other as an indicator
		out.text(" BV BND").name(f.cols, int32(c)).endLine()
		return
	case noLower && noUpper:
		out.text(" FR BND").name(f.cols, int32(c)).endLine()
		return
	case noLower:
		out.text(" MI BND").name(f.cols, int32(c)).endLine()
	case lower != 0 || integer:
		out.text(" LO BND").name(f.cols, int32(c)).number(lower).endLine()
	}
	if !noUpper {
		out.text(" UP BND").name(f.cols, int32(c)).number(upper).endLine()
	} else if integer {
		out.text(" PL BND").name(f.cols, int32(c)).endLine()
	}
}

func (f *modelFile) mpsIndicators() {
	section := f.section("INDICATORS")
	for _, in := range f.indicators {
		section().word("IF").name(f.rows, int32(in.Row)).name(f.cols, int32(in.Col)).word(digit(in.Value)).endLine()
	}
}

// section returns a function that gives the output, having written the heading
// on its first call. A section without lines so has no heading.
func (f *modelFile) section(heading string) func() *output {
	begun := false
	return func() *output {
		if !begun {
			begun = true
			f.out.text(heading).endLine()
		}
		return f.out
	}
}

func digit(value bool) string {
	if value {
		return "1"
	}
	return "0"
}
