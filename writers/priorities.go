package writers

import (
	"fmt"
	"io"
	"strings"

	"github.com/railmilp/railmilp/milp"
)

// maxPriority is the highest priority. Xpress branches first on the lowest of its
// numbers, and gives 500 to a column without one.
const maxPriority = 499

// priorityForm is one solver's way to list priorities.
type priorityForm struct {
	ending, head, lead, tail string
	reversed                 bool
}

func priorityFormOf(path string) (priorityForm, error) {
	for _, form := range []priorityForm{
		{ending: ".cplex.ord", head: "NAME\n", lead: "    ", tail: "ENDATA\n"},
		{ending: ".ord", head: "# Branching priorities\n"},
		{ending: ".dir", lead: " PR ", reversed: true},
	} {
		if hasEnding(path, form.ending) {
			return form, nil
		}
	}
	return priorityForm{}, fmt.Errorf("%s: the name of a file of priorities must end in .ord (Gurobi), .cplex.ord (CPLEX) or .dir (Xpress)", path)
}

func hasEnding(path, ending string) bool {
	return strings.HasSuffix(strings.TrimSuffix(strings.ToLower(path), ".gz"), ending)
}

// CheckPrioritiesName returns the error that [WritePriorities] would give for a file name.
func CheckPrioritiesName(path string) error {
	_, err := priorityFormOf(path)
	return err
}

// WritePriorities writes a branching priority for each integer column, from 0
// for none up to 499 for those to branch on first. The ending of the path
// chooses the form, as for [WriteStart]:
//
//	.ord        Gurobi
//	.cplex.ord  CPLEX
//	.dir        Xpress
func WritePriorities(w io.Writer, m *milp.Model, priorities []int, path string) error {
	form, err := priorityFormOf(path)
	if err != nil {
		return err
	}
	if err := checkEach(m, "priority", priorities, maxPriority); err != nil {
		return err
	}
	names, out := columnNames(m), newOutput(w).text(form.head)
	for c, priority := range priorities {
		if priority == 0 || !m.Integer[c] {
			continue
		}
		if form.reversed {
			priority = maxPriority + 1 - priority
		}
		out.text(form.lead).text(names.at(int32(c))).number(float64(priority)).endLine()
	}
	return out.text(form.tail).close()
}

// checkEach checks a number from 0 to most for each column.
func checkEach(m *milp.Model, what string, numbers []int, most int) error {
	if len(numbers) != m.NumCols() {
		return fmt.Errorf("a %s is given for %d of %d columns", what, len(numbers), m.NumCols())
	}
	for c, number := range numbers {
		if number < 0 || number > most {
			return fmt.Errorf("the %s of %s is %d, outside [0, %d]", what, m.ColName(milp.Col(c)), number, most)
		}
	}
	return nil
}
