package revision_test

import (
	"encoding/json"
	"slices"
	"strings"
	"testing"

	"github.com/railmilp/railmilp/internal/test/testenv"
	"github.com/railmilp/railmilp/problem"
	"github.com/railmilp/railmilp/problem/revision"
)

func TestParseNamesEachFaultOfARule(t *testing.T) {
	const top, train = `"horizon": 2000,`, `"direction": "up",`
	link := func(from, to, rest string) string {
		return top + `"connections": [{"from": {` + from + `}, "to": {` + to + `}` + rest + `}],`
	}
	const ic, regional = `"train": "IC1", "section": "Brig"`, `"train": "R2", "section": "Brig"`
	for _, c := range []struct{ old, faulty, want string }{
		{top, link(`"train": "IC11", "section": "Brig"`, regional, ""), `connections[0].from: train "IC11" is unknown; did you mean "IC1"?`},
		{top, link(ic, `"train": "M", "section": "Brig"`, ""), `connections[0].to: train "M" is unknown`},
		{top, link(ic, `"train": "X", "section": "Sion"`, ""), `section "Sion" is not on the route of train "X"; choose from Brig, Brig-Visp`},
		{top, link(ic, `"train": "R2", "section": "Birg"`, ""), `section "Birg" is not on the route of train "R2"; did you mean "Brig"?`},
		{top, link(ic, regional, `, "min": 60, "max": 59`), `(from train "IC1" to train "R2"): max is 59, below min, 60`},
		{top, link(ic, regional, `, "break_cost": -1`), `break_cost is -1`},
		{top, top + `"speed_restrictions": [{"section": "Birg", "during": [0, 9], "extra": 1}],`, `speed_restrictions[0] (in section "Birg"): section "Birg" is unknown; did you mean "Brig"?`},
		{top, top + `"speed_restrictions": [{"section": "Brig", "during": [9, 0], "extra": 1}],`, `the during window ends`},
		{top, top + `"speed_restrictions": [{"section": "Brig", "during": [0, 9], "extra": -1}],`, `extra is -1`},
		{train, train + `"weight": -1,`, `(train "R2"): weight is -1`},
		{train, train + `"weight": 1.5,`, `expected a whole number`},
		{train, train + `"weight": 600000,`, `makes a second cost 1200000, over the limit`},
		{train, train + `"cancel_cost": 1e10,`, `cancel_cost is 1e+10`},
		{train, train + `"max_delay": -1,`, `max_delay is -1`},
		{`"headway": 50,`, `"max_wait": -1,`, `(section "Brig-Visp"): max_wait is -1`},
		{`"version": 2,`, `"version": 1, "speed_restrictions": [{"section": "Brig", "during": [0, 9], "extra": 1}],`, `uses speed_restrictions; write "version": 2`},
	} {
		_, err := revision.Parse([]byte(strings.Replace(strings.Replace(valley, `"version": 1`, `"version": 2`, 1), c.old, c.faulty, 1)))
		if err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got %v, want %s", c.faulty, err, c.want)
		}
	}
}

// change is R2's connection to IC1 in Brig, which takes 50 s in the solved valley.
func change(least int64, most *int64, price *float64) []revision.Connection {
	return []revision.Connection{{
		From: revision.Call{Train: "R2", Section: "Brig"}, To: revision.Call{Train: "IC1", Section: "Brig"}, Min: least, Max: most, BreakCost: price,
	}}
}

func cancel(s *revision.Solution, id string) {
	s.Trains = slices.DeleteFunc(s.Trains, func(r revision.Run) bool { return r.ID == id })
	s.Cancelled = append(s.Cancelled, id)
}

