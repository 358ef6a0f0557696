package problem

import (
	"errors"
	"fmt"
	"math"
)

// Violation is one broken rule.
type Violation struct {
	// Rule is a short fixed word, such as "headway".
	Rule string `json:"rule"`
	// Message is a full sentence that repeats the other fields.
	Message string `json:"message"`
	// Place is the resource, section, station or segment, if there is one.
	Place string `json:"place,omitempty"`
	// Time is when it happens, in seconds, if it has a time.
	Time *int64 `json:"time,omitempty"`
	// Trains names the trains, lines or works concerned.
	Trains []string `json:"trains,omitempty"`
	// Missing is how many seconds are lacking, if that is the fault.
	Missing int64 `json:"seconds_missing,omitempty"`
}

// MaxViolations is the most violations that a verdict lists.
const MaxViolations = 10_000

// Verdict is what Check finds.
type Verdict struct {
	// Objective is the solution's true value. It means nothing if a rule other
	// than "objective" is broken.
	Objective float64
	// Violations lists the broken rules, up to MaxViolations.
	Violations []Violation
	// Unlisted counts those beyond that.
	Unlisted int
}

// Add records a broken rule.
func (v *Verdict) Add(broken Violation) {
	if len(v.Violations) == MaxViolations {
		v.Unlisted++
		return
	}
	v.Violations = append(v.Violations, broken)
}

// Settle records the true objective, and a violation if an otherwise sound
// solution claims another.
func (v *Verdict) Settle(claimed, actual float64) {
	v.Objective = actual
	if v.OK() && !(math.Abs(claimed-actual) <= max(1e-6, 1e-9*math.Abs(actual))) {
		v.Add(Violation{Rule: "objective", Message: fmt.Sprintf("objective_value says %.15g, but it is %.15g", claimed, actual)})
	}
}

// OK reports whether no rule is broken.
func (v Verdict) OK() bool { return len(v.Violations) == 0 }

// Err returns nil if no rule is broken, and otherwise the first that is.
func (v Verdict) Err() error {
	switch more := len(v.Violations) + v.Unlisted - 1; {
	case more < 0:
		return nil
	case more == 0:
		return errors.New(v.Violations[0].Message)
	default:
		return fmt.Errorf("%s (and %d more)", v.Violations[0].Message, more)
	}
}

// WrongKind is the verdict on a solution that is not of the problem's kind.
func WrongKind(want Kind) Verdict {
	return Verdict{Violations: []Violation{{Rule: "kind", Message: fmt.Sprintf("this is not a solution of a %s problem", want)}}}
}
