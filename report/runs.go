package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/railmilp/railmilp/problem"
)

// run is one train's way through the diagram.
type run struct {
	id string
	// path has a spot for each arrival and departure, in order.
	path []spot
	// tracks lists those that it uses, if it has a choice.
	tracks []string
	// up says that it runs against the order of the rows.
	up bool
}

func (r *run) leaves() int64  { return int64(r.path[0][0]) }
func (r *run) arrives() int64 { return int64(r.path[len(r.path)-1][0]) }

func (r *run) times() string {
	return fmt.Sprintf("%s to %s", problem.Instant(r.leaves()), problem.Instant(r.arrives()))
}

// difference says how a run differs from an earlier one, or returns "".
func (r *run) difference(old *run) string {
	var parts []string
	shift, late := r.leaves()-old.leaves(), r.arrives()-old.arrives()
	if shift != 0 {
		parts = append(parts, "leaves "+earlyOrLate(shift))
	}
	if late != 0 {
		parts = append(parts, "arrives "+earlyOrLate(late))
	}
	var most int64
	for i := range min(len(r.path), len(old.path)) {
		if moved := int64(r.path[i][0] - old.path[i][0]); max(moved, -moved) > max(most, -most) {
			most = moved
		}
	}
	if max(most, -most) > max(shift, -shift, late, -late) {
		parts = append(parts, "is up to "+earlyOrLate(most)+" on the way")
	}
	switched := 0
	for i := range min(len(r.tracks), len(old.tracks)) {
		if r.tracks[i] != old.tracks[i] {
			switched++
		}
	}
	if switched > 0 {
		parts = append(parts, "takes another track in "+counted(switched, "section"))
	}
	return strings.Join(parts, ", ")
}

func changesTable() table {
	return table{Title: "Changes", Empty: "Nothing has changed.", Header: []string{"Train", "Change", "Before", "Now", "Details"}}
}

// showPlanned draws runs that nothing is compared with.
func (d *drawing) showPlanned(runs []run) {
	twoWay := slices.ContainsFunc(runs, func(r run) bool { return r.up })
	for _, r := range runs {
		if len(r.path) > 0 {
			d.add(steadyStyle("planned", r.up, twoWay), r.id, r.times(), d.repeated(r.path)...)
		}
	}
	d.Subtitle = counted(len(runs), "train") + " as planned"
}

func steadyStyle(legend string, up, twoWay bool) style {
	switch {
	case !twoWay:
		return lineStyle(legend, blue, 1.1, trainLayer)
	case up:
		return lineStyle(legend+" ↑", sky, 1.1, trainLayer)
	}
	return lineStyle(legend+" ↓", blue, 1.1, trainLayer)
}

// compare draws new runs against old ones, and lists what has changed.
func (d *drawing) compare(old, now []run) {
	hasNoPath := func(r run) bool { return len(r.path) == 0 }
	old, now = slices.DeleteFunc(old, hasNoPath), slices.DeleteFunc(now, hasNoPath)
	before := make(map[string]*run, len(old))
	for i := range old {
		before[old[i].id] = &old[i]
	}
	twoWay := slices.ContainsFunc(now, func(r run) bool { return r.up })
	d.changes = changesTable()
	for _, r := range now {
		was := before[r.id]
		delete(before, r.id)
		look := steadyStyle("unchanged", r.up, twoWay)
		var details string
		if was == nil {
			look, details = lineStyle("added", green, 2.2, changeLayer), "takes "+lapse(r.arrives()-r.leaves())
			d.changes.Rows = append(d.changes.Rows, []string{r.id, "added", "", r.times(), details})
		} else if details = r.difference(was); details != "" {
			change := "changed"
			look = lineStyle(change, orange, 1.6, changeLayer)
			if slices.Equal(r.path, was.path) {
				change = "on another track"
				look = lineStyle(change, purple, 1.4, changeLayer)
			} else {
				d.add(plannedStyle("before the change"), r.id, "before: "+was.times(), d.repeated(was.path)...)
			}
			d.changes.Rows = append(d.changes.Rows, []string{r.id, change, was.times(), r.times(), details})
		}
		d.add(look, r.id, r.times()+"; "+cmp.Or(details, "unchanged"), d.repeated(r.path)...)
	}
	for _, r := range old {
		if before[r.id] != nil {
			d.add(cancelledStyle(), r.id, "cancelled; was "+r.times(), d.repeated(r.path)...)
			d.changes.Rows = append(d.changes.Rows, []string{r.id, "cancelled", r.times(), "", ""})
		}
	}
	d.Subtitle = counted(len(now), "train") + d.changes.tally("changed", "on another track", "added", "cancelled")
}

// tally counts the rows with each of some changes.
func (t *table) tally(changes ...string) string {
	text := ""
	for _, change := range changes {
		if n := len(slices.DeleteFunc(slices.Clone(t.Rows), func(row []string) bool { return row[1] != change })); n > 0 {
			text += fmt.Sprintf(", %d %s", n, change)
		}
	}
	return text
}
