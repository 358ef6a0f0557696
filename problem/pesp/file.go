package pesp

import (
	"archive/zip"
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/railmilp/railmilp/internal/files/jsonfile"
	"github.com/railmilp/railmilp/problem"
)

const solutionKind = "pesp-solution"

// header returns what opens a JSON file of the given kind.
func header(kind string) jsonfile.Header { return jsonfile.Header{Kind: kind, Version: 1} }

// ReadFolder reads and validates a TimPassLib folder or zip file. It reports
// whether the path is a folder or a zip file at all.
func ReadFolder(path string) (p *Problem, is bool, err error) {
	info, err := os.Stat(path)
	if err == nil && info.IsDir() {
		p, err = ReadFS(os.DirFS(path))
		return p, true, err
	}
	if err != nil || !info.Mode().IsRegular() || !startsAsZip(path) {
		return nil, false, nil
	}
	archive, err := zip.OpenReader(path)
	if err != nil {
		return nil, true, fmt.Errorf("the zip file is damaged: %w", err)
	}
	defer func() { _ = archive.Close() }()
	p, err = ReadFS(archive)
	return p, true, err
}

func startsAsZip(path string) bool {
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer func() { _ = file.Close() }()
	magic, _ := bufio.NewReader(file).Peek(4)
	return string(magic) == "PK\x03\x04"
}

func isJSON(data []byte) bool { return bytes.HasPrefix(bytes.TrimSpace(data), []byte("{")) }

// IsText reports whether a file's content begins like one of the libraries' text
// files, with a comment, or with a row of numbers after any headings.
func IsText(data []byte) bool {
	if isJSON(data) {
		return false
	}
	rows, _ := splitRows("", data[:min(len(data), 1<<16)])
	rows = withoutHeader(rows)
	return bytes.HasPrefix(data, []byte("#")) || len(rows) > 0 && len(rows[0].cells) > 1 && isNumber(rows[0].cells[0])
}

// Parse reads and validates the content of a PESPlib file, or a problem in JSON.
func Parse(data []byte) (*Problem, error) {
	if !isJSON(data) {
		return parsePESPlib(data)
	}
	var file struct {
		jsonfile.Header
		Problem
	}
	if err := jsonfile.DecodeAs(data, header(string(problem.PESP)), &file); err != nil {
		return nil, err
	}
	return sources{}.validated(&file.Problem)
}

// ParseSolution reads rows of "event; time", or a solution in JSON, without
// judging it. Rows claim no objective, and so are given their true one.
func (p *Problem) ParseSolution(data []byte) (problem.Solution, error) {
	var file struct {
		jsonfile.Header
		Solution
	}
	s := &file.Solution
	if isJSON(data) {
		if err := jsonfile.DecodeAs(data, header(solutionKind), &file); err != nil {
			return nil, err
		}
		return s, nil
	}
	rows, err := splitRows("", data)
	if err != nil {
		return nil, err
	}
	s.Times, err = readEach(withoutHeader(rows), func(r *row) EventTime {
		r.expect(2, "event", "time")
		return EventTime{Event: r.whole(0), Time: r.whole(1)}
	})
	if err != nil {
		return nil, err
	}
	if len(s.Times) == 0 {
		return nil, errors.New(`it has no rows of "event; time"`)
	}
	s.ObjectiveValue = p.Check(s).Objective
	return s, nil
}

// WriteCSV writes a timetable as the libraries do, in rows of "event; time".
func (p *Problem) WriteCSV(w io.Writer, s problem.Solution) error {
	timetable, ok := s.(*Solution)
	if !ok || timetable == nil {
		return problem.WrongKind(problem.PESP).Err()
	}
	var text []byte
	for _, t := range timetable.Times {
		text = fmt.Appendf(text, "%d; %d\n", t.Event, t.Time)
	}
	_, err := w.Write(text)
	return err
}

// MarshalJSON writes the problem in JSON, which [Parse] reads.
func (p *Problem) MarshalJSON() ([]byte, error) {
	type fields Problem
	return json.Marshal(struct {
		jsonfile.Header
		*fields
	}{header(string(problem.PESP)), (*fields)(p)})
}

// MarshalJSON writes the solution in JSON.
func (s *Solution) MarshalJSON() ([]byte, error) {
	type fields Solution
	return json.Marshal(struct {
		jsonfile.Header
		*fields
	}{header(solutionKind), (*fields)(s)})
}
