package railmilp

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"

	"github.com/railmilp/railmilp/decompose/mip"
	"github.com/railmilp/railmilp/formulate"
	"github.com/railmilp/railmilp/internal/files/jsonfile"
	"github.com/railmilp/railmilp/internal/files/recipe"
	"github.com/railmilp/railmilp/internal/files/solfile"
)

// Decode turns a solver's answer to an exported model into a checked timetable.
// It reads only the comments at the head of the model. The answer is the solution
// file of HiGHS, CBC, GLPK, lp_solve, SCIP, Gurobi or CPLEX. Either may be gzipped.
// The model must be MPS or LP: answers to SMT-LIB are not read.
func Decode(ctx context.Context, p Problem, model, answer io.Reader) (Solution, error) {
	return decode(ctx, p, source{"the model", model}, source{"the solver's solution", answer})
}

// DecodeFiles is [Decode] for a model and an answer in files.
func DecodeFiles(ctx context.Context, p Problem, modelPath, answerPath string) (Solution, error) {
	model, err := os.Open(modelPath)
	if err != nil {
		return nil, err
	}
	defer func() { _ = model.Close() }()
	answer, err := os.Open(answerPath)
	if err != nil {
		return nil, err
	}
	defer func() { _ = answer.Close() }()
	return decode(ctx, p, source{modelPath, model}, source{answerPath, answer})
}

// source is a stream with the name that errors give it.
type source struct {
	name string
	io.Reader
}

func decode(ctx context.Context, p Problem, model, answer source) (Solution, error) {
	f, err := rebuild(ctx, p, model)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", model.name, err)
	}
	s, err := timetableIn(answer, p, f)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", answer.name, err)
	}
	return s, nil
}

// rebuild makes the columns of an exported model again, from the recipe in its comments.
func rebuild(ctx context.Context, p Problem, model io.Reader) (*formulate.Formulation, error) {
	var r recipe.Recipe[ModelOptions]
	if err := r.Read(model, p); err != nil {
		return nil, err
	}
	j, err := Builtin().newJob(p, Options{ModelOptions: r.Options}, true)
	if err != nil {
		return nil, err
	}
	j.run.Replay, j.run.Kept = true, r.Kept
	f, err := mip.Formulate(ctx, j.run.Model, &j.run.Request)
	if err == nil && f.Model.NumCols() != r.Columns {
		err = fmt.Errorf("it has %d columns, but this version of railmilp makes %d; decode with the version that exported it", r.Columns, f.Model.NumCols())
	}
	return f, err
}

// isSMTAnswer reports whether a text opens with an SMT solver's verdict.
func isSMTAnswer(text []byte) bool {
	line, _, _ := bytes.Cut(text, []byte("\n"))
	return slices.Contains([]string{"sat", "unsat", "unknown", "timeout"}, string(bytes.TrimSpace(line)))
}

func timetableIn(answer io.Reader, p Problem, f *formulate.Formulation) (Solution, error) {
	data, err := jsonfile.ReadAll(answer)
	if err != nil {
		return nil, err
	}
	if isSMTAnswer(data) {
		return nil, errors.New("it is the answer of an SMT solver such as Z3, which decode cannot read; give a MILP solver's solution file")
	}
	values, err := solfile.Read(data, f.Model)
	if err != nil {
		return nil, err
	}
	s, err := f.Decode(values)
	if err == nil {
		verdict := p.Check(s)
		err = verdict.Err()
	}
	if err != nil {
		return nil, fmt.Errorf("its values stand for no timetable: %w", err)
	}
	return s, nil
}
