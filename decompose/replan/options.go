package replan

import (
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/railmilp/railmilp/internal/suggest"
	"github.com/railmilp/railmilp/problem"
)

// Level is one thing to be minimised.
type Level string

// The levels. A train's delay is its greatest time past a cost term's threshold or,
// in a revision problem, past a planned begin or end of an existing train that runs.
const (
	Total      Level = "total"       // the problem's cost, plus the price of changes
	MaxDelay   Level = "max-delay"   // the greatest delay of any train, in seconds
	LateTrains Level = "late-trains" // how many trains have a delay over [Options.LateAfter]
	Changes    Level = "changes"     // how many trains leave the plan's tracks or routes
)

// defaultLateAfter is the delay in seconds beyond which a train is late.
const defaultLateAfter = 180

// maxChangeCost keeps the sum of all prices exact.
const maxChangeCost = 1_000_000_000

// Options say what is known beside the problem, and what is to be minimised. The
// zero value asks for the cheapest timetable, and no more.
type Options struct {
	// Plan is the timetable in force. It must have the problem's trains and routes, but
	// may break its rules, and may lack its insertions and works. If another option
	// needs a plan, that of a revision problem is its own timetable.
	Plan problem.Solution `json:"-"`
	// Now, if set, makes all that the plan has before it the past, which stays in time
	// and track. Nothing else happens before then.
	Now    *problem.Instant `json:"now,omitempty"`
	Delays []Delay          `json:"delays,omitempty"`
	// ChangeCost, if set, is added to [Total] for each train that counts in [Changes].
	// Without it, changes are minimised after all of Objective.
	ChangeCost *int64 `json:"change_cost,omitempty"`
	// Objective lists the levels, the most important first. Without any, it is [Total].
	Objective []Level `json:"objective,omitempty"`
	// LateAfter is 180 s if nil.
	LateAfter *int64 `json:"late_after,omitempty"`
	// AtMost bounds levels in an exported model, which minimises the last of Objective.
	AtMost map[Level]float64 `json:"at_most,omitempty"`
}

// Delay makes an event of a train at least so many seconds later than in the plan.
// The train is then no longer fixed, and has no max_delay.
type Delay struct {
	Train string `json:"train"`
	// Place is a section of a revision problem, with ".end" after it for the departure. In a
	// dispatch problem it is an operation's name or number, a station or a resource. Without
	// it, the event is the train's next.
	Place   string `json:"place,omitempty"`
	Seconds int64  `json:"seconds"`
}

// IsZero reports whether no option is set.
func (o Options) IsZero() bool {
	return !o.needPlan() && len(o.Objective) == 0 && o.LateAfter == nil && len(o.AtMost) == 0
}

// names reports whether a level is minimised or bounded.
func (o Options) names(level Level) bool {
	_, bounded := o.AtMost[level]
	return bounded || slices.Contains(o.Objective, level)
}

func (o Options) needPlan() bool {
	return o.Plan != nil || o.Now != nil || len(o.Delays) > 0 || o.ChangeCost != nil || o.names(Changes)
}

func (o Options) validate() error {
	for i, level := range o.Objective {
		if err := level.validate(); err != nil {
			return fmt.Errorf("--objective: %w", err)
		}
		if slices.Contains(o.Objective[:i], level) {
			return fmt.Errorf("--objective: %s is listed twice", level)
		}
	}
	for _, level := range slices.Sorted(maps.Keys(o.AtMost)) {
		if err := level.validate(); err != nil {
			return fmt.Errorf("--at-most: %w", err)
		}
		if bound := o.AtMost[level]; !(bound >= 0 && bound < 1<<53) {
			return fmt.Errorf("--at-most %s: %v is not between 0 and 2^53", level, bound)
		}
	}
	switch {
	case o.Now != nil && (*o.Now < -problem.MaxSeconds || *o.Now > problem.MaxSeconds):
		return fmt.Errorf("--now: %d s is beyond the limit of %d s", int64(*o.Now), problem.MaxSeconds)
	case o.LateAfter != nil && (*o.LateAfter < 0 || *o.LateAfter > problem.MaxSeconds):
		return fmt.Errorf("--late-after: %d s is not between 0 and %d s", *o.LateAfter, problem.MaxSeconds)
	case o.ChangeCost != nil && (*o.ChangeCost < 0 || *o.ChangeCost > maxChangeCost):
		return fmt.Errorf("--change-cost: %d is not between 0 and %d", *o.ChangeCost, maxChangeCost)
	case o.ChangeCost != nil && len(o.Objective) > 0 && !o.names(Total):
		return errors.New("--change-cost adds to the level total, which --objective does not list")
	}
	return nil
}

func (l Level) validate() error {
	names := []string{string(Total), string(MaxDelay), string(LateTrains), string(Changes)}
	if !slices.Contains(names, string(l)) {
		return fmt.Errorf("the level %q is unknown%s", l, suggest.Among(string(l), names))
	}
	return nil
}
