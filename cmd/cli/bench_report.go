package cli

import (
	"cmp"
	"fmt"
	"io"
	"path/filepath"

	"github.com/railmilp/railmilp/cmd/internal/campaign"
	"github.com/railmilp/railmilp/cmd/internal/results"
)

type benchReportCmd struct {
	Results string   `arg:"" help:"The results folder of bench run."`
	Output  string   `short:"o" placeholder:"DIR" help:"Write the report's files here (default: report, in the results folder)."`
	Format  string   `enum:"summary,markdown,csv,latex,html,table-latex,table-csv" default:"summary" help:"What to print: ${enum}. The last two are the table of problems by entries alone."`
	Table   []string `default:"objective,time" placeholder:"MEASURE" help:"The measures in that table, from objective, bound, gap, proven-gap, time and integral (default: objective,time)."`
	Strict  bool     `help:"Fail if a run is missing, failed, or contradicts another."`
}

func (c *benchReportCmd) Run(env *environment) error {
	rows, err := campaign.ReadResults(c.Results)
	if err != nil {
		return err
	}
	report, folder := results.New(rows), cmp.Or(c.Output, filepath.Join(c.Results, "report"))
	if err := report.SetTable(c.Table); err != nil {
		return fmt.Errorf("--table: %w", err)
	}
	if err := report.Save(folder); err != nil {
		return err
	}
	formats := map[string]func(io.Writer) error{
		"summary": report.WriteSummary, "markdown": report.WriteMarkdown, "csv": report.WriteCSV, "latex": report.WriteLaTeX, "html": report.WriteHTML,
		"table-latex": report.WriteTableLaTeX, "table-csv": report.WriteTableCSV,
	}
	if err := formats[c.Format](env.stdout); err != nil {
		return err
	}
	env.logf("wrote report.md, report.html, report.tex, table.tex, the CSV files and the charts to %s", folder)
	for _, mixed := range report.Mixed {
		env.logf("warning: %s", mixed)
	}
	for _, contradiction := range report.Contradictions {
		env.logf("contradiction: %s", contradiction)
	}
	if c.Strict && report.Missing+len(report.Failures)+len(report.Contradictions) > 0 {
		return fmt.Errorf("missing runs: %d; failed runs: %d; contradictions: %d", report.Missing, len(report.Failures), len(report.Contradictions))
	}
	return nil
}
