package report

import (
	"embed"
	"html/template"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/railmilp/railmilp/report/internal/canvas"
)

//go:embed pages
var pages embed.FS

// writePage fills one of the pages. It holds its own styles, script and pictures.
func writePage[T any](w io.Writer, name string, content T) error {
	embedded := func(name string) (string, error) {
		data, err := pages.ReadFile("pages/" + name)
		return string(data), err
	}
	page, err := template.New(name).Funcs(template.FuncMap{
		"css": func(name string) (template.CSS, error) {
			text, err := embedded(name)
			return template.CSS(text), err //nolint:gosec // the file is ours
		},
		"script": func(name string) (template.JS, error) {
			text, err := embedded(name)
			return template.JS(text), err //nolint:gosec // the file is ours
		},
		"svg": func(p *canvas.Picture) (template.HTML, error) {
			var text strings.Builder
			err := p.WriteSVG(&text)
			return template.HTML(text.String()), err //nolint:gosec // WriteSVG escapes all text
		},
	}).ParseFS(pages, "pages/"+name)
	if err != nil {
		return err
	}
	return page.Execute(w, content)
}

func (d *drawing) writeHTML(w io.Writer) error {
	return writePage(w, "diagram.html", struct {
		Scene   scene
		Legend  []style
		Picture *canvas.Picture
		Tables  []table
		Height  float64
	}{d.scene, d.legend(), d.picture(), []table{d.changes, d.broken}, d.pageHeight()})
}

// pageHeight returns the height in pixels that lets the page's first view name its stations.
func (s *scene) pageHeight() float64 {
	const nameHeight, perUnit, tallest = 13, 22, 1500
	heights := []float64{}
	for _, r := range s.Rows {
		if r.Rank >= stationRank {
			heights = append(heights, r.Y)
		}
	}
	slices.Sort(heights)
	closest := math.Inf(1)
	for k := 1; k < len(heights); k++ {
		closest = min(closest, heights[k]-heights[k-1])
	}
	return math.Ceil(min((s.Depth+2*inset)*min(nameHeight/closest, perUnit), tallest)) + 2*margin + 10
}
