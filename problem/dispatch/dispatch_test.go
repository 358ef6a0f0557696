package dispatch_test

import (
	"encoding/csv"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/railmilp/railmilp/internal/files/jsonfile"
	"github.com/railmilp/railmilp/internal/test/testenv"
	"github.com/railmilp/railmilp/problem"
	"github.com/railmilp/railmilp/problem/dispatch"
)

// crossing has two trains that run over two resources in opposite directions.
const crossing = `{"train_names": ["Up", "Down"], "trains": [
	[{"start_ub": 20, "successors": [1]},
	 {"min_duration": 5, "resources": [{"resource": "west"}], "successors": [2]},
	 {"min_duration": 5, "resources": [{"resource": "east", "release_time": 1}, {"resource": "east", "release_time": 3}], "successors": [3]},
	 {"successors": []}],
	[{"successors": [1]},
	 {"min_duration": 5, "resources": [{"resource": "east"}], "successors": [2]},
	 {"min_duration": 5.0, "resources": [{"resource": "west"}], "successors": [3]},
	 {"successors": []}]],
	"objective": [{"type": "op_delay", "train": 1, "operation": 3, "threshold": 20, "coeff": 2, "increment": 100}],
	"connections": [{"from": {"train": 0, "operations": [0]}, "to": {"train": 1, "operations": [3]}, "min": 10, "max": 30}]}`

func Example() {
	p, err := dispatch.Parse([]byte(crossing))
	if err != nil {
		panic(err)
	}
	fmt.Println(p.Conflicts()[0].Message)
	// Output: Up and Down swap west and east at 5
}

// timetable reads events such as "0@5", the next operation of train 0 at time 5.
func timetable(objective int64, events string) *dispatch.Solution {
	s, next := &dispatch.Solution{ObjectiveValue: objective}, map[int]int{}
	for field := range strings.FieldsSeq(events) {
		var e dispatch.Event
		if _, err := fmt.Sscanf(field, "%d@%d", &e.Train, &e.Time); err != nil {
			panic(err)
		}
		e.Operation = next[e.Train]
		next[e.Train]++
		s.Events = append(s.Events, e)
	}
	return s
}

