package importers_test

import (
	"archive/zip"
	"bytes"
	"context"
	"fmt"
	"io"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/railmilp/railmilp/internal/files/jsonfile"
	"github.com/railmilp/railmilp/internal/test/testenv"
	"github.com/railmilp/railmilp/problem"
	"github.com/railmilp/railmilp/problem/corridor"
	"github.com/railmilp/railmilp/problem/importers"
	"github.com/railmilp/railmilp/problem/periodic"
	"github.com/railmilp/railmilp/problem/revision"
)

type feed map[string]string

// valley is a line A-B-C-D with a branch from B to X, and a far station that is also called B.
func valley() feed {
	return feed{
		"stops.txt": `stop_id,stop_name,stop_lat,stop_lon,parent_station
a,A,47.0,8.0,
a1,Platform 1,47.0,8.0,a
b1,B,47.1,8.0,
b2,B,47.1001,8.0,
c,C Platform 2,47.2,8.0,
d,D,47.3,8.0,
x,X,47.1,8.4,
far,B,49.0,8.0,
`,
		"routes.txt":         "route_id,route_short_name,route_type\nr,R,106\nbus,7,3\n",
		"calendar.txt":       "service_id,monday,tuesday,wednesday,thursday,friday,saturday,sunday,start_date,end_date\nweek,1,1,1,1,1,0,0,20240101,20241231\n",
		"calendar_dates.txt": "service_id,date,exception_type\nweek,20240501,2\nfair,20240504,1\n",
		"trips.txt": `route_id,service_id,trip_id
r,week,local
r,week,express
r,week,branch
r,week,night
r,week,back
bus,week,coach
r,fair,special
`,
		"stop_times.txt": `trip_id,arrival_time,departure_time,stop_id,stop_sequence
local,8:21:00,8:22:00,c,30
local,8:00:00,8:00:00,a1,1
local,8:10:00,8:11:00,b1,20
local,8:32:00,8:32:00,d,100
express,09:00:00,09:00:00,a1,1
express,09:21:00,09:21:00,d,2
branch,10:00:00,10:00:00,x,1
branch,10:20:00,10:21:00,b2,2
branch,10:31:00,10:31:00,c,3
night,23:50:00,23:50:00,a1,1
night,,,b1,2
night,24:10:00,,c,3
back,08:30:00,08:30:00,d,1
back,08:40:00,08:41:00,c,2
back,08:51:00,08:52:00,b2,3
back,09:03:00,09:03:00,a1,4
coach,08:00:00,08:00:00,a1,1
coach,09:00:00,09:00:00,d,2
special,12:00:00,12:00:00,a1,1
special,12:30:00,12:30:00,d,2
`,
	}
}

func valleyTrains() []string {
	return []string{
		"local: A 08:00, B 08:10-08:11, C 08:21-08:22, D 08:32",
		"express: A 09:00, B 09:07, C 09:14, D 09:21",
		"branch: B 10:21, C 10:31",
		"night: A 23:50, B 24:00, C 24:10",
	}
}

func (f feed) with(file, rows string) feed {
	f[file] += rows
	return f
}

func (f feed) zip(t testing.TB, folder string) string {
	t.Helper()
	var packed bytes.Buffer
	archive := zip.NewWriter(&packed)
	for _, name := range slices.Sorted(maps.Keys(f)) {
		w, err := archive.Create(folder + name)
		must(t, err)
		_, err = io.WriteString(w, f[name])
		must(t, err)
	}
	must(t, archive.Close())
	return writeFile(t, packed.String())
}

func on(t testing.TB, path, date string) importers.Feed {
	t.Helper()
	day, err := time.Parse(time.DateOnly, date)
	must(t, err)
	return importers.Feed{Path: path, Date: day}
}

func (f feed) read(t *testing.T, opts importers.Options) (*importers.Result, error) {
	t.Helper()
	return importers.GTFS(t.Context(), on(t, f.zip(t, ""), "2024-05-02"), opts)
}

func aToD() importers.Options { return importers.Options{From: "A", To: "d"} }

func TestEveryTrainIsTakenOrAccountedFor(t *testing.T) {
	r, err := valley().read(t, aToD())
	equal(t, valleyTrains(), trainsOf(t, r, err))
	equal(t, []string{"coach", "back"}, namesIn(r.LeftOut, ""))
	equal(t, []string{"express"}, namesIn(r.Assumed, "stations that they pass"))
	equal(t, []string{"branch"}, namesIn(r.Assumed, "cut to their part"))
	equal(t, []string{"night"}, namesIn(r.Assumed, "blank times"))
}

