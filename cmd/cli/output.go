package cli

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/railmilp/railmilp"
	"github.com/railmilp/railmilp/internal/files/atomicfile"
	"github.com/railmilp/railmilp/internal/files/jsonfile"
)

var errTwoOutputs = errors.New("--json and -o - would both write to standard output; give -o a file")

// logf writes a line to standard error.
func (env *environment) logf(format string, args ...any) {
	_, _ = fmt.Fprintln(env.stderr, printable(fmt.Sprintf(format, args...))) // there is nowhere to report a failure
}

// warnIgnored names the flags that a method or a model has not read.
func (env *environment) warnIgnored(who string, flags []string) {
	if len(flags) > 0 {
		env.logf("warning: %s ignores %s", who, strings.Join(flags, ", "))
	}
}

// beside returns where to print an account of an output: to standard error if
// standard output holds the output itself.
func (env *environment) beside(output string) *environment {
	if output != standardStream {
		return env
	}
	other := *env
	other.stdout = env.stderr
	return &other
}

// print writes lines of a result to standard output.
func (env *environment) print(lines ...string) error {
	for _, line := range lines {
		if _, err := fmt.Fprintln(env.stdout, printable(line)); err != nil {
			return err
		}
	}
	return nil
}

// printJSON writes a result to standard output as one line of JSON.
func printJSON[T any](env *environment, value T) error {
	encoder := json.NewEncoder(env.stdout)
	encoder.SetEscapeHTML(false)
	return encoder.Encode(value)
}

// write fills a file, gzipped for ".gz", or standard output for "" or "-".
func (env *environment) write(path string, fill func(io.Writer) error) error {
	if path == "" || path == standardStream {
		return fill(env.stdout)
	}
	return atomicfile.WriteZipped(path, fill)
}

// writeProblem writes a problem to a file, or to standard output for "" or "-".
func (env *environment) writeProblem(path string, p railmilp.Problem) error {
	if path != "" && path != standardStream {
		return railmilp.WriteProblem(path, p)
	}
	if err := p.Validate(); err != nil {
		return err
	}
	return jsonfile.Encode(env.stdout, p)
}

// writeSolution writes a solution to a file, to standard output for "-", or nowhere for "".
func (env *environment) writeSolution(path string, p railmilp.Problem, s railmilp.Solution) error {
	switch path {
	case "":
		return nil
	case standardStream:
		return jsonfile.Encode(env.stdout, s)
	}
	return railmilp.WriteSolution(path, p, s)
}

// checkOutput fails before any long work if an output cannot be written, or
// would replace one of the inputs.
func checkOutput(path string, inputs ...string) error {
	if path == "" || path == standardStream {
		return nil
	}
	if output, err := os.Stat(path); err == nil && output.Mode().IsRegular() {
		for _, name := range inputs {
			if input, err := os.Stat(name); err == nil && os.SameFile(input, output) {
				return fmt.Errorf("cannot write %s: it is also an input; choose another name", path)
			}
		}
	}
	return atomicfile.Probe(path)
}

// checkEnding refuses a name whose ending promises a well-known format other
// than those that the command writes. An ending that promises nothing is allowed.
func checkEnding(path string, written ...string) error {
	known := []string{".json", ".csv", ".tsv", ".xlsx", ".xls", ".ods", ".html", ".svg", ".png", ".pdf", ".mps", ".lp", ".smt2", ".tex", ".xml", ".zip"}
	ending := endingOf(path)
	if slices.Contains(known, ending) && !slices.Contains(written, ending) {
		return fmt.Errorf("cannot write %s as %s; end the name in %s", path, ending, strings.Join(written, ", "))
	}
	return nil
}

// endingOf returns the extension that gives a file's format: in lower case, and
// the one before ".gz".
func endingOf(path string) string {
	return filepath.Ext(strings.TrimSuffix(strings.ToLower(path), ".gz"))
}

// checkJSONOutput is [checkOutput] for a file that can only be JSON.
func checkJSONOutput(path string, inputs ...string) error {
	return cmp.Or(checkOutput(path, inputs...), checkEnding(path, ".json"))
}

// checkSolutionOutput is [checkOutput] for a timetable.
func checkSolutionOutput(path string, inputs ...string) error {
	return cmp.Or(checkEnding(path, ".json", ".csv", ".xlsx"), checkOutput(path, inputs...))
}

// printable keeps a name in a user's file from sending commands to the terminal.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) && r != '\n' && r != '\t' {
			return unicode.ReplacementChar
		}
		return r
	}, text)
}

// number formats an objective or a bound.
func number(value float64) string {
	return strings.TrimSuffix(strings.TrimRight(strconv.FormatFloat(value, 'f', 4, 64), "0"), ".")
}

// count returns "1 train" or "2 trains".
func count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
