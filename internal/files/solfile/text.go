package solfile

import (
	"cmp"
	"errors"
	"slices"
	"strconv"
	"strings"
)

// highsRaw reads HiGHS's default style, and the sparse one, whose count of
// columns is negated.
func (s *scanner) highsRaw() error {
	s.next() // the heading
	s.next()
	status := s.line
	if err := cmp.Or(refusal(status), s.seek("# Primal solution values")); err != nil {
		return err
	}
	if s.next() && s.line != "Feasible" {
		return noSolution(status)
	}
	for s.next() && s.field(0) != "#" { // the objective, and in some versions its bound and gap
		if s.field(0) == "Objective" {
			s.state(s.field(1))
		}
	}
	count, err := strconv.Atoi(s.field(2))
	if err != nil || s.field(1) != "Columns" {
		return s.unexpected(`"# Columns" and their number`)
	}
	s.columns = max(count, 0)
	for range max(count, -count) {
		if !s.next() {
			return errors.New("the file is cut off among its columns")
		}
		if err := s.add(s.field(0), s.field(1)); err != nil {
			return err
		}
	}
	return nil
}

// highsPretty reads HiGHS's table: index, basis status if any, lower, upper,
// primal, dual if any, type if any, name. The model's status comes last.
func (s *scanner) highsPretty() error {
	s.digits = printedDigits
	tail := *s
	if err := tail.seek("Model status:"); err != nil {
		return err
	}
	status, _ := tail.after("Model status:")
	if err := cmp.Or(refusal(status), tail.seek("Objective value:"), s.seek("Primal")); err != nil {
		return err
	}
	if s.state(tail.field(-1)); s.objective == nil {
		return noSolution(status)
	}
	for s.next() && s.line != "Rows" {
		primal := 3
		if _, err := strconv.ParseFloat(s.field(1), 64); err != nil {
			primal++
		}
		if err := s.add(s.field(-1), s.field(primal)); err != nil {
			return err
		}
	}
	s.columns = len(s.entries)
	return nil
}

// glpkRaw reads "s mip ROWS COLUMNS STATUS OBJECTIVE" and lines "j COLUMN VALUE".
// For an LP a column has its dual after, and in a basis its status before.
func (s *scanner) glpkRaw() error {
	for s.next() && s.field(0) != "s" {
		if s.field(1) == "Status:" && s.field(2) == "UNBOUNDED" {
			return ErrUnbounded
		}
	}
	kind := s.field(1)
	s.positional = true
	var err error
	if s.columns, err = strconv.Atoi(s.field(3)); err != nil {
		return s.unexpected("the numbers of rows and columns")
	}
	switch primal := s.field(4); {
	case primal == "n":
		return ErrInfeasible
	case primal != "o" && primal != "f":
		return noSolution("undefined")
	}
	s.state(s.field(-1))
	value := 2
	if kind == "bas" {
		value++
	}
	for s.next() {
		switch s.field(0) {
		case "e":
			return nil
		case "j":
			if s.field(1) != strconv.Itoa(len(s.entries)+1) {
				return s.unexpected("column " + strconv.Itoa(len(s.entries)+1))
			}
			if err := s.add("", s.field(value)); err != nil {
				return err
			}
		}
	}
	return errors.New(`the file is cut off: "e o f" is missing`)
}

// glpkReport reads GLPK's printed report.
func (s *scanner) glpkReport() error {
	s.digits = printedDigits
	if err := s.seek("Columns:"); err != nil {
		return err
	}
	s.columns, _ = strconv.Atoi(s.field(1)) // without it, the table is only read to its end
	if err := s.seek("Status:"); err != nil {
		return err
	}
	switch status, _ := s.after("Status:"); status {
	case "OPTIMAL", "FEASIBLE", "INTEGER OPTIMAL", "INTEGER NON-OPTIMAL":
	case "INTEGER EMPTY", "INFEASIBLE (FINAL)":
		return ErrInfeasible
	case "UNBOUNDED":
		return ErrUnbounded
	default:
		return noSolution(status)
	}
	s.next()
	s.state(s.field(-2))
	if err := cmp.Or(s.seek("Column name"), s.seek("------")); err != nil {
		return err
	}
	for s.next() && s.field(0) == strconv.Itoa(len(s.entries)+1) {
		if err := s.glpkReportColumn(); err != nil {
			return err
		}
	}
	return nil
}

