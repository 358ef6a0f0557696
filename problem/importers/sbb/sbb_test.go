package sbb_test

import (
	"bytes"
	"fmt"
	"log"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/railmilp/railmilp/internal/files/jsonfile"
	"github.com/railmilp/railmilp/internal/test/testenv"
	"github.com/railmilp/railmilp/problem/dispatch"
	"github.com/railmilp/railmilp/problem/importers/sbb"
)

// junction has a feeder with three ways into the station, of which one has a
// penalty and one no platform, and an onward train that waits for it.
const junction = `{"label": "junction", "hash": 7,
"service_intentions": [
 {"id": 1, "route": 1, "section_requirements": [
  {"sequence_number": 1, "section_marker": "Halt", "entry_earliest": "08:00", "min_stopping_time": "PT1M", "exit_latest": "08:01:30", "exit_delay_weight": 0.5,
   "connections": [{"onto_service_intention": "IC", "onto_section_marker": "Start", "min_connection_time": "PT2M30S"}]}]},
 {"id": "IC", "route": 2, "section_requirements": [{"sequence_number": 1, "section_marker": "Start", "exit_earliest": "08:02:00"}]}],
"routes": [
 {"id": 1, "route_paths": [
  {"id": 1, "route_sections": [
   {"sequence_number": 4, "minimum_running_time": "PT20S", "resource_occupations": [{"resource": "Out"}]},
   {"sequence_number": 1, "section_marker": ["Halt"], "route_alternative_marker_at_exit": ["M"], "minimum_running_time": "PT30S", "resource_occupations": [{"resource": "P1"}]}]},
  {"id": 2, "route_sections": [{"sequence_number": 2, "section_marker": ["Halt"], "route_alternative_marker_at_exit": ["M"], "minimum_running_time": "PT30S", "penalty": 0.1}]},
  {"id": 3, "route_sections": [{"sequence_number": 3, "route_alternative_marker_at_exit": ["M"], "minimum_running_time": "PT5S"}]}]},
 {"id": 2, "route_paths": [{"id": "main", "route_sections": [
  {"sequence_number": 1, "section_marker": ["Start"], "minimum_running_time": "PT10S", "resource_occupations": [{"resource": "Out"}]}]}]}],
"resources": [{"id": "P1", "release_time": "PT10S"}, {"id": "Out", "release_time": "PT0S"}]}`

// The IC takes Out at the instant at which the feeder leaves it, and is listed first.
const junctionSolution = `{"problem_instance_hash": 7, "train_runs": [
 {"service_intention_id": "IC", "train_run_sections": [
  {"sequence_number": 1, "entry_time": "08:02:20", "exit_time": "08:02:30.6", "route_section_id": "2#1", "route_path": "main", "section_requirement": "Start"}]},
 {"service_intention_id": "1", "train_run_sections": [
  {"sequence_number": 1, "entry_time": "08:00:00.5", "exit_time": "08:02:00", "route_section_id": "1#2", "route_path": 2, "section_requirement": "Halt"},
  {"sequence_number": 2, "entry_time": "08:02:00", "exit_time": "08:02:20", "route_section_id": "1#4", "route_path": 1, "section_requirement": null}]}]}`

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// judge returns a solution with the first rule that it breaks.
func judge(s *sbb.Scenario, data []byte) (*dispatch.Solution, error) {
	solution, err := s.ParseSolution(data)
	if err != nil {
		return nil, err
	}
	verdict := s.Problem.Check(solution)
	return solution, verdict.Err()
}

func Example() {
	scenario, err := sbb.Parse([]byte(junction))
	if err != nil {
		log.Fatal(err)
	}
	solution, err := scenario.ParseSolution([]byte(junctionSolution))
	if err != nil {
		log.Fatal(err)
	}
	// Half a minute late at a weight of 0.5, and a penalty of 0.1.
	fmt.Println(solution.Objective()/float64(scenario.Scale), "points")
	// Output: 0.35 points
}

func TestOnlyWaysThatMeetTheRequirementsRemain(t *testing.T) {
	s, err := sbb.Parse([]byte(junction))
	must(t, err)
	const eight = 8 * 3600
	want := dispatch.Train{
		{Name: "entry", StartLB: eight, Successors: []int{1, 2}},
		{Name: "1#1 Halt", StartLB: eight, MinDuration: 90, Resources: []dispatch.Use{{Resource: "P1", ReleaseTime: 10}}, Successors: []int{3}},
		{Name: "1#2 Halt", StartLB: eight, MinDuration: 90, Successors: []int{3}},
		{Name: "1#4", MinDuration: 20, Resources: []dispatch.Use{{Resource: "Out"}}, Successors: []int{4}},
		{Name: "exit", Successors: []int{}},
	}
	if diff := cmp.Diff(want, s.Problem.Trains[0]); diff != "" {
		t.Error(diff)
	}
}

