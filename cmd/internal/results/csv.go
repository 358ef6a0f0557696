package results

import (
	"io"
	"maps"
	"math"
	"slices"
	"strconv"
	"time"

	"github.com/railmilp/railmilp/cmd/internal/campaign"
	"github.com/railmilp/railmilp/internal/files/sheet"
)

// field is a column of runs.csv.
type field struct {
	name  string
	value func(run) sheet.Value
}

func textField(name string, of func(run) string) field {
	return field{name, func(r run) sheet.Value { return sheet.Text(of(r)) }}
}

func numberField(name string, of func(run) float64) field {
	return field{name, func(r run) sheet.Value { return numberCell(of(r)) }}
}

func numberCell(x float64) sheet.Value {
	if math.IsNaN(x) {
		return sheet.Value{}
	}
	return sheet.Float(x)
}

func (r *Report) fields() []field {
	fields := []field{
		textField("problem", func(r run) string { return r.Problem }),
		textField("family", func(r run) string { return r.subject.Family }),
		textField("entry", func(r run) string { return r.Entry }),
		{"seed", func(r run) sheet.Value { return sheet.Int(int64(r.Seed)) }},
		textField("status", func(r run) string { return string(r.Status) }),
		textField("checked", func(r run) string { return strconv.FormatBool(r.Checked) }),
		numberField("objective", run.objective),
		numberField("bound", func(r run) float64 { return valueOf(r.Bound) }),
		numberField("best_known", func(r run) float64 { return valueOf(r.subject.BestKnown) }),
		numberField("gap", run.gap),
		numberField("proven_gap", run.provenGap),
		numberField("primal_integral", run.primalIntegral),
		numberField("seconds", func(r run) float64 { return r.Seconds }),
		numberField("cpu_seconds", func(r run) float64 { return r.CPUSeconds }),
		numberField("peak_bytes", func(r run) float64 { return float64(r.PeakBytes) }),
		numberField("time_limit", func(r run) float64 { return r.TimeLimit }),
		numberField("threads", func(r run) float64 { return float64(r.Threads) }),
	}
	for _, at := range r.plan.Report.Times {
		fields = append(fields, numberField("gap_at_"+strconv.FormatFloat(at, 'f', -1, 64)+"s", func(r run) float64 { return r.gapAt(at) }))
	}
	stats := map[string]float64{}
	for _, one := range r.made {
		maps.Copy(stats, one.Stats)
	}
	for _, key := range slices.Sorted(maps.Keys(stats)) {
		fields = append(fields, numberField("stats."+key, func(r run) float64 { return r.stat(key) }))
	}
	return append(fields,
		textField("message", func(r run) string { return r.Message }),
		textField("method", func(r run) string { return r.Method }),
		textField("solver", func(r run) string { return r.Solver }),
		textField("solver_version", func(r run) string { return r.SolverVersion }),
		textField("railmilp", func(r run) string { return r.Railmilp }),
		textField("host", func(r run) string { return r.Machine.Host }),
		textField("machine", func(r run) string { return r.Machine.Hardware() }),
		textField("started", func(r run) string { return r.Started.Format(time.RFC3339) }),
		textField("id", func(r run) string { return r.ID }),
		textField("command", func(r run) string { return campaign.ShellLine(r.Command) }),
	)
}

// WriteCSV writes a line for each run, with every digit. Gaps are fractions.
func (r *Report) WriteCSV(w io.Writer) error {
	var header []string
	rows := make([][]sheet.Value, len(r.made))
	for _, f := range r.fields() {
		header = append(header, f.name)
		for i, one := range r.made {
			rows[i] = append(rows[i], f.value(one))
		}
	}
	return sheet.WriteCSV(w, header, rows)
}

// writeSummaryCSV writes every measure of each entry: over all its runs, and
// then within each group.
func (r *Report) writeSummaryCSV(w io.Writer) error {
	c := r.columns
	measures := slices.Concat(
		[]column{c.runs, c.solved, c.solutions, c.unchecked, c.failed, c.time, c.slowest, c.memory, c.gap, c.worstGap, c.matched, c.provenGap, c.integral},
		c.gapsAt, c.speedUps, c.model, c.stats,
	)
	header := []string{"Group", "Value", "Entry"}
	for _, m := range measures {
		header = append(header, m.title)
	}
	var rows [][]sheet.Value
	add := func(group string, lines []line) {
		for _, l := range lines {
			row := []sheet.Value{sheet.Text(group), sheet.Text(l.labels[0]), sheet.Text(l.labels[1])}
			for _, m := range measures {
				row = append(row, numberCell(m.value(l.runs)))
			}
			rows = append(rows, row)
		}
	}
	add("all", r.entryLines(r.runs, ""))
	for _, group := range r.plan.Report.Groups {
		lines, _ := r.groupLines(groupKey(group))
		add(group, lines)
	}
	return sheet.WriteCSV(w, header, rows)
}
