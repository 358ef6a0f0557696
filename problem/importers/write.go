package importers

import (
	"bufio"
	"bytes"
	"io"

	"github.com/railmilp/railmilp/internal/files/jsonfile"
	"github.com/railmilp/railmilp/problem"
	"github.com/railmilp/railmilp/problem/corridor"
	"github.com/railmilp/railmilp/problem/revision"
)

// WriteProblem writes the problem's file. It encodes one train at a time, since
// the text of a large feed is several times the size of the problem in memory.
func (r *Result) WriteProblem(w io.Writer) error {
	switch p := r.Problem.(type) {
	case *corridor.Problem:
		rest := *p
		rest.Trains = []corridor.Train{}
		return writeWithTrains(w, &rest, p.Trains)
	case *revision.Problem:
		rest := *p
		// Without its trains it would claim version 1 if only they have rules.
		if rest.Trains = []revision.Train{}; len(p.Rules()) == 0 || len(rest.Rules()) > 0 {
			return writeWithTrains(w, &rest, p.Trains)
		}
	}
	return jsonfile.Encode(w, r.Problem)
}

// writeWithTrains writes a problem that has no trains, with these in their place.
func writeWithTrains[Train any](w io.Writer, rest problem.Problem, trains []Train) error {
	var frame, one bytes.Buffer
	if err := jsonfile.Encode(&frame, rest); err != nil {
		return err
	}
	// No string holds this text, as its quotation marks would be escaped.
	const opening = `"trains": [`
	before, after, _ := bytes.Cut(frame.Bytes(), []byte(opening))
	out := bufio.NewWriterSize(w, 1<<16)
	write := func(parts ...[]byte) {
		for _, part := range parts {
			_, _ = out.Write(part) // Flush reports a failure
		}
	}
	write(before, []byte(opening))
	for i := range trains {
		one.Reset()
		if err := jsonfile.Encode(&one, &trains[i]); err != nil {
			return err
		}
		if i > 0 {
			write([]byte(","))
		}
		for line := range bytes.SplitSeq(bytes.TrimSpace(one.Bytes()), []byte("\n")) {
			write([]byte("\n    "), line)
		}
	}
	write([]byte("\n  "), after)
	return out.Flush()
}
