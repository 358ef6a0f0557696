package jsonfile

import (
	"bytes"
	"encoding/json"
	"testing"
	"unicode/utf8"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// FuzzDecode holds that a value reads the same however it is written and saved.
func FuzzDecode(f *testing.F) {
	type everyShape struct {
		line
		Name   string            `json:"name"`
		Counts map[string]uint16 `json:"counts"`
	}
	encodings := []encoding.Encoding{
		unicode.UTF8BOM, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM),
		unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), utf32.UTF32(utf32.BigEndian, utf32.UseBOM),
	}
	saved := func(t testing.TB, text []byte, as encoding.Encoding) []byte {
		data, err := as.NewEncoder().Bytes(text)
		if err != nil {
			t.Fatal(err)
		}
		return data
	}
	f.Add([]byte(sample))
	f.Add([]byte(`{"name": "\u00e9\\\n", "counts": {"a": 1, "": 6.5e4}}`))
	f.Add(zipped(f, []byte(sample)))
	for _, as := range encodings {
		f.Add(saved(f, []byte(`{"name": "北京", "weight": 1}`), as))
	}
	f.Fuzz(func(t *testing.T, file []byte) {
		data, err := ReadAll(bytes.NewReader(file))
		if err != nil {
			return
		}
		var want everyShape
		strict, loose := Decode(data, &want), DecodeKnown(data, new(everyShape))
		if strict != nil {
			if !utf8.ValidString(strict.Error()) {
				t.Errorf("the message %q is not text", strict)
			}
			return
		}
		if loose != nil {
			t.Fatalf("only the strict reader takes it: %v", loose)
		}
		var written bytes.Buffer
		if err := Encode(&written, want); err != nil || !json.Valid(written.Bytes()) {
			t.Fatalf("%v: %s", err, &written)
		}
		for _, as := range encodings {
			var got everyShape
			err := Decode(saved(t, written.Bytes(), as), &got)
			if diff := cmp.Diff(want, got, cmp.AllowUnexported(got), cmpopts.EquateEmpty()); err != nil || diff != "" {
				t.Fatalf("in %v: %v\n%s", as, err, diff)
			}
		}
	})
}
