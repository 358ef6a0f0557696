package importers_test

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/railmilp/railmilp/problem"
	"github.com/railmilp/railmilp/problem/corridor"
	"github.com/railmilp/railmilp/problem/importers"
	"github.com/railmilp/railmilp/problem/periodic"
	"github.com/railmilp/railmilp/problem/revision"
)

const calls = `train,station,arrival,departure
S 1,Bern,,8:05
S 1,Münsingen,8:15,8:16
S 1,Thun,8:26,
IC 8,Bern,,20:05
IC 8,Thun,20:21,
`

func callsTrains() []string {
	return []string{"S 1: Bern 08:05, Münsingen 08:15-08:16, Thun 08:26", "IC 8: Bern 20:05, Münsingen 20:13, Thun 20:21"}
}

func tables(t *testing.T, opts importers.Options, contents ...string) (*importers.Result, error) {
	t.Helper()
	var paths []string
	for _, content := range contents {
		paths = append(paths, writeFile(t, content))
	}
	return importers.Tables(t.Context(), paths, opts)
}

func TestEveryLayoutGivesTheSameTrains(t *testing.T) {
	for name, content := range map[string]string{
		"calls": calls,
		"German": "Fahrplan 2024;;;\n;;;\nAB;An;Bahnhof;Zug\n08.05;;Bern;S 1\n08.16;08.15;M\xfcnsingen;\n;08.26;Thun;\n\n" +
			"20.05;-;BERN;IC 8\n-;20.21;thun;IC 8\n",
		"American": "Train,Stop,Arrival Time,Departure Time,Seq\nS 1,Thun,8:26 AM,,3\nS 1,Bern,,8:05 AM,1\nS 1,Münsingen,8:15 am,8:16 am,2\n" +
			"IC 8,Bern,,8:05 PM,1\nIC 8,Thun,8:21 PM,,2\n",
		"shares of a day": "train;station;arrival;departure\nS 1;Bern;;0,336805556\nS 1;Münsingen;0,34375;0,344444444\nS 1;Thun;0,351388889;\n" +
			"IC 8;Bern;;0,836805556\nIC 8;Thun;0,847916667;\n",
		"grid":                 "Timetable,2024\n,S 1,IC 8\nBern,8:05,20:05\nMünsingen,8:15-8:16,|\nThun,8:26,20:21\n",
		"grid with marks":      "km,Station,,S 1,IC 8\n0,Bern,dep,8:05,20:05\n15.50,Münsingen,arr,8:15,\n,,dep,8:16,\n31,Thun,arr,8:26,20:21\n",
		"grid of two names":    "Train,S 1,IC 8\nDays,daily,Mon\nBern dep.,8:05,20:05\nMünsingen (arr),8:15,-\nMünsingen (dep),8:16,-\nThun arr.,8:26,20:21\n",
		"grid upwards":         "Station,S 1,IC 8\nThun,8:26,20:21\nMünsingen,8:16,\nMünsingen,8:15,\nBern,8:05,20:05\n",
		"grid with notes":      "S 1,IC 8,Station,Note\n8:05,20:05,Bern,\n8:15/8:16,,Münsingen,on request\n8:26,20:21,Thun,\n",
		"spellings":            strings.Replace(calls, "IC 8,Bern", "IC 8,Ｂｅｒｎ.", 1),
		"trains in the middle": "Bern,Münsingen,No.,Thun\n8:05,8:15-8:16,S 1,8:26\n20:05,,IC 8,20:21\n",
		"turned grid":          "Train,Bern,Münsingen,Münsingen,Thun\nS 1,8:05,8:15,8:16,8:26\nIC 8,20:05,,,20:21\n",
	} {
		t.Run(name, func(t *testing.T) {
			r, err := tables(t, importers.Options{}, content)
			equal(t, callsTrains(), trainsOf(t, r, err))
		})
	}
}

