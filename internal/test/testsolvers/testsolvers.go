// Package testsolvers has real solvers read model files and write solution
// files, as a user would, for tests. It skips a test whose solver is absent.
package testsolvers

import (
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/railmilp/railmilp/internal/files/cache"
	"github.com/railmilp/railmilp/internal/test/testenv"
)

// Python returns an interpreter that has a package.
func Python(t testing.TB, module string) string {
	t.Helper()
	testenv.Full(t)
	pythons, err := cache.Pythons()
	if err != nil {
		t.Fatal(err)
	}
	const find = "import importlib.util, sys; sys.exit(importlib.util.find_spec(sys.argv[1]) is None)"
	for _, python := range pythons {
		cmd := exec.CommandContext(t.Context(), python, "-c", find, module)
		if cmd.Dir = t.TempDir(); cmd.Run() == nil {
			return python
		}
	}
	t.Skipf("the Python package %s is not installed", module)
	return ""
}

// Solver is a solver that reads files.
type Solver struct {
	Name string
	// Formats lists the extensions of the model files that it reads.
	Formats    []string
	Indicators bool
	// Start is the ending of the MIP starts that it reads, or "".
	Start string
	// module is its Python package, or "" for a program.
	module string
}

// All returns the solvers.
func All() []Solver {
	both := []string{"mps", "lp"}
	return []Solver{
		{Name: "highs", Formats: both, Start: ".sol"},
		{Name: "cbc", Formats: both, Start: ".cbc"},
		{Name: "glpk", Formats: both},
		{Name: "lpsolve", Formats: []string{"mps"}},
		{Name: "scip", Formats: both, Indicators: true, Start: ".sol", module: "pyscipopt"},
		{Name: "gurobi", Formats: both, Indicators: true, Start: ".mst", module: "gurobipy"},
		{Name: "cplex", Formats: both, Indicators: true, Start: ".cplex.mst", module: "cplex"},
		{Name: "xpress", Formats: both, Indicators: true, Start: ".slx", module: "xpress"},
	}
}

// Named returns one of [All], or "highspy", which is a later HiGHS in Python.
func Named(name string) Solver {
	all := append(All(), Solver{Name: "highspy", Formats: []string{"mps", "lp"}, Start: ".sol", module: "highspy"})
	return all[slices.IndexFunc(all, func(s Solver) bool { return s.Name == name })]
}

// Reads reports whether the solver reads a model of that format and kind.
func (s Solver) Reads(format string, indicators bool) bool {
	return slices.Contains(s.Formats, format) && (s.Indicators || !indicators)
}

// Job is a model file to solve to a proven optimum.
type Job struct {
	Model string
	// Start is a MIP start, or "".
	Start string
	// AllStyles asks for a solution file in each style, where that takes more solves.
	AllStyles bool
}

// Answer is what a solver leaves.
type Answer struct {
	// Files are the solution files. Some solvers write none without a solution.
	Files []string
	// Start is where Gurobi and CPLEX write a MIP start of their solution.
	Start string
	Log   string
	// TooLarge says that the solver's free edition refused the model.
	TooLarge bool
}

// Solve returns an answer for each job.
func (s Solver) Solve(t testing.TB, jobs ...Job) []Answer {
	t.Helper()
	dirs, batch := make([]string, len(jobs)), []string{testenv.Root("internal", "test", "testsolvers", "solve_files.py"), s.Name}
	for i, job := range jobs {
		dirs[i] = t.TempDir()
		batch = append(batch, job.Model, job.Start, dirs[i])
		if s.module == "" {
			s.runProgram(t, job, dirs[i])
		}
	}
	if s.module != "" {
		run(t, t.TempDir(), Python(t, s.module), batch...)
	}
	answers := make([]Answer, len(jobs))
	for i, dir := range dirs {
		log, err := os.ReadFile(filepath.Join(dir, "log"))
		if err != nil {
			t.Fatal(err)
		}
		files, _ := filepath.Glob(filepath.Join(dir, "answer*")) // the pattern is sound
		answers[i] = Answer{Files: files, Start: filepath.Join(dir, "start.mst"), Log: string(log), TooLarge: strings.Contains(string(log), "too large for this edition")}
	}
	return answers
}

func (s Solver) runProgram(t testing.TB, job Job, dir string) {
	t.Helper()
	switch s.Name {
	case "highs":
		runHiGHS(t, job, dir)
	case "cbc":
		args := []string{job.Model}
		if job.Start != "" {
			args = append(args, "preprocess", "off", "mipstart", job.Start)
		}
		run(t, dir, testenv.Program(t, "cbc"), append(args, "solve", "solution", "answer", "printingOptions", "all", "solution", "answer-all")...)
	case "glpk":
		format := "--freemps"
		if filepath.Ext(job.Model) == ".lp" {
			format = "--lp"
		}
		run(t, dir, testenv.Program(t, "glpsol"), format, job.Model, "-w", "answer", "-o", "answer-report")
	case "lpsolve":
		run(t, dir, testenv.Program(t, "lp_solve"), "-fmps", job.Model, "-S4")
		if err := os.Link(filepath.Join(dir, "log"), filepath.Join(dir, "answer")); err != nil {
			t.Fatal(err)
		}
	}
}

func runHiGHS(t testing.TB, job Job, dir string) {
	t.Helper()
	program, styles := highsProgram(t), []string{"0"}
	if job.AllStyles {
		styles = []string{"0", "1", "2", "3", "4"}
	}
	for _, style := range styles {
		options := "threads=1\nmip_rel_gap=0\nwrite_solution_style=" + style + "\n"
		if err := os.WriteFile(filepath.Join(dir, "options"), []byte(options), 0o600); err != nil {
			t.Fatal(err)
		}
		args := []string{job.Model, "--options_file", "options", "--solution_file", "answer-" + style}
		if job.Start != "" {
			args = append(args, "--read_solution_file", job.Start)
		}
		run(t, dir, program, args...)
	}
}

// highsProgram prefers the program that came with the library in the cache.
func highsProgram(t testing.TB) string {
	t.Helper()
	testenv.Full(t)
	pattern, err := cache.Path("highs-*", "highs")
	if paths, _ := filepath.Glob(pattern); err == nil && len(paths) > 0 {
		return paths[len(paths)-1]
	}
	return testenv.Program(t, "highs")
}

// run runs a program in a folder, with its output in the file "log" there.
func run(t testing.TB, dir, program string, args ...string) {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), 5*time.Minute)
	defer cancel()
	cmd := exec.CommandContext(ctx, program, args...)
	cmd.Dir = dir
	out, err := cmd.CombinedOutput()
	// lp_solve's exit status is 2 for infeasible and 3 for unbounded.
	if err != nil && !strings.Contains(string(out), "This problem is") {
		t.Fatalf("%s %q: %v\n%s", program, args[:min(len(args), 3)], err, out[max(0, len(out)-2000):])
	}
	if err := os.WriteFile(filepath.Join(dir, "log"), out, 0o600); err != nil {
		t.Fatal(err)
	}
}
