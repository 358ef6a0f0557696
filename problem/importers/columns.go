package importers

import (
	"regexp"
	"slices"
	"strings"

	"github.com/railmilp/railmilp/internal/files/sheet"
)

// column is the meaning of a table's column.
type column int

const (
	colTrain column = iota
	colLabel        // a word that means the train only if no other column does
	colStation
	colArrival
	colDeparture
	colTime
	colSequence
	colStop
	colTrack
	colRoute
	colProfit
	colType
	colKm
	colTracks
	colLineTracks
	colHeadway
	colArrivalHeadway
	colDepartureHeadway
	colClearance
	colFrom
	colTo
	colPassengers
	columnCount
)

// titles returns the folded headers that a column may have, the best first.
func (c column) titles() []string {
	return strings.Fields([columnCount]string{
		colTrain: "train trainid trainno trainnr trainnumber trainname trip tripid service zug zugnummer zugnr tren treno 车次 列车 " +
			"trainnum traincode trainrun trains serviceid serviceno servicenumber tripno tripnumber tripname headcode zuge zugname trein treinnummer " +
			"numerodetrain numerodutrain ntrain numerotreno tag tog juna vlak pociag comboio поезд 列車 列車番号 车次号",
		colLabel:            "number no nr num nummer numero n id run runno runnumber course kurs fahrt journey code name",
		colStation:          "station stationname stationid stopname stopid stop location place section bahnhof haltestelle betriebsstelle gare estacion stazione 车站 站名",
		colArrival:          "arrival arrivaltime arr arrtime arrive arrives begin ankunft an ank arrivee llegada arrivo 到达 到达时间 到点",
		colDeparture:        "departure departuretime dep deptime depart departs end abfahrt ab abf salida partenza 出发 出发时间 发车时间 开点",
		colTime:             "time zeit uhrzeit heure hora 时间",
		colSequence:         "sequence stopsequence seq order reihenfolge 站序",
		colStop:             "stops stop stopping halt",
		colTrack:            "track platform gleis voie 股道",
		colRoute:            "line route linie ligne",
		colProfit:           "profit",
		colType:             "type",
		colKm:               "km kilometre kilometer kilometres kilometers kilometrage distance position 里程",
		colTracks:           "tracks stationtracks platforms numberoftracks gleise voies 股道数",
		colLineTracks:       "linetracks trackstonext streckengleise",
		colHeadway:          "headway minheadway zugfolgezeit",
		colArrivalHeadway:   "arrivalheadway",
		colDepartureHeadway: "departureheadway",
		colClearance:        "clearance",
		colFrom:             "from origin fromstation fromstop fromstopid von de 起点",
		colTo:               "to destination tostation tostop tostopid nach vers 终点",
		colPassengers:       "passengers demand riders trips pax count volume reisende fahrgaste voyageurs 客流",
	}[c])
}

func (c column) isTitle(text string) bool {
	title, _ := splitTitle(text)
	return slices.Contains(c.titles(), title)
}

var titleUnit = regexp.MustCompile(`(?i)\s*[(\[]([^)\]]*)[)\]]$|[ _](?:in )?(s|sec|secs|seconds|min|mins|minutes|km)$`)

// splitTitle folds a header, and returns the seconds in its unit, or 0.
func splitTitle(text string) (title string, unit float64) {
	m := titleUnit.FindStringSubmatch(text)
	if m == nil || len(m[0]) == len(text) {
		return sheet.Fold(text), 0
	}
	switch name := sheet.Fold(m[1] + m[2]); {
	case strings.HasPrefix(name, "min"):
		unit = 60
	case name == "s" || strings.HasPrefix(name, "sec"):
		unit = 1
	}
	return sheet.Fold(strings.TrimSuffix(text, m[0])), unit
}

// headed is a table whose header has been found.
type headed struct {
	*sheet.Table
	header sheet.Row
	body   []sheet.Row
	index  [columnCount]int // -1 if absent
}

// maxTitleRows is how far down a header is sought.
const maxTitleRows = 30

// findHeader returns the table under the first row that fits, or nil.
func findHeader(t *sheet.Table, fits func(*headed) bool) *headed {
	for i := range min(len(t.Rows), maxTitleRows) {
		if h := headerAt(t, i); fits(h) {
			// Long tables repeat their header on each page.
			h.body = slices.DeleteFunc(slices.Clone(h.body), func(row sheet.Row) bool { return slices.Equal(row.Cells, h.header.Cells) })
			return h
		}
	}
	return nil
}

func headerAt(t *sheet.Table, row int) *headed {
	h := &headed{Table: t, header: t.Rows[row], body: t.Rows[row+1:]}
	titles := make([]string, len(h.header.Cells))
	for i, cell := range h.header.Cells {
		titles[i], _ = splitTitle(cell)
	}
	for c := range columnCount {
		h.index[c] = -1
		for _, title := range c.titles() {
			if i := slices.Index(titles, title); i >= 0 {
				h.index[c], titles[i] = i, ""
				break
			}
		}
	}
	return h
}

// has reports whether the table has any of the columns.
func (h *headed) has(columns ...column) bool {
	return slices.ContainsFunc(columns, func(c column) bool { return h.index[c] >= 0 })
}

// firstUnknown returns the first column whose title means nothing to us, or -1.
func (h *headed) firstUnknown() int {
	for i, title := range h.header.Cells {
		if title != "" && !slices.Contains(h.index[:], i) {
			return i
		}
	}
	return -1
}

func (h *headed) text(row sheet.Row, c column) string { return row.Cell(h.index[c]) }

func (h *headed) cellError(row sheet.Row, c column, err error) error {
	return h.CellError(row, h.index[c], err)
}

// cells returns all that some columns hold.
func (h *headed) cells(columns ...column) []string {
	var cells []string
	for _, row := range h.body {
		for _, c := range columns {
			if text := h.text(row, c); text != "" {
				cells = append(cells, text)
			}
		}
	}
	return cells
}

// remarkOnUnused lists the columns that have none of the given meanings.
func (h *headed) remarkOnUnused(r *Result, used ...column) {
	for i, title := range h.header.Cells {
		if title != "" && !slices.ContainsFunc(used, func(c column) bool { return h.index[c] == i }) {
			r.leaveOut(title, "columns that were not read")
		}
	}
}
