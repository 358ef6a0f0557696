package results

import (
	"bytes"
	"encoding/csv"
	"encoding/xml"
	"errors"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/railmilp/railmilp/cmd/internal/campaign"
)

// row has a limit of 15 s. Its trace is pairs of a time and an objective.
func row(problem, entry string, status campaign.Status, seconds float64, trace ...float64) campaign.Row {
	r := campaign.Row{Problem: problem, Entry: entry, Seed: 1, Task: campaign.Solve, Status: status, Seconds: seconds, TimeLimit: 15}
	for pair := range slices.Chunk(trace, 2) {
		r.Trace, r.Objective, r.Checked = append(r.Trace, campaign.Point{Seconds: pair[0], Objective: pair[1]}), &pair[1], true
	}
	if status == campaign.Optimal {
		r.Bound = r.Objective
	}
	return r
}

// sample is small enough to work out by hand. Problem q maximises.
func sample() *campaign.Results {
	rows := []campaign.Row{
		row("p", "old", campaign.Feasible, 15.2, 5, 200, 10, 125),
		row("p", "new", campaign.Optimal, 1, 0.5, 100),
		row("q", "old", campaign.Optimal, 3, 2, 50),
		row("q", "new", campaign.Feasible, 7, 0.5, 40),
		row("r", "old", campaign.Crashed, 0.1),
		row("r", "new", campaign.Infeasible, 3),
	}
	rows[0].Bound, rows[2].Maximise, rows[3].Maximise = new(75.0), true, true
	return &campaign.Results{Rows: rows, Plan: &campaign.Plan{
		Title: "Sample", Entries: []string{"old", "new"},
		Problems: []campaign.Problem{{Name: "p", Family: "f", BestKnown: new(125.0)}, {Name: "q", Family: "g"}, {Name: "r", Family: "g"}},
		Report:   campaign.ReportSettings{Shift: 1, Baselines: []string{"old"}, Times: []float64{1, 15, 60}, Groups: []string{"family"}},
	}}
}

func equal[T any](t *testing.T, got, want T) {
	t.Helper()
	if diff := cmp.Diff(want, got, cmpopts.EquateApprox(0, 1e-9)); diff != "" {
		t.Errorf("-want +got:\n%s", diff)
	}
}

func TestTables(t *testing.T) {
	report := New(sample())
	var got []string
	for _, table := range report.summaries() {
		got = append(got, strings.Join(table.Header, "|"))
		for _, cells := range table.Rows {
			got = append(got, strings.Join(cells, "|"))
		}
	}
	// Times: ∛(16·4·16) − 1 = 9.08 and ∛(2·8·4) − 1 = 3. Integrals of old: 5 + 5·0.5 + 5·0.2 = 8.5
	// and 2; of new: 0.5 and 0.5 + 14.5·0.2 = 3.4.
	equal(t, got, []string{
		"Entry|Runs|Solved|Solutions|Failed|Time (s)|Longest (s)|Memory (MiB)",
		"old|3|1|2|1|9.08|15.2|0",
		"new|3|2|2||3.00|7.00|0",
		"Entry|Gap (%)|Worst gap (%)|Matched|Proven gap (%)|Primal integral (s)|Gap at 1 s (%)|Gap at 15 s (%)",
		"old|0.00 (2 of 3)|0.00|2|20.00 (2 of 3)|5.25 (2 of 3)||0.00 (2 of 3)",
		"new|0.00 (2 of 3)|20.00|1|0.00 (1 of 3)|1.95 (2 of 3)|0.00 (2 of 3)|0.00 (2 of 3)",
		"Entry|Problems|Speed-up|Better|Same|Worse",
		"new|3|3.03|1|1|1",
		"Measure|Entry|Against|Better|Same|Worse|Effect size|p|p (Holm)",
		"time|new|old|2|0|1|0.67|0.5|0.5",
		"gap|new|old|1|0|1|0.00|1|1",
		"primal integral|new|old|1|0|1|0.33|1|1",
		"family|Entry|Runs|Solved|Failed|Time (s)|Speed-up over old|Gap (%)|Matched|Proven gap (%)|Gap at 1 s (%)|Gap at 15 s (%)",
		"f|old|1|0||15.0|1.00|0.00|1|40.00||0.00",
		"f|new|1|1||1.00|15.0|-20.00|1|0.00|-20.00|-20.00",
		"g|old|2|1|1|7.00|1.00|0.00 (1 of 2)|1|0.00 (1 of 2)||0.00 (1 of 2)",
		"g|new|2|1||4.66|1.50|20.00 (1 of 2)|0||20.00 (1 of 2)|20.00 (1 of 2)",
	})
	equal(t, report.Contradictions, nil)
}

func TestProfile(t *testing.T) {
	results := sample()
	results.Rows[3] = row("q", "new", campaign.Optimal, 12, 1, 50)
	var got []float64
	for _, p := range New(results).profile(timeToSolve).Series[1].Points {
		got = append(got, p.X, p.Y)
	}
	equal(t, got, []float64{1, 200.0 / 3, 4, 100, 6, 100})
}

