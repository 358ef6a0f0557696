package periodic

import "fmt"

// The limits of a problem's size. A call counts once for each train that makes
// it in a period.
const (
	maxSlots        = 7_200
	maxStations     = 10_000
	maxCalls        = 100_000
	maxMeetings     = 10_000_000 // pairs of calls at one station
	maxJourneyTable = 25_000_000 // origins of demand × calls
	maxWindowWork   = 10_000_000 // over all departures and connections, the calls at their station and their pairs of trains
)

// size refuses a problem that is too large to check or to route.
func (v validator) size() error {
	if slots := v.Period / v.Step; slots > maxSlots {
		return fmt.Errorf("step: the period has %d steps, over the limit of %d; use a longer step", slots, maxSlots)
	}
	if len(v.Stations) > maxStations {
		return fmt.Errorf("stations: there are %d, over the limit of %d", len(v.Stations), maxStations)
	}
	var calls, meetings int64
	at := make([]int64, len(v.Stations))
	for i := range v.Lines {
		trains := int64(v.Lines[i].Trains() * len(v.Lines[i].directions()))
		for _, c := range v.Lines[i].Calls {
			at[v.station[c.Station]] += trains
			calls += trains
		}
		if calls > maxCalls {
			return fmt.Errorf("lines[%d]: with this line, trains make over %d calls a period, which is the limit", i, maxCalls)
		}
	}
	for _, n := range at {
		meetings += n * (n - 1) / 2
	}
	if meetings > maxMeetings {
		return fmt.Errorf("lines: %d pairs of trains share a station in a period, over the limit of %d", meetings, maxMeetings)
	}
	origins := map[string]bool{}
	for _, trip := range v.Demand {
		origins[trip.From] = true
	}
	if int64(len(origins))*calls > maxJourneyTable {
		return fmt.Errorf("demand: its %d origins times the %d calls of a period are over the limit of %d", len(origins), calls, maxJourneyTable)
	}
	return nil
}
