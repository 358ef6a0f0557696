package importers

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/railmilp/railmilp/internal/files/sheet"
	"github.com/railmilp/railmilp/problem"
)

// sideTables are the tables that go with a timetable.
type sideTables struct {
	infrastructure, demand []*sheet.Table
	rules                  []ruleTable
	// clock is that of the timetable, if it is a table.
	clock *sheet.Clock
}

// Tables makes a problem from CSV files and xlsx workbooks. Each file or sheet
// is known by its header: a timetable, in rows of calls or as a grid of stations
// and trains; an infrastructure table; demand, as a list or a matrix; or rules, such
// as closures and connections. [WriteTemplate] shows each. Without a kind, tables of
// rules choose the one that has such rules.
func Tables(ctx context.Context, paths []string, opts Options) (*Result, error) {
	r := newResult()
	timetables, extra, err := sortTables(paths, &opts, r)
	if err != nil {
		return nil, err
	}
	if len(timetables) == 0 {
		return nil, errors.New("none of the tables is a timetable; give one too, or name the problem that they are for with --into")
	}
	if opts.Kind == "" {
		if opts.Kind = extra.kindOfRules(); opts.Kind != problem.Corridor {
			r.assume("the problem is of the kind that has the tables' rules, %s (--kind)", opts.Kind)
		}
		if err := opts.validate(); err != nil {
			return nil, err
		}
	}
	extra.keepRulesOf(opts.Kind, r)
	for _, t := range extra.demand {
		if opts.Kind != problem.Periodic {
			r.leaveOut(t.Name, "demand, which only --kind periodic uses")
		}
	}
	if len(timetables) > 1 { // their dates count from one midnight
		var times []string
		for _, t := range timetables {
			times = append(times, timesIn(t)...)
		}
		extra.clock = sheet.NewClock(times)
	}
	reader := &tableReader{timetable: &timetable{stations: newStations(), tracks: []string{""}}, names: uniqueNames{}, kind: opts.Kind, extra: extra, result: r}
	for _, t := range timetables {
		if err := reader.read(t); err != nil {
			return nil, err
		}
	}
	return reader.problem(ctx, extra, &opts, r)
}

// sortTables reads the files, and those that the options name.
func sortTables(paths []string, opts *Options, r *Result) (timetables []*sheet.Table, extra *sideTables, err error) {
	if extra, err = readSideTables(opts, r); err != nil {
		return nil, nil, err
	}
	for _, path := range paths {
		tables, err := readTables(path, opts, r)
		if err != nil {
			return nil, nil, err
		}
		unknown := 0
		for _, t := range tables {
			switch role, h := roleOf(t); role {
			case timetableRole:
				timetables = append(timetables, t)
			case infrastructureRole:
				extra.infrastructure = append(extra.infrastructure, t)
			case demandRole:
				extra.demand = append(extra.demand, t)
			case noRole:
				unknown++
				r.leaveOut(t.Name, "sheets that are no timetable, infrastructure, demand or rules")
			default:
				extra.rules = append(extra.rules, ruleTable{headed: h, role: role})
			}
		}
		if unknown == len(tables) {
			return nil, nil, unknownTable(tables[0])
		}
	}
	return timetables, extra, nil
}

func unknownTable(t *sheet.Table) error {
	widest := slices.MaxFunc(t.Rows[:min(len(t.Rows), maxTitleRows)], func(a, b sheet.Row) int { return len(a.Cells) - len(b.Cells) })
	return t.Errorf(widest, "the header %.200q is not understood; a timetable has the columns train, station, arrival and departure, "+
		"or stations down its first column and a column of times for each train; --template writes an example of every table", strings.Join(widest.Cells, ", "))
}

// readSideTables checks the options, and reads the tables that they name.
func readSideTables(opts *Options, r *Result) (*sideTables, error) {
	if err := opts.validate(); err != nil {
		return nil, err
	}
	infrastructure, err := readSheetsFor(infrastructureRole, opts.Infrastructure, opts, r)
	if err != nil {
		return nil, err
	}
	demand, err := readSheetsFor(demandRole, opts.Demand, opts, r)
	return &sideTables{infrastructure: infrastructure, demand: demand}, err
}

