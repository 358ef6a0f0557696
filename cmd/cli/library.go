package cli

import (
	"errors"
	"fmt"
	"path/filepath"
	"time"

	"github.com/railmilp/railmilp"
	"github.com/railmilp/railmilp/decompose/logicbenders/cutlibrary"
)

type libraryCmd struct {
	Build libraryBuildCmd `cmd:"" help:"Solve delay scenarios, and add their cuts to a library."`
	Show  libraryShowCmd  `cmd:"" help:"List the scenarios in a library."`
	Rank  libraryRankCmd  `cmd:"" help:"List stored scenarios by how close they are to a problem."`
	Mix   libraryMixCmd   `cmd:"" help:"Mix a library's cuts with random ones, to measure the harm."`
}

type libraryBuildCmd struct {
	Problems  []string    `arg:"" help:"Dispatch problems that differ only in earliest times."`
	Output    string      `short:"o" required:"" placeholder:"LIBRARY" help:"The library to make or add to: .json or .json.gz."`
	Perfect   bool        `help:"Solve each again until it needs no new cut, and keep only the cuts that it uses."`
	TimeLimit duration    `default:"60s" help:"Time for each solve; the cuts of an unfinished one are kept too."`
	Threads   int         `placeholder:"N" help:"Threads to use (default: all cores)."`
	Seed      uint64      `placeholder:"N" help:"Seed of the master's solver."`
	Backend   string      `placeholder:"NAME" help:"MILP solver: ${backends} (default: highs, else lpsolve)."`
	Regions   regionsFlag `embed:""`
}

func (c *libraryBuildCmd) Run(env *environment) error {
	if c.TimeLimit == 0 {
		return errors.New("--time-limit must be more than zero")
	}
	if err := checkLibraryOutput(c.Output, c.Problems...); err != nil {
		return err
	}
	for _, path := range c.Problems {
		if err := c.add(env, path); err != nil {
			return err
		}
	}
	return nil
}

func checkLibraryOutput(path string, inputs ...string) error {
	if path == "" || path == "-" {
		return errors.New("a library needs a file; give -o a name")
	}
	return checkOutput(path, inputs...)
}

func (c *libraryBuildCmd) add(env *environment, path string) error {
	p, err := env.readDispatch(path)
	if err != nil {
		return err
	}
	timetable := cutlibrary.FingerprintOf(p)
	if _, err := cutlibrary.ReadOrNew(c.Output, timetable); err != nil {
		return fmt.Errorf("cannot add %s: %w", path, err)
	}
	opts := railmilp.Options{TimeLimit: time.Duration(c.TimeLimit), Threads: c.Threads, Seed: c.Seed}
	opts.Backend = c.Backend
	if opts.Benders.Regions, err = c.Regions.split(p); err != nil {
		return err
	}
	scenario, result, err := env.toolkit.LearnCuts(env.ctx, p, opts, c.Perfect)
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	scenario.Name = filepath.Base(path)
	if err := cutlibrary.Add(env.ctx, c.Output, timetable, scenario); err != nil {
		return err
	}
	if c.Perfect && !scenario.Perfect {
		env.logf("%s: no perfect set was found; its cuts are kept as they are", path)
	}
	return env.print(describeScenario(scenario) + "; " + headline(result))
}

func describeScenario(s cutlibrary.Scenario) string {
	paths := 0
	for _, cut := range s.Cuts {
		paths += len(cut.Paths)
	}
	text := fmt.Sprintf("%s: %s of %s", s.Name, count(len(s.Cuts), "cut"), count(paths, "path"))
	if s.Perfect {
		text += ", a perfect set"
	}
	return text
}

// scenarioJSON is a scenario as --json prints it.
type scenarioJSON struct {
	Name    string   `json:"name"`
	Cuts    int      `json:"cuts"`
	Perfect bool     `json:"perfect"`
	Euclid  *float64 `json:"euclid,omitempty"`
	Dice    *float64 `json:"dice,omitempty"`
	Close   *bool    `json:"close,omitempty"`
}

type libraryShowCmd struct {
	Library string `arg:"" help:"The library."`
	JSON    bool   `help:"Print the scenarios as JSON."`
}

