package lpfile_test

import (
	"bytes"
	"fmt"
	"math"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/railmilp/railmilp/milp/lpfile"
)

// show puts a file on one line.
func show(f *lpfile.File) string {
	terms := func(terms []lpfile.Term) (text string) {
		for _, t := range terms {
			text += fmt.Sprintf(" %+g %s", t.Coef, t.Name)
		}
		return text
	}
	var parts []string
	if o := f.Objective; o != nil {
		parts = append(parts, fmt.Sprintf("%s%s %+g", map[bool]string{false: "min", true: "max"}[o.Maximise], terms(o.Terms), o.Constant))
	}
	for _, r := range f.Rows {
		parts = append(parts, fmt.Sprintf("%s[%g,%g]%s", r.Name, r.Lower, r.Upper, terms(r.Terms)))
	}
	for _, c := range f.Columns {
		text := c.Name
		if c.Lower != nil {
			text += fmt.Sprintf(" from %g", *c.Lower)
		}
		if c.Upper != nil {
			text += fmt.Sprintf(" to %g", *c.Upper)
		}
		parts = append(parts, text+map[bool]string{true: " int"}[c.Integer]+map[bool]string{true: " bin"}[c.Binary])
	}
	return strings.ReplaceAll(strings.Join(parts, " | "), "Inf", "")
}

var sound = map[string]string{
	"time(S3,Dale).2 - .5 time(S3,Dale) >= 0": "[0,+] +1 time(S3,Dale).2 -0.5 time(S3,Dale)",
	"# nothing yet": "",
	"time(IC 502, Cedar_Dale) - time(IC501,Cedar (low)) >= 600": "[600,+] +1 time(IC 502, Cedar_Dale) -1 time(IC501,Cedar (low))",
	"x(a#b//c)#2 + y(cut_na#17 + z (1) =< 3 # why":              "[-,3] +1 x(a#b//c)#2 +1 y(cut_na#17 +1 z (1)",
	"keep apart: 2*x + 3y − 1 ≥ 4 z + 10*60; y => 1e1;":         "keep apart[601,+] +2 x +3 y -4 z | [10,+] +1 y",
	"0 <= x - y + 1 <= 5\n9 > x > 2\n3 = x":                     "[-1,4] +1 x -1 y | [2,9] +1 x | [3,3] +1 x",
	"x + y >= 3\n- x\n+ y <= 2":                                 "[3,+] +1 x +1 y | [-,2] -1 x +1 y",
	"x >= y\n + 600\nz\n <= 4 +\n 1\n-z <= y\n-y <= 1":          "[600,+] +1 x -1 y | [-,5] +1 z | [-,0] -1 z -1 y | [-,1] -1 y",
	"0 <= x\n - y <= 5;":                                        "[0,5] +1 x -1 y",
	"-2 (x - y/4 + 1) + z*3 >= 0 \\ note":                       "[2,+] -2 x +0.5 y +3 z",
	"Minimize\n obj: obj + 2 x\n + 5\nSubject To\n c: x >= 1\nBounds\n x free\n -inf <= y <= 4\n -z >= -2\nGeneral\n x y\nBinaries\n b\nsemi\nEnd": "min +1 obj +2 x +5 | c[1,+] +1 x | x from - to + int | y from - to 4 int | z to 2 | b int bin",
	"/* lp\nsolve */ max: -x;\nint x, y;\nend: x <= 1e30;\nbin + x >= 1\nfree z;":                                                                  "max -1 x +0 | end[-,+] +1 x | [1,+] +1 bin +1 x | x int | y int | z from - to +",
	"min (x + y)\n-x <= 3":        "min +1 x +1 y +0 | [-,3] -1 x",
	"MAXIMISE\ns.t. x(a, b) <= 1": "max +0 | [-,1] +1 x(a, b)",
	"int x(a,b)\nbin x(a, b)":     "x(a,b) int bin",
}

func TestParse(t *testing.T) {
	for text, want := range sound {
		wide, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(text)
		if err != nil {
			t.Fatal(err)
		}
		for _, saved := range []string{text, wide, "\ufeff" + strings.ReplaceAll(text, "\n", "\r\n")} {
			if f, err := lpfile.Parse("a.lp", []byte(saved)); err != nil {
				t.Errorf("%q: %v", saved, err)
			} else if got := show(f); got != want {
				t.Errorf("%q:\n got %s\nwant %s", saved, got, want)
			}
		}
	}
}

var faulty = map[string]string{
	" \n":                               "the file is empty",
	"x >= 1\nx + y":                     "line 2: this row has no",
	"x y >= 1":                          `found "y"`,
	"x >= 1 000":                        `found "000"`,
	"x >= 1,5":                          "like 1234.5",
	"x >=":                              "the row ends",
	"c:":                                "the row ends",
	"08:30 <= x":                        "30600",
	"x * y >= 1":                        "quadratic",
	"min: [ x^2 ]/2":                    "quadratic",
	"b = 1 -> x >= 1":                   "indicator",
	"SOS\n s1: S1:: x:1 y:2":            "SOS",
	"sos2\ns: x:1, y:2;":                "SOS",
	"Semi-Continuous\n x":               "semi-continuous",
	"sec x;":                            "semi-continuous",
	"General Constraints\n r = MAX (x)": `"General Constraints"`,
	"time(a,b >= 1":                     "not closed",
	"x <= y <= z":                       "two rows",
	"x >= y\n+ 600\n- z <= 4":           "line 2: this may go on",
	"0 <= x\n- y <= 5":                  "line 2: this may go on",
	"min: x\nmax: y":                    "already, on line 1",
	"End\nx >= 1":                       "more after",
	"Bounds\nx + y <= 1":                "one column",
	"Bounds\nx <= 1\nx <= 2":            "line 3: x has this bound already",
	"x >= inf":                          "wrong side",
	"1e40 x >= 1":                       "finite",
	"3 >= 2":                            "no column",
	"x(Z\xfcrich) >= 1":                 "UTF-8",
	"/* x >= 1":                         `no "*/"`,
	"int x;\ny;":                        "this row has no",
}

func TestFaultsAreNamed(t *testing.T) {
	for text, want := range faulty {
		if _, err := lpfile.Parse("a.lp", []byte(text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
	if _, err := lpfile.Parse("a.lp", bytes.Repeat([]byte(" "), lpfile.MaxBytes+1)); err == nil {
		t.Error("a file past the limit was read")
	}
}

func TestPlaces(t *testing.T) {
	f, err := lpfile.Parse("a.lp", []byte("\nr: x(é) // first\n\t− 2 y >= 1"))
	if err != nil {
		t.Fatal(err)
	}
	row := f.Rows[0]
	if row.Line != 2 || row.Text != "x(é) − 2 y >= 1" {
		t.Errorf("got %+v", row)
	}
	want := "a.lp: line 3: unknown\n   − 2 y >= 1\n       ^"
	if got := f.ErrorAt(row.Terms[1].Line, row.Terms[1].Column, "unknown").Error(); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func FuzzParse(f *testing.F) {
	for _, texts := range []map[string]string{sound, faulty} {
		for text := range texts {
			f.Add([]byte(text))
		}
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		file, err := lpfile.Parse("a.lp", data)
		if err != nil {
			return
		}
		for _, row := range file.Rows {
			if len(row.Terms) == 0 || math.IsNaN(row.Lower) || math.IsNaN(row.Upper) {
				t.Errorf("got the row %+v", row)
			}
		}
	})
}
