package generate

import (
	"cmp"
	"fmt"
	"math/rand/v2"

	"github.com/railmilp/railmilp/problem/periodic"
)

// PeriodicOptions describes a line plan. The zero value has the size and the
// base case of Martin-Iradi and Ropke: an hour in steps of 30 s, 15 lines and 43
// stations. Times are seconds. They change neither the network nor its demand.
type PeriodicOptions struct {
	Seed uint64
	// Lines is from 5 to 300; Stations is by default 43 for each 15 lines.
	Lines, Stations int
	// Headway is by default 180 s, and CentreHeadway, at a region's centre, the same.
	Headway, CentreHeadway int64
	// SiblingHeadway is by default 900 s.
	SiblingHeadway int64
	// SymmetryGap is by default 90 s.
	SymmetryGap *int64
}

const (
	periodicStep           = 30
	periodicRegionLines    = 15
	periodicRegionStations = 43
)

// Periodic draws a line plan with morning demand. Up to 15 lines make a region,
// in which two main lines leave a centre and fork into branches, two of them
// single track. Expresses join the regions. A timetable is likely at the default
// times, but not assured.
func Periodic(opts PeriodicOptions) (*periodic.Problem, error) {
	opts.Lines = cmp.Or(opts.Lines, periodicRegionLines)
	if opts.Lines < 5 || opts.Lines > 300 {
		return nil, fmt.Errorf("the number of lines, %d, is not between 5 and 300", opts.Lines)
	}
	regions := (opts.Lines + periodicRegionLines - 1) / periodicRegionLines
	opts.Stations = cmp.Or(opts.Stations, opts.Lines*periodicRegionStations/periodicRegionLines)
	if least, most := 12*regions, 60*regions; opts.Stations < least || opts.Stations > most {
		return nil, fmt.Errorf("%d lines need from %d to %d stations, not %d", opts.Lines, least, most, opts.Stations)
	}
	opts.Headway, opts.SiblingHeadway = cmp.Or(opts.Headway, 180), cmp.Or(opts.SiblingHeadway, 900)
	opts.CentreHeadway = cmp.Or(opts.CentreHeadway, opts.Headway)
	gap := cmp.Or(opts.SymmetryGap, new(int64(90)))
	err := cmp.Or(notNegative("headway", opts.Headway), notNegative("centre headway", opts.CentreHeadway),
		notNegative("sibling headway", opts.SiblingHeadway), notNegative("symmetry gap", *gap))
	if err != nil {
		return nil, err
	}
	g := &periodicGenerator{opts: opts, rng: rand.New(rand.NewPCG(opts.Seed, 0)), runs: map[[2]int]int64{}, p: &periodic.Problem{
		Name:   fmt.Sprintf("generated: %d lines, %d stations, seed %d", opts.Lines, opts.Stations, opts.Seed),
		Period: 3600, Step: periodicStep, MinTransfer: 300, SymmetryGap: new(*gap),
	}}
	share := func(total, region int) int { return (total + region) / regions }
	for r := range regions {
		g.addRegion(r, share(opts.Stations, r))
	}
	for r := range regions {
		g.addLines(r, share(opts.Lines, r))
	}
	g.addDemand()
	if err := g.p.Validate(); err != nil {
		return nil, err
	}
	return g.p, nil
}

func notNegative(what string, seconds int64) error {
	if seconds < 0 {
		return fmt.Errorf("the %s, %d s, is negative", what, seconds)
	}
	return nil
}

type periodicGenerator struct {
	opts    PeriodicOptions
	rng     *rand.Rand
	p       *periodic.Problem
	places  []periodicPlace // of each station
	regions []periodicRegion
	// runs holds the time to pass a segment at speed, in each direction.
	runs map[[2]int]int64
}

type periodicPlace struct {
	// rank says which trains stop: those of that rank or lower.
	rank       periodicRank
	population float64
	region     int
}

type periodicRank int

const (
	periodicLocal periodicRank = iota
	periodicSemiFast
	periodicExpress
)

// periodicRegion holds the stations of each stretch, its first included.
//
//	centre ─ trunk ─ junction ─ west ─ town ┄ moor ┄ town
//	  │                 └ middle ┐
//	  └ city ─ parkway ─ bypass ─ fork ─ main ─ town
//	              ┆                └ link ┐
//	              └┄┄┄┄┄ coast ┄┄┄┄┄┄┄┄ town ─ south ─ town
type periodicRegion struct {
	trunk, west, moor, middle, main, link, south, city, bypass, coast []int
}

