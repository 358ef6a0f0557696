package report

import (
	"math"
	"slices"

	"github.com/railmilp/railmilp/report/internal/canvas"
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
}

// row is a named height.
type row struct {
	Name string  `json:"name"`
	Y    float64 `json:"y"`
}

// spot is a time and a height.
type spot [2]float64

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
}

// figure is a train, a work or a conflict.
type figure struct {
	Name  string   `json:"name"`
	Note  string   `json:"note,omitempty"`
	Style int      `json:"style"`
	Paths [][]spot `json:"paths"`
}

// add adds a figure, unless it has no paths.
func (s *scene) add(look style, name, note string, paths ...[]spot) {
	if paths = slices.DeleteFunc(paths, func(path []spot) bool { return len(path) == 0 }); len(paths) == 0 {
		return
	}
	i := slices.Index(s.Styles, look)
	if i < 0 {
		i, s.Styles = len(s.Styles), append(s.Styles, look)
	}
	s.Figures = append(s.Figures, figure{Name: name, Note: note, Style: i, Paths: paths})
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
