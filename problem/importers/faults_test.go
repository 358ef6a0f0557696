package importers_test

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/railmilp/railmilp/internal/test/testenv"
	"github.com/railmilp/railmilp/problem"
	"github.com/railmilp/railmilp/problem/corridor"
	"github.com/railmilp/railmilp/problem/importers"
	"github.com/railmilp/railmilp/problem/periodic"
	"github.com/railmilp/railmilp/problem/revision"
)

func faulty(name string) string { return filepath.Join("testdata", "faults", name) }

func faultyText(t *testing.T, name string) string {
	t.Helper()
	data, err := os.ReadFile(faulty(name))
	must(t, err)
	return string(data)
}

func changesOf(r *importers.Result) (changes []string) {
	for _, c := range r.Changes {
		changes = append(changes, c.String()+": "+c.Reason)
	}
	return changes
}

func TestDrawnPlansKeepTheirTotalTime(t *testing.T) {
	for name, want := range map[string]float64{"ng-null-times.json": 2400, "ng-decimal-minutes.json": 1440} {
		r, err := importers.Netzgrafik(faulty(name), importers.Options{})
		verdict := problemOf[*periodic.Problem](t, r, err).Check(r.Planned)
		must(t, verdict.Err())
		equal(t, want, verdict.Objective)
	}
	open := strings.Replace(faultyText(t, "ng-null-times.json"), `"time": 45, "consecutiveTime": 45`, `"time": null`, 1)
	_, err := importers.Netzgrafik(writeFile(t, open), importers.Options{})
	failsWith(t, err, "trainrun R 1: the section from A to B has no travel time")
}

func TestTravelTimesThatContradictTheDrawingAreListed(t *testing.T) {
	r, err := importers.Netzgrafik(writeFile(t, strings.Replace(graphic, `"time": 18`, `"time": 16`, 1)), importers.Options{})
	must(t, err)
	equal(t, "the arrival of S 9 at B is 00:56:00, not 00:58:00: the travel times do not add up to the drawn minutes, and the travel times hold", changesOf(r)[0])
}

func TestAFrequencysOffsetCountsOnce(t *testing.T) {
	for _, consecutive := range []string{"65", "null"} {
		text := strings.NewReplacer(`"frequency": 60, "offset": 0`, `"frequency": 120, "offset": 60`, `"consecutiveTime": 5}`, `"consecutiveTime": `+consecutive+"}",
			`"consecutiveTime": 45`, `"consecutiveTime": 105`).Replace(faultyText(t, "ng-null-times.json"))
		r, err := importers.Netzgrafik(writeFile(t, text), importers.Options{})
		must(t, err)
		equal(t, "01:05:00", r.Planned.Lines[0].Out[0].Departure.String())
	}
}

func TestIR26LeavesBaselInTheOddHour(t *testing.T) {
	r, err := importers.Netzgrafik(testenv.Shared(t, "data", "netzgrafik", "switzerland.json"), importers.Options{})
	must(t, err)
	line := r.Planned.Lines[slices.IndexFunc(r.Planned.Lines, func(l periodic.LineTimes) bool { return l.ID == "IR 26" })]
	first := map[string]*problem.Instant{line.Out[0].Station: line.Out[0].Departure, line.Back[0].Station: line.Back[0].Departure}
	equal(t, "01:03:00", first["Basel"].String())
}

func TestOnlyEvenlySpacedTrainsFormALine(t *testing.T) {
	opts := importers.Options{Kind: problem.Periodic, Start: new(problem.Instant(8 * 3600)), Period: time.Hour}
	uneven := faultyText(t, "uneven-pair.csv")
	for _, times := range [][2]string{{"8:40", "8:50"}, {"8:33", "8:43"}, {"8:30", "8:50"}} {
		r, err := tables(t, opts, strings.NewReplacer("8:40", times[0], "8:50", times[1]).Replace(uneven))
		equal(t, 2, len(problemOf[*periodic.Problem](t, r, err).Lines))
		equal(t, nil, changesOf(r))
	}
	r, err := tables(t, opts, strings.NewReplacer("8:40", "8:30", "8:50", "8:41").Replace(uneven))
	equal(t, 2, problemOf[*periodic.Problem](t, r, err).Lines[0].Frequency)
	equal(t, []string{
		"B is a train of line A: a line stands for evenly spaced trains with the same calls, and for those that return",
		"the arrival of B at Y is 08:40:00, not 08:41:00: the trains of a line are evenly spaced, and keep the times of its first",
	}, changesOf(r))
}

