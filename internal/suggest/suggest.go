// Package suggest finds the word that a user probably meant.
package suggest

import (
	"fmt"
	"strings"

	"golang.org/x/text/unicode/norm"
)

// longest is the length in bytes past which a word is taken for no typing slip.
const longest = 200

// Hint returns `; did you mean "Bern"?` for the known word nearest to word, or
// "" if none is near.
func Hint(word string, known []string) string {
	if len(word) > longest {
		return ""
	}
	best := nearest(word, known, max(1, len(letters(strings.TrimSpace(word)))/3))
	switch {
	case best == "":
		return ""
	case best != word && norm.NFC.String(best) == norm.NFC.String(word): // the two look the same
		return fmt.Sprintf("; its accents are encoded differently from those of %+q", best)
	}
	return fmt.Sprintf("; did you mean %q?", best)
}

// Closest returns the known word nearest to word, however far, or "" if none is known.
func Closest(word string, known []string) string {
	return nearest(word[:min(len(word), longest)], known, longest)
}

func nearest(word string, known []string, most int) (best string) {
	typed := letters(strings.TrimSpace(word))
	for _, candidate := range known {
		if len(candidate) > longest {
			continue
		}
		if d := distance(typed, letters(candidate)); d <= most {
			best, most = candidate, d-1
		}
	}
	return best
}

func letters(text string) []rune { return []rune(strings.ToLower(norm.NFC.String(text))) }

// Among is [Hint], but lists the known words if none is near.
func Among(word string, known []string) string {
	if hint := Hint(word, known); hint != "" || len(known) == 0 {
		return hint
	}
	return "; choose from " + strings.Join(known, ", ")
}

// AmongMany is [Among] for words that may be too many to list: it then names the closest.
func AmongMany(word string, known []string) string {
	const listed = 12
	if len(known) <= listed || Hint(word, known) != "" {
		return Among(word, known)
	}
	return fmt.Sprintf("; of %d choices, the nearest is %q", len(known), Closest(word, known))
}

// distance counts the insertions, deletions, replacements and swaps of
// neighbours that turn a into b.
func distance(a, b []rune) int {
	older, old, row := make([]int, len(b)+1), make([]int, len(b)+1), make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := 1; i <= len(a); i++ {
		older, old, row = old, row, older
		row[0] = i
		for j := 1; j <= len(b); j++ {
			replace := old[j-1]
			if a[i-1] != b[j-1] {
				replace++
			}
			row[j] = min(replace, old[j]+1, row[j-1]+1)
			if i > 1 && j > 1 && a[i-1] == b[j-2] && a[i-2] == b[j-1] {
				row[j] = min(row[j], older[j-2]+1)
			}
		}
	}
	return row[len(b)]
}
