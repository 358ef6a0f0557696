package catalog

import (
	"errors"
	"fmt"

	"github.com/railmilp/railmilp/backends"
	"github.com/railmilp/railmilp/backends/external"
	"github.com/railmilp/railmilp/backends/highs"
	"github.com/railmilp/railmilp/backends/lpsolve"
	"github.com/railmilp/railmilp/internal/suggest"
)

// located is a backend that knows which file it was found in.
type located interface {
	backends.Backend
	Path() string
}

type solver struct {
	name      string
	inProcess bool
	open      func() (located, error)
	install   string
}

// solvers is the table of backends, in order of preference.
func solvers() []solver {
	return []solver{
		{"highs", true, func() (located, error) { return highs.Open() }, "run `railmilp backends install highs`"},
		{"lpsolve", true, func() (located, error) { return lpsolve.Open() }, "install lp_solve 5.5 (on Debian: apt install lp-solve)"},
		{"cbc", false, func() (located, error) { return external.CBC() }, "put cbc on the PATH (on Debian: apt install coinor-cbc)"},
		{"glpk", false, func() (located, error) { return external.GLPK() }, "put glpsol on the PATH (on Debian: apt install glpk-utils)"},
		{"scip", false, func() (located, error) { return external.SCIP() }, "put scip on the PATH, or run `pip install pyscipopt`"},
		{"gurobi", false, func() (located, error) { return external.Gurobi() }, "put gurobi_cl on the PATH, or run `pip install gurobipy`"},
		{"cplex", false, func() (located, error) { return external.CPLEX() }, "put cplex on the PATH, or run `pip install cplex`"},
	}
}

// Names returns the name of every backend, installed or not.
func Names() []string {
	var names []string
	for _, s := range solvers() {
		names = append(names, s.name)
	}
	return names
}

// Open returns the backend of that name. If its solver is absent, the error
// wraps [backends.ErrNotInstalled] and says how to get it.
func Open(name string) (backends.Backend, error) {
	for _, s := range solvers() {
		if s.name != name {
			continue
		}
		b, err := s.open()
		switch {
		case errors.Is(err, backends.ErrNotInstalled):
			return nil, fmt.Errorf("backend %s is %w; %s", name, err, s.install)
		case err != nil:
			return nil, fmt.Errorf("backend %s: %w", name, err)
		}
		return b, nil
	}
	return nil, fmt.Errorf("backend %q is unknown%s", name, suggest.Hint(name, Names()))
}

// InProcess returns the first installed backend that runs in this process:
// HiGHS, else lp_solve. With neither, the error wraps [backends.ErrNotInstalled].
// One that is there but cannot be loaded is an error, not passed over.
func InProcess() (backends.Incremental, error) {
	for _, s := range solvers() {
		if !s.inProcess {
			continue
		}
		b, err := Open(s.name)
		if incremental, ok := b.(backends.Incremental); ok {
			return incremental, nil
		}
		if err != nil && !errors.Is(err, backends.ErrNotInstalled) {
			return nil, err
		}
	}
	return nil, fmt.Errorf("a MILP solver is %w; %s", backends.ErrNotInstalled, solvers()[0].install)
}

// Entry says whether a backend can be used, and if not how to get it.
type Entry struct {
	Name  string `json:"name"`
	Found bool   `json:"found"`

	// These are set if it was found.
	Version  string             `json:"version,omitempty"`
	Path     string             `json:"path,omitempty"`
	Features *backends.Features `json:"features,omitempty"`

	// These are set if not; Error only for a solver that is there but unusable.
	Install string `json:"install,omitempty"`
	Error   string `json:"error,omitempty"`
}

// List looks for every backend.
func List() []Entry {
	var entries []Entry
	for _, s := range solvers() {
		entries = append(entries, s.entry())
	}
	return entries
}

func (s solver) entry() Entry {
	b, err := s.open()
	switch {
	case errors.Is(err, backends.ErrNotInstalled):
		return Entry{Name: s.name, Install: s.install}
	case err != nil:
		return Entry{Name: s.name, Install: s.install, Error: err.Error()}
	}
	features := b.Features()
	return Entry{Name: s.name, Found: true, Version: b.Version(), Path: b.Path(), Features: &features}
}
