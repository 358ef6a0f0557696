package revision

import (
	"encoding/json"
	"fmt"
	"strings"

	"github.com/railmilp/railmilp/internal/files/jsonfile"
	"github.com/railmilp/railmilp/problem"
)

const solutionKind = "revision-solution"

// The fields of a problem and a solution, without the methods that marshal them.
type (
	problemFields  Problem
	solutionFields Solution
)

// header returns what opens a file of the given kind.
func header(kind string, hasRules bool) jsonfile.Header {
	if hasRules {
		return jsonfile.Header{Kind: kind, Version: 2}
	}
	return jsonfile.Header{Kind: kind, Version: 1}
}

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
	if err := jsonfile.DecodeAs(data, header(string(problem.Revision), true), &file); err != nil {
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

// ParseSolution reads a solution file's content, without judging it.
func (p *Problem) ParseSolution(data []byte) (problem.Solution, error) {
	var file solutionFile
	if err := jsonfile.DecodeAs(data, header(solutionKind, true), &file); err != nil {
		return nil, err
	}
	file.hasRules = len(p.Rules()) > 0
	return new(Solution(file.solutionFields)), nil
}

// MarshalJSON writes the problem in its file format.
func (p *Problem) MarshalJSON() ([]byte, error) {
	file := problemFile{header(string(problem.Revision), len(p.Rules()) > 0), problemFields(*p)}
	if file.Trains == nil {
		file.Trains = []Train{}
	}
	return json.Marshal(file)
}

// MarshalJSON writes the solution in its file format.
func (s *Solution) MarshalJSON() ([]byte, error) {
	file := solutionFile{header(solutionKind, s.hasRules || len(s.Cancelled) > 0), solutionFields(*s)}
	if file.Trains == nil {
		file.Trains = []Run{}
	}
	if file.Maintenance == nil {
		file.Maintenance = []Closure{}
	}
	if len(file.Cancelled) == 0 {
		if file.Cancelled = nil; s.hasRules {
			file.Cancelled = []string{}
		}
	}
	return json.Marshal(file)
}
