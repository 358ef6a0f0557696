package corridor_test

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/railmilp/railmilp/internal/files/jsonfile"
	"github.com/railmilp/railmilp/internal/test/corridortest"
	"github.com/railmilp/railmilp/internal/test/testenv"
	"github.com/railmilp/railmilp/problem/corridor"
)

const line = `{"kind": "corridor", "version": 1,
"stations": [
  {"id": "Aach", "arrival_headway": 240, "departure_headway": 120},
  {"id": "Berg", "arrival_headway": 240, "departure_headway": 120},
  {"id": "Celle", "arrival_headway": 240, "departure_headway": 120}],
"trains": [
  {"id": "slow", "profit": 100, "shift_penalty": 2, "stretch_penalty": 3, "max_shift": 120, "max_stretch": 600, "calls": [
    {"station": "Aach", "departure": "08:00"}, {"station": "Berg", "arrival": "08:10", "departure": "08:11"}, {"station": "Celle", "arrival": "08:30"}]},
  {"id": "fast", "profit": 200, "shift_penalty": 7, "stretch_penalty": 10, "mandatory": true, "calls": [
    {"station": "Aach", "departure": "08:09"}, {"station": "Berg", "arrival": "08:14", "departure": "08:14"}, {"station": "Celle", "arrival": "08:22"}]}]}`

const timetable = `{"kind": "corridor-solution", "version": 1, "objective_value": 280, "cancelled": [], "trains": [
  {"id": "slow", "calls": [{"station": "Aach", "departure": "07:59"}, {"station": "Berg", "arrival": "08:09", "departure": "08:16"}, {"station": "Celle", "arrival": "08:35"}]},
  {"id": "fast", "calls": [{"station": "Aach", "departure": "08:09"}, {"station": "Berg", "arrival": "08:14", "departure": "08:14"}, {"station": "Celle", "arrival": "08:22"}]}]}`

func Example() {
	p, err := corridor.Parse([]byte(line))
	if err != nil {
		panic(err)
	}
	fmt.Println(p.Conflicts()[0].Message)
	s, err := p.ParseSolution([]byte(timetable))
	if err != nil {
		panic(err)
	}
	fmt.Println(strings.Join(p.Summary(s), "\n"))
	// Output:
	// train fast leaves Berg at 08:14:00 and overtakes slow before Celle, which it reaches 480 s ahead; the arrival headway is 240 s; 720 s are missing
	// 2 of 2 trains run: 1 as requested, 1 shifted or stretched; 0 cancelled
	// profit 280 of the 300 requested
	// as requested: fast
	// slow is shifted 1 min earlier and is stretched by 6 min at Berg; it earns 80 of 100
}

func TestBadInputIsNamed(t *testing.T) {
	for _, c := range []struct{ old, new, want string }{
		{`"id": "fast"`, `"id": "slow"`, `trains[1]: train "slow": duplicate id; trains[0] has it too`},
		{`"id": "Celle"`, `"id": "Berg"`, `stations[2]: station "Berg": duplicate id`},
		{`"id": "fast"`, `"id": " "`, `the id is empty`},
		{`"shift_penalty": 7`, `"shift_penalty": -7`, `train "fast": shift_penalty is negative`},
		{`"stretch_penalty": 3`, `"stretch_penalty": -3`, `train "slow": stretch_penalty is negative`},
		{`"max_shift": 120`, `"max_shift": -1`, `train "slow": max_shift is negative`},
		{`"profit": 100`, `"profit": 1e300`, `train "slow": profit is 1e+300, beyond the limit`},
		{`"arrival_headway": 240`, `"arrival_headway": -1`, `station "Aach": arrival_headway is negative`},
		{`"station": "Berg"`, `"station": "Breg"`, `train "slow" at "Breg": the station is unknown; did you mean "Berg"?`},
		{`"station": "Celle"`, `"station": "Aach"`, `trains[0].calls[2]: train "slow" at "Aach": the call is out of line order`},
		{`{"station": "Berg", "arrival": "08:10", "departure": "08:11"}, `, ``, `train "slow" at "Celle": the train skips "Berg"`},
		{`"arrival": "08:10"`, `"arrival": "07:10"`, `train "slow" at "Berg": time runs backwards: it arrives`},
		{`"departure": "08:11"`, `"departure": "08:09"`, `train "slow" at "Berg": time runs backwards: it departs`},
		{`"departure": "08:11"`, `"departure": "08:11:30"`, `train "slow" at "Berg": the departure at 08:11:30 is off the grid`},
		{`, "departure": "08:11"`, ``, `train "slow" at "Berg": the departure is missing`},
		{`"departure": "08:00"`, `"arrival": "08:00", "departure": "08:00"`, `train "slow" at "Aach": the first call must have no arrival`},
		{`"arrival": "08:30"`, `"arrival": 900000000`, `train "slow" at "Celle": a time is beyond the limit`},
		{`"version": 1`, `"version": 2`, `version: the file says 2`},
		{`"version": 1`, `"version": 1, "step": 0`, `step: it must be 1 s or more`},
		{`"version": 1`, `"version": 1, "period": 90`, `period: 90 s is not a multiple of the step`},
		{`"corridor"`, `"periodic"`, `but "corridor" is needed`},
	} {
		if _, err := corridor.Parse([]byte(strings.Replace(line, c.old, c.new, 1))); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("with %s: got %v, want %s", c.new, err, c.want)
		}
	}
}

