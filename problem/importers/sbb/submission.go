package sbb

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"strings"

	"github.com/railmilp/railmilp/internal/files/jsonfile"
	"github.com/railmilp/railmilp/problem/dispatch"
)

// solves reports whether a solution names the scenario as its problem.
func (s *Scenario) solves(file *solutionFile) bool {
	return id(file.ProblemHash).String() == id(s.file.Hash).String()
}

// ownSolution reads a solution, or picks the scenario's from a submission.
func (s *Scenario) ownSolution(data []byte) (*solutionFile, error) {
	data, err := jsonfile.ReadAll(bytes.NewReader(data))
	if err != nil {
		return nil, err
	}
	if !isList(data) {
		var file solutionFile
		return &file, decode(data, &file)
	}
	var files []solutionFile
	if err := decode(data, &files); err != nil {
		return nil, err
	}
	var own *solutionFile
	labels := []string{}
	for i := range files {
		if labels = append(labels, fmt.Sprintf("%s (hash %s)", files[i].Label, files[i].ProblemHash)); !s.solves(&files[i]) {
			continue
		}
		if own != nil {
			return nil, fmt.Errorf("the submission has two solutions of problem %s, and the challenge allows one", s.file.Label)
		}
		own = &files[i]
	}
	if own == nil {
		return nil, fmt.Errorf("the submission has no solution of problem %s (hash %s); it solves [%s]", s.file.Label, s.file.Hash, strings.Join(labels, ", "))
	}
	return own, nil
}

// WriteSubmission writes the file that the challenge takes: a list with a solution
// for each problem. If earlier is a submission, its solutions of other problems
// stay in the list, and kept counts them.
func (s *Scenario) WriteSubmission(w io.Writer, solution *dispatch.Solution, earlier []byte) (kept int, err error) {
	var own bytes.Buffer
	if err := s.WriteSolution(&own, solution); err != nil {
		return 0, err
	}
	var others, list []json.RawMessage
	if err := json.Unmarshal(earlier, &others); err != nil && isList(earlier) && bytes.Contains(earlier, []byte("problem_instance_hash")) {
		return 0, fmt.Errorf("the submission that is there is damaged, and its solutions would be lost; mend or delete it: %w", err)
	}
	for _, other := range others {
		var head struct { // a fault in the rest is no reason to drop it
			ProblemHash json.RawMessage `json:"problem_instance_hash"`
		}
		if decode(other, &head) == nil && head.ProblemHash != nil && !s.solves(&solutionFile{ProblemHash: head.ProblemHash}) {
			list = append(list, other)
		}
	}
	return len(list), jsonfile.Encode(w, append(list, own.Bytes()))
}
