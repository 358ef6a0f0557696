package importers

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/railmilp/railmilp/internal/files/sheet"
	"github.com/railmilp/railmilp/internal/suggest"
)

// infrastructure is what tables say about stations and the segments between them.
type infrastructure struct {
	stations map[place]facts
	segments map[pair]facts
}

// facts are the cells of one row; those that are blank stay zero.
type facts struct {
	km                                                   *float64
	tracks                                               int
	headway, arrivalHeadway, departureHeadway, clearance *int64
}

func isInfrastructure(h *headed) bool {
	return (h.has(colStation) || h.has(colFrom) && h.has(colTo)) && !h.has(colArrival, colDeparture, colTime) &&
		h.has(colKm, colTracks, colLineTracks, colHeadway, colArrivalHeadway, colDepartureHeadway, colClearance)
}

func readInfrastructure(tables []*sheet.Table, known *stations, r *Result) (*infrastructure, error) {
	infra := &infrastructure{stations: map[place]facts{}, segments: map[pair]facts{}}
	for _, t := range tables {
		h := findHeader(t, isInfrastructure)
		if h == nil {
			return nil, fmt.Errorf("%s is no infrastructure table: it needs a header with station (or from and to), and with km, tracks, headway or clearance", t.Name)
		}
		if len(h.body) == 0 {
			return nil, h.Errorf(h.header, "there is nothing below the header")
		}
		h.remarkOnUnused(r, colStation, colFrom, colTo, colKm, colTracks, colLineTracks, colHeadway, colArrivalHeadway, colDepartureHeadway, colClearance)
		if err := infra.read(h, known, r); err != nil {
			return nil, err
		}
	}
	return infra, nil
}

func (infra *infrastructure) read(h *headed, known *stations, r *Result) error {
	numbers := h.Numbers(h.cells(colKm, colHeadway, colArrivalHeadway, colDepartureHeadway, colClearance))
	var previous place
	onwardTracks := 0 // those of the previous station's row
	for _, row := range h.body {
		if isTotal(h.text(row, colStation), known) {
			continue
		}
		f, err := readFacts(h, row, numbers)
		if err != nil {
			return err
		}
		if h.text(row, colStation) == "" && h.has(colFrom) {
			if err := infra.addSegment(h, row, f, known); err != nil {
				return err
			}
			continue
		}
		s, err := listedStation(h.text(row, colStation), f.km != nil, known, r)
		if err != nil {
			return h.cellError(row, colStation, err)
		}
		if _, again := infra.stations[s]; again {
			return h.Errorf(row, "%q is listed twice", known.name(s))
		}
		if infra.stations[s] = f; onwardTracks > 0 {
			segment := infra.segments[pairOf(previous, s)]
			segment.tracks = onwardTracks
			infra.segments[pairOf(previous, s)] = segment
		}
		if onwardTracks, err = readTracks(h, row, colLineTracks, numbers); err != nil {
			return err
		}
		previous = s
	}
	return nil
}

// listedStation finds the station of a row. One that has a position and is not
// just misspelled may be new, as a passing loop is.
func listedStation(name string, hasKm bool, known *stations, r *Result) (place, error) {
	s, err := known.find(name)
	if err == nil || !hasKm || name == "" || len(known.matches(name)) > 0 {
		return s, err
	}
	remark := name
	if hint := suggest.Hint(name, known.servedNames()); hint != "" {
		remark += " (" + hint[2:] + ")"
	}
	r.assumeOf(remark, "stations that only the infrastructure table has, which every train passes")
	return known.named(name), nil
}

func (infra *infrastructure) addSegment(h *headed, row sheet.Row, f facts, known *stations) (err error) {
	var ends pair
	for i, c := range [...]column{colFrom, colTo} {
		if ends[i], err = known.find(h.text(row, c)); err != nil {
			return h.cellError(row, c, err)
		}
	}
	if f.tracks == 0 {
		f.tracks, err = readTracks(h, row, colLineTracks, sheet.Numbers{})
	}
	infra.segments[pairOf(ends[0], ends[1])] = f
	return err
}

