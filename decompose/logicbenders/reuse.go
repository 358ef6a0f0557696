package logicbenders

import (
	"fmt"
	"slices"

	"github.com/railmilp/railmilp/formulate/disjunctive"
)

// stored is a cut of the library, with its lengths in this scenario.
type stored struct {
	cut    Cut
	clause clause
}

// load gives the library's cuts their lengths, and tries them on the best timetable.
func (s *search) load() error {
	var best *disjunctive.Schedule
	if known := s.board.State().Solution; known != nil {
		best = s.master.take(s.program.ScheduleOf(known))
	}
	for i, cut := range s.opts.Library {
		if err := cut.validate(s.program); err != nil {
			return fmt.Errorf("cut %d of the library: %w", i+1, err)
		}
		switch c, useful := s.clauseOf(cut); {
		case !useful:
		case best != nil && c.brokenBy(best):
			return fmt.Errorf("the library is not for this problem: %w", errWrongCut)
		case s.opts.Direct:
			s.admit(stored{cut, c})
		default:
			s.waiting = append(s.waiting, stored{cut, c})
		}
	}
	if fit := len(s.waiting) + len(s.result.Reused); fit < len(s.opts.Library) {
		s.board.Note(source, fmt.Sprintf("%d of the library's %d cuts apply to these regions and delays", fit, len(s.opts.Library)))
	}
	return nil
}

func (s *search) admit(w stored) {
	s.master.clauses, s.result.Reused = append(s.master.clauses, w.clause), append(s.result.Reused, w.cut)
}

// reuse moves the library's cuts that a schedule breaks into the master, and reports whether there were any.
func (s *search) reuse(schedule *disjunctive.Schedule) bool {
	before := len(s.waiting)
	s.waiting = slices.DeleteFunc(s.waiting, func(w stored) bool {
		broken := w.clause.brokenBy(schedule)
		if broken {
			s.admit(w)
		}
		return broken
	})
	return len(s.waiting) < before
}

// perfectPasses limits the solves that [Perfect] makes.
const perfectPasses = 25

// Perfect looks for a perfect set (sections 6.1 and 7.2): cuts with which a lazy
// solve needs no new one, and uses each. It calls solve, which must start afresh
// each time, with all cuts so far until it makes no more. If solve reports that it
// did not finish, or too many passes bring new cuts, it returns those so far and false.
func Perfect(solve func(library []Cut) (result Result, finished bool, err error)) (cuts []Cut, perfect bool, err error) {
	for range perfectPasses {
		result, finished, err := solve(cuts)
		if cuts = append(cuts, result.New...); err != nil || !finished {
			return cuts, false, err
		}
		if len(result.New) == 0 {
			return slices.DeleteFunc(cuts, func(c Cut) bool { return !slices.ContainsFunc(result.Reused, c.equal) }), true, nil
		}
	}
	return cuts, false, nil
}

func (c Cut) equal(other Cut) bool {
	return slices.Equal(c.If, other.If) && slices.EqualFunc(c.Paths, other.Paths, func(a, b Path) bool { return compareEnds(a, b) == 0 && a.Length == b.Length })
}