func (g *periodicGenerator) addRegion(number, stations int) {
	// The new stations of each stretch: one, and a share of the rest.
	const allShares = 33
	shares, given, before := []int{4, 4, 5, 2, 5, 1, 5, 1, 6}, 0, 0
	sizes := make([]int, len(shares))
	for i, share := range shares {
		before += share
		more := before*(stations-1-len(shares))/allShares - given
		sizes[i], given = 1+more, given+more
	}
	prefix := ""
	if g.opts.Lines > periodicRegionLines {
		prefix = fmt.Sprintf("R%d ", number+1)
	}
	centre := g.addStation(prefix+"Centre", periodicPlace{rank: periodicExpress, population: 400}, false)
	g.p.Stations[centre].ArrivalHeadway, g.p.Stations[centre].DepartureHeadway = g.opts.CentreHeadway, g.opts.CentreHeadway
	end := func(stretch []int) int { return stretch[len(stretch)-1] }
	var r periodicRegion
	r.trunk = g.addStretch(prefix+"Trunk", centre, sizes[0], 4)
	r.west = g.addStretch(prefix+"West", end(r.trunk), sizes[1], 2)
	r.moor = g.addStretch(prefix+"Moor", end(r.west), sizes[2], 1)
	r.middle = g.addStretch(prefix+"Middle", end(r.trunk), sizes[3], 2)
	r.main = g.addStretch(prefix+"Main", end(r.middle), sizes[4], 2)
	r.link = g.addStretch(prefix+"Link", end(r.middle), sizes[5], 2)
	r.south = g.addStretch(prefix+"South", end(r.link), sizes[6], 2)
	r.city = g.addStretch(prefix+"City", centre, sizes[7], 2)
	r.coast = g.addStretch(prefix+"Coast", end(r.city), sizes[8], 1)
	r.bypass = g.join([]int{end(r.city)}, end(r.middle), 2, 24)
	r.coast = g.join(r.coast, end(r.link), 1, 8)
	if number > 0 {
		parent := &g.regions[(number-1)/2]
		g.join([]int{end([][]int{parent.south, parent.main}[number%2])}, centre, 2, 30)
	}
	g.regions = append(g.regions, r)
}

func (g *periodicGenerator) addStation(id string, place periodicPlace, singlePlatform bool) int {
	g.p.Stations = append(g.p.Stations, periodic.Station{ID: id, ArrivalHeadway: g.opts.Headway, DepartureHeadway: g.opts.Headway, SinglePlatform: singlePlatform})
	place.region = len(g.regions)
	g.places = append(g.places, place)
	return len(g.places) - 1
}

// addStretch adds stations in a row; the last is a town. Of a four-track
// stretch, the inner half has only two.
func (g *periodicGenerator) addStretch(name string, from, stations, tracks int) []int {
	stretch := []int{from}
	for i := 1; i <= stations; i++ {
		place := periodicPlace{rank: periodicLocal, population: 1 + 3*g.rng.Float64()}
		switch {
		case i == stations:
			place = periodicPlace{rank: periodicExpress, population: 10 + 15*g.rng.Float64()}
		case g.rng.IntN(3) == 0:
			place = periodicPlace{rank: periodicSemiFast, population: 5 + 7*g.rng.Float64()}
		}
		station := g.addStation(fmt.Sprint(name, " ", i), place, tracks == 1 && i%4 == 2 && i < stations)
		if tracks == 1 {
			g.p.Stations[station].OpposingHeadway = 60
		}
		if tracks == 4 && 2*i <= stations {
			stretch = g.join(stretch, station, 2, 4+g.rng.IntN(4))
		} else {
			stretch = g.join(stretch, station, tracks, 4+g.rng.IntN(6))
		}
	}
	return stretch
}

// join extends a stretch by a segment that takes so many steps at speed.
func (g *periodicGenerator) join(stretch []int, to, tracks, steps int) []int {
	from := stretch[len(stretch)-1]
	g.p.Segments = append(g.p.Segments, periodic.Segment{From: g.p.Stations[from].ID, To: g.p.Stations[to].ID, Tracks: tracks})
	g.runs[[2]int{from, to}], g.runs[[2]int{to, from}] = int64(steps*periodicStep), int64(steps*periodicStep)
	if g.rng.IntN(6) == 0 { // a gradient
		g.runs[[][2]int{{from, to}, {to, from}}[g.rng.IntN(2)]] += periodicStep
	}
	return append(stretch, to)
}