func TestCheckListsEveryBrokenRule(t *testing.T) {
	p, err := dispatch.Parse([]byte(crossing))
	if err != nil {
		t.Fatal(err)
	}
	for want, s := range map[string]problem.Solution{
		"":                   timetable(106, "0@0 1@0 0@0 0@5 0@10 1@13 1@18 1@23"),
		"objective":          timetable(6, "0@0 1@0 0@0 0@5 0@10 1@13 1@18 1@23"),
		"release":            timetable(104, "0@0 1@0 0@0 0@5 0@10 1@12 1@17 1@22"),
		"resource":           timetable(0, "0@0 1@0 0@0 1@0 0@5 1@5 0@10 1@10"), // a swap
		"duration":           timetable(106, "0@0 1@0 0@0 0@5 0@9 1@13 1@18 1@23"),
		"connection":         timetable(0, "0@0 1@0 0@0 0@5 0@10 1@13 1@18 1@31"),
		"window route route": timetable(0, "1@0 1@0 1@5 0@21"),
		"route route":        timetable(0, ""),
		"route":              timetable(106, "0@0 1@0 0@0 0@5 0@10 1@13 1@18 1@23 2@23"),
		"order":              timetable(106, "0@0 0@0 0@5 1@0 0@10 1@13 1@18 1@23"),
		"kind":               nil,
	} {
		var rules []string
		for _, v := range p.Check(s).Violations {
			rules = append(rules, v.Rule)
		}
		if got := strings.Join(rules, " "); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestBadInputIsNamed(t *testing.T) {
	for _, c := range []struct{ old, with, want string }{
		{`"successors": [2]`, `"successors": [9]`, "trains[0][1].successors[0]: operation 9 is out of range"},
		{`"successors": [2]`, `"successors": [2, 0]`, "trains[0][1].successors[1]: operation 0 points backwards"},
		{`"successors": [2]`, `"successors": []`, "only the last operation may be an exit"},
		{`"successors": [2]`, `"successors": [3]`, "trains[0][2]: no operation leads to this one"},
		{`"min_duration": 5`, `"min_duration": -5`, "trains[0][1].min_duration: -5 is negative"},
		{`"min_duration": 5`, `"min_duration": 9223372036854775807`, "trains[0][1].min_duration (line 3): the number 9223372036854775807 is too large"},
		{`"min_duration": 5`, `"min_duration": 5e8`, "min_duration: 500000000 is too large"},
		{`"min_duration": 5`, `"min_durtion": 5`, `did you mean "min_duration"?`},
		{`"release_time": 1`, `"release_time": -1`, "trains[0][2].resources[0].release_time: -1 is negative"},
		{`"coeff": 2`, `"coeff": 9e15`, "objective[0]: the total cost could overflow"},
		{`"coeff": 2`, `"coeff": -2`, "objective[0].coeff: -2 is negative"},
		{`"op_delay"`, `"delay"`, `objective[0].type: "delay" is unknown`},
		{`"train": 1, "operation": 3`, `"train": 2, "operation": 3`, "objective[0].train: 2 is out of range"},
		{`"operations": [3]`, `"operations": [4]`, "connections[0].to.operations: 4 is out of range"},
		{`"max": 30`, `"max": 3`, "connections[0].max: 3 is less than min"},
		{`"Down"`, `"Up"`, `train_names[1]: "Up" is already`},
		{`"trains": [`, `"trains": [[], `, "train_names: there are 2 names for 3 trains"},
	} {
		if _, err := dispatch.Parse([]byte(strings.Replace(crossing, c.old, c.with, 1))); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got %v, want %s", c.with, err, c.want)
		}
	}
}

func read(t *testing.T, path string) []byte {
	t.Helper()
	data, err := jsonfile.Read(path)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func TestTheBestKnownSolutionsHaveTheirListedValues(t *testing.T) {
	listing, err := os.ReadFile(testenv.Shared(t, "data", "displib", "best_known.csv"))
	if err != nil {
		t.Fatal(err)
	}
	rows, err := csv.NewReader(strings.NewReader(string(listing))).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	for _, path := range testenv.SharedGlob(t, "data/displib/best/*.json.gz") {
		name := filepath.Base(path)
		p, err := dispatch.Parse(read(t, testenv.Shared(t, "data", "displib", name)))
		if err != nil {
			t.Fatal(name, err)
		}
		s, err := p.ParseSolution(read(t, path))
		if err != nil {
			t.Fatal(name, err)
		}
		want := rows[slices.IndexFunc(rows, func(row []string) bool { return row[0]+".json.gz" == name })][3]
		if verdict := p.Check(s); !verdict.OK() || fmt.Sprint(verdict.Objective) != want {
			t.Errorf("%s: %v, %v; want %s", name, verdict.Objective, verdict.Err(), want)
		}
	}
}

func TestListsLeftNilInGoAreWrittenEmpty(t *testing.T) {
	for want, value := range map[string]json.Marshaler{
		`{"trains":[],"objective":[]}`:      &dispatch.Problem{},
		`{"objective_value":0,"events":[]}`: &dispatch.Solution{},
		`{"trains":[[{"successors":[]}]],"objective":[],"connections":[{"from":{"train":0,"operations":[]},"to":{"train":0,"operations":[]}}]}`: &dispatch.Problem{
			Trains: []dispatch.Train{{{}}}, Connections: []dispatch.Connection{{}},
		},
	} {
		if got, err := json.Marshal(value); err != nil || string(got) != want {
			t.Errorf("got %s (%v), want %s", got, err, want)
		}
	}
}

func TestASolutionNeedNotStateItsObjective(t *testing.T) {
	p, err := dispatch.Parse([]byte(`{"trains": [[{"successors": [1], "min_duration": 5}, {"successors": []}]],
		"objective": [{"type": "op_delay", "train": 0, "operation": 1, "coeff": 2}]}`))
	if err != nil {
		t.Fatal(err)
	}
	const events = `"events": [{"time": 0, "train": 0, "operation": 0}, {"time": 7, "train": 0, "operation": 1}]}`
	for opening, valid := range map[string]bool{`{`: true, `{"objective_value": 0,`: false} {
		s, err := p.ParseSolution([]byte(opening + events))
		if err != nil {
			t.Fatal(err)
		}
		if verdict := p.Check(s); verdict.OK() != valid || verdict.Objective != 14 {
			t.Errorf("%s gives %+v", opening, verdict)
		}
	}
}
