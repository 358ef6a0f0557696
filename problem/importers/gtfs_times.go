package importers

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/railmilp/railmilp/internal/files/sheet"
	"github.com/railmilp/railmilp/problem"
)

// maxCalls limits the calls of one day's trains.
const maxCalls = 20_000_000

var errTooManyCalls = fmt.Errorf("the day's trains make more than the limit of %d calls; choose some with --route or --route-type", maxCalls)

// stopTime is a row of stop_times.txt.
type stopTime struct {
	call
	sequence uint32
	distance float32 // NaN if not given
}

func (g *gtfsReader) readStopTimes(ctx context.Context) error {
	needed := []string{"trip_id", "stop_sequence", "stop_id"}
	optional := []string{"arrival_time", "departure_time", "pickup_type", "drop_off_type", "shape_dist_traveled"}
	var t *gtfsTrip
	lastID, total, unlisted := "", 0, map[string]bool{}
	err := g.files.scan(ctx, "stop_times.txt", needed, optional, func(f []string) error {
		if f[0] != lastID {
			lastID, t = f[0], nil
			if i, runs := lookUp(g.tripIndex, f[0]); runs {
				t = &g.running[i]
			} else if _, known := lookUp(g.listed, f[0]); !known && !unlisted[f[0]] {
				id := strings.Clone(f[0])
				unlisted[id] = true
				g.result.leaveOut(cmp.Or(id, "(blank)"), "trips of stop_times.txt that are not in trips.txt")
			}
		}
		if t == nil {
			return nil
		}
		if total++; total > maxCalls {
			return errTooManyCalls
		}
		row, err := parseStopTime(f)
		var known bool
		if row.station, known = lookUp(g.stopOf, f[2]); !known {
			t.fault = "trips that call at a stop_id that is not in stops.txt"
		}
		t.stopTimes = append(t.stopTimes, row)
		return err
	})
	for i := range g.running {
		t := &g.running[i]
		slices.SortStableFunc(t.stopTimes, func(a, b stopTime) int { return cmp.Compare(a.sequence, b.sequence) })
		t.stopTimes = slices.CompactFunc(t.stopTimes, func(a, b stopTime) bool { return a.sequence == b.sequence && a.call == b.call })
	}
	return err
}

func parseStopTime(f []string) (stopTime, error) {
	const unavailable = "1"
	row := stopTime{call: call{stop: sheet.Whole(f[5]) != unavailable || sheet.Whole(f[6]) != unavailable}, distance: float32(math.NaN())}
	sequence, err := strconv.ParseUint(sheet.Whole(f[1]), 10, 32)
	if err != nil {
		return row, fmt.Errorf("stop_sequence %q is not a whole number", f[1])
	}
	row.sequence = uint32(sequence)
	if f[7] != "" {
		row.distance = float32(readDecimal(f[7]))
	}
	if row.arrival, err = parseGTFSTime("arrival_time", f[3]); err != nil {
		return row, err
	}
	row.departure, err = parseGTFSTime("departure_time", f[4])
	return row, err
}

// parseGTFSTime reads H:MM:SS or H:MM, with up to three digits of hours, or returns noTime.
func parseGTFSTime(column, text string) (int32, error) {
	if text == "" {
		return noTime, nil
	}
	if text[0] < '0' || text[0] > '9' {
		if text = sheet.Unquote(text); isNoTime(text) {
			return noTime, nil
		}
	}
	var seconds uint64
	parts := 0
	for part := range strings.SplitSeq(text, ":") {
		n, err := strconv.ParseUint(part, 10, 16)
		if parts++; err != nil || n > 999 || parts > 1 && n > 59 {
			parts = 0
			break
		}
		seconds = 60*seconds + n
	}
	switch parts {
	case 2:
		return int32(60 * seconds), nil
	case 3:
		return int32(seconds), nil
	}
	return 0, fmt.Errorf("%s %q is not a time of the form HH:MM:SS", column, text)
}

func (g *gtfsReader) readFrequencies(ctx context.Context) error {
	if !g.files.has("frequencies.txt") {
		return nil
	}
	total := 0
	return g.files.scan(ctx, "frequencies.txt", []string{"trip_id", "start_time", "end_time", "headway_secs"}, nil, func(f []string) error {
		i, runs := lookUp(g.tripIndex, f[0])
		if !runs {
			if _, known := lookUp(g.listed, f[0]); !known {
				g.result.leaveOut(cmp.Or(strings.Clone(f[0]), "(blank)"), "rows of frequencies.txt whose trip_id is not in trips.txt")
			}
			return nil
		}
		start, startErr := parseGTFSTime("start_time", f[1])
		end, endErr := parseGTFSTime("end_time", f[2])
		headway, err := strconv.ParseInt(sheet.Whole(f[3]), 10, 24)
		switch {
		case startErr != nil || endErr != nil:
			return cmp.Or(startErr, endErr)
		case start == noTime || end < start:
			return fmt.Errorf("start_time %q and end_time %q are no span of time", f[1], f[2])
		case err != nil || headway <= 0:
			return fmt.Errorf("headway_secs %q is not a positive whole number", f[3])
		}
		t := &g.running[i]
		for at := start; at < end || at == start; at += int32(headway) {
			if total += max(len(t.stopTimes), 1); total > maxCalls {
				return errTooManyCalls
			}
			t.starts = append(t.starts, at)
		}
		return nil
	})
}

