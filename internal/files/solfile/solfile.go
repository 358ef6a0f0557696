package solfile

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/railmilp/railmilp/internal/files/charset"
	"github.com/railmilp/railmilp/writers"
)

// The errors for a sound file that holds no solution. They are wrapped.
var (
	ErrInfeasible = errors.New("the solver found the model infeasible")
	ErrUnbounded  = errors.New("the solver found the model unbounded")
	ErrNoSolution = errors.New("the solver found no solution")
)

// Answer is what a solver says about the columns that were asked for.
type Answer struct {
	// Values has 0 for a column that is not Listed, since many formats leave zeros out.
	Values []float64
	Listed []bool
	// Partial marks a MIP start. It may leave out the continuous columns, whatever
	// their values.
	Partial bool
	// Unknown names the other columns in the file, without [writers.Constant] and
	// the slacks that solvers add. One that is known by position is named like "#7".
	Unknown []string
	// Objective is the one that the file states, or nil. It is not checked.
	Objective *float64
	// Digits is how many significant digits of a value can be trusted.
	Digits int
}

// ReadNamed reads the values of columns, given their names in the model's file
// and in its order. It is an error if the file holds no solution, is seen to be
// cut off, or has none of the names.
func ReadNamed(data []byte, names []string) (Answer, error) {
	data, err := charset.Decode(data)
	if err != nil {
		return Answer{}, err
	}
	l, err := parse(strings.NewReplacer("\r\n", "\n", "\r", "\n", "\u00a0", " ").Replace(string(data)))
	if err != nil {
		return Answer{}, err
	}
	if err := l.checkLength(names); err != nil {
		return Answer{}, err
	}
	return l.assign(names)
}

// The digits of a value in a table for people, in CBC's text, and in any other file.
const (
	printedDigits = 6
	cbcDigits     = 8
	fullDigits    = 14
)

// listing is what a file says, in no format.
type listing struct {
	entries []entry
	// columns is the number of columns that the file declares, or 0.
	columns   int
	objective *float64
	digits    int // 0 for fullDigits
	// positional: the entries have no names. endless: the format lists every
	// column, but has no mark at its end.
	positional, endless, partial bool
}

// entry is one column's value. Without a name, the column is known by position.
type entry struct {
	line  int // 0 in a format without lines
	name  string
	value float64
}

func (e entry) errorf(format string, args ...any) error {
	if e.line == 0 {
		return fmt.Errorf(format, args...)
	}
	return fmt.Errorf("line %d: %w", e.line, fmt.Errorf(format, args...))
}

func (l *listing) checkLength(names []string) error {
	switch declared := max(l.columns, len(l.entries)); {
	case l.positional && declared < len(names):
		return fmt.Errorf("the file is for another model: it has %d columns, and the model has %d", declared, len(names))
	case len(l.entries) < l.columns:
		return fmt.Errorf("the file is cut off: it lists %d of its %d columns", len(l.entries), l.columns)
	case !l.endless || len(l.entries) >= len(names):
		return nil
	}
	// Zeros show that nothing was left out on purpose.
	hasZero := slices.ContainsFunc(l.entries, func(e entry) bool { return e.value == 0 })
	if hasZero && slices.EqualFunc(l.entries, names[:len(l.entries)], func(e entry, name string) bool { return e.name == name }) {
		return fmt.Errorf("the file is cut off: it lists the first %d of %d columns", len(l.entries), len(names))
	}
	return nil
}

func (l *listing) assign(names []string) (Answer, error) {
	n := len(names)
	a := Answer{Values: make([]float64, n), Listed: make([]bool, n), Partial: l.partial, Objective: l.objective, Digits: cmp.Or(l.digits, fullDigits)}
	index := make(map[string]int, n)
	for c, name := range names {
		index[name] = c
	}
	for position, e := range l.entries {
		c, known := index[e.name]
		if l.positional {
			c, known, e.name = position, position < n, "#"+strconv.Itoa(position+1)
			if position == n && e.value == 1 {
				e.name = writers.Constant
			}
		}
		switch {
		case known && a.Listed[c]:
			return Answer{}, e.errorf("column %s is listed twice", e.name)
		case known:
			a.Values[c], a.Listed[c] = e.value, true
		case e.name != writers.Constant && !isSlack(e.name):
			a.Unknown = append(a.Unknown, e.name)
		}
	}
	if n > 0 && len(a.Unknown) > 0 && !slices.Contains(a.Listed, true) {
		return Answer{}, fmt.Errorf("it has none of the model's columns, such as %s, but others, such as %.100q; is the file for another model, or were the names lost?", names[0], a.Unknown[0])
	}
	return a, nil
}

// isSlack reports whether a solver has added the column: SCIP does for an
// indicator, and Gurobi for a range.
func isSlack(name string) bool {
	return strings.HasPrefix(name, "indslack_") || strings.HasPrefix(name, "MPS_Rg")
}
