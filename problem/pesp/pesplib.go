package pesp

import (
	"maps"
	"slices"
	"strings"
)

// pesplibPeriod is the period of a PESPlib file that states none.
const pesplibPeriod = 60

// parsePESPlib reads rows of activities, after a line "activities events period" or none.
func parsePESPlib(data []byte) (*Problem, error) {
	rows, err := splitRows("", data)
	if err != nil {
		return nil, err
	}
	p, from := &Problem{Period: pesplibPeriod}, sources{}
	var head *row
	if len(rows) > 0 {
		if counts := strings.Fields(strings.Join(rows[0].cells, " ")); len(counts) == 3 && isNumber(counts[0]) {
			head, from[periodKey], rows = &rows[0], rows[:1], rows[1:]
			head.cells = counts
		}
	}
	from[activitiesKey] = withoutHeader(rows)
	named := map[int]bool{}
	p.Activities, err = readEach(from[activitiesKey], func(r *row) Activity {
		r.expect(6, "id", "from", "to", "lower", "upper", "weight")
		a := Activity{ID: r.whole(0), From: r.whole(1), To: r.whole(2), Lower: r.whole(3), Upper: r.whole(4), Weight: r.number(5)}
		named[a.From], named[a.To] = true, true
		return a
	})
	if err != nil {
		return nil, err
	}
	if head != nil {
		if named = p.readHead(head, named[0]); head.err != nil {
			return nil, head.err
		}
	}
	for _, id := range slices.Sorted(maps.Keys(named)) {
		if id >= 0 {
			p.Events = append(p.Events, Event{ID: id})
		}
	}
	return from.validated(p)
}

// readHead sets the period, and returns the events, which count from 1 or from 0.
func (p *Problem) readHead(head *row, fromZero bool) map[int]bool {
	head.expect(3, "the number of activities", "the number of events", "the period")
	activities, events := head.whole(0), head.whole(1)
	p.Period = head.whole(2)
	if activities != len(p.Activities) {
		head.fail("it announces %d activities, but the file has %d", activities, len(p.Activities))
	}
	if events > maxRows {
		head.fail("there are more than the limit of %d events", maxRows)
		return nil
	}
	first := 1
	if fromZero {
		first = 0
	}
	ids := map[int]bool{}
	for i := range events {
		ids[first+i] = true
	}
	return ids
}
