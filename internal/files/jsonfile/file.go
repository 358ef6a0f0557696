// Package jsonfile reads JSON as people save it, strictly and with errors that
// name the place, and writes it for people to read.
package jsonfile

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"github.com/klauspost/compress/gzip"

	"github.com/railmilp/railmilp/internal/files/atomicfile"
	"github.com/railmilp/railmilp/internal/files/charset"
)

// MaxBytes is the most that a file may hold after unzipping.
const MaxBytes = 256 << 20

// Read returns a file's text in UTF-8. It may be gzipped, whatever its name.
// Errors name the file.
func Read(path string) ([]byte, error) {
	data, err := read(path)
	if err != nil {
		if inner, ok := errors.AsType[*fs.PathError](err); ok {
			err = inner.Err
		}
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return data, nil
}

func read(path string) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()
	if info, err := file.Stat(); err == nil && info.Size() > MaxBytes {
		return nil, errTooLarge
	}
	return ReadAll(file)
}

var errTooLarge = fmt.Errorf("larger than the limit of %d MiB (after unzipping)", MaxBytes>>20)

// ReadAll is [Read] for a stream.
func ReadAll(r io.Reader) ([]byte, error) {
	plain, err := Unzip(r)
	if err != nil {
		return nil, err
	}
	data, err := io.ReadAll(io.LimitReader(plain, MaxBytes+1))
	switch {
	case errors.Is(err, io.ErrUnexpectedEOF):
		return nil, errors.New("the gzip data is cut off")
	case err != nil:
		return nil, err
	case len(data) > MaxBytes:
		return nil, errTooLarge
	}
	return toUTF8(data)
}

// Unzip returns the content of a stream that may be gzipped.
func Unzip(r io.Reader) (io.Reader, error) {
	buffered := bufio.NewReader(r)
	if magic, _ := buffered.Peek(2); string(magic) != "\x1f\x8b" {
		return buffered, nil
	}
	unzipped, err := gzip.NewReader(buffered)
	if err != nil {
		return nil, fmt.Errorf("the gzip data is damaged: %w", err)
	}
	return unzipped, nil
}

// toUTF8 also drops the padding that some programs leave at the end of a file.
func toUTF8(data []byte) ([]byte, error) {
	data, err := charset.Decode(data)
	if err != nil {
		return nil, fmt.Errorf("the text cannot be decoded: %w", err)
	}
	return bytes.TrimRight(data, "\x00\x1a"), nil
}

// Write replaces a file with the JSON form of a value, gzipped if its name ends
// in ".gz".
func Write[T any](path string, value T) error {
	return atomicfile.WriteZipped(path, func(w io.Writer) error { return Encode(w, value) })
}

// Encode writes a value as JSON, with each short object or list on one line.
func Encode[T any](w io.Writer, value T) error {
	var compact bytes.Buffer
	encoder := json.NewEncoder(&compact)
	encoder.SetEscapeHTML(false)
	if err := encoder.Encode(value); err != nil {
		return err
	}
	_, err := w.Write(layOut(compact.Bytes()))
	return err
}