func TestEachBrokenRuleIsFound(t *testing.T) {
	s, err := sbb.Parse([]byte("\ufeff" + junction))
	must(t, err)
	_, err = judge(s, []byte("\ufeff"+junctionSolution))
	must(t, err)
	for want, change := range map[string][2]string{
		"less than a second":    {"08:02:30.6", "08:02:30.4"},
		"connection":            {"08:00:00.5", "08:00:05"},
		"start_lb":              {"08:00:00.5", "07:59:00"},
		"Out":                   {`"entry_time": "08:02:20"`, `"entry_time": "08:02:19"`},
		"not the next on any":   {`"1#2", "route_path": 2`, `"1#3", "route_path": 3`},
		"the section before":    {`"exit_time": "08:02:00"`, `"exit_time": "08:01:59"`},
		"problem_instance_hash": {": 7", ": 8"},
	} {
		if _, err := judge(s, []byte(strings.Replace(junctionSolution, change[0], change[1], 1))); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
}

func TestBadScenarios(t *testing.T) {
	for want, change := range map[string][2]string{
		"there is no resource P1":    {`"id": "P1"`, `"id": "P2"`},
		"there is no route 5":        {`"route": 2`, `"route": 5`},
		"no way through its route":   {`"section_marker": "Start", "exit`, `"section_marker": "Stop", "exit`},
		"which does not exist":       {`"onto_service_intention": "IC"`, `"onto_service_intention": 9`},
		"form a cycle":               {`"PT20S",`, `"PT20S", "route_alternative_marker_at_exit": ["M"],`},
		`"20" is not a duration`:     {"PT20S", "20"},
		"no problem of the SBB":      {"service_intentions", "trains"},
		"penalty: a string does not": {"0.1", `"high"`},
	} {
		if _, err := sbb.Parse([]byte(strings.Replace(junction, change[0], change[1], 1))); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
}

func TestTheChallengesSampleSolutions(t *testing.T) {
	read := func(name string) []byte {
		data, err := jsonfile.Read(testenv.Shared(t, "data", "sbb", name))
		must(t, err)
		return data
	}
	for _, c := range []struct {
		scenario, solution string
		secondsLate        float64 // negative if it is invalid
	}{
		{"sample_scenario.json", "sample_scenario_solution.json", 0},
		{"sample_scenario.json", "sample_scenario_solution_delayed_arrival.json", 68},
		{"sample_scenario.json", "sample_scenario_solution_early_entry.json", -1},
		{"01_dummy.json.gz", "solution_01_dummy.json.gz", 0},
		{"02_a_little_less_dummy.json.gz", "solution_02_a_little_less_dummy.json.gz", 233},
	} {
		s, err := sbb.Parse(read(c.scenario))
		must(t, err)
		solution, err := judge(s, read(c.solution))
		if (err != nil) != (c.secondsLate < 0) {
			t.Fatalf("%s: %v", c.solution, err)
		} else if err != nil {
			continue
		}
		if got := testenv.Judge(t, s.Problem, solution); got != c.secondsLate {
			t.Errorf("%s costs %v, want %v", c.solution, got, c.secondsLate)
		}
		var written bytes.Buffer
		must(t, s.WriteSolution(&written, solution))
		again, err := judge(s, written.Bytes())
		must(t, err)
		if again.ObjectiveValue != solution.ObjectiveValue || len(again.Events) != len(solution.Events) {
			t.Errorf("%s changes when it is written and read", c.solution)
		}
	}
}

func TestNullsInListsAndZeroDecimalsChangeNothing(t *testing.T) {
	want, err := sbb.Parse([]byte(junction))
	must(t, err)
	got, err := sbb.Parse([]byte(strings.NewReplacer("[", "[null, ", "]", ", null ]", `"sequence_number": 1,`, `"sequence_number": 1.0,`,
		`"route": 2,`, `"route": 2.00,`, `"exit_earliest"`, `"connections": [null], "exit_earliest"`).Replace(junction)))
	must(t, err)
	if diff := cmp.Diff(want.Problem, got.Problem); diff != "" {
		t.Error(diff)
	}
}

func TestASubmissionHoldsOneSolutionAProblem(t *testing.T) {
	s, err := sbb.Parse([]byte(junction))
	must(t, err)
	const other = `{"problem_instance_label": "other", "problem_instance_hash": 8, "train_runs": []}`
	both := "[" + other + "," + junctionSolution + "]"
	solution, err := judge(s, []byte(both))
	must(t, err)
	var file bytes.Buffer
	kept, err := s.WriteSubmission(&file, solution, []byte(both))
	must(t, err)
	again, err := judge(s, file.Bytes())
	must(t, err)
	if kept != 1 || !strings.Contains(file.String(), `"other"`) || !cmp.Equal(solution, again) {
		t.Errorf("%d are kept in %s", kept, &file)
	}
	if kept, err := s.WriteSubmission(&file, solution, []byte("["+strings.Replace(other, "[]", `"to do"`, 1)+"]")); kept != 1 || err != nil {
		t.Errorf("of another problem's faulty solution, %d are kept: %v", kept, err)
	}
	if _, err := s.WriteSubmission(&file, solution, []byte(both[:len(both)-1])); err == nil {
		t.Error("a submission that was cut short is replaced")
	}
	for submission, want := range map[string]string{
		"[" + other + "]": "no solution of problem junction (hash 7); it solves [other (hash 8)]",
		"[" + junctionSolution + "," + junctionSolution + "]": "two solutions of problem junction",
	} {
		if _, err := s.ParseSolution([]byte(submission)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
}