// glpkReportColumn reads a number, a name, a mark if any, and the value. After
// a long name the rest is on the next line.
func (s *scanner) glpkReportColumn() error {
	name, value := s.field(1), 2
	if len(s.fields) == 2 {
		s.next()
		value = 0
	}
	if _, ok := parseFinite(s.field(value)); !ok {
		value++
	}
	return s.add(name, s.field(value))
}

// cbc reads a status line and then "INDEX NAME VALUE REDUCED-COST". If the rows
// are printed they come first, and the index starts again for the columns.
func (s *scanner) cbc() error {
	s.digits = cbcDigits
	s.next()
	status, _, _ := strings.Cut(s.line, " - objective value")
	if err := refusal(status); err != nil {
		return err
	}
	if strings.Contains(status, "no integer solution") {
		return noSolution(status)
	}
	s.state(s.field(-1))
	for last := -1; s.next(); {
		s.fields = strings.Fields(strings.TrimPrefix(s.line, "**")) // marks a value out of bounds
		index, err := strconv.Atoi(s.field(0))
		if err != nil {
			return s.unexpected("an index, a column and its value")
		}
		if index <= last {
			s.entries = s.entries[:0]
		}
		last = index
		if err := s.add(s.field(1), s.field(2)); err != nil {
			return err
		}
	}
	return nil
}

// lpSolveFailures are the lines with which lp_solve ends a search that has no optimum.
var lpSolveFailures = []string{
	"This problem is", "Timeout", "User aborted", "Out of memory", "Accuracy error", "The B&B routine failed", "lp_solve failed", "Unable to read model",
}

// lpSolve reads lp_solve's output. Of several improving solutions the last counts.
func (s *scanner) lpSolve() error {
	s.digits, s.endless = printedDigits, true
	found, inTable := false, false
	for s.next() {
		_, isValue := parseFinite(s.field(1))
		if status, ok := s.after("This problem is"); ok {
			return cmp.Or(refusal(status), noSolution(status))
		} else if !found && slices.Contains(lpSolveFailures, strings.TrimSuffix(s.line, ".")) {
			return noSolution(s.line)
		} else if objective, ok := s.after("Value of objective function:"); ok {
			s.state(objective)
			inTable = false
		} else if _, ok := s.after("Actual values of the variables"); ok {
			s.entries, found, inTable = s.entries[:0], true, true
		} else if inTable = inTable && isValue && len(s.fields) == 2; inTable {
			if err := s.add(s.field(0), s.field(1)); err != nil {
				return err
			}
		}
	}
	if !found {
		return errors.New("the file lists no values; run lp_solve with -S3")
	}
	return nil
}

// xpress reads lines "C NAME VALUE" up to ENDATA. Other letters are for slacks and duals.
func (s *scanner) xpress() error {
	for s.next() {
		switch s.field(0) {
		case "ENDATA":
			if len(s.entries) == 0 {
				return noSolution("no values")
			}
			return nil
		case "C":
			if err := s.add(s.field(1), s.field(2)); err != nil {
				return err
			}
		}
	}
	return errors.New(`the file is cut off: "ENDATA" is missing`)
}

// mosek reads MOSEK's .int, .bas and .sol: a head, and tables of which one has
// "INDEX NAME AT ACTIVITY" for the variables.
func (s *scanner) mosek() error {
	head := map[string]string{}
	for s.next() && s.line != "VARIABLES" {
		if key, value, ok := strings.Cut(s.line, " :"); ok {
			head[strings.TrimSpace(key)] = strings.TrimSpace(value)
		}
	}
	if err := cmp.Or(mosekRefusal(head["PROBLEM STATUS"], head["SOLUTION STATUS"]), s.seek("ACTIVITY")); err != nil {
		return err
	}
	s.state(head["PRIMAL OBJECTIVE"])
	s.endless = true
	for s.next() && s.line != "SYMMETRIC MATRIX VARIABLES" {
		if len(s.fields) < 6 {
			return s.unexpected("a column with its value and limits")
		}
		if err := s.add(s.field(1), s.field(3)); err != nil {
			return err
		}
	}
	if len(s.entries) == 0 {
		return errors.New("the file is cut off before its columns")
	}
	return nil
}

// mosekRefusal takes the statuses of the text files, and their short forms in JSON.
func mosekRefusal(problem, solution string) error {
	switch strings.ToLower(solution) {
	case "integer_optimal", "optimal", "primal_feasible", "prim_feas", "primal_and_dual_feasible", "prim_and_dual_feas":
		return nil
	}
	if problem == "prim_infeas" {
		return ErrInfeasible
	}
	return cmp.Or(refusal(problem), noSolution(solution))
}
