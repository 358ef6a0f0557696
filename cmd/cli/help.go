package cli

import (
	"slices"
	"strings"

	"github.com/alecthomas/kong"

	"github.com/railmilp/railmilp"
)

// everyday lists, for the commands that have many flags, those that --help shows.
func everyday() map[string][]string {
	return map[string][]string{
		"solve":  {"output", "time-limit", "method", "threads", "start-from", "add", "plan", "now", "delay", "objective", "gap", "model", "big-m", "cuts", "backend", "quiet", "json"},
		"export": {"output", "editable", "add", "start", "start-from", "cutoff", "max-deviation", "model", "big-m", "cuts", "map", "relax", "json"},
	}
}

// Help gives the examples of solve.
func (*solveCmd) Help() string {
	return "Examples:\n\n\trailmilp solve line.json -o timetable.json --time-limit 10s\n\trailmilp solve line.json --method milp --big-m bounds --cuts all\n\n" +
		"--help-all lists every flag, and railmilp list says what each method, model and cut family is."
}

// Help gives the examples of export.
func (*exportCmd) Help() string {
	return "Examples:\n\n\trailmilp export line.json -o model.mps --start start.sol\n\trailmilp export line.json -o model.lp --editable --max-deviation 1h\n\n" +
		"--help-all lists every flag, and railmilp list says what each model and cut family is."
}

// helpAllFlag prints the help with every flag.
type helpAllFlag bool

// BeforeReset is called by kong as soon as it sees the flag.
func (helpAllFlag) BeforeReset(parsed *kong.Context) error {
	options := helpOptions()
	options.ValueFormatter = kong.DefaultHelpValueFormatter
	err := kong.DefaultHelpPrinter(options, parsed)
	parsed.Exit(0)
	return err
}

func helpOptions() kong.HelpOptions {
	return kong.HelpOptions{Compact: true, NoExpandSubcommands: true}
}

// everydayHelp prints the help of a command without its rarer flags.
func everydayHelp(options kong.HelpOptions, parsed *kong.Context) error {
	if command := parsed.Selected(); command != nil {
		if shown := everyday()[command.Name]; shown != nil {
			for _, flag := range command.Flags {
				flag.Hidden, flag.Group = !slices.Contains(shown, flag.Name), nil
			}
		}
	}
	return kong.DefaultHelpPrinter(options, parsed)
}

// choiceHelp fills the help text with the names that a toolkit knows.
func choiceHelp(toolkit *railmilp.Toolkit) kong.Vars {
	names := func(choices []railmilp.Choice) string {
		var main, baselines []string
		for _, c := range choices {
			if c.Baseline {
				baselines = append(baselines, c.Name)
			} else {
				main = append(main, c.Name)
			}
		}
		return strings.TrimSuffix(strings.Join(main, ", ")+"; or a paper's baseline: "+strings.Join(baselines, ", "), "; or a paper's baseline: ")
	}
	return kong.Vars{
		"methods": names(toolkit.Methods("")), "models": names(toolkit.Models("")), "strategies": names(toolkit.BigMStrategies("")),
		"families": names(toolkit.CutFamilies("")), "backends": strings.Join(toolkit.Backends(), ", "),
	}
}
