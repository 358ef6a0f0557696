package campaign

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/railmilp/railmilp/internal/suggest"
)

// entry is one combination of an [[entries]] table.
type entry struct {
	entrySpec
	title     string
	variables map[string]string
}

// addRuns plans the runs problem by problem, so that the entries can be
// compared before a campaign is over.
func (p *planner) addRuns() error {
	entries, err := p.entries()
	if err != nil {
		return err
	}
	if p.countRuns(entries) > MaxRuns {
		return fmt.Errorf("more than %d runs; split the campaign", MaxRuns)
	}
	for _, problem := range p.instances {
		before := p.plan.Runs()
		for _, e := range entries {
			for _, seed := range p.limitsOf(e, problem).seeds {
				r, err := p.planRun(e, problem, seed)
				if err != nil {
					return fmt.Errorf("%s, on %s: %w", e.place, problem.Name, err)
				}
				p.plan.work.Runs = append(p.plan.work.Runs, r)
			}
		}
		if p.plan.Runs() > before {
			p.plan.Problems = append(p.plan.Problems, problem.Problem)
		}
	}
	if p.plan.Runs() == 0 {
		return errors.New("there is nothing to run; a campaign needs [[problems]] and [[entries]] in each size")
	}
	return nil
}

// countRuns stops counting soon after MaxRuns.
func (p *planner) countRuns(entries []entry) int {
	count := 0
	for _, problem := range p.instances {
		for _, e := range entries {
			count += len(p.limitsOf(e, problem).seeds)
		}
		if count > MaxRuns {
			break
		}
	}
	return count
}

// entries returns the entries of the plan's size, and checks the baselines
// against those of all sizes.
func (p *planner) entries() ([]entry, error) {
	var entries []entry
	var all []string
	taken := map[string]bool{}
	for _, spec := range p.file.entries {
		combinations, err := spec.variation.combinations()
		if err != nil {
			return nil, fmt.Errorf("%s: %w", spec.place, err)
		}
		for _, variables := range combinations {
			title, err := p.titleOf(spec, variables)
			all = append(all, title)
			switch {
			case !p.inSize(spec.sizes):
				continue
			case err != nil:
				return nil, fmt.Errorf("%s: %w", spec.place, err)
			case taken[title]:
				return nil, fmt.Errorf("%s: two entries are called %q", spec.place, title)
			}
			taken[title] = true
			entries, p.plan.Entries = append(entries, entry{spec, title, variables}), append(p.plan.Entries, title)
		}
	}
	for i := range p.plan.Report.Pools {
		pool := &p.plan.Report.Pools[i]
		members, err := matching("entry", pool.Entries, all[:len(all)-i])
		if err == nil && slices.Contains(all, pool.Name) {
			err = fmt.Errorf("the name %q is taken", pool.Name)
		}
		if err != nil {
			return nil, fmt.Errorf("report.pools[%d]: %w", i, err)
		}
		pool.Entries, all = slices.DeleteFunc(slices.Clone(p.plan.Entries), func(name string) bool { return !members[name] }), append(all, pool.Name)
	}
	for _, baseline := range p.plan.Report.Baselines {
		if !slices.Contains(all, baseline) {
			return nil, fmt.Errorf("report.baseline: no entry is called %q%s", baseline, suggest.Hint(baseline, all))
		}
	}
	return entries, nil
}

func (p *planner) titleOf(spec entrySpec, variables map[string]string) (string, error) {
	title, err := p.scope(nil, variables).nameOf(spec.name, spec.variation, "/")
	var values []string
	for _, a := range spec.variation.axes {
		values = append(values, variables[a.name])
	}
	return cmp.Or(title, strings.Join(values, "/"), string(spec.task)), err
}

// limitsOf has no seeds if the entry does not run on the problem.
func (p *planner) limitsOf(e entry, problem *instance) limits {
	if problem.hidden || e.sets != nil && !slices.Contains(e.sets, problem.Set) {
		return limits{}
	}
	l := limits{time: p.timeLimit}.over(e.limits).over(problem.limits).over(p.settings.limits)
	l.grace = cmp.Or(l.grace, 5*time.Second+l.time/10)
	return l
}

func (p *planner) planRun(e entry, problem *instance, seed int) (run, error) {
	l := p.limitsOf(e, problem)
	r := run{
		Problem: problem.Name, Entry: e.title, Seed: seed, Task: e.task, File: problem.file, Output: "solution.json",
		Rival: e.command != nil, Patterns: e.patterns, ExitCodes: e.exitCodes,
		TimeLimit: l.time, Grace: l.grace, Memory: l.memory, Threads: l.threads,
	}
	switch e.task {
	case Export:
		r.Output = "model." + cmp.Or(e.format, "mps")
	case Import:
		r.Output = "problem.json"
	}
	seconds := strconv.FormatFloat(l.time.Seconds(), 'f', -1, 64)
	s := p.scope(problem, e.variables)
	s.private = map[string]string{
		"seed": strconv.Itoa(seed), "threads": strconv.Itoa(l.threads), "seconds": seconds, "time_limit": seconds + "s",
		"solution": "{solution}", "trace": "{trace}", "scratch": "{scratch}",
	}
	var errs [3]error
	r.Command, errs[0] = s.fill(e.commandLine()...)
	r.VersionCommand, errs[1] = s.fill(e.versionCommand...)
	if e.then != nil {
		r.Then, errs[2] = s.fill(append([]string{"{railmilp}"}, e.then...)...)
	}
	if err := cmp.Or(errs[:]...); err != nil {
		return run{}, err
	}
	content, err := json.Marshal(r)
	r.ID = fingerprint(string(content))
	return r, err
}

func (e entry) commandLine() []string {
	if e.command != nil {
		return slices.Concat(e.command, e.args)
	}
	command := []string{"{railmilp}", string(e.task)}
	if e.task == Import {
		command = append(command, cmp.Or(e.format, "gtfs"))
	}
	command = append(command, "{problem}", "-o", "{solution}", "--json")
	if e.task == Solve {
		command = append(command, "--trace", "{trace}", "--time-limit", "{time_limit}", "--threads", "{threads}", "--seed", "{seed}")
	}
	for _, name := range e.flags {
		command = append(command, "--"+strings.ReplaceAll(name, "_", "-"), "{"+name+"}")
	}
	return append(command, e.args...)
}
