package lpfile

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"
)

const (
	maxDepth = 20
	// infinity is where LP files stop telling numbers apart.
	infinity = 1e30
)

// sum is a linear expression.
type sum struct {
	terms    []Term
	constant float64
}

// scaled changes the terms in place.
func (s sum) scaled(by float64) sum {
	for i := range s.terms {
		s.terms[i].Coef *= by
	}
	s.constant *= by
	return s
}

func (t token) term() Term {
	return Term{Name: t.text, Coef: 1, Line: int(t.line), Column: int(t.column)}
}

func (t token) isInfinity() bool {
	return t.text == "∞" || strings.EqualFold(t.text, "inf") || strings.EqualFold(t.text, "infinity")
}

// sum reads products with signs between them, and stops before the token to.
func (p *parser) sum(to, depth int) (s sum, err error) {
	for first := true; first || p.at < to && p.token(p.at).kind.isSign(); first = false {
		sign := 1.0
		for ; p.at < to && p.token(p.at).kind.isSign(); p.at++ {
			if p.token(p.at).kind == minus {
				sign = -sign
			}
		}
		start := p.token(p.at)
		part, err := p.product(to, depth)
		if err != nil {
			return s, err
		}
		part = part.scaled(sign)
		s.terms, s.constant = append(s.terms, part.terms...), s.constant+part.constant
		if math.IsNaN(s.constant) || slices.ContainsFunc(part.terms, func(t Term) bool { return !(math.Abs(t.Coef) < infinity) }) {
			return s, p.fault(start, "this term is not a finite number")
		}
	}
	return s, nil
}

// product reads factors, of which at most one has columns. After a number, "*" may be left out.
func (p *parser) product(to, depth int) (sum, error) {
	var linear *sum
	scale, divides := 1.0, false
	for {
		start := p.token(p.at)
		f, err := p.factor(to, depth)
		switch {
		case err != nil:
			return f, err
		case f.terms != nil && (linear != nil || divides):
			return f, p.fault(start, quadratic)
		case f.terms != nil:
			linear = &f
		case divides && f.constant == 0:
			return f, p.fault(start, "this divides by zero")
		case divides:
			scale /= f.constant
		default:
			scale *= f.constant
		}
		next := p.token(p.at).kind
		if divides = next == over; p.at < to && (next == times || divides) {
			p.at++
		} else if p.at == to || start.kind != number || linear != nil || next != word && next != opening {
			break
		}
	}
	if linear == nil {
		return sum{constant: scale}, nil
	}
	return linear.scaled(scale), nil
}

func (p *parser) factor(to, depth int) (sum, error) {
	switch t := p.token(p.at); {
	case p.at == to:
	case t.isInfinity():
		p.at++
		return sum{constant: math.Inf(1)}, nil
	case t.kind == word:
		p.at++
		return sum{terms: []Term{t.term()}}, nil
	case t.kind == number:
		p.at++
		v, _ := strconv.ParseFloat(t.text, 64) // out of range is infinite
		if v >= infinity {
			v = math.Inf(1)
		}
		return sum{constant: v}, nil
	case t.kind == opening && depth == maxDepth:
		return sum{}, p.fault(t, fmt.Sprintf("brackets may be %d deep at most", maxDepth))
	case t.kind == opening:
		p.at++
		s, err := p.sum(to, depth+1)
		if err == nil && (p.at == to || p.token(p.at).kind != closing) {
			err = p.unexpected(to, `")"`)
		}
		p.at++
		return s, err
	}
	return sum{}, p.unexpected(to, "a number or a name")
}

// unexpected is the error for the token at hand, in a statement that ends before to.
func (p *parser) unexpected(to int, want string) error {
	t := p.token(p.at)
	switch {
	case p.at == to:
		return p.faultAfter(p.token(to-1), "expected "+want+", but the row ends")
	case t.kind == comma:
		return p.fault(t, "expected "+want+`, but found ","; write numbers like 1234.5, and end a row with ";" or a new line`)
	}
	return p.fault(t, fmt.Sprintf("expected %s, but found %.60q", want, t.text))
}

func (p *parser) faultAfter(t token, cause string) error {
	return p.ErrorAt(int(t.line), int(t.column)+utf8.RuneCountInString(t.text), cause)
}
