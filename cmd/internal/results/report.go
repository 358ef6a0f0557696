package results

import (
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/railmilp/railmilp/cmd/internal/campaign"
	"github.com/railmilp/railmilp/internal/files/atomicfile"
)

// Report is the analysis of a campaign's results.
type Report struct {
	// Contradictions describes each run whose bound, or claim of optimality or
	// infeasibility, is belied by another run's solution or a best known value.
	Contradictions []string
	// Failures describes each run that failed.
	Failures []string
	// Mixed describes each entry whose runs come from several versions of it.
	Mixed []string
	// Missing counts the runs that have no row yet.
	Missing int

	plan *campaign.Plan
	// made has the runs that were made. entries and runs have the pools too, and not their hidden members.
	made, runs []run
	entries    []string
	paper      []paperMeasure
	others     int
	columns    columns
}

// New analyses results.
func New(results *campaign.Results) *Report {
	subjects, runs := score(results)
	r := &Report{
		Missing: max(0, results.Plan.Runs()-len(runs)),
		plan:    results.Plan, made: runs, runs: slices.Clone(runs), entries: slices.Clone(results.Plan.Entries),
		others: results.Others, columns: newColumns(results.Plan.Report),
	}
	for _, s := range subjects {
		r.Contradictions = append(r.Contradictions, s.contradictions()...)
	}
	for _, one := range runs {
		if one.Status.Failed() {
			r.Failures = append(r.Failures, fmt.Sprintf("%s: %s, %s: %s (runs/%s)", one.Problem, one.who(), one.Status, one.Message, one.ID))
		}
	}
	r.Mixed = mixedVersions(runs)
	r.addPools(subjects)
	_ = r.SetTable([]string{"objective", "time"}) // These are known.
	return r
}

// mixedVersions describes each entry whose runs differ in their program.
func mixedVersions(runs []run) (mixed []string) {
	entries, groups := partition(runs, func(one run) string { return one.Entry })
	for i, own := range groups {
		_, bySolver := partition(filter(own, func(one run) bool { return one.SolverVersion != "" }), func(one run) string { return one.Solver })
		differs := func(what string, runs []run, version func(run) string) bool {
			versions, parts := partition(filter(runs, func(one run) bool { return version(one) != "" }), version)
			for k := range versions {
				versions[k] += fmt.Sprintf(" (%d)", len(parts[k]))
			}
			if len(versions) > 1 {
				mixed = append(mixed, fmt.Sprintf("The runs of %s come from several %s: %s.", entries[i], what, strings.Join(versions, ", ")))
			}
			return len(versions) > 1
		}
		named := slices.ContainsFunc(bySolver, func(runs []run) bool {
			return differs("versions of "+runs[0].Solver, runs, func(one run) string { return one.SolverVersion })
		})
		_ = named || differs("builds of its program or script", own, func(one run) string { return one.Build })
	}
	return mixed
}

// Save writes the report in every format, with its charts, to a folder.
func (r *Report) Save(dir string) error {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return err
	}
	files := map[string]func(io.Writer) error{
		"report.md": r.WriteMarkdown, "report.tex": r.WriteLaTeX, "report.html": r.WriteHTML,
		"runs.csv": r.WriteCSV, "summary.csv": r.writeSummaryCSV, "table.tex": r.WriteTableLaTeX, "table.csv": r.WriteTableCSV,
		"tests.csv": r.writeTestsCSV, "pairs.csv": r.writePairsCSV,
	}
	for _, p := range r.pictures() {
		files[p.Name+".svg"], files[p.Name+".pdf"] = p.chart.WriteSVG, p.chart.WritePDF
	}
	for _, name := range slices.Sorted(maps.Keys(files)) {
		if err := atomicfile.Write(filepath.Join(dir, name), files[name]); err != nil {
			return err
		}
	}
	return nil
}

// document is what every format shows, in this order.
type document struct {
	Title, Description string
	Facts              []string
	Warnings           []warning
	Tables             []table
	Pictures           []picture
	Appendix           []table
}

type warning struct {
	Title string
	Items []string
}

// summary returns the document without its pictures and appendix.
func (r *Report) summary() document {
	const mostFailures = 20
	d := document{Title: r.plan.Title, Description: r.plan.Description, Facts: r.facts(), Tables: r.summaries()}
	if r.Contradictions != nil {
		d.Warnings = append(d.Warnings, warning{"Contradictions", r.Contradictions})
	}
	if r.Mixed != nil {
		d.Warnings = append(d.Warnings, warning{"Mixed versions", r.Mixed})
	}
	if failures := r.Failures; failures != nil {
		if more := len(failures) - mostFailures; more > 0 {
			failures = append(slices.Clone(failures[:mostFailures]), fmt.Sprintf("And %d more, in runs.csv.", more))
		}
		d.Warnings = append(d.Warnings, warning{"Failed runs", failures})
	}
	return d
}

func (r *Report) document() document {
	d := r.summary()
	if r.runs != nil {
		d.Pictures, d.Appendix = r.pictures(), []table{r.paperTable().flat(), r.problemTable()}
	}
	return d
}

// facts says what ran, where and under which limits.
func (r *Report) facts() []string {
	checked := len(filter(r.made, func(one run) bool { return one.Checked }))
	facts := []string{fmt.Sprintf("Runs: %d of %d. Checked solutions: %d. Failed runs: %d. Contradictions: %d.",
		len(r.made), len(r.made)+r.Missing, checked, len(r.Failures), len(r.Contradictions))}
	if r.Missing > 0 {
		facts = append(facts, "Incomplete: the entries may not have run on the same problems.")
	}
	if r.others > 0 {
		facts = append(facts, fmt.Sprintf("Rows left out because they come from other settings: %d.", r.others))
	}
	known := byProblem(filter(r.made, func(one run) bool { return one.subject.BestKnown != nil }))
	facts = append(facts, fmt.Sprintf("Problems: %d, of which %d have a best known value.", len(byProblem(r.made)), len(known)))
	list := func(name string, value func(run) string) {
		values, _ := partition(r.made, value)
		if values = slices.DeleteFunc(values, func(v string) bool { return v == "" }); len(values) > 0 {
			facts = append(facts, name+": "+strings.Join(values, "; ")+".")
		}
	}
	list("Size", func(run) string { return r.plan.Size })
	list("Limits", func(one run) string { return fmt.Sprintf("%g s, threads: %d", one.TimeLimit, one.Threads) })
	list("Machine", func(one run) string { return one.Machine.Hardware() })
	list("railmilp", func(one run) string { return one.Railmilp })
	list("Solvers", func(one run) string { return strings.TrimSpace(one.Solver + " " + one.SolverVersion) })
	return facts
}
