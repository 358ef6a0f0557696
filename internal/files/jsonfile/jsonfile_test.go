package jsonfile

import (
	"bytes"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/klauspost/compress/gzip"
	"golang.org/x/text/encoding/unicode"

	"github.com/railmilp/railmilp/problem"
)

type call struct {
	Station string           `json:"station" required:"true"`
	At      *problem.Instant `json:"at,omitempty"`
	Dwell   [2]int32         `json:"dwell"`
	Stop    bool             `json:"stop" default:"true"`
}

type line struct {
	Calls  []call  `json:"calls"`
	Weight float64 `json:"weight"`
}

const sample = `{"$schema": "x", "weight": 0.5, "calls": [{"station": "Zürich", "at": "8:05", "dwell": [60.0, 1.2e2]}, {"station": "\"]", "at": null, "stop": false}]}`

func zipped(t testing.TB, data []byte) []byte {
	t.Helper()
	var out bytes.Buffer
	w := gzip.NewWriter(&out)
	if _, err := w.Write(data); err != nil || w.Close() != nil {
		t.Fatal(err)
	}
	return out.Bytes()
}

func TestEveryWayOfSavingReadsAlike(t *testing.T) {
	want := line{Weight: 0.5, Calls: []call{{"Zürich", new(problem.Instant(29100)), [2]int32{60, 120}, true}, {Station: `"]`}}}
	forms := map[string][]byte{"plain": []byte(sample), "mark": []byte("\ufeff" + sample + "\r\n"), "gzip": zipped(t, []byte(sample))}
	forms["utf-16le"], _ = unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().Bytes([]byte(sample))
	forms["utf-16be without a mark"], _ = unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM).NewEncoder().Bytes([]byte(sample))
	path := filepath.Join(t.TempDir(), "line.json.gz")
	err := Write(path, want)
	if err == nil {
		forms["written"], err = Read(path)
	}
	if err != nil {
		t.Fatal(err)
	}
	for name, form := range forms {
		var got line
		data, err := ReadAll(bytes.NewReader(form))
		if err == nil {
			err = Decode(data, &got)
		}
		if diff := cmp.Diff(want, got); err != nil || diff != "" {
			t.Errorf("%s: %v %s", name, err, diff)
		}
	}
}

func TestErrorsNameThePlaceAndTheCause(t *testing.T) {
	for text, want := range map[string]string{
		" ":                                      "the file is empty",
		"[]":                                     "line 1: expected an object in { }, but found a list",
		"{}\n{}":                                 "line 2: there is more text",
		`{"calls": [{"station": "A"`:             "calls[0] (line 1, column 27): the file is cut off",
		`{"calls": [{"station": "A"},]}`:         "a comma too many",
		"{\n// note\n}":                          "line 2, column 1: this is not valid JSON",
		`{"calls": [{"staton": "A"}]}`:           `calls[0] (line 1): the key "staton" is unknown; did you mean "station"?`,
		`{"calls": [{}]}`:                        `calls[0] (line 1): the key "station" is missing`,
		`{"calls": [null]}`:                      "calls[0] (line 1): expected an object in { }, but found null",
		`{"weight": 1, "weight": 2}`:             `the key "weight" is given twice`,
		`{"weight": "1"}`:                        `weight (line 1): expected a number, but found "1"`,
		`{"weight": 1e999}`:                      "the number 1e999 is too large",
		`{"calls": [{"dwell": [1.5, 2]}]}`:       "calls[0].dwell[0] (line 1): expected a whole number, but found 1.5",
		`{"calls": [{"dwell": [1, 3e9]}]}`:       "the number 3e9 is too large",
		`{"calls": [{"dwell": [1, 2, 3]}]}`:      "exactly 2 values",
		`{"calls": [{"dwell": [1]}]}`:            "exactly 2 values",
		`{"calls": [{"at": "8:75"}]}`:            `calls[0].at (line 1): "8:75" is not a time`,
		"{\"calls\": [{\"station\": \"\xfc\"}]}": "save the file as UTF-8",
	} {
		if err := Decode([]byte(text), new(line)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", text, err, want)
		}
	}
}

func TestDamagedAndOversizedGzipIsRefused(t *testing.T) {
	whole := zipped(t, []byte(sample))
	if _, err := ReadAll(bytes.NewReader(whole[:len(whole)/2])); err == nil || !strings.Contains(err.Error(), "cut off") {
		t.Errorf("cut off: %v", err)
	}
	bomb := bytes.Repeat(zipped(t, make([]byte, 1<<20)), MaxBytes>>20+1)
	if _, err := ReadAll(bytes.NewReader(bomb)); err == nil || !strings.Contains(err.Error(), "limit of 256 MiB") {
		t.Errorf("too large: %v", err)
	}
}