// makeTrains turns each sound trip into a train, or into one for each start.
func (g *gtfsReader) makeTrains() {
	names, taken := g.tripNames(), uniqueNames{}
	for i := range g.running {
		t, name := &g.running[i], names[i]
		calls := g.callsOf(t, name)
		if t.stopTimes = nil; t.fault != "" {
			g.result.leaveOut(name, t.fault)
			continue
		}
		if len(t.starts) == 0 {
			g.trips = append(g.trips, trip{name: taken.take(name), route: t.route.name(), calls: calls})
			continue
		}
		g.result.assumeOf(name, "trips of frequencies.txt, with a train at the start of each headway")
		slices.Sort(t.starts)
		for _, start := range slices.Compact(t.starts) {
			shifted := slices.Clone(calls)
			shifted[0].arrival = max(calls[0].arrival, calls[0].departure-start) // not before midnight
			for k := range shifted {
				shifted[k].arrival += start - calls[0].departure
				shifted[k].departure += start - calls[0].departure
			}
			leaves := strings.TrimSuffix(problem.Instant(start).String(), ":00")
			g.trips = append(g.trips, trip{name: taken.take(name + " " + leaves), route: t.route.name(), calls: shifted})
		}
	}
}

// callsOf returns a trip's calls with all their times, or sets its fault.
func (g *gtfsReader) callsOf(t *gtfsTrip, name string) []call {
	if len(t.stopTimes) < 2 || t.fault != "" {
		t.fault = cmp.Or(t.fault, tooShortRemark)
		return nil
	}
	calls := make([]call, len(t.stopTimes))
	for k, row := range t.stopTimes {
		if calls[k] = row.call; k > 0 && row.sequence == t.stopTimes[k-1].sequence {
			g.result.assumeOnce(name, "trips with a stop_sequence twice, whose rows are taken in the order of the file")
		}
	}
	if dropPlaceholders(calls) {
		g.result.assumeOf(name, placeholderRemark)
	}
	backwards, wrapped := completeTimes(calls)
	switch {
	case backwards >= 0:
		t.fault = "trips whose times run backwards"
		return nil
	case calls[0].arrival == noTime || calls[len(calls)-1].arrival == noTime:
		t.fault = "trips without a time at their first or last stop"
		return nil
	case wrapped:
		g.result.assumeOf(name, "trips whose times start again at 00:00, taken to run on past midnight")
	}
	if slices.ContainsFunc(calls, func(c call) bool { return c.arrival == noTime }) {
		fillBlanks(calls, g.distances(t.stopTimes))
		g.result.assumeOf(name, blanksRemark)
	}
	if calls = mergeRepeats(calls); len(calls) < 2 {
		t.fault = tooShortRemark
	} else if len(calls) < len(t.stopTimes) {
		g.result.assumeOf(name, repeatsRemark)
	}
	return calls
}

// distances returns how far along its trip each stop lies, by the shape or else as the crow flies.
func (g *gtfsReader) distances(rows []stopTime) []float64 {
	shaped := !slices.ContainsFunc(rows[1:], func(row stopTime) bool { return math.IsNaN(float64(row.distance)) })
	distance := make([]float64, len(rows))
	for k, row := range rows {
		switch {
		case shaped && !math.IsNaN(float64(row.distance)):
			distance[k] = float64(row.distance)
		case !shaped && !g.list[row.station].located:
			return nil
		case k > 0:
			distance[k] = distance[k-1] + g.length(rows[k-1].station, row.station)
		}
	}
	return distance
}

// tripNames names each trip as passengers know it: by its number, or by its
// route if that is a single train's. Failing that, it takes the trip_id.
func (g *gtfsReader) tripNames() []string {
	public := func(t *gtfsTrip) string { return cmp.Or(t.shortName, t.route.name()) }
	bearers := map[string]int{}
	for i := range g.running {
		bearers[public(&g.running[i])]++
	}
	// Only a feed with about a route for each train names its trains by route.
	byRoute := 2*len(bearers) > len(g.running) && len(g.running) > 20
	names := make([]string, len(g.running))
	for i := range g.running {
		t := &g.running[i]
		switch name := public(t); {
		case t.shortName == "" && !byRoute:
			names[i] = t.id
		case bearers[name] == 1:
			names[i] = name
		default:
			names[i] = fmt.Sprintf("%s (%s)", name, t.id)
		}
	}
	return names
}
