package results

import (
	"fmt"
	"io"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"
)

// WriteMarkdown writes the whole report. It shows the charts that [Report.Save]
// puts beside it.
func (r *Report) WriteMarkdown(w io.Writer) error { return writeMarkdown(w, r.document()) }

// WriteSummary writes the report without its charts and its table of each
// problem, as Markdown that reads well in a terminal.
func (r *Report) WriteSummary(w io.Writer) error { return writeMarkdown(w, r.summary()) }

func writeMarkdown(w io.Writer, d document) error {
	var b strings.Builder
	fmt.Fprintf(&b, "# %s\n", markdown(d.Title))
	markdownParagraph(&b, d.Description)
	markdownList(&b, d.Facts)
	for _, warning := range d.Warnings {
		fmt.Fprintf(&b, "\n## %s\n", warning.Title)
		markdownList(&b, warning.Items)
	}
	for _, t := range d.Tables {
		markdownTable(&b, t)
	}
	for _, p := range d.Pictures {
		fmt.Fprintf(&b, "\n## %s\n\n![%[1]s](%s.svg)\n", p.Title, p.Name)
		markdownParagraph(&b, p.Caption)
	}
	for _, t := range d.Appendix {
		markdownTable(&b, t)
	}
	_, err := io.WriteString(w, b.String())
	return err
}

func markdownParagraph(b *strings.Builder, text string) {
	if text != "" {
		fmt.Fprintf(b, "\n%s\n", markdown(text))
	}
}

func markdownList(b *strings.Builder, items []string) {
	b.WriteString("\n")
	for _, item := range items {
		fmt.Fprintf(b, "- %s\n", markdown(item))
	}
}

func markdownTable(b *strings.Builder, t table) {
	fmt.Fprintf(b, "\n## %s\n\n", markdown(t.Title))
	rows := append([][]string{t.Header}, t.Rows...)
	widths := make([]int, len(t.Header))
	for n, row := range rows {
		rows[n] = make([]string, len(row))
		for i, cell := range row {
			if rows[n][i] = markdown(cell); t.IsBold(n-1, i) {
				rows[n][i] = "**" + rows[n][i] + "**"
			}
			widths[i] = max(3, widths[i], utf8.RuneCountInString(rows[n][i]))
		}
	}
	rule := ""
	for i, width := range widths {
		if i < t.Labels {
			rule, widths[i] = rule+"|"+strings.Repeat("-", width+2), -width
		} else {
			rule += "|" + strings.Repeat("-", width+1) + ":"
		}
	}
	for n, row := range rows {
		for i, cell := range row {
			fmt.Fprintf(b, "| %*s ", widths[i], cell)
		}
		b.WriteString("|\n")
		if n == 0 {
			b.WriteString(rule + "|\n")
		}
	}
	markdownParagraph(b, t.Caption)
}

// markup matches what Markdown may take for more than text. An underscore
// inside a word is safe, and so is an interval.
var markup = regexp.MustCompile(`\[[-–\d.]+, [-–\d.]+\]( |$)|` + "[\\\\`*\\[\\]<>|&~$]|\\b_|_\\b|^#|^[-+] ")

func markdown(text string) string {
	return markup.ReplaceAllStringFunc(oneLine(text), func(match string) string {
		if strings.Contains(match, ",") {
			return match
		}
		return `\` + match
	})
}

// oneLine puts a space for each run of white space and control characters.
func oneLine(text string) string {
	return strings.Join(strings.FieldsFunc(text, func(r rune) bool { return unicode.IsSpace(r) || unicode.IsControl(r) }), " ")
}
