package revision

import (
	"encoding/json"
	"fmt"
	"strings"

	"github.com/railmilp/railmilp/internal/files/jsonfile"
	"github.com/railmilp/railmilp/problem"
)

const (
	newest       = 2 // version
	solutionKind = "revision-solution"
)

// The fields of a problem and a solution, without the methods that marshal them.
type (
	problemFields  Problem
	solutionFields Solution
)

// header returns what opens a file of the given kind.
func header(kind string, version int) jsonfile.Header {
	return jsonfile.Header{Kind: kind, Version: max(version, 1)}
}

// version returns that of the problem's file and its solutions', with 0 for 1.
func (p *Problem) version() int {
	if len(p.Rules()) == 0 {
		return 0
	}
	return newest
}

type problemFile struct {
	jsonfile.Header
	problemFields
}

type solutionFile struct {
	Kind    string `json:"kind"`
	Written int    `json:"version"`
	solutionFields
}

// Parse reads and validates a problem file's content.
func Parse(data []byte) (*Problem, error) {
	var file problemFile
	if err := jsonfile.DecodeAs(data, header(string(problem.Revision), newest), &file); err != nil {
		return nil, err
	}
	p := Problem(file.problemFields)
	if rules := p.Rules(); file.Version == 1 && len(rules) > 0 {
		return nil, fmt.Errorf(`version: the file says 1, but uses %s; write "version": 2`, strings.Join(rules, ", "))
	}
	if err := p.Validate(); err != nil {
		return nil, err
	}
	return &p, nil
}

// ParseSolution reads a solution file's content, without judging it. A timetable of
// either version serves, and takes the problem's.
func (p *Problem) ParseSolution(data []byte) (problem.Solution, error) {
	var file solutionFile
	if err := jsonfile.DecodeAs(data, header(solutionKind, newest), &file); err != nil {
		return nil, err
	}
	if file.Version = p.version(); len(file.Cancelled) == 0 {
		file.Cancelled = nil
	}
	return new(Solution(file.solutionFields)), nil
}

// MarshalJSON writes the problem in its file format.
func (p *Problem) MarshalJSON() ([]byte, error) {
	file := problemFile{header(string(problem.Revision), p.version()), problemFields(*p)}
	if file.Trains == nil {
		file.Trains = []Train{}
	}
	return json.Marshal(file)
}

// MarshalJSON writes the solution in its file format.
func (s *Solution) MarshalJSON() ([]byte, error) {
	file := solutionFile{solutionKind, max(s.Version, 1), solutionFields(*s)}
	if file.Trains == nil {
		file.Trains = []Run{}
	}
	if file.Maintenance == nil {
		file.Maintenance = []Closure{}
	}
	switch {
	case len(s.Cancelled) > 0:
		file.Written = newest
	case s.Version == newest:
		file.Cancelled = []string{}
	default:
		file.Cancelled = nil
	}
	return json.Marshal(file)
}
