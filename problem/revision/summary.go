package revision

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"github.com/railmilp/railmilp/problem"
)

// listedTrains is the most changed trains that a summary names.
const listedTrains = 10

// Summary says when each inserted train runs and each work takes place, and
// which existing trains change most.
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
		lines = append(lines, describeInsertion(&p.Insertions[i], runs[p.Insertions[i].ID]))
	}
	for _, work := range p.Maintenance {
		begin := begins[work.ID]
		lines = append(lines, fmt.Sprintf("%s works in %s from %v to %v", work.ID, work.Section, begin, begin+problem.Instant(work.Duration)))
	}
	return append(lines, p.describeChanges(runs)...)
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
	lines := []string{fmt.Sprintf("existing trains changed: %d of %d", len(changed), len(p.Trains))}
	for _, r := range changed[:min(len(changed), listedTrains)] {
		lines = append(lines, r.String())
	}
	if more := len(changed) - listedTrains; more > 0 {
		lines = append(lines, fmt.Sprintf("  and %d more", more))
	}
	return lines
}

func span(seconds int64) time.Duration { return time.Duration(seconds) * time.Second }
