package importers_test

import (
	"encoding/json"
	"path/filepath"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/railmilp/railmilp/problem"
	"github.com/railmilp/railmilp/problem/importers"
	"github.com/railmilp/railmilp/problem/periodic"
	"github.com/railmilp/railmilp/problem/revision"
)

func at(hours, minutes int) problem.Instant { return problem.Instant(3600*hours + 60*minutes) }

// fromTemplate imports a template as a workbook and as CSV files, which must agree.
func fromTemplate(t *testing.T, kind problem.Kind) *importers.Result {
	t.Helper()
	var results []*importers.Result
	for _, name := range []string{"plan.xlsx", "plan"} {
		path := filepath.Join(t.TempDir(), name)
		files, err := importers.WriteTemplate(path, kind)
		must(t, err)
		r, err := importers.Tables(t.Context(), files, importers.Options{})
		must(t, err)
		checkImport(t, r)
		equal(t, kind, r.Problem.Kind())
		equal(t, []importers.Remark{}, r.LeftOut)
		results = append(results, r)
		_, err = importers.WriteTemplate(path, kind)
		failsWith(t, err, "exists")
	}
	equal(t, results[0].Problem, results[1].Problem)
	return results[0]
}

func TestTheTemplatesShowEveryRule(t *testing.T) {
	fromTemplate(t, problem.Corridor)
	p := problemOf[*revision.Problem](t, fromTemplate(t, problem.Revision), nil)
	equal(t, []string{"weight", "cancel_cost", "fixed", "max_delay", "max_wait", "speed_restrictions", "connections"}, p.Rules())
	equal(t, []revision.Maintenance{{ID: "Tamping", Section: "Beech – Cedar", Tracks: []string{"2"}, Start: revision.Window{at(8, 5), at(8, 5)}, Duration: 3300}}, p.Maintenance)
	equal(t, []revision.SpeedRestriction{{Section: "Alder – Beech", During: [2]problem.Instant{at(8, 15), at(10, 0)}, Extra: 120}}, p.SpeedRestrictions)
	equal(t, revision.Connection{
		From: revision.Call{Train: "R 1", Section: "Cedar"}, To: revision.Call{Train: "IC 2", Section: "Cedar"}, Min: 240, BreakCost: new(3000.0),
	}, p.Connections[0])
	express := p.Trains[2]
	express.Events = nil
	equal(t, revision.Train{ID: "IC 2", Direction: "down", Length: 300, Weight: new(int64(5)), MaxDelay: new(int64(900))}, express)
	equal(t, []revision.Track{{ID: "1", Length: new(400.0)}, {ID: "2", Length: new(400.0)}, {ID: "3", Length: new(750.0)}}, p.Sections[2].Tracks)
	equal(t, []*int64{nil, new(int64(120)), new(int64(1800))}, []*int64{p.Sections[0].MaxWait, p.Sections[1].MaxWait, p.Sections[2].MaxWait})

	r := fromTemplate(t, problem.Periodic)
	q := problemOf[*periodic.Problem](t, r, nil)
	equal(t, []string{"segment headways", "platforms", "turnaround", "departures", "connections"}, q.Rules())
	equal(t, periodic.Turnaround{Last: &periodic.Window{480, 1200}}, q.Lines[0].Turnaround)
	equal(t, []periodic.Departure{{Line: "R", Direction: periodic.Out, Station: "Alder", At: periodic.Window{0, 300}}}, q.Departures)
	equal(t, []periodic.Connection{{
		Station: "Beech", From: periodic.Service{Line: "R", Direction: periodic.Out}, To: periodic.Service{Line: "S", Direction: periodic.Out}, Time: periodic.Window{180, 360},
	}}, q.Connections)
}

func TestRulesOfTrainsMayStandInTheTimetable(t *testing.T) {
	for name, contents := range map[string][]string{
		"a table": {calls, "Train;Weight;Max. delay;Length\nic 8;3;10 min;400 m\nS 1;1;-;\n"},
		"calls": {"train,station,arrival,departure,weight,max_delay,length\nS 1,Bern,,8:05\n,Münsingen,8:15,8:16\n,Thun,8:26,\n" +
			"IC 8,Bern,,20:05,3,,400\n,Thun,20:21,,3,600\n"},
		"metres under km": {calls, "train,weight,max delay,length (km)\nIC 8,3,10 min,400 m\n"},
		"km in the cell":  {calls, "train,weight,max delay,length\nIC 8,3,10 min,0.4 km\n"},
		"grid":            {"Station,S 1,IC 8\nweight,,3\nmax delay,,0:10:00\nBern,8:05,20:05\nMünsingen,8:15-8:16,|\nThun,8:26,20:21\nlength (m),,400\n"},
		"turned grid":     {"Train,weight,max delay (min),length,Bern,Münsingen,Thun\nS 1,,,,8:05,8:15-8:16,8:26\nIC 8,3.0,10,400,20:05,,20:21\n"},
	} {
		t.Run(name, func(t *testing.T) {
			r, err := tables(t, importers.Options{Kind: problem.Revision}, contents...)
			trains := problemOf[*revision.Problem](t, r, err).Trains
			trains[0].Events, trains[1].Events = nil, nil
			equal(t, []revision.Train{{ID: "S 1", Direction: "down"}, {ID: "IC 8", Direction: "down", Length: 400, Weight: new(int64(3)), MaxDelay: new(int64(600))}}, trains)
			equal(t, "revision Bern – Thun: 2 trains, 3 stations", strings.Split(r.Summary, ";")[0])
			equal(t, []importers.Remark{}, r.LeftOut)
		})
	}
}

