package campaign

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/railmilp/railmilp"
	"github.com/railmilp/railmilp/internal/files/jsonfile"
	"github.com/railmilp/railmilp/internal/suggest"
)

// LoadOptions adapts a campaign file to one use.
type LoadOptions struct {
	// Size is one of the file's sizes. The default is "quick", or the only one.
	Size string
	// Data is the folder that {data} stands for.
	Data string
	// Variables overrides the file's variables.
	Variables map[string]string
	// TimeLimit, if not zero, overrides every run's time limit.
	TimeLimit time.Duration
	// Toolkit reads the problems. The default is the built-in one.
	Toolkit *railmilp.Toolkit
}

// Load reads a campaign file and spells out its runs. It reads the problem files
// that it names, to know them again, but generates and prepares nothing.
func Load(path string, opts LoadOptions) (*Plan, error) {
	data, err := jsonfile.Read(path)
	if err != nil {
		return nil, err
	}
	plan, err := newPlan(path, data, opts)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return plan, nil
}

// planner spells out a file.
type planner struct {
	file      *file
	plan      *Plan
	settings  settings
	timeLimit time.Duration
	toolkit   *railmilp.Toolkit
	// instances holds the problems so far, hidden ones too; named, the same by name.
	instances []*instance
	named     map[string]*instance
	// members indexes the instances by set and parent.
	members map[kin][]*instance
}

func newPlan(path string, data []byte, opts LoadOptions) (*Plan, error) {
	f, err := parseFile(data)
	if err != nil {
		return nil, err
	}
	name := strings.TrimSuffix(filepath.Base(path), filepath.Ext(path))
	toolkit := cmp.Or(opts.Toolkit, railmilp.Builtin())
	p := &planner{file: f, timeLimit: opts.TimeLimit, toolkit: toolkit, named: map[string]*instance{}, members: map[kin][]*instance{}, plan: &Plan{
		Name: name, Title: cmp.Or(f.title, name), Description: strings.TrimSpace(f.description), Report: f.report,
		work: work{Paths: map[string]string{}, Steps: map[string]step{}},
	}}
	if err := p.settle(filepath.Dir(path), opts); err != nil {
		return nil, err
	}
	for _, spec := range f.problems {
		if err := p.addProblems(spec); err != nil {
			return nil, fmt.Errorf("%s: %w", spec.place, err)
		}
	}
	if err := p.addRuns(); err != nil {
		return nil, err
	}
	if err := p.addBestKnown(); err != nil {
		return nil, fmt.Errorf("best_known: %w", err)
	}
	return p.plan, p.checkGroups()
}

// settle chooses the size, and fixes the settings and folders.
func (p *planner) settle(here string, opts LoadOptions) error {
	sizes := slices.Sorted(maps.Keys(p.file.sizes))
	p.plan.Size = cmp.Or(opts.Size, "quick")
	if opts.Size == "" && len(sizes) <= 1 {
		p.plan.Size = strings.Join(sizes, "")
	}
	size, ok := p.file.sizes[p.plan.Size]
	if !ok && p.plan.Size != "" {
		return fmt.Errorf("there is no size %q; the file has %s", p.plan.Size, cmp.Or(strings.Join(sizes, ", "), "none"))
	}
	top := p.file.settings
	defaults := limits{time: time.Minute, threads: 1, seeds: []int{1}}
	p.settings = settings{size.limits.over(top.limits).over(defaults), slices.Concat(top.bestKnown, size.bestKnown), cmp.Or(size.bestColumn, top.bestColumn), merged(top.variables, size.variables)}
	for name, value := range opts.Variables {
		if _, ok := p.settings.variables[name]; !ok {
			return fmt.Errorf("there is no variable %q to set%s", name, suggest.Hint(name, slices.Sorted(maps.Keys(p.settings.variables))))
		}
		p.settings.variables[name] = literal(value)
	}
	for name, folder := range map[string]string{"here": here, "data": opts.Data} {
		if folder == "" {
			continue
		}
		absolute, err := filepath.Abs(folder)
		if err != nil {
			return err
		}
		p.plan.work.Paths[name] = absolute
	}
	return nil
}

// inSize reports whether a table that lists these sizes is in the plan's.
func (p *planner) inSize(sizes []string) bool {
	return sizes == nil || slices.Contains(sizes, p.plan.Size)
}

// checkGroups refuses a group that no problem has.
func (p *planner) checkGroups() error {
	known := map[string]string{"family": "", "set": ""}
	for _, spec := range p.file.problems {
		maps.Copy(known, merged(spec.variation.cases...))
		for _, a := range spec.variation.axes {
			known[a.name] = ""
		}
	}
	for _, group := range p.plan.Report.Groups {
		if _, ok := known[group]; !ok && !strings.HasPrefix(group, "stats.") {
			return fmt.Errorf("report.groups: no problem has a variable %q%s", group, suggest.Hint(group, slices.Sorted(maps.Keys(known))))
		}
	}
	return nil
}

var errNoData = errors.New("{data} has no value; give its folder with --data or RAILMILP_DATA")
