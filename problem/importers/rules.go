package importers

import (
	"fmt"
	"slices"
	"strings"

	"github.com/railmilp/railmilp/internal/files/sheet"
	"github.com/railmilp/railmilp/internal/suggest"
	"github.com/railmilp/railmilp/problem"
)

// ruleReader finds the trains and places of a problem that the rows of rules name.
type ruleReader struct {
	*sideTables
	kind   problem.Kind
	result *Result
	known  *stations
	// trains holds what each name stands for. The origin is -1 if it is an id of the problem.
	trains map[string][]part
	// source is the timetable that the problem is made from, or nil for an update.
	source *timetable
	// counts says how many rules of each role were read.
	counts []string
}

func newRuleReader(p problem.Problem, ids []string, source *timetable, extra *sideTables, r *Result) *ruleReader {
	rr := &ruleReader{sideTables: extra, kind: p.Kind(), result: r, source: source, trains: map[string][]part{}}
	if len(extra.rules) == 0 {
		return rr
	}
	rr.known = stationsOf(p)
	if source != nil {
		for _, part := range source.parts {
			name := source.trips[part.origin].name
			rr.trains[name] = append(rr.trains[name], part)
		}
	}
	for _, id := range ids {
		if rr.trains[id] == nil {
			rr.trains[id] = []part{{origin: -1, id: id}}
		}
	}
	return rr
}

// each reads every row of the tables of a role, which use some columns. The
// reading reports whether the row made a rule.
func (rr *ruleReader) each(of role, noun string, used []column, reading func(*record) bool) error {
	made := 0
	for _, t := range rr.rules {
		if t.role != of {
			continue
		}
		if t.settleSynonyms(); !t.within {
			t.remarkOnUnused(rr.result, rr.kind, used...)
		}
		numbers := t.Numbers(t.cells(colWeight, colCancelCost, colMaxDelay, colLength, colTrackLength, colDuration, colExtra, colMin, colMax, colBreakCost))
		clock := rr.clock.Beside(t.cells(colBegin, colEnd, colLatest))
		for _, row := range t.body {
			rec := &record{headed: t.headed, row: row, numbers: numbers, clock: clock, result: rr.result}
			total := isTotal(row.Cell(0), rr.known) && rr.trains[row.Cell(0)] == nil && rec.cell(colBegin) == ""
			if total || !slices.ContainsFunc(used, func(c column) bool { return rec.cell(c) != "" }) {
				rec.leaveOut("rows that state no rule")
			} else if reading(rec) && rec.err == nil {
				made++
			}
			if rec.err != nil {
				return rec.err
			}
		}
	}
	if made > 0 {
		rr.counts = append(rr.counts, map[role]string{trainsRole: "rules for "}[of]+counted(made, noun))
	}
	return nil
}

// settleSynonyms gives the columns whose titles can mean several things the
// meaning that they have in this table.
func (t ruleTable) settleSynonyms() {
	switch t.role {
	case connectionsRole:
		t.standIn(colFromTrain, colFrom)
		t.standIn(colToTrain, colTo)
		t.standIn(colMin, colMinTurn)
		t.standIn(colMax, colMaxTurn)
	case closuresRole, restrictionsRole:
		if t.has(colStation) && !t.has(colBegin) {
			t.standIn(colBegin, colFrom)
			t.standIn(colEnd, colTo)
		}
		t.standIn(colTrack, colTracks)
		t.standIn(colWork, colLabel)
	case tracksRole:
		t.standIn(colTrackLength, colLength)
	default:
		t.standIn(colTrain, colRoute, colLabel)
		t.standIn(colMin, colMinTurn)
		t.standIn(colMax, colMaxTurn)
	}
}

// summary returns what the import's summary says of the rules.
func (rr *ruleReader) summary() string {
	if len(rr.counts) == 0 {
		return ""
	}
	return "; " + strings.Join(rr.counts, ", ")
}

func (rec *record) where() string { return fmt.Sprintf("%s, row %d", rec.Name, rec.row.Line) }

func (rec *record) leaveOut(text string) {
	if rec.err == nil {
		rec.result.leaveOut(rec.where(), text)
	}
}

