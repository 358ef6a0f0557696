// Package catalogue finds the columns that the names in a user's file stand for.
package catalogue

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

// Names finds a model's columns by their names in a file, or as the problem spells them.
type Names struct {
	model *milp.Model
	// All has each column's name in a file, and Index is its reverse.
	All   []string
	Index map[string]milp.Col
	// Families holds the beginnings of names, up to their bracket.
	Families map[string]bool
	// labelled returns the columns of each label, in order.
	labelled func() map[string][]milp.Col
}

// Of lists the columns that a model has now.
func Of(m *milp.Model) *Names {
	c := &Names{model: m, All: writers.ColumnNames(m), Index: make(map[string]milp.Col, m.NumCols()), Families: map[string]bool{}}
	for col, name := range c.All {
		family, _, _ := strings.Cut(name, "(")
		c.Index[name], c.Families[family] = milp.Col(col), true
	}
	c.labelled = sync.OnceValue(func() map[string][]milp.Col {
		cols := map[string][]milp.Col{}
		for col, name := range c.All {
			label := c.Label(milp.Col(col))
			if label != name {
				label = lpfile.Compact(label)
			}
			cols[label] = append(cols[label], milp.Col(col))
		}
		return cols
	})
	return c
}

// Label returns a column's name as the problem spells it.
func (c *Names) Label(col milp.Col) string { return c.model.Label(c.model.ColFamily(col)) }

var repeat = regexp.MustCompile(`^(.*\))(\.[1-9][0-9]{0,8})$`)

// Spell returns a name of a user's file as a model file has it. Where two ids would
// lose their difference in that, the user's own spelling decides.
func (c *Names) Spell(written string) string {
	if c.Has(written) {
		return written
	}
	label, ending, count := lpfile.Compact(written), "", 1
	if parts := repeat.FindStringSubmatch(label); parts != nil {
		label, ending = parts[1], parts[2]
		count, _ = strconv.Atoi(ending[1:]) // it is all digits
	}
	name := string(spelling.Fit([]byte(label), 0))
	if c.Resembles(name) && (!c.Has(name) || c.Has(name+".2")) {
		if cols := c.labelled()[label]; count <= len(cols) {
			return c.All[cols[count-1]]
		}
	}
	return name + ending
}

// Has reports whether a column has this very name in a file.
func (c *Names) Has(name string) bool {
	_, known := c.Index[name]
	return known
}

// Resembles reports whether a name begins like one of the model's.
func (c *Names) Resembles(name string) bool {
	family, _, labelled := strings.Cut(name, "(")
	return labelled && c.Families[family]
}
