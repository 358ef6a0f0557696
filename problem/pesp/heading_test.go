package pesp_test

import (
	"reflect"
	"testing"
	"testing/fstest"

	"github.com/railmilp/railmilp/problem/pesp"
)

func TestFilesAsASpreadsheetSavesThem(t *testing.T) {
	plain := map[string]string{
		"Config.csv":     "period_length; 60\nean_change_penalty; 5\n",
		"Events.csv":     "1; departure; 1; 7; >; 1\n2; arrival; 2; 7; >; 1\n",
		"Activities.csv": "1; drive; 1; 2; 10; 20\n",
		"OD.csv":         "1; 2; 30\n",
	}
	read := func(name, text string) *pesp.Problem {
		files := fstest.MapFS{}
		for name, text := range plain {
			files[name] = &fstest.MapFile{Data: []byte(text)}
		}
		files[name].Data = []byte(text)
		p, err := pesp.ReadFS(files)
		if err != nil {
			t.Fatalf("%q: %v", text, err)
		}
		return p
	}
	want := read("OD.csv", plain["OD.csv"])
	for text, name := range map[string]string{
		"# destination; origin; customers\n2; 1; 30\n":                                              "OD.csv",
		"A count\ncustomers,# origin,Destination\n30,1,2\n":                                         "OD.csv",
		"# from here; to there; how many\n１; 2E+00; 30\n":                                           "OD.csv",
		`1;" ""drive""";1;2;1E+01;20`:                                                               "Activities.csv",
		"# type; activity_index; to_event; from_event; upper_bound; lower_bound\ndrive;1;2;1;20;10": "Activities.csv",
	} {
		if got := read(name, text); !reflect.DeepEqual(got, want) {
			t.Errorf("%q gives %+v", text, got)
		}
	}
	s, err := want.ParseSolution([]byte("time,event\n5,1\n17,2\n"))
	if err != nil || !reflect.DeepEqual(s.(*pesp.Solution).Times, []pesp.EventTime{{Event: 1, Time: 5}, {Event: 2, Time: 17}}) {
		t.Errorf("the solution is %+v, %v", s, err)
	}
}
