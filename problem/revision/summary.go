package revision

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/railmilp/railmilp/problem"
)

// mostListed is the most changed trains, or missed connections, that a summary names.
const mostListed = 10

// Summary says when each inserted train runs and each work takes place, which
// trains are cancelled and which connections missed, and which existing trains
// change most.
func (p *Problem) Summary(solution problem.Solution) []string {
	s, ok := solution.(*Solution)
	if !ok || s == nil {
		return nil
	}
	runs := make(map[string][]Slot, len(s.Trains))
	for _, run := range s.Trains {
		runs[run.ID] = run.Events
	}
	begins := make(map[string]problem.Instant, len(s.Maintenance))
	for _, closure := range s.Maintenance {
		begins[closure.ID] = closure.Begin
	}
	var lines []string
	for i := range p.Insertions {
		if slots := runs[p.Insertions[i].ID]; len(slots) > 0 {
			lines = append(lines, describeInsertion(&p.Insertions[i], slots))
		}
	}
	for _, work := range p.Maintenance {
		begin := begins[work.ID]
		lines = append(lines, fmt.Sprintf("%s works in %s from %v to %v", work.ID, work.Section, begin, begin+problem.Instant(work.Duration)))
	}
	if len(s.Cancelled) > 0 {
		lines = append(lines, fmt.Sprintf("cancelled: %d of %d trains: %s", len(s.Cancelled), len(p.Trains)+len(p.Insertions), strings.Join(s.Cancelled, ", ")))
	}
	return slices.Concat(lines, p.describeConnections(runs), p.describeChanges(runs))
}

func (p *Problem) describeConnections(runs map[string][]Slot) []string {
	if len(p.Connections) == 0 {
		return nil
	}
	var missed []string
	for n := range p.Connections {
		link := &p.Connections[n]
		if _, how := link.missed(link.From.in(runs), link.To.in(runs)); how != "" {
			missed = append(missed, fmt.Sprintf("  %s to %s in %s: %s", link.From.Train, link.To.Train, link.To.Section, how))
		}
	}
	return listed(fmt.Sprintf("connections missed: %d of %d", len(missed), len(p.Connections)), missed)
}

// listed puts the first few items under a heading, and counts the rest.
func listed(heading string, items []string) []string {
	lines := append([]string{heading}, items[:min(len(items), mostListed)]...)
	if more := len(items) - mostListed; more > 0 {
		lines = append(lines, fmt.Sprintf("  and %d more", more))
	}
	return lines
}

func describeInsertion(train *Insertion, slots []Slot) string {
	start, finish := slots[0], slots[len(slots)-1]
	travel := int64(finish.End - start.Begin)
	waiting := travel
	for _, need := range train.Events {
		waiting -= need.MinDuration
	}
	return fmt.Sprintf("%s runs from %s at %v to %s at %v: %v, of which %v waiting",
		train.ID, start.Section, start.Begin, finish.Section, finish.End, span(travel), span(waiting))
}

// revised is how an existing train differs from its plan.
type revised struct {
	id string
	// moved is its largest deviation, and late that of its last end.
	moved, late int64
	tracks      int
}

func (r revised) String() string {
	switch {
	case r.moved == 0:
		return fmt.Sprintf("  %s: on time, track changes: %d", r.id, r.tracks)
	case r.late <= 0:
		return fmt.Sprintf("  %s: up to %v off its plan, not late at the end, track changes: %d", r.id, span(r.moved), r.tracks)
	default:
		return fmt.Sprintf("  %s: up to %v off its plan, %v late at the end, track changes: %d", r.id, span(r.moved), span(r.late), r.tracks)
	}
}

func (p *Problem) describeChanges(runs map[string][]Slot) []string {
	var changed []revised
	for _, train := range p.Trains {
		r := revised{id: train.ID}
		for k, slot := range runs[train.ID] {
			planned := train.Events[k]
			r.moved = max(r.moved, distance(slot.Begin, planned.Begin), distance(slot.End, planned.End))
			r.late = int64(slot.End - planned.End)
			if slot.Track != planned.Track {
				r.tracks++
			}
		}
		if r.moved > 0 || r.tracks > 0 {
			changed = append(changed, r)
		}
	}
	slices.SortStableFunc(changed, func(a, b revised) int {
		return cmp.Or(cmp.Compare(b.moved, a.moved), cmp.Compare(b.tracks, a.tracks))
	})
	items := make([]string, len(changed))
	for i, r := range changed {
		items[i] = r.String()
	}
	return listed(fmt.Sprintf("existing trains changed: %d of %d", len(changed), len(p.Trains)), items)
}

func span(seconds int64) time.Duration { return time.Duration(seconds) * time.Second }
