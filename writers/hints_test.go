package writers_test

import (
	"bytes"
	"io"
	"maps"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/railmilp/railmilp/internal/test/testenv"
	"github.com/railmilp/railmilp/internal/test/testsolvers"
	"github.com/railmilp/railmilp/milp"
	"github.com/railmilp/railmilp/writers"
)

const twoShopsOptimum = -37

// twoShops has two blocks of an integer and a continuous column. Its optimum needs
// every row but the cut, so a reader that loses one finds another.
func twoShops() (*milp.Model, []writers.Pool) {
	m := new(milp.Model)
	build, late, row := m.NewFamily("make", nil), m.NewFamily("late", nil), m.NewFamily("row", nil)
	x := m.AddCol(build, milp.Key{1}, milp.Column{Upper: 9, Cost: -10, Integer: true})
	y := m.AddCol(build, milp.Key{2}, milp.Column{Upper: 9, Cost: -7, Integer: true})
	s := m.AddCol(late, milp.Key{1}, milp.Column{Upper: 99, Cost: 1})
	u := m.AddCol(late, milp.Key{2}, milp.Column{Upper: 99, Cost: 2})
	term := func(c milp.Col, coef float64) milp.Term { return milp.Term{Col: c, Coef: coef} }
	m.AtLeast(row, milp.Key{0}, -5, term(x, -1), term(y, -1))
	m.AddRow(row, milp.Key{1}, 0, 50, term(s, 1), term(x, -1))
	m.AtLeast(row, milp.Key{2}, -11, term(x, -2), term(y, -2))
	m.AtLeast(row, milp.Key{3}, -3, term(x, -1))
	m.AtLeast(row, milp.Key{4}, 0, term(u, 1), term(y, -1))
	return m, []writers.Pool{writers.Lazy, writers.Lazy, writers.UserCut, writers.Lazy, writers.Ordinary}
}

func saved(t *testing.T, name string, content func(io.Writer) error) string {
	t.Helper()
	var text bytes.Buffer
	path := filepath.Join(t.TempDir(), name)
	if err := content(&text); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(path, text.Bytes(), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func savedPooled(t *testing.T, f writers.Format) string {
	t.Helper()
	m, pools := twoShops()
	return saved(t, "m."+string(f), func(w io.Writer) error { return writers.WriteWith(w, m, f, writers.Options{Pools: pools}) })
}

func TestSolversReadPoolsAndPriorities(t *testing.T) {
	m, _ := twoShops()
	for name, c := range map[string]struct {
		ending string
		want   map[string]int
	}{
		"gurobi": {".ord", map[string]int{"make(1)": 2, "make(2)": 9}},
		"cplex":  {".cplex.ord", map[string]int{"make(1)": 2, "make(2)": 9}},
		"xpress": {".dir", map[string]int{"make(1)": 498, "make(2)": 491}},
		"scip":   {},
	} {
		t.Run(name, func(t *testing.T) {
			var hints []string
			if c.ending != "" {
				hints = append(hints, saved(t, "p"+c.ending, func(w io.Writer) error { return writers.WritePriorities(w, m, []int{2, 9, 5, 0}, c.ending) }))
			}
			seen := testsolvers.Named(name).ReadHints(t, append([]string{savedPooled(t, writers.MPS)}, hints...), append([]string{savedPooled(t, writers.LP)}, hints...))
			for padding, got := range seen { // an LP file has one more row in each pool
				if math.Abs(got.Objective-twoShopsOptimum) > 1e-6 || got.Lazy < 2 || got.Lazy > 2+2*padding || got.Cuts < 1 || got.Cuts > 1+padding || !maps.Equal(got.Priorities, c.want) {
					t.Errorf("file %d: got %+v", padding, got)
				}
			}
		})
	}
}

// TestNoSolverMisreadsPools gives the files to solvers that have no pools.
func TestNoSolverMisreadsPools(t *testing.T) {
	const highspy = "import highspy, sys; h = highspy.Highs(); h.readModel(sys.argv[1]); h.run()"
	for _, f := range []writers.Format{writers.MPS, writers.LP} {
		path := savedPooled(t, f)
		for _, command := range [][]string{
			{testenv.Program(t, "cbc"), path, "solve"},
			{testenv.Program(t, "glpsol"), map[writers.Format]string{writers.MPS: "--freemps", writers.LP: "--lp"}[f], path},
			{testenv.Program(t, "lp_solve"), "-fmps", path},
			{testsolvers.Python(t, "highspy"), "-c", highspy, path},
		} {
			out, _ := exec.CommandContext(t.Context(), command[0], command[1:]...).CombinedOutput() // a refusal is as good
			text := strings.ToLower(string(out))
			refused := strings.Contains(text, "error") || strings.Contains(text, "unrecognized")
			if solved := strings.Contains(text, "optimal"); solved && !strings.Contains(text, " -37") || !solved && !refused {
				t.Errorf("%s on %s:\n%s", command[0], f, out)
			}
		}
	}
}

func TestSolversReadBlocks(t *testing.T) {
	m, _ := twoShops()
	for _, f := range []writers.Format{writers.MPS, writers.LP} {
		model := saved(t, "m."+string(f), func(w io.Writer) error { return writers.Write(w, m, f) })
		dec := saved(t, "b.dec", func(w io.Writer) error { return writers.WriteBlocks(w, m, f, []int{4, 7, 4, 7}) })
		seen := testsolvers.Named("scip").ReadHints(t, []string{model, dec}, []string{savedPooled(t, f), dec})
		if f == writers.LP {
			ann := saved(t, "b.ann", func(w io.Writer) error { return writers.WriteBenders(w, m, f) })
			seen = append(seen, testsolvers.Named("cplex").ReadHints(t, []string{model, ann})...)
		} else if err := writers.WriteBenders(io.Discard, m, f); err == nil || !strings.Contains(err.Error(), "row(1)") {
			t.Errorf("got error %v for a range", err)
		}
		for i, got := range seen {
			if got.Blocks != 2 || math.Abs(got.Objective-twoShopsOptimum) > 1e-6 {
				t.Errorf("%s, case %d: got %+v", f, i, got)
			}
		}
	}
}

func TestOrdinaryPoolsChangeNoByte(t *testing.T) {
	m, pools := twoShops()
	for _, f := range []writers.Format{writers.MPS, writers.LP} {
		var plain, pooled bytes.Buffer
		if writers.Write(&plain, m, f) != nil || writers.WriteWith(&pooled, m, f, writers.Options{Pools: make([]writers.Pool, len(pools))}) != nil || plain.String() != pooled.String() {
			t.Errorf("got\n%s\nand\n%s", &plain, &pooled)
		}
	}
}
