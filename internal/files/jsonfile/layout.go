package jsonfile

// lineWidth is the most bytes of compact JSON that stay on one line.
const lineWidth = 140

// layOut indents valid compact JSON, but keeps short objects and lists whole.
func layOut(compact []byte) []byte {
	out := make([]byte, 0, len(compact)*5/4)
	var broken []bool // for each open bracket, whether its items have a line each
	newline := func() {
		out = append(out, '\n')
		for range broken {
			out = append(out, "  "...)
		}
	}
	for i := 0; i < len(compact); i++ {
		switch c := compact[i]; c {
		case '"':
			end := endOfString(compact, i)
			out, i = append(out, compact[i:end+1]...), end
		case '{', '[':
			out = append(out, c)
			inLine := len(broken) > 0 && !broken[len(broken)-1]
			if broken = append(broken, !inLine && !isShort(compact[i:])); broken[len(broken)-1] {
				newline()
			}
		case '}', ']':
			wasBroken := broken[len(broken)-1]
			if broken = broken[:len(broken)-1]; wasBroken {
				newline()
			}
			out = append(out, c)
		case ',':
			if out = append(out, c); broken[len(broken)-1] {
				newline()
			} else {
				out = append(out, ' ')
			}
		case ':':
			out = append(out, ": "...)
		default:
			out = append(out, c)
		}
	}
	return out
}

// isShort reports whether the object or list that opens the text fits a line.
func isShort(text []byte) bool {
	depth := 0
	for i := 0; i < lineWidth; i++ {
		switch text[i] {
		case '"':
			i = endOfString(text, i)
		case '{', '[':
			depth++
		case '}', ']':
			if depth--; depth == 0 {
				return true
			}
		}
	}
	return false
}

// endOfString returns the index of the quote that closes the one at open.
func endOfString(text []byte, open int) int {
	i := open + 1
	for ; text[i] != '"'; i++ {
		if text[i] == '\\' {
			i++
		}
	}
	return i
}
