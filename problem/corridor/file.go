package corridor

import (
	"encoding/json"
	"errors"

	"github.com/railmilp/railmilp/internal/files/jsonfile"
	"github.com/railmilp/railmilp/problem"
)

const (
	version      = 1
	solutionKind = "corridor-solution"
)

// header returns what opens a file of the given kind.
func header(kind string) jsonfile.Header { return jsonfile.Header{Kind: kind, Version: version} }

// Parse reads and validates the content of a problem file.
func Parse(data []byte) (*Problem, error) {
	file := struct {
		jsonfile.Header
		Problem
	}{Problem: Problem{Step: DefaultStep}}
	if err := jsonfile.DecodeAs(data, header(string(problem.Corridor)), &file); err != nil {
		return nil, err
	}
	if file.Step == 0 {
		return nil, errors.New("step: it must be 1 s or more; leave it out for 60 s")
	}
	if err := file.Validate(); err != nil {
		return nil, err
	}
	return &file.Problem, nil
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

// MarshalJSON writes the problem's file format.
func (p *Problem) MarshalJSON() ([]byte, error) {
	type fields Problem
	f := fields(*p)
	if f.Trains == nil {
		f.Trains = []Train{}
	}
	return json.Marshal(struct {
		jsonfile.Header
		fields
	}{header(string(problem.Corridor)), f})
}

// MarshalJSON writes the solution's file format.
func (s *Solution) MarshalJSON() ([]byte, error) {
	type fields Solution
	return json.Marshal(struct {
		jsonfile.Header
		fields
	}{header(solutionKind), fields{s.ObjectiveValue, append([]Run{}, s.Trains...), append([]string{}, s.Cancelled...)}})
}
