package importers

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/width"

	"github.com/railmilp/railmilp/internal/files/sheet"
)

// locate gives a stop its position, if that can be read. Feeds write 0,0 for none.
func (s *station) locate(latitude, longitude string) {
	s.lat, s.lon = readDegrees(latitude, "N", "S"), readDegrees(longitude, "E", "W")
	s.located = math.Abs(s.lat) <= 90 && math.Abs(s.lon) <= 180 && (s.lat != 0 || s.lon != 0)
	s.stated = !isBlank(latitude) && s.lat != 0 || !isBlank(longitude) && s.lon != 0
}

var degreeMarks = strings.NewReplacer("°", "", " ", "", "\u2212", "-")

// readDegrees reads -122.4, also as 122.4° W, or as (122.4) or 122.4- in a spreadsheet's
// formats for accounts. It gives NaN for anything else.
func readDegrees(text, positive, negative string) float64 {
	text = degreeMarks.Replace(sheet.Unquote(width.Narrow.String(text)))
	for _, form := range []struct {
		before, after string
		sign          float64
	}{{"(", ")", -1}, {"", "-", -1}, {"", negative, -1}, {negative, "", -1}, {"", positive, 1}, {positive, "", 1}} {
		rest, opens := strings.CutPrefix(text, form.before)
		if rest, closes := strings.CutSuffix(rest, form.after); opens && closes && !strings.HasPrefix(rest, "-") {
			return form.sign * readDecimal(rest)
		}
	}
	return readDecimal(text)
}

// readDecimal reads a finite number with either decimal mark, or gives NaN.
func readDecimal(text string) float64 {
	value, err := strconv.ParseFloat(text, 64)
	if err != nil {
		value, err = strconv.ParseFloat(strings.Replace(sheet.Unquote(width.Narrow.String(text)), ",", ".", 1), 64)
	}
	if err != nil || math.IsInf(value, 0) {
		return math.NaN()
	}
	return value
}

// dropFalsePositions forgets where a station lies if its trains could not get
// there in time, as when latitude and longitude are swapped.
func (g *gtfsReader) dropFalsePositions() {
	const kmPerSecond, leeway = 1000.0 / hour, 30
	slowest := map[pair]int32{}
	for _, t := range g.running {
		last := -1 // the latest stop with a time
		for k, row := range t.stopTimes {
			at := max(row.arrival, row.departure)
			if at == noTime || t.fault != "" {
				continue
			}
			for i := last; i >= 0 && i < k; i++ {
				hop := pairOf(t.stopTimes[i].station, t.stopTimes[i+1].station)
				slowest[hop] = max(slowest[hop], ((at-max(t.stopTimes[last].arrival, t.stopTimes[last].departure))%day+day)%day)
			}
			last = k
		}
	}
	// A hop that is too long speaks against both its ends, and any other for them.
	var far []pair
	doubt := map[place]int{}
	for hop, run := range slowest {
		vote := -1
		if g.length(hop[:]...) > leeway+kmPerSecond*float64(run) {
			vote, far = 1, append(far, hop)
		}
		doubt[hop[0]] += vote
		doubt[hop[1]] += vote
	}
	slices.SortFunc(far, func(a, b pair) int {
		return cmp.Or(max(doubt[b[0]], doubt[b[1]])-max(doubt[a[0]], doubt[a[1]]), slices.Compare(a[:], b[:]))
	})
	for _, hop := range far {
		if worse := slices.MaxFunc(hop[:], func(a, b place) int { return doubt[a] - doubt[b] }); g.length(hop[:]...) > 0 {
			g.list[worse].located = false
		}
	}
}

// remarkOnPositions names the stations in use that have no position, unless the feed states none.
func (g *gtfsReader) remarkOnPositions() {
	if !slices.ContainsFunc(g.list, func(s station) bool { return s.stated }) {
		return
	}
	for _, s := range g.list {
		if s.served && !s.located {
			g.result.assumeOf(s.name, "stations whose position is missing, unreadable or out of their trains' reach, and is not used")
		}
	}
}
