// Package cutlibrary stores the Benders cuts of delay scenarios, and finds the
// stored scenario that is closest to a new one.
//
// A library belongs to one timetable: it fits only problems that differ in
// earliest times. Its file has a version and a checksum, is replaced whole or not
// at all, and takes additions from several processes at once.
package cutlibrary

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/gofrs/flock"

	"github.com/railmilp/railmilp/decompose/logicbenders"
	"github.com/railmilp/railmilp/problem/dispatch"
)

// Library holds the cuts of some scenarios of one timetable.
type Library struct {
	Timetable Fingerprint
	Scenarios []Scenario
}

// Scenario is one set of delays, with the cuts that solving it made.
type Scenario struct {
	Name string
	// Perfect says that the cuts are a perfect set for these delays.
	Perfect bool
	// Earliest is as [EarliestTimes] returns it.
	Earliest []int64
	Cuts     []logicbenders.Cut
}

// EarliestTimes lists the earliest time of every operation, train by train.
func EarliestTimes(p *dispatch.Problem) []int64 {
	var times []int64
	for _, train := range p.Trains {
		for _, op := range train {
			times = append(times, op.StartLB)
		}
	}
	return times
}

// ReadFor is [Read], and also refuses a library of another timetable.
func ReadFor(path string, timetable Fingerprint) (*Library, error) {
	l, err := Read(path)
	if err != nil {
		return nil, err
	}
	if differences := timetable.differences(l.Timetable); len(differences) > 0 {
		return nil, fmt.Errorf("%s was built for a problem with other %s; only earliest times may differ", path, strings.Join(differences, ", "))
	}
	return l, nil
}

// Gather returns the scenarios of a library, or of all the libraries of a timetable
// in a folder, with the reason for each JSON file there that it passes over. It
// fails if it passes over them all.
func Gather(ctx context.Context, path string, timetable Fingerprint) (scenarios []Scenario, passed []error, err error) {
	if info, err := os.Stat(path); err != nil || !info.IsDir() {
		l, err := ReadFor(path, timetable)
		if err != nil {
			return nil, nil, err
		}
		return l.Scenarios, nil, nil
	}
	entries, err := os.ReadDir(path)
	for _, entry := range entries {
		name := strings.ToLower(entry.Name())
		if entry.IsDir() || strings.HasPrefix(name, ".") || !strings.HasSuffix(strings.TrimSuffix(name, ".gz"), ".json") || ctx.Err() != nil {
			continue
		}
		if l, err := ReadFor(filepath.Join(path, entry.Name()), timetable); err != nil {
			passed = append(passed, err)
		} else {
			scenarios = append(scenarios, l.Scenarios...)
		}
	}
	if len(scenarios) == 0 && len(passed) > 0 {
		return nil, nil, fmt.Errorf("no library in %s can be used: %w", path, passed[0])
	}
	return scenarios, passed, errors.Join(err, ctx.Err())
}

// Add adds a scenario to the library at path, which it makes if there is none. One
// with the same earliest times is replaced, unless only that one is perfect. Other
// writers wait on the file path+".lock", which stays. A library that [ReadFor]
// refuses is left untouched.
func Add(ctx context.Context, path string, timetable Fingerprint, s Scenario) error {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target // so that all names of a library share one lock
	}
	lock := flock.New(path+".lock", flock.SetPermissions(0o666))
	if _, err := lock.TryLockContext(ctx, 20*time.Millisecond); err != nil {
		return fmt.Errorf("cannot lock %s: %w", path, err)
	}
	defer func() { _ = lock.Unlock() }() // the lock ends with the process in any case
	l, err := ReadOrNew(path, timetable)
	if err != nil {
		return err
	}
	switch i := slices.IndexFunc(l.Scenarios, func(old Scenario) bool { return slices.Equal(old.Earliest, s.Earliest) }); {
	case i < 0:
		l.Scenarios = append(l.Scenarios, s)
	case s.Perfect || !l.Scenarios[i].Perfect:
		l.Scenarios[i] = s
	}
	return l.write(path)
}

// ReadOrNew is [ReadFor], but returns an empty library if there is no such file.
func ReadOrNew(path string, timetable Fingerprint) (*Library, error) {
	if _, err := os.Stat(path); errors.Is(err, fs.ErrNotExist) {
		return &Library{Timetable: timetable}, nil
	}
	return ReadFor(path, timetable)
}
