package ladder

import (
	"strings"
	"testing"
	"time"

	"github.com/railmilp/railmilp"
	"github.com/railmilp/railmilp/internal/test/backendtest"
	"github.com/railmilp/railmilp/internal/test/corridortest"
	"github.com/railmilp/railmilp/internal/test/testenv"
)

// Listing the family departure drops other rows, and takes this bound from 822 to 826.
func TestARungInheritsWhatItsFlagsMiss(t *testing.T) {
	backendtest.Need(t, "highs")
	c, err := newClimber(corridortest.Read(t, testenv.Root("examples", "corridor.json")), Options{Toolkit: railmilp.Builtin(), TimeLimit: time.Hour})
	if err != nil {
		t.Fatal(err)
	}
	for _, cuts := range []string{"arrival", "arrival,departure"} {
		s := &solved{Rung: Rung{Detail: new(Detail)}, step: railmilp.Rung{Options: railmilp.ModelOptions{Cuts: cuts}}}
		if s.f, err = c.formulate(t.Context(), s.step); err == nil {
			err = c.relax(t.Context(), s)
		}
		if c.below = s; err != nil || *s.LPBound > 822 || *s.LPBound < 772 {
			t.Fatalf("%s: %+v, %v", cuts, s.Rung, err)
		}
	}
	if !strings.Contains(c.below.Change, "the rung below") {
		t.Error("the rung does not say that it has more rows than its flags give")
	}
}
