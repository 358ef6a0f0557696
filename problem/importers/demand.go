package importers

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/railmilp/railmilp/internal/files/sheet"
	"github.com/railmilp/railmilp/problem"
	"github.com/railmilp/railmilp/problem/periodic"
)

// flow is the passengers between two stations.
type flow struct {
	from, to   place
	passengers float64
}

func isDemandList(h *headed) bool { return h.has(colFrom) && h.has(colTo) && h.has(colPassengers) }

// isDemandMatrix reports whether the header names the same stations as the first column.
func isDemandMatrix(h *headed) bool {
	origins := map[string]bool{}
	for _, row := range h.body {
		origins[nameKey(row.Cell(0))] = true
	}
	shared := 0
	for _, destination := range h.header.Cells[1:] {
		if destination != "" && origins[nameKey(destination)] {
			shared++
		}
	}
	return shared >= 2 && 2*shared >= len(h.header.Cells)-1
}

// addDemand gives a valid problem the demand that its lines can serve.
func addDemand(p *periodic.Problem, tables []*sheet.Table, known *stations, r *Result) error {
	if len(tables) == 0 {
		r.assume("without --demand, the aim is the least total time of all trains")
		return nil
	}
	served := p.Served()
	index := map[[2]place]int{}
	var lost float64
	p.Demand = nil
	for _, t := range tables {
		flows, err := readDemand(t, known, r)
		if err != nil {
			return err
		}
		for _, f := range flows {
			from, to := known.name(f.from), known.name(f.to)
			switch i, again := index[[2]place{f.from, f.to}]; {
			case f.passengers == 0:
			case f.from == f.to:
				r.leaveOut(from, "demand from a station to itself")
			case !served(from, to):
				r.leaveOut(from+" to "+to, "demand that no line of the period serves")
				lost += f.passengers
			case again:
				p.Demand[i].Passengers += f.passengers
			default:
				index[[2]place{f.from, f.to}] = len(p.Demand)
				p.Demand = append(p.Demand, periodic.Trip{From: from, To: to, Passengers: f.passengers})
			}
		}
	}
	if len(p.Demand) == 0 && lost == 0 {
		return fmt.Errorf("%s holds no passengers", tables[0].Name)
	}
	if len(p.Demand) == 0 {
		return fmt.Errorf("%s: the lines serve none of its %g passengers", tables[0].Name, math.Round(lost))
	}
	return nil
}

func readDemand(t *sheet.Table, known *stations, r *Result) ([]flow, error) {
	if h := findHeader(t, isDemandList); h != nil {
		h.remarkOnUnused(r, problem.Periodic, colFrom, colTo, colPassengers)
		return readDemandList(h, known)
	}
	namesStations := func(h *headed) bool {
		return isDemandMatrix(h) || len(h.body) > 0 && len(known.matches(h.header.Cell(1))) > 0 && len(known.matches(h.body[0].Cell(0))) > 0
	}
	if h := findHeader(t, namesStations); h != nil {
		return readDemandMatrix(h, known, r)
	}
	return nil, fmt.Errorf("%s is no demand table: it needs a header with from, to and passengers, or stations both in its header and in its first column", t.Name)
}

func readDemandList(h *headed, known *stations) (flows []flow, err error) {
	numbers := h.Numbers(h.cells(colPassengers))
	for _, row := range h.body {
		if isTotal(row.Cell(0), known) {
			continue
		}
		var f flow
		if f.from, err = known.find(h.text(row, colFrom)); err != nil {
			return nil, h.cellError(row, colFrom, err)
		}
		if f.to, err = known.find(h.text(row, colTo)); err != nil {
			return nil, h.cellError(row, colTo, err)
		}
		if f.passengers, err = readPassengers(h.text(row, colPassengers), numbers); err != nil {
			return nil, h.cellError(row, colPassengers, err)
		}
		flows = append(flows, f)
	}
	return flows, nil
}

// readDemandMatrix reads origins from the rows and destinations from the columns.
func readDemandMatrix(h *headed, known *stations, r *Result) (flows []flow, err error) {
	var cells []string
	for _, row := range h.body {
		cells = append(cells, row.Cells[1:]...)
	}
	numbers, remarks := h.Numbers(cells), map[int]bool{}
	for i := 1; i < len(h.header.Cells); i++ {
		counts := func(row sheet.Row) bool {
			return strings.Trim(row.Cell(i), "0123456789.,' ") == "" && row.Cell(i) != ""
		}
		worded := func(row sheet.Row) bool { return !isBlank(row.Cell(i)) }
		if title := h.header.Cell(i); len(known.matches(title)) == 0 && !slices.ContainsFunc(h.body, counts) && slices.ContainsFunc(h.body, worded) {
			remarks[i] = true
			r.leaveOut(cmp.Or(title, h.Column(i)), "columns of "+h.Name+" with neither a station nor passengers")
		}
	}
	for _, row := range h.body {
		if isTotal(row.Cell(0), known) {
			continue
		}
		var f flow
		if f.from, err = known.find(row.Cell(0)); err != nil {
			return nil, h.CellError(row, 0, err)
		}
		for i := 1; i < len(row.Cells); i++ {
			if remarks[i] || isTotal(h.header.Cell(i), known) || isBlank(row.Cells[i]) {
				continue
			}
			if f.to, err = known.find(h.header.Cell(i)); err != nil {
				return nil, h.CellError(h.header, i, err)
			}
			if f.passengers, err = readPassengers(row.Cells[i], numbers); err != nil {
				return nil, h.CellError(row, i, err)
			}
			flows = append(flows, f)
		}
	}
	return flows, nil
}

// isTotal reports whether a row or a column holds sums.
func isTotal(title string, known *stations) bool {
	switch sheet.Fold(title) {
	case "total", "totals", "grandtotal", "sum", "summe", "gesamt", "合计":
		return len(known.matches(title)) == 0
	}
	return false
}

func readPassengers(text string, numbers sheet.Numbers) (float64, error) {
	if isBlank(text) {
		return 0, nil
	}
	passengers, err := numbers.Float(text)
	if err == nil && passengers < 0 {
		err = fmt.Errorf("%q is a negative number of passengers", text)
	}
	return passengers, err
}
