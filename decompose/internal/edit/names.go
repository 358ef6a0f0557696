package edit

import (
	"regexp"
	"strconv"
	"strings"
	"sync"

	"github.com/railmilp/railmilp/internal/spelling"
	"github.com/railmilp/railmilp/milp"
	"github.com/railmilp/railmilp/milp/lpfile"
	"github.com/railmilp/railmilp/writers"
)

// catalogue finds a model's columns by their names in a file, or as the problem spells them.
type catalogue struct {
	model *milp.Model
	names []string
	index map[string]milp.Col
	// families holds the beginnings of names, up to their bracket.
	families map[string]bool
	// labelled returns the columns of each label, in order.
	labelled func() map[string][]milp.Col
}

func newCatalogue(m *milp.Model) *catalogue {
	c := &catalogue{model: m, names: writers.ColumnNames(m), index: make(map[string]milp.Col, m.NumCols()), families: map[string]bool{}}
	for col, name := range c.names {
		family, _, _ := strings.Cut(name, "(")
		c.index[name], c.families[family] = milp.Col(col), true
	}
	c.labelled = sync.OnceValue(func() map[string][]milp.Col {
		cols := map[string][]milp.Col{}
		for col, name := range c.names {
			label := c.label(milp.Col(col))
			if label != name {
				label = lpfile.Compact(label)
			}
			cols[label] = append(cols[label], milp.Col(col))
		}
		return cols
	})
	return c
}

// label returns a column's name as the problem spells it.
func (c *catalogue) label(col milp.Col) string { return c.model.Label(c.model.ColFamily(col)) }

var repeat = regexp.MustCompile(`^(.*\))(\.[1-9][0-9]{0,8})$`)

// spell returns a name of a user's file as a model file has it. Where two ids would
// lose their difference in that, the user's own spelling decides.
func (c *catalogue) spell(written string) string {
	if c.has(written) {
		return written
	}
	label, ending, count := lpfile.Compact(written), "", 1
	if parts := repeat.FindStringSubmatch(label); parts != nil {
		label, ending = parts[1], parts[2]
		count, _ = strconv.Atoi(ending[1:]) // it is all digits
	}
	name := string(spelling.Fit([]byte(label), 0))
	if c.resembles(name) && (!c.has(name) || c.has(name+".2")) {
		if cols := c.labelled()[label]; count <= len(cols) {
			return c.names[cols[count-1]]
		}
	}
	return name + ending
}

func (c *catalogue) has(name string) bool {
	_, known := c.index[name]
	return known
}

// resembles reports whether a name begins like one of the model's.
func (c *catalogue) resembles(name string) bool {
	family, _, labelled := strings.Cut(name, "(")
	return labelled && c.families[family]
}