func TestCorrelation(t *testing.T) {
	results := sample()
	for i, speedUp := range []float64{15, 3.0 / 7, 5} {
		results.Rows[2*i+1].Stats = map[string]float64{"distance": 4 - math.Log(speedUp)}
	}
	equal(t, newDuel(ofEntry(New(results).runs, "new"), "old", 1).correlation("distance"), -1)
}

func TestContradictions(t *testing.T) {
	for want, change := range map[string]func(rows []campaign.Row){
		"p: old (seed 1) says that no solution is better than 101, but new (seed 1) found a solution of 100.": func(rows []campaign.Row) {
			rows[0].Bound = new(101.0)
		},
		"q: new (seed 1) says that no solution is better than 49, but old (seed 1) found a solution of 50.": func(rows []campaign.Row) {
			rows[3].Bound = new(49.0)
		},
		"p: new (seed 1) says that 130 is optimal, but the best known value is 125.": func(rows []campaign.Row) {
			rows[0], rows[1] = row("p", "old", campaign.Unknown, 1), row("p", "new", campaign.Optimal, 1, 1, 130)
		},
		"r: new (seed 1) says that it is infeasible, but old (seed 1) claims, unchecked, a solution of 9.": func(rows []campaign.Row) {
			rows[4].Status, rows[4].Objective = campaign.Feasible, new(9.0)
		},
	} {
		results := sample()
		change(results.Rows)
		equal(t, New(results).Contradictions, []string{want})
	}
}

func TestUncheckedClaimIsNoReference(t *testing.T) {
	results := sample()
	results.Rows[3].Objective, results.Rows[3].Checked = new(500.0), false
	equal(t, New(results).runs[2].gap(), 0)
}

func save(t *testing.T, results *campaign.Results) func(name string) string {
	t.Helper()
	dir := t.TempDir()
	if err := New(results).Save(dir); err != nil {
		t.Fatal(err)
	}
	return func(name string) string {
		data, err := os.ReadFile(filepath.Join(dir, name))
		if err != nil {
			t.Fatal(err)
		}
		return string(data)
	}
}

func TestNamesStayText(t *testing.T) {
	const name = "=a_b|<b>&50%\\x\n[y]"
	results := sample()
	results.Plan.Entries[1] = name
	for i := 1; i < len(results.Rows); i += 2 {
		results.Rows[i].Entry = name
	}
	read := save(t, results)
	for file, want := range map[string]string{
		"report.md":   `| =a_b\|\<b\>\&50%\\x \[y\] |`,
		"report.tex":  `=a\_b\textbar{}\textless{}b\textgreater{}\&50\%\textbackslash{}x {[}y] & 3 & 2`,
		"report.html": ">=a_b|&lt;b&gt;&amp;50%\\x\n[y]</td>",
	} {
		if !strings.Contains(read(file), want) {
			t.Errorf("%s lacks %s:\n%s", file, want, read(file))
		}
	}
	records, err := csv.NewReader(strings.NewReader(read("runs.csv"))).ReadAll()
	if err != nil || len(records) != 7 || records[2][2][0] == '=' || records[2][9] != "-0.2" {
		t.Errorf("runs.csv is %q, %v", records, err)
	}
	for _, chart := range []string{"profile-solved", "profile-best", "time-against-gap", "gap-over-time"} {
		decoder := xml.NewDecoder(strings.NewReader(read(chart + ".svg")))
		for err = nil; err == nil; {
			_, err = decoder.Token()
		}
		if !errors.Is(err, io.EOF) || !strings.HasPrefix(read(chart+".pdf"), "%PDF") {
			t.Errorf("%s is not well formed: %v", chart, err)
		}
	}
}

func TestFewRows(t *testing.T) {
	for _, rows := range [][]campaign.Row{nil, sample().Rows[4:5], {row("p", "new", campaign.Optimal, 0, 0, 0)}} {
		results := sample()
		results.Rows = rows
		if text := save(t, results)("report.md"); strings.Contains(text, "NaN") || !strings.HasPrefix(text, "# Sample") {
			t.Errorf("the report is:\n%s", text)
		}
	}
}

func TestExportsAreSized(t *testing.T) {
	results := sample()
	results.Rows = []campaign.Row{{
		Problem: "p", Entry: "new", Task: campaign.Export, Status: campaign.Exported, Seconds: 2, TimeLimit: 9, PeakBytes: 3 << 20,
		Stats: map[string]float64{"rows": 12, "nonzeros": 40},
	}}
	var text bytes.Buffer
	if err := New(results).WriteSummary(&text); err != nil {
		t.Fatal(err)
	}
	for _, want := range []string{"| new   |    1 |     2.00 |        2.00 |            3 |", "| new   |   12 |       40 |             6 |                78643 |"} {
		if !strings.Contains(text.String(), want) {
			t.Errorf("no %q in:\n%s", want, &text)
		}
	}
}