func TestUntidyFeedsGiveTheSameTrains(t *testing.T) {
	untidy, folder := feed{}, t.TempDir()
	for name, content := range valley() {
		var lines []string
		for line := range strings.Lines(content) {
			cells := strings.Split(strings.TrimSpace(line), ",")
			slices.Reverse(cells)
			lines = append(lines, `"`+strings.Join(cells, ` ", "`)+`"`)
		}
		untidy[name] = "\ufeff" + strings.Join(lines, "\r\n\r\n")
		must(t, os.WriteFile(filepath.Join(folder, strings.ToUpper(name)), []byte(content), 0o600))
	}
	for _, path := range []string{untidy.zip(t, "export/gtfs/"), folder} {
		r, err := importers.GTFS(t.Context(), on(t, path, "2024-05-02"), aToD())
		equal(t, valleyTrains(), trainsOf(t, r, err))
	}
}

func TestWriteProblemWritesTheUsualFile(t *testing.T) {
	for _, kind := range []problem.Kind{problem.Corridor, problem.Revision, problem.Periodic} {
		r, err := valley().with("stops.txt", `q,"""trains"": [",47.4,8.0,`).with("stop_times.txt", "local,8:40:00,,q,101\n").read(t, importers.Options{Kind: kind})
		must(t, err)
		var want, got strings.Builder
		must(t, jsonfile.Encode(&want, r.Problem))
		must(t, r.WriteProblem(&got))
		equal(t, want.String(), got.String())
	}
}

func TestCalendar(t *testing.T) {
	path := valley().zip(t, "")
	r, err := importers.GTFS(t.Context(), on(t, path, "2024-05-04"), importers.Options{})
	equal(t, []string{"special: A 12:00, D 12:30"}, trainsOf(t, r, err))
	_, err = importers.GTFS(t.Context(), on(t, path, "2024-05-01"), aToD())
	failsWith(t, err, "no train runs on Wednesday 2024-05-01", "Tuesday 2024-04-30 or Thursday 2024-05-02")
	_, err = importers.GTFS(t.Context(), importers.Feed{Path: path}, aToD())
	failsWith(t, err, "--date is needed", "from Monday 2024-01-01 to Tuesday 2024-12-31")
}

func TestAnExpressIsKeptWhereItPassesAnEnd(t *testing.T) {
	r, err := valley().read(t, importers.Options{From: "b2", To: "c", End: new(problem.Instant(10 * 3600))})
	equal(t, []string{"local: B 08:11, C 08:21", "express: B 09:07, C 09:14"}, trainsOf(t, r, err))
}

func TestALineThatNoOneTrainRuns(t *testing.T) {
	r, err := valley().read(t, importers.Options{From: "X", To: "D"})
	equal(t, []string{
		"local: B 08:11, C 08:21-08:22, D 08:32",
		"express: B 09:07, C 09:14, D 09:21", // it joins at a station that it passes
		"branch: X 10:00, B 10:20-10:21, C 10:31",
		"night: B 24:00, C 24:10",
	}, trainsOf(t, r, err))
}

func TestAnotherWayIsNotMergedIntoTheLine(t *testing.T) {
	f := valley().with("trips.txt", "r,week,round\n").with("stop_times.txt", "round,11:00:00,11:00:00,a1,1\nround,11:30:00,11:30:00,x,2\nround,12:00:00,12:00:00,d,3\n")
	r, err := f.read(t, aToD())
	equal(t, valleyTrains(), trainsOf(t, r, err))
	equal(t, []string{"round"}, namesIn(r.LeftOut, "do not run between"))
	r, err = f.read(t, importers.Options{From: "A", Via: []string{"X"}, To: "D"})
	if trains := trainsOf(t, r, err); !slices.Contains(trains, "round: A 11:00, X 11:30, D 12:00") {
		t.Errorf("through X run %q", trains)
	}
}

func TestFrequencies(t *testing.T) {
	f := valley().with("frequencies.txt", "trip_id,start_time,end_time,headway_secs\nexpress,06:00:00,07:00:00,1800\nexpress,07:00:00,07:01:00,600\n")
	r, err := f.read(t, aToD())
	equal(t, []string{
		"express 06:00: A 06:00, B 06:07, C 06:14, D 06:21",
		"express 06:30: A 06:30, B 06:37, C 06:44, D 06:51",
		"express 07:00: A 07:00, B 07:07, C 07:14, D 07:21",
		valleyTrains()[0],
	}, trainsOf(t, r, err)[:4])
}

func TestFrequenciesOfAnUnknownTripAreNamed(t *testing.T) {
	f := valley().with("frequencies.txt", "trip_id,start_time,end_time,headway_secs\nexpres,06:00:00,07:00:00,1800\nspecial,07:00:00,08:00:00,600\n")
	r, err := f.read(t, aToD())
	equal(t, valleyTrains(), trainsOf(t, r, err))
	equal(t, []string{"expres"}, namesIn(r.LeftOut, "frequencies.txt"))
}

