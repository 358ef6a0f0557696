package external

import (
	"testing"

	"github.com/railmilp/railmilp/backends"
	"github.com/railmilp/railmilp/backends/internal/driver"
)

// TestCPLEXStatuses has the wordings of the library and of the interactive optimizer.
func TestCPLEXStatuses(t *testing.T) {
	for want, statuses := range map[backends.Status][]string{
		backends.Optimal:    {"optimal", "Integer optimal solution", "integer optimal, tolerance", "Integer optimal, tolerance (0/0.7)"},
		backends.Feasible:   {"time limit exceeded", "Node limit exceeded, integer feasible", "aborted", "integer optimal with unscaled infeasibilities"},
		backends.Unknown:    {"non-optimal", "time limit exceeded, no integer solution", "Aborted, no integer solution"},
		backends.Infeasible: {"infeasible", "Integer infeasible."},
		driver.NoOptimum:    {"integer infeasible or unbounded", "Unbounded or infeasible.", "integer unbounded", "Dual infeasible."},
		"":                  {"", "error termination, no integer solution", "out of memory, no tree, no integer solution"},
	} {
		for _, status := range statuses {
			if got := cplexStatus(status); got != want {
				t.Errorf("%q means %q, want %q", status, got, want)
			}
		}
	}
}
