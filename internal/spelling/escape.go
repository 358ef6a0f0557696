package spelling

import (
	"bytes"
	"fmt"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// portableASCII maps each ASCII character to one that every reader takes in a name.
const portableASCII = "________________________________" +
	"________()__,_._0123456789______" +
	"_ABCDEFGHIJKLMNOPQRSTUVWXYZ(_)__" +
	"_abcdefghijklmnopqrstuvwxyz(_)__"

// AppendEscaped appends a name in portable characters. Letters lose their
// accents, those of other scripts become their code point, as in "u6771", and
// other signs become "_". Different names can give the same result.
func AppendEscaped(dst, name []byte) []byte {
	begin := len(dst)
	dst = append(dst, name...)
	escaped, all := dst[begin:], byte(0)
	for i, b := range escaped {
		escaped[i] = portableASCII[b%utf8.RuneSelf]
		all |= b
	}
	if all >= utf8.RuneSelf {
		dst = appendTransliterated(dst[:begin], name)
	}
	if startsLikeNumber(dst[begin:]) {
		dst = append(dst, 0)
		copy(dst[begin+1:], dst[begin:])
		dst[begin] = '_'
	}
	return dst
}

// startsLikeNumber reports whether a reader might not take a word for a name.
// No name is a keyword, since each has a bracket or a digit.
func startsLikeNumber(name []byte) bool {
	if len(name) == 0 {
		return true
	}
	switch first := name[0] | 0x20; first {
	case 'e':
		return true
	case 'i', 'n':
		head := name[:min(3, len(name))]
		return bytes.EqualFold(head, []byte("inf")) || bytes.EqualFold(head, []byte("nan"))
	default:
		return (first < 'a' || first > 'z') && name[0] != '_'
	}
}

func appendTransliterated(dst, text []byte) []byte {
	for len(text) > 0 {
		r, size := utf8.DecodeRune(text)
		if r < utf8.RuneSelf {
			dst = append(dst, portableASCII[r])
		} else if r >= firstIdeograph && r <= lastIdeograph { // spares the look-ups below
			dst = appendCodePoint(dst, r)
		} else if parts := norm.NFKD.Properties(text).Decomposition(); parts != nil {
			dst = appendTransliterated(dst, parts)
		} else {
			dst = appendForeign(dst, r)
		}
		text = text[size:]
	}
	return dst
}

// appendForeign appends a character that is not ASCII and has no parts.
func appendForeign(dst []byte, r rune) []byte {
	switch latin := spell(unicode.ToLower(r)); {
	case latin != "" && unicode.IsUpper(r):
		return append(append(dst, latin[0]-'a'+'A'), latin[1:]...)
	case latin != "":
		return append(dst, latin...)
	case unicode.Is(unicode.Mn, r):
		return dst
	case unicode.IsLetter(r) || unicode.IsDigit(r):
		return appendCodePoint(dst, r)
	default:
		return append(dst, '_')
	}
}

// The main block of Chinese characters. All are letters without parts or case.
const firstIdeograph, lastIdeograph = 0x4E00, 0x9FFF

func appendCodePoint(dst []byte, r rune) []byte {
	const hex = "0123456789ABCDEF"
	if r > 0xFFFF {
		return fmt.Appendf(dst, "u%X", r)
	}
	return append(dst, 'u', hex[r>>12], hex[r>>8&15], hex[r>>4&15], hex[r&15])
}

// spell returns the ASCII for a Latin letter that is more than one with an accent.
func spell(r rune) string {
	switch r {
	case 'ß':
		return "ss"
	case 'æ':
		return "ae"
	case 'œ':
		return "oe"
	case 'ø':
		return "o"
	case 'ł':
		return "l"
	case 'đ', 'ð':
		return "d"
	case 'þ':
		return "th"
	case 'ı':
		return "i"
	default:
		return ""
	}
}