func (c *libraryShowCmd) Run(env *environment) error {
	l, err := cutlibrary.Read(c.Library)
	if err != nil {
		return err
	}
	lines, rows := []string{count(len(l.Scenarios), "scenario") + " of a timetable with " + count(l.Timetable.Trains, "train")}, []scenarioJSON{}
	for _, s := range l.Scenarios {
		lines, rows = append(lines, describeScenario(s)), append(rows, scenarioJSON{Name: s.Name, Cuts: len(s.Cuts), Perfect: s.Perfect})
	}
	if c.JSON {
		return printJSON(env, rows)
	}
	return env.print(lines...)
}

type libraryRankCmd struct {
	Problem string      `arg:"" help:"A dispatch problem."`
	Library string      `arg:"" help:"A library, or a folder of them."`
	JSON    bool        `help:"Print the ranking as JSON."`
	Picker  pickerFlags `embed:""`
}

func (c *libraryRankCmd) Run(env *environment) error {
	picker := c.Picker.picker(0)
	if picker.Rule == cutlibrary.Random || picker.Rule == cutlibrary.All {
		return errors.New("scenarios are ranked by euclid or dice")
	}
	p, err := env.readDispatch(c.Problem)
	if err := errors.Join(err, picker.Validate()); err != nil {
		return err
	}
	scenarios, err := gatherScenarios(env, c.Library, cutlibrary.FingerprintOf(p))
	if err != nil {
		return err
	}
	lines, rows := []string{"  euclid      dice  close  scenario"}, []scenarioJSON{}
	for _, m := range picker.Rank(scenarios, cutlibrary.EarliestTimes(p)) {
		verdict := "no"
		if picker.IsClose(m) {
			verdict = "yes"
		}
		lines = append(lines, fmt.Sprintf("%8.0f  %.6f  %-5s  %s", m.Euclid, m.Dice, verdict, describeScenario(m.Scenario)))
		rows = append(rows, scenarioJSON{m.Name, len(m.Cuts), m.Perfect, &m.Euclid, &m.Dice, new(picker.IsClose(m))})
	}
	if c.JSON {
		return printJSON(env, rows)
	}
	return env.print(lines...)
}

func gatherScenarios(env *environment, path string, timetable cutlibrary.Fingerprint) ([]cutlibrary.Scenario, error) {
	scenarios, passed, err := cutlibrary.Gather(env.ctx, path, timetable)
	for _, reason := range passed {
		env.logf("passed over: %v", reason)
	}
	return scenarios, err
}

// maxMixPercent lets a library grow a hundredfold; the paper's grows fortyfold.
const maxMixPercent = 10_000

type libraryMixCmd struct {
	Library string `arg:"" help:"The library whose scenarios are mixed."`
	Others  string `arg:"" help:"A library, or a folder of them, to draw random cuts from."`
	Output  string `short:"o" required:"" placeholder:"LIBRARY" help:"The library to make or add to."`
	Replace int    `placeholder:"PERCENT" help:"The share of the cuts that random ones replace."`
	Add     int    `placeholder:"PERCENT" help:"Random cuts to add, as a share of the cuts."`
	Seed    uint64 `placeholder:"N" help:"Seed of the draw."`
}

func (c *libraryMixCmd) Run(env *environment) error {
	if c.Replace < 0 || c.Replace > 100 || c.Add < 0 || c.Add > maxMixPercent {
		return fmt.Errorf("--replace must be from 0 to 100, and --add from 0 to %d", maxMixPercent)
	}
	l, err := cutlibrary.Read(c.Library)
	if err := errors.Join(err, checkLibraryOutput(c.Output, c.Library, c.Others)); err != nil {
		return err
	}
	others, err := gatherScenarios(env, c.Others, l.Timetable)
	if err != nil {
		return err
	}
	for _, s := range l.Scenarios {
		s = cutlibrary.Mix(s, others, c.Replace, c.Add, c.Seed)
		if err := cutlibrary.Add(env.ctx, c.Output, l.Timetable, s); err != nil {
			return err
		}
		if err := env.print(describeScenario(s)); err != nil {
			return err
		}
	}
	return nil
}
