package cli

import (
	"slices"

	"github.com/alecthomas/kong"

	"github.com/railmilp/railmilp"
)

// command is a first word of the command line. Its grammar points to a struct with kong's tags.
type command struct {
	name, help string
	grammar    any
}

func commands() []command {
	return []command{
		{"solve", "Find a timetable.", &solveCmd{}},
		{"export", "Write the model for any solver.", &exportCmd{}},
		{"decode", "Turn a solver's answer into a checked timetable.", &decodeCmd{}},
		{"check", "Judge a timetable, or list the conflicts in a problem.", &checkCmd{}},
		{"diff", "List what changed between two timetables, and what it cost.", &diffCmd{}},
		{"compare", "Show what each step from the textbook model to the strongest buys.", &compareCmd{}},
		{"relax", "Show where trains clash in the LP relaxation, and what would cut that off.", &relaxCmd{}},
		{"try", "Judge your own inequality, and measure what it buys.", &tryCmd{}},
		{"plot", "Draw a problem or a timetable.", &plotCmd{}},
		{"import", "Make a problem from a GTFS feed, a spreadsheet or an editor's file.", &importCmd{}},
		{"convert", "Write a periodic problem as a TimPassLib folder, or read its timetable back.", &convertCmd{}},
		{"generate", "Make a seeded problem.", &generateCmd{}},
		{"library", "Build and inspect libraries of Benders cuts.", &libraryCmd{}},
		{"bench", "Run benchmark campaigns and report on them.", &benchCmd{}},
		{"list", "List the methods, models, cut families and big-M strategies.", &listCmd{}},
		{"backends", "List the MILP solvers, or install one.", &backendsCmd{}},
		{"example", "List the bundled examples, or write one.", &exampleCmd{}},
		{"schema", "Print the JSON Schema of a file format, for editors.", &schemaCmd{}},
		{"dump", "Print a problem, a timetable or a model for a client such as the Python package.", &dumpCmd{}},
		{"completion", "Print a shell's completion script.", &completionCmd{}},
	}
}

// newParser returns a parser for a command line with the given first word. Building
// all the grammars takes longer than solving a small problem, so if that word is a
// command it builds no other, except for completion, which lists them.
func newParser(env *environment, first string) (*kong.Kong, error) {
	options := []kong.Option{
		kong.Name("railmilp"),
		kong.Description("Turn railway scheduling problems into mixed-integer programs, and solve them."),
		kong.Writers(env.stdout, env.stderr),
		kong.ConfigureHelp(helpOptions()),
		kong.Help(everydayHelp),
		kong.Vars{"version": "railmilp " + railmilp.Version()},
		choiceHelp(env.toolkit),
		recordOutputs(),
	}
	needed := commands()
	if i := slices.IndexFunc(needed, func(c command) bool { return c.name == first }); i >= 0 && first != "completion" {
		needed = needed[i : i+1]
	}
	for _, c := range needed {
		options = append(options, kong.DynamicCommand(c.name, c.help, "", c.grammar))
	}
	var top struct {
		HelpAll helpAllFlag      `help:"Show help with every flag."`
		Version kong.VersionFlag `help:"Print the version."`
	}
	return kong.New(&top, options...)
}
