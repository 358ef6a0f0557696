package importers_test

import (
	"strings"
	"testing"

	"github.com/railmilp/railmilp/internal/test/testenv"
	"github.com/railmilp/railmilp/problem/importers"
	"github.com/railmilp/railmilp/problem/periodic"
)

// graphic has an IC from A through B, without a stop, to C every 20 minutes, with
// its second section drawn backwards, and a one-way S from C over B to A every 30.
const graphic = `{
"nodes": [
 {"id": 1, "betriebspunktName": "A", "fullName": "Aarau", "ports": [{}], "connectionTime": 4},
 {"id": 2, "betriebspunktName": "B", "ports": [{}],
  "transitions": [{"port1Id": 3, "port2Id": 2, "isNonStopTransit": true}, {"port1Id": 6, "port2Id": 7}],
  "trainrunCategoryHaltezeiten": {"HaltezeitD": {"haltezeit": 1}}},
 {"id": 3, "betriebspunktName": "C", "ports": [{}]}],
"trainrunSections": [
 {"trainrunId": 1, "sourceNodeId": 1, "sourcePortId": 1, "targetNodeId": 2, "targetPortId": 2, "travelTime": {"time": 10}, "backwardTravelTime": {"time": 11}},
 {"trainrunId": 2, "sourceNodeId": 2, "sourcePortId": 7, "targetNodeId": 1, "targetPortId": 8, "travelTime": {"time": 12}, "sourceDeparture": {"time": 1}},
 {"trainrunId": 1, "sourceNodeId": 3, "sourcePortId": 4, "targetNodeId": 2, "targetPortId": 3, "travelTime": {"time": 5}},
 {"trainrunId": 2, "sourceNodeId": 3, "sourcePortId": 5, "targetNodeId": 2, "targetPortId": 6, "travelTime": {"time": 18},
  "sourceDeparture": {"time": 40}, "targetArrival": {"time": 58}}],
"trainruns": [
 {"id": 1, "name": "5", "categoryId": 0, "frequencyId": 0},
 {"id": 2, "name": "9", "categoryId": 1, "frequencyId": 1, "direction": "one_way"},
 {"id": 3, "name": "draft", "categoryId": 1, "frequencyId": 1}],
"metadata": {
 "trainrunCategories": [{"id": 0, "shortName": "IC", "sectionHeadway": 3}, {"id": 1, "shortName": "S", "fachCategory": "HaltezeitD"}],
 "trainrunFrequencies": [{"id": 0, "frequency": 20}, {"id": 1, "frequency": 30}]}}`

func TestNetzgrafik(t *testing.T) {
	r, err := importers.Netzgrafik(writeFile(t, graphic), importers.Options{Demand: writeFile(t, "from,to,passengers\nAarau,C,7\n")})
	p := problemOf[*periodic.Problem](t, r, err)
	equal(t, []periodic.Line{
		{ID: "IC 5", Frequency: 3, Calls: []periodic.Call{{Station: "A"}, {Station: "B", Run: 600, RunBack: new(int64(660)), Stop: new(false)}, {Station: "C", Run: 300}}},
		{ID: "S 9", Frequency: 2, OneWay: true, Calls: []periodic.Call{{Station: "C"}, {Station: "B", Run: 1080, Dwell: [2]int64{60, 300}}, {Station: "A", Run: 720}}},
	}, p.Lines)
	equal(t, [3]int64{3600, 240, 180}, [3]int64{p.Period, p.MinTransfer, p.Stations[0].ArrivalHeadway})
	equal(t, []periodic.Segment{{From: "A", To: "B", Tracks: 2}, {From: "B", To: "C", Tracks: 4}}, p.Segments) // the IC must overtake
	equal(t, "A", p.Demand[0].From)
	equal(t, []string{"S draft"}, namesIn(r.LeftOut, "without sections"))
	equal(t, "01:01:00", r.Planned.Lines[1].Out[1].Departure.String())
}

func TestBadNetzgrafiks(t *testing.T) {
	for want, change := range map[string][2]string{
		"trainrunSections[0]: there is no node with id 9": {`"sourceNodeId": 1`, `"sourceNodeId": 9`},
		"trainruns[0]: frequencyId 7":                     {`"frequencyId": 0`, `"frequencyId": 7`},
		"no file of the Netzgrafik-Editor":                {`"trainruns"`, `"trains"`},
	} {
		_, err := importers.Netzgrafik(writeFile(t, strings.Replace(graphic, change[0], change[1], 1)), importers.Options{})
		failsWith(t, err, want)
	}
}

func TestTheSwissNetzgrafikKeepsItsLines(t *testing.T) {
	r, err := importers.Netzgrafik(testenv.Shared(t, "data", "netzgrafik", "switzerland.json"), importers.Options{})
	p := problemOf[*periodic.Problem](t, r, err)
	equal(t, [3]int{23, 51, 7200}, [3]int{len(p.Lines), len(p.Stations), int(p.Period)})
}
