package campaign

import (
	"errors"
	"fmt"
	"io/fs"
	"slices"
)

// Results is what a results folder holds.
type Results struct {
	// Plan is the one that last ran there.
	Plan *Plan
	// Rows holds a row for each of the plan's runs that is done, in its order.
	Rows []Row
	// Others counts the rows of runs that the plan does not have.
	Others int
}

// ReadResults reads a results folder, which may still be in use.
func ReadResults(dir string) (*Results, error) {
	s := store(dir)
	plan, err := readPlan(s.path("plan.json"))
	if errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("%s is not a results folder: it has no plan.json", dir)
	}
	if err != nil {
		return nil, err
	}
	if !plan.listsItsRuns() {
		return nil, fmt.Errorf("%s %w: its runs are not those of its problems and entries", s.path("plan.json"), errDamaged)
	}
	rows, _, err := s.divide(plan.work.Runs)
	if err != nil {
		return nil, err
	}
	ids, err := s.rowIDs()
	for _, r := range plan.work.Runs {
		delete(ids, r.ID)
	}
	return &Results{Plan: plan, Rows: rows, Others: len(ids)}, err
}

// listsItsRuns reports whether the problem and the entry of each run are listed once.
func (p *Plan) listsItsRuns() bool {
	problems, entries := map[string]int{}, map[string]int{}
	for _, problem := range p.Problems {
		problems[problem.Name]++
	}
	for _, entry := range p.Entries {
		entries[entry]++
	}
	return !slices.ContainsFunc(p.work.Runs, func(r run) bool { return problems[r.Problem] != 1 || entries[r.Entry] != 1 })
}