func readFacts(h *headed, row sheet.Row, numbers sheet.Numbers) (f facts, err error) {
	if text := h.text(row, colKm); !isBlank(text) {
		km, err := numbers.Float(text)
		if err != nil {
			return f, h.cellError(row, colKm, err)
		}
		f.km = &km
	}
	for i, into := range [...]**int64{&f.headway, &f.arrivalHeadway, &f.departureHeadway, &f.clearance} {
		c := [...]column{colHeadway, colArrivalHeadway, colDepartureHeadway, colClearance}[i]
		if text := h.text(row, c); !isBlank(text) {
			_, unit := splitTitle(h.text(h.header, c))
			seconds, err := numbers.Seconds(text, unit)
			if err != nil {
				return f, h.cellError(row, c, err)
			}
			*into = &seconds
		}
	}
	f.tracks, err = readTracks(h, row, colTracks, numbers)
	return f, err
}

func readTracks(h *headed, row sheet.Row, c column, numbers sheet.Numbers) (int, error) {
	text := h.text(row, c)
	if isBlank(text) {
		return 0, nil
	}
	count, err := numbers.Float(text)
	if err != nil || count < 1 || count > maxTracks || count != math.Trunc(count) {
		return 0, h.cellError(row, c, fmt.Errorf("%q is not a number of tracks from 1 to %d", text, maxTracks))
	}
	return int(count), nil
}

// alongLine applies each fact about two stations that are not neighbours to
// every segment of the path between them that has no row of its own.
func (infra *infrastructure) alongLine(path []place) {
	position := positionsOf(path)
	spans := slices.SortedFunc(maps.Keys(infra.segments), func(a, b pair) int {
		length := func(p pair) int { return max(position[p[0]]-position[p[1]], position[p[1]]-position[p[0]]) }
		return cmp.Or(cmp.Compare(length(a), length(b)), slices.Compare(a[:], b[:]))
	})
	for _, ends := range spans {
		a, aOn := position[ends[0]]
		b, bOn := position[ends[1]]
		for i := min(a, b); aOn && bOn && i < max(a, b); i++ {
			if _, own := infra.segments[pairOf(path[i], path[i+1])]; !own {
				infra.segments[pairOf(path[i], path[i+1])] = infra.segments[ends]
			}
		}
	}
}

// headways returns those of a station: its own, or else the longest of its segments.
func (infra *infrastructure) headways(s place, fallback int64) (arrival, departure int64) {
	longest := int64(-1)
	for ends, f := range infra.segments {
		if f.headway != nil && (ends[0] == s || ends[1] == s) {
			longest = max(longest, *f.headway)
		}
	}
	if longest >= 0 {
		fallback = longest
	}
	f := infra.stations[s]
	both := valueOr(f.headway, fallback)
	return valueOr(f.arrivalHeadway, both), valueOr(f.departureHeadway, both)
}

// byKilometre returns the stations that have a position, in its order.
func (infra *infrastructure) byKilometre() []place {
	listed := slices.DeleteFunc(slices.Sorted(maps.Keys(infra.stations)), func(s place) bool { return infra.stations[s].km == nil })
	slices.SortStableFunc(listed, func(a, b place) int { return cmp.Compare(*infra.stations[a].km, *infra.stations[b].km) })
	return listed
}

// kilometres returns each station's distance from the first, or nil unless all
// have positions that rise or fall along the path.
func (infra *infrastructure) kilometres(path []place) []float64 {
	distance := make([]float64, len(path))
	for i, s := range path {
		if infra.stations[s].km == nil {
			return nil
		}
		if distance[i] = math.Abs(*infra.stations[s].km - *infra.stations[path[0]].km); i > 0 && distance[i] <= distance[i-1] {
			return nil
		}
	}
	return distance
}

// unlessGiven qualifies an assumption if a table may override it.
func (infra *infrastructure) unlessGiven() string {
	if len(infra.stations)+len(infra.segments) == 0 {
		return ""
	}
	return ", unless the infrastructure table says otherwise"
}
