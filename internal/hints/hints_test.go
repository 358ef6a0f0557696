package hints_test

import (
	"encoding/csv"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/railmilp/railmilp"
	"github.com/railmilp/railmilp/backends"
	"github.com/railmilp/railmilp/internal/test/backendtest"
	"github.com/railmilp/railmilp/internal/test/corridortest"
	"github.com/railmilp/railmilp/internal/test/periodictest"
	"github.com/railmilp/railmilp/internal/test/testenv"
	"github.com/railmilp/railmilp/internal/test/testsolvers"
)

func example(t *testing.T, name string) railmilp.Problem {
	t.Helper()
	p, err := railmilp.ReadProblem(testenv.Root("examples", name+".json"))
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// oneOfEachKind are small enough for the solvers' free editions.
func oneOfEachKind(t *testing.T) []railmilp.Problem {
	t.Helper()
	return []railmilp.Problem{example(t, "junction"), example(t, "valley"), corridortest.Random(1, 6), periodictest.Random(1)}
}

// export writes a model and returns its path, followed by those of its priorities and blocks.
func export(t *testing.T, p railmilp.Problem, name string, opts railmilp.ExportOptions) []string {
	t.Helper()
	dir := t.TempDir()
	paths := []string{filepath.Join(dir, name)}
	for _, file := range []*string{&opts.PrioritiesFile, &opts.BlocksFile} {
		if *file != "" {
			*file = filepath.Join(dir, *file)
			paths = append(paths, *file)
		}
	}
	if _, err := railmilp.ExportFile(t.Context(), p, paths[0], opts); err != nil {
		t.Fatalf("%s: %v", p.Kind(), err)
	}
	return paths
}

// fileOptimum returns the optimum of a problem's model without hints, as a file has it.
func fileOptimum(t *testing.T, p railmilp.Problem) float64 {
	t.Helper()
	f, err := railmilp.Formulate(t.Context(), p, railmilp.ModelOptions{})
	if err != nil {
		t.Fatal(err)
	}
	r, err := backendtest.Need(t, "highs").Solve(t.Context(), f.Model, backends.Options{})
	if err != nil || r.Status != backends.Optimal {
		t.Fatalf("%s: got %s and error %v", p.Kind(), r.Status, err)
	}
	if f.Model.Maximise {
		return -r.Objective
	}
	return r.Objective
}

// TestHintsKeepTheOptimum has each solver read every kind's hints, in both formats.
func TestHintsKeepTheOptimum(t *testing.T) {
	problems := oneOfEachKind(t)
	var optima []float64
	for _, p := range problems {
		optima = append(optima, fileOptimum(t, p))
	}
	for name, opts := range map[string]railmilp.ExportOptions{
		"gurobi": {PrioritiesFile: "m.ord"}, "cplex": {PrioritiesFile: "m.cplex.ord"}, "xpress": {PrioritiesFile: "m.dir"}, "scip": {BlocksFile: "m.dec"},
	} {
		t.Run(name, func(t *testing.T) {
			opts.Lazy, opts.CutsAs = true, "user"
			var models [][]string
			for _, p := range problems {
				models = append(models, export(t, p, "m.mps", opts), export(t, p, "m.lp", opts))
			}
			for i, seen := range testsolvers.Named(name).ReadHints(t, models...) {
				p, padding := problems[i/2], i%2
				hasCuts := p.Kind() != "periodic"
				if math.Abs(seen.Objective-optima[i/2]) > 1e-3 || seen.Lazy <= padding || hasCuts && seen.Cuts <= padding || len(seen.Priorities)+seen.Blocks < 2 {
					t.Errorf("%s in %s: got %+v, want the optimum %v", p.Kind(), filepath.Base(models[i][0]), seen, optima[i/2])
				}
			}
		})
	}
}

func TestCPLEXSolvesByOurBendersBlocks(t *testing.T) {
	problems := oneOfEachKind(t)
	var models [][]string
	for _, p := range problems {
		models = append(models, export(t, p, "m.mps", railmilp.ExportOptions{BlocksFile: "m.ann"}))
	}
	for i, seen := range testsolvers.Named("cplex").ReadHints(t, models...) {
		if want := fileOptimum(t, problems[i]); math.Abs(seen.Objective-want) > 1e-3 || seen.Blocks == 0 {
			t.Errorf("%s: got %+v, want the optimum %v", problems[i].Kind(), seen, want)
		}
	}
}

func TestMap(t *testing.T) {
	for name, want := range map[string][]string{
		"valley":   {"time(R11,Ashby)|time|R11||Ashby||28800|", "take(R11,Birch.1)|take|R11||Birch|1|0|1|binary", "ahead(R11,R12,Birch)|ahead|R11|R12|Birch|", "constant|constant|||||1|1|integer"},
		"junction": {"take(IC501,Birch.1)|take|IC501||Birch|"},
		"corridor": {"run(Freight_51,Piacenza,0)|run|Freight 51||Piacenza||0|1|binary"},
		"lakeside": {"depart(IC1,Harbour,Market)|depart|IC1||Harbour||0|59|integer"},
	} {
		path := filepath.Join(t.TempDir(), "m.csv")
		options := railmilp.ExportOptions{MapFile: path}
		if name == "valley" {
			options.BigM = "bounds" // a cutoff leaves it few choices
		}
		result, err := railmilp.ExportFile(t.Context(), example(t, name), path+".lp", options)
		if err != nil {
			t.Fatal(err)
		}
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		records, err := csv.NewReader(strings.NewReader(strings.TrimPrefix(string(text), "\ufeff"))).ReadAll()
		if extra := len(records) - 1 - result.Columns; err != nil || extra < 0 || extra > 1 {
			t.Fatalf("%s: %d lines for %d columns (%v)", name, len(records), result.Columns, err)
		}
		for _, line := range append(want, "name|family|train|other_train|place|track|lower|upper|type") {
			if !slices.ContainsFunc(records, func(fields []string) bool { return strings.HasPrefix(strings.Join(fields, "|"), line) }) {
				t.Errorf("%s: no line starts with %s", name, line)
			}
		}
	}
}

func TestPrioritiesPutTrainsBeforePassengers(t *testing.T) {
	text, err := os.ReadFile(export(t, example(t, "lakeside"), "m.lp", railmilp.ExportOptions{PrioritiesFile: "m.ord"})[1])
	if err != nil {
		t.Fatal(err)
	}
	got := map[string]string{}
	for line := range strings.Lines(string(text)) {
		if family, _, ok := strings.Cut(line, "("); ok {
			got[family] = strings.Fields(line)[1]
		}
	}
	if got["lane"] != "3" || got["turns"] != "2" || got["flow"] != "1" || got["depart"] != "" {
		t.Errorf("got %v", got)
	}
}

func TestWhatCannotBeWrittenIsRefusedFirst(t *testing.T) {
	dir := t.TempDir()
	in := func(name string) string { return filepath.Join(dir, name) }
	for want, opts := range map[string]railmilp.ExportOptions{
		"must end in .csv":        {MapFile: in("m.json")},
		".cplex.ord (CPLEX)":      {PrioritiesFile: in("m.txt")},
		".dec (SCIP, GCG)":        {BlocksFile: in("m.txt")},
		"takes no lazy":           {BlocksFile: in("m.ann"), Lazy: true},
		"--relax leaves out":      {Relax: true, Lazy: true},
		"are for MPS and LP":      {Format: railmilp.SMTLIB, MapFile: in("m.csv")},
		"takes no indicator rows": {BlocksFile: in("m.ann"), ModelOptions: railmilp.ModelOptions{BigM: "indicator"}},
	} {
		if _, err := railmilp.ExportFile(t.Context(), example(t, "junction"), in("m.mps"), opts); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got error %v, want %q", err, want)
		}
	}
	if left, err := os.ReadDir(dir); err != nil || len(left) > 0 {
		t.Errorf("it wrote %v (%v)", left, err)
	}
	opts := railmilp.Options{ModelOptions: railmilp.ModelOptions{CutsAs: "user"}}
	if _, err := railmilp.Solve(t.Context(), example(t, "junction"), opts); err == nil || !strings.Contains(err.Error(), "is for export") {
		t.Errorf("got error %v", err)
	}
}
