package lpfile

import (
	"fmt"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"
)

type kind uint8

const (
	endOfFile kind = iota
	word
	number
	plus
	minus
	times
	over
	atMost
	atLeast
	equal
	opening
	closing
	colon
	comma
	semicolon
)

func (k kind) isSign() bool       { return k == plus || k == minus }
func (k kind) isComparison() bool { return k >= atMost && k <= equal }
func (k kind) isOperator() bool   { return k >= plus && k <= equal }

type token struct {
	text         string
	line, column int32
	kind         kind
	spaced       bool // something stands between it and the token before
}

const (
	maxName   = 1000
	quadratic = "quadratic terms cannot be added: the model is linear"
	indicator = `indicator rows ("->") cannot be added; write the row with a big M`
)

// symbols has each before those that it starts with. One with a cause is refused.
var symbols = []struct {
	text  string
	kind  kind
	cause string
}{
	{text: "->", cause: indicator}, {text: "<->", cause: indicator}, {text: "→", cause: indicator},
	{text: "[", cause: quadratic}, {text: "^", cause: quadratic}, {text: "**", cause: quadratic}, {text: "²", cause: quadratic},
	{text: "::", cause: "special ordered sets (SOS) cannot be added"},
	{text: "!=", cause: unequal}, {text: "<>", cause: unequal}, {text: "≠", cause: unequal},
	{text: "<=", kind: atMost}, {text: "=<", kind: atMost}, {text: "<", kind: atMost}, {text: "≤", kind: atMost}, {text: "⩽", kind: atMost},
	{text: ">=", kind: atLeast}, {text: "=>", kind: atLeast}, {text: ">", kind: atLeast}, {text: "≥", kind: atLeast}, {text: "⩾", kind: atLeast},
	{text: "==", kind: equal}, {text: "=", kind: equal},
	{text: "+", kind: plus}, {text: "-", kind: minus}, {text: "−", kind: minus}, {text: "–", kind: minus},
	{text: "*", kind: times}, {text: "·", kind: times}, {text: "×", kind: times}, {text: "/", kind: over},
	{text: "(", kind: opening}, {text: ")", kind: closing},
	{text: ":", kind: colon}, {text: ",", kind: comma}, {text: ";", kind: semicolon}, {text: "∞", kind: word},
}

const unequal = `"not equal" is not linear; use a binary column to choose between <= and >=`

var (
	numeral = regexp.MustCompile(`^(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?`)
	clock   = regexp.MustCompile(`^\d+:\d\d`)
	suffix  = regexp.MustCompile(`^#\d+`)
	// cutName is a long name as an exported model has it, which lacks its last bracket.
	cutName = regexp.MustCompile(`^[\w(),.]+#\d+`)
)

// scan splits the file into tokens, of which the last is endOfFile.
func (f *File) scan() ([]token, error) {
	var tokens []token
	var comment *token // the "/*" that is open
	for i, rest := range f.lines {
		t := token{line: int32(i + 1), column: 1, spaced: true}
		for rest != "" {
			r, size := utf8.DecodeRuneInString(rest)
			switch {
			case comment != nil:
				if strings.HasPrefix(rest, "*/") {
					comment, size = nil, 2
				}
			case strings.HasPrefix(rest, "/*"):
				comment, size, t.spaced = new(t), 2, true
			case r == '\\' || r == '#' || strings.HasPrefix(rest, "//"):
				size = len(rest)
			case unicode.IsSpace(r) || unicode.Is(unicode.Cf, r):
				t.spaced = true
			default:
				var cause string
				if t.kind, size, cause = next(rest); cause != "" {
					return nil, f.ErrorAt(i+1, int(t.column)+utf8.RuneCountInString(rest[:size]), cause)
				}
				t.text = rest[:size]
				tokens, t.spaced = append(tokens, t), false
			}
			t.column += int32(utf8.RuneCountInString(rest[:size]))
			rest = rest[size:]
		}
	}
	if comment != nil {
		return nil, f.fault(*comment, `this comment has no "*/"`)
	}
	return append(tokens, token{line: int32(len(f.lines) + 1)}), nil
}

func (f *File) fault(t token, cause string) error {
	return f.ErrorAt(int(t.line), int(t.column), cause)
}

// next measures the token that starts the text. With a cause, size is where the fault lies.
func next(text string) (k kind, size int, cause string) {
	r, _ := utf8.DecodeRuneInString(text)
	if unicode.IsLetter(r) || r == '_' {
		size, cause = measureName(text)
		return word, size, cause
	}
	for _, s := range symbols {
		if strings.HasPrefix(text, s.text) {
			if s.cause != "" {
				return 0, 0, s.cause
			}
			return s.kind, len(s.text), ""
		}
	}
	switch digits := numeral.FindString(text); {
	case clock.MatchString(text):
		return 0, 0, "write a time as a plain number in the model's unit, such as 30600 seconds for 08:30"
	case digits != "":
		return number, len(digits), ""
	case r == utf8.RuneError:
		return 0, 0, notUTF8
	}
	return 0, 0, fmt.Sprintf("%q has no meaning here", r)
}

const notUTF8 = "this is not UTF-8 text; save the file as UTF-8"

// measureName measures a name, whose brackets may hold any text.
func measureName(text string) (size int, cause string) {
	depth, opened := 0, 0
	for size < len(text) && size <= maxName {
		r, width := utf8.DecodeRuneInString(text[size:])
		switch {
		case r == utf8.RuneError:
			return size, notUTF8
		case strings.ContainsRune("([{", r):
			if depth++; depth == 1 {
				opened = size
			}
		case depth > 0:
			if strings.ContainsRune(")]}", r) {
				depth--
			}
		case r == ' ' && strings.HasPrefix(text[size+1:], "(") && !isHeading(text[:size]):
		case !unicode.In(r, unicode.Letter, unicode.Digit, unicode.Mark) && !strings.ContainsRune("_.$%&?@~'", r):
			return size + len(suffix.FindString(text[size:])), ""
		}
		size += width
	}
	switch cut := cutName.FindString(text[:size]); {
	case depth > 0 && cut != "":
		return len(cut), ""
	case depth > 0:
		return opened, "this bracket is not closed"
	case size > maxName:
		return 0, fmt.Sprintf("this name is longer than %d bytes", maxName)
	}
	return size, ""
}
