package canvas

import (
	"io"
	"math"
	"strings"
	"time"

	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"codeberg.org/go-pdf/fpdf"
)

// WritePDF writes the picture as a PDF of one page, with a point for each pixel.
// Text in the built-in font stays text, and the rest becomes outlines.
func (p *Picture) WritePDF(w io.Writer, fonts Fonts) error {
	glyphs, err := p.glyphs(fonts)
	if err != nil {
		return err
	}
	page := fpdf.NewCustom(&fpdf.InitType{UnitStr: "pt", Size: fpdf.SizeType{Wd: p.Width, Ht: p.Height}})
	page.SetCatalogSort(true) // with fixed dates, so that the file repeats
	page.SetCreationDate(time.Unix(0, 0).UTC())
	page.SetModificationDate(time.Unix(0, 0).UTC())
	page.SetTitle(strings.Map(basicPlane, plain(p.Title)), true)
	page.AddUTF8FontFromBytes("sans", "", append([]byte{}, liberationsansregular.TTF...))
	page.SetFont("sans", "", 10)
	page.AddPage()
	page.SetLineJoinStyle("round")
	for _, s := range p.Shapes {
		drawPDF(page, s.Paint, s.Paths)
	}
	page.SetAlpha(1, "Normal")
	for _, t := range p.Texts {
		if strings.ContainsFunc(t.Text, func(r rune) bool { return !glyphs[r].builtIn }) {
			drawPDF(page, Paint{Color: t.Color}, t.outlines(glyphs))
			continue
		}
		page.SetFontSize(t.Size)
		page.SetTextColor(t.Color.rgb())
		page.TransformBegin()
		page.TransformRotate(-t.Angle*180/math.Pi, t.At.X, t.At.Y)
		page.Text(t.At.X-t.Align*t.width(glyphs), t.At.Y+baseline*t.Size, t.Text)
		page.TransformEnd()
	}
	return page.Output(w)
}

// basicPlane drops the characters that fpdf cannot encode.
func basicPlane(r rune) rune {
	if r > 0xffff {
		return -1
	}
	return r
}

func drawPDF(page *fpdf.Fpdf, paint Paint, paths [][]Point) {
	if len(paths) == 0 {
		return
	}
	style := "F"
	page.SetAlpha(1-paint.Fade, "Normal")
	page.SetFillColor(paint.Color.rgb())
	if paint.Width > 0 {
		style = "D"
		page.SetDrawColor(paint.Color.rgb())
		page.SetLineWidth(paint.Width)
		page.SetDashPattern(nil, 0)
		if paint.Dash > 0 {
			page.SetDashPattern([]float64{paint.Dash}, 0)
		}
	}
	for _, path := range paths {
		page.MoveTo(path[0].X, path[0].Y)
		for _, point := range path[1:] {
			page.LineTo(point.X, point.Y)
		}
	}
	page.DrawPath(style)
}
