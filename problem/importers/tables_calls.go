package importers

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/railmilp/railmilp/internal/files/sheet"
)

func isCallList(h *headed) bool {
	return h.has(colStation) && (h.has(colTrain) && h.has(colBegin, colEnd) || h.has(colTrain, colLabel) && h.has(colArrival, colDeparture, colTime) ||
		h.has(colArrival) && h.has(colDeparture) && h.firstUnknown() >= 0)
}

// readCalls reads a table with a row for each call.
func (t *tableReader) readCalls(h *headed) error {
	if !h.has(colTrain) {
		if h.index[colTrain] = h.index[colLabel]; !h.has(colTrain) {
			h.index[colTrain] = h.firstUnknown()
		}
		t.result.assume("the column %q of %s names the trains", h.text(h.header, colTrain), h.Name)
	}
	h.standIn(colArrival, colBegin)
	h.standIn(colDeparture, colEnd)
	used := append(trainRuleColumns(), colTrain, colStation, colArrival, colDeparture, colSequence, colStop, colTrack, colRoute, colProfit, colType)
	if !h.has(colArrival) || !h.has(colDeparture) {
		used = append(used, colTime)
	}
	h.remarkOnUnused(t.result, t.kind, used...)
	trains, err := rowsByTrain(h, t.result)
	if err != nil {
		return err
	}
	trains = splitRuns(h, trains, t.result)
	clock := t.extra.clock.Beside(h.cells(colArrival, colDeparture, colTime))
	numbers := h.Numbers(h.cells(colProfit, colSequence))
	t.extra.clock = cmp.Or(t.extra.clock, clock)
	if h.has(trainRuleColumns()...) {
		t.rulesWithin(h, namedRows(trains, h.index[colTrain]))
	}
	for _, train := range trains {
		rows := train.rows
		if err := sortBySequence(h, rows, numbers); err != nil {
			return err
		}
		made := trip{name: train.name}
		for _, row := range rows {
			c, err := t.readCall(h, row, clock)
			if err != nil {
				return err
			}
			made.calls = append(made.calls, c)
			if err := t.readTrainFacts(h, row, numbers, &made); err != nil {
				return err
			}
		}
		// Marks before its first time and after its last say that it does not go there.
		beyond := func(c call) bool { return !c.stop && c.arrival == noTime && c.departure == noTime }
		for len(rows) > 1 && beyond(made.calls[0]) {
			made.calls, rows = made.calls[1:], rows[1:]
		}
		for len(made.calls) > 1 && beyond(made.calls[len(made.calls)-1]) {
			made.calls = made.calls[:len(made.calls)-1]
		}
		if err := t.add(made, func(call int, err error) error { return h.Errorf(rows[call], "%w", err) }); err != nil {
			return err
		}
	}
	return nil
}

// readTrainFacts takes what a row says of its whole train, unless an earlier row has said it.
func (t *tableReader) readTrainFacts(h *headed, row sheet.Row, numbers sheet.Numbers, train *trip) error {
	route := h.text(row, colRoute)
	if train.route = cmp.Or(train.route, route); route != "" && !strings.EqualFold(route, train.route) && colRoute.usedBy(t.kind) {
		t.result.assumeOnce(train.name, "trains whose rows name several lines, of which the first holds")
	}
	if text := h.text(row, colProfit); !isBlank(text) {
		profit, err := numbers.Float(text)
		if err != nil {
			return h.cellError(row, colProfit, err)
		}
		if train.profit = cmp.Or(train.profit, &profit); *train.profit != profit && colProfit.usedBy(t.kind) {
			t.result.assumeOnce(train.name, "trains whose rows give several profits, of which the first holds")
		}
	}
	return nil
}

type trainRows struct {
	name string
	rows []sheet.Row
}

// namedRows returns the rows of all trains, each with its train's name in a column.
func namedRows(trains []trainRows, column int) (rows []sheet.Row) {
	for _, train := range trains {
		for _, row := range train.rows {
			row.Cells = append(slices.Clone(row.Cells), make([]string, max(0, column+1-len(row.Cells)))...)
			row.Cells[column], rows = train.name, append(rows, row)
		}
	}
	return rows
}

