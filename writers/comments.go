package writers

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"net/url"
	"strings"

	"github.com/railmilp/railmilp/internal/files/charset"
)

// A comment line starts with its format's sign and one of three marks.
const (
	mpsComment = "*"
	lpComment  = `\`

	markFirst = " "  // begins one of the model's comments
	markMore  = "+ " // continues it
	markNote  = "# " // a remark of the writer's own
)

const (
	commentWidth = 120
	maxComments  = 256 << 20
)

// writeComments folds each comment into short lines. Bytes that are not
// printable ASCII, "%" and a space at the end of a line are written as %XX.
func writeComments(out *output, sign string, comments, notes []string) {
	for _, note := range notes {
		out.text(sign).text(markNote).text(note).endLine()
	}
	for _, comment := range comments {
		out.text(sign)
		if comment != "" {
			out.text(markFirst)
		}
		for i := range len(comment) {
			if out.width() >= commentWidth {
				out.endLine()
				out.text(sign).text(markMore)
			}
			b, endsLine := comment[i], i == len(comment)-1 || out.width() == commentWidth-1
			if b < ' ' || b > '~' || b == '%' || b == ' ' && endsLine {
				out.buf = fmt.Appendf(out.buf, "%%%02X", b)
			} else {
				out.buf = append(out.buf, b)
			}
		}
		out.endLine()
	}
}

// scanAnyLines splits at each line feed and each carriage return.
func scanAnyLines(data []byte, atEOF bool) (advance int, line []byte, err error) {
	if i := bytes.IndexAny(data, "\r\n"); i >= 0 {
		return i + 1, data[:i], nil
	}
	return bufio.ScanLines(data, atEOF)
}

// ReadComments returns the Comments of the model that [Write] wrote, in either
// format. It reads only the head of the file, which may hold 256 MiB of them.
// Other line ends, a byte-order mark and UTF-16 change nothing.
func ReadComments(r io.Reader) ([]string, error) {
	text, err := charset.NewReader(r, nil)
	if err != nil {
		return nil, err
	}
	lines := bufio.NewScanner(text)
	lines.Split(scanAnyLines)
	var folded [][]byte
	size := 0
	for lines.Scan() {
		line := strings.TrimRight(lines.Text(), " \t\r")
		if size += len(line) + 24; size > maxComments {
			return nil, fmt.Errorf("the comments at the head of the model exceed %d MiB", maxComments>>20)
		}
		if line == "" || strings.HasPrefix(line, "NAME") {
			continue
		}
		if sign := line[:1]; sign != mpsComment && sign != lpComment {
			break
		}
		if text, ok := strings.CutPrefix(line[1:], markFirst); ok || text == "" {
			folded = append(folded, []byte(text))
		} else if text, ok := strings.CutPrefix(line[1:], markMore); ok && len(folded) > 0 {
			folded[len(folded)-1] = append(folded[len(folded)-1], text...)
		}
	}
	// A very long line is none of ours: the head ends there.
	if err := lines.Err(); err != nil && !errors.Is(err, bufio.ErrTooLong) {
		return nil, err
	}
	var comments []string
	for _, text := range folded {
		comment, err := url.PathUnescape(string(text))
		if err != nil { // typed in by hand
			comment = string(text)
		}
		comments = append(comments, comment)
	}
	return comments, nil
}