func TestWaysToWriteAClosure(t *testing.T) {
	both := []string{"1", "2"}
	for content, want := range map[string]revision.Maintenance{
		"from,to,start,end\nThun,Münsingen,8:00,9:30\n":                            {Tracks: both, Start: revision.Window{at(8, 0), at(8, 0)}},
		"section,from,to,tracks\nThun-Münsingen,8:00,9:30,2\n":                     {Tracks: both[1:], Start: revision.Window{at(8, 0), at(8, 0)}},
		"from,to,track,start,end,duration\nMünsingen,Thun,1+2,8:00,10:00,90 min\n": {Tracks: both, Start: revision.Window{at(8, 0), at(8, 30)}},
		"from,to,earliest,latest,duration (h)\nMünsingen,Thun,8:00,9:00,1.5\n":     {Tracks: both, Start: revision.Window{at(8, 0), at(9, 0)}},
		"from,to,track,begin,until\nMünsingen,Thun,all,23:00,0:30\n":               {Tracks: both, Start: revision.Window{at(23, 0), at(23, 0)}},
	} {
		r, err := tables(t, importers.Options{}, calls, content)
		want.ID, want.Section, want.Duration = "Münsingen – Thun closed "+want.Start[0].String()[:5], "Münsingen – Thun", 5400
		equal(t, []revision.Maintenance{want}, problemOf[*revision.Problem](t, r, err).Maintenance)
	}
	r, err := tables(t, importers.Options{}, "train,station,time\n1,A,2024-05-01 23:50\n1,B,2024-05-02 0:10\n1,C,2024-05-02 0:20\n",
		"name,from,to,start,end\nWorks,A,C,2024-05-02 0:00,2024-05-02 1:00\n")
	works := problemOf[*revision.Problem](t, r, err).Maintenance
	equal(t, [3]string{"Works", "Works (2)", "24:00:00"}, [3]string{works[0].ID, works[1].ID, works[1].Start[0].String()})
}

func TestALongTrainStopsOnALongTrack(t *testing.T) {
	r, err := tables(t, importers.Options{}, calls, "train,length\nS 1,500\n", "station,track length\nMünsingen,200\n", "station,track,length\nMünsingen,2,600\n")
	p := problemOf[*revision.Problem](t, r, err)
	equal(t, []revision.Track{{ID: "1", Length: new(200.0)}, {ID: "2", Length: new(600.0)}}, p.Sections[2].Tracks)
	equal(t, "2", p.Trains[0].Events[2].Track)
}

func TestWhatIsNotReadIsNamed(t *testing.T) {
	r, err := tables(t, importers.Options{Kind: problem.Corridor},
		"train,station,time,weight,colour\n1,A,8:00,2,red,late\n1,B,8:10\n", "station,start,end\nA,8:00,9:00\n", "station,headway,max wait\nA,120,5 min\n")
	must(t, err)
	equal(t, []string{"colour", "column F"}, namesIn(r.LeftOut, "columns that were not read"))
	equal(t, []string{"weight", "max wait"}, namesIn(r.LeftOut, "a corridor problem has no use for"))
	equal(t, []string{"table.csv"}, namesIn(r.LeftOut, "closures, which a corridor problem does not have (--kind revision)"))

	r, err = tables(t, importers.Options{From: "Bern", To: "Münsingen", End: new(at(12, 0))}, calls,
		"train,weight,weight (t)\nIC 8,2,450\n", "station,start,end,reason\nThun,8:00,9:00,snow\nBern,3:00,4:00,\n")
	must(t, err)
	equal(t, []string{"weight (t)", "reason"}, namesIn(r.LeftOut, "columns that were not read"))
	equal(t, []string{"IC 8"}, namesIn(r.LeftOut, "rules of trains that are left out"))
	equal(t, []string{"table.csv, row 2"}, namesIn(r.LeftOut, "stations that are not in the problem"))
	equal(t, []string{"table.csv, row 3"}, namesIn(r.Assumed, "no train is planned"))

	path := filepath.Join(t.TempDir(), "plan.xlsx")
	_, err = importers.WriteTemplate(path, "")
	must(t, err)
	book, err := excelize.OpenFile(path)
	must(t, err)
	must(t, book.SetSheetVisible("Closures", false))
	must(t, book.Save())
	r, err = importers.Tables(t.Context(), []string{path}, importers.Options{})
	must(t, err)
	equal(t, []string{`plan.xlsx, sheet "Closures"`}, namesIn(r.LeftOut, "hidden"))
}

