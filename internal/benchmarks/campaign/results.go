package campaign

import (
	"errors"
	"fmt"
	"io/fs"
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
