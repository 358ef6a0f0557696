package dispatch

import (
	"encoding/json"
	"fmt"
	"math"
	"slices"

	"github.com/railmilp/railmilp/internal/files/jsonfile"
	"github.com/railmilp/railmilp/problem"
)

// Parse reads and validates a problem in JSON.
func Parse(data []byte) (*Problem, error) {
	var file struct {
		Problem
		Kind problem.Kind `json:"kind"`
	}
	if err := jsonfile.Decode(data, &file); err != nil {
		return nil, err
	}
	if file.Kind != "" && file.Kind != problem.Dispatch {
		return nil, fmt.Errorf("kind: this is %q, not a dispatch problem", file.Kind)
	}
	if err := file.Validate(); err != nil {
		return nil, err
	}
	return &file.Problem, nil
}

// ParseSolution reads a [Solution] in JSON, without judging it. One that states
// no objective_value, as DISPLIB allows, gets the cost of its events.
func (p *Problem) ParseSolution(data []byte) (problem.Solution, error) {
	var file struct {
		ObjectiveValue *int64  `json:"objective_value"`
		Events         []Event `json:"events" required:"true"`
	}
	if err := jsonfile.Decode(data, &file); err != nil {
		return nil, err
	}
	s := &Solution{Events: file.Events}
	if file.ObjectiveValue != nil {
		s.ObjectiveValue = *file.ObjectiveValue
	} else {
		s.ObjectiveValue = int64(min(p.Check(s).Objective, math.MaxInt64/2))
	}
	return s, nil
}

// MarshalJSON writes the problem in its file format, in which no list is null.
func (p *Problem) MarshalJSON() ([]byte, error) {
	type fields Problem
	f := fields(*p)
	f.Trains, f.Objective, f.Connections = make([]Train, len(p.Trains)), orEmpty(p.Objective), slices.Clone(p.Connections)
	for i, train := range p.Trains {
		f.Trains[i] = slices.Clone(train)
		for k, op := range train {
			f.Trains[i][k].Successors = orEmpty(op.Successors)
		}
	}
	for i := range f.Connections {
		c := &f.Connections[i]
		c.From.Operations, c.To.Operations = orEmpty(c.From.Operations), orEmpty(c.To.Operations)
	}
	return json.Marshal(f)
}

// MarshalJSON writes the solution in its file format.
func (s *Solution) MarshalJSON() ([]byte, error) {
	type fields Solution
	return json.Marshal(fields{s.ObjectiveValue, orEmpty(s.Events)})
}

func orEmpty[T any](list []T) []T {
	if list == nil {
		return []T{}
	}
	return list
}
