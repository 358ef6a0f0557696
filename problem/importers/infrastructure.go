package importers

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"reflect"
	"slices"

	"github.com/railmilp/railmilp/internal/files/sheet"
	"github.com/railmilp/railmilp/internal/suggest"
	"github.com/railmilp/railmilp/problem"
)

// infrastructure is what tables say about stations and the segments between them.
type infrastructure struct {
	stations map[place]facts
	segments map[pair]facts
}

// facts are the cells of one row; those that are blank stay zero.
type facts struct {
	km, trackLength                                               *float64
	tracks, platforms                                             int
	headway, arrivalHeadway, departureHeadway, clearance, maxWait *int64
}

// or fills the blanks with other facts.
func (f facts) or(other facts) facts {
	return facts{
		cmp.Or(f.km, other.km), cmp.Or(f.trackLength, other.trackLength), cmp.Or(f.tracks, other.tracks), cmp.Or(f.platforms, other.platforms),
		cmp.Or(f.headway, other.headway), cmp.Or(f.arrivalHeadway, other.arrivalHeadway), cmp.Or(f.departureHeadway, other.departureHeadway),
		cmp.Or(f.clearance, other.clearance), cmp.Or(f.maxWait, other.maxWait),
	}
}

// factColumns are those that only an infrastructure table has.
func factColumns() []column {
	return []column{colTracks, colLineTracks, colPlatforms, colTrackLength, colHeadway, colArrivalHeadway, colDepartureHeadway, colClearance, colMaxWait, colLineMaxWait}
}

func isInfrastructure(h *headed) bool {
	return (h.has(colStation) || h.has(colFrom) && h.has(colTo)) && !h.has(colArrival, colDeparture, colTime) && (h.has(colKm) || h.has(factColumns()...))
}

func readInfrastructure(tables []*sheet.Table, known *stations, kind problem.Kind, r *Result) (*infrastructure, error) {
	infra := &infrastructure{stations: map[place]facts{}, segments: map[pair]facts{}}
	for _, t := range tables {
		h := findHeader(t, isInfrastructure)
		if h == nil {
			return nil, fmt.Errorf("%s is no infrastructure table: it needs a header with station (or from and to), and with km, tracks, headway or clearance", t.Name)
		}
		if len(h.body) == 0 {
			return nil, h.Errorf(h.header, "there is nothing below the header")
		}
		h.remarkOnUnused(r, kind, append(factColumns(), colStation, colFrom, colTo, colKm)...)
		if err := infra.read(h, known, kind, r); err != nil {
			return nil, err
		}
	}
	return infra, nil
}

func (infra *infrastructure) read(h *headed, known *stations, kind problem.Kind, r *Result) error {
	numbers := h.Numbers(h.cells(append(factColumns(), colKm)...))
	listed := map[place]bool{}
	var previous place
	var pending facts // what the previous station's row says of the line from there on
	for _, row := range h.body {
		if isTotal(h.text(row, colStation), known) {
			continue
		}
		rec := &record{headed: h, row: row, numbers: numbers, result: r}
		f, onward := readFacts(rec)
		if rec.err != nil {
			return rec.err
		}
		if h.text(row, colStation) == "" && h.has(colFrom) {
			if err := infra.addSegment(rec, f.or(onward), known, kind); err != nil {
				return err
			}
			continue
		}
		s, err := listedStation(h.text(row, colStation), f.km != nil, known, r)
		if err != nil {
			return h.cellError(row, colStation, err)
		}
		earlier := infra.stations[s]
		if listed[s] || !reflect.DeepEqual(f.or(earlier), earlier.or(f)) {
			return h.Errorf(row, "%q is listed twice", known.name(s))
		}
		if kind == problem.Periodic && (f.clearance != nil || f.tracks > 1 && f.platforms == 0) {
			r.leaveOut(known.name(s), "the clearance and the tracks of stations, which a periodic problem limits by the column platforms")
		}
		if listed[s], infra.stations[s] = true, f.or(earlier); pending != (facts{}) {
			infra.segments[pairOf(previous, s)] = infra.segments[pairOf(previous, s)].or(pending)
		}
		previous, pending = s, onward
	}
	if pending != (facts{}) {
		r.leaveOut(known.name(previous), "the line on from the last station of an infrastructure table")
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

func (infra *infrastructure) addSegment(rec *record, f facts, known *stations, kind problem.Kind) (err error) {
	var ends pair
	for i, c := range [...]column{colFrom, colTo} {
		if ends[i], err = known.find(rec.text(rec.row, c)); err != nil {
			return rec.cellError(rec.row, c, err)
		}
	}
	if f.km != nil || f.platforms > 0 {
		rec.leaveOut("km and platforms in rows of segments, since only stations have them")
	}
	if kind != problem.Periodic && (f.arrivalHeadway != nil || f.departureHeadway != nil) {
		rec.leaveOut("arrival and departure headways of segments, which only a periodic problem has")
	}
	key := pairOf(ends[0], ends[1])
	if earlier := infra.segments[key]; !reflect.DeepEqual(f.or(earlier), earlier.or(f)) {
		rec.result.assumeOf(rec.where(), "rows of segments that contradict an earlier row, and replace it")
	}
	infra.segments[key] = f.or(infra.segments[key])
	return nil
}

// readFacts returns what a row says of its own place, and of the line on to the next row's.
func readFacts(rec *record) (own, onward facts) {
	return facts{
		km: rec.position(colKm), trackLength: rec.length(colTrackLength), tracks: rec.tracks(colTracks), platforms: rec.tracks(colPlatforms),
		headway: rec.headway(colHeadway), arrivalHeadway: rec.headway(colArrivalHeadway), departureHeadway: rec.headway(colDepartureHeadway),
		clearance: rec.headway(colClearance), maxWait: rec.duration(colMaxWait),
	}, facts{tracks: rec.tracks(colLineTracks), maxWait: rec.duration(colLineMaxWait)}
}

// alongLine applies each fact about two stations that are not neighbours to
// every segment of the path between them whose own row does not state it.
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
			segment := pairOf(path[i], path[i+1])
			infra.segments[segment] = infra.segments[segment].or(infra.segments[ends])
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
