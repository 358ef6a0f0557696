package external

import (
	"context"
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/railmilp/railmilp/backends"
	"github.com/railmilp/railmilp/backends/internal/driver"
	"github.com/railmilp/railmilp/internal/files/cache"
	"github.com/railmilp/railmilp/milp"
)

// solver describes how to run one program.
type solver struct {
	name, program string
	// launcher, if any, is Python that stands in for the program.
	launcher string
	// versionArgs make the program print what the first group of version finds.
	versionArgs []string
	version     string
	features    backends.Features
	options     options
	// solve answers for the file's model, which minimises.
	solve func(context.Context, *job) (backends.Result, error)
}

// Backend is a solver's program. It implements [backends.Backend].
type Backend struct {
	solver  solver
	command []string
	version string
	// checked has the settings that the program has taken.
	checked *sync.Map
}

func open(s solver) (*Backend, error) {
	variable := "RAILMILP_" + strings.ToUpper(s.name) + "_PROGRAM"
	if name := os.Getenv(variable); name != "" {
		path, err := cache.Program(name)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", variable, err)
		}
		return probe(s, path)
	}
	if path, err := cache.Program(s.program); err == nil {
		return probe(s, path)
	}
	if s.launcher == "" {
		return nil, backends.ErrNotInstalled
	}
	pythons, err := cache.Pythons()
	if err != nil {
		return nil, err
	}
	for _, python := range pythons {
		if b, err := probe(s, python, "-c", s.launcher); err == nil {
			return b, nil
		}
	}
	return nil, backends.ErrNotInstalled
}

// probe asks a command for its version.
func probe(s solver, command ...string) (*Backend, error) {
	dir, err := os.MkdirTemp("", "railmilp-")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(dir)
	ctx, cancel := context.WithTimeout(context.Background(), time.Minute)
	defer cancel()
	log, err := execute(ctx, dir, slices.Concat(command, s.versionArgs), nil)
	version := lastMatch(s.version, log)
	if version == "" {
		return nil, fmt.Errorf("%s does not answer as %s does: %w", command[0], s.program, failure(log, err))
	}
	return &Backend{solver: s, command: command, version: version, checked: new(sync.Map)}, nil
}

// Name returns the value of --backend that selects it.
func (b *Backend) Name() string { return b.solver.name }

// Version returns the solver's version.
func (b *Backend) Version() string { return b.version }

// Path returns the program that is run: the solver's own, or Python.
func (b *Backend) Path() string { return b.command[0] }

// Features implements [backends.Backend]. No program gives duals or progress.
func (b *Backend) Features() backends.Features {
	features := b.solver.features
	features.Tunable = true
	return features
}

// Solve implements [backends.Backend].
func (b *Backend) Solve(ctx context.Context, m *milp.Model, opts backends.Options) (backends.Result, error) {
	return driver.Solve(ctx, b, m, opts, tuner{b}, b.run)
}

func (b *Backend) run(ctx context.Context, m *milp.Model, opts backends.Options) (backends.Result, error) {
	dir, err := os.MkdirTemp("", "railmilp-")
	if err != nil {
		return backends.Result{}, err
	}
	defer os.RemoveAll(dir)
	j := &job{command: b.command, dir: dir, m: m, opts: opts}
	var result backends.Result
	if err = j.writeModel(ctx); err == nil {
		result, err = b.solver.solve(ctx, j)
	}
	if err != nil && ctx.Err() != nil { // it was stopped before it could answer
		return driver.Without(m, backends.Unknown), nil
	}
	result.Bound *= driver.Sense(m)
	return result, err
}

// matches returns every match of a pattern in the lines of a log, with its groups.
func matches(pattern, log string) [][]string {
	return regexp.MustCompile("(?m)"+pattern).FindAllStringSubmatch(log, -1)
}

// lastMatch returns the first group of the pattern's last match, or "".
func lastMatch(pattern, log string) string {
	all := matches(pattern, log)
	if len(all) == 0 {
		return ""
	}
	return all[len(all)-1][1]
}

// failure describes a run that left no answer, by the last lines of its log.
func failure(log string, err error) error {
	lines := strings.Split(strings.TrimSpace(log), "\n")
	last := strings.Join(lines[max(0, len(lines)-5):], "\n  ")
	if err != nil {
		return fmt.Errorf("the program failed (%w):\n  %s", err, last)
	}
	return fmt.Errorf("the program left no answer:\n  %s", last)
}
