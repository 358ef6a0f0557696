package validinequalities_test

import (
	"math"
	"slices"
	"testing"

	"github.com/railmilp/railmilp/backends"
	"github.com/railmilp/railmilp/formulate/eventbased"
	"github.com/railmilp/railmilp/milp"
	"github.com/railmilp/railmilp/validinequalities"
)

// cutsOff returns a family's number of rows, and how many of them some integer
// solution of the model's other rows breaks.
func cutsOff(t *testing.T, m *milp.Model, family string) (rows, broken int) {
	t.Helper()
	lower, upper := slices.Clone(m.RowLower), slices.Clone(m.RowUpper)
	var cuts []milp.Row
	for r := range milp.Row(m.NumRows()) {
		if f, _ := m.RowFamily(r); m.FamilyName(f) == family {
			cuts, m.RowLower[r], m.RowUpper[r] = append(cuts, r), math.Inf(-1), math.Inf(1)
		}
	}
	clear(m.Cost)
	for _, r := range cuts {
		for _, side := range [][2]float64{{math.Inf(-1), lower[r] - 0.5}, {upper[r] + 0.5, math.Inf(1)}} {
			if m.RowLower[r], m.RowUpper[r] = side[0], side[1]; side[0] != side[1] && solve(t, m).Status != backends.Infeasible {
				broken++
			}
		}
		m.RowLower[r], m.RowUpper[r] = math.Inf(-1), math.Inf(1)
	}
	return len(cuts), broken
}

// A solver may drop a user cut, and may reason as if it were not there.
func TestImpliedFamiliesCutOffNoIntegerSolution(t *testing.T) {
	const enough = 25 // rows for each kind of program
	for _, f := range validinequalities.Families() {
		var rows [3]int
		broken := 0
		for seed := range uint64(60) {
			for kind, program := range programs(seed) {
				if rows[kind] >= enough || f.Implied == nil && (f.Name != "vie1" || broken > 0) {
					continue
				}
				if m := build(t, program, eventbased.Options{BigM: []string{"bounds", "global"}[seed%2]}, f); f.Implied == nil || f.Implied(m) {
					some, bad := cutsOff(t, m.MILP, f.RowFamily())
					rows[kind], broken = rows[kind]+some, broken+bad
				}
			}
		}
		// vie1 is known to cut some off, which shows that the test can see it.
		if f.Implied != nil && (broken > 0 || rows == [3]int{}) || f.Name == "vie1" && broken == 0 {
			t.Errorf("%s: %d of %v rows cut off a solution", f.Name, broken, rows)
		}
	}
}
