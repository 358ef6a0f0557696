package results

import (
	"fmt"
	"io"
	"regexp"
	"strings"

	"github.com/railmilp/railmilp/internal/typeset"
)

const latexPreamble = `\documentclass{article}
\usepackage{iftex}
\ifPDFTeX\usepackage[T1]{fontenc}\else\usepackage{fontspec}\fi
\usepackage[a4paper,landscape,margin=15mm]{geometry}
\usepackage{booktabs,longtable,graphicx}
\setlength{\parindent}{0pt}
` + typeset.Foreign + `
\begin{document}
`

// WriteLaTeX writes the whole report as a document whose tables can be lifted
// into a paper. It includes the charts that [Report.Save] puts beside it.
func (r *Report) WriteLaTeX(w io.Writer) error {
	d := r.document()
	var b strings.Builder
	fmt.Fprintf(&b, "%s\n\\section*{%s}\n%s\n", latexPreamble, latex(d.Title), latex(d.Description))
	latexList(&b, d.Facts)
	for _, warning := range d.Warnings {
		fmt.Fprintf(&b, "\n\\subsection*{%s}\n", warning.Title)
		latexList(&b, warning.Items)
	}
	for _, t := range d.Tables {
		latexTable(&b, t)
	}
	for _, p := range d.Pictures {
		fmt.Fprintf(&b, "\n\\subsection*{%s}\n\\includegraphics[width=\\linewidth,height=0.38\\textheight,keepaspectratio]{%s.pdf}\n\n%s\n", p.Title, p.Name, latex(p.Caption))
	}
	for _, t := range d.Appendix {
		latexTable(&b, t)
	}
	_, err := io.WriteString(w, b.String()+"\n\\end{document}\n")
	return err
}

func latexList(b *strings.Builder, items []string) {
	b.WriteString("\\begin{itemize}\n")
	for _, item := range items {
		fmt.Fprintf(b, "\\item %s\n", latex(item))
	}
	b.WriteString("\\end{itemize}\n")
}

func latexTable(b *strings.Builder, t table) {
	alignment := strings.Repeat("l", t.Labels) + strings.Repeat("r", len(t.Header)-t.Labels)
	fmt.Fprintf(b, "\n\\subsection*{%s}\n%s\n{\\footnotesize\n\\begin{longtable}[l]{%s}\n\\toprule\n", latex(t.Title), latex(t.Caption), alignment)
	b.WriteString(table{Rows: [][]string{t.Header}}.latexRow(0))
	b.WriteString("\\midrule\n\\endhead\n")
	for i := range t.Rows {
		b.WriteString(t.latexRow(i))
	}
	b.WriteString("\\bottomrule\n\\end{longtable}}\n")
}

func (t table) latexRow(row int) string {
	cells := make([]string, len(t.Rows[row]))
	for i, cell := range t.Rows[row] {
		if cells[i] = latex(cell); i >= t.Labels {
			cells[i] = minus.ReplaceAllString(cells[i], "$1$$-$$$2")
		}
		if t.IsBold(row, i) {
			cells[i] = `\textbf{` + cells[i] + `}`
		}
	}
	return strings.Join(cells, " & ") + " \\\\\n"
}

// minus matches the sign of a number.
var minus = regexp.MustCompile(`(^|\{\[\}|, )-(\d)`)

func latex(text string) string { return typeset.Text(oneLine(text)) }