func TestFaultyTripsAreNamed(t *testing.T) {
	r, err := valley().with("trips.txt", "r,week,empty\nr,week,lost\nr,week,warp\nr,never,orphan\n").
		with("stop_times.txt", "lost,7:00:00,7:00:00,a1,1\nlost,7:10:00,7:10:00,nowhere,2\nwarp,7:00:00,7:00:00,a1,1\nwarp,6:50:00,6:50:00,d,2\n").read(t, aToD())
	equal(t, valleyTrains(), trainsOf(t, r, err))
	equal(t, []string{"coach", "orphan", "empty", "lost", "warp", "back"}, namesIn(r.LeftOut, ""))
}

func TestBadFeedsAndOptions(t *testing.T) {
	twoBs := valley().with("trips.txt", "r,week,north\n").with("stop_times.txt", "north,7:00:00,7:00:00,d,1\nnorth,9:00:00,9:00:00,far,2\n")
	noStops := valley()
	delete(noStops, "stops.txt")
	noDays := valley()
	noDays["trips.txt"] = strings.NewReplacer("week", "Woche", "fair", "Messe").Replace(noDays["trips.txt"])
	for want, c := range map[string]struct {
		feed feed
		opts importers.Options
	}{
		`"B" is ambiguous; use one of "B (b1)" (id b1), "B (far)" (id far)`: {twoBs, importers.Options{From: "A", To: "B"}},
		`"Zermatt" is unknown; trains call at A, B, C, D, X`:                {valley(), importers.Options{From: "A", To: "Zermatt"}},
		`no train calls at "B (far)"`:                                       {valley(), importers.Options{From: "A", To: "far"}},
		`stop_times.txt, line 22: arrival_time "8h" is not a time`:          {valley().with("stop_times.txt", "local,8h,,d,101\n"), aToD()},
		`headway_secs "0"`:           {valley().with("frequencies.txt", "trip_id,start_time,end_time,headway_secs\nlocal,6:00:00,7:00:00,0\n"), aToD()},
		`"Zürich" in windows-1252`:   {valley().with("stops.txt", "z,Z\xfcrich,47,9,\n"), aToD()},
		"the feed has no stops.txt":  {noStops, aToD()},
		"has a service_id to which":  {noDays, aToD()},
		"this is no GTFS feed":       {feed{"notes.txt": ""}, aToD()},
		"needs both --from and --to": {valley(), importers.Options{From: "A"}},
		"trains that leave before":   {valley(), importers.Options{Start: new(problem.Instant(30 * 3600))}},
	} {
		_, err := c.feed.read(t, c.opts)
		failsWith(t, err, want)
	}
}

func TestAZipThatUnpacksTooFarIsRefusedUnread(t *testing.T) {
	var packed bytes.Buffer
	archive := zip.NewWriter(&packed)
	_, err := archive.CreateRaw(&zip.FileHeader{Name: "stop_times.txt", Method: zip.Deflate, UncompressedSize64: importers.DefaultMaxUnpacked + 1})
	must(t, err)
	must(t, archive.Close())
	_, err = importers.GTFS(t.Context(), on(t, writeFile(t, packed.String()), "2024-05-02"), aToD())
	failsWith(t, err, "limit of 2048 MiB", "--max-unpacked")
}

func TestImportStopsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err := importers.GTFS(ctx, on(t, valley().zip(t, ""), "2024-05-02"), aToD())
	failsWith(t, err, "canceled")
}

func TestRevisionHasBothDirectionsAndTheGivenTracks(t *testing.T) {
	opts := aToD()
	opts.Kind = problem.Revision
	r, err := valley().read(t, opts)
	if p := problemOf[*revision.Problem](t, r, err); len(p.Trains) != 5 || len(p.Conflicts()) != 0 {
		t.Errorf("%d trains, with conflicts %v", len(p.Trains), p.Conflicts())
	}
	opts.Infrastructure = writeFile(t, "from,to,tracks,clearance\nB,d,1,2 min\n")
	r, err = valley().read(t, opts)
	p := problemOf[*revision.Problem](t, r, err)
	var tracks []int
	for _, section := range p.Sections {
		tracks = append(tracks, len(section.Tracks))
	}
	equal(t, []int{2, 2, 2, 1, 2, 1, 2}, tracks)
	conflicts := p.Conflicts()
	if len(conflicts) != 1 || conflicts[0].Place != "C – D" || conflicts[0].Missing != 240 {
		t.Errorf("the conflicts are %+v", conflicts)
	}
}

