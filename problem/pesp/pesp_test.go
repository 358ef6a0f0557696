package pesp_test

import (
	"archive/zip"
	"bytes"
	"encoding/json"
	"fmt"
	"log"
	"maps"
	"os"
	"path/filepath"
	"reflect"
	"strconv"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/railmilp/railmilp/internal/test/testenv"
	"github.com/railmilp/railmilp/problem/pesp"
)

const triangle = "1; 1; 2; 70; 75; 3\n2; 2; 3; 5; 64; 2\n3; 3; 1; 20; 50; 1\n"

func Example() {
	p, err := pesp.Parse([]byte(triangle))
	if err != nil {
		log.Fatal(err)
	}
	s, err := p.ParseSolution([]byte("1; 0\n2; 12\n3; 20\n"))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(p.Check(s).OK(), s.Objective())
	// Output: true 32
}

func folder(changes map[string]string) fstest.MapFS {
	texts := map[string]string{
		"Config.csv":     "# config_key; value\nptn_name; \"two lines\"\nperiod_length; 10\nean_change_penalty; 5\n",
		"Events.csv":     "event_id; type; stop_id\n1; \"departure\"; 1; 1; >; 1\n2; \"arrival\"; 2; 1; >; 1\n3; \"departure\"; 2; 2; >; 1\n4; \"arrival\"; 3; 2; >; 1\n",
		"Activities.csv": "1; \"drive\"; 1; 2; 3; 4\n2; \"change\"; 2; 3; 2; 11\n3; \"drive\"; 3; 4; 12; 12\n4; \"sync\"; 1; 4; 0; 9\n",
		"OD.csv":         "1; 3; 10\n1; 2; 0.5\n3; 1; 0\n2; 2; 7\n",
	}
	maps.Copy(texts, changes)
	files := fstest.MapFS{}
	for name, text := range texts {
		if text != "" {
			files[name] = &fstest.MapFile{Data: []byte(text)}
		}
	}
	return files
}

func TestCheckRoutesPassengersAndNamesBrokenRules(t *testing.T) {
	p, err := pesp.ReadFS(folder(nil))
	if err != nil {
		t.Fatal(err)
	}
	for rows, want := range map[string]string{
		"1;0\n2;3\n3;4\n4;6":      "311.5", // 10 × (3 + 11 + 5 + 12) + 0.5 × 3
		"1;0\n2;5\n3;4\n4;6":      "activity 1, from event 1 at 0 to event 2 at 5, takes 5, outside [3, 4]",
		"1;0\n2;3\n3;4":           "event 4 has no time",
		"1;0\n2;3\n3;4\n4;16":     "event 4 is at 16, but times run from 0 to 9",
		"1;0\n2;3\n3;4\n4;6\n4;6": "event 4 has two times",
		"1;0\n2;3\n3;4\n4;6\n9;6": "event 9 is unknown",
	} {
		s, err := p.ParseSolution([]byte(rows))
		if err != nil {
			t.Fatal(err)
		}
		got := fmt.Sprint(s.Objective())
		if err := p.Check(s).Err(); err != nil {
			got = err.Error()
		}
		if got != want {
			t.Errorf("%q: got %s, want %s", rows, got, want)
		}
	}
}

