package periodictest

import (
	"testing"

	"github.com/railmilp/railmilp/problem/periodic"
)

func TestEveryRuleBindsAlone(t *testing.T) {
	alone := map[string]bool{}
	for _, c := range EnumeratedWithRules() {
		if !binds(c.Problem, c.Optimum) {
			t.Errorf("%s has the same optimum without its rules", c.Name)
		}
		if used := c.Problem.Rules(); len(used) == 1 {
			alone[used[0]] = true
		}
	}
	if len(alone) != len(rules) {
		t.Errorf("only these are tested alone: %v", alone)
	}
}

// binds reports whether the optimum would be another without the rules of version 2.
func binds(p *periodic.Problem, optimum float64) bool {
	plain := *p
	plain.Stations, plain.Segments, plain.Lines, plain.Departures, plain.Connections = nil, nil, nil, nil, nil
	for _, s := range p.Stations {
		s.Platforms = nil
		plain.Stations = append(plain.Stations, s)
	}
	for _, s := range p.Segments {
		s.ArrivalHeadway, s.DepartureHeadway = nil, nil
		plain.Segments = append(plain.Segments, s)
	}
	for _, l := range p.Lines {
		bare := periodic.Line{ID: l.ID, Frequency: l.Frequency, OneWay: l.OneWay}
		for _, c := range l.Calls {
			c.DwellBack = nil
			bare.Calls = append(bare.Calls, c)
		}
		plain.Lines = append(plain.Lines, bare)
	}
	without, tried := enumerate(&plain)
	return tried && without != optimum
}