// train returns the trains of the problem that a cell names, or nil.
func (rr *ruleReader) train(rec *record, c column) []part {
	name := rec.text(rec.row, c)
	if parts := rr.trains[name]; parts != nil {
		return parts
	}
	names := keys(rr.trains)
	alike := func(other string) bool { return nameKey(other) == nameKey(name) }
	gone := func(r Remark) bool {
		return strings.HasPrefix(r.Text, "trains ") && slices.ContainsFunc(r.Names, alike)
	}
	switch found := slices.DeleteFunc(slices.Clone(names), func(other string) bool { return !alike(other) }); {
	case name == "":
		rec.fail(c, "a train is needed here")
	case len(found) == 1:
		return rr.trains[found[0]]
	case len(found) == 0 && slices.ContainsFunc(rr.result.LeftOut, gone):
		rr.result.leaveOutOnce(name, "the rules of trains that are left out")
	default:
		rec.fail(c, "train %q is unknown%s", name, nearestOf(name, names))
	}
	return nil
}

// nearestOf suggests the word that was meant, or lists some.
func nearestOf(word string, known []string) string {
	if hint := suggest.Hint(word, known); hint != "" {
		return hint
	}
	return "; there are " + firstFew(known)
}

// place returns the station or section of the problem that a cell names.
func (rr *ruleReader) place(rec *record, c column) (s place, ok bool) {
	name := rec.text(rec.row, c)
	s, err := rr.known.find(name)
	switch {
	case err == nil:
		return s, true
	case rr.source != nil && len(rr.known.matches(name)) == 0 && len(rr.source.matches(name)) > 0:
		rec.leaveOut("rules at stations that are not in the problem")
	default:
		rec.fail(c, "%w", err)
	}
	return 0, false
}

// window reads the least and the most of a time between two trains.
func (rec *record) window() (least int64, most *int64) {
	least, most = valueOr(rec.duration(colMin), 0), rec.duration(colMax)
	if most != nil && *most < least {
		rec.fail(colMax, "the most, %s, is less than the least, %s", span(*most), span(least))
	}
	return least, most
}

// replaced returns the old rules with the fresh ones, which replace those that are the same.
func replaced[T any](old, fresh []T, r *Result, of role, same func(a, b T) bool) []T {
	had := len(old)
	old = slices.DeleteFunc(old, func(a T) bool { return slices.ContainsFunc(fresh, func(b T) bool { return same(a, b) }) })
	if len(old) < had {
		r.assume("the tables replace %d of the problem's %s", had-len(old), of)
	}
	return append(old, fresh...)
}

// trainRuleColumns are those that say something of a whole train.
func trainRuleColumns() []column {
	return []column{colWeight, colCancelCost, colFixed, colMaxDelay, colLength}
}

// takeRuleRows removes from a grid the rows that hold rules of its trains, such as their weights.
func (t *tableReader) takeRuleRows(g *grid) {
	rows := []sheet.Row{g.header}
	g.body = slices.DeleteFunc(slices.Clone(g.body), func(row sheet.Row) bool {
		isRule := slices.ContainsFunc(trainRuleColumns(), func(c column) bool { return c.isTitle(row.Cell(g.stations)) })
		if isRule {
			if rows = append(rows, row); t.kind != problem.Revision {
				t.result.leaveOut(row.Cell(g.stations), fmt.Sprintf("rules of trains, which a %s problem does not have (--kind revision)", t.kind))
			}
		}
		return isRule
	})
	if len(rows) == 1 {
		return
	}
	turned := &sheet.Table{Name: g.table.Name}
	for _, column := range append([]int{g.stations}, g.trains...) {
		cells := make([]string, len(rows))
		for k, row := range rows {
			cells[k] = row.Cell(column)
		}
		turned.Rows = append(turned.Rows, sheet.Row{Line: column, Cells: cells})
	}
	turned.Rows[0].Cells[0] = "train"
	h := headerAt(turned, 0)
	h.Table, h.locate = g.table, func(row sheet.Row, index int, err error) error { return g.cellError(rows[index], row.Line, err) }
	t.rulesWithin(h, h.body)
}

// rulesWithin takes the rules of trains from a timetable, whose rows each name their train.
func (t *tableReader) rulesWithin(h *headed, rows []sheet.Row) {
	if t.kind == problem.Revision {
		own := *h
		own.body = rows
		t.extra.rules = append(t.extra.rules, ruleTable{&own, trainsRole, true})
	}
}
