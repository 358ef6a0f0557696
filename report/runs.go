package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/railmilp/railmilp/problem"
	"github.com/railmilp/railmilp/report/internal/railway"
)

// run is one train's way through the diagram.
type run struct {
	id string
	// moments has each arrival and departure, in order.
	moments []int64
	// tracks lists those that it uses, if it has a choice.
	tracks []string
	railway.Trace
}

func (r *run) leaves() int64  { return r.moments[0] }
func (r *run) arrives() int64 { return r.moments[len(r.moments)-1] }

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
	for i := range min(len(r.moments), len(old.moments)) {
		if moved := r.moments[i] - old.moments[i]; max(moved, -moved) > max(most, -most) {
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

// addPath draws a run's line alone.
func (d *drawing) addPath(look style, r *run, note string) *figure {
	var paths [][]spot
	for _, path := range r.Paths {
		paths = append(paths, d.repeated(path)...)
	}
	f := d.add(look, r.id, note, paths...)
	f.way = way{r.Down, r.Up}
	return f
}

// addRun draws a train with its minutes and tracks.
func (d *drawing) addRun(look style, r *run, note string) *figure {
	f := d.addPath(look, r, note)
	f.calls, f.Stamps = r.Calls, d.stamps(r)
	d.rankEnds(r, terminusRank)
	return f
}

func withoutEmpty(runs []run) []run {
	return slices.DeleteFunc(runs, func(r run) bool { return len(r.Paths) == 0 })
}

// showPlanned draws runs that nothing is compared with.
func (d *drawing) showPlanned(runs []run) {
	d.Subtitle = counted(len(runs), "train") + " as planned"
	runs = withoutEmpty(runs)
	d.palette = paletteFor(runs, d.opts.Colour, byCategory, byDirection)
	for i := range runs {
		d.addRun(d.palette.look(&runs[i], steadyStyle("planned")), &runs[i], runs[i].times())
	}
}

func steadyStyle(legend string) style { return lineStyle(legend, blue, 1.2, trainLayer) }

// compare draws new runs against old ones, and lists what has changed. Wished
// has the trains that are in neither unless they were added.
func (d *drawing) compare(old, now, wished []run) {
	old, now = withoutEmpty(old), withoutEmpty(now)
	before, runs := make(map[string]*run, len(old)), map[string]bool{}
	for i := range old {
		before[old[i].id] = &old[i]
	}
	d.palette, d.changes = paletteFor(now, d.opts.Colour, byChange), changesTable()
	for i := range now {
		r := &now[i]
		was := before[r.id]
		runs[r.id] = true
		look := steadyStyle("unchanged")
		var details string
		if was == nil {
			look, details = lineStyle("added", green, 2.4, changeLayer), "takes "+lapse(r.arrives()-r.leaves())
			d.changes.Rows = append(d.changes.Rows, []string{r.id, "added", "", r.times(), details})
			d.rankEnds(r, addedRank)
		} else if details = r.difference(was); details != "" {
			change := "changed"
			look = lineStyle(change, orange, 1.6, changeLayer)
			if slices.Equal(r.moments, was.moments) {
				change = "on another track"
				look = lineStyle(change, purple, 1.4, changeLayer)
			} else {
				d.addPath(plannedStyle("before the change"), was, "before: "+was.times())
			}
			d.changes.Rows = append(d.changes.Rows, []string{r.id, change, was.times(), r.times(), details})
		}
		d.addRun(d.palette.look(r, look), r, r.times()+"; "+cmp.Or(details, "unchanged"))
	}
	for _, r := range slices.Concat(old, withoutEmpty(wished)) {
		if !runs[r.id] {
			runs[r.id] = true
			d.addPath(cancelledStyle(), &r, "cancelled; was "+r.times()).Label = r.id + " cancelled"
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
