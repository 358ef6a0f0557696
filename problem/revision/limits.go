package revision

import (
	"fmt"

	"github.com/railmilp/railmilp/problem"
)

// Limit is what re-planning asks of one train, if it runs, or of one work.
type Limit struct {
	// Windows has an entry for each event's begin and then for the last end, or for
	// the begin of a work.
	Windows []Span
	// Tracks has the id of the track that each event must have, or "" for any.
	Tracks []string
}

// Span is a time in seconds that includes both its ends. It may be empty.
type Span struct{ Earliest, Latest int64 }

func (v *validator) limits() (err error) {
	fit := func(id string, events int) {
		if l, limited := v.Limits[id]; limited && err == nil && (len(l.Tracks) != events || len(l.Windows) != events+1) {
			err = fmt.Errorf("limits of %s: there must be %d windows and %d tracks", id, events+1, events)
		}
	}
	for i := range v.Trains {
		fit(v.Trains[i].ID, len(v.Trains[i].Events))
	}
	for i := range v.Insertions {
		fit(v.Insertions[i].ID, len(v.Insertions[i].Events))
	}
	for i := range v.Maintenance {
		fit(v.Maintenance[i].ID, 0)
	}
	return err
}

// limits holds the trains that follow their routes, and the works, to [Problem.Limits].
func (c *checker) limits(s *Solution) {
	within := func(id, section string, at problem.Instant, w Span) {
		if outside := problem.Instant(max(w.Earliest-int64(at), int64(at)-w.Latest)); outside > 0 {
			c.broken("plan", id, section, at, outside, fmt.Sprintf("is %d s outside the times that re-planning allows", outside))
		}
	}
	for _, run := range s.Trains {
		course, slots := c.Limits[run.ID], c.slots[run.ID]
		if len(course.Tracks) != len(slots) {
			continue
		}
		for k, slot := range slots {
			if within(run.ID, slot.Section, slot.Begin, course.Windows[k]); k == len(slots)-1 {
				within(run.ID, slot.Section, slot.End, course.Windows[k+1])
			}
			if track := course.Tracks[k]; track != "" && track != slot.Track {
				c.broken("plan", run.ID, slot.Section, slot.Begin, 0, "must keep track "+track+" of the plan")
			}
		}
	}
	for _, closure := range s.Maintenance {
		if course, limited := c.Limits[closure.ID]; limited {
			within(closure.ID, "maintenance", closure.Begin, course.Windows[0])
		}
	}
}
