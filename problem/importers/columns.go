package importers

import (
	"regexp"
	"slices"
	"strings"

	"golang.org/x/text/width"

	"github.com/railmilp/railmilp/internal/files/sheet"
	"github.com/railmilp/railmilp/problem"
)

// column is the meaning of a table's column.
type column int

const (
	colTrain column = iota
	colLabel        // a word that means the train only if no other column does
	colStation
	colArrival
	colDeparture
	colTime
	colSequence
	colStop
	colTrack
	colRoute
	colProfit
	colType
	colKm
	colTracks
	colLineTracks
	colHeadway
	colArrivalHeadway
	colDepartureHeadway
	colClearance
	colFrom
	colTo
	colPassengers
	colPlatforms
	colTrackLength
	colMaxWait
	colLineMaxWait
	colWeight
	colCancelCost
	colFixed
	colMaxDelay
	colLength
	colWork
	colBegin
	colEnd
	colLatest
	colDuration
	colExtra
	colFromTrain
	colToTrain
	colDirection
	colFromDirection
	colToDirection
	colMin
	colMax
	colBreakCost
	colMinTurn
	colMaxTurn
	columnCount
)

// titles returns the folded headers that a column may have, the best first.
func (c column) titles() []string {
	return strings.Fields([columnCount]string{
		colTrain: "train trainid trainno trainnr trainnumber trainname trip tripid service zug zugnummer zugnr tren treno 车次 列车 " +
			"trainnum traincode trainrun trains serviceid serviceno servicenumber tripno tripnumber tripname headcode zuge zugname trein treinnummer " +
			"numerodetrain numerodutrain ntrain numerotreno tag tog juna vlak pociag comboio поезд 列車 列車番号 车次号",
		colLabel:            "number no nr num nummer numero n id run runno runnumber course kurs fahrt journey code name",
		colStation:          "station stationname stationid stopname stopid stop location place section bahnhof haltestelle betriebsstelle gare estacion stazione 车站 站名",
		colArrival:          "arrival arrivaltime arr arrtime arrive arrives ankunft an ank arrivee llegada arrivo 到达 到达时间 到点",
		colDeparture:        "departure departuretime dep deptime depart departs abfahrt ab abf salida partenza 出发 出发时间 发车时间 开点",
		colTime:             "time zeit uhrzeit heure hora 时间",
		colSequence:         "sequence stopsequence seq order reihenfolge 站序",
		colStop:             "stops stop stopping halt",
		colTrack:            "track platform gleis voie 股道",
		colRoute:            "line route linie ligne",
		colProfit:           "profit",
		colType:             "type",
		colKm:               "km kilometre kilometer kilometres kilometers kilometrage distance position 里程",
		colTracks:           "tracks stationtracks numberoftracks gleise voies 股道数",
		colLineTracks:       "linetracks trackstonext streckengleise",
		colHeadway:          "headway minheadway zugfolgezeit",
		colArrivalHeadway:   "arrivalheadway",
		colDepartureHeadway: "departureheadway",
		colClearance:        "clearance",
		colFrom:             "from origin fromstation fromstop fromstopid von de 起点",
		colTo:               "to destination tostation tostop tostopid nach vers 终点",
		colPassengers:       "passengers demand riders trips pax count volume reisende fahrgaste voyageurs 客流",
		colPlatforms:        "platforms numberofplatforms bahnsteige",
		colTrackLength:      "tracklength usablelength platformlength gleislange nutzlange",
		colMaxWait:          "maxwait maximumwait maxwaiting stationmaxwait",
		colLineMaxWait:      "linemaxwait maxlinewait maxwaitonline maxwaittonext",
		colWeight:           "weight",
		colCancelCost:       "cancelcost cancellationcost cancelationcost",
		colFixed:            "fixed",
		colMaxDelay:         "maxdelay maximumdelay",
		colLength:           "length trainlength lange zuglange",
		colWork:             "closure work works maintenance sperrung",
		colBegin:            "begin start starttime begintime earliest earlieststart earliestdeparture beginn",
		colEnd:              "end endtime until ende bis",
		colLatest:           "latest lateststart latestdeparture",
		colDuration:         "duration dauer",
		colExtra:            "extra extratime extrarunningtime timeloss",
		colFromTrain:        "fromtrain fromline feeder",
		colToTrain:          "totrain toline onward",
		colDirection:        "direction towards",
		colFromDirection:    "fromdirection",
		colToDirection:      "todirection",
		colMin:              "min minimum mintime minimumtime mintransfer minchange",
		colMax:              "max maximum maxtime maximumtime maxtransfer maxchange",
		colBreakCost:        "breakcost",
		colMinTurn:          "minturnaround minimumturnaround turnaroundmin turnaround",
		colMaxTurn:          "maxturnaround maximumturnaround turnaroundmax",
	}[c])
}

func (c column) isTitle(text string) bool {
	title, _ := splitTitle(text)
	return slices.Contains(c.titles(), title)
}

var titleUnit = regexp.MustCompile(`(?i)\s*[(\[]([^)\]]*)[)\]]$|[ _](?:in )?(s|sec|secs|seconds|min|mins|minutes|h|hours|m|km)$`)

// splitTitle folds a header, and returns the seconds in its unit, or 0.
func splitTitle(text string) (title string, unit float64) {
	text = width.Fold.String(text)
	m := titleUnit.FindStringSubmatch(text)
	if m == nil || len(m[0]) == len(text) || sheet.Fold(text) == "turnaroundmin" {
		return sheet.Fold(text), 0
	}
	switch name := sheet.Fold(m[1] + m[2]); {
	case strings.HasPrefix(name, "min"):
		unit = 60
	case name == "s" || strings.HasPrefix(name, "sec"):
		unit = 1
	case name == "h" || strings.HasPrefix(name, "hour"):
		unit = hour
	case name == "t" || name == "kg" || strings.HasPrefix(name, "ton"): // a mass is not the weight of a delay
		return sheet.Fold(text), 0
	}
	return sheet.Fold(strings.TrimSuffix(text, m[0])), unit
}

// unitIn returns the word for a unit at the end of a header, or "".
func unitIn(title string) string {
	if m := titleUnit.FindStringSubmatch(width.Fold.String(title)); m != nil {
		return sheet.Fold(m[1] + m[2])
	}
	return ""
}

// metresIn returns the metres in a unit of length, or 0 if the word is none.
func metresIn(unit string) float64 {
	if strings.Contains(unit, "km") {
		return 1000
	}
	switch strings.TrimSuffix(strings.TrimPrefix(unit, "in"), "s") {
	case "m", "metre", "meter":
		return 1
	case "kilometre", "kilometer":
		return 1000
	case "mi", "mile":
		return 1609.344
	case "yd", "yard":
		return 0.9144
	case "ft", "feet":
		return 0.3048
	}
	return 0
}

// usedBy reports whether a kind of problem has a use for a column.
func (c column) usedBy(kind problem.Kind) bool {
	switch c {
	case colProfit:
		return kind == problem.Corridor
	case colTrack, colTrackLength, colMaxWait, colLineMaxWait, colWeight, colCancelCost, colFixed, colMaxDelay, colLength, colBreakCost:
		return kind == problem.Revision
	case colRoute, colFromDirection, colToDirection:
		return kind == problem.Periodic
	case colTracks, colLineTracks, colPlatforms, colClearance:
		return kind != problem.Corridor
	case colArrivalHeadway:
		return kind != problem.Revision
	}
	return true
}
