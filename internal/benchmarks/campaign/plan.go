package campaign

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/railmilp/railmilp/internal/suggest"
)

// Task is what a run does with its problem.
type Task string

// The tasks.
const (
	Solve  Task = "solve"
	Export Task = "export"
)

// Plan is a campaign of one size, spelt out. It comes from [Load] or
// [ReadResults].
type Plan struct {
	// Name is the campaign file's name, less its extension.
	Name        string         `json:"name"`
	Title       string         `json:"title"`
	Description string         `json:"description,omitempty"`
	Size        string         `json:"size,omitempty"`
	Problems    []Problem      `json:"problems"`
	Entries     []string       `json:"entries"`
	Report      ReportSettings `json:"report"`

	work work
}

// Problem is a problem that entries run on.
type Problem struct {
	Name   string `json:"name"`
	Family string `json:"family"`
	Set    string `json:"set"`
	// Variables holds the values that it was generated with.
	Variables map[string]string `json:"variables,omitempty"`
	BestKnown *float64          `json:"best_known,omitempty"`
}

// ReportSettings is a campaign file's [report] table, with times in seconds.
type ReportSettings struct {
	Baselines  []string  `json:"baselines,omitempty"`
	Times      []float64 `json:"times,omitempty"`
	Shift      float64   `json:"shift"`
	Stats      []string  `json:"stats,omitempty"`
	Groups     []string  `json:"groups,omitempty"`
	Predictors []string  `json:"predictors,omitempty"`
}

// work is all that a runner needs to know.
type work struct {
	// Paths holds the values of {here}, {data} and each {file.ID}.
	Paths map[string]string `json:"paths"`
	// Steps holds how to make each {made.ID}.
	Steps map[string]step `json:"steps"`
	Runs  []run           `json:"runs"`
}

// step makes a folder by running its commands, which call the folder {out}.
type step struct {
	Name      string        `json:"name"`
	Commands  [][]string    `json:"commands"`
	Outputs   []string      `json:"outputs"`
	TimeLimit time.Duration `json:"time_limit"`
}

// run is an entry on a problem with a seed. Its ID covers all else that it
// holds, so a row stays good for just as long as its run is unchanged.
type run struct {
	ID      string `json:"id"`
	Problem string `json:"problem"`
	Entry   string `json:"entry"`
	Seed    int    `json:"seed"`
	Task    Task   `json:"task"`
	// File is the problem's path, and Output the name of {solution}.
	File           string            `json:"file"`
	Output         string            `json:"output"`
	Command        []string          `json:"command"`
	Rival          bool              `json:"rival,omitempty"`
	Then           []string          `json:"then,omitempty"`
	VersionCommand []string          `json:"version_command,omitempty"`
	Patterns       map[string]string `json:"patterns,omitempty"`
	ExitCodes      []int             `json:"exit_codes,omitempty"`
	TimeLimit      time.Duration     `json:"time_limit"`
	Grace          time.Duration     `json:"grace"`
	Memory         int64             `json:"memory,omitempty"`
	Threads        int               `json:"threads"`
}

// Runs returns the number of runs.
func (p *Plan) Runs() int { return len(p.work.Runs) }

// Selection picks some of a plan's runs. Its zero value picks all.
type Selection struct {
	// Entries holds globs for the names of entries; Problems, for the names,
	// families and sets of problems. A * matches a slash too.
	Entries, Problems []string
	// Shard, from 1 to Shards, picks every Shards-th of the runs that match.
	Shard, Shards int
}

func (p *Plan) selected(s Selection) ([]run, error) {
	var names []string
	aliases := map[string][]string{}
	for _, problem := range p.Problems {
		aliases[problem.Name] = []string{problem.Name, problem.Family, problem.Set}
		names = append(names, aliases[problem.Name]...)
	}
	entries, err := matching("entry", s.Entries, p.Entries)
	if err != nil {
		return nil, err
	}
	problems, err := matching("problem, family or set", s.Problems, names)
	if err != nil {
		return nil, err
	}
	var runs []run
	for _, r := range p.work.Runs {
		if entries[r.Entry] && slices.ContainsFunc(aliases[r.Problem], func(name string) bool { return problems[name] }) {
			runs = append(runs, r)
		}
	}
	return s.shardOf(runs)
}

func (s Selection) shardOf(runs []run) ([]run, error) {
	if s.Shard == 0 && s.Shards == 0 {
		return runs, nil
	}
	if s.Shard < 1 || s.Shard > s.Shards {
		return nil, fmt.Errorf("there is no shard %d of %d; they count from 1", s.Shard, s.Shards)
	}
	var part []run
	for at, r := range runs {
		if at%s.Shards == s.Shard-1 {
			part = append(part, r)
		}
	}
	return part, nil
}

// matching returns the names that match any glob, or all if there is none.
func matching(what string, globs, names []string) (map[string]bool, error) {
	if len(globs) == 0 {
		globs = []string{"*"}
	}
	found := map[string]bool{}
	for _, glob := range globs {
		quoted := regexp.QuoteMeta(strings.ToValidUTF8(glob, "?"))
		pattern := regexp.MustCompile("(?s)^" + strings.NewReplacer(`\*`, ".*", `\?`, ".").Replace(quoted) + "$")
		if !slices.ContainsFunc(names, pattern.MatchString) {
			return nil, fmt.Errorf("no %s matches %q%s", what, glob, suggest.Hint(glob, names))
		}
		for _, name := range names {
			found[name] = found[name] || pattern.MatchString(name)
		}
	}
	return found, nil
}
