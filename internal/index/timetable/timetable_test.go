package timetable_test

import (
	"os"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/railmilp/railmilp/internal/files/sheet"
	"github.com/railmilp/railmilp/internal/index/timetable"
	"github.com/railmilp/railmilp/internal/test/testenv"
	"github.com/railmilp/railmilp/problem"
	"github.com/railmilp/railmilp/problem/corridor"
	"github.com/railmilp/railmilp/problem/dispatch"
	"github.com/railmilp/railmilp/problem/periodic"
	"github.com/railmilp/railmilp/problem/revision"
)

// expect checks the table of the problem and solution that package report draws in its tests.
func expect[P problem.Problem](t *testing.T, kind string, parse func([]byte) (P, error), want string) {
	t.Helper()
	must := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	data, err := os.ReadFile(testenv.Root("report", "testdata", kind+".json"))
	must(err)
	p, err := parse(data)
	must(err)
	data, err = os.ReadFile(testenv.Root("report", "testdata", kind+".solution.json"))
	must(err)
	s, err := p.ParseSolution(data)
	must(err)
	var got strings.Builder
	header, rows := timetable.Table(p, s)
	must(sheet.WriteCSV(&got, header, rows))
	if diff := cmp.Diff(want, got.String()); diff != "" {
		t.Error(diff)
	}
}

func TestCorridor(t *testing.T) {
	expect(t, "corridor", corridor.Parse, "\ufeff"+`train,station,arrival,departure,planned_arrival,planned_departure,delay_seconds,status
S 1,北京西,,08:00:00,,08:00:00,0,runs
S 1,Zürich & <b>,08:10:00,08:11:00,08:10:00,08:11:00,0,runs
S 1,'=1+1,08:31:00,,08:31:00,,0,runs
</script><img src=x>,北京西,,08:06:00,,08:01:00,300,runs
</script><img src=x>,Zürich & <b>,08:16:00,,08:11:00,,300,runs
S 3,Zürich & <b>,,,,08:12:00,,cancelled
S 3,'=1+1,,,08:32:00,,,cancelled
`)
}

func TestRevision(t *testing.T) {
	expect(t, "revision", revision.Parse, `train,section,type,begin,end,track,stop,planned_begin,planned_end,planned_track,delay_seconds
R 1,Aarau,station,08:06:00,08:06:00,1,no,08:00:00,08:00:00,1,360
R 1,line,line,08:06:00,08:16:00,1,no,08:00:00,08:10:00,1,360
R 1,Brugg,station,08:16:00,08:16:00,1,no,08:10:00,08:10:00,1,360
Freight,Brugg,station,08:20:00,08:20:00,1,no,,,,
Freight,line,line,08:20:00,08:35:00,1,no,,,,
Freight,Aarau,station,08:35:00,08:35:00,1,no,,,,
Tamping,line,maintenance,07:45:00,08:05:00,1,,,,,
`)
}

func TestPeriodic(t *testing.T) {
	expect(t, "periodic", periodic.Parse, `train,line,direction,station,arrival,departure,stop,lane
Main out 1,Main,out,A,,00:25:00,yes,1
Main out 1,Main,out,B,00:35:00,00:36:00,yes,1
Main out 1,Main,out,C,00:46:00,,yes,
Main out 2,Main,out,A,,00:55:00,yes,1
Main out 2,Main,out,B,01:05:00,01:06:00,yes,1
Main out 2,Main,out,C,01:16:00,,yes,
Branch out 1,Branch,out,B,,00:10:00,yes,1
Branch out 1,Branch,out,D,00:20:00,,yes,
Branch back 1,Branch,back,D,,00:30:00,yes,1
Branch back 1,Branch,back,B,00:41:00,,yes,
`)
}

func TestDispatch(t *testing.T) {
	expect(t, "dispatch", dispatch.Parse, `train,operation,name,start,end,start_seconds,resources,cost
East,0,,00:00:00,00:01:00,0,loop 1,0
East,1,,00:01:00,00:02:40,60,bridge,0
East,2,,00:02:40,,160,,0
West,0,,00:00:00,00:03:00,0,loop 2,0
West,1,,00:03:00,00:04:40,180,bridge,0
West,2,,00:04:40,,280,,120
`)
}
