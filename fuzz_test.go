package railmilp_test

import (
	"bytes"
	"os"
	"path/filepath"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/railmilp/railmilp"
	"github.com/railmilp/railmilp/internal/files/jsonfile"
	"github.com/railmilp/railmilp/internal/index/timetable"
	"github.com/railmilp/railmilp/milp"
	"github.com/railmilp/railmilp/problem"
	"github.com/railmilp/railmilp/problem/corridor"
	"github.com/railmilp/railmilp/problem/dispatch"
	"github.com/railmilp/railmilp/writers"
)

// fuzzSeed returns a small problem of a kind, its file, and the file of a valid solution.
func fuzzSeed(f *testing.F, kind problem.Kind) (p railmilp.Problem, problemFile, solutionFile []byte) {
	f.Helper()
	must := func(err error) {
		f.Helper()
		if err != nil {
			f.Fatalf("the %s seed: %v", kind, err)
		}
	}
	problemFile, err := os.ReadFile(filepath.Join("testdata", string(kind)+".json"))
	must(err)
	solutionFile, err = os.ReadFile(filepath.Join("testdata", string(kind)+".solution.json"))
	must(err)
	p, err = railmilp.ParseProblem(problemFile)
	must(err)
	s, err := p.ParseSolution(solutionFile)
	must(err)
	must(p.Check(s).Err())
	return p, problemFile, solutionFile
}

func asFile[T any](t *testing.T, value T) []byte {
	t.Helper()
	var file bytes.Buffer
	if err := jsonfile.Encode(&file, value); err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

// FuzzProblemFiles holds that what is read can be written and read again unchanged,
// that Check judges any solution, and that Conflicts agrees with it.
func FuzzProblemFiles(f *testing.F) {
	for _, kind := range []problem.Kind{problem.Dispatch, problem.Revision, problem.Corridor, problem.Periodic} {
		_, problemFile, solutionFile := fuzzSeed(f, kind)
		f.Add(problemFile, solutionFile)
	}
	f.Fuzz(func(t *testing.T, problemFile, solutionFile []byte) {
		p, err := railmilp.ParseProblem(problemFile)
		if err != nil {
			return
		}
		again, err := railmilp.ParseProblem(asFile(t, p))
		if diff := cmp.Diff(p, again, cmpopts.EquateEmpty()); err != nil || diff != "" {
			t.Fatalf("the problem changes when it is written and read: %v\n%s", err, diff)
		}
		conflicts := p.Conflicts()
		if s := timetableAsGiven(p); s != nil && len(conflicts) > 0 && p.Check(s).OK() {
			t.Errorf("a valid timetable has the conflict %s", conflicts[0].Message)
		}
		s, err := p.ParseSolution(solutionFile)
		if err != nil {
			return
		}
		verdict := p.Check(s)
		reread, err := again.ParseSolution(asFile(t, s))
		if diff := cmp.Diff(s, reread, cmpopts.EquateEmpty()); err != nil || diff != "" {
			t.Fatalf("the solution changes when it is written and read: %v\n%s", err, diff)
		}
		if !verdict.OK() {
			return
		}
		if p.Kind() == problem.Periodic && len(conflicts) > 0 {
			t.Errorf("a plan with a timetable is called impossible: %s", conflicts[0].Message)
		}
		if len(p.Summary(s)) == 0 {
			t.Error("a valid solution has no summary")
		}
		header, rows := timetable.Table(p, s)
		for _, row := range rows {
			if len(row) > len(header) {
				t.Errorf("the row %v is wider than the header %v", row, header)
			}
		}
	})
}

// timetableAsGiven returns the timetable whose faults Conflicts lists, if it is a whole one.
func timetableAsGiven(p railmilp.Problem) railmilp.Solution {
	switch p := p.(type) {
	case *dispatch.Problem:
		alone := &dispatch.Solution{Events: p.Unhindered()}
		alone.ObjectiveValue = int64(p.Check(alone).Objective)
		return alone
	case *corridor.Problem:
		return p.Ideal()
	}
	return nil
}

// FuzzModelComments decodes an answer with a model file of which only the comments
// are left. What it accepts passes Check, and the comments survive being written again.
func FuzzModelComments(f *testing.F) {
	var problems []railmilp.Problem
	var answers [][]byte
	for _, c := range []struct {
		kind  problem.Kind
		model string
	}{
		{problem.Dispatch, "event"}, {problem.Dispatch, "deviation"}, {problem.Revision, "event"}, {problem.Revision, "deviation"},
		{problem.Corridor, "arcs"}, {problem.Corridor, "paths"}, {problem.Periodic, "event"}, {problem.Periodic, "lines"},
		{problem.Corridor, "tubes"},
	} {
		p, _, _ := fuzzSeed(f, c.kind)
		head, answer := exportWithAnswer(f, p, c.model)
		f.Add(uint8(len(problems)), head)
		problems, answers = append(problems, p), append(answers, answer)
	}
	f.Fuzz(func(t *testing.T, which uint8, head []byte) {
		p, answer := problems[int(which)%len(problems)], answers[int(which)%len(problems)]
		if comments, err := writers.ReadComments(bytes.NewReader(head)); err == nil {
			again, err := writers.ReadComments(bytes.NewReader(emptyModelWith(t, comments)))
			if diff := cmp.Diff(comments, again); err != nil || diff != "" {
				t.Errorf("the comments change when they are written and read: %v\n%s", err, diff)
			}
		}
		if s, err := railmilp.Decode(t.Context(), p, bytes.NewReader(head), bytes.NewReader(answer)); err == nil && !p.Check(s).OK() {
			t.Errorf("it decodes to %v, which breaks a rule", s)
		}
	})
}

// exportWithAnswer returns the comments of an exported model, and its MIP start as an answer that decodes.
func exportWithAnswer(f *testing.F, p railmilp.Problem, model string) (head, answer []byte) {
	f.Helper()
	must := func(err error) {
		f.Helper()
		if err != nil {
			f.Fatalf("the %s model of a %s problem: %v", model, p.Kind(), err)
		}
	}
	var file bytes.Buffer
	opts := railmilp.ExportOptions{ModelOptions: railmilp.ModelOptions{Model: model}, StartFile: filepath.Join(f.TempDir(), "start.sol")}
	_, err := railmilp.Export(f.Context(), p, &file, opts)
	must(err)
	answer, err = os.ReadFile(opts.StartFile)
	must(err)
	head, _, _ = bytes.Cut(file.Bytes(), []byte("\nROWS"))
	_, err = railmilp.Decode(f.Context(), p, bytes.NewReader(head), bytes.NewReader(answer))
	must(err)
	return head, answer
}

func emptyModelWith(t *testing.T, comments []string) []byte {
	t.Helper()
	var file bytes.Buffer
	if err := writers.Write(&file, &milp.Model{Comments: comments}, writers.LP); err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}
