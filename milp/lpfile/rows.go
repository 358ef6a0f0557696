package lpfile

import (
	"fmt"
	"math"
	"slices"
	"strings"
)

// text returns a run of tokens as written.
func (p *parser) text(from, to int) string {
	var text strings.Builder
	for i, t := range p.tokens[from:to] {
		if i > 0 && t.spaced {
			text.WriteByte(' ')
		}
		text.WriteString(t.text)
	}
	return text.String()
}

// stops reports whether no statement can run on into a token.
func (p *parser) stops(i int) bool {
	if k := p.token(i).kind; k == endOfFile || k == semicolon {
		return true
	}
	if !p.startsLine(i) {
		return false
	}
	_, after := p.heading(i)
	before := p.token(i - 1).kind
	return p.label(i) > i || after > i && !before.isOperator()
}

// breaks reports whether a token starts a line that no sign joins to the one before.
func (p *parser) breaks(i int) bool {
	before, k := p.token(i-1).kind, p.token(i).kind
	return p.stops(i) || p.startsLine(i) && !before.isOperator() && before != opening && !k.isOperator() && k != closing
}

// extent returns the end of the statement that starts at p.at. Once a statement
// is complete, a line that starts with a sign may go on with it or start the next
// row. It starts a row if a comparison follows.
func (p *parser) extent(isObjective bool) (int, error) {
	var comparisons []int
	for i := p.at; ; i++ {
		if p.stops(i) || i > p.at && p.breaks(i) {
			return i, nil
		}
		k := p.token(i).kind
		if k.isComparison() {
			comparisons = append(comparisons, i)
		}
		if !k.isSign() || i == p.at || !p.startsLine(i) || p.token(i-1).kind.isOperator() || !isObjective && comparisons == nil {
			continue
		}
		next := i + 1
		for !p.breaks(next) && !p.token(next).kind.isComparison() {
			next++
		}
		if p.breaks(next) {
			return next, nil
		}
		lineEnd := p.lineEnd(next)
		switch {
		case !isObjective && !p.hasName(comparisons[len(comparisons)-1], i) && p.hasName(i, p.lineEnd(i)): // as in CPLEX, a number ends a row
			return i, nil
		case len(comparisons) == 1 && !p.hasName(p.at, comparisons[0]) && !p.hasName(next, lineEnd) && p.token(next).kind == p.token(comparisons[0]).kind:
			if p.token(lineEnd).kind == semicolon { // a range over two lines
				return lineEnd, nil
			}
		case p.token(next).line == p.token(i).line:
			return i, nil
		}
		return 0, p.fault(p.token(i), `this may go on with the line before, or start a row; end each row with ";", or give each a name`)
	}
}

// lineEnd returns the first ";" after a token, or else the start of the next line.
func (p *parser) lineEnd(i int) int {
	for i++; p.onLine(i) != endOfFile && p.onLine(i) != semicolon; {
		i++
	}
	return i
}

func (p *parser) hasName(from, to int) bool {
	return slices.ContainsFunc(p.tokens[from:to], func(t token) bool { return t.kind == word && !t.isInfinity() })
}

func (p *parser) objective(head token, maximise bool) error {
	if p.Objective != nil {
		return p.fault(head, fmt.Sprintf("there is an objective already, on line %d", p.Objective.Line))
	}
	if _, after := p.heading(p.at); after == p.at || !p.startsLine(p.at) {
		p.at = p.label(p.at)
	}
	to, err := p.extent(true)
	if err != nil {
		return err
	}
	var s sum
	if to > p.at {
		if s, err = p.sum(to, 0); err != nil {
			return err
		}
	}
	switch t := p.token(p.at); {
	case p.at < to && t.kind.isComparison():
		return p.fault(t, "an objective has no comparison; put each row on a line of its own")
	case p.at < to:
		return p.unexpected(to, `"+" or "-"`)
	case math.IsInf(s.constant, 0):
		return p.fault(head, "the objective is infinite")
	}
	p.Objective = &Objective{Line: int(head.line), Maximise: maximise, Terms: s.terms, Constant: s.constant}
	return nil
}

// relation is a row or a bound. A side that is not given is nil.
type relation struct {
	terms        []Term
	lower, upper *float64
}

func (p *parser) addRow() error {
	row := Row{Line: int(p.token(p.at).line), Lower: math.Inf(-1), Upper: math.Inf(1)}
	if after := p.label(p.at); after > p.at {
		row.Name, p.at = p.text(p.at, after-1), after
	}
	from := p.at
	r, err := p.row()
	if err != nil {
		return err
	}
	row.Text, row.Terms = p.text(from, p.at), r.terms
	if r.lower != nil {
		row.Lower = *r.lower
	}
	if r.upper != nil {
		row.Upper = *r.upper
	}
	p.Rows = append(p.Rows, row)
	return nil
}

// row reads two or three sums with comparisons between them.
func (p *parser) row() (r relation, err error) {
	first := p.token(p.at)
	to, err := p.extent(false)
	if err != nil {
		return r, err
	}
	var sides []sum
	var signs []token
	for {
		s, err := p.sum(to, 0)
		if err != nil {
			return r, err
		}
		if sides = append(sides, s); p.at == to {
			break
		}
		if t := p.token(p.at); !t.kind.isComparison() {
			return r, p.unexpected(to, `"+", "-" or a comparison`)
		} else if signs = append(signs, t); len(signs) > 2 {
			return r, p.fault(t, "a row has at most two comparisons")
		}
		p.at++
	}
	switch {
	case len(signs) == 0:
		return r, p.faultAfter(p.token(to-1), `this row has no "<=", ">=" or "="; if it is the objective, put "Minimize" before it`)
	case len(signs) == 2 && (signs[0].kind != signs[1].kind || signs[0].kind == equal || sides[0].terms != nil || sides[2].terms != nil):
		return r, p.fault(signs[1], `a range has a number at each end, as in "0 <= x - y <= 5"; write this as two rows`)
	case len(signs) == 2:
		r.terms = sides[1].terms
		r.set(mirrored(signs[0].kind), sides[0].constant-sides[1].constant)
		r.set(signs[1].kind, sides[2].constant-sides[1].constant)
	case sides[0].terms == nil:
		r.terms = sides[1].terms
		r.set(mirrored(signs[0].kind), sides[0].constant-sides[1].constant)
	default:
		r.terms = append(sides[0].terms, sides[1].scaled(-1).terms...)
		r.set(signs[0].kind, sides[1].constant-sides[0].constant)
	}
	switch {
	case r.terms == nil:
		return r, p.fault(first, "this row names no column")
	case r.lower != nil && (math.IsNaN(*r.lower) || math.IsInf(*r.lower, 1)), r.upper != nil && (math.IsNaN(*r.upper) || math.IsInf(*r.upper, -1)):
		return r, p.fault(first, "no number keeps this row: its infinity is on the wrong side")
	}
	return r, nil
}

func (r *relation) set(comparison kind, value float64) {
	if comparison != atMost {
		r.lower = new(value)
	}
	if comparison != atLeast {
		r.upper = new(value)
	}
}

func mirrored(comparison kind) kind {
	if comparison == equal {
		return equal
	}
	return atMost + atLeast - comparison
}
