// Package typeset turns the plain mathematics of a model's notation into MathML and
// LaTeX, and keeps other text from being read as LaTeX.
package typeset

import (
	"html"
	"regexp"
	"strconv"
	"strings"
	"unicode"
)

// kind is the part that a token plays.
type kind int

const (
	letter kind = iota
	word
	number
	operator
	space
)

// token is a piece of mathematics, with its subscript.
type token struct {
	kind  kind
	text  string
	below []token
}

var (
	lineEnd = regexp.MustCompile(`([,;:])  +`)
	// lowered matches letters such as ₖ₋₁.
	lowered = regexp.MustCompile(`[₀-₉₊₋ₖᵢⱼₙ]+`)
	raise   = strings.NewReplacer("₀", "0", "₁", "1", "₂", "2", "₃", "3", "₄", "4", "₅", "5", "₆", "6", "₇", "7", "₈", "8", "₉", "9",
		"₊", "+", "₋", "−", "ₖ", "k", "ᵢ", "i", "ⱼ", "j", "ₙ", "n")
	ascii = strings.NewReplacer("<=", "≤", ">=", "≥", " - ", " − ")
	piece = regexp.MustCompile(`^(?s:\d+(?:\.\d+)?|Σ|\p{Latin}(?:[_'-]?\p{Latin})*|\s+|.)`)
)

// longNumber matches a coefficient with many decimals, and no part of a name.
var longNumber = regexp.MustCompile(`(^| )-?\d+\.\d{7,}( |$)`)

// Tidy rounds the long numbers of a row to four decimals.
func Tidy(row string) string {
	return longNumber.ReplaceAllStringFunc(row, func(found string) string {
		digits := strings.TrimSpace(found)
		value, _ := strconv.ParseFloat(digits, 64) // it has matched
		return strings.Replace(found, digits, strings.TrimSuffix(strings.TrimRight(strconv.FormatFloat(value, 'f', 4, 64), "0"), "."), 1)
	})
}

// lines returns the tokens of each line of some mathematics.
func lines(math string) (all [][]token) {
	math = lowered.ReplaceAllStringFunc(ascii.Replace(math), func(low string) string { return "[" + raise.Replace(low) + "]" })
	for line := range strings.SplitSeq(lineEnd.ReplaceAllString(strings.ReplaceAll(math, "\n", " "), "$1\n"), "\n") {
		tokens, _ := scan(strings.TrimSpace(line), 0)
		all = append(all, tokens)
	}
	return all
}

// maxDepth limits subscripts within subscripts.
const maxDepth = 4

// scan reads tokens up to the end or, within a subscript, up to its closing bracket.
func scan(text string, depth int) (tokens []token, rest string) {
	for text != "" {
		t := token{kind: operator, text: piece.FindString(text)}
		text = text[len(t.text):]
		switch runes := []rune(t.text); {
		case t.text == "]" && depth > 0:
			return tokens, text
		case unicode.IsSpace(runes[0]):
			t.kind = space
		case unicode.IsDigit(runes[0]):
			t.kind = number
		case len(runes) > 1:
			t.kind = word
		case unicode.IsLetter(runes[0]) && t.text != "Σ":
			t.kind = letter
		}
		if (t.kind <= word || t.text == "Σ") && strings.HasPrefix(text, "[") && strings.Contains(text, "]") && depth < maxDepth {
			t.below, text = scan(text[1:], depth+1)
		}
		tokens = append(tokens, t)
	}
	return tokens, ""
}

// gap returns the width in em of the space at a place. Operators bring their own.
func gap(tokens []token, i int) float64 {
	if i == 0 || i == len(tokens)-1 {
		return 0
	}
	before, after := tokens[i-1], tokens[i+1]
	ends := before.kind != operator || strings.ContainsAny(before.text, ")]}⌉⌋|")
	begins := after.kind != operator || strings.ContainsAny(after.text, "([{⌈⌊|Σ")
	switch {
	case before.text == "," && after.kind == word && after.below == nil:
		return 0.17
	case !ends || !begins:
		return 0
	case len(tokens[i].text) > 1:
		return 1
	case before.kind == word && before.below == nil || after.kind == word && after.below == nil:
		return 0.33
	}
	return 0.17
}

// MathML returns one element for each line of some mathematics. All text in it is escaped.
func MathML(math string) string {
	var b strings.Builder
	for _, line := range lines(math) {
		b.WriteString(`<math display="block">` + mathRow(line) + "</math>")
	}
	return b.String()
}

func mathRow(tokens []token) string {
	var b strings.Builder
	for i, t := range tokens {
		text := html.EscapeString(t.text)
		switch {
		case t.kind == space:
			b.WriteString(map[float64]string{0.17: `<mspace width="0.17em"/>`, 0.33: `<mspace width="0.33em"/>`, 1: `<mspace width="1em"/>`}[gap(tokens, i)])
			continue
		case t.text == "Σ":
			text = `<mo movablelimits="false">∑</mo>`
		case t.kind == number:
			text = "<mn>" + text + "</mn>"
		case t.kind != operator:
			text = "<mi>" + text + "</mi>"
		case strings.ContainsAny(t.text, "()[]{}⌈⌉⌊⌋|"):
			text = `<mo stretchy="false" lspace="0" rspace="0">` + text + "</mo>"
		default:
			text = "<mo>" + text + "</mo>"
		}
		if t.text == "Σ" && t.below != nil {
			text = "<munder>" + text + mathRow(t.below) + "</munder>"
		} else if t.below != nil {
			text = "<msub>" + text + mathRow(t.below) + "</msub>"
		}
		b.WriteString(text)
	}
	return "<mrow>" + b.String() + "</mrow>"
}
