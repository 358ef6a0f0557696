package revision

import (
	"slices"

	"github.com/railmilp/railmilp/problem"
)

// SpeedRestriction makes the least duration in a section longer for a time. Where
// several apply, the largest holds.
type SpeedRestriction struct {
	Section string `json:"section" required:"true"`
	// During says which trains it slows: those that begin the section at or after
	// the first instant, and before the second.
	During [2]problem.Instant `json:"during" required:"true"`
	// Extra is added to their least duration, in every rule.
	Extra int64 `json:"extra" required:"true"`
}

// Connection bounds the time from one train's begin in a section to another
// train's end in a section: a change for passengers, or a turnaround.
type Connection struct {
	From Call `json:"from" required:"true"`
	To   Call `json:"to" required:"true"`
	// Min and Max, if set, bound that time.
	Min int64  `json:"min,omitempty"`
	Max *int64 `json:"max,omitempty"`
	// BreakCost, if set, is the price of missing it, which is also due if either train
	// is cancelled. Without it, the second train runs only if the first does and the
	// connection holds.
	BreakCost *float64 `json:"break_cost,omitempty"`
}

// Call names a train's first event in a section.
type Call struct {
	Train   string `json:"train" required:"true"`
	Section string `json:"section" required:"true"`
}

// Rules lists the rules of version 2 of the format that the problem uses, by
// their keys in a file. Without any, the problem is written as version 1.
func (p *Problem) Rules() []string {
	var rules []string
	note := func(key string, used bool) {
		if used {
			rules = append(rules, key)
		}
	}
	note("weight", slices.ContainsFunc(p.Trains, func(t Train) bool { return t.Weight != nil }) ||
		slices.ContainsFunc(p.Insertions, func(t Insertion) bool { return t.Weight != nil }))
	note("cancel_cost", slices.ContainsFunc(p.Trains, func(t Train) bool { return t.CancelCost != nil }) ||
		slices.ContainsFunc(p.Insertions, func(t Insertion) bool { return t.CancelCost != nil }))
	note("fixed", slices.ContainsFunc(p.Trains, func(t Train) bool { return t.Fixed != nil }))
	note("max_delay", slices.ContainsFunc(p.Trains, func(t Train) bool { return t.MaxDelay != nil }))
	note("max_wait", slices.ContainsFunc(p.Sections, func(s Section) bool { return s.MaxWait != nil }))
	note("speed_restrictions", len(p.SpeedRestrictions) > 0)
	note("connections", len(p.Connections) > 0)
	return rules
}

// IsFixed reports whether a train keeps all its times.
func (p *Problem) IsFixed(train *Train) bool {
	if train.Fixed != nil {
		return *train.Fixed
	}
	return p.Existing == Fixed
}

// HasStarted reports whether a train is planned to have begun by [Problem.Now].
func (p *Problem) HasStarted(train *Train) bool {
	return p.Now != nil && train.Events[0].Begin <= *p.Now
}

// weightOf returns a train's weight, which may be absent.
func weightOf(weight *int64) float64 {
	if weight == nil {
		return 1
	}
	return float64(*weight)
}
