package recipe

import (
	"bufio"
	"encoding/base64"
	"errors"
	"io"
	"iter"
	"slices"
	"strings"

	"github.com/klauspost/compress/gzip"
)

const recordPrefix = "record "

// maxRecord limits a record once it is unpacked.
const maxRecord = 2 << 30

// packRecord returns the comment that holds the names of the columns, and what a
// model has recorded about them.
func packRecord(columns int, names iter.Seq[string], meaning []byte) (string, error) {
	var comment strings.Builder
	comment.Grow(7 * columns) // most often enough, which saves copying
	comment.WriteString(recordPrefix)
	text := base64.NewEncoder(base64.StdEncoding, &comment)
	packed, err := gzip.NewWriterLevel(text, 3)
	if err != nil {
		return "", err
	}
	lines := bufio.NewWriter(packed)
	for name := range names {
		_, _ = lines.WriteString(name) // Flush reports a failure
		_ = lines.WriteByte('\n')
	}
	_, _ = lines.Write(meaning)
	err = errors.Join(lines.Flush(), packed.Close(), text.Close())
	return comment.String(), err
}

var errRecord = errors.New("the record in its comments is missing or damaged; give the very file that railmilp export wrote")

func unpackRecord(comments []string, columns int) (names []string, meaning []byte, err error) {
	i := slices.IndexFunc(comments, func(comment string) bool { return strings.HasPrefix(comment, recordPrefix) })
	if i < 0 || columns < 0 {
		return nil, nil, errRecord
	}
	packed, err := gzip.NewReader(base64.NewDecoder(base64.StdEncoding, strings.NewReader(comments[i][len(recordPrefix):])))
	var data strings.Builder
	if err == nil {
		_, err = io.Copy(&data, io.LimitReader(packed, maxRecord))
	}
	parts := strings.SplitN(data.String(), "\n", min(columns, data.Len())+1)
	if err != nil || len(parts) <= columns {
		return nil, nil, errRecord
	}
	return parts[:columns], []byte(parts[columns]), nil
}
