package periodictest

import (
	"fmt"
	"math/rand/v2"

	"github.com/railmilp/railmilp/problem"
	"github.com/railmilp/railmilp/problem/periodic"
)

// rules holds a way to draw each rule of version 2.
var rules = []func(*rand.Rand, *periodic.Problem){drawDwellBack, drawHeadways, drawPlatforms, drawTurnaround, drawDeparture, drawConnection}

// RandomWithRules is [Random] with rules of version 2. Of eight seeds in a row, six
// have each one rule alone, and two a mix.
func RandomWithRules(seed uint64) *periodic.Problem {
	rng := rand.New(rand.NewPCG(seed, 2))
	for {
		p := draw(rng)
		if p.Validate() != nil {
			continue
		}
		for i, rule := range rules {
			if alone := int(seed % 8); i == alone || alone >= len(rules) && rng.IntN(2) == 0 {
				for range 1 + rng.IntN(3) {
					rule(rng, p)
				}
			}
		}
		if p.Validate() == nil && len(p.Rules()) > 0 {
			return p
		}
	}
}

// EnumeratedWithRules returns problems of [RandomWithRules] with their optima. Few
// random ones are small enough and have rules that change the optimum, so it takes
// some that do: for each rule alone, and mixed, with and without a timetable.
func EnumeratedWithRules() []Case {
	seeds := []uint64{
		576, 600, 1280, // dwell_back
		2025, 4257, 6873, // segment headways
		226, 330, 754, 1258, 1426, 2866, // platforms
		251, 1099, 3899, // turnaround
		324, 492, 716, 1588, // departures
		85, 973, 1053, 2901, 4149, // connections
		311, 343, 399, 471, 503, 687, 902, 1158, 1206, 1574, 2278, 2446,
	}
	var cases []Case
	for _, seed := range seeds {
		p := RandomWithRules(seed)
		optimum, _ := enumerate(p)
		cases = append(cases, Case{fmt.Sprint("seed-", seed, p.Rules()), p, optimum})
	}
	return cases
}

func anyOf[T any](rng *rand.Rand, items []T) *T { return &items[rng.IntN(len(items))] }

func drawWindow(rng *rand.Rand) periodic.Window {
	from := problem.Instant(5*rng.IntN(24) - 10)
	return periodic.Window{from, from + pick[problem.Instant](rng, 0, 7, 10, 20, 35, 100)}
}

func drawService(rng *rand.Rand, l *periodic.Line) periodic.Service {
	if l.OneWay || rng.IntN(2) == 0 {
		return periodic.Service{Line: l.ID, Direction: periodic.Out}
	}
	return periodic.Service{Line: l.ID, Direction: periodic.Back}
}

func drawDwellBack(rng *rand.Rand, p *periodic.Problem) {
	if l := anyOf(rng, p.Lines); !l.OneWay && len(l.Calls) > 2 {
		anyOf(rng, l.Calls[1:len(l.Calls)-1]).DwellBack = new(pick(rng, [2]int64{}, [2]int64{10, 20}, [2]int64{15, 30}))
	}
}

func drawHeadways(rng *rand.Rand, p *periodic.Problem) {
	s := anyOf(rng, p.Segments)
	s.ArrivalHeadway, s.DepartureHeadway = pick(rng, nil, new(int64(0)), new(int64(25))), pick(rng, nil, new(int64(0)), new(int64(30)))
}

// drawPlatforms also makes a train stand long there, at times for over a period
// with the step after it.
func drawPlatforms(rng *rand.Rand, p *periodic.Problem) {
	l := anyOf(rng, p.Lines)
	call := anyOf(rng, l.Calls)
	if len(l.Calls) > 2 {
		call = anyOf(rng, l.Calls[1:len(l.Calls)-1])
		call.Dwell = pick(rng, call.Dwell, [2]int64{20, 35}, [2]int64{p.Period - 15, p.Period})
	}
	s := &p.Stations[call.Station[0]-'A']
	s.SinglePlatform, s.Platforms = false, new(pick(rng, 1, 2, 2, 2, 3))
}

func drawTurnaround(rng *rand.Rand, p *periodic.Problem) {
	if l := anyOf(rng, p.Lines); !l.OneWay {
		*pick(rng, &l.Turnaround.First, &l.Turnaround.Last) = new(drawWindow(rng))
	}
}

func drawDeparture(rng *rand.Rand, p *periodic.Problem) {
	l := anyOf(rng, p.Lines)
	s := drawService(rng, l)
	if p.Departures = append(p.Departures, periodic.Departure{Line: s.Line, Direction: s.Direction, Station: anyOf(rng, l.Calls).Station, At: drawWindow(rng)}); p.Validate() != nil {
		p.Departures = p.Departures[:len(p.Departures)-1]
	}
}

func drawConnection(rng *rand.Rand, p *periodic.Problem) {
	from, to := anyOf(rng, p.Lines), anyOf(rng, p.Lines)
	c := periodic.Connection{Station: anyOf(rng, from.Calls).Station, From: drawService(rng, from), To: drawService(rng, to), Time: drawWindow(rng)}
	if p.Connections = append(p.Connections, c); p.Validate() != nil {
		p.Connections = p.Connections[:len(p.Connections)-1]
	}
}
