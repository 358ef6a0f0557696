package solfile_test

import (
	"bytes"
	"slices"
	"testing"

	"github.com/railmilp/railmilp/internal/files/solfile"
	"github.com/railmilp/railmilp/writers"
)

// FuzzRead holds that only feasible values are taken, and that they come back
// unchanged from each form of MIP start.
func FuzzRead(f *testing.F) {
	m := caseNamed("optimal").Model
	for _, seed := range []string{
		"Model status\nOptimal\n# Primal solution values\nFeasible\nObjective -10\n# Columns -1\nx0 1 0\n",
		"Columns\nIndex Primal\n0 0 1 1 x0\n1 BS 0 1 0 x1\n2 0 1 0 x2\n3 0 1 0 x3\nRows\nModel status: Optimal\nObjective value: -10\n",
		"s bas 1 4 f f -10\nj 1 b 1 0\nj 2 l 0 0\nj 3 l 0 0\nj 4 l 0 0\ne o f\n",
		"Problem:\nColumns: 4\nStatus: OPTIMAL\nObjective: obj = -10 (MIN)\nColumn name\n------\n1 x0\n* 1\n2 x1 0\n3 x2 0\n4 x3 0\n",
		"Optimal - objective value -10\n** 0 x0 1 0\n",
		"Value of objective function: -10\nActual values of the variables:\nx0 1\n",
		"solution status: optimal solution found\r\nobjective value: -10\r\nx0 1 (obj:-10)\r\nindslack_r0 2\r\n",
		"\ufeff# Objective value = -10\nx0 1e0\n",
		"NAME start\n C x0 1\nENDATA\n",
		`{"SolutionInfo": {"Status": 2, "ObjVal": "-10"}, "Vars": [{"VarName": "x0", "X": 1}]}`,
		`<CPLEXSolution><header objectiveValue="-10" primalFeasible="1"/><variables><variable name="x0" value="1"/></variables></CPLEXSolution>`,
	} {
		if _, err := solfile.Read([]byte(seed), m); err != nil {
			f.Fatalf("%q: %v", seed, err)
		}
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		values, err := solfile.Read(data, m)
		if err != nil {
			return
		}
		if err := m.Verify(values, 0.01); err != nil {
			t.Fatalf("it accepts %v: %v", values, err)
		}
		for _, name := range []string{"a.sol", "a.mst", "a.cplex.mst", "a.slx"} {
			var start bytes.Buffer
			if err := writers.WriteStart(&start, m, values, name); err != nil {
				t.Fatal(err)
			}
			if again, err := solfile.Read(start.Bytes(), m); err != nil || !slices.Equal(again, values) {
				t.Errorf("%v comes back from %s as %v (%v)", values, name, again, err)
			}
		}
	})
}
