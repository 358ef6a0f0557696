package results

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/railmilp/railmilp/cmd/internal/campaign"
	"github.com/railmilp/railmilp/internal/test/testenv"
	"github.com/railmilp/railmilp/internal/test/testsolvers"
)

// seeded has one problem, and for each entry a run for each objective. That of 0 crashes.
func seeded(entries ...[]float64) *campaign.Results {
	results := &campaign.Results{Plan: &campaign.Plan{
		Problems: []campaign.Problem{{Name: "p"}}, Report: campaign.ReportSettings{Shift: 1, Times: []float64{5}},
	}}
	for i, objectives := range entries {
		name := string(rune('a' + i))
		results.Plan.Entries = append(results.Plan.Entries, name)
		for seed, objective := range objectives {
			r := row("p", name, campaign.Feasible, 15, 1, objective)
			if r.Bound = new(50.0); objective == 0 {
				r = row("p", name, campaign.Crashed, 0.1)
			}
			r.Seed = seed
			results.Rows = append(results.Rows, r)
		}
	}
	return results
}

func spelt(t table) (lines []string) {
	for i, cells := range t.Rows {
		cells = slices.Clone(cells)
		for k := range cells {
			if t.IsBold(i, k) {
				cells[k] = "<" + cells[k] + ">"
			}
		}
		lines = append(lines, strings.Join(cells, "|"))
	}
	return lines
}

func TestTableOfProblemsByEntries(t *testing.T) {
	report := New(sample())
	equal(t, spelt(report.paperTable().flat()), []string{
		"p|125|125|15.0|<100*>|<1.00>",
		"q||<50*>|<3.00>|40|7.00",
		"r||–|15.0|infeasible|<3.00>",
		"Times best||1|1|1|2",
	})
	read := save(t, sample())
	equal(t, strings.Fields(read("table.csv"))[len(strings.Fields(read("table.csv")))-3], "p,125,125,false,15,false,100,true,1,true")
	for file, want := range map[string]string{"table.tex": `q &  & \textbf{50{*}} & \textbf{3.00} & 40 & 7.00 \\`, "report.md": `**100\***`, "report.html": `class="best">100*<`} {
		if !strings.Contains(read(file), want) {
			t.Errorf("%s lacks %s:\n%s", file, want, read(file))
		}
	}
	if err := report.SetTable([]string{"gaps"}); err == nil || !strings.Contains(err.Error(), `did you mean "gap"`) {
		t.Errorf("got %v", err)
	}
}

func TestFailingOnTheWorstSeedDoesNotPay(t *testing.T) {
	for _, worst := range []float64{130, 900} {
		report := New(seeded([]float64{100, 110, worst}, []float64{100, 110, 0}))
		c, honest, failing := report.columns, ofEntry(report.runs, "a"), ofEntry(report.runs, "b")
		for _, m := range []column{c.time, c.gap, c.worstGap, c.provenGap, c.integral, c.gapsAt[0]} {
			if a, b := m.value(honest), m.value(failing); !(b >= a) {
				t.Errorf("%s is %v with a bad seed, but %v if that seed fails", m.title, a, b)
			}
		}
		equal(t, spelt(report.paperTable().flat())[0], fmt.Sprintf("p|<110 [100, %v]>|15.0|110 [100, –] (2 of 3)|15.0", worst))
	}
	equal(t, spelt(New(seeded([]float64{100, 110, 130}, []float64{100, 110, 0})).seedTable()), []string{
		"a|3|0|15.0|10.00 [0.00, 30.00]|2.27 [1.00, 4.23]",
		"b|3|0|15.0|10.00 [0.00, 100.00]|2.27 [1.00, 15.0]",
	})
}

func TestStoppingJustBeforeTheLimitIsNoLead(t *testing.T) {
	equal(t, run{Row: row("p", "a", campaign.Feasible, 14.9, 1, 5)}.time(), 15)
	equal(t, run{Row: row("p", "a", campaign.Optimal, 14.9, 1, 5)}.time(), 14.9)
}

func TestIntervalOfTheMedian(t *testing.T) {
	// The ranks are those of the tables for the sign test.
	for n, want := range map[int][3]float64{1: {1, 1, 1}, 4: {2.5, 1, 4}, 8: {4.5, 1, 8}, 9: {5, 2, 8}, 20: {10.5, 6, 15}, 100: {50.5, 40, 61}} {
		values := make([]float64, n)
		for i := range values {
			values[i] = float64(n - i)
		}
		s := spreadOf(values)
		equal(t, [3]float64{s.median, s.low, s.high}, want)
	}
}

func TestHolm(t *testing.T) {
	equal(t, holm([]float64{0.01, 0.04, 0.03, 0.005, 0.9}), []float64{0.04, 0.09, 0.09, 0.025, 0.9})
}

// random has entries a and b on some problems, with times and objectives that often tie if they are coarse.
func random(rng *rand.Rand, problems int, coarse bool) *campaign.Results {
	results := seeded(nil, nil)
	results.Plan.Problems = nil
	for i := range problems {
		name := fmt.Sprint("p", i)
		results.Plan.Problems = append(results.Plan.Problems, campaign.Problem{Name: name, BestKnown: new(90.0)})
		for k, entry := range results.Plan.Entries {
			seconds, objective := 1+float64(k)+9*rng.Float64(), 100+40*rng.Float64()
			if coarse {
				seconds, objective = math.Round(seconds/3)+1, 10*math.Round(objective/10)
			}
			results.Rows = append(results.Rows, row(name, entry, campaign.Feasible, seconds, seconds, objective))
		}
	}
	return results
}