func TestFaultsAreNamedWithFileAndLine(t *testing.T) {
	for _, c := range [][3]string{
		{"Activities.csv", "# id\n1; drive; 1; 7; 3; 4", "Activities.csv: line 2: activity 1: event 7 is unknown"},
		{"Activities.csv", "1; drive; 1; 2; 5; 4", "Activities.csv: line 1: activity 1: the upper bound 4 is below the lower bound 5"},
		{"Activities.csv", "1; Drive; 1; 2; 3; 4", `line 1: activity 1: the type is "Drive"; write "drive"`},
		{"Activities.csv", "1; drive; 1; 2; 3,5; 4", `line 1: lower is "3,5", but must be a whole number`},
		{"Activities.csv", "l; drive; 1; 2; 3; 4", `line 1: id is "l"`},
		{"Activities.csv", "1; drive; 1; 2; 3", "but this one has 5 fields"},
		{"Events.csv", "1; departure; 1\n\n1; arrival; 2", "Events.csv: line 3: event 1 is there twice"},
		{"OD.csv", "1; 3; 1\n3; 1; 2", "OD.csv: line 2: no path of drive, wait and change activities leads from a departure at stop 3"},
		{"OD.csv", "", "OD.csv is missing"},
		{"Config.csv", "period_length; 10", "Config.csv: ean_change_penalty is missing"},
		{"Config.csv", "ean_change_penalty; 0\nperiod_length; 0", "Config.csv: line 2: the period is 0"},
	} {
		if _, err := pesp.ReadFS(folder(map[string]string{c[0]: c[1]})); err == nil || !strings.Contains(err.Error(), c[2]) {
			t.Errorf("got %v, want %s", err, c[2])
		}
	}
	for text, want := range map[string]string{
		"3 2 60\n" + triangle:             "line 3: activity 2: event 3 is unknown",
		"4 3 60\n" + triangle:             "line 1: it announces 4 activities, but the file has 3",
		triangle + "4; 1; 2; 0; 5; -1\n":  "line 4: activity 4: the weight is -1",
		triangle + "4; 1; 2; 0; 5; NaN\n": `line 4: weight is "NaN"`,
	} {
		if _, err := pesp.Parse([]byte(text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestAFileReadsAlikeHoweverItIsSaved(t *testing.T) {
	want, _ := pesp.Parse([]byte(triangle))
	asJSON, _ := json.Marshal(want)
	for _, text := range []string{
		string(asJSON), "3 3 60\n" + triangle, "id; from; to; lower; upper; weight\n" + triangle + ";;;;;\n",
		strings.ReplaceAll(triangle, "\n", " # note\r"), strings.ReplaceAll(triangle, "; ", "\t"), strings.ReplaceAll(triangle, "; ", ","),
		strings.ReplaceAll(triangle, "70", `"70.0"`), strings.ReplaceAll(triangle, "\n", ";\r\n"),
	} {
		if got, err := pesp.Parse([]byte(text)); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%q gives %v (%v)", text, got, err)
		}
	}
}

func TestAZipMayHoldTheFolder(t *testing.T) {
	nested := fstest.MapFS{"__MACOSX/._x": {}}
	for name, file := range folder(nil) {
		nested["two/"+name] = file
	}
	var packed bytes.Buffer
	archive, path := zip.NewWriter(&packed), filepath.Join(t.TempDir(), "two.zip")
	if archive.AddFS(nested) != nil || archive.Close() != nil || os.WriteFile(path, packed.Bytes(), 0o600) != nil {
		t.Fatal("cannot write the zip file")
	}
	want, _ := pesp.ReadFS(folder(nil))
	if got, _, err := pesp.ReadFolder(path); err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %v (%v)", got, err)
	}
}

func TestTheLibrarysTimetablesHaveTheirPublishedValues(t *testing.T) {
	table, err := os.ReadFile(testenv.Shared(t, "data", "timpasslib", "best_known.csv"))
	if err != nil {
		t.Fatal(err)
	}
	for _, line := range strings.Fields(string(table))[1:] {
		cells := strings.Split(line, ",")
		dir := testenv.Shared(t, "data", "timpasslib", cells[0])
		p, _, err := pesp.ReadFolder(dir)
		if err != nil {
			t.Fatal(err)
		}
		rows, _ := os.ReadFile(filepath.Join(dir, "Timetable.csv"))
		s, err := p.ParseSolution(rows)
		if want, _ := strconv.ParseFloat(cells[3], 64); err != nil || !p.Check(s).OK() || s.Objective() != want {
			t.Errorf("%s: it is not worth %v (%v)", cells[0], want, err)
		}
	}
}

func FuzzFiles(f *testing.F) {
	f.Add(triangle, "1; 0\n2; 12\n3; 20\n")
	f.Add("3 3 7\n"+triangle, `{"kind":"pesp-solution","version":1,"objective_value":0,"times":[]}`)
	for _, file := range folder(nil) {
		f.Add(string(file.Data), "1;0\n2;3\n3;4\n4;6")
	}
	f.Fuzz(func(_ *testing.T, text, timetable string) {
		use := func(p *pesp.Problem, err error) {
			if err != nil {
				return
			}
			if s, err := p.ParseSolution([]byte(timetable)); err == nil && p.Check(s).OK() {
				p.Summary(s)
			}
		}
		pesp.IsText([]byte(text))
		use(pesp.Parse([]byte(text)))
		for name := range folder(nil) {
			use(pesp.ReadFS(folder(map[string]string{name: text})))
		}
	})
}

func TestOurRecordsBeatThePublishedOnes(t *testing.T) {
	for name, published := range map[string]float64{"grid": 48827, "regional": 1827124, "Schweiz_Fernverkehr": 61855004} {
		p, _, err := pesp.ReadFolder(testenv.Shared(t, "data", "timpasslib", name))
		if err != nil {
			t.Fatal(err)
		}
		rows, _ := os.ReadFile(testenv.Root("benchmarks", "records", name+".csv"))
		if s, err := p.ParseSolution(rows); err != nil || !p.Check(s).OK() || s.Objective() >= published {
			t.Errorf("%s: it is no better than %v (%v)", name, published, err)
		}
	}
}
