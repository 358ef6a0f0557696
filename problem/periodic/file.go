package periodic

import (
	"encoding/json"
	"fmt"
	"strings"

	"github.com/railmilp/railmilp/internal/files/jsonfile"
	"github.com/railmilp/railmilp/problem"
)

const (
	newest       = 2 // version
	solutionKind = "periodic-solution"
)

// header returns what opens a file of the given kind.
func header(kind string, version int) jsonfile.Header {
	return jsonfile.Header{Kind: kind, Version: max(version, 1)}
}

// version returns that of the problem's file and its solutions', with 0 for 1.
func (p *Problem) version() int {
	if len(p.Rules()) > 0 {
		return 2
	}
	return 0
}

// Parse reads and validates the content of a problem file.
func Parse(data []byte) (*Problem, error) {
	var file struct {
		jsonfile.Header
		Problem
	}
	if err := jsonfile.DecodeAs(data, header(string(problem.Periodic), newest), &file); err != nil {
		return nil, err
	}
	p := &file.Problem
	if rules := p.Rules(); file.Version == 1 && len(rules) > 0 {
		return nil, fmt.Errorf(`version: the file says 1, but uses %s; write "version": 2`, strings.Join(rules, ", "))
	}
	for i := range p.Lines {
		if p.Lines[i].Frequency == 0 {
			return nil, fmt.Errorf("lines[%d].%w", i, badFrequency(&p.Lines[i]))
		}
	}
	if err := p.Validate(); err != nil {
		return nil, err
	}
	return p, nil
}

// ParseSolution reads the content of a solution file, without judging it. A
// timetable of either version serves, and takes the problem's.
func (p *Problem) ParseSolution(data []byte) (problem.Solution, error) {
	var file struct {
		Kind    string `json:"kind"`
		Written int    `json:"version"`
		Solution
	}
	if err := jsonfile.DecodeAs(data, header(solutionKind, newest), &file); err != nil {
		return nil, err
	}
	file.Version = p.version()
	return &file.Solution, nil
}

// MarshalJSON writes the problem in its file format.
func (p *Problem) MarshalJSON() ([]byte, error) {
	type fields Problem
	return json.Marshal(struct {
		jsonfile.Header
		*fields
	}{header(string(problem.Periodic), p.version()), (*fields)(p)})
}

// MarshalJSON writes the solution in its file format.
func (s *Solution) MarshalJSON() ([]byte, error) {
	type fields Solution
	return json.Marshal(struct {
		jsonfile.Header
		*fields
	}{header(solutionKind, s.Version), (*fields)(s)})
}