const scipyScript = `
import csv, json, sys
from scipy import stats
answers = []
for folder in sys.argv[1:]:
    pairs = list(csv.DictReader(open(folder + "/pairs.csv", encoding="utf-8-sig")))
    for test in csv.DictReader(open(folder + "/tests.csv", encoding="utf-8-sig")):
        x, y = ([float(p[key]) for p in pairs if p["measure"] == test["measure"]] for key in ("entry_value", "against_value"))
        n = sum(a != b for a, b in zip(x, y))
        positive = stats.wilcoxon(x, y, alternative="greater", method="asymptotic").statistic
        answers.append([float(test["p"]), stats.wilcoxon(x, y).pvalue, float(test["effect_size"]), 1 - 4 * positive / (n * (n + 1))])
print(json.dumps(answers))
`

func TestPairedTestsAgreeWithSciPy(t *testing.T) {
	python, rng := testsolvers.Python(t, "scipy"), rand.New(rand.NewPCG(1, 2))
	args := []string{"-c", scipyScript}
	for _, problems := range []int{4, 9, 14, 30, 50, 51, 200} {
		for _, coarse := range []bool{false, true} {
			dir, report := t.TempDir(), New(random(rng, problems, coarse))
			var tests, pairs bytes.Buffer
			must(t, report.writeTestsCSV(&tests), report.writePairsCSV(&pairs))
			must(t, os.WriteFile(filepath.Join(dir, "tests.csv"), tests.Bytes(), 0o600), os.WriteFile(filepath.Join(dir, "pairs.csv"), pairs.Bytes(), 0o600))
			args = append(args, dir)
		}
	}
	cmd := exec.CommandContext(t.Context(), python, args...)
	cmd.Stderr = t.Output()
	out, err := cmd.Output()
	var answers [][4]float64
	must(t, err, json.Unmarshal(out, &answers))
	equal(t, len(answers), 3*(len(args)-2))
	for i, a := range answers {
		if math.Abs(a[0]-a[1]) > 1e-9*a[1] || math.Abs(a[2]-a[3]) > 1e-12 {
			t.Errorf("test %d has p %v and the effect %v; SciPy gives %v and %v", i, a[0], a[2], a[1], a[3])
		}
	}
}

func must(t *testing.T, errs ...error) {
	t.Helper()
	for _, err := range errs {
		if err != nil {
			t.Fatal(err)
		}
	}
}

func TestTheFragmentCompiles(t *testing.T) {
	pdflatex, dir := testenv.Program(t, "pdflatex"), t.TempDir()
	awkward := sample()
	awkward.Plan.Entries[1], awkward.Plan.Problems[0].Name = "=a_b|<b>&50%\\x\n[y]#^~{é北≥", "[*p]"
	for i := range awkward.Rows {
		awkward.Rows[i].Entry, awkward.Rows[i].Problem = awkward.Plan.Entries[i%2], awkward.Plan.Problems[i/2].Name
	}
	document := `\documentclass{article}\usepackage{longtable}\begin{document}`
	for i, results := range []*campaign.Results{awkward, seeded([]float64{-100, 110, 0}, nil), seeded(), random(rand.New(rand.NewPCG(1, 2)), 90, true)} {
		report := New(results)
		var fragment bytes.Buffer
		must(t, report.SetTable([]string{"objective", "gap", "time"}), report.WriteTableLaTeX(&fragment))
		must(t, os.WriteFile(filepath.Join(dir, fmt.Sprintf("t%d.tex", i)), fragment.Bytes(), 0o600))
		if input := fmt.Sprintf(`\input{t%d}`, i); len(results.Plan.Problems) < 90 {
			document += `\begin{table}\centering` + input + `\caption{C}\end{table}`
		} else {
			document += input
		}
	}
	must(t, os.WriteFile(filepath.Join(dir, "paper.tex"), []byte(document+`\end{document}`), 0o600))
	cmd := exec.CommandContext(t.Context(), pdflatex, "-interaction=nonstopmode", "-halt-on-error", "paper.tex")
	cmd.Dir = dir
	if out, err := cmd.CombinedOutput(); err != nil || !bytes.Contains(out, []byte("Output written")) {
		t.Errorf("%v:\n%s", err, out)
	}
}

func TestPools(t *testing.T) {
	results := sample()
	both := results.Plan.Entries
	results.Plan.Report.Pools = []campaign.Pool{{Name: "best", Entries: both, Best: true}, {Name: "any", Entries: both[1:], Hide: true}}
	report := New(results)
	equal(t, spelt(report.summaries()[0]), []string{"old|3|1|2|1|9.08|15.2|0", "best|3|3|2||2.17|3.00|0", "any|3|2|2||3.00|7.00|0"})
	equal(t, strings.Count(save(t, results)("runs.csv"), "\n"), 1+len(results.Rows))
}

func TestMixedVersions(t *testing.T) {
	results := sample()
	equal(t, New(results).Mixed, nil)
	for i, version := range []string{"1.0", "", "1.1", "", "1.0", ""} {
		results.Rows[i].Solver, results.Rows[i].SolverVersion, results.Rows[i].Build = "cbc", version, fmt.Sprint(i/4)
	}
	equal(t, New(results).Mixed, []string{
		"The runs of old come from several versions of cbc: 1.0 (2), 1.1 (1).",
		"The runs of new come from several builds of its program or script: 0 (2), 1 (1).",
	})
}
