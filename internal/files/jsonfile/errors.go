package jsonfile

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"reflect"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/go-json-experiment/json/jsontext"
)

// maxShownDepth keeps the place in a message short.
const maxShownDepth = 12

// fault is an error at the value just read.
func (d *decoder) fault(cause string) error {
	line, _ := d.position(d.InputOffset())
	if len(d.path) == 0 {
		return fmt.Errorf("line %d: %s", line, cause)
	}
	return fmt.Errorf("%s (line %d): %s", place(d.path), line, cause)
}

func (d *decoder) mismatch(want string, got jsontext.Value) error {
	found := shorten(string(got))
	switch got.Kind() {
	case '{':
		found = "an object"
	case '[':
		found = "a list"
	}
	return d.fault(fmt.Sprintf("expected %s, but found %s", want, found))
}

// syntax puts an error of the tokenizer into a user's words. It passes nil on.
func (d *decoder) syntax(err error) error {
	if err == nil {
		return nil
	}
	offset, cause, path := int64(len(d.data)), err.Error(), d.path
	if broken, ok := errors.AsType[*jsontext.SyntacticError](err); ok {
		offset, cause = min(offset, broken.ByteOffset), fmt.Sprintf("this is not valid JSON: %v", broken.Err)
		path = pathOf(broken.JSONPointer)
		if errors.Is(err, jsontext.ErrDuplicateName) {
			cause = fmt.Sprintf("the key %q is given twice", shorten(broken.JSONPointer.LastToken()))
		}
	}
	rest := d.data[offset:]
	switch first, size := utf8.DecodeRune(rest); {
	case errors.Is(err, io.ErrUnexpectedEOF), errors.Is(err, io.EOF):
		offset, cause = int64(len(d.data)), "the file is cut off: it ends in the middle of the JSON"
	case first == utf8.RuneError && size == 1:
		cause = "this is not UTF-8 text; save the file as UTF-8"
	case first == '/' || first == '#':
		cause += "; JSON has no comments"
	case first == ',':
		cause += "; is there a comma too many?"
	}
	line, column := d.position(offset)
	if len(path) == 0 {
		return fmt.Errorf("line %d, column %d: %s", line, column, cause)
	}
	return fmt.Errorf("%s (line %d, column %d): %s", place(path), line, column, cause)
}

// pathOf gives the place of a fault even inside a value that is being skipped.
func pathOf(pointer jsontext.Pointer) []step {
	var path []step
	for token := range pointer.Tokens() {
		if index, err := strconv.Atoi(token); err == nil {
			path = append(path, step{index: index})
		} else {
			path = append(path, step{key: shorten(token)})
		}
	}
	return path[:min(len(path), maxShownDepth)]
}

func (d *decoder) position(offset int64) (line, column int) {
	before := d.data[:offset]
	return bytes.Count(before, []byte{'\n'}) + 1, utf8.RuneCount(before[bytes.LastIndexByte(before, '\n')+1:]) + 1
}

func place(path []step) string {
	var text strings.Builder
	for _, s := range path {
		if s.key == "" {
			fmt.Fprintf(&text, "[%d]", s.index)
		} else {
			text.WriteString("." + s.key)
		}
	}
	return strings.TrimPrefix(text.String(), ".")
}

func expected(v reflect.Value) string {
	switch {
	case v.Kind() == reflect.Bool:
		return "true or false"
	case v.CanFloat():
		return "a number"
	case v.CanInt(), v.CanUint():
		return "a whole number"
	}
	return "text in quotes"
}

func shorten(text string) string {
	if len(text) <= 60 {
		return text
	}
	return strings.ToValidUTF8(text[:60], "") + "…"
}
