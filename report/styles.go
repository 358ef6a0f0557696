package report

import (
	"github.com/railmilp/railmilp/report/internal/canvas"
)

// Colours. Those that must be told apart also differ in width or dashes.
const (
	ink    canvas.Color = 0x1f2933
	muted  canvas.Color = 0x616e7c
	grid   canvas.Color = 0xdfe3e8
	faint  canvas.Color = 0xf0f2f5
	white  canvas.Color = 0xffffff
	blue   canvas.Color = 0x2563a8
	sky    canvas.Color = 0x4f9fd1
	orange canvas.Color = 0xe06c00
	green  canvas.Color = 0x0a8f4d
	red    canvas.Color = 0xd11a2a
	purple canvas.Color = 0x8e44ad
	yellow canvas.Color = 0xe8b400
)

// colorOf returns one of twelve colours that are distinct on white.
func colorOf(index int) canvas.Color {
	colors := [...]canvas.Color{blue, orange, green, purple, 0x17a2b8, 0x8c564b, 0xd6569b, 0x8a8a14, 0x34495e, 0xc99700, 0x6c7ee1, 0x55a868}
	return colors[index%len(colors)]
}

// Layers, from the bottom.
const (
	bandLayer = iota
	boxLayer
	plannedLayer
	trainLayer
	changeLayer
	markLayer
)

func lineStyle(legend string, color canvas.Color, width float64, layer int) style {
	return style{Legend: legend, Paint: canvas.Paint{Color: color, Width: width}, Form: asLine, Layer: layer, Labelled: true}
}

func boxStyle(legend string, color canvas.Color, fade float64) style {
	return style{Legend: legend, Paint: canvas.Paint{Color: color, Fade: fade}, Form: asBox, Layer: boxLayer}
}

func plannedStyle(legend string) style {
	return style{Legend: legend, Paint: canvas.Paint{Color: 0x8793a0, Width: 1, Dash: 3}, Form: asLine, Layer: plannedLayer}
}

func cancelledStyle() style {
	s := lineStyle("cancelled", red, 1, plannedLayer)
	s.Dash = 5
	return s
}

func singleTrackStyle() style {
	return style{Legend: "single track", Paint: canvas.Paint{Color: 0xc9b98f, Fade: 0.8}, Form: asBand, Layer: bandLayer}
}

// dividerStyle parts two branches of a network.
func dividerStyle() style {
	return style{Paint: canvas.Paint{Color: 0xb8c0c9}, Form: asBand, Layer: bandLayer}
}

func conflictStyle() style {
	return style{Legend: "conflict", Paint: canvas.Paint{Color: red, Width: 1.6}, Form: asMark, Layer: markLayer}
}
