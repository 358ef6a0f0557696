package lpfile

import (
	"fmt"
	"math"
	"strings"
)

type section uint8

const (
	rows section = iota
	minimise
	maximise
	bounds
	integers
	binaries
	frees
	end
	semiContinuous
	orderedSets
	unsupported
)

// headings are written without their spaces and hyphens.
var headings = func() map[string]section {
	all := map[string]section{}
	for s, spellings := range map[section]string{
		rows:           "subjectto suchthat st st. s.t. s.t constraints lazyconstraints",
		minimise:       "min minimize minimise minimum",
		maximise:       "max maximize maximise maximum",
		bounds:         "bounds bound",
		integers:       "general generals gen gens integer integers int ints",
		binaries:       "binary binaries bin bins",
		frees:          "free",
		end:            "end",
		semiContinuous: "semi semis semicontinuous semiinteger sec sin",
		orderedSets:    "sos sos1 sos2",
		unsupported:    "generalconstraints generalconstraint gencons pwlobj pwl usercuts",
	} {
		for spelling := range strings.FieldsSeq(spellings) {
			all[spelling] = s
		}
	}
	return all
}()

func isHeading(text string) bool {
	_, ok := headings[strings.ToLower(text)]
	return ok || strings.EqualFold(text, "to") || strings.EqualFold(text, "that")
}

type parser struct {
	*File
	tokens   []token
	at       int
	declared map[string]int // index in Columns, by compact name
}

func (p *parser) token(i int) token { return p.tokens[min(max(i, 0), len(p.tokens)-1)] }

func (p *parser) startsLine(i int) bool { return i == 0 || p.token(i).line != p.token(i-1).line }

// onLine returns the kind of a token that goes on with its line, else endOfFile.
func (p *parser) onLine(i int) kind {
	if p.startsLine(i) {
		return endOfFile
	}
	return p.token(i).kind
}

// heading returns the section whose heading starts at a token, and the token
// after it, which is i if there is none. A column or a row may be named like one.
func (p *parser) heading(i int) (s section, after int) {
	after = i
	spelling := ""
	for j := i; j < i+3 && (p.token(j).kind == word || j > i && p.token(j).kind == minus) && (j == i || !p.startsLine(j)); j++ {
		if p.token(j).kind == word {
			spelling += strings.ToLower(p.token(j).text)
			if found, ok := headings[spelling]; ok {
				s, after = found, j+1
			}
		}
	}
	switch next := p.onLine(after); {
	case after == i, next.isComparison(), next == times, next.isSign() && s > maximise:
		return 0, i
	case next == colon && s > maximise && p.onLine(after+1) != endOfFile:
		return 0, i
	case next == colon:
		after++
	}
	return s, after
}

// label returns the token after a row's name and its colon, or i if there is none.
func (p *parser) label(i int) int {
	const maxWords = 12
	if k := p.token(i).kind; k != word && k != number {
		return i
	}
	for j := i + 1; j < i+maxWords; j++ {
		if k := p.onLine(j); k == colon {
			return j + 1
		} else if k != word && k != number && k != minus {
			break
		}
	}
	return i
}

func (p *parser) statements() error {
	in, brief := rows, false // brief: the section ends at ";", as in lp_solve's "int x;"
	head := ""
	for p.token(p.at).kind != endOfFile {
		var err error
		t := p.token(p.at)
		switch s, after := p.heading(p.at); {
		case t.kind == semicolon:
			if p.at++; brief {
				in, brief = rows, false
			}
		case in == end:
			err = p.fault(t, `there is more after "End"`)
		case after > p.at:
			head = p.text(p.at, after)
			in, p.at, brief = s, after, s > bounds && s != end && p.onLine(after) == word
			if s == minimise || s == maximise {
				in, err = rows, p.objective(t, s == maximise)
			}
		case in == semiContinuous:
			err = p.fault(t, "semi-continuous columns cannot be added; use a binary column and two rows")
		case in == orderedSets:
			err = p.fault(t, "special ordered sets (SOS) cannot be added")
		case in == unsupported:
			err = p.fault(t, fmt.Sprintf("the section %q cannot be added; only linear rows can", head))
		case in == bounds:
			err = p.bound()
		case in != rows && p.listsNames():
			err = p.declareAll(in)
		default:
			err = p.addRow()
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// listsNames reports whether the rest of the line holds only names, and is not
// the beginning of a row.
func (p *parser) listsNames() bool {
	i := p.at + 1
	for p.onLine(i) == word || p.onLine(i) == comma {
		i++
	}
	next := p.token(i).kind
	return p.token(p.at).kind == word && (next == semicolon || p.startsLine(i) && !next.isOperator())
}

func (p *parser) declareAll(as section) error {
	for first := p.at; p.at == first || p.onLine(p.at) == word || p.onLine(p.at) == comma; p.at++ {
		t := p.token(p.at)
		if t.kind == comma {
			continue
		}
		if as == frees {
			if err := p.free(t); err != nil {
				return err
			}
			continue
		}
		c := p.column(t.term())
		c.Integer, c.Binary = true, c.Binary || as == binaries
	}
	return nil
}

func (p *parser) column(t Term) *Column {
	key := Compact(t.Name)
	i, ok := p.declared[key]
	if !ok {
		i = len(p.Columns)
		p.declared[key] = i
		p.Columns = append(p.Columns, Column{Name: t.Name, Line: t.Line, Column: t.Column})
	}
	return &p.Columns[i]
}

func (p *parser) free(t token) error {
	return p.limit(t.term(), new(math.Inf(-1)), new(math.Inf(1)))
}

// bound reads "x free", or a row of one term.
func (p *parser) bound() error {
	if t := p.token(p.at); t.kind == word && p.onLine(p.at+1) == word && strings.EqualFold(p.token(p.at+1).text, "free") {
		p.at += 2
		return p.free(t)
	}
	r, err := p.row()
	if err != nil {
		return err
	}
	if t := r.terms[len(r.terms)-1]; len(r.terms) > 1 || t.Coef == 0 {
		return p.ErrorAt(t.Line, t.Column, `a bound is for one column; put a row before "Bounds", or after "Subject To"`)
	}
	t := r.terms[0]
	for _, side := range []*float64{r.lower, r.upper} {
		if side != nil {
			*side /= t.Coef
		}
	}
	if t.Coef < 0 {
		r.lower, r.upper = r.upper, r.lower
	}
	return p.limit(t, r.lower, r.upper)
}

func (p *parser) limit(t Term, lower, upper *float64) error {
	c := p.column(t)
	for _, side := range []struct {
		old **float64
		new *float64
	}{{&c.Lower, lower}, {&c.Upper, upper}} {
		switch old := *side.old; {
		case side.new == nil:
		case old != nil && *old != *side.new && !math.IsInf(*old, 0):
			return p.ErrorAt(t.Line, t.Column, fmt.Sprintf("%s has this bound already, at %g", t.Name, *old))
		default:
			*side.old = side.new
		}
	}
	return nil
}
