package external

import (
	"encoding/binary"
	"math"
	"os"
	"path/filepath"
	"testing"

	"github.com/railmilp/railmilp/milp"
)

// FuzzProgramOutput gives a job whatever a program may leave: a log, and CBC's binary solution.
func FuzzProgramOutput(f *testing.F) {
	exact, err := binary.Append(nil, binary.NativeEndian, struct {
		Rows, Cols uint32
		Numbers    [5]float64
	}{1, 2, [5]float64{7, 1, 0, 1, 0}})
	if err != nil {
		f.Fatal(err)
	}
	f.Add("Lower bound:   12.500\nEnumerated nodes:   3\n", exact)
	j := &job{dir: f.TempDir(), m: &milp.Model{}}
	for range 2 {
		j.m.AddCol(0, milp.Key{}, milp.Binary(1))
	}
	f.Fuzz(func(t *testing.T, log string, exact []byte) {
		if err := os.WriteFile(filepath.Join(j.dir, exactFile), exact, 0o600); err != nil {
			t.Fatal(err)
		}
		j.log = log
		if values, err := j.cbcValues(); err == nil && len(values) != j.m.NumCols() {
			t.Errorf("the values are %v", values)
		}
		if bound := j.logged(`^Lower bound: +(\S+)`); math.IsNaN(bound) || math.IsInf(bound, 1) {
			t.Errorf("the bound is %v", bound)
		}
		if nodes := j.count(`^Enumerated nodes: +(\d+)`); nodes < 0 {
			t.Errorf("the nodes are %d", nodes)
		}
	})
}