// readSheetsFor returns the sheets of a file that have a role or, if none has, its first.
func readSheetsFor(want role, path string, opts *Options, r *Result) ([]*sheet.Table, error) {
	if path == "" {
		return nil, nil
	}
	tables, err := readTables(path, opts, r)
	if err != nil {
		return nil, err
	}
	fitting := slices.DeleteFunc(slices.Clone(tables), func(t *sheet.Table) bool { role, _ := roleOf(t); return role != want })
	if len(fitting) == 0 {
		fitting = tables[:1]
	}
	for _, t := range tables {
		if !slices.Contains(fitting, t) {
			r.leaveOut(t.Name, fmt.Sprintf("sheets that --%s does not read; import table --into reads them all", want))
		}
	}
	return fitting, nil
}

func readTables(path string, opts *Options, r *Result) ([]*sheet.Table, error) {
	tables, err := sheet.Read(path, opts.sheet())
	for _, t := range tables {
		if t.Assumed != "" {
			r.assume("%s", t.Assumed)
		}
		r.remarkOnQuotes(t.Name, t.Mended)
		r.remarkOnFormulas(t)
		for _, name := range t.Hidden {
			r.leaveOut(name, "hidden sheets")
		}
	}
	return tables, err
}

// tableReader gathers the trains of one or more tables.
type tableReader struct {
	*timetable
	names  uniqueNames
	kind   problem.Kind
	extra  *sideTables
	result *Result
}

func (t *tableReader) read(table *sheet.Table) error {
	if h := findHeader(table, isCallList); h != nil {
		t.order = nil
		return t.readCalls(h)
	}
	return t.readGrid(findGrid(table))
}

// timesIn returns the cells of a timetable that may hold times.
func timesIn(table *sheet.Table) []string {
	if h := findHeader(table, isCallList); h != nil {
		return h.cells(colArrival, colDeparture, colTime, colBegin, colEnd)
	}
	return findGrid(table).times()
}

// add completes a train's times and keeps it. Fail names the place of a fault at a call.
func (t *tableReader) add(train trip, fail func(call int, err error) error) error {
	if dropPlaceholders(train.calls) {
		t.result.assumeOf(train.name, placeholderRemark)
	}
	backwards, wrapped := completeTimes(train.calls)
	if backwards >= 0 {
		return fail(backwards, fmt.Errorf("the time of train %s at %s runs backwards; list its calls in order, and write afternoon times as 13:05 or 1:05 PM",
			train.name, t.name(train.calls[backwards].station)))
	}
	if !slices.ContainsFunc(train.calls, func(c call) bool { return c.arrival != noTime }) {
		t.result.leaveOut(train.name, "trains without any time, as cancelled ones are")
		return nil
	}
	for _, end := range [...]int{0, len(train.calls) - 1} {
		if train.calls[end].arrival == noTime {
			return fail(end, fmt.Errorf("train %s needs a time at %s, where it starts or ends", train.name, t.name(train.calls[end].station)))
		}
	}
	if wrapped {
		t.result.assumeOf(train.name, "trains that run on past midnight")
	}
	if fillBlanks(train.calls, nil) {
		t.result.assumeOf(train.name, blanksRemark)
	}
	listed := len(train.calls)
	if train.calls = mergeRepeats(train.calls); len(train.calls) < 2 {
		t.result.leaveOut(train.name, tooShortRemark)
		return nil
	}
	if len(train.calls) < listed {
		t.result.assumeOf(train.name, repeatsRemark)
	}
	train.calls[0].stop, train.calls[len(train.calls)-1].stop = true, true
	train.name = t.names.take(train.name)
	t.trips = append(t.trips, train)
	return nil
}

const (
	blanksRemark   = "trains with blank times, which were interpolated"
	tooShortRemark = "trains with fewer than two stations"
)