func TestTwoRoutesAreNotZipped(t *testing.T) {
	r, err := tables(t, importers.Options{From: "North", Via: []string{"East"}, To: "South"}, faultyText(t, "two-routes.csv"))
	equal(t, []string{"E1: North 08:00, East 08:10-08:11, South 08:20"}, trainsOf(t, r, err))
	equal(t, []string{"W1"}, namesIn(r.LeftOut, "over other stations"))
}

func TestMidnightMayStandForNoTime(t *testing.T) {
	r, err := tables(t, importers.Options{Kind: problem.Revision, StationTracks: 2}, faultyText(t, "midnight-placeholder.csv"))
	equal(t, 0, len(problemOf[*revision.Problem](t, r, err).Conflicts()))
	equal(t, []string{"T1", "T2", "T3"}, namesIn(r.Assumed, "00:00"))
	for content, want := range map[string]string{
		"train,station,arrival,departure\n1,A,0:00,8:00\n1,B,0:00,0:00\n1,C,8:20,0:00\n": "1: A 08:00, B 08:10, C 08:20",
		"station,1\nA,0:00\nB,8:10\nC,8:20\nD,0:00\n":                                    "1: B 08:10, C 08:20",
		"train,station,arrival,departure\n1,A,,23:50\n1,B,23:59,0:00\n1,C,0:10,\n":       "1: A 23:50, B 23:59-24:00, C 24:10",
		"station,1\nA,0:00\nB,0:10\n":                                                    "1: A 00:00, B 00:10",
	} {
		r, err := tables(t, importers.Options{}, content)
		equal(t, []string{want}, trainsOf(t, r, err))
	}
}

func TestAnyWordMayStandOverTheTrains(t *testing.T) {
	for _, word := range []string{"number", "No.", "Zug-Nr.", "Headcode", "ID", "Kurs", "Järnvägståg", ""} {
		r, err := tables(t, importers.Options{}, strings.Replace(faultyText(t, "grid-number-header.csv"), "number", word, 1))
		equal(t, []string{"101: Alder 08:00, Beech 08:10, Cedar 08:20", "103: Alder 09:00, Beech 09:10, Cedar 09:20"}, trainsOf(t, r, err))
		if word != "" {
			r, err = tables(t, importers.Options{}, strings.Replace(calls, "train", word, 1))
			equal(t, callsTrains(), trainsOf(t, r, err))
		}
	}
}

func TestUsualMarksMeanNoStop(t *testing.T) {
	for _, mark := range []string{"|", "||", "I", "x", "--:--", "...", "—", "n/a", "#N/A", "NULL", "↓", "pass", "non-stop", "'|'", "99:99"} {
		for _, content := range []string{
			"station,S 1,IC 8\nBern,'8:05',20:05\nMünsingen,'8:15-8:16',%[1]s\nThun,'8:26,20:21\n",
			strings.Replace(calls, "IC 8,Thun,20:21,", "IC 8,Münsingen,%[1]s,%[1]s\nIC 8,Thun,20:21,%[1]s", 1),
		} {
			r, err := tables(t, importers.Options{Kind: problem.Revision}, fmt.Sprintf(content, mark))
			express := problemOf[*revision.Problem](t, r, err).Trains[1]
			equal(t, revision.Event{Section: "Münsingen", Begin: 72780, End: 72780, Track: "1"}, express.Events[2])
		}
	}
}

func TestTheFiguresOfAnOvertakingAddUp(t *testing.T) {
	r, err := tables(t, importers.Options{}, faultyText(t, "missing-seconds.csv"))
	equal(t, "train Fast leaves Alder at 08:01:00 and overtakes Slow before Beech, which it reaches 240 s ahead; the arrival headway is 120 s; 360 s are missing",
		problemOf[*corridor.Problem](t, r, err).Conflicts()[0].Message)
}

