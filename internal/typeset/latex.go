package typeset

import (
	"fmt"
	"strings"
	"unicode"
)

// Foreign defines the command that [Text] needs. Where pdfLaTeX has no font for a
// letter, it prints the letter's code in its place.
const Foreign = `\ifdefined\Umathchar\def\foreign#1#2{#2}\else\def\foreign#1#2{[U+#1]}\fi`

// Preamble opens a document for any engine, with only the packages that every LaTeX has.
const Preamble = `\documentclass{article}
\usepackage{iftex,amsmath,longtable}
\usepackage[a4paper,margin=20mm]{geometry}
\ifPDFTeX\usepackage[T1]{fontenc}\else\usepackage{fontspec}\fi
` + Foreign + `
\setlength{\parindent}{0pt}\setlength{\emergencystretch}{12em}
\begin{document}
`

// symbols are the commands for mathematics beyond ASCII.
var symbols = map[rune]string{
	'Σ': `\sum`, '−': "-", '≤': `\le`, '≥': `\ge`, '≠': `\ne`, '×': `\times`, '·': `\cdot`, '…': `\dots`, '∈': `\in`, '∀': `\forall`, '⇒': `\Rightarrow`, '→': `\to`,
	'⌈': `\lceil`, '⌉': `\rceil`, '⌊': `\lfloor`, '⌋': `\rfloor`, '∩': `\cap`, '∪': `\cup`, '⊆': `\subseteq`, '±': `\pm`, '∞': `\infty`, '′': "'",
	'α': `\alpha`, 'β': `\beta`, 'γ': `\gamma`, 'δ': `\delta`, 'ε': `\varepsilon`, 'θ': `\theta`, 'λ': `\lambda`, 'μ': `\mu`, 'π': `\pi`, 'ρ': `\rho`,
	'σ': `\sigma`, 'τ': `\tau`, 'φ': `\varphi`, 'ω': `\omega`, 'Δ': `\Delta`,
}

// escapes also braces [ and *, which \\ and \item would take for options.
var escapes = map[rune]string{
	'\\': `\textbackslash{}`, '^': `\textasciicircum{}`, '~': `\textasciitilde{}`, '<': `\textless{}`, '>': `\textgreater{}`, '|': `\textbar{}`,
	'{': `\{`, '}': `\}`, '$': `\$`, '&': `\&`, '#': `\#`, '%': `\%`, '_': `\_`, '[': `{[}`, '*': `{*}`, '`': `\textasciigrave{}`,
	'–': `--`, '—': `---`, '’': `'`,
}

const dashes = "-–—"

// lacking holds the Latin letters that the encoding T1 does not.
const lacking = "ĦħĸĿŀŉŦŧſ"

// Text returns LaTeX that prints a text as it stands, on one line.
func Text(text string) string {
	var b strings.Builder
	var last rune
	for _, r := range lowered.ReplaceAllStringFunc(text, raise.Replace) {
		if strings.ContainsRune(dashes, last) && strings.ContainsRune(dashes, r) {
			b.WriteString("{}") // or they would join into one
		}
		last = r
		switch {
		case escapes[r] != "":
			b.WriteString(escapes[r])
		case symbols[r] != "":
			b.WriteString(`\ensuremath{` + symbols[r] + "}")
		case unicode.IsSpace(r) || !unicode.IsGraphic(r):
			b.WriteByte(' ')
		case r < 0x180 && !strings.ContainsRune(lacking, r):
			b.WriteRune(r)
		default:
			fmt.Fprintf(&b, `\foreign{%04X}{%c}`, r, r)
		}
	}
	return b.String()
}

// LaTeX returns each line of some mathematics, for math mode.
func LaTeX(math string) (all []string) {
	for _, line := range lines(math) {
		all = append(all, latexRow(line))
	}
	return all
}

func latexRow(tokens []token) string {
	var parts []string
	for i, t := range tokens {
		text, first := t.text, []rune(t.text)[0]
		switch {
		case t.kind == space:
			text = map[float64]string{0.17: `\,`, 0.33: `\ `, 1: `\quad`}[gap(tokens, i)]
		case symbols[first] != "":
			text = symbols[first]
		case text == "{" || text == "}":
			text = `\` + text
		case text == "[":
			text = `\lbrack`
		case t.kind == word || first > unicode.MaxASCII || t.kind == operator && !strings.ContainsAny(text, "+-=<>()],;:./|!"):
			text = `\text{` + Text(text) + "}"
		}
		if t.below != nil {
			text += "_{" + latexRow(t.below) + "}"
		}
		if text != "" {
			parts = append(parts, text)
		}
	}
	return strings.Join(parts, " ")
}
