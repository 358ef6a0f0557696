// Package backendtest gives tests the solvers that they need.
package backendtest

import (
	"errors"
	"testing"

	"github.com/railmilp/railmilp/backends"
	"github.com/railmilp/railmilp/backends/catalog"
	"github.com/railmilp/railmilp/internal/files/cache"
	"github.com/railmilp/railmilp/internal/test/testenv"
)

// Need returns the backend of that name, and skips the test if it is not installed
// or the tier is short.
func Need(t testing.TB, name string) backends.Backend {
	t.Helper()
	testenv.Full(t)
	b, err := catalog.Open(name)
	if errors.Is(err, backends.ErrNotInstalled) {
		t.Skip(err)
	}
	if err != nil {
		t.Fatal(err)
	}
	return b
}

// NeedIncremental is [Need] for a backend that keeps LPs between solves.
func NeedIncremental(t testing.TB, name string) backends.Incremental {
	t.Helper()
	b, ok := Need(t, name).(backends.Incremental)
	if !ok {
		t.Fatalf("backend %s is not incremental", name)
	}
	return b
}

// Env returns the setting, as "NAME=value", by which a process that has another
// home folder, such as a test script, finds the solvers in this user's cache.
func Env() string {
	dir, _ := cache.Path() // without a cache, the empty value sets nothing
	return cache.Variable + "=" + dir
}
