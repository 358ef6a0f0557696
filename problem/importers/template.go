package importers

import (
	"cmp"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/railmilp/railmilp/internal/files/atomicfile"
	"github.com/railmilp/railmilp/internal/files/sheet"
	"github.com/railmilp/railmilp/problem"
)

// The templates. A blank line parts the sheets, and each starts with its name.
const (
	revisionTemplate = `Timetable
train,station,arrival,departure,track
R 1,Alder,,8:00,
R 1,Beech,8:10,8:11,1
R 1,Cedar,8:21,8:22,
R 1,Dale,8:30,,
IC 2,Alder,,8:20,
IC 2,Cedar,8:34,8:36,
IC 2,Dale,8:42,,
R 3,Dale,,8:02,
R 3,Cedar,8:10,8:11,
R 3,Beech,8:21,8:22,2
R 3,Alder,8:32,,
Freight 4,Alder,,8:25,
Freight 4,Dale,9:01,,
R 5,Dale,,8:50,
R 5,Cedar,8:58,8:59,
R 5,Beech,9:09,9:10,2
R 5,Alder,9:20,,

Trains
train,weight,cancel cost,fixed,max delay (min),length (m)
R 1,,,yes,,120
IC 2,5,,,15,300
R 3,2,,,,120
Freight 4,,20000,,,600
R 5,2,,,,120

Stations
station,km,tracks,line tracks,headway (min),max wait (min),line max wait (min)
Alder,0,3,2,3,,2
Beech,12,3,2,3,30,2
Cedar,24,3,2,3,,2
Dale,33,3,,,,

Tracks
station,track,length (m)
Beech,1,400
Beech,2,400
Beech,3,750

Closures
closure,station,from,to,track,start,end,duration (min)
Tamping,,Beech,Cedar,2,8:05,9:00,

Speed restrictions
from,to,start,end,extra (min)
Alder,Beech,8:15,10:00,2

Connections
from train,to train,station,min (min),max (min),break cost
R 1,IC 2,Cedar,4,,3000
R 1,R 5,Dale,10,,`

	periodicTemplate = `Timetable
line,train,station,arrival,departure
R,R 1,Alder,,8:00
R,R 1,Beech,8:10,8:11
R,R 1,Cedar,8:21,
R,R 2,Cedar,,8:39
R,R 2,Beech,8:49,8:50
R,R 2,Alder,9:00,
S,S 1,Beech,,8:15
S,S 1,Dale,8:27,
S,S 2,Dale,,8:33
S,S 2,Beech,8:45,

Stations
station,platforms,headway (min)
Beech,2,3

Segments
from,to,tracks,arrival headway (min),departure headway (min)
Alder,Beech,2,2,2
Beech,Dale,1,,

Turnarounds
line,station,min turnaround (min),max turnaround (min)
R,Cedar,8,20
S,Dale,5,10

Connections
station,from line,from direction,to line,to direction,min (min),max (min)
Beech,R,Cedar,S,Dale,3,6

Departures
line,direction,station,earliest,latest
R,Cedar,Alder,8:00,8:05

Demand
from,to,passengers
Alder,Cedar,200
Alder,Dale,80
Dale,Cedar,30`

	corridorTemplate = `Timetable
train,station,arrival,departure,profit
R 1,Alder,,8:00,100
R 1,Beech,8:10,8:11,
R 1,Cedar,8:21,,
IC 2,Alder,,8:05,300
IC 2,Cedar,8:19,,

Stations
station,km,headway (min)
Alder,0,3
Beech,12,3
Cedar,24,3`
)

// WriteTemplate writes a small example of each table that [Tables] reads for a kind
// of problem, by default revision: as a workbook if the path ends in ".xlsx", and
// otherwise as a folder of CSV files. It returns the files, and replaces none.
func WriteTemplate(path string, kind problem.Kind) (files []string, err error) {
	text := map[problem.Kind]string{problem.Revision: revisionTemplate, problem.Periodic: periodicTemplate, problem.Corridor: corridorTemplate}[cmp.Or(kind, problem.Revision)]
	ending := strings.ToLower(filepath.Ext(path))
	switch _, err := os.Lstat(path); {
	case text == "":
		return nil, fmt.Errorf("there is no template of a %s problem; choose corridor, revision or periodic", kind)
	case err == nil:
		return nil, fmt.Errorf("%s exists, and a template replaces nothing; choose another name", path)
	case ending == ".xlsx":
		return []string{path}, atomicfile.WriteZipped(path, func(w io.Writer) error { return sheet.WriteWorkbook(w, templateSheets(text)) })
	case ending != "":
		return nil, fmt.Errorf("a template has several tables, which %s cannot hold; end the name in .xlsx, or name a folder for CSV files", path)
	}
	if err := os.Mkdir(path, 0o777); err != nil {
		return nil, err
	}
	for _, s := range templateSheets(text) {
		file := filepath.Join(path, strings.ReplaceAll(strings.ToLower(s.Name), " ", "-")+".csv")
		if err := atomicfile.WriteZipped(file, func(w io.Writer) error { return sheet.WriteCSV(w, s.Header, s.Rows) }); err != nil {
			return nil, err
		}
		files = append(files, file)
	}
	return files, nil
}

func templateSheets(text string) (sheets []sheet.Sheet) {
	for block := range strings.SplitSeq(text, "\n\n") {
		lines := strings.Split(block, "\n")
		s := sheet.Sheet{Name: lines[0], Header: strings.Split(lines[1], ",")}
		for _, line := range lines[2:] {
			var row []sheet.Value
			for cell := range strings.SplitSeq(line, ",") {
				row = append(row, templateValue(cell))
			}
			s.Rows = append(s.Rows, row)
		}
		sheets = append(sheets, s)
	}
	return sheets
}

func templateValue(text string) sheet.Value {
	if n, err := strconv.ParseInt(text, 10, 64); err == nil {
		return sheet.Int(n)
	}
	if seconds, err := sheet.NewClock(nil).Seconds(text); err == nil {
		return sheet.Time(seconds)
	}
	return sheet.Text(text)
}
