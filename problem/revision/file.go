package revision

import (
	"encoding/json"

	"github.com/railmilp/railmilp/internal/files/jsonfile"
	"github.com/railmilp/railmilp/problem"
)

const (
	version      = 1
	solutionKind = "revision-solution"
)

// The fields of a problem and a solution, without the methods that marshal them.
type (
	problemFields  Problem
	solutionFields Solution
)

// header returns what opens a file of the given kind.
func header(kind string) jsonfile.Header { return jsonfile.Header{Kind: kind, Version: version} }

type problemFile struct {
	jsonfile.Header
	problemFields
}

type solutionFile struct {
	jsonfile.Header
	solutionFields
}

// Parse reads and validates a problem file's content.
func Parse(data []byte) (*Problem, error) {
	var file problemFile
	if err := jsonfile.DecodeAs(data, header(string(problem.Revision)), &file); err != nil {
		return nil, err
	}
	p := Problem(file.problemFields)
	if err := p.Validate(); err != nil {
		return nil, err
	}
	return &p, nil
}

// ParseSolution reads a solution file's content, without judging it.
func (p *Problem) ParseSolution(data []byte) (problem.Solution, error) {
	var file solutionFile
	if err := jsonfile.DecodeAs(data, header(solutionKind), &file); err != nil {
		return nil, err
	}
	return new(Solution(file.solutionFields)), nil
}

// MarshalJSON writes the problem in its file format.
func (p *Problem) MarshalJSON() ([]byte, error) {
	file := problemFile{header(string(problem.Revision)), problemFields(*p)}
	if file.Trains == nil {
		file.Trains = []Train{}
	}
	return json.Marshal(file)
}

// MarshalJSON writes the solution in its file format.
func (s *Solution) MarshalJSON() ([]byte, error) {
	file := solutionFile{header(solutionKind), solutionFields(*s)}
	if file.Trains == nil {
		file.Trains = []Run{}
	}
	if file.Maintenance == nil {
		file.Maintenance = []Closure{}
	}
	return json.Marshal(file)
}
