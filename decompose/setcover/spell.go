package setcover

import (
	"fmt"
	"strings"
)

// spell says a cut in words, for the log of the plain scheme.
func (s *scheme) spell(c cut) string {
	const most = 8
	var steps []string
	for _, x := range c[:min(len(c), most)] {
		t, p, prices := s.terms[x.Term], s.program, s.solver.Prices()
		train, place := p.Events[max(t.From, t.To)].Train, p.Events[max(t.From, t.To)].Place
		if t.From == t.To {
			train, place = p.Choices[t.When].Train, p.Choices[t.When].Name
		}
		if train >= 0 {
			place = p.Trains[train] + " at " + place
		}
		steps = append(steps, fmt.Sprintf("%s costs %.10g or more", place, prices.Cost(x.Units)-prices.Cost(0)))
	}
	if len(c) > most {
		steps = append(steps, fmt.Sprintf("one of %d other steps is taken", len(c)-most))
	}
	return "cut: " + strings.Join(steps, ", or ")
}
