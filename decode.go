package railmilp

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"slices"
	"strconv"

	"github.com/railmilp/railmilp/decompose/mip"
	"github.com/railmilp/railmilp/decompose/replan"
	"github.com/railmilp/railmilp/formulate"
	"github.com/railmilp/railmilp/internal/files/jsonfile"
	"github.com/railmilp/railmilp/internal/files/recipe"
	"github.com/railmilp/railmilp/internal/files/solfile"
	"github.com/railmilp/railmilp/writers"
)

// DecodeOptions steer [Toolkit.Decode].
type DecodeOptions struct {
	// Times is by default the solver's for an editable model, and otherwise the earliest.
	Times formulate.Times
	// ModelName and AnswerName are what errors call the two files.
	ModelName, AnswerName string
}

// DecodeResult is a checked timetable, with what decoding has done to get it.
type DecodeResult struct {
	Solution Solution `json:"-"`
	// Task is set for a model that was exported with [ExportOptions.Replan]. The timetable
	// has then passed its Check.
	Task *replan.Task `json:"-"`
	// UnknownColumns counts the answer's columns that the exported model did not have.
	UnknownColumns int `json:"unknown_columns,omitempty"`
	// Notes say in words which columns were ignored, and what was moved or costs otherwise.
	Notes []string `json:"notes,omitempty"`
}

// Decode is [Toolkit.Decode] for the built-in toolkit, without the notes.
func Decode(ctx context.Context, p Problem, model, answer io.Reader) (Solution, error) {
	result, err := Builtin().Decode(ctx, p, model, answer, DecodeOptions{})
	return result.Solution, err
}

// DecodeFiles is [Decode] for a model and an answer in files.
func DecodeFiles(ctx context.Context, p Problem, modelPath, answerPath string) (Solution, error) {
	result, err := Builtin().DecodeFiles(ctx, p, modelPath, answerPath, DecodeOptions{})
	return result.Solution, err
}

// DecodeFiles is [Toolkit.Decode] for a model and an answer in files.
func (t *Toolkit) DecodeFiles(ctx context.Context, p Problem, modelPath, answerPath string, opts DecodeOptions) (DecodeResult, error) {
	model, err := os.Open(modelPath)
	if err != nil {
		return DecodeResult{}, err
	}
	defer func() { _ = model.Close() }()
	answer, err := os.Open(answerPath)
	if err != nil {
		return DecodeResult{}, err
	}
	defer func() { _ = answer.Close() }()
	opts.ModelName, opts.AnswerName = modelPath, answerPath
	return t.Decode(ctx, p, model, answer, opts)
}

// Decode turns a solver's answer to an exported model into a checked timetable. It
// reads only the comments at the head of the model, so the solver may have been given
// more rows and columns, and another objective. Either file may be gzipped.
func (t *Toolkit) Decode(ctx context.Context, p Problem, model, answer io.Reader, opts DecodeOptions) (result DecodeResult, err error) {
	if opts.Times != "" && opts.Times != formulate.SolverTimes && opts.Times != formulate.EarliestTimes {
		return result, fmt.Errorf("times cannot be taken from %q; choose from solver, earliest", opts.Times)
	}
	if _, err := t.kindOf(p); err != nil {
		return result, err
	}
	j, r, task, err := t.recall(ctx, p, model)
	var names []string
	var read formulate.Reader
	if err == nil {
		names, read, err = j.readerOf(ctx, r)
	}
	if err != nil {
		return result, fmt.Errorf("%s: %w", cmp.Or(opts.ModelName, "the model"), err)
	}
	for c := 0; r.ShortNames && c < len(names); c++ {
		names[c] = "x" + strconv.Itoa(c)
	}
	if task != nil {
		p = task.Problem()
	}
	if result, err = timetableIn(answer, p, names, j.forTask(read), opts.Times); err != nil {
		return result, fmt.Errorf("%s: %w", cmp.Or(opts.AnswerName, "the solver's solution"), err)
	}
	result.Task = task
	return result, nil
}

// recall returns the job that built an exported model, its recipe, and its task if it has one.
func (t *Toolkit) recall(ctx context.Context, p Problem, model io.Reader) (j *job, r recipe.Recipe[ModelOptions], task *replan.Task, err error) {
	if err = r.Read(model, p); err != nil {
		return nil, r, nil, err
	}
	if len(r.Meaning) > 0 { // which holds all that matters of the options
		r.Options = ModelOptions{Model: r.Options.Model}
	}
	if j, err = t.newJob(p, Options{ModelOptions: r.Options}, true); err == nil && r.Replan != nil {
		task, err = replan.Recall(p, r.Replan)
	}
	if err == nil {
		err = j.exportTask(ctx, task)
	}
	return j, r, task, err
}

// readerOf returns the names of an exported model's columns, and what reads their values.
func (j *job) readerOf(ctx context.Context, r recipe.Recipe[ModelOptions]) ([]string, formulate.Reader, error) {
	if len(r.Meaning) > 0 && j.run.Model.Reader != nil {
		read, err := j.run.Model.Reader(j.run.Problem, r.Meaning, len(r.Names))
		return r.Names, read, err
	}
	j.run.Replay, j.run.Kept = true, r.Kept
	f, err := mip.Formulate(ctx, j.run.Model, &j.run.Request)
	if err != nil {
		return nil, nil, err
	}
	names := writers.ColumnNames(f.Model)
	if r.Version == 1 && len(names) != r.Columns || r.Version > 1 && !slices.Equal(names, r.Names[:min(len(names), len(r.Names))]) {
		err = fmt.Errorf("it has %d columns, and this version of railmilp makes %d others; decode with the version that exported it", r.Columns, len(names))
	}
	return names, f.Reader(), err
}

func timetableIn(file io.Reader, p Problem, names []string, read formulate.Reader, times formulate.Times) (result DecodeResult, err error) {
	data, err := jsonfile.ReadAll(file)
	if err != nil {
		return result, err
	}
	if line, _, _ := bytes.Cut(data, []byte("\n")); slices.Contains([]string{"sat", "unsat", "unknown", "timeout"}, string(bytes.TrimSpace(line))) {
		return result, errors.New("it is the answer of an SMT solver such as Z3, which decode cannot read; give a MILP solver's solution file")
	}
	answer, err := solfile.ReadNamed(data, names)
	if err != nil {
		return result, err
	}
	decoded, err := read(formulate.Answer{Values: answer.Values, Digits: answer.Digits, Partial: answer.Partial, Times: times})
	if err == nil {
		verdict := p.Check(decoded.Solution)
		err = verdict.Err()
	}
	if err != nil {
		return result, fmt.Errorf("its values stand for no timetable: %w", err)
	}
	result = DecodeResult{Solution: decoded.Solution, UnknownColumns: len(answer.Unknown), Notes: decoded.Notes}
	if n := len(answer.Unknown); n == 1 {
		result.Notes = append(result.Notes, fmt.Sprintf("ignored 1 column that the exported model does not have: %.100s", answer.Unknown[0]))
	} else if n > 1 {
		result.Notes = append(result.Notes, fmt.Sprintf("ignored %d columns that the exported model does not have, such as %.100s", n, answer.Unknown[0]))
	}
	// A file may state the objective of a maximisation with either sign.
	if stated, cost := answer.Objective, math.Abs(decoded.Solution.Objective()); stated != nil && math.Abs(math.Abs(*stated)-cost) > 1e-3+2e-5*cost {
		result.Notes = append(result.Notes, fmt.Sprintf("the solver's objective is %.10g; under the problem's own, the timetable has %.15g", *stated, decoded.Solution.Objective()))
	}
	return result, nil
}
