package railmilp_test

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/railmilp/railmilp"
	"github.com/railmilp/railmilp/backends"
	"github.com/railmilp/railmilp/formulate"
	"github.com/railmilp/railmilp/formulate/disjunctive"
	"github.com/railmilp/railmilp/internal/test/backendtest"
	"github.com/railmilp/railmilp/internal/test/testenv"
	"github.com/railmilp/railmilp/internal/test/testproblems"
	"github.com/railmilp/railmilp/internal/test/testsolvers"
	"github.com/railmilp/railmilp/milp"
	"github.com/railmilp/railmilp/milp/lpfile"
)

func rowsOf(t *testing.T, text string) *lpfile.File {
	t.Helper()
	file, err := lpfile.Parse("rows.lp", []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	return file
}

func formulated(t *testing.T, p railmilp.Problem, opts railmilp.ModelOptions) *formulate.Formulation {
	t.Helper()
	f, err := railmilp.Formulate(t.Context(), p, opts)
	if err != nil {
		t.Fatal(err)
	}
	return f
}

// namesIn returns the names of a model's columns, by family.
func namesIn(f *formulate.Formulation) map[string][]string {
	names := map[string][]string{}
	for c := range milp.Col(f.Model.NumCols()) {
		names[f.Column(c).Family] = append(names[f.Column(c).Family], f.Model.ColName(c))
	}
	return names
}

func solveWith(t *testing.T, p railmilp.Problem, rows string) railmilp.Result {
	t.Helper()
	return solveMILP(t, p, railmilp.ModelOptions{Backend: "highs", Add: rowsOf(t, rows)})
}

func TestARowOnTwoTimesHasTheOptimumOfAConnection(t *testing.T) {
	t.Parallel()
	bound := 0
	for seed := range testenv.Cases(uint64(60)) {
		p, random := testproblems.Dispatch(seed), rand.New(rand.NewPCG(seed, 14))
		times := namesIn(formulated(t, p, railmilp.ModelOptions{Editable: true, Cuts: "none"}))["time"]
		from, to, gap := random.IntN(len(times)), random.IntN(len(times)), int64(random.IntN(4)*random.IntN(40))
		connected := disjunctive.WithArcs(p, []disjunctive.Arc{{From: disjunctive.Event(from + 1), To: disjunctive.Event(to + 1), Gap: gap}})
		want, before := testproblems.DispatchOptimum(connected), testproblems.DispatchOptimum(p)
		if from == to || before == nil {
			continue
		}
		got := solveWith(t, p, fmt.Sprintf("%s - %s >= %d", times[to], times[from], gap))
		if want == nil && got.Status != railmilp.Infeasible || want != nil && (got.Status != railmilp.Optimal || *got.Objective != want.Objective() || !connected.Check(got.Solution).OK()) {
			t.Errorf("seed %d: got %+v, want %v", seed, got, want)
		}
		if want != nil && want.Objective() > before.Objective() {
			bound++
		}
	}
	if bound < testenv.Cases(5) {
		t.Errorf("only %d rows bound", bound)
	}
}

// randomRules returns rows over any of a model's names, and often an objective.
func randomRules(f *formulate.Formulation, random *rand.Rand) string {
	var cols []milp.Col
	for c := range milp.Col(f.Model.NumCols()) {
		if _, optional := f.Present(c); !optional && !slices.Contains([]string{"rank", "starts_after"}, f.Column(c).Family) {
			cols = append(cols, c)
		}
	}
	var text strings.Builder
	if random.IntN(2) == 0 {
		text.WriteString([]string{"min: obj + 2 z;", "min: z;", "max: -3 obj - z + 7;"}[random.IntN(3)] + "\n")
	}
	for range 1 + random.IntN(2) {
		value := 0.0
		for range 1 + random.IntN(3) {
			c, coef := cols[random.IntN(len(cols))], []float64{1, 1, -1, 2, -3}[random.IntN(5)]
			fmt.Fprintf(&text, "%+g %s ", coef, f.Model.ColName(c))
			value += coef * min(f.Start[c]+float64(random.IntN(3)*random.IntN(9)), f.Model.Upper[c])
		}
		fmt.Fprintf(&text, "%s %g;\n", []string{">=", "<=", "=", "- z <=", "+ z >="}[random.IntN(5)], value)
	}
	return text.String() + "Bounds\n z <= 50\n"
}

// The reference is the whole editable model with no cuts, whose windows are hours wider
// than these problems need. Solve narrows, cuts and finds a start.
func TestSolvingWithAnyRulesAgreesWithTheWholeEditableModel(t *testing.T) {
	t.Parallel()
	backend, proven := backendtest.Need(t, "highs"), 0
	for seed := range testenv.Cases(uint64(80)) {
		p := anyProblem(seed/2*4 + seed%2)
		plain := formulated(t, p, railmilp.ModelOptions{Editable: true})
		if plain.Start == nil {
			continue
		}
		rules := randomRules(plain, rand.New(rand.NewPCG(seed, 14)))
		whole := formulated(t, p, railmilp.ModelOptions{Add: rowsOf(t, rules), Cuts: "none"})
		want, err := backend.Solve(t.Context(), whole.Model, backends.Options{})
		if err != nil {
			t.Fatal(err)
		}
		got := solveWith(t, p, rules)
		value, bound := cmp.Or(got.ModelObjective, got.Objective), cmp.Or(got.ModelBound, got.Bound)
		if got.Status == railmilp.Optimal || got.Status == railmilp.Infeasible {
			proven++
		}
		if (value == nil) != (want.Values == nil) || value != nil && math.Abs(*value-want.Objective) > 0.1 || bound != nil && value != nil && *bound != *value {
			t.Errorf("seed %d, with\n%s: %s at %v (%q), want %s at %v", seed, rules, got.Status, cmp.Or(value, new(math.NaN())), got.Reasons, want.Status, want.Objective)
		}
	}
	if proven < testenv.Cases(40) {
		t.Errorf("only %d were proven", proven)
	}
}

func TestAnyTimetableIsASolutionOfTheEditableModelAndKeepsItsTimes(t *testing.T) {
	t.Parallel()
	backend := backendtest.Need(t, "highs")
	for seed := range testenv.Cases(uint64(40)) {
		p, random := anyProblem(seed/2*4+seed%2), rand.New(rand.NewPCG(seed, 14))
		textbook := formulated(t, p, railmilp.ModelOptions{Editable: true, BigM: "horizon", Cuts: "none"})
		for c := range textbook.Model.Cost {
			textbook.Model.Cost[c] = float64(random.IntN(7) - 2)
		}
		odd, err := backend.Solve(t.Context(), textbook.Model, backends.Options{NodeLimit: 20})
		if err != nil || odd.Values == nil {
			continue
		}
		s, err := textbook.Decode(odd.Values)
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		f := formulated(t, p, railmilp.ModelOptions{Editable: true, Cuts: "all", Start: s})
		back, err := f.Decode(f.Start)
		if err := cmp.Or(err, f.Model.Verify(f.Start, 1e-6)); err != nil || back.Objective() != s.Objective() {
			t.Errorf("seed %d: %v comes back as %v: %v", seed, s, back, err)
		}
	}
}

func TestARowHoldsWhereverItIsAdded(t *testing.T) {
	const first, second, gap = "time(IC501,Cedar_Dale)", "time(IC502,Cedar_Dale)", 1800
	p := testproblems.ReadDispatch(t, testenv.Root("examples", "single-track.json"))
	f := formulated(t, p, railmilp.ModelOptions{Editable: true})
	times := namesIn(f)["time"]
	from, to := slices.Index(times, first), slices.Index(times, second)
	connected := disjunctive.WithArcs(p, []disjunctive.Arc{{From: disjunctive.Event(from + 1), To: disjunctive.Event(to + 1), Gap: gap}})
	want, err := railmilp.Solve(t.Context(), connected, railmilp.Options{Threads: 1})
	if err != nil || want.Status != railmilp.Optimal || *want.Objective <= 3330 {
		t.Fatalf("the rule must bind: %+v, %v", want, err)
	}
	holds := func(t *testing.T, s railmilp.Solution, err error) {
		t.Helper()
		if err != nil || !connected.Check(s).OK() || s.Objective() != *want.Objective {
			t.Errorf("got %v (%v), want a timetable of cost %v that keeps the rule", s, err, *want.Objective)
		}
	}
	t.Run("add", func(t *testing.T) {
		holds(t, solveWith(t, p, fmt.Sprint(second, " - ", first, " >= ", gap)).Solution, nil)
	})
	t.Run("go", func(t *testing.T) {
		f.Model.AddCol(0, milp.Key{}, milp.Binary(1))
		f.Model.AtLeast(0, milp.Key{}, gap, milp.Term{Col: milp.Col(to), Coef: 1}, milp.Term{Col: milp.Col(from), Coef: -1})
		result, err := backendtest.Need(t, "highs").Solve(t.Context(), f.Model, backends.Options{})
		if err != nil {
			t.Fatal(err)
		}
		s, err := f.Decode(result.Values)
		holds(t, s, err)
	})
	for module, script := range map[string]string{
		"gurobipy": `m = gurobipy.read(model); x = m.getVarByName; m.addVar(obj=1, name="mine"); m.addConstr(x(b) - x(a) >= int(gap))
m.Params.MIPGap = 0; m.optimize(); m.write(answer)`,
		"highspy": `h = highspy.Highs(); h.readModel(model); x = lambda name: h.getColByName(name)[1]
h.addRow(int(gap), highspy.kHighsInf, 2, [x(b), x(a)], [1, -1]); h.setOptionValue("mip_rel_gap", 0); h.run(); h.writeSolution(answer, 0)`,
	} {
		for _, opts := range []railmilp.ModelOptions{{Editable: true}, {BigM: "bounds", Cuts: "none"}} {
			t.Run(module, func(t *testing.T) {
				model, answer := filepath.Join(t.TempDir(), "model.mps"), filepath.Join(t.TempDir(), "answer.sol")
				if _, err := railmilp.ExportFile(t.Context(), p, model, railmilp.ExportOptions{ModelOptions: opts}); err != nil {
					t.Fatal(err)
				}
				program := "import sys, " + module + "\nmodel, answer, a, b, gap = sys.argv[1:]\n" + script
				if out, err := exec.CommandContext(t.Context(), testsolvers.Python(t, module), "-c", program, model, answer, first, second, strconv.Itoa(gap)).CombinedOutput(); err != nil {
					t.Fatalf("%v\n%s", err, out)
				}
				s, err := railmilp.DecodeFiles(t.Context(), p, model, answer)
				holds(t, s, err)
			})
		}
	}
}
