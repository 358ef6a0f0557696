package cli

import (
	"cmp"
	"fmt"
	"io"
	"os"
	"strconv"
	"strings"

	"github.com/railmilp/railmilp"
)

// solverFlags say when a solve is good enough, and reach through to the MILP solver.
type solverFlags struct {
	Gap          share    `group:"Solver" placeholder:"1%" help:"Stop once the timetable is proven to be this close to the optimum."`
	SolverOption []string `group:"Solver" sep:"none" placeholder:"KEY=VALUE" help:"An option of the MILP solver's own; may be repeated."`
	SolverLog    string   `group:"Solver" placeholder:"FILE" help:"Write the MILP solver's own log here, or - for standard error."`
}

// apply sets the options. Call the function that it returns when the solve is over.
func (f *solverFlags) apply(env *environment, opts *railmilp.Options) (finish func() error, err error) {
	opts.Gap, opts.SolverOptions = float64(f.Gap), map[string]string{}
	for _, option := range f.SolverOption {
		key, value, ok := strings.Cut(option, "=")
		key, value = strings.TrimSpace(key), strings.TrimSpace(value)
		if earlier, given := opts.SolverOptions[key]; given && earlier != value {
			return nil, fmt.Errorf("--solver-option %s is given twice, as %s and as %s", key, earlier, value)
		}
		if !ok {
			return nil, fmt.Errorf("--solver-option %s has no value; write %s=VALUE", key, key)
		}
		opts.SolverOptions[key] = value
	}
	log := &logFile{path: f.SolverLog}
	if f.SolverLog == standardStream {
		opts.SolverLog = env.stderr
	} else if f.SolverLog != "" {
		opts.SolverLog = log
	}
	return log.close, nil
}

// logFile is written as the solver speaks, so that it can be followed. It is made
// at the first word, so a solve that is refused leaves an older log alone.
type logFile struct {
	path string
	file io.WriteCloser
	err  error
}

func (l *logFile) Write(p []byte) (int, error) {
	if l.file == nil && l.err == nil {
		file, err := os.Create(l.path)
		if l.err = err; err == nil {
			l.file = file
		}
	}
	if l.err == nil {
		_, l.err = l.file.Write(p)
	}
	return len(p), l.err
}

func (l *logFile) close() error {
	if l.file != nil {
		l.err = cmp.Or(l.err, l.file.Close())
	}
	if l.err != nil {
		return fmt.Errorf("--solver-log: %w", l.err)
	}
	return nil
}

// share is a flag such as "1%" or "0.01".
type share float64

// UnmarshalText reads the flag.
func (s *share) UnmarshalText(text []byte) error {
	written, percent := strings.CutSuffix(string(text), "%")
	value, err := strconv.ParseFloat(strings.TrimSpace(written), 64)
	switch {
	case err != nil || !(value >= 0) || value > 100:
		return fmt.Errorf("%q is not a share from 0 to 100%%; write for example 1%% or 0.01", text)
	case percent:
		value /= 100
	case value >= 1:
		return fmt.Errorf("%s could be a share or a percentage; write %s%% or %g", text, text, value/100)
	}
	*s = share(value)
	return nil
}
