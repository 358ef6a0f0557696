package results

import (
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/railmilp/railmilp/internal/files/sheet"
	"github.com/railmilp/railmilp/internal/typeset"
)

// plainRules lets a table compile without the package booktabs, and use it if it is there.
const plainRules = `\ifdefined\toprule\else\def\toprule{\hline}\def\midrule{\hline}\def\bottomrule{\hline}\def\cmidrule(#1){\cline}\fi`

// WriteTableLaTeX writes the table of problems by entries, for \input in a paper.
// One of more rows than a page holds is a longtable.
func (r *Report) WriteTableLaTeX(w io.Writer) error {
	const pageRows = 45
	t := r.paperTable()
	flat := t.flat()
	var b strings.Builder
	environment, endHead := "tabular", ""
	if len(t.subjects) > pageRows {
		environment, endHead = "longtable", "\\endhead\n"
		b.WriteString("% Needs \\usepackage{longtable}, and stands outside any float.\n")
	}
	fmt.Fprintf(&b, "%% %s\n\\begingroup\n%s\n%s\n\\begin{%s}{l%s}\n\\toprule\n", latex(flat.Caption), plainRules, typeset.Foreign, environment, strings.Repeat("r", len(flat.Header)-1))
	lead := len(flat.Header) - len(t.columns)
	entries, titles, rules := make([]string, lead), slices.Clone(flat.Header[:lead]), ""
	for k := 0; k < len(t.columns); {
		first := k
		for ; k < len(t.columns) && t.columns[k].entry == t.columns[first].entry; k++ {
			titles = append(titles, latex(t.columns[k].measure.title))
		}
		entries = append(entries, fmt.Sprintf(`\multicolumn{%d}{c}{%s}`, k-first, latex(t.columns[first].entry)))
		rules += fmt.Sprintf(`\cmidrule(lr){%d-%d}`, lead+first+1, lead+k)
	}
	fmt.Fprintf(&b, "%s \\\\\n%s\n%s \\\\\n\\midrule\n%s", strings.Join(entries, " & "), rules, strings.Join(titles, " & "), endHead)
	for i := range flat.Rows {
		if i == len(t.subjects) {
			b.WriteString("\\midrule\n")
		}
		b.WriteString(flat.latexRow(i))
	}
	fmt.Fprintf(&b, "\\bottomrule\n\\end{%s}\n\\endgroup\n", environment)
	_, err := io.WriteString(w, b.String())
	return err
}

// WriteTableCSV writes the table of problems by entries with every digit. Each
// value is followed by its interval if there are seeds, and by whether it is the best.
func (r *Report) WriteTableCSV(w io.Writer) error {
	t := r.paperTable()
	header, rows := []string{"problem", "best_known"}, make([][]sheet.Value, len(t.subjects))
	for i, s := range t.subjects {
		rows[i] = []sheet.Value{sheet.Text(s.Name), numberCell(valueOf(s.BestKnown))}
	}
	finite := func(x float64) sheet.Value {
		if math.IsInf(x, 0) {
			return sheet.Value{}
		}
		return numberCell(x)
	}
	for _, c := range t.columns {
		name := c.entry + " " + c.measure.key
		if header = append(header, name); t.seeded {
			header = append(header, name+" low", name+" high")
		}
		header = append(header, name+" best")
		for i, cell := range c.cells {
			if rows[i] = append(rows[i], finite(cell.median)); t.seeded {
				rows[i] = append(rows[i], finite(cell.low), finite(cell.high))
			}
			rows[i] = append(rows[i], sheet.Text(strconv.FormatBool(cell.best)))
		}
	}
	return sheet.WriteCSV(w, header, rows)
}