func TestAWorkbookHoldsAllThreeTables(t *testing.T) {
	book := excelize.NewFile()
	minute := func(m float64) float64 { return m / 1440 }
	for name, rows := range map[string][][]any{
		"Sheet1": {{"Station", 1, 2}, {"Bern", minute(360), minute(410)}, {"Thun", minute(380), minute(389)}},
		"Tracks": {{"Station", "Headway (min)", "Tracks to next"}, {"Bern", 2.5, 1}, {"Thun", 3}},
		"Demand": {{"", "Bern", "Thun", "Total"}, {"Bern", "-", 1200.5, 1200.5}, {"Thun", 30, 0, 30}},
		"Notes":  {{"Valid from May"}},
	} {
		_, err := book.NewSheet(name)
		must(t, err)
		for i, row := range rows {
			must(t, book.SetSheetRow(name, "B"+string(rune('3'+i)), &row))
		}
	}
	clock, err := book.NewStyle(&excelize.Style{NumFmt: 20})
	must(t, err)
	must(t, book.SetCellStyle("Sheet1", "C4", "D5", clock))
	path := filepath.Join(t.TempDir(), "plan.xlsx")
	must(t, book.SaveAs(path))

	r, err := importers.Tables(t.Context(), []string{path}, importers.Options{Kind: problem.Periodic})
	p := problemOf[*periodic.Problem](t, r, err)
	equal(t, []periodic.Line{{ID: "1", Frequency: 1, Calls: []periodic.Call{{Station: "Bern"}, {Station: "Thun", Run: 1200, RunBack: new(int64(1260))}}}}, p.Lines)
	equal(t, []periodic.Segment{{From: "Bern", To: "Thun", Tracks: 1, Clearance: 60}}, p.Segments)
	equal(t, []periodic.Trip{{From: "Bern", To: "Thun", Passengers: 1200.5}, {From: "Thun", To: "Bern", Passengers: 30}}, p.Demand)
	equal(t, 150, p.Stations[0].DepartureHeadway)
	equal(t, []string{`plan.xlsx, sheet "Notes"`}, namesIn(r.LeftOut, "sheets"))
}

func TestInfrastructureAddsALoopAndDistances(t *testing.T) {
	r, err := tables(t, importers.Options{}, calls, "Station;km;Headway\nBern;0;180\nGümligen;7,5;\nMünsingen;15;\nThun;30;4 min\nTotal;52,5;\n")
	equal(t, "IC 8: Bern 20:05, Gümligen 20:09, Münsingen 20:13, Thun 20:21", trainsOf(t, r, err)[1])
	equal(t, corridor.Station{ID: "Thun", Km: new(30.0), ArrivalHeadway: 240, DepartureHeadway: 240}, problemOf[*corridor.Problem](t, r, err).Stations[3])
}

func TestAnEndWithoutAPositionStaysOnTheLine(t *testing.T) {
	r, err := tables(t, importers.Options{}, calls, "station,km\nBern,\nMünsingen,15\nThun,30\n")
	equal(t, callsTrains(), trainsOf(t, r, err))
}

func TestTrainsRunPastMidnightAndOverlapInPart(t *testing.T) {
	r, err := tables(t, importers.Options{}, "train,station,time\n1,A,23:50\n1,B,0:05\n1,C,0:15\n2,B,9:00\n2,C,9:10\n2,D,9:20\n")
	equal(t, []string{"2: B 09:00, C 09:10, D 09:20", "1: A 23:50, B 24:05, C 24:15"}, trainsOf(t, r, err))
}

func TestTimesAreMovedOntoTheGrid(t *testing.T) {
	r, err := tables(t, importers.Options{}, "train,station,time\n1,A,8:00:10\n1,B,8:00:20\n1,C,8:05:40\n")
	equal(t, []string{"1: A 08:00, B 08:01, C 08:06"}, trainsOf(t, r, err))
	equal(t, []string{"1"}, namesIn(r.Assumed, "onto the grid"))
}