func TestBadRulesNameTheCell(t *testing.T) {
	const connections, shuttle = "from train,to train,station,min,max\n", "train,station,time\n1,A,8:00\n1,B,8:10\n1,C,8:20\n2,C,8:30\n2,B,8:40\n2,A,8:50\n"
	for want, contents := range map[string][]string{
		`row 2, column A: train "IC 9" is unknown; did you mean "IC 8"?`:   {calls, "train,weight\nIC 9,2\n"},
		`row 2, column B: "1.5" is not a whole number`:                     {calls, "train,weight\nIC 8,1.5\n"},
		`row 3, column B: train IC 8 has "3" here, but "2"`:                {calls, "train,weight\nIC 8,2\nIC 8,3\n"},
		`row 2, column B: "maybe" is neither yes nor no`:                   {calls, "train,fixed\nIC 8,maybe\n"},
		`row 2, column B: "10" is ambiguous: seconds or minutes`:           {calls, "train,max delay\nIC 8,10\n"},
		`row 2, column C: "-2" is negative`:                                {"station,1,2\nweight,1,-2\nA,8:00,9:00\nB,8:10,9:10\n", "train,fixed\n"},
		`row 2, column B: Bern has no track "7"; its tracks are 1, 2`:      {calls, "station,track,start,end\nBern,7,8:00,9:00\n"},
		"row 2: a closure needs an end":                                    {calls, "station,start\nBern,8:00\n"},
		"120 min do not fit between 08:00:00 and 09:00:00":                 {calls, "station,start,end,duration\nBern,8:00,9:00,2 h\n"},
		"the extra time is for one section; give Bern – Münsingen a row":   {calls, "from,to,extra (s)\nBern,Thun,30\n"},
		`column C: stop "Tun" is unknown; did you mean "Thun"?`:            {calls, connections + "S 1,IC 8,Tun\n"},
		"train 3 does not run through Bern; it runs from Münsingen to":     {calls + "3,Münsingen,,9:00\n3,Thun,9:10\n", connections + "S 1,3,Bern\n"},
		"column E: the most, 1 min, is less than the least, 2 min":         {calls, connections + "S 1,IC 8,Thun,120,60\n"},
		"column B: line 1 turns at A and C, not at B":                      {shuttle, "line,station,min turnaround,max turnaround\n1,B,5 min,9 min\n"},
		"a periodic problem needs the most time too":                       {shuttle, "line,min turnaround\n1,5 min\n"},
		"2 does not leave A in this direction":                             {shuttle, "train,station,earliest,latest\n2,A,0:00,0:05\n"},
		`"north" is no direction of line 1; write the station at which it`: {shuttle, "line,direction,station,earliest,latest\n1,north,B,0:00,0:05\n"},
	} {
		_, err := tables(t, importers.Options{}, contents...)
		failsWith(t, err, want)
	}
}

func TestAnUpdateKeepsTheRulesThatItDoesNotReplace(t *testing.T) {
	update := func(p problem.Problem, content string) string {
		r, err := importers.Update(p, []string{writeFile(t, content)}, importers.Options{})
		must(t, err)
		checkImport(t, r)
		text, err := json.Marshal(r.Problem)
		must(t, err)
		return string(text)
	}
	for kind, changes := range map[problem.Kind][][3]string{
		problem.Revision: {
			{"train,weight\nIC 2,7\n", `"weight":5`, `"weight":7`},
			{"from train,to train,station,min\nR 1,R 5,Dale,12 min\n", `"min":600`, `"min":720`},
			{"closure,from,to,track,start,end\nTamping,Beech,Cedar,2,8:05,8:35\n", `"duration":3300`, `"duration":1800`},
			{"station,max wait\nBeech,20 min\n", `"max_wait":1800`, `"max_wait":1200`},
		},
		problem.Periodic: {
			{"station,platforms\nBeech,3\n", `"platforms":2`, `"platforms":3`},
			{"line,station,earliest,latest\nR,Alder,9:00,9:07\n", `"00:05:00"]}]`, `"00:07:00"]}]`},
		},
	} {
		p := fromTemplate(t, kind).Problem
		text := update(p, "station,headway (min)\nBeech,3\n")
		for _, change := range changes {
			want := strings.Replace(text, change[1], change[2], 1)
			if text = update(p, change[0]); text != want || !strings.Contains(text, change[2]) {
				t.Errorf("%q gives\n%s, want\n%s", change[0], text, want)
			}
		}
	}
}
