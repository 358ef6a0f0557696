package cli

import (
	"cmp"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/railmilp/railmilp/internal/files/jsonfile"
	"github.com/railmilp/railmilp/problem/importers"
)

type importCmd struct {
	GTFS       importGTFSCmd       `cmd:"" name:"gtfs" help:"Import one day of a GTFS feed."`
	Table      importTableCmd      `cmd:"" help:"Import a timetable, infrastructure, demand or rules from CSV or xlsx."`
	SBB        importSBBCmd        `cmd:"" name:"sbb" help:"Import a problem of the SBB challenge, or convert a solution of one."`
	Netzgrafik importNetzgrafikCmd `cmd:"" help:"Import a file of the Netzgrafik-Editor as a periodic problem."`
}

type importGTFSCmd struct {
	Feed        string   `arg:"" help:"The feed: a zip file or a folder."`
	Date        string   `placeholder:"YYYY-MM-DD" help:"The service day (needed)."`
	Route       []string `sep:"none" placeholder:"ROUTE" help:"Take only this route, by id or name; may be repeated."`
	RouteType   []int    `placeholder:"N" help:"Take these values of route_type (default: all on rails)."`
	MaxUnpacked uint32   `placeholder:"MIB" help:"Refuse a zip file that unpacks to more (default: 2048)."`

	Timetable timetableFlags `embed:""`
}

func (c *importGTFSCmd) Run(env *environment) error {
	feed := importers.Feed{Path: c.Feed, Routes: c.Route, RouteTypes: c.RouteType, MaxUnpacked: int64(c.MaxUnpacked) << 20}
	if c.Date != "" {
		var err error
		if feed.Date, err = parseDate(c.Date); err != nil {
			return err
		}
	}
	return c.Timetable.Common.run(env, []string{c.Feed}, func() (*importers.Result, error) {
		return importers.GTFS(env.ctx, feed, c.Timetable.options())
	})
}

func parseDate(text string) (time.Time, error) {
	for _, layout := range []string{"2006-1-2", "20060102"} {
		if date, err := time.Parse(layout, text); err == nil {
			return date, nil
		}
	}
	return time.Time{}, fmt.Errorf("--date %q is not a date of the form YYYY-MM-DD", text)
}

type importTableCmd struct {
	Tables   []string `arg:"" optional:"" help:"CSV files or workbooks. Each file or sheet is known by its header."`
	Into     string   `placeholder:"PROBLEM" help:"Apply tables of infrastructure, demand and rules to this problem, instead of making one."`
	Template string   `placeholder:"FILE.xlsx" help:"Write an example of every table for --kind (default: revision) to this workbook, or as CSV files to this folder."`

	Timetable timetableFlags `embed:""`
}

func (c *importTableCmd) Run(env *environment) error {
	switch {
	case c.Template != "" && (len(c.Tables) > 0 || c.Into != "" || c.Timetable.Common.Output != ""):
		return errors.New("--template writes an example and imports nothing; give it no table, --into or -o")
	case c.Template != "":
		return c.writeTemplate(env)
	case len(c.Tables) == 0:
		return errors.New("name the tables to import, or write an example of them with --template plan.xlsx")
	}
	return c.Timetable.Common.run(env, c.Tables, func() (*importers.Result, error) {
		if c.Into == "" {
			return importers.Tables(env.ctx, c.Tables, c.Timetable.options())
		}
		p, err := env.readProblem(c.Into)
		if err != nil {
			return nil, err
		}
		return importers.Update(p, c.Tables, c.Timetable.Common.options())
	})
}

func (c *importTableCmd) writeTemplate(env *environment) error {
	files, err := importers.WriteTemplate(c.Template, c.Timetable.options().Kind)
	if err != nil {
		return err
	}
	if c.Timetable.Common.JSON {
		return printJSON(env, map[string][]string{"files": files})
	}
	return env.print("Replace the example rows with your own, then run:", "  railmilp import table "+strings.Join(files, " ")+" -o problem.json")
}

type importNetzgrafikCmd struct {
	File string `arg:"" help:"The editor's JSON export."`

	Common importFlags `embed:""`
}

func (c *importNetzgrafikCmd) Run(env *environment) error {
	return c.Common.run(env, []string{c.File}, func() (*importers.Result, error) {
		return importers.Netzgrafik(c.File, c.Common.options())
	})
}

// run checks the outputs, reads the inputs, writes the problem and gives an account.
func (f *importFlags) run(env *environment, inputs []string, read func() (*importers.Result, error)) error {
	if f.Planned == standardStream || f.Planned != "" && f.Planned == f.Output {
		return errors.New("--planned needs a file of its own")
	}
	inputs = append(inputs, f.Infrastructure, f.Demand)
	if err := errors.Join(checkJSONOutput(f.Output, inputs...), checkJSONOutput(f.Planned, inputs...)); err != nil {
		return err
	}
	result, err := read()
	if err != nil {
		return err
	}
	if f.Planned != "" {
		if result.Planned == nil {
			return errors.New("--planned goes with a new periodic problem; the other kinds hold their planned timetable themselves")
		}
		if err := jsonfile.Write(f.Planned, result.Planned); err != nil {
			return err
		}
	}
	if err := env.write(f.Output, result.WriteProblem); err != nil {
		return err
	}
	return printImport(env.beside(cmp.Or(f.Output, standardStream)), result, f.JSON)
}

func printImport(env *environment, result *importers.Result, asJSON bool) error {
	if asJSON {
		return printJSON(env, result)
	}
	lines := []string{result.Summary}
	list := func(heading string, remarks []importers.Remark) {
		if len(remarks) > 0 {
			lines = append(lines, heading)
		}
		for _, remark := range remarks {
			lines = append(lines, "  - "+remark.String())
		}
	}
	list("Assumed:", result.Assumed)
	lines = append(lines, changeLines(result.Changes)...)
	list("Left out:", result.LeftOut)
	return env.print(lines...)
}

// changeLines gives each reason with the first few of its changes.
func changeLines(changes []importers.Change) []string {
	const shown = 5
	var reasons, lines []string
	first, total := map[string][]string{}, map[string]int{}
	for _, change := range changes {
		if total[change.Reason]++; total[change.Reason] == 1 {
			reasons = append(reasons, change.Reason)
		}
		if total[change.Reason] <= shown {
			first[change.Reason] = append(first[change.Reason], "      "+change.String())
		}
	}
	for i, reason := range reasons {
		if i == 0 {
			lines = append(lines, "Changed:")
		}
		lines = append(append(lines, fmt.Sprintf("  - %s (%d):", reason, total[reason])), first[reason]...)
		if more := total[reason] - shown; more > 0 {
			lines = append(lines, fmt.Sprintf("      and %d more, which --json lists", more))
		}
	}
	return lines
}
