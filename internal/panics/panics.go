// Package panics keeps a solver's fault from ending the program, and the best
// solution so far from being lost with it.
package panics

import (
	"fmt"
	"runtime/debug"
)

// AsError runs work, and returns its error or, if it panics, one with the stack.
// Each goroutine needs its own call.
func AsError(work func() error) (err error) {
	defer func() {
		if fault := recover(); fault != nil {
			err = fmt.Errorf("internal error: %v\n%s", fault, debug.Stack())
		}
	}()
	return work()
}
