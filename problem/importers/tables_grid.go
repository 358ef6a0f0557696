package importers

import (
	"cmp"
	"errors"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/railmilp/railmilp/internal/files/sheet"
)

// grid is a timetable with a row or two for each station and a column for each
// train. If the file has it the other way round, it has been turned.
type grid struct {
	table  *sheet.Table
	header sheet.Row
	body   []sheet.Row
	// stations and marks are columns; that of "arr" and "dep" is -1 if there is none.
	stations, marks int
	// trains are the columns with times, and others the rest that have a title.
	trains, others []int
	// source holds the file's rows if the grid was turned.
	source []sheet.Row
}

var twoTimes = regexp.MustCompile(`^(\d[\d:.]*\d(?i:\s?[ap]m)?)\s*[-–/ ]\s*(\d[\d:.]*\d(?i:\s?[ap]m)?)$`)

// splitTimes returns the arrival and the departure in a cell, which may be one time.
func splitTimes(text string) (arrival, departure string) {
	if m := twoTimes.FindStringSubmatch(sheet.Unquote(text)); m != nil {
		return m[1], m[2]
	}
	return text, text
}

func holdsTime(text string) bool {
	arrival, _ := splitTimes(text)
	return sheet.IsTime(arrival)
}

// findGrid returns the table as a grid, or nil.
func findGrid(t *sheet.Table) *grid {
	top := t.Rows[:min(len(t.Rows), maxTitleRows)]
	first := slices.IndexFunc(top[1:], func(row sheet.Row) bool { return len(row.Cells) > 1 && slices.ContainsFunc(row.Cells, holdsTime) }) + 1
	if first == 0 {
		return nil
	}
	// The header is the widest row above the times; of equals, one that says what
	// it is, or else the first.
	header := 0
	rank := func(row sheet.Row) int {
		filled := len(slices.DeleteFunc(slices.Clone(row.Cells[1:]), isBlank))
		if colStation.isTitle(row.Cell(0)) || colTrain.isTitle(row.Cell(0)) || colLabel.isTitle(row.Cell(0)) {
			return 2*filled + 1
		}
		return 2 * filled
	}
	for i := range first {
		if rank(top[i]) > rank(top[header]) {
			header = i
		}
	}
	g := &grid{table: t, header: top[header], body: t.Rows[header+1:], marks: -1}
	h := headerAt(t, header)
	if h.has(colTracks, colLineTracks, colHeadway, colArrivalHeadway, colDepartureHeadway, colClearance) || h.has(colArrival) && h.has(colDeparture) {
		return nil
	}
	if g.hasRowsOfTrains(h) {
		g.turn(t.Rows[header:])
	} else {
		g.stations = max(h.index[colStation], 0)
	}
	if g.findColumns(); len(g.trains) == 0 {
		return nil
	}
	return g
}

// hasRowsOfTrains tells the layout by the word in the corner, and by where the
// names hold digits, as those of trains do.
func (g *grid) hasRowsOfTrains(h *headed) bool {
	corner := g.header.Cell(0)
	var names []string
	for _, row := range g.body {
		names = append(names, row.Cell(0))
	}
	switch {
	case looksNumbered(g.header.Cells[1:]):
		return false
	case colTrain.isTitle(corner):
		return true
	case h.has(colStation) || colKm.isTitle(corner) || slices.ContainsFunc(names, holdsTime):
		return false
	}
	return looksNumbered(names) || colRoute.isTitle(corner) || colLabel.isTitle(corner) && !strings.EqualFold(corner, "name")
}

// looksNumbered reports whether most titles hold a digit, as those of trains do.
func looksNumbered(titles []string) bool {
	titles = slices.DeleteFunc(slices.Clone(titles), isBlank)
	plain := slices.DeleteFunc(slices.Clone(titles), func(title string) bool { return strings.ContainsAny(title, "0123456789") })
	return 2*len(plain) < len(titles)
}

// turn makes a grid of rows that are trains.
func (g *grid) turn(rows []sheet.Row) {
	turned := make([]sheet.Row, len(rows[0].Cells))
	for i := range turned {
		turned[i] = sheet.Row{Line: i, Cells: make([]string, len(rows))}
		for k, row := range rows {
			turned[i].Cells[k] = row.Cell(i)
		}
	}
	g.source, g.header, g.body = rows, turned[0], turned[1:]
}

func (g *grid) cellError(row sheet.Row, column int, err error) error {
	if g.source != nil {
		return g.table.CellError(g.source[column], row.Line, err)
	}
	return g.table.CellError(row, column, err)
}

func (g *grid) findColumns() {
	width := 0
	for _, row := range g.body {
		width = max(width, len(row.Cells))
	}
	for i := range width {
		holds := func(test func(string) bool) bool {
			return slices.ContainsFunc(g.body, func(row sheet.Row) bool { return test(row.Cell(i)) })
		}
		switch {
		case i == g.stations || colKm.isTitle(g.header.Cell(i)):
		case holds(holdsTime):
			g.trains = append(g.trains, i)
		case holds(func(text string) bool { return markOf(text) != colTime }):
			g.marks = i
		case g.header.Cell(i) != "":
			g.others = append(g.others, i)
		}
	}
}

// markOf tells which of its times a row holds: colArrival, colDeparture or, for both, colTime.
func markOf(text string) column {
	switch word := sheet.Fold(text); {
	case word == "a" || word == "到" || slices.Contains(colArrival.titles(), word):
		return colArrival
	case word == "d" || word == "发" || slices.Contains(colDeparture.titles(), word):
		return colDeparture
	}
	return colTime
}

var markedName = regexp.MustCompile(`(?i)^(.*?)[ ,(]+(arr|arrival|arrive|an|dep|departure|depart|ab)\.?\)?$`)

