package importers_test

import (
	"archive/zip"
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/railmilp/railmilp/problem"
	"github.com/railmilp/railmilp/problem/corridor"
	"github.com/railmilp/railmilp/problem/importers"
	"github.com/railmilp/railmilp/problem/periodic"
	"github.com/railmilp/railmilp/problem/revision"
)

// someOptions returns options for each kind of problem, with and without a line from A to C.
func someOptions() []importers.Options {
	return []importers.Options{
		{},
		{Kind: problem.Revision},
		{Kind: problem.Periodic},
		{From: "A", To: "C", Step: 30 * time.Second, Start: new(problem.Instant(8 * 3600)), End: new(problem.Instant(25 * 3600))},
		{Kind: problem.Revision, From: "C", Via: []string{"B"}, To: "A", Tracks: 1, StationTracks: 1},
		{Kind: problem.Periodic, From: "A", To: "C", Period: 2 * time.Hour, Tracks: 1},
	}
}

// checkImport requires a reason for every change, and a file that reads back as the same valid problem.
func checkImport(t *testing.T, r *importers.Result) {
	t.Helper()
	if account := fmt.Sprint(changesOf(r), r.LeftOut); strings.Contains(account, "that the import does not know") {
		t.Errorf("a change has no reason: %s", account)
	}
	var file bytes.Buffer
	must(t, r.WriteProblem(&file))
	var again problem.Problem
	var err error
	switch r.Problem.Kind() {
	case problem.Corridor:
		again, err = corridor.Parse(file.Bytes())
	case problem.Revision:
		again, err = revision.Parse(file.Bytes())
	default:
		again, err = periodic.Parse(file.Bytes())
	}
	must(t, err)
	want, err := json.Marshal(r.Problem)
	must(t, err)
	got, err := json.Marshal(again)
	must(t, err)
	equal(t, string(want), string(got))
}

// FuzzGTFS holds that a feed is refused or gives a valid problem file.
func FuzzGTFS(f *testing.F) {
	options, seed := someOptions(), valley()
	for which := range options {
		frequencies := [...]string{"", ",express,11:00:00,13:00:00\n"}[which%2]
		f.Add(uint8(which), seed["stops.txt"], seed["routes.txt"], seed["calendar.txt"], seed["calendar_dates.txt"], seed["trips.txt"], seed["stop_times.txt"], frequencies)
	}
	source := on(f, filepath.Join(f.TempDir(), "feed.zip"), "2024-05-02")
	f.Fuzz(func(t *testing.T, which uint8, stops, routes, calendar, dates, trips, times, frequencies string) {
		// Each headway starts with these digits, or one short row would make millions of trains.
		headways := "headway_secs,trip_id,start_time,end_time\n"
		for row := range strings.Lines(frequencies) {
			headways += "1800" + row
		}
		var packed bytes.Buffer
		archive := zip.NewWriter(&packed)
		for name, text := range (feed{
			"stops.txt": stops, "routes.txt": routes, "calendar.txt": calendar, "calendar_dates.txt": dates,
			"trips.txt": trips, "stop_times.txt": times, "frequencies.txt": headways,
		}) {
			w, err := archive.CreateHeader(&zip.FileHeader{Name: name})
			must(t, err)
			_, err = io.WriteString(w, text)
			must(t, err)
		}
		must(t, archive.Close())
		must(t, os.WriteFile(source.Path, packed.Bytes(), 0o600))
		if r, err := importers.GTFS(t.Context(), source, options[int(which)%len(options)]); err == nil {
			checkImport(t, r)
		}
	})
}

// FuzzTablesAndNetzgrafik holds that a timetable or a Netzgrafik is refused or gives
// a valid problem file, and likewise with a further table, at once or as an update.
func FuzzTablesAndNetzgrafik(f *testing.F) {
	const (
		stations = "station,km,tracks,line tracks,headway (min),clearance\nA,0,2,1,3,1:00\nB,10.5,1,2,,30 s\nC,21,3,,2,\n"
		segments = "from;to;tracks;headway\nA;C;1;180\n"
		list     = "from,to,passengers\nA,C,7\nB,C,\"1,5\"\n"
		matrix   = ",A,B,C,Total\nA,,3,4,7\nB,0,-,2,2\n"
	)
	options := someOptions()
	for which, seed := range [][2]string{
		{"train,station,arrival,departure,seq,stops,track,line,profit\n1,A,,8:05,1,yes,2,S,50\n1,B,8:15,8:16,2,no,,,\n1,C,8:26,,3,,,,\n2,A,,23:55,1,,,,\n2,C,0:11,,2,,,,\n", stations},
		{"Timetable,2024\n,S 1,IC 8,S 2\nA,8:05,20:05,9:30\nB,8:15-8:16,|,9:20\nC,8:26,20:21,9:10\n", segments},
		{"Zug;Bahnhof;An;Ab\n1;A;;08.05\n;B;08.15;08.16\n;C;08.26;\n2;C;;08.30\n;B;;\n;A;08.50;\n", list},
		{"km,Station,,S 1,IC 8\n0,A,dep,8:05,8:05 PM\n15.50,B,arr,8:15,\n,,dep,8:16,\n31,C,arr,8:26,8:21 PM\n", segments},
		{"Train,A,B,B,C\nS 1,8:05,8:15,8:16,8:26\nIC 8,20:21,,,20:05\n", stations},
		{"Train,S 1,S 2\nA dep.,8:05,9:05\nB (arr),8:15,9:15\nB (dep),8:16,9:16\nC arr.,8:26,9:26\n", matrix},
	} {
		f.Add(uint8(which), seed[0], seed[1])
	}
	const shuttle = "train,station,time,weight\n1,A,8:00,2\n1,B,8:10\n1,C,8:20\n2,C,8:30\n2,B,8:40\n2,A,8:50\n"
	for i, rules := range []string{
		"line,station,min turnaround,max turnaround\n1,C,5 min,12 min\n",
		"train,weight,cancel cost,fixed,max delay (min),length\n1,2,900,no,10,400\n",
		"train,direction,station,earliest,latest\n1,C,B,8:55,9:05\n",
		"closure,from,to,track,start,end,duration\nW,A,C,1,8:00,10:00,1 h\n",
		"from train,to train,station,min,max,break cost\n1,2,C,120,20 min,50\n",
		"from,to,start,end,extra (s)\nA,B,8:00,9:00,30\n",
		"line,min turnaround,max turnaround\n",
		"station,track,length\nB,3,400 m\n",
	} {
		f.Add(uint8(2-i%2), shuttle, rules)
	}
	f.Add(uint8(2), graphic, list)
	f.Add(uint8(2), graphic, stations)
	folder := f.TempDir()
	first, second := filepath.Join(folder, "first"), filepath.Join(folder, "second")
	f.Fuzz(func(t *testing.T, which uint8, source, table string) {
		must(t, os.WriteFile(first, []byte(source), 0o600))
		must(t, os.WriteFile(second, []byte(table), 0o600))
		opts := options[int(which)%len(options)]
		var r *importers.Result
		var err error
		if strings.HasPrefix(source, "{") {
			r, err = importers.Netzgrafik(first, importers.Options{})
		} else {
			if r, err := importers.Tables(t.Context(), []string{first, second}, opts); err == nil {
				checkImport(t, r)
			}
			r, err = importers.Tables(t.Context(), []string{first}, opts)
		}
		if err != nil {
			return
		}
		checkImport(t, r)
		if r, err := importers.Update(r.Problem, []string{second}, importers.Options{}); err == nil {
			checkImport(t, r)
		}
	})
}
