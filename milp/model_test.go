package milp_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/railmilp/railmilp/milp"
)

func Example() {
	var m milp.Model
	items := []string{"tent", "stove"}
	take := m.NewFamily("take", func(dst []byte, key milp.Key) []byte { return append(dst, items[key[0]]...) })
	tent, stove := m.AddCol(take, milp.Key{0}, milp.Binary(-5)), m.AddCol(take, milp.Key{1}, milp.Binary(-3))
	row := m.AtMost(m.NewFamily("weight", nil), milp.Key{}, 4, milp.Term{Col: stove, Coef: 2}, milp.Term{Col: tent, Coef: 3})
	fmt.Printf("%s: %s\n", m.RowName(row), m.FormatRow(row))
	// Output: weight(0): 3 take(tent) + 2 take(stove) ≤ 4
}

// sample has a binary x0, a continuous x1, x1 − 2 x0 ≥ 0, and x0 = 1 ⇒ x1 ≤ 3.
func sample() *milp.Model {
	m := &milp.Model{Offset: 10}
	z, t := m.AddCol(0, milp.Key{}, milp.Binary(1)), m.AddCol(0, milp.Key{}, milp.Column{Upper: 9, Cost: 2})
	m.AtLeast(0, milp.Key{}, 0, milp.Term{Col: t, Coef: 1}, milp.Term{Col: z, Coef: -1}, milp.Term{Col: z, Coef: -1})
	m.AtMost(0, milp.Key{}, 3, milp.Term{Col: z, Coef: 4}, milp.Term{Col: t, Coef: 1}, milp.Term{Col: z, Coef: -4})
	m.OnlyIf(z, true)
	return m
}

func TestTermsAreMergedSortedAndNeverZero(t *testing.T) {
	m := sample()
	if got := m.FormatRow(0) + "; " + m.FormatRow(1); got != "-2 x0 + x1 ≥ 0; x1 ≤ 3" {
		t.Errorf("got %s", got)
	}
	if got, want := m.Size(), (milp.Size{Rows: 2, Columns: 2, Integers: 1, Nonzeros: 3}); got != want {
		t.Errorf("got %+v", got)
	}
	if got := m.Objective([]float64{1, 2}); got != 15 {
		t.Errorf("the objective is %v", got)
	}
}

func TestVerifyNamesWhatIsBroken(t *testing.T) {
	for values, want := range map[[2]float64]string{
		{0, 9}: "<nil>", {1, 3}: "<nil>", {1, 4}: "row r1", {1, 1}: "row r0", {0.5, 2}: "not an integer", {0, 10}: "column x1", {0, math.NaN()}: "column x1",
	} {
		if got := fmt.Sprint(sample().Verify(values[:], 1e-9)); !strings.Contains(got, want) {
			t.Errorf("%v: got %s, want %s", values, got, want)
		}
	}
}

func TestARelaxationLeavesItsModelAlone(t *testing.T) {
	m := sample()
	m.Grow(milp.Size{Rows: 1, Nonzeros: 1})
	lp := m.Relaxed()
	m.Equal(0, milp.Key{}, 1, milp.Term{Col: 0, Coef: 1})
	lp.Equal(0, milp.Key{}, 4, milp.Term{Col: 1, Coef: 1})
	if err := lp.Verify([]float64{0.9, 4}, 1e-9); err != nil {
		t.Error(err)
	}
	if got := m.FormatRow(2); got != "x0 = 1" || !m.Integer[0] || m.RowUpper[1] != 3 {
		t.Errorf("the model has changed: %s", got)
	}
}

func TestRowsSurviveWhileALargeRoomIsPrepared(t *testing.T) {
	const rows = 200_000
	var m milp.Model
	x := m.AddCol(0, milp.Key{}, milp.Binary(0))
	m.AtMost(0, milp.Key{}, 0, milp.Term{Col: x, Coef: 1})
	m.Grow(milp.Size{Rows: rows, Nonzeros: rows})
	room := &m.Value[0]
	for r := 1; r < rows; r++ {
		m.AtMost(0, milp.Key{}, float64(r), milp.Term{Col: x, Coef: float64(r + 1)})
	}
	if room != &m.Value[0] {
		t.Error("the nonzeros were copied")
	}
	for r, upper := range m.RowUpper {
		if upper != float64(r) || m.Value[r] != float64(r+1) {
			t.Fatalf("row %d is %g x ≤ %g", r, m.Value[r], upper)
		}
	}
}
