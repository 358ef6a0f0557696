package tracks_test

import (
	"testing"

	"github.com/railmilp/railmilp/formulate/internal/tracks"
)

func TestPlace(t *testing.T) {
	for want, names := range map[string][]string{
		"Bern":       {"Bern.1", "Bern.2", "Bern.12"},
		"St. Gallen": {"St. Gallen 1", "St. Gallen 2"},
		"Zürich":     {"Zürich/3", "Zürich/4"},
		"loop_a":     {"loop_a_1", "loop_a_2"},
		"Thun.1":     {"Thun.1"},
		"Biel.1":     {"Biel.1", "Bielefeld.2"},
		"op3":        {"op3", "op4"},
		".1":         {".1", ".2"},
	} {
		if got := tracks.Place(names); got != want {
			t.Errorf("%q: got %q, want %q", names, got, want)
		}
	}
}
