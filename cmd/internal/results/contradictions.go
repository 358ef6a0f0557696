package results

import (
	"fmt"

	"github.com/railmilp/railmilp/cmd/internal/campaign"
)

// witness is a claim that a problem has a solution of some value.
type witness struct {
	objective float64
	who       string
}

func (r run) who() string { return fmt.Sprintf("%s (seed %d)", r.Entry, r.Seed) }

// witnesses returns the best of each kind of claim, the most trusted kind first.
func (s *subject) witnesses() []witness {
	bestOf := func(checked bool, verb string) []witness {
		var best []witness
		for _, r := range s.runs {
			if r.Objective != nil && r.Checked == checked && (best == nil || s.goal.Better(*r.Objective, best[0].objective)) {
				best = []witness{{*r.Objective, r.who() + verb}}
			}
		}
		return best
	}
	witnesses := bestOf(true, " found a solution of")
	if s.BestKnown != nil {
		witnesses = append(witnesses, witness{*s.BestKnown, "the best known value is"})
	}
	return append(witnesses, bestOf(false, " claims, unchecked, a solution of")...)
}

// contradictions describes each run whose proof a solution belies.
func (s *subject) contradictions() []string {
	var found []string
	witnesses := s.witnesses()
	for _, r := range s.runs {
		for _, w := range witnesses {
			if proof := r.beliedBy(w); proof != "" {
				found = append(found, fmt.Sprintf("%s: %s says that %s, but %s %.15g.", s.Name, r.who(), proof, w.who, w.objective))
				break
			}
		}
	}
	return found
}

// beliedBy returns the run's claim that cannot hold beside a solution, if any.
func (r run) beliedBy(w witness) string {
	switch {
	case r.Status == campaign.Infeasible:
		return "it is infeasible"
	case r.Bound == nil, !r.subject.goal.Better(w.objective, *r.Bound), campaign.Same(w.objective, *r.Bound):
		return ""
	case r.Status == campaign.Optimal:
		return fmt.Sprintf("%.15g is optimal", *r.Bound)
	default:
		return fmt.Sprintf("no solution is better than %.15g", *r.Bound)
	}
}
