package results

import (
	"bytes"
	_ "embed"
	"encoding/base64"
	"html/template"
	"io"
)

//go:embed report.html.tmpl
var pageTemplate string

// WriteHTML writes the whole report as one page that needs no other file.
func (r *Report) WriteHTML(w io.Writer) error {
	page, err := template.New("report").Funcs(template.FuncMap{"image": image}).Parse(pageTemplate)
	if err != nil {
		return err
	}
	return page.Execute(w, r.document())
}

// image returns a picture in base64, for a data URL.
func image(p picture) (string, error) {
	var svg bytes.Buffer
	err := p.chart.WriteSVG(&svg)
	return base64.StdEncoding.EncodeToString(svg.Bytes()), err
}
