package driver

import (
	"errors"
	"fmt"
	"io"
	"maps"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
	"unicode"

	"github.com/railmilp/railmilp/backends"
)

// Role is what a solver's option does, where it cannot simply be passed on.
type Role int

// A gap becomes the same field of the options, so that the result knows of it.
// The other roles are refused.
const (
	Plain Role = iota
	RelativeGap
	AbsoluteGap
	// Unsound options cut off solutions or change the model, so that "optimal",
	// "infeasible" and the bound would be no proofs.
	Unsound
	// Reserved options are for the files and the output that the backend reads.
	Reserved
)

// Tuner is a backend's knowledge of its solver's options.
type Tuner interface {
	// Role takes a key in lower case.
	Role(key string) Role
	// Check returns an error unless the solver takes the setting.
	Check(key, value string) error
}

// Keys returns the keys of the settings in the order in which to apply them.
func Keys(settings map[string]string) []string { return slices.Sorted(maps.Keys(settings)) }

var plainKey = regexp.MustCompile(`^[A-Za-z][\w./]*$`)

// tuned checks the settings, and leaves only the plain ones.
func tuned(opts backends.Options, t Tuner) (backends.Options, error) {
	if !(opts.RelativeGap >= 0) {
		return opts, fmt.Errorf("the relative gap is %g; it must be 0 or more", opts.RelativeGap)
	}
	given := opts.Settings
	opts.Settings = maps.Clone(given)
	for _, key := range Keys(given) {
		value, role := given[key], t.Role(strings.ToLower(key))
		gap, err := strconv.ParseFloat(value, 64)
		switch isGap := err == nil && gap >= 0 && !math.IsInf(gap, 0); {
		case !plainKey.MatchString(key):
			err = errors.New("its name may have only letters, digits and the signs _ . /")
		case strings.ContainsFunc(value, unicode.IsControl):
			err = errors.New("its value must be one line of text")
		case role == Unsound:
			err = errors.New("it is refused, since the solver's verdict and bound would then prove nothing")
		case role == Reserved:
			err = errors.New("it is refused, since railmilp sets it to read the answer and the log")
		case role == Plain:
			err = t.Check(key, value)
		case !isGap:
			err = errors.New("a gap must be a number, 0 or more")
		case role == RelativeGap:
			opts.RelativeGap = max(opts.RelativeGap, gap)
		default:
			opts.AbsoluteGap = max(opts.AbsoluteGap, gap)
		}
		if err != nil {
			return opts, fmt.Errorf("option %.100q: %w", key+"="+value, err)
		}
		if role != Plain {
			delete(opts.Settings, key)
		}
	}
	opts.RelativeGap = min(opts.RelativeGap, 1) // the most that some solvers take
	return opts, nil
}

// gate passes a log on until it is shut, since a solver may outlast its solve.
type gate struct {
	mutex sync.Mutex
	to    io.Writer
}

// Write never fails: a log that is lost must not cost the solution.
func (g *gate) Write(p []byte) (int, error) {
	g.mutex.Lock()
	defer g.mutex.Unlock()
	_, _ = g.to.Write(p)
	return len(p), nil
}

func (g *gate) shut() {
	g.mutex.Lock()
	defer g.mutex.Unlock()
	g.to = io.Discard
}
