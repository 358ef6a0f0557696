package report

import (
	"math"
	"slices"

	"github.com/railmilp/railmilp/report/internal/canvas"
	"github.com/railmilp/railmilp/report/internal/railway"
)

// scene is what a diagram shows. Time runs to the right in seconds, and y runs
// down from 0 to Depth, by about 1 a row. The HTML page's script draws it too.
type scene struct {
	Title    string   `json:"title"`
	Subtitle string   `json:"subtitle"`
	Start    int64    `json:"start"`
	End      int64    `json:"end"`
	Depth    float64  `json:"depth"`
	Rows     []row    `json:"rows"`
	Styles   []style  `json:"styles"`
	Figures  []figure `json:"figures"`
	// Period, if not 0, is the time after which the picture repeats.
	Period int64 `json:"period"`
	// Chart says that the rows are evenly spaced and hold bars.
	Chart bool `json:"chart"`
}

// row is a named height.
type row struct {
	Name string  `json:"name"`
	Y    float64 `json:"y"`
	Km   string  `json:"km,omitempty"`
	// Rank decides which rows are named where there is no room for all.
	Rank int `json:"rank"`
	// Ruled says that a line is drawn across at its height.
	Ruled bool `json:"ruled,omitempty"`
	// Lane, if not 0, makes it a track of a station, of this height.
	Lane float64 `json:"lane,omitempty"`
	// names are those by which --from and --to find it, and extent is what they then include.
	names  []string
	extent railway.Extent
}

// Ranks of rows.
const (
	sectionRank = iota
	stationRank
	terminusRank
	// addedRank is that of a station where an added train starts or ends.
	addedRank
)

// spot is a time and a height.
type spot = railway.Point

// form is how a figure's paths are drawn.
type form string

const (
	asLine form = "line"
	asBox  form = "box"  // each path is two opposite corners
	asBand form = "band" // as a box, but over all time
	asMark form = "mark" // each path is one spot
)

// style is the look of some figures. Those of a lower layer are drawn first.
type style struct {
	canvas.Paint
	// Legend explains it, if it is not "".
	Legend string `json:"legend"`
	Form   form   `json:"form"`
	Layer  int    `json:"layer"`
	// Labelled says that its figures' names are written beside them.
	Labelled bool `json:"labelled"`
	// Hidden says that its figures show only on the HTML page, while their train is picked out.
	Hidden bool `json:"hidden,omitempty"`
}

// figure is a train, a work or a conflict.
type figure struct {
	Name string `json:"name"`
	// Label, if not "", is written beside it instead of its name.
	Label  string   `json:"label,omitempty"`
	Note   string   `json:"note,omitempty"`
	Style  int      `json:"style"`
	Paths  [][]spot `json:"paths"`
	Stamps []stamp  `json:"stamps,omitempty"`
	// calls are its times in stations.
	calls []railway.Call
	// way is where its train runs. Other figures have none.
	way way
}

// way is a set of directions.
type way struct{ down, up bool }

// stamp is a small text at a point of a figure, which is written if there is room.
type stamp struct {
	Text string    `json:"text"`
	At   spot      `json:"at"`
	Kind stampKind `json:"kind"`
	// Side is where it stands: -1, 0 or 1 to the right, and then down.
	Side [2]float64 `json:"side"`
	// Seconds is the length of the wait or the stop that it is about.
	Seconds float64 `json:"seconds,omitempty"`
}

type stampKind string

const (
	remarkStamp stampKind = "remark"
	minuteStamp stampKind = "minute"
	trackStamp  stampKind = "track"
)

// add adds a figure, unless it has no paths. The result is valid until the next call.
func (s *scene) add(look style, name, note string, paths ...[]spot) *figure {
	if paths = slices.DeleteFunc(paths, func(path []spot) bool { return len(path) == 0 }); len(paths) == 0 {
		return &figure{}
	}
	s.Figures = append(s.Figures, figure{Name: name, Note: note, Style: s.styleIndex(look), Paths: paths})
	return &s.Figures[len(s.Figures)-1]
}

func (s *scene) styleIndex(look style) int {
	if !slices.Contains(s.Styles, look) {
		s.Styles = append(s.Styles, look)
	}
	return slices.Index(s.Styles, look)
}

// repeated returns a path or, if the picture has a period, each copy of it that is in view.
func (s *scene) repeated(path []spot) [][]spot {
	if s.Period == 0 || len(path) == 0 {
		return [][]spot{path}
	}
	period := float64(s.Period)
	var copies [][]spot
	first := math.Ceil((float64(s.Start) - path[len(path)-1][0]) / period)
	for n := first; path[0][0]+n*period <= float64(s.End) && len(copies) < maxCopies; n++ {
		moved := slices.Clone(path)
		for i := range moved {
			moved[i][0] += n * period
		}
		copies = append(copies, moved)
	}
	return copies
}

// maxCopies limits how often a train is repeated.
const maxCopies = 200