func TestFaultyFeedsKeepTheirTrains(t *testing.T) {
	line := importers.Options{From: "Alder", To: "Cedar"}
	for name, c := range map[string]struct {
		kind            problem.Kind
		summary, remark string
	}{
		"gtfs-zero-position":  {problem.Corridor, "3 trains, 3 stations", "position is missing"},
		"gtfs-calendar-twice": {problem.Corridor, "2 trains, 3 stations", "several rows in calendar.txt"},
		"gtfs-inner-quotes":   {problem.Corridor, "1 train, 3 stations", "stray quotation mark"},
		"gtfs-fast-express":   {problem.Revision, "3 trains, 3 stations", "stations that they pass"},
	} {
		line.Kind = c.kind
		r, err := importers.GTFS(t.Context(), on(t, faulty(name), "2025-06-04"), line)
		must(t, err)
		if !strings.HasSuffix(r.Summary, c.summary) || namesIn(r.Assumed, c.remark) == nil {
			t.Errorf("%s gives %s, with %v", name, r.Summary, r.Assumed)
		}
	}
}

func TestOneBadPositionCostsOnlyItsOwnKm(t *testing.T) {
	for _, position := range []string{"0,0", ",", "north,8", "8.0,47.2", "472,80"} {
		f := valley()
		f["stops.txt"] = strings.Replace(f["stops.txt"], "47.2,8.0", position, 1)
		r, err := f.read(t, aToD())
		equal(t, valleyTrains(), trainsOf(t, r, err))
		var km []string
		for _, s := range problemOf[*corridor.Problem](t, r, err).Stations {
			km = append(km, fmt.Sprintf("%.1f", *s.Km))
		}
		equal(t, []string{"0.0", "11.1", "22.2", "33.4"}, km)
		equal(t, []string{"C"}, namesIn(r.Assumed, "position is missing"))
	}
}

func TestWholeNumbersMayHaveADecimal(t *testing.T) {
	f := valley()
	for name, text := range f {
		for _, number := range []string{"1", "2", "3", "0", "106", "20240101", "20240501"} {
			text = strings.NewReplacer(","+number+",", ","+number+".0,", ","+number+"\n", ","+number+".0\n").Replace(text)
		}
		f[name] = strings.ReplaceAll(text, "09:21:00", "'09:21:00'")
	}
	r, err := f.read(t, aToD())
	equal(t, valleyTrains(), trainsOf(t, r, err))
}

func TestEachChangeHasItsOwnReason(t *testing.T) {
	r, err := tables(t, importers.Options{From: "A", To: "D"},
		"train,station,arrival,departure\n1,A,7:55,8:00\n1,B,8:00,8:00\n1,C,8:05:10,8:05:25\n1,D,8:10,8:10\n1,C,8:20,\n2,C,,9:00\n2,D,9:05,9:05\n2,E,9:10,\n")
	must(t, err)
	equal(t, []string{
		"the arrival of 1 at B is 08:01:00, not 08:00:00: a run between two stations lasts at least 1 min",
		"the departure of 1 at B is 08:01:00, not 08:00:00: a run between two stations lasts at least 1 min",
		"the arrival of 1 at C is 08:05:00, not 08:05:10: times are rounded to 1 min (--step)",
		"the departure of 1 at C is 08:05:00, not 08:05:25: times are rounded to 1 min (--step)",
		"1 waits 0 s at A, not 5 min: the problem has no wait where a train starts or ends",
		"1 waits 0 s at C, not 15 s: times are rounded to 1 min (--step)",
		"1 loses its calls from C: it turns back, and a corridor has one direction",
		"2 loses its calls from E: it runs off the line",
	}, changesOf(r))
	// Train 2 passes B, and stops there only on its way back.
	r, err = tables(t, importers.Options{From: "B", To: "C"}, "train,station,time\n1,A,8:00\n1,B,8:10\n1,C,8:20\n1,D,8:30\n2,A,9:00\n2,D,9:30\n2,B,9:50\n")
	must(t, err)
	equal(t, false, slices.ContainsFunc(r.Changes, func(c importers.Change) bool { return c.What != "cut" }))
	r, err = tables(t, importers.Options{Kind: problem.Periodic}, "train,station,arrival,departure\n1,A,,8:00\n1,B,8:10,9:15\n1,C,9:25,\n")
	must(t, err)
	equal(t, []string{"1 waits 5 min at B, not 65 min: a wait of a whole period or more counts without its whole periods"}, changesOf(r))
}
