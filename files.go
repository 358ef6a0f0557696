package railmilp

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/railmilp/railmilp/internal/files/atomicfile"
	"github.com/railmilp/railmilp/internal/files/jsonfile"
	"github.com/railmilp/railmilp/internal/files/sheet"
	"github.com/railmilp/railmilp/internal/index/timetable"
	"github.com/railmilp/railmilp/internal/suggest"
	"github.com/railmilp/railmilp/problem"
	"github.com/railmilp/railmilp/problem/corridor"
	"github.com/railmilp/railmilp/problem/dispatch"
	"github.com/railmilp/railmilp/problem/periodic"
	"github.com/railmilp/railmilp/problem/revision"
)

// Problem is a problem of any kind.
type Problem = problem.Problem

// Solution is a timetable for a problem of any kind.
type Solution = problem.Solution

// ReadProblem is [Toolkit.ReadProblem] for the built-in toolkit.
func ReadProblem(path string) (Problem, error) { return Builtin().ReadProblem(path) }

// ParseProblem is [Toolkit.ParseProblem] for the built-in toolkit.
func ParseProblem(data []byte) (Problem, error) { return Builtin().ParseProblem(data) }

// ReadProblem reads and validates a problem file, plain or gzipped, or a folder or
// an archive that some kind owns.
func (t *Toolkit) ReadProblem(path string) (Problem, error) {
	for _, k := range slices.Backward(t.kinds) {
		if k.Open == nil {
			continue
		}
		if p, owned, err := k.Open(path); err != nil {
			return nil, fmt.Errorf("%s: %w", path, err)
		} else if owned {
			return p, nil
		}
	}
	data, err := jsonfile.Read(path)
	if err != nil {
		return nil, err
	}
	p, err := t.ParseProblem(data)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return p, nil
}

// ParseProblem reads and validates a problem in JSON, or in some kind's own text format.
func (t *Toolkit) ParseProblem(data []byte) (Problem, error) {
	parsers := map[problem.Kind]func([]byte) (Problem, error){
		problem.Dispatch: parser(dispatch.Parse), problem.Revision: parser(revision.Parse),
		problem.Corridor: parser(corridor.Parse), problem.Periodic: parser(periodic.Parse),
	}
	var known []string
	for _, k := range slices.Backward(t.kinds) {
		if known = slices.Insert(known, 0, string(k.Name)); k.Parse == nil {
			continue
		}
		if parsers[k.Name] = parser(k.Parse); k.Recognises != nil && k.Recognises(data) {
			return parsers[k.Name](data)
		}
	}
	var head struct {
		Kind      problem.Kind `json:"kind"`
		Objective *float64     `json:"objective_value"`
	}
	if err := jsonfile.DecodeKnown(data, &head); err != nil {
		return nil, err
	}
	if head.Objective != nil || strings.HasSuffix(string(head.Kind), "-solution") {
		return nil, errors.New("this is a solution, but a problem is needed here")
	}
	if parse := parsers[cmp.Or(head.Kind, problem.Dispatch)]; parse != nil {
		return parse(data)
	}
	return nil, fmt.Errorf("kind: %q is unknown%s", head.Kind, suggest.Among(string(head.Kind), known))
}

// parser fits a kind's own Parse to the table.
func parser[P Problem](parse func([]byte) (P, error)) func([]byte) (Problem, error) {
	return func(data []byte) (Problem, error) {
		p, err := parse(data)
		if err != nil {
			return nil, err
		}
		return p, nil
	}
}

// WriteProblem replaces a file with a problem, gzipped if its name ends in ".gz".
func WriteProblem(path string, p Problem) error {
	if err := p.Validate(); err != nil {
		return fmt.Errorf("%s is not written, as the problem is not valid: %w", path, err)
	}
	return jsonfile.Write(path, p)
}

// ReadSolution reads a solution file for a problem, without judging it.
func ReadSolution(path string, p Problem) (Solution, error) {
	data, err := jsonfile.Read(path)
	if err != nil {
		return nil, err
	}
	s, err := p.ParseSolution(data)
	if ending := endingOf(path); err != nil && (ending == ".csv" && !hasOwnCSV(p) || ending == ".xlsx") {
		return nil, fmt.Errorf("%s: a timetable for a spreadsheet cannot be read back; give the solution in JSON", path)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: not a %s solution: %w", path, p.Kind(), err)
	}
	return s, nil
}

// WriteSolution replaces a file with a solution, which must pass [Check]. A name
// that ends in ".csv" or ".xlsx" gives a timetable for a spreadsheet, and any
// other JSON. A further ".gz" compresses it.
func WriteSolution(path string, p Problem, s Solution) error {
	verdict, err := Check(p, s)
	if err == nil {
		err = verdict.Err()
	}
	if err != nil {
		return fmt.Errorf("%s is not written: %w", path, err)
	}
	if fill := timetableWriter(endingOf(path), p, s); fill != nil {
		return atomicfile.WriteZipped(path, fill)
	}
	return jsonfile.Write(path, s)
}

// endingOf returns the extension that gives a file's format: in lower case, and
// the one before ".gz".
func endingOf(path string) string {
	return filepath.Ext(strings.TrimSuffix(strings.ToLower(path), ".gz"))
}

// Check judges a solution by the problem's rules alone. It fails only if the
// problem is not valid; broken rules are in the verdict.
func Check(p Problem, s Solution) (problem.Verdict, error) {
	if err := p.Validate(); err != nil {
		return problem.Verdict{}, err
	}
	return p.Check(s), nil
}

// timetableWriter returns what writes a solution as a timetable in the format
// of a file name's extension, or nil if that is no timetable format.
func timetableWriter(extension string, p Problem, s Solution) func(io.Writer) error {
	if extension != ".csv" && extension != ".xlsx" {
		return nil
	}
	return func(w io.Writer) error {
		if extension == ".csv" && hasOwnCSV(p) {
			return p.(problem.OwnCSV).WriteCSV(w, s)
		}
		header, rows := timetable.Table(p, s)
		if extension == ".csv" {
			return sheet.WriteCSV(w, header, rows)
		}
		return sheet.WriteXLSX(w, "Timetable", header, rows)
	}
}

func hasOwnCSV(p Problem) bool {
	_, has := p.(problem.OwnCSV)
	return has
}