func TestCheckHoldsEachRuleOfVersion2(t *testing.T) {
	type (
		P = *revision.Problem
		S = *revision.Solution
	)
	slow := func(p P, from, to problem.Instant, extra int64) {
		p.SpeedRestrictions = append(p.SpeedRestrictions, revision.SpeedRestriction{Section: "Brig-Visp", During: [2]problem.Instant{from, to}, Extra: extra})
	}
	for n, c := range []struct {
		// rule is the one that is broken, by so many seconds. Without one, amount is the cost.
		rule   string
		amount int64
		edit   func(P, S)
	}{
		{"", 600, func(p P, _ S) { p.Insertions[0].Weight = new(int64(3)) }},
		{"", 200 + 3*(2*5+300), func(p P, s S) {
			p.Trains[1].Weight, s.Trains[1].Events[1].End, s.Trains[1].Events[1].Track = new(int64(3)), 185, "3"
		}},
		{"", 7, func(p P, s S) { p.Insertions[0].CancelCost = new(7.0); cancel(s, "X") }},
		{"cancel", 0, func(_ P, s S) { cancel(s, "R2") }},
		{"cancel", 0, func(p P, s S) { p.Trains[1].CancelCost, p.Now = new(7.0), new(problem.Instant); cancel(s, "R2") }},
		{"trains", 0, func(_ P, s S) { s.Cancelled = []string{"R2"} }},
		{"trains", 0, func(_ P, s S) { s.Cancelled = []string{"M"} }},
		{"trains", 0, func(p P, s S) { p.Trains[1].CancelCost = new(7.0); cancel(s, "R2"); cancel(s, "R2") }},
		{"fixed", 0, func(p P, s S) { p.Trains[1].Fixed, s.Trains[1].Events[1].End = new(true), 185 }},
		{"", 210, func(p P, s S) {
			p.Existing, p.Trains[1].Fixed, s.Trains[1].Events[1].End = revision.Fixed, new(false), 185
		}},
		{"max_delay", 1, func(p P, s S) { p.Trains[1].MaxDelay, s.Trains[1].Events[1].End = new(int64(4)), 185 }},
		{"", 200, func(p P, _ S) { p.Sections[0].MaxWait = new(int64(0)) }},
		{"max_wait", 3, func(p P, s S) { p.Sections[0].MaxWait, s.Trains[1].Events[1].End = new(int64(32)), 185 }},
		{"duration", 9, func(p P, _ S) { slow(p, 250, 251, 4); slow(p, 0, 999, 9) }},
		{"", 200, func(p P, _ S) { slow(p, 0, 250, 20) }},
		{"", 200, func(p P, _ S) { p.Connections = change(50, new(int64(50)), nil) }},
		{"connection", 10, func(p P, _ S) { p.Connections = change(60, nil, nil) }},
		{"connection", 5, func(p P, _ S) { p.Connections = change(0, new(int64(45)), nil) }},
		{"", 211, func(p P, _ S) { p.Connections = change(60, nil, new(11.0)) }},
		{"connection", 0, func(p P, s S) { p.Connections, p.Trains[1].CancelCost = change(0, nil, nil), new(7.0); cancel(s, "R2") }},
		{"", 207, func(p P, s S) {
			p.Connections, p.Trains[0].CancelCost = change(0, nil, nil), new(7.0)
			cancel(s, "IC1")
		}},
		{"", 218, func(p P, s S) {
			p.Connections, p.Trains[0].CancelCost = change(0, nil, new(11.0)), new(7.0)
			cancel(s, "IC1")
		}},
	} {
		p, s := solved(t)
		c.edit(p, s)
		s.ObjectiveValue = float64(c.amount)
		switch got := p.Check(s).Violations; {
		case c.rule == "" && len(got) == 0:
			t.Run("judge", func(t *testing.T) { testenv.Judge(t, p, s) })
		case len(got) != 1 || got[0].Rule != c.rule || got[0].Missing != c.amount:
			t.Errorf("case %d: got %+v, want %q with %d", n, got, c.rule, c.amount)
		}
	}
}

func TestSummaryNamesWhatIsCancelledAndMissed(t *testing.T) {
	p, s := solved(t)
	p.Connections, p.Insertions[0].CancelCost = change(60, nil, new(11.0)), new(7.0)
	cancel(s, "X")
	want := []string{"cancelled: 1 of 3 trains: X", "connections missed: 1 of 1", "  R2 to IC1 in Brig: IC1 leaves 10 s too soon"}
	if got := p.Summary(s); !slices.Equal(got[1:4], want) {
		t.Errorf("the summary is %q", got)
	}
}

func TestOnlyARuleMakesVersion2(t *testing.T) {
	p, _ := solved(t)
	for _, want := range []string{`"version":1`, `"version":2`} {
		for _, file := range []json.Marshaler{p, p.Planned()} {
			if data, err := file.MarshalJSON(); err != nil || !strings.Contains(string(data), want) {
				t.Errorf("with the rules %v: %s, %v", p.Rules(), data, err)
			}
		}
		p.Sections[0].MaxWait = new(int64(0))
	}
}
