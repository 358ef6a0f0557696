package chart_test

import (
	"fmt"
	"log"
	"math"
	"strings"
	"testing"

	"github.com/railmilp/railmilp/cmd/internal/chart"
)

func ExampleChart() {
	c := chart.Chart{
		X: chart.Axis{Label: "Time (s)", Log: true}, Y: chart.Axis{Label: "Gap (%)"}, Steps: true,
		Series: []chart.Series{{Name: "search", Points: []chart.Point{{X: 0.1, Y: 40}, {X: 2, Y: 3}, {X: 60, Y: 3}}}},
	}
	var svg strings.Builder
	if err := c.WriteSVG(&svg); err != nil {
		log.Fatal(err)
	}
	fmt.Println(strings.Contains(svg.String(), ">search</text>"))
	// Output: true
}

func TestOddPointsAreDrawable(t *testing.T) {
	for _, points := range [][]chart.Point{nil, {{}}, {{X: 1, Y: -1}}, {{X: -1, Y: math.NaN()}, {X: math.Inf(1)}}, {{X: 1e-9}, {X: 1e9, Y: 1e30}}} {
		for _, steps := range []bool{false, true} {
			c := chart.Chart{X: chart.Axis{Log: true}, Steps: steps, Series: []chart.Series{{Name: "Zürich <北京>", Points: points}}}
			var svg, pdf strings.Builder
			if err := c.WriteSVG(&svg); err != nil || strings.Contains(svg.String(), "NaN") || !strings.Contains(svg.String(), "Zürich &lt;北京&gt;") {
				t.Errorf("%v: error %v, or a bad SVG", points, err)
			}
			if err := c.WritePDF(&pdf); err != nil || !strings.HasPrefix(pdf.String(), "%PDF") {
				t.Errorf("%v: error %v, or a bad PDF", points, err)
			}
		}
	}
}
