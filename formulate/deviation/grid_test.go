package deviation

import (
	"slices"
	"testing"
)

// Lateness costs 100 at once and 2 a second, up to three minutes.
func TestAFixedChargeIsTheFirstStep(t *testing.T) {
	grid := Grid{Max: 180, Steps: 3}
	if got := grid.stepsOf(Term{Step: 100, Slope: 2}, grid.Max); !slices.Equal(got, []step{{-1, 100}, {0, 120}, {60, 120}, {120, 120}}) {
		t.Errorf("the steps are %v", got)
	}
}

func TestRoundingFollowsTheSteps(t *testing.T) {
	for _, term := range []Term{{Slope: 3}, {Step: 7}, {Slope: 2, Step: 5}} {
		for _, grid := range []Grid{{Max: 0, Steps: 3}, {Max: 2, Steps: 5}, {Max: 10, Steps: 3}, {Max: 60, Steps: 7}} {
			var level int64
			for _, step := range grid.stepsOf(term, 1000) {
				for units := level + 1; units <= level+step.units; units++ {
					if got, ok := grid.RoundUp(term, units); !ok || got != level+step.units || grid.Below(term, got) != level {
						t.Fatalf("%+v on %+v: %d rounds up to %d, want %d", term, grid, units, got, level+step.units)
					}
				}
				level += step.units
			}
			if _, ok := grid.RoundUp(term, level+1); ok {
				t.Errorf("%+v on %+v has a level past %d", term, grid, level)
			}
		}
	}
}
