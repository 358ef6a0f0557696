package suggest

import (
	"strings"
	"testing"
)

func TestHint(t *testing.T) {
	known := []string{"Bern", "Basel", "min_duration"}
	for word, want := range map[string]string{
		"Bren":        `; did you mean "Bern"?`,
		"BASEL":       `; did you mean "Basel"?`,
		"minDuration": `; did you mean "min_duration"?`,
		"Zürich":      "",
	} {
		if got := Hint(word, known); got != want {
			t.Errorf("Hint(%q) = %q, want %q", word, got, want)
		}
	}
	if got, want := Hint("Zu\u0308rich", []string{"Zürich"}), `; its accents are encoded differently from those of "Z\u00fcrich"`; got != want {
		t.Errorf("Hint = %q, want %q", got, want)
	}
	if got, want := Among("Zürich", known), "; choose from Bern, Basel, min_duration"; got != want {
		t.Errorf("Among = %q, want %q", got, want)
	}
}

func TestAmongMany(t *testing.T) {
	known := strings.Fields("a b c d e f g h i j k l Oberwinterthur")
	if got, want := AmongMany("Winterthur Ost", known), `; of 13 choices, the nearest is "Oberwinterthur"`; got != want {
		t.Errorf("AmongMany = %q, want %q", got, want)
	}
	if got := AmongMany("a", nil); got != "" {
		t.Errorf("AmongMany = %q, with nothing to choose from", got)
	}
	if got, want := AmongMany("Winterthur Ost", known[:2]), "; choose from a, b"; got != want {
		t.Errorf("AmongMany = %q, want %q", got, want)
	}
}
