package external

import (
	"context"
	"errors"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"time"

	"github.com/railmilp/railmilp/backends"
	"github.com/railmilp/railmilp/backends/internal/driver"
	"github.com/railmilp/railmilp/internal/files/solfile"
	"github.com/railmilp/railmilp/milp"
	"github.com/railmilp/railmilp/writers"
)

// The files of a job. Their names are fixed, so no name from a model reaches a
// command line.
const (
	modelFile    = "model.mps"
	solutionFile = "answer.sol"
)

// job is one solve in its own folder.
type job struct {
	command []string
	dir     string
	m       *milp.Model
	opts    backends.Options

	// What the last run printed, and how it ended.
	log  string
	exit error
	// exhausted is set if the program says that no gap ended its search.
	exhausted bool
}

func (j *job) write(name string, content func(io.Writer) error) error {
	file, err := os.Create(filepath.Join(j.dir, name))
	if err != nil {
		return err
	}
	return errors.Join(content(file), file.Close())
}

func (j *job) read(name string) ([]byte, error) {
	data, err := os.ReadFile(filepath.Join(j.dir, name))
	if err != nil || len(data) == 0 {
		return nil, j.failure()
	}
	return data, nil
}

func (j *job) writeModel(ctx context.Context) error {
	return j.write(modelFile, func(w io.Writer) error {
		return writers.Write(writerFunc(func(p []byte) (int, error) {
			if err := ctx.Err(); err != nil {
				return 0, err
			}
			return w.Write(p)
		}), j.m, writers.MPS)
	})
}

type writerFunc func(p []byte) (int, error)

func (f writerFunc) Write(p []byte) (int, error) { return f(p) }

// writeStart writes the MIP start, if there is one, and returns the arguments
// that make the program read it.
func (j *job) writeStart(name string, args ...string) ([]string, error) {
	if j.opts.Start == nil || !driver.IsMIP(j.m) {
		return nil, nil
	}
	return args, j.write(name, func(w io.Writer) error { return writers.WriteStart(w, j.m, j.opts.Start, name) })
}

// run runs the program. How it exits matters only if it leaves no answer.
func (j *job) run(ctx context.Context, args ...string) {
	j.log, j.exit = execute(ctx, j.dir, slices.Concat(j.command, args), j.opts.Log)
}

func (j *job) failure() error { return failure(j.log, j.exit) }

// seconds returns the time limit, which leaves the program time to start and to
// write its answer. Without a deadline it is more than three weeks.
func seconds(ctx context.Context) float64 {
	const unlimited = 2e6 // GLPK counts milliseconds in 31 bits
	deadline, ok := ctx.Deadline()
	if !ok {
		return unlimited
	}
	left := time.Until(deadline).Seconds()
	return min(max(left-min(left/10, 1), 0.01), unlimited)
}

// nodes returns the node limit, or one that is never reached.
func (j *job) nodes() string {
	if j.opts.NodeLimit > 0 {
		return strconv.Itoa(min(j.opts.NodeLimit, 2e9))
	}
	return "2000000000"
}

func (j *job) gap() string     { return number(max(j.opts.AbsoluteGap, 1e-9)) }
func (j *job) ratio() string   { return number(j.opts.RelativeGap) }
func (j *job) seed() string    { return strconv.Itoa(int(driver.Seed(j.opts.Seed))) }
func (j *job) threads() string { return strconv.Itoa(min(j.opts.Threads, 32)) }

func number(v float64) string { return strconv.FormatFloat(v, 'f', -1, 64) }

// logged returns the last number in the log that the pattern's group finds, or
// minus infinity. Solvers print a huge number for none.
func (j *job) logged(pattern string) float64 {
	v, err := strconv.ParseFloat(lastMatch(pattern, j.log), 64)
	if err != nil || !(math.Abs(v) < 1e19) {
		return math.Inf(-1)
	}
	return v
}

func (j *job) count(pattern string) int64 { return int64(min(max(j.logged(pattern), 0), 1e18)) }

// lowered makes a bound that was printed to so many digits a proof again.
func lowered(bound float64, digits int) float64 {
	return bound - math.Abs(bound)*math.Pow10(1-digits)
}

func verdict(status backends.Status) backends.Result {
	return backends.Result{Status: status, Bound: math.Inf(-1)}
}

// solution returns the values in the solution file, or nil if it holds none.
func (j *job) solution() ([]float64, error) {
	data, err := j.read(solutionFile)
	if err != nil {
		return nil, err
	}
	values, err := solfile.Read(data, j.m)
	if errors.Is(err, solfile.ErrNoSolution) {
		return nil, nil
	}
	return values, err
}

// result describes a search that has ended with these values, if any. The gap
// is by how much the program may have missed the optimum if it says it is done.
// With a relative gap it is done early, and then only its own bound counts.
func (j *job) result(values []float64, done bool, gap, bound float64, nodes int64) backends.Result {
	result := backends.Result{Status: backends.Unknown, Values: values, Bound: bound, Nodes: nodes}
	switch {
	case values != nil && done && (j.opts.RelativeGap == 0 || j.exhausted || !driver.IsMIP(j.m)):
		result.Status, result.Bound = backends.Optimal, max(bound, driver.Sense(j.m)*j.m.Objective(values)-gap)
	case values != nil && done:
		result.Status = backends.Optimal
	case values != nil:
		result.Status = backends.Feasible
	}
	return result
}
