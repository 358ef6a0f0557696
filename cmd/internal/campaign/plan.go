package campaign

import "time"

// Task is what a run does with its problem.
type Task string

// The tasks.
const (
	Solve  Task = "solve"
	Export Task = "export"
	Import Task = "import"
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
	Pools      []Pool    `json:"pools,omitempty"`
}

// Pool is a line of the report that is made of other entries' runs.
type Pool struct {
	Name string `json:"name"`
	// Entries names its members. In a campaign file they are globs.
	Entries []string `json:"entries"`
	// Best says that only the best run on each problem and seed counts, and not all.
	Best bool `json:"best,omitempty"`
	// Hide says that the members get no lines of their own.
	Hide bool `json:"hide,omitempty"`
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
