package report

import (
	"bytes"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/railmilp/railmilp/benchmarks/generate"
	"github.com/railmilp/railmilp/problem"
	"github.com/railmilp/railmilp/problem/corridor"
)

// asRequested returns the point at which every train of a corridor runs as it asks to.
func asRequested(p *corridor.Problem) *Relaxation {
	r := &Relaxation{Problem: p, Status: "optimal", Bound: new(753.0), Layers: []Layer{{Solution: p.Ideal()}}}
	for _, v := range p.Conflicts() {
		r.Clashes = append(r.Clashes, Clash{v, []Fraction{{hostile, 0.9983}}, []Row{{Text: hostile + " ≥ 0.30000000000000004", M: 86400}}})
	}
	r.Clashing, r.Cuts = len(r.Clashes), []Cut{{Family: "mine", Text: hostile, Violation: 2, Inequality: "Σ[<b>] x[" + hostile + "] ≤ 1"}}
	return r
}

func clashing(t *testing.T) *Relaxation {
	t.Helper()
	p, _ := load(t, problem.Corridor)
	return asRequested(p.(*corridor.Problem)) //nolint:forcetypeassert // it was asked for
}

// stepThroughRungs uses a page of two rungs, of which the second has the pictures.
func stepThroughRungs(b browser) {
	b.shows("section h2", "textbook")
	b.await(`document.querySelector("#rung-1").hidden`)
	b.do(chromedp.KeyEvent(kb.ArrowRight))
	b.shows("section code", "<b> after "+hostile)
	b.shows("section svg text", "0.9983")
	b.shows(".tree text", "1,506")
	b.await(`document.querySelector("#rung-0").hidden && document.querySelector("#rung-1").getBoundingClientRect().bottom <= innerHeight`)
	b.await(`(([base, index]) => index.bottom > base.bottom && index.height < base.height + 4)([...document.querySelector("msub").children].map((e) => e.getBoundingClientRect()))`)
	b.do(chromedp.Click(chromedp.CSS(`nav a[href="#rung-0"]`)))
	b.shows("section h2", "textbook")
}

func readRelaxation(b browser) {
	var page bytes.Buffer
	must(b.t, clashing(b.t).WriteHTML(&page, Options{Source: hostile}))
	b.open(page.Bytes())
	b.shows("h1", hostile+": LP bound 753")
	b.shows("svg text", "0.9983")
	b.shows("#clashes code", hostile+" ≥ 0.3")
	b.shows("#clashes .figures", "M = 86400, slack 0")
	b.shows("#cuts code", hostile)
	b.shows("munder", "<b>")
}

func TestACrowdedRelaxationShowsAWindow(t *testing.T) {
	p, err := generate.Corridor(generate.CorridorOptions{Trains: 200, Stations: 5})
	must(t, err)
	r := asRequested(p)
	whole, err := r.draw()
	must(t, err)
	sketches, err := sketchAll([]*Relaxation{r}, Options{})
	must(t, err)
	if shapes := len(sketches[0].Picture.Shapes); !strings.Contains(sketches[0].Remark, "the window from") || shapes > len(whole.Figures)/2 {
		t.Errorf("%d shapes for %d figures, and the remark %q", shapes, len(whole.Figures), sketches[0].Remark)
	}
}
