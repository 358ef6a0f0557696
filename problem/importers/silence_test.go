package importers_test

import (
	"testing"

	"github.com/railmilp/railmilp/problem"
	"github.com/railmilp/railmilp/problem/corridor"
	"github.com/railmilp/railmilp/problem/importers"
	"github.com/railmilp/railmilp/problem/pesp"
	"github.com/railmilp/railmilp/problem/revision"
)

const oneRun = "train,station,time\nA,X,8:00\nA,Y,8:10\n"

func TestTheDatesOfAllTimetablesCountFromOneMidnight(t *testing.T) {
	evening := "train,station,time\nA,X,2024-05-06 23:40\nA,Y,2024-05-06 23:58\n"
	night := "Station,S 2\nX,2024-05-07 00:10\nY,2024-05-07 00:30\n"
	for _, files := range [][]string{{evening, night}, {night, evening}} {
		r, err := tables(t, importers.Options{}, files...)
		equal(t, []string{"A: X 23:40, Y 23:58", "S 2: X 24:10, Y 24:30"}, trainsOf(t, r, err))
	}
	r, err := tables(t, importers.Options{}, evening, "train,station,time\nB,X,1899-12-31 08:00\nB,Y,1899-12-31 08:10\n")
	equal(t, []string{"B: X 08:00, Y 08:10", "A: X 23:40, Y 23:58"}, trainsOf(t, r, err))
}

func TestRunsOfOneNameAreNotJoinedByATrainThatNobodyListed(t *testing.T) {
	r, err := tables(t, importers.Options{Kind: problem.Revision}, "train,station,arrival,departure\nS1,X,,8:00\nS1,Y,8:10,\nS1,X,,9:00\nS1,Y,9:10,\n")
	var runs []string
	for _, train := range problemOf[*revision.Problem](t, r, err).Trains {
		runs = append(runs, train.ID+" "+train.Events[0].Begin.String())
	}
	equal(t, []string{"S1 08:00:00", "S1 (2) 09:00:00"}, runs)
	equal(t, []string{"S1"}, namesIn(r.Assumed, "several runs"))

	r, err = tables(t, importers.Options{}, "train,station,arrival,departure\nS1,W,,7:50\nS1,X,8:00,\nS1,Y,,8:10\nS1,Z,8:20,\n")
	equal(t, []string{"S1: W 07:50, X 08:00, Y 08:10, Z 08:20"}, trainsOf(t, r, err))
}

func TestAGridLosesNoTimeInSilence(t *testing.T) {
	r, err := tables(t, importers.Options{}, "Station,,S 1,S 2\nX,dep,8:00,9:00\nY,arr,8:10-8:15,\n,dep,,9:10-9:12\nZ,arr,8:30,9:30\n")
	equal(t, []string{"S 1: X 08:00, Y 08:10-08:15, Z 08:30", "S 2: X 09:00, Y 09:10-09:12, Z 09:30"}, trainsOf(t, r, err))
	equal(t, nil, namesIn(r.LeftOut, ""))

	r, err = tables(t, importers.Options{}, "Station,S 1\nX,8:00\nY,8:10\n,8:12\n,8:20\nZ,8:30\n")
	must(t, err)
	equal(t, []string{"Y"}, namesIn(r.LeftOut, "beyond two"))
}

func TestRowsOfATrainThatDisagreeGetARemark(t *testing.T) {
	const rows = "train,station,time,profit,line\nA,X,12:00,100,L1\nA,Y,12:10,300,L2\nB,X,12:30,70,L3\nB,Y,12:40,70.0,l3\n"
	for kind, words := range map[problem.Kind]string{problem.Corridor: "several profits", problem.Periodic: "several lines"} {
		r, err := tables(t, importers.Options{Kind: kind}, rows)
		must(t, err)
		equal(t, []string{"A"}, namesIn(r.Assumed, words))
	}
}

func TestTheUnitInAHeaderIsHeeded(t *testing.T) {
	for title, km := range map[string]float64{"km": 5000, "distance (km)": 5000, "distance (m)": 5, "position [miles]": 8046.72} {
		r, err := tables(t, importers.Options{}, oneRun, "station,"+title+"\nX,0\nY,5000\n")
		equal(t, km, *problemOf[*corridor.Problem](t, r, err).Stations[1].Km)
	}
	for title, metres := range map[string]float64{"length": 500, "length (m)": 500, "length (ft)": 152.4} {
		r, err := tables(t, importers.Options{}, oneRun, "train,"+title+"\nA,500\n")
		equal(t, metres, problemOf[*revision.Problem](t, r, err).Trains[0].Length)
	}
	r, err := tables(t, importers.Options{}, oneRun, "station,headway (trains/h)\nX,20\n")
	must(t, err)
	equal(t, []string{"headway (trains/h)"}, namesIn(r.Assumed, "read as seconds"))
}

func TestAnUpdateReadsADepartureHeadwayAsAnImportDoes(t *testing.T) {
	r, err := tables(t, importers.Options{Kind: problem.Revision}, oneRun)
	table := []string{writeFile(t, "station,departure headway\nX,300\n")}
	r, err = importers.Update(problemOf[*revision.Problem](t, r, err), table, importers.Options{})
	equal(t, 300, *problemOf[*revision.Problem](t, r, err).Sections[1].Headway)

	_, err = importers.Update(&pesp.Problem{}, table, importers.Options{})
	failsWith(t, err, "but not a pesp problem")
}

func TestATripThatOnlyStopTimesHasIsNamed(t *testing.T) {
	r, err := valley().with("stop_times.txt", "ghost,8:00:00,8:00:00,a1,1\nghost,8:30:00,8:30:00,d,2\n").read(t, aToD())
	equal(t, valleyTrains(), trainsOf(t, r, err))
	equal(t, []string{"ghost"}, namesIn(r.LeftOut, "not in trips.txt"))
}