func TestCheckNamesEachRule(t *testing.T) {
	for _, c := range []struct {
		edits []string
		want  string
	}{
		{nil, ""},
		{[]string{"280", "281"}, "objective"},
		{[]string{`"cancelled": []`, `"cancelled": ["slow"]`}, "train"},
		{[]string{`"id": "fast"`, `"id": "other"`}, "train train"},
		{[]string{`"Celle", "arrival": "08:22"`, `"Celle"`}, "route"},
		{[]string{"08:35", "08:36"}, "running"},
		{[]string{"08:16", "08:16:30", "08:35", "08:35:30"}, "grid"},
		{[]string{"08:16", "08:15", "08:35", "08:34"}, "headway"},
		{[]string{"08:16", "08:09", "08:35", "08:28"}, "dwell overtaking"},
		{[]string{"08:16", "08:21", "08:35", "08:40"}, "stretch"},
		{[]string{"07:59", "07:57", `"arrival": "08:09"`, `"arrival": "08:07"`}, "shift"},
		{[]string{"07:59", "08:01", `"arrival": "08:09"`, `"arrival": "08:11"`}, "headway"},
	} {
		p, err := corridor.Parse([]byte(line))
		if err != nil {
			t.Fatal(err)
		}
		s, err := p.ParseSolution([]byte(strings.NewReplacer(c.edits...).Replace(timetable)))
		if err != nil {
			t.Fatal(err)
		}
		var rules []string
		for _, v := range p.Check(s).Violations {
			rules = append(rules, v.Rule)
		}
		if got := strings.Join(rules, " "); got != c.want {
			t.Errorf("%v: broke %q, want %q", c.edits, got, c.want)
		}
	}
}

func TestCancelledTrains(t *testing.T) {
	p, err := corridor.Parse([]byte(line))
	if err != nil {
		t.Fatal(err)
	}
	runs := p.Ideal().Trains
	summary := p.Summary(&corridor.Solution{ObjectiveValue: 200, Trains: runs[1:], Cancelled: []string{"slow"}})
	if got, want := summary[len(summary)-1], "slow is cancelled: in its way: fast (from Berg)"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
	verdict := p.Check(&corridor.Solution{ObjectiveValue: 100, Trains: runs[:1], Cancelled: []string{"fast"}})
	if verdict.OK() || verdict.Violations[0].Rule != "mandatory" {
		t.Errorf("a cancelled mandatory train gives %v", verdict.Violations)
	}
}

// The scan over sorted departures must find what the rule finds pair by pair.
func TestHeadwaysMatchTheRuleForPairs(t *testing.T) {
	for seed := range uint64(3000) {
		p := corridortest.Random(seed, 2+rand.New(rand.NewPCG(seed, 1)).IntN(3))
		want := false
		for j, a := range p.Trains {
			for _, b := range p.Trains[j+1:] {
				want = want || conflict(p, a.Calls, b.Calls)
			}
		}
		if got := len(p.Conflicts()) > 0; got != want {
			t.Fatalf("seed %d: conflict %t, want %t", seed, got, want)
		}
	}
}

func conflict(p *corridor.Problem, a, b []corridor.Call) bool {
	for i := range len(a) - 1 {
		for k := range len(b) - 1 {
			s := p.StationIndex()[a[i].Station]
			gap := int64(*b[k].Departure - *a[i].Departure)
			slower := int64(*a[i+1].Arrival-*b[k+1].Arrival) + gap
			after := max(p.Stations[s].DepartureHeadway, p.Stations[s+1].ArrivalHeadway+slower)
			before := max(p.Stations[s].DepartureHeadway, p.Stations[s+1].ArrivalHeadway-slower)
			apart := gap >= after || -gap >= before
			if p.Period != 0 {
				gap = (gap%p.Period + p.Period) % p.Period
				apart = after <= gap && gap <= p.Period-before
			}
			if a[i].Station == b[k].Station && !apart {
				return true
			}
		}
	}
	return false
}

func TestKnownOptimaPassAndFilesRoundTrip(t *testing.T) {
	for _, path := range testenv.SharedGlob(t, "cases/corridor-*.optimal.json") {
		p := corridortest.Read(t, strings.Replace(path, ".optimal", "", 1))
		data, err := jsonfile.Read(path)
		if err != nil {
			t.Fatal(err)
		}
		s, err := p.ParseSolution(data)
		if err != nil {
			t.Fatal(err)
		}
		if verdict := p.Check(s); !verdict.OK() || verdict.Objective != testenv.Judge(t, p, s) {
			t.Errorf("%s: %+v", path, verdict)
		}
		if data, err = json.Marshal(p); err != nil {
			t.Fatal(err)
		}
		if again, err := corridor.Parse(data); err != nil || !cmp.Equal(p, again) {
			t.Errorf("%s changes when written and read: %v", path, err)
		}
	}
}

func TestGoalStep(t *testing.T) {
	for _, c := range []struct {
		step          int64
		penalty, want float64
	}{{60, 6, 2}, {30, 5, 2.5}, {60, 0.07, 0.01}, {60, 0.1234567, 0}} {
		p := corridor.Problem{Step: c.step, Trains: []corridor.Train{{Profit: 100, ShiftPenalty: c.penalty}}}
		if got := p.Goal().Step; got != c.want {
			t.Errorf("%+v: got %g", c, got)
		}
	}
}