func TestPeriodicPairsTheDirections(t *testing.T) {
	f := valley().with("frequencies.txt", "trip_id,start_time,end_time,headway_secs\nlocal,6:00:00,20:00:00,900\nback,6:05:00,20:00:00,900\nexpress,6:13:00,20:00:00,1800\n")
	r, err := f.read(t, importers.Options{Kind: problem.Periodic, Demand: writeFile(t, "from;to;passengers\na1;D;12,5\nA;d;1\nX;A;9\n")})
	p := problemOf[*periodic.Problem](t, r, err)
	stop := [2]int64{60, 180}
	equal(t, []periodic.Line{
		{ID: "R", Frequency: 2, Calls: []periodic.Call{
			{Station: "A"}, {Station: "B", Run: 600, RunBack: new(int64(660)), Dwell: stop}, {Station: "C", Run: 600, Dwell: stop}, {Station: "D", Run: 600},
		}},
		{ID: "R (2)", Frequency: 1, OneWay: true, Calls: []periodic.Call{
			{Station: "A"}, {Station: "B", Run: 420, Stop: new(false)}, {Station: "C", Run: 420, Stop: new(false)}, {Station: "D", Run: 420},
		}},
	}, p.Lines)
	equal(t, 1800, p.Period)
	equal(t, []periodic.Trip{{From: "A", To: "D", Passengers: 13.5}}, p.Demand)
	equal(t, []string{"X to A"}, namesIn(r.LeftOut, "demand"))
	verdict := p.Check(r.Planned)
	must(t, verdict.Err())
}

// straightLine returns a feed whose trips each stop at the stations that stops picks.
func straightLine(stations, trips int, located bool, stops func(trip, station int) bool) feed {
	var stopRows, tripRows, timeRows strings.Builder
	for s := range stations {
		if fmt.Fprintf(&stopRows, "%d,S%d,", s, s); located {
			fmt.Fprintf(&stopRows, "%f,8", 45+0.05*float64(s))
		}
		stopRows.WriteString("\n")
	}
	for trip := range trips {
		fmt.Fprintf(&tripRows, "r,week,t%d\n", trip)
		at := problem.Instant(60 * (trip % 1200))
		for s := range stations {
			if at += 180; stops(trip, s) {
				fmt.Fprintf(&timeRows, "t%d,%s,%s,%d,%[4]d\n", trip, at, at+60, s)
				at += 120
			}
		}
	}
	f := valley()
	f["stops.txt"] = "stop_id,stop_name,stop_lat,stop_lon\n" + stopRows.String()
	f["trips.txt"] = "route_id,service_id,trip_id\n" + tripRows.String()
	f["stop_times.txt"] = "trip_id,arrival_time,departure_time,stop_id,stop_sequence\n" + timeRows.String()
	return f
}

// No train stops everywhere, but every three neighbours have one that shows their order.
func TestTheOrderOfSkipStopTrainsIsFound(t *testing.T) {
	const stations = 12
	for seed := range uint64(60) {
		random := rand.New(rand.NewPCG(seed, 0))
		f := straightLine(stations, stations, seed%2 == 0, func(trip, s int) bool {
			return s == 0 || s == stations-1 || s >= trip-1 && s <= trip+1 || random.IntN(4) == 0
		})
		r, err := f.read(t, importers.Options{From: "S0", To: "S11"})
		p := problemOf[*corridor.Problem](t, r, err)
		for s, station := range p.Stations {
			if station.ID != fmt.Sprint("S", s) || len(p.Stations) != stations || len(p.Trains) != stations {
				t.Fatalf("seed %d: %s, in the order %v", seed, r.Summary, namesIn(r.Assumed, "line's stations"))
			}
		}
	}
}

func TestCaltrainHasIts46Trains(t *testing.T) {
	r, err := importers.GTFS(t.Context(), on(t, testenv.Shared(t, "data", "gtfs", "caltrain.zip"), "2017-10-11"),
		importers.Options{From: "San Francisco Caltrain", To: "San Jose Diridon Caltrain"})
	p := problemOf[*corridor.Problem](t, r, err)
	equal(t, 46, len(p.Trains))
	for _, train := range p.Trains {
		equal(t, len(p.Stations), len(train.Calls))
	}
}

// BenchmarkMillionStopTimes imports and writes a day of 20,000 trains with 50
// calls each, all of which end up in the problem.
func BenchmarkMillionStopTimes(b *testing.B) {
	source := on(b, straightLine(50, 20_000, true, func(int, int) bool { return true }).zip(b, ""), "2024-05-02")
	for _, kind := range []problem.Kind{problem.Corridor, problem.Revision} {
		b.Run(string(kind), func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				r, err := importers.GTFS(b.Context(), source, importers.Options{Kind: kind, From: "S0", To: "S49"})
				must(b, err)
				must(b, r.WriteProblem(io.Discard))
			}
		})
	}
}
