// Package spelling spells names in the characters that every reader of model files takes.
package spelling

import (
	"fmt"
	"hash/fnv"
	"slices"
	"unicode/utf8"
)

// longest leaves room for a count of repeats within the writers' limit on a name.
const longest = 86

// Fit escapes the name at text[begin:]. If it is then too long, its end gives way
// to a digest of the whole.
func Fit(text []byte, begin int) []byte {
	name := text[begin:]
	if startsLikeNumber(name) || slices.ContainsFunc(name, func(b byte) bool { return b >= utf8.RuneSelf || portableASCII[b] != b }) {
		text = AppendEscaped(text[:begin], slices.Clone(name))
	}
	if len(text)-begin <= longest {
		return text
	}
	digest := fnv.New32a()
	_, _ = digest.Write(text[begin:]) // a hash never fails
	return fmt.Appendf(text[:begin+longest-10], "_%08x)", digest.Sum32())
}
