package importers_test

import (
	"regexp"
	"strings"
	"testing"

	"github.com/railmilp/railmilp/problem"
	"github.com/railmilp/railmilp/problem/corridor"
	"github.com/railmilp/railmilp/problem/importers"
	"github.com/railmilp/railmilp/problem/periodic"
)

func TestEachSpellingOfAPositionGivesTheSameKm(t *testing.T) {
	read := func(latitude, longitude string) (*importers.Result, error) {
		f := valley()
		f["stops.txt"] = strings.Replace(strings.ReplaceAll(f["stops.txt"], ",8.", ",-8."), "47.3,-8.0", latitude+","+longitude, 1)
		return f.read(t, aToD())
	}
	r, err := read("47.3", "-8.1")
	want := problemOf[*corridor.Problem](t, r, err).Stations
	for _, position := range [][2]string{
		{"47.3", "\u22128.1"}, {"47.3", "(8.1)"}, {"47.3", "8.1-"}, {"47.3N", "8.1W"}, {"N 47.3°", "W 8.1°"}, {`"47,3"`, `"-8,1"`}, {"'47.3", "'-8.1"},
	} {
		r, err := read(position[0], position[1])
		equal(t, want, problemOf[*corridor.Problem](t, r, err).Stations)
		equal(t, 0, len(namesIn(r.Assumed, "whose position")))
	}
	r, _ = read("47.3", "-8.1W")
	equal(t, []string{"D"}, namesIn(r.Assumed, "whose position"))
}

func TestPositionsThatAreAllUnreadableGetARemark(t *testing.T) {
	for position, want := range map[string]bool{",47d18m,8d00m": true, ",,": false, ",0,0": false} {
		f := valley()
		f["stops.txt"] = regexp.MustCompile(`,\d+\.\d+,\d+\.\d+`).ReplaceAllString(f["stops.txt"], position)
		r, err := f.read(t, aToD())
		must(t, err)
		equal(t, want, len(namesIn(r.Assumed, "whose position")) > 0)
	}
}

func numberedFeed() feed {
	return feed{
		"stops.txt":          "stop_id,stop_name\n1,A\n2,B\n3,D\n",
		"routes.txt":         "route_id,route_type\n4,2\n",
		"calendar.txt":       valley()["calendar.txt"],
		"trips.txt":          "route_id,service_id,trip_id,trip_short_name\n4,week,5,S\n",
		"calendar_dates.txt": "service_id,date,exception_type\n",
		"stop_times.txt":     "trip_id,arrival_time,departure_time,stop_id,stop_sequence,shape_dist_traveled\n5,8:00:00,8:00:00,1,1,0\n5,,,2,2,2.5\n5,8:20:00,8:20:00,3,3,10\n",
	}
}

func TestAFeedAsASpreadsheetSavesIt(t *testing.T) {
	r, err := numberedFeed().read(t, aToD())
	want := trainsOf(t, r, err)
	if len(want) != 1 || !strings.Contains(want[0], "8:05") {
		t.Fatalf("the trains are %q", want)
	}
	for file, change := range map[string]*strings.Replacer{
		"stops.txt":      strings.NewReplacer("1,", "1.0,", "2,", "2.0,", "3,", "3.0,"),
		"routes.txt":     strings.NewReplacer("4,", "4.0,"),
		"trips.txt":      strings.NewReplacer("5,", "5.0,"),
		"stop_times.txt": strings.NewReplacer(",", ";", ".", ","),
	} {
		f := numberedFeed()
		f[file] = change.Replace(f[file])
		r, err := f.read(t, aToD())
		equal(t, want, trainsOf(t, r, err))
	}
	f := numberedFeed()
	f["calendar_dates.txt"] = ""
	r, err = f.read(t, aToD())
	must(t, err)
	equal(t, []string{"calendar_dates.txt"}, namesIn(r.Assumed, "are empty"))
}

func TestAFailedFormulaIsNoSilentName(t *testing.T) {
	r, err := tables(t, importers.Options{Kind: problem.Revision}, "train,station,time,track\n#1,A,8:00,1\n#1,B,8:10,#REF!\n")
	must(t, err)
	if cells := namesIn(r.Assumed, "spreadsheet's error"); len(cells) != 1 || !strings.HasSuffix(cells[0], "row 3, column D") {
		t.Errorf("the cells are %q", cells)
	}
}

func TestADemandMatrixMayHaveRemarks(t *testing.T) {
	const timetable = "train,station,time\n1,A,12:00\n1,B,12:10\n"
	r, err := tables(t, importers.Options{Kind: problem.Periodic}, timetable, ",A,B,Remarks\nA,,40,counted in May 2024\nB,,,\n")
	equal(t, []periodic.Trip{{From: "A", To: "B", Passengers: 40}}, problemOf[*periodic.Problem](t, r, err).Demand)
	equal(t, []string{"Remarks"}, namesIn(r.LeftOut, "neither a station"))
	_, err = tables(t, importers.Options{Kind: problem.Periodic}, timetable, ",A,B,Zug\nA,,40,7\nB,,,\n")
	failsWith(t, err, `"Zug" is unknown`)
}
