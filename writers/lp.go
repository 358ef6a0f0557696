package writers

import (
	"math"
	"sort"

	"github.com/railmilp/railmilp/milp"
)

// lpWidth is the width past which no further term starts. The longest term and
// a right-hand side still fit in 255 characters.
const lpWidth = 100

func (f *modelFile) writeLP() {
	notes := append(f.allNotes(), "The objective lists every column, so that all readers number them alike.")
	writeComments(f.out, lpComment, f.comments, append([]string{"Model: " + modelName(f.m)}, notes...))
	f.lpObjective()
	f.lpRows()
	f.lpBounds()
	f.lpIntegers("Binaries", true)
	f.lpIntegers("Generals", false)
	f.out.text("End").endLine()
}

// lpCoefficient begins a term, whose name follows.
func lpCoefficient(out *output, coef float64) *output {
	if out.width() > lpWidth {
		out.endLine()
	}
	if coef < 0 {
		out.text(" -")
	} else {
		out.text(" +")
	}
	if size := math.Abs(coef); size != 1 {
		out.number(size)
	}
	return out
}

func (f *modelFile) lpObjective() {
	f.out.text("Minimize").endLine()
	f.out.inParts(f.m.NumCols(), evenly, func(out *output, from, to int) {
		if from == 0 {
			out.word(objectiveRow).text(":")
		}
		for c := from; c < to; c++ {
			lpCoefficient(out, f.minimised(f.m.Cost[c])).name(f.cols, int32(c))
		}
		out.endLine()
	})
	if f.m.NumCols() == 0 {
		f.out.word(objectiveRow).text(":")
	}
	if f.hasConstant() {
		lpCoefficient(f.out, f.minimised(f.m.Offset)).word(Constant)
		f.out.endLine()
	}
}

func (f *modelFile) lpRows() {
	f.out.text("Subject To").endLine()
	f.lpRowsIn(Ordinary)
	if f.extraRow != "" {
		f.out.word(f.extraRow).text(":").word(Constant).word(">=").number(f.extraBound).endLine()
	}
	f.lpPools()
}

func (f *modelFile) lpRowsIn(pool Pool) {
	f.out.inParts(f.m.NumRows(), withEntries(f.m.RowEnd), func(out *output, from, to int) {
		next := sort.Search(len(f.indicators), func(i int) bool { return int(f.indicators[i].Row) >= from })
		for r := milp.Row(from); int(r) < to; r++ {
			var indicator *milp.Indicator
			if next < len(f.indicators) && f.indicators[next].Row == r {
				indicator = &f.indicators[next]
				next++
			}
			if f.pool(r) == pool {
				f.lpRow(out, r, indicator)
			}
		}
	})
}

func (f *modelFile) lpRow(out *output, r milp.Row, indicator *milp.Indicator) {
	switch s := f.sense(r); s {
	case free:
	case ranged:
		f.lpRelation(out.name(f.rows, int32(r)).text("_lo:"), r, atLeast)
		f.lpRelation(out.name(f.rows, int32(r)).text("_hi:"), r, atMost)
	default:
		out.name(f.rows, int32(r)).text(":")
		if indicator != nil {
			out.name(f.cols, int32(indicator.Col)).word("=").word(digit(indicator.Value)).word("->")
		}
		f.lpRelation(out, r, s)
	}
}

func (f *modelFile) lpRelation(out *output, r milp.Row, s sense) {
	cols, coefs := f.m.Terms(r)
	for i, c := range cols {
		lpCoefficient(out, coefs[i]).name(f.cols, int32(c))
	}
	switch {
	case f.m.NumCols() == 0:
		lpCoefficient(out, 0).word(Constant)
	case len(cols) == 0:
		lpCoefficient(out, 0).name(f.cols, 0)
	}
	signs := [...]string{atLeast: " >=", atMost: " <=", equal: " ="}
	out.text(signs[s]).number(f.bound(r, s)).endLine()
}

func (f *modelFile) lpBounds() {
	listed := func(c milp.Col) bool { return f.hasBounds(c) && !f.isBinary(c) }
	if f.hasConstant() || f.anyColumn(listed) {
		f.out.text("Bounds").endLine()
	}
	f.eachColumn(func(out *output, c milp.Col) {
		if listed(c) {
			f.lpColumnBounds(out, c)
		}
	})
	if f.hasConstant() {
		f.out.word(Constant).word("= 1").endLine()
	}
}

func (f *modelFile) lpColumnBounds(out *output, c milp.Col) {
	name := f.cols.at(int32(c))
	lower, upper := f.colBounds(c)
	switch noLower, noUpper := math.IsInf(lower, -1), math.IsInf(upper, 1); {
	case lower == upper:
		out.word(name).word("=").number(lower)
	case noLower && noUpper:
		out.word(name).word("free")
	case noLower:
		out.word("-inf <=").word(name).word("<=").number(upper)
	case noUpper:
		out.number(lower).word("<=").word(name).word("<= +inf")
	default:
		out.number(lower).word("<=").word(name).word("<=").number(upper)
	}
	out.endLine()
}

func (f *modelFile) lpIntegers(heading string, binary bool) {
	listed := func(c milp.Col) bool { return f.m.Integer[c] && f.isBinary(c) == binary }
	constant := !binary && f.integerConstant()
	if constant || f.anyColumn(listed) {
		f.out.text(heading).endLine()
	}
	f.eachColumn(func(out *output, c milp.Col) {
		if listed(c) {
			out.name(f.cols, int32(c)).endLine()
		}
	})
	if constant {
		f.out.word(Constant).endLine()
	}
}
