package revision

import (
	"fmt"

	"github.com/railmilp/railmilp/internal/index/limits"
	"github.com/railmilp/railmilp/problem"
)

// limits holds the trains that follow their routes, and the works, to [Problem.Limits].
func (c *checker) limits(s *Solution) {
	within := func(id, section string, at problem.Instant, w limits.Window) {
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
