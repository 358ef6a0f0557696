package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"path/filepath"

	"github.com/railmilp/railmilp"
	"github.com/railmilp/railmilp/internal/files/jsonfile"
	"github.com/railmilp/railmilp/milp/lpfile"
)

// standardStream, in place of a file's name, is standard input or output.
const standardStream = "-"

// readProblem reads a problem from a file, or from standard input for "-".
func (env *environment) readProblem(path string) (railmilp.Problem, error) {
	if path == standardStream {
		return parseInput(env, env.toolkit.ParseProblem)
	}
	return env.toolkit.ReadProblem(path)
}

// readSolution is readProblem for a solution. For "" it returns nil.
func (env *environment) readSolution(path string, p railmilp.Problem) (railmilp.Solution, error) {
	switch path {
	case "":
		return nil, nil
	case standardStream:
		return parseInput(env, p.ParseSolution)
	}
	return railmilp.ReadSolution(path, p)
}

// readRows reads a user's rows from a file, or from standard input for "-".
func (env *environment) readRows(path string) (*lpfile.File, error) {
	parse := func(data []byte) (*lpfile.File, error) { return lpfile.Parse(shortName(path), data) }
	if path == standardStream {
		return parseInput(env, parse)
	}
	data, err := jsonfile.Read(path)
	if err != nil {
		return nil, err
	}
	return parse(data)
}

// parseInput reads all of standard input, which a command can do once.
func parseInput[T any](env *environment, parse func([]byte) (T, error)) (value T, err error) {
	if env.stdin == nil {
		return value, errors.New("only one file can come from standard input; name the other")
	}
	data, err := readAll(env.ctx, env.stdin)
	env.stdin = nil
	if err == nil {
		value, err = parse(data)
	}
	if err != nil {
		return value, fmt.Errorf("standard input: %w", err)
	}
	return value, nil
}

// readAll is [jsonfile.ReadAll], but does not wait for a silent writer beyond the context's end.
func readAll(ctx context.Context, r io.Reader) ([]byte, error) {
	var data []byte
	done := make(chan error, 1)
	go func() {
		var err error
		data, err = jsonfile.ReadAll(r)
		done <- err
	}()
	select {
	case err := <-done:
		return data, err
	case <-ctx.Done():
		return nil, ctx.Err()
	}
}

// shortName returns what a title calls an input.
func shortName(path string) string {
	if path == standardStream {
		return "standard input"
	}
	return filepath.Base(path)
}
