package canvas

import (
	"io"
	"math"

	"git.sr.ht/~sbinet/gg"
)

// Pictures are drawn at twice their size, unless that passes a number of pixels.
const (
	pngScale  = 2
	pngPixels = 24e6
)

// WritePNG writes the picture as PNG.
func (p *Picture) WritePNG(w io.Writer, fonts Fonts) error {
	glyphs, err := p.glyphs(fonts)
	if err != nil {
		return err
	}
	scale := min(pngScale, math.Sqrt(pngPixels/(p.Width*p.Height)))
	image := gg.NewContext(int(math.Round(scale*p.Width)), int(math.Round(scale*p.Height)))
	image.SetRGB(1, 1, 1)
	image.Clear()
	image.Scale(scale, scale)
	image.SetLineCapButt()
	draw := func(paint Paint, paths [][]Point) {
		for _, path := range paths {
			image.NewSubPath()
			for _, point := range path {
				image.LineTo(point.X, point.Y)
			}
		}
		r, g, b := paint.Color.rgb()
		image.SetRGBA255(r, g, b, int(255*(1-paint.Fade)))
		if paint.Width == 0 {
			image.Fill()
			return
		}
		image.SetDash()
		if paint.Dash > 0 {
			image.SetDash(scale * paint.Dash)
		}
		image.SetLineWidth(scale * paint.Width)
		image.Stroke()
	}
	for _, s := range p.Shapes {
		draw(s.Paint, s.Paths)
	}
	for _, t := range p.Texts {
		draw(Paint{Color: t.Color}, t.outlines(glyphs))
	}
	return image.EncodePNG(w)
}