func TestGivenTracksAreKept(t *testing.T) {
	r, err := tables(t, importers.Options{Kind: problem.Revision}, "train,station,time,platform\n1,A,8:00,7b\n1,B,8:10,\n")
	equal(t, []revision.Event{
		{Section: "A", Begin: 28800, End: 28800, Track: "7b", Stop: true},
		{Section: "A – B", Begin: 28800, End: 29400, MinDuration: 570, Track: "1"},
		{Section: "B", Begin: 29400, End: 29400, Track: "1", Stop: true},
	}, problemOf[*revision.Problem](t, r, err).Trains[0].Events)
}

func TestUpdateChangesEachKind(t *testing.T) {
	update := func(kind problem.Kind, table string) (*importers.Result, error) {
		r, err := tables(t, importers.Options{Kind: kind}, calls)
		must(t, err)
		return importers.Update(r.Problem, []string{writeFile(t, table)}, importers.Options{})
	}
	const segments = "from,to,tracks,headway\nBern,Münsingen,1,300\n"
	r, err := update(problem.Corridor, segments)
	stations := problemOf[*corridor.Problem](t, r, err).Stations
	equal(t, [2]int64{300, 120}, [2]int64{stations[0].DepartureHeadway, stations[2].ArrivalHeadway})
	r, err = update(problem.Revision, segments)
	sections := problemOf[*revision.Problem](t, r, err).Sections
	equal(t, [3]int{1, 300, 2}, [3]int{len(sections[1].Tracks), int(*sections[1].Headway), len(sections[3].Tracks)})
	r, err = update(problem.Periodic, "from,to,passengers\nbern,Munsingen,40\n")
	equal(t, []periodic.Trip{{From: "Bern", To: "Münsingen", Passengers: 40}}, problemOf[*periodic.Problem](t, r, err).Demand)
	_, err = update(problem.Corridor, calls)
	failsWith(t, err, "is a timetable")
}

func TestBadTablesNameThePlace(t *testing.T) {
	for want, contents := range map[string][]string{
		`row 3, column C: "8.5" is ambiguous`:                      {strings.Replace(calls, "8:15", "8.5", 1)},
		"row 4: the time of train S 1 at Thun runs backwards":      {strings.Replace(calls, "8:26", "8:06", 1)},
		"row 3, column B: the time of train 1 at B runs backwards": {"station,1\nA,12:50\nB,1:05\nC,1:20\n"},
		"row 2: train S 1 needs a time at Bern":                    {strings.Replace(calls, ",8:05", ",", 1)},
		`the header "name, colour" is not understood`:              {"name,colour\nBern,red\n"},
		"none of the tables is a timetable":                        {"station,tracks\nBern,2\n"},
		`row 2, column A: stop "Bren" is unknown; did you mean`:    {calls, "station,tracks\nBren,2\n"},
		`row 2, column B: "3" is ambiguous: seconds or minutes`:    {calls, "station,headway\nBern,3\n"},
		`"0" is not a number of tracks`:                            {calls, "station,tracks\nBern,0\n"},
	} {
		_, err := tables(t, importers.Options{}, contents...)
		failsWith(t, err, want)
	}
}

func TestThreeTracksAreTwoInAnUpdateAsInAnImport(t *testing.T) {
	const segments = "from,to,tracks\nBern,Münsingen,3\n"
	opts := importers.Options{Kind: problem.Periodic, Tracks: 1, Start: new(problem.Instant(8 * 3600))}
	atOnce, err := tables(t, opts, calls, segments)
	equal(t, 2, problemOf[*periodic.Problem](t, atOnce, err).Segments[0].Tracks)
	before, err := tables(t, opts, calls)
	must(t, err)
	updated, err := importers.Update(before.Problem, []string{writeFile(t, segments)}, importers.Options{})
	equal(t, 2, problemOf[*periodic.Problem](t, updated, err).Segments[0].Tracks)
	equal(t, []string{"Bern – Münsingen"}, namesIn(updated.Assumed, "fewer tracks"))
}
