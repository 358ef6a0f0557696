package report

import (
	"github.com/railmilp/railmilp/report/internal/canvas"
)

// Colours. Those that must be told apart also differ in width or dashes.
const (
	ink   canvas.Color = 0x1f2933
	muted canvas.Color = 0x616e7c
	grid  canvas.Color = 0xdfe3e8
	// stationLine is that of a station without a band.
	stationLine canvas.Color = 0xc3cbd4
	faint       canvas.Color = 0xf0f2f5
	white       canvas.Color = 0xffffff
	blue        canvas.Color = 0x2563a8
	sky         canvas.Color = 0x4f9fd1
	orange      canvas.Color = 0xe06c00
	green       canvas.Color = 0x0a8f4d
	red         canvas.Color = 0xd11a2a
	purple      canvas.Color = 0x8e44ad
	yellow      canvas.Color = 0xe8b400
)

// colorOf returns one of twelve colours that are distinct on white.
func colorOf(index int) canvas.Color {
	colors := [...]canvas.Color{blue, orange, green, purple, 0x0e8fa3, 0x8c564b, 0xd13d8c, 0x7a7a0e, 0x27323d, 0xa87800, 0x5a67e0, 0x4d9a2a}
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

func stationStyle() style {
	return style{Legend: "station, with a lane for each track", Paint: canvas.Paint{Color: 0x7fa3c9, Fade: 0.8}, Form: asBand, Layer: bandLayer}
}

// waitStyle lies under a train's line while it is held up.
func waitStyle() style {
	return style{Legend: "waits for another train", Paint: canvas.Paint{Color: 0xffb300, Width: 7, Fade: 0.25}, Form: asLine, Layer: plannedLayer}
}

func idleStyle() style {
	return style{Legend: "waits, though its way is free", Paint: canvas.Paint{Color: 0x8793a0, Width: 6, Fade: 0.6}, Form: asLine, Layer: plannedLayer}
}

func singleTrackStyle() style {
	return style{Legend: "single track", Paint: canvas.Paint{Color: 0xc9b98f, Fade: 0.86}, Form: asBand, Layer: bandLayer}
}

// dividerStyle parts two branches of a network.
func dividerStyle() style {
	return style{Paint: canvas.Paint{Color: 0xb8c0c9}, Form: asBand, Layer: bandLayer}
}

func connectionStyle(legend string, color canvas.Color) style {
	return style{Legend: legend, Paint: canvas.Paint{Color: color, Width: 1.4, Dash: 2}, Form: asLine, Layer: plannedLayer}
}

func conflictStyle() style {
	return style{Legend: "conflict", Paint: canvas.Paint{Color: red, Width: 1.6}, Form: asMark, Layer: markLayer}
}
