package periodic

import (
	"encoding/json"
	"fmt"

	"github.com/railmilp/railmilp/internal/files/jsonfile"
	"github.com/railmilp/railmilp/problem"
)

const (
	version      = 1
	solutionKind = "periodic-solution"
)

// header returns what opens a file of the given kind.
func header(kind string) jsonfile.Header { return jsonfile.Header{Kind: kind, Version: version} }

// Parse reads and validates the content of a problem file.
func Parse(data []byte) (*Problem, error) {
	var file struct {
		jsonfile.Header
		Problem
	}
	if err := jsonfile.DecodeAs(data, header(string(problem.Periodic)), &file); err != nil {
		return nil, err
	}
	p := &file.Problem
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

// ParseSolution reads the content of a solution file, without judging it.
func (p *Problem) ParseSolution(data []byte) (problem.Solution, error) {
	var file struct {
		jsonfile.Header
		Solution
	}
	if err := jsonfile.DecodeAs(data, header(solutionKind), &file); err != nil {
		return nil, err
	}
	return &file.Solution, nil
}

// MarshalJSON writes the problem in its file format.
func (p *Problem) MarshalJSON() ([]byte, error) {
	type fields Problem
	return json.Marshal(struct {
		jsonfile.Header
		*fields
	}{header(string(problem.Periodic)), (*fields)(p)})
}

// MarshalJSON writes the solution in its file format.
func (s *Solution) MarshalJSON() ([]byte, error) {
	type fields Solution
	return json.Marshal(struct {
		jsonfile.Header
		*fields
	}{header(solutionKind), (*fields)(s)})
}
