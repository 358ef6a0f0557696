package sbb

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/railmilp/railmilp/internal/files/jsonfile"
	"github.com/railmilp/railmilp/problem/dispatch"
)

// ParseSolution reads a solution in the challenge's format, or the scenario's from
// a submission, which is a list of them. It fails if that is
// not a way for every train through its route. Whether the times keep the rules
// is for Problem.Check to judge: fractions of a second are dropped, which
// breaks no rule, and ParseSolution fails if it would hide a broken one.
func (s *Scenario) ParseSolution(data []byte) (*dispatch.Solution, error) {
	file, err := s.ownSolution(data)
	if err != nil {
		return nil, err
	}
	if len(file.Runs) == 0 {
		return nil, errors.New("there are no train_runs, so this is no solution of the SBB challenge")
	}
	if !s.solves(file) {
		return nil, fmt.Errorf("problem_instance_hash is %q, but the hash of problem %s is %s", file.ProblemHash, s.file.Label, s.file.Hash)
	}
	runs := make([][]dispatch.Event, len(s.trains))
	for _, run := range file.Runs {
		train, known := s.byID[run.Intention.String()]
		if !known || runs[train] != nil {
			return nil, fmt.Errorf("train run %s: there is no such service intention, or it has a run already", run.Intention)
		}
		if runs[train], err = s.events(train, run.Sections); err != nil {
			return nil, fmt.Errorf("train run %s: %w", run.Intention, err)
		}
	}
	if missing := slices.IndexFunc(runs, func(run []dispatch.Event) bool { return run == nil }); missing >= 0 {
		return nil, fmt.Errorf("service intention %s has no train run", s.file.Intentions[missing].ID)
	}
	solution := solutionOf(s.Problem, runs, second)
	if !s.Problem.Check(solution).OK() {
		return solution, nil
	}
	return solution, s.checkExactly(runs)
}

// checkExactly judges the times without dropping their fractions.
func (s *Scenario) checkExactly(runs [][]dispatch.Event) error {
	exact, err := s.lower(1)
	if err != nil {
		return err
	}
	exact.Objective = nil
	if err := exact.Check(solutionOf(exact, runs, 1)).Err(); err != nil {
		return fmt.Errorf("a rule is broken by less than a second; in milliseconds: %w", err)
	}
	return nil
}

// events follows a train's sections through its steps.
func (s *Scenario) events(train int, sections []runSection) ([]dispatch.Event, error) {
	if len(sections) == 0 {
		return nil, errors.New("it has no train_run_sections")
	}
	slices.SortStableFunc(sections, func(a, b runSection) int { return cmp.Compare(a.Sequence, b.Sequence) })
	graph, at := s.trains[train], 0
	events := []dispatch.Event{{Train: train, Time: int64(sections[0].Entry)}}
	for i, section := range sections {
		next := slices.IndexFunc(graph[at].next, func(n int) bool { return graph[n].is(section) })
		switch {
		case i > 0 && section.Sequence == sections[i-1].Sequence:
			return nil, fmt.Errorf("sequence_number %d is used twice", section.Sequence)
		case i > 0 && section.Entry != sections[i-1].Exit:
			return nil, fmt.Errorf("it enters %s at %s, but leaves the section before at %s", section.Section, section.Entry, sections[i-1].Exit)
		case next < 0:
			return nil, fmt.Errorf("section %d, %s: with this route_path and section_requirement, it is not the next on any way that meets the requirements",
				section.Sequence, section.Section)
		}
		at = graph[at].next[next]
		events = append(events, dispatch.Event{Train: train, Operation: at, Time: int64(section.Entry)})
	}
	last := sections[len(sections)-1]
	for len(graph[at].next) > 0 {
		if at = graph[at].next[0]; graph[at].arc != nil {
			return nil, fmt.Errorf("it ends in %s, before the end of its route", last.Section)
		}
		events = append(events, dispatch.Event{Train: train, Operation: at, Time: int64(last.Exit)})
	}
	return events, nil
}

func (s step) is(section runSection) bool {
	var want, got string
	if s.enters != nil {
		want = s.enters.Marker
	}
	if section.Requirement != nil {
		got = *section.Requirement
	}
	return s.arc != nil && s.arc.name == section.Section && s.arc.path.String() == section.Path.String() && want == got
}

// solutionOf merges the trains' events, in ticks, and prices them.
func solutionOf(p *dispatch.Problem, runs [][]dispatch.Event, tick int64) *dispatch.Solution {
	solution := &dispatch.Solution{Events: slices.Concat(runs...)}
	slices.SortStableFunc(solution.Events, func(a, b dispatch.Event) int { return cmp.Compare(a.Time, b.Time) })
	freeBeforeTaking(p, solution.Events)
	started := map[[2]int]int64{}
	for i := range solution.Events {
		e := &solution.Events[i]
		e.Time /= tick
		started[[2]int{e.Train, e.Operation}] = e.Time
	}
	for _, c := range p.Objective {
		if t, used := started[[2]int{c.Train, c.Operation}]; used {
			solution.ObjectiveValue += c.At(t)
		}
	}
	return solution
}

// freeBeforeTaking orders the events of each instant so that, where possible, a
// resource is left before another train takes it.
func freeBeforeTaking(p *dispatch.Problem, events []dispatch.Event) {
	holder, holds := map[string]int{}, map[int][]dispatch.Use{}
	blocked := func(e dispatch.Event) bool {
		return slices.ContainsFunc(p.Trains[e.Train][e.Operation].Resources, func(use dispatch.Use) bool {
			other, held := holder[use.Resource]
			return held && other != e.Train
		})
	}
	for i := range events {
		waiting := map[int]bool{}
		for k := i; k < len(events) && events[k].Time == events[i].Time; k++ {
			if e := events[k]; !waiting[e.Train] && !blocked(e) {
				copy(events[i+1:], events[i:k])
				events[i] = e
				break
			}
			waiting[events[k].Train] = true
		}
		e := events[i]
		for _, use := range holds[e.Train] {
			delete(holder, use.Resource)
		}
		holds[e.Train] = p.Trains[e.Train][e.Operation].Resources
		for _, use := range holds[e.Train] {
			holder[use.Resource] = e.Train
		}
	}
}

// WriteSolution writes a solution of Problem in the challenge's format. It must pass Check.
func (s *Scenario) WriteSolution(w io.Writer, solution *dispatch.Solution) error {
	if verdict := s.Problem.Check(solution); !verdict.OK() {
		return fmt.Errorf("this is no valid solution of problem %s: %w", s.file.Label, verdict.Err())
	}
	file := solutionFile{Label: s.file.Label, ProblemHash: s.file.Hash, Hash: json.RawMessage("0"), Runs: make([]trainRun, len(s.trains))}
	inSection := make([]bool, len(s.trains))
	for _, e := range solution.Events {
		train, step, run := s.file.Intentions[e.Train], s.trains[e.Train][e.Operation], &file.Runs[e.Train]
		if run.Intention = train.ID; inSection[e.Train] {
			run.Sections[len(run.Sections)-1].Exit = clock(e.Time * second)
		}
		if inSection[e.Train] = step.arc != nil; step.arc == nil {
			continue
		}
		section := runSection{Entry: clock(e.Time * second), Route: train.Route, Section: step.arc.name, Sequence: len(run.Sections) + 1, Path: step.arc.path}
		if step.enters != nil {
			section.Requirement = &step.enters.Marker
		}
		run.Sections = append(run.Sections, section)
	}
	return jsonfile.Encode(w, file)
}
