package writers

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/railmilp/railmilp/internal/typeset"
	"github.com/railmilp/railmilp/milp"
)

// WriteLaTeX writes a model as a paper prints it: a whole document with its sets, its
// variables and one numbered row for each family, with their counts and the range of M.
// A family that the notation lacks is shown by its first member.
func WriteLaTeX(w io.Writer, m *milp.Model, n milp.Notation, title string) error {
	var b strings.Builder
	size := m.Size()
	fmt.Fprintf(&b, "%s\\section*{%s}\nThe model has %d rows, %d columns (%d integer) and %d nonzeros.\n",
		typeset.Preamble, typeset.Text(title), size.Rows, size.Columns, size.Integers, size.Nonzeros)
	for _, note := range m.Comments {
		fmt.Fprintf(&b, "Note: %s.\n", typeset.Text(strings.TrimSuffix(note, ".")))
	}
	if len(n.Sets) > 0 {
		b.WriteString("\n\\subsection*{Sets and data}\n\\begin{longtable}[l]{@{}p{0.22\\linewidth}p{0.74\\linewidth}@{}}\n")
		for _, d := range n.Sets {
			fmt.Fprintf(&b, "%s & %s \\\\\n", inline(d.Math), typeset.Text(d.Meaning))
		}
		b.WriteString("\\end{longtable}\n")
	}
	b.WriteString("\n\\subsection*{Variables}\n\\begin{longtable}[l]{@{}p{0.13\\linewidth}p{0.45\\linewidth}p{0.18\\linewidth}rl@{}}\n" +
		" & Meaning & Name in a file & Count & Kind \\\\\n\\hline\n")
	for _, g := range groupsOf(m, n.Columns, m.NumCols(), m.ColFamily) {
		fmt.Fprintf(&b, "%s & \\raggedright %s & \\raggedright %s & %d & %s \\\\\n", inline(g.Math), typeset.Text(g.Meaning), g.names(), len(g.members), domain(m, g.members))
	}
	b.WriteString("\\end{longtable}\n\n\\subsection*{Objective}\n")
	equation(&b, cmp.Or(n.Objective, map[bool]string{false: "min", true: "max"}[m.Maximise]+"  Σ[j] c[j] x[j]"))
	b.WriteString("\n\\subsection*{Constraints}\n")
	for _, g := range groupsOf(m, n.Rows, m.NumRows(), m.RowFamily) {
		fmt.Fprintf(&b, "\n%s (%s%s). %s\n", g.names(), rowCount(len(g.members)), rangeOfM(m, g), typeset.Text(g.Meaning))
		if g.Math != "" {
			equation(&b, g.Math)
		} else {
			first := g.members[0]
			fmt.Fprintf(&b, "The first is\n\\begin{quote}\\raggedright %s\\end{quote}\n", typeset.Text(fmt.Sprintf("%s: %.400s", m.RowName(first), m.FormatRow(first))))
		}
	}
	_, err := io.WriteString(w, b.String()+"\n\\end{document}\n")
	return err
}

// group is a definition, with the families and the columns or rows that a model has of it.
type group[T milp.Col | milp.Row] struct {
	milp.Definition
	present []string
	members []T
}

// groupsOf sorts columns or rows under their definitions, and leaves out those without any.
func groupsOf[T milp.Col | milp.Row](m *milp.Model, defined []milp.Definition, count int, familyOf func(T) (milp.Family, milp.Key)) []group[T] {
	groups, places := make([]group[T], len(defined)), map[milp.Family]int{}
	for i, d := range defined {
		groups[i].Definition = d
	}
	for member := range count {
		family, _ := familyOf(T(member))
		i, seen := places[family]
		if !seen {
			name := m.FamilyName(family)
			if i = slices.IndexFunc(groups, func(g group[T]) bool { return slices.Contains(g.Families, name) }); i < 0 {
				i, groups = len(groups), append(groups, group[T]{Definition: milp.Define("", "", name)})
			}
			places[family], groups[i].present = i, append(groups[i].present, cmp.Or(name, "others"))
		}
		groups[i].members = append(groups[i].members, T(member))
	}
	return slices.DeleteFunc(groups, func(g group[T]) bool { return g.members == nil })
}

func (g group[T]) names() string {
	return `\texttt{` + strings.ReplaceAll(typeset.Text(strings.Join(slices.Compact(g.present), ", ")), `\_`, `\_\allowbreak `) + "}"
}

func domain(m *milp.Model, cols []milp.Col) string {
	switch {
	case !slices.ContainsFunc(cols, func(c milp.Col) bool { return m.Integer[c] }):
		return "real"
	case slices.ContainsFunc(cols, func(c milp.Col) bool { return !m.Integer[c] }):
		return "mixed"
	case slices.ContainsFunc(cols, func(c milp.Col) bool { return !m.IsBinary(c) }):
		return "integer"
	}
	return "binary"
}

func rowCount(n int) string {
	if n == 1 {
		return "1 row"
	}
	return fmt.Sprintf("%d rows", n)
}

func rangeOfM(m *milp.Model, g group[milp.Row]) string {
	if !strings.Contains(g.Math, "M") {
		return ""
	}
	least, most, binaries := math.Inf(1), 0.0, false
	for _, r := range g.members {
		cols, _ := m.Terms(r)
		binaries = binaries || slices.ContainsFunc(cols, m.IsBinary)
		if bigM := m.BigM(r); bigM > 0 {
			least, most = min(least, bigM), max(most, bigM)
		}
	}
	number := func(v float64) string { return strconv.FormatFloat(v, 'f', -1, 64) }
	switch {
	case most > least:
		return "; $M$ from " + number(least) + " to " + number(most)
	case most > 0:
		return "; $M = " + number(most) + "$"
	case binaries: // they are data, or an M too small to switch the row off
		return ""
	}
	return "; no $M$ here"
}

func inline(math string) string {
	return "${" + strings.Join(typeset.LaTeX(math), `\ `) + "}$"
}

func equation(b *strings.Builder, math string) {
	fmt.Fprintf(b, "\\begin{equation}\\begin{gathered}\n%s\n\\end{gathered}\\end{equation}\n", strings.Join(typeset.LaTeX(math), " \\\\\n"))
}