// gridStation is a station with its rows, which may be the same.
type gridStation struct {
	station            place
	arrival, departure sheet.Row
}

// readStations groups the rows that have times or passing marks. A station's
// second row repeats its name or leaves it blank.
func (t *tableReader) readStations(g *grid) ([]gridStation, error) {
	var listed []gridStation
	for _, row := range g.body {
		used := slices.ContainsFunc(g.trains, func(i int) bool { return holdsTime(row.Cell(i)) || isPassMark(row.Cell(i)) })
		name, mark := row.Cell(g.stations), markOf(row.Cell(g.marks))
		if m := markedName.FindStringSubmatch(name); m != nil && g.marks < 0 {
			name, mark = m[1], markOf(m[2])
		}
		if !used && (mark == colTime || slices.Equal(row.Cells, g.header.Cells)) {
			t.result.leaveOut(cmp.Or(name, "row "+strconv.Itoa(row.Line)), "rows of the grid without times")
			continue
		}
		last := len(listed) - 1
		switch {
		case last < 0 && name == "" || strings.Contains(name, ":") && holdsTime(name):
			return nil, g.cellError(row, g.stations, errors.New("these times have no station"))
		case name != "" && (last < 0 || t.named(name) != listed[last].station):
			listed = append(listed, gridStation{station: t.named(name), arrival: row, departure: row})
		case mark == colArrival:
			listed[last].arrival = row
		default:
			listed[last].departure = row
		}
	}
	return listed, nil
}

func (t *tableReader) namesOf(listed []gridStation) (names []string) {
	for _, s := range listed {
		names = append(names, t.name(s.station))
	}
	return names
}

func (t *tableReader) readGrid(g *grid) error {
	listed, err := t.readStations(g)
	if err != nil {
		return err
	}
	if corner := g.header.Cell(g.stations); g.source != nil && !colTrain.isTitle(corner) || g.source == nil && !colStation.isTitle(corner) && !looksNumbered(g.header.Cells[1:]) {
		t.result.assume("the stations of %s are %s; if these are its trains, write %q over them", g.table.Name, firstFew(t.namesOf(listed)), "train")
	}
	for _, i := range g.others {
		t.result.leaveOut(g.header.Cell(i), "columns of the grid without times")
	}
	var times []string
	for _, row := range g.body {
		for _, i := range g.trains {
			arrival, departure := splitTimes(row.Cell(i))
			times = append(times, arrival, departure)
		}
	}
	clock := sheet.NewClock(times)
	for _, i := range g.trains {
		if err := t.readGridTrain(g, listed, i, clock); err != nil {
			return err
		}
	}
	order := make([]place, len(listed))
	for i, s := range listed {
		order[i] = s.station
	}
	// The order holds if no station is in it twice, and other tables add none.
	if t.order = nil; len(positionsOf(order)) == len(order) && len(order) == len(t.list) {
		t.order = order
	}
	return nil
}

func (t *tableReader) readGridTrain(g *grid, listed []gridStation, column int, clock *sheet.Clock) (err error) {
	train := trip{name: g.header.Cell(column)}
	if train.name == "" {
		return g.cellError(g.header, column, errors.New("these times have no train; give it a name here"))
	}
	var at []gridStation
	for _, s := range listed {
		c := call{station: s.station, stop: !isPassMark(s.arrival.Cell(column)) && !isPassMark(s.departure.Cell(column))}
		arrival, _ := splitTimes(s.arrival.Cell(column))
		_, departure := splitTimes(s.departure.Cell(column))
		if c.arrival, err = readTime(arrival, clock); err != nil {
			return g.cellError(s.arrival, column, err)
		}
		if c.departure, err = readTime(departure, clock); err != nil {
			return g.cellError(s.departure, column, err)
		}
		if c.arrival != noTime || c.departure != noTime {
			train.calls, at = append(train.calls, c), append(at, s)
		}
	}
	for k := len(at) - 1; k >= 0; k-- {
		if c := train.calls[k]; max(c.arrival, c.departure) == 0 && farFromMidnight(train.calls) {
			train.calls, at = slices.Delete(train.calls, k, k+1), slices.Delete(at, k, k+1)
			t.result.assumeOnce(train.name, placeholderRemark)
		}
	}
	if len(at) == 0 {
		t.result.leaveOut(train.name, tooShortRemark)
		return nil
	}
	if runsUpwards(train.calls) {
		slices.Reverse(train.calls)
		slices.Reverse(at)
		for k := range train.calls { // it reaches a station's lower row first
			if c := &train.calls[k]; c.departure != noTime && c.departure < c.arrival && c.arrival-c.departure < day/2 {
				c.arrival, c.departure = c.departure, c.arrival
			}
		}
	}
	return t.add(train, func(call int, err error) error { return g.cellError(at[call].arrival, column, err) })
}

// farFromMidnight reports whether all of a train's times but 00:00 are so far from
// it that a cell with 00:00 can only be an empty one, as a formula shows it.
func farFromMidnight(calls []call) bool {
	const far = 3 * hour
	return !slices.ContainsFunc(calls, func(c call) bool {
		at := max(c.arrival, c.departure)
		return at > 0 && (at < far || at > day-far)
	})
}

// runsUpwards reports whether most times fall down the column, round the clock.
func runsUpwards(calls []call) bool {
	falls := 0
	for k := 1; k < len(calls); k++ {
		step := (max(calls[k].arrival, calls[k].departure) - max(calls[k-1].arrival, calls[k-1].departure)) % day
		if step = (step + day) % day; step > day-longestNightRun {
			falls++
		} else if step > 0 {
			falls--
		}
	}
	return falls > 0
}
