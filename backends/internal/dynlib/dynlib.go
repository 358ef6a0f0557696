// Package dynlib loads C libraries at run time, without cgo.
package dynlib

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"unsafe"

	"github.com/ebitengine/purego"

	"github.com/railmilp/railmilp/backends"
)

// Library is a loaded library. It is never unloaded.
type Library struct {
	Path    string
	handle  uintptr
	missing []string
}

// Find loads the library that an environment variable names or, if that is
// unset, the first candidate that is there. A bare file name is sought on the
// system's library paths. With none, the error is [backends.ErrNotInstalled].
func Find(variable string, candidates ...string) (*Library, error) {
	if path := os.Getenv(variable); path != "" {
		handle, err := open(path)
		if err != nil {
			return nil, fmt.Errorf("cannot load %s=%s: %w", variable, path, err)
		}
		return &Library{Path: path, handle: handle}, nil
	}
	var broken []error
	for _, path := range candidates {
		handle, err := open(path)
		if err == nil {
			return &Library{Path: path, handle: handle}, nil
		}
		if _, absent := os.Stat(path); absent == nil && filepath.IsAbs(path) {
			broken = append(broken, fmt.Errorf("cannot load %s: %w", path, err))
		}
	}
	if len(broken) > 0 {
		return nil, errors.Join(broken...)
	}
	return nil, backends.ErrNotInstalled
}

// Bind makes *function call the C function of that name, if there is one.
func Bind[F any](l *Library, function *F, name string) {
	address, err := symbol(l.handle, name)
	if err != nil {
		l.missing = append(l.missing, name)
		return
	}
	purego.RegisterFunc(function, address)
}

// Text copies a C string, which may be null.
func Text(p *byte) string {
	n := 0
	for p != nil && *(*byte)(unsafe.Add(unsafe.Pointer(p), n)) != 0 {
		n++
	}
	return string(unsafe.Slice(p, n))
}

// Err returns an error if [Bind] was asked for a function that is not there.
func (l *Library) Err() error {
	if len(l.missing) > 0 {
		return fmt.Errorf("%s has no function %s: it is too old, or another library", l.Path, l.missing[0])
	}
	return nil
}