// rowsByTrain groups the rows. One without a train belongs to that above it.
func rowsByTrain(h *headed, r *Result) ([]trainRows, error) {
	var trains []trainRows
	index, name := map[string]int{}, ""
	for _, row := range h.body {
		// A solved revision also has rows for the line between stations, and for works.
		if kind := h.text(row, colType); kind == "line" || kind == "maintenance" {
			continue
		}
		if h.text(row, colStation) == "" && h.text(row, colArrival)+h.text(row, colDeparture)+h.text(row, colTime) == "" {
			r.leaveOut(fmt.Sprintf("row %d (%.40s)", row.Line, strings.Join(row.Cells, " ")), "rows without a station or a time")
			continue
		}
		name = cmp.Or(h.text(row, colTrain), name)
		if name == "" || h.text(row, colStation) == "" {
			return nil, h.Errorf(row, "a call needs a train and a station")
		}
		key := strings.ToLower(name)
		if _, known := index[key]; !known {
			index[key], trains = len(trains), append(trains, trainRows{name: name})
		}
		trains[index[key]].rows = append(trains[index[key]].rows, row)
	}
	if len(trains) == 0 {
		return nil, h.Errorf(h.header, "there are no calls below the header")
	}
	return trains, nil
}

// splitRuns parts the runs that share a name. One has ended if the train only arrives,
// and then only leaves another station, at which it has been before.
func splitRuns(h *headed, trains []trainRows, r *Result) (runs []trainRows) {
	if !h.has(colArrival) || !h.has(colDeparture) || h.has(colSequence) {
		return trains
	}
	only := func(row sheet.Row, has, lacks column) bool {
		return isNoTime(h.text(row, lacks)) && !isNoTime(h.text(row, has))
	}
	names := uniqueNames{}
	for _, train := range trains {
		names.take(train.name)
	}
	for _, train := range trains {
		name, first := train.name, 0
		for k, row := range train.rows {
			here := func(other sheet.Row) bool {
				return strings.EqualFold(h.text(other, colStation), h.text(row, colStation))
			}
			if k > first+1 && only(train.rows[k-1], colArrival, colDeparture) && only(row, colDeparture, colArrival) && !here(train.rows[k-1]) && slices.ContainsFunc(train.rows[:k], here) {
				r.assumeOnce(train.name, "names that several runs share, each of which is a train of its own")
				runs = append(runs, trainRows{name, train.rows[first:k]})
				name, first = names.take(train.name), k
			}
		}
		runs = append(runs, trainRows{name, train.rows[first:]})
	}
	return runs
}

func sortBySequence(h *headed, rows []sheet.Row, numbers sheet.Numbers) error {
	if !h.has(colSequence) {
		return nil
	}
	sequence := map[int]float64{}
	for _, row := range rows {
		n, err := numbers.Float(h.text(row, colSequence))
		if err != nil {
			return h.cellError(row, colSequence, err)
		}
		sequence[row.Line] = n
	}
	slices.SortStableFunc(rows, func(a, b sheet.Row) int { return cmp.Compare(sequence[a.Line], sequence[b.Line]) })
	return nil
}

func (t *tableReader) readCall(h *headed, row sheet.Row, clock *sheet.Clock) (c call, err error) {
	c = call{station: t.named(h.text(row, colStation)), stop: true}
	for i, into := range [...]*int32{&c.arrival, &c.departure} {
		column := [...]column{colArrival, colDeparture}[i]
		if !h.has(column) {
			column = colTime
		}
		if *into, err = readTime(h.text(row, column), clock); err != nil {
			return c, h.cellError(row, column, err)
		}
		c.stop = c.stop && !isPassMark(h.text(row, column))
	}
	// A mark in place of both times, such as a dash, says that the train does not stop.
	if marks := h.text(row, colArrival) + h.text(row, colDeparture) + h.text(row, colTime); marks != "" && c.arrival == noTime && c.departure == noTime {
		c.stop = false
	}
	switch text := h.text(row, colStop); {
	case isPassMark(text):
		c.stop = false
	case !isBlank(text) && !strings.EqualFold(text, "stop"):
		stops, ok := readYesNo(text)
		if c.stop = c.stop && stops; !ok {
			return c, h.cellError(row, colStop, fmt.Errorf("%q does not say whether the train stops; write yes or no", text))
		}
	}
	if track := sheet.Whole(h.text(row, colTrack)); !isBlank(track) {
		if !slices.Contains(t.tracks, track) {
			t.tracks = append(t.tracks, track)
		}
		if len(t.tracks) > math.MaxInt16 {
			return c, h.cellError(row, colTrack, errors.New("there are too many different tracks"))
		}
		c.track = int16(slices.Index(t.tracks, track))
	}
	return c, nil
}
