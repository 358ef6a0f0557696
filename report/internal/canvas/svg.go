package canvas

import (
	"bufio"
	"fmt"
	"html"
	"io"
	"math"
	"strconv"
)

// WriteSVG writes the picture as SVG. Its text stays text, in the viewer's fonts.
func (p *Picture) WriteSVG(w io.Writer) error {
	out := bufio.NewWriter(w)
	printf := func(format string, args ...any) { _, _ = fmt.Fprintf(out, format, args...) } // Flush reports a failure
	printf(`<svg xmlns="http://www.w3.org/2000/svg" width="%[1]s" height="%[2]s" viewBox="0 0 %[1]s %[2]s" role="img" stroke-linejoin="round"`+
		` font-family="Arial, 'Liberation Sans', Helvetica, 'Noto Sans CJK SC', 'PingFang SC', 'Microsoft YaHei', sans-serif">`+"\n", short(p.Width), short(p.Height))
	printf("<title>%s</title>\n"+`<rect width="100%%" height="100%%" fill="#fff"/>`+"\n", html.EscapeString(plain(p.Title)))
	for _, s := range p.Shapes {
		printf(`<path d="%s" %s`, pathData(s.Paths), s.attributes())
		if s.Tip == "" {
			printf("/>\n")
		} else {
			printf("><title>%s</title></path>\n", html.EscapeString(s.Tip))
		}
	}
	for _, t := range p.Texts {
		printf(`<text x="%s" y="%s" font-size="%s" fill="#%06x"`, short(t.At.X), short(t.At.Y+baseline*t.Size), short(t.Size), t.Color)
		if t.Align > 0 {
			printf(` text-anchor="%s"`, [...]string{"start", "middle", "end"}[int(2*t.Align)])
		}
		if t.Angle != 0 {
			printf(` transform="rotate(%s %s %s)"`, short(t.Angle*180/math.Pi), short(t.At.X), short(t.At.Y))
		}
		printf(">%s</text>\n", html.EscapeString(t.Text))
	}
	printf("</svg>\n")
	return out.Flush()
}

func (p Paint) attributes() string {
	text := fmt.Sprintf(`fill="#%06x"`, p.Color)
	if p.Width > 0 {
		text = fmt.Sprintf(`fill="none" stroke="#%06x" stroke-width="%s"`, p.Color, short(p.Width))
	}
	if p.Dash > 0 {
		text += fmt.Sprintf(` stroke-dasharray="%s"`, short(p.Dash))
	}
	if p.Fade > 0 {
		text += fmt.Sprintf(` opacity="%.2f"`, 1-p.Fade)
	}
	return text
}

func pathData(paths [][]Point) []byte {
	var data []byte
	for _, path := range paths {
		for i, p := range path {
			data = append(data, "M "[min(i, 1)])
			data = append(append(append(data, short(p.X)...), ','), short(p.Y)...)
		}
	}
	return data
}

// short writes a number to a tenth.
func short(x float64) string { return strconv.FormatFloat(math.Round(10*x)/10, 'f', -1, 64) }
