package solfile

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// parse picks the format.
func parse(text string) (*listing, error) {
	trimmed := strings.TrimSpace(text)
	first, _, _ := strings.Cut(trimmed, "\n")
	first = strings.TrimSpace(first)
	hasLine := func(start string) bool {
		return strings.HasPrefix(trimmed, start) || strings.Contains(trimmed, "\n"+start)
	}
	s := &scanner{rest: text}
	var read func() error
	switch foreign := refuseForeign(trimmed); {
	case trimmed == "":
		return nil, errors.New("the file is empty")
	case foreign != nil:
		return nil, foreign
	case first[0] == '<':
		return parseCPLEX(text)
	case first[0] == '{':
		return parseJSON(text)
	case hasLine("ROWS\n") || hasLine("Subject To"): // after long comments
		return nil, errors.New("this is a model, not a solver's solution")
	case first == "Model status":
		read = s.highsRaw
	case first == "Columns":
		read = s.highsPretty
	case hasLine("s mip ") || hasLine("s bas ") || hasLine("s ipt "):
		read = s.glpkRaw
	case strings.HasPrefix(first, "Problem:"):
		read = s.glpkReport
	case strings.Contains(first, " - objective value"):
		read = s.cbc
	case hasLine("Value of objective function:") || hasLine("Actual values of the variables") || slices.ContainsFunc(lpSolveFailures, hasLine):
		read = s.lpSolve
	case hasLine("PROBLEM STATUS"):
		read = s.mosek
	case hasLine("NAME ") || hasLine("NAME\n") || first == "ENDATA":
		read = s.xpress
	default:
		read = s.plain
	}
	return &s.listing, read()
}

// scanner fills a listing from the lines of a file.
type scanner struct {
	listing
	rest   string
	number int
	line   string
	fields []string
}

// next moves to the next line that is not blank.
func (s *scanner) next() bool {
	for s.rest != "" {
		s.line, s.rest, _ = strings.Cut(s.rest, "\n")
		s.line, s.fields = strings.TrimSpace(s.line), strings.Fields(s.line)
		if s.number++; s.line != "" {
			return true
		}
	}
	s.line, s.fields = "", nil
	return false
}

// seek moves to the next line that holds the text.
func (s *scanner) seek(text string) error {
	for s.next() {
		if strings.Contains(s.line, text) {
			return nil
		}
	}
	return fmt.Errorf("the file is cut off: %q is missing", text)
}

// after returns the rest of the line, if it starts with the prefix.
func (s *scanner) after(prefix string) (string, bool) {
	rest, ok := strings.CutPrefix(s.line, prefix)
	return strings.TrimSpace(rest), ok
}

// field returns a field of the line, counting from the end if i is negative, or "".
func (s *scanner) field(i int) string {
	if i < 0 {
		i += len(s.fields)
	}
	if i < 0 || i >= len(s.fields) {
		return ""
	}
	return s.fields[i]
}

func (s *scanner) unexpected(want string) error {
	return fmt.Errorf("line %d: expected %s, found %.80q", s.number, want, s.line)
}

func parseFinite(text string) (float64, bool) {
	v, err := strconv.ParseFloat(text, 64)
	return v, err == nil && !math.IsNaN(v) && !math.IsInf(v, 0)
}

func (s *scanner) add(name, value string) error {
	v, ok := parseFinite(value)
	if !ok {
		return s.unexpected("a column and its value")
	}
	s.entries = append(s.entries, entry{s.number, name, v})
	return nil
}

// state records the objective, if the text is a number.
func (l *listing) state(objective string) {
	if v, ok := parseFinite(objective); ok {
		l.objective = &v
	}
}

// refusal returns the error for a status that rules out a solution, else nil. It
// goes by whole words, since "optimal with unscaled infeasibilities" has a
// solution. A search that was stopped has shown nothing, whatever else it says.
func refusal(status string) error {
	words := strings.FieldsFunc(strings.ToLower(status), func(r rune) bool { return !unicode.IsLetter(r) })
	has := func(some ...string) bool {
		return slices.ContainsFunc(some, func(word string) bool { return slices.Contains(words, word) })
	}
	infeasible, unbounded := has("infeasible"), has("unbounded")
	switch {
	case infeasible && unbounded, (infeasible || unbounded) && has("dual", "stopped", "limit", "aborted", "error"):
		return noSolution(status)
	case infeasible:
		return ErrInfeasible
	case unbounded:
		return ErrUnbounded
	default:
		return nil
	}
}

func noSolution(status string) error { return fmt.Errorf("%w (status %.80q)", ErrNoSolution, status) }

// plain reads lines of a name and a value, with the headings of SCIP, Gurobi,
// COPT and MIPLIB.
func (s *scanner) plain() error {
	status := ""
	for s.next() {
		var err error
		if text, ok := s.after("solution status:"); ok {
			status, err = text, refusal(text)
		} else if s.line == "no solution available" {
			err = noSolution(status)
		} else if s.field(0) == "=infeas=" {
			err = ErrInfeasible
		} else if s.statesObjective() {
			s.state(s.field(-1))
			s.endless = s.line[0] == '#'
		} else if strings.HasPrefix(s.line, "# MIP start") {
			s.partial = true
		} else if s.line[0] != '#' {
			if err = s.add(s.field(0), s.field(1)); err != nil && len(s.entries) == 0 {
				err = fmt.Errorf("%w; %s", err, formatsRead)
			}
		}
		if err != nil {
			return err
		}
	}
	if len(s.entries) == 0 && s.objective == nil {
		return errors.New("the file lists no values")
	}
	return nil
}

func (s *scanner) statesObjective() bool {
	return s.field(0) == "=obj=" || strings.HasPrefix(s.line, "objective value:") || strings.HasPrefix(s.line, "# Objective value ")
}
