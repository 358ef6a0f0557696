package report

import (
	"cmp"
	"fmt"
	"html/template"
	"io"
	"math"
	"slices"
	"strconv"

	"github.com/railmilp/railmilp/internal/typeset"
	"github.com/railmilp/railmilp/problem"
)

// Relaxation is the point at which a model's LP relaxation is optimal. It marshals to
// what `relax --json` prints.
type Relaxation struct {
	Problem problem.Problem `json:"-"`
	// Status is "optimal", "infeasible", "unbounded" or "unknown". Only the first has a Bound.
	Status   string   `json:"status"`
	Bound    *float64 `json:"lp_bound"`
	Maximise bool     `json:"maximise"`
	Rows     int      `json:"rows"`
	Columns  int      `json:"columns"`
	// Fractional counts the integer columns that are not whole, and Fractions lists the
	// first of them, those nearest to a half.
	Fractional int        `json:"fractional"`
	Fractions  []Fraction `json:"fractions"`
	// Clashing counts the clashes, and Clashes lists the first.
	Clashing int     `json:"clashing"`
	Clashes  []Clash `json:"clashes"`
	// Cuts lists valid inequalities that the point breaks, the most violated first.
	Cuts  []Cut    `json:"cuts"`
	Notes []string `json:"notes,omitempty"`
	// Layers holds the timetables to draw. Without any, the fractions are drawn.
	Layers []Layer `json:"-"`
}

// Layer is a timetable of some trains, which may break any rule.
type Layer struct {
	Solution problem.Solution
	// Weights gives, by train, the share of it that runs so. It is nil if all are whole.
	Weights map[string]float64
}

// Fraction is a column with its value.
type Fraction struct {
	Name  string  `json:"name"`
	Value float64 `json:"value"`
}

// Clash is a rule that a point breaks, with the columns and the rows that let it.
type Clash struct {
	problem.Violation
	Orders []Fraction `json:"orders"`
	Rows   []Row      `json:"rows"`
}

// Row is a row of a model at a point. Its M is 0 if it has none.
type Row struct {
	Name  string  `json:"name"`
	Text  string  `json:"row"`
	M     float64 `json:"m"`
	Slack float64 `json:"slack"`
}

// Cut is a valid inequality, with the amount by which a point breaks it.
type Cut struct {
	Family    string  `json:"family"`
	Name      string  `json:"name"`
	Text      string  `json:"row"`
	Violation float64 `json:"violation"`
	// Inequality is its family's in general, and Why the reason that it is valid.
	Inequality string `json:"-"`
	Why        string `json:"-"`
}

// Headline gives the bound and the counts in one line.
func (r *Relaxation) Headline() string {
	switch {
	case r.Bound != nil:
		return fmt.Sprintf("LP bound %s, with %s and %s", exactly(*r.Bound), counted(r.Fractional, "fractional column"), r.clashCount())
	case r.Status == "unknown":
		return fmt.Sprintf("the LP of %d rows was not solved in time; raise --time-limit", r.Rows)
	}
	return "the LP relaxation is " + r.Status
}

func (r *Relaxation) clashCount() string {
	if r.Clashing == 1 {
		return "1 clash"
	}
	return fmt.Sprintf("%d clashes", r.Clashing)
}

// exactly writes a number with up to four decimals, so that a fraction never looks whole.
func exactly(x float64) string {
	scale := 1e4
	if off := math.Abs(x - math.Round(x)); off < 1e-4 {
		scale = 1e6
	} else if math.Abs(x) >= 10 && off >= 0.01 {
		scale = 100
	}
	return strconv.FormatFloat(math.Round(x*scale)/scale+0, 'f', -1, 64)
}

// formula is mathematics for a page.
func formula(text string) template.HTML {
	if text == "" {
		return ""
	}
	return template.HTML(typeset.MathML(text)) //nolint:gosec // MathML escapes all text
}

// WriteHTML writes one page with the picture, the clashes and the cuts. It needs no other
// file and no script. Of the options it reads the titles, Start and End.
func (r *Relaxation) WriteHTML(w io.Writer, opts Options) error {
	sketches, err := sketchAll([]*Relaxation{r}, opts)
	if err != nil {
		return err
	}
	type family struct {
		Cut
		Math template.HTML
	}
	var families []family
	for _, cut := range r.Cuts {
		if !slices.ContainsFunc(families, func(f family) bool { return f.Family == cut.Family }) {
			families = append(families, family{cut, formula(cut.Inequality)})
		}
	}
	return writePage(w, "relaxation.html", struct {
		*Relaxation
		sketch
		Title    string
		Families []family
		Exactly  func(float64) string
		Tidy     func(string) string
	}{r, sketches[0], cmp.Or(opts.Title, opts.Source), families, exactly, typeset.Tidy})
}
