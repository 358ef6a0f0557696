package report

import (
	"cmp"
	"slices"
	"strings"
	"unicode"
)

// What colours can tell apart.
const (
	byCategory  = "category"
	byTrain     = "train"
	byDirection = "direction"
	byChange    = "change"
)

// maxLegend is the most trains or categories that a legend lists.
const maxLegend = 12

// palette gives trains their colours.
type palette struct {
	by string
	// index numbers the trains or the categories.
	index  map[string]int
	twoWay bool
}

// paletteFor colours by what was asked for, or else by the first of some defaults.
// Categories are a default only if there are several, and few enough to tell apart.
func paletteFor(runs []run, asked string, defaults ...string) palette {
	p := palette{by: cmp.Or(asked, defaults[0]), index: map[string]int{}, twoWay: slices.ContainsFunc(runs, func(r run) bool { return r.Up })}
	for _, r := range runs {
		if _, known := p.index[p.group(r.id)]; !known {
			p.index[p.group(r.id)] = len(p.index)
		}
	}
	if p.by == byTrain && len(runs) > maxLegend { // colours repeat, so trains that follow each other take turns
		runs = slices.DeleteFunc(slices.Clone(runs), func(r run) bool { return len(r.moments) == 0 })
		slices.SortStableFunc(runs, func(a, b run) int { return cmp.Compare(a.arrives(), b.arrives()) })
		next := map[bool]int{true: maxLegend / 2}
		for _, r := range runs {
			p.index[r.id] = next[r.Up]
			next[r.Up]++
		}
	}
	if asked == "" && p.by == byCategory && (len(p.index) < 2 || len(p.index) > maxLegend) {
		return paletteFor(runs, "", defaults[1:]...)
	}
	return p
}

// group returns a train's name or its category: what the name has before its number, such as "IC".
func (p palette) group(name string) string {
	if p.by != byCategory {
		return name
	}
	if i := strings.IndexFunc(name, unicode.IsDigit); i >= 0 {
		name = name[:i]
	}
	return cmp.Or(strings.TrimFunc(name, func(r rune) bool { return !unicode.IsLetter(r) }), "no category")
}

// look recolours a style that shows how a run has changed.
func (p palette) look(r *run, look style) style {
	switch {
	case p.by == byCategory || p.by == byTrain:
		look.Legend, look.Color = p.group(r.id), colorOf(p.index[p.group(r.id)])
		if len(p.index) > maxLegend {
			look.Legend = ""
		}
	case p.by == byDirection && r.Up && !r.Down:
		look.Legend, look.Color = "runs up ↑", orange
	case p.by == byDirection && r.Up:
		look.Legend, look.Color = "runs both ways", purple
	case p.by == byDirection:
		look.Legend, look.Color = "runs down ↓", blue
	case look.Color == blue && p.twoWay && r.Up:
		look.Legend, look.Color = look.Legend+" ↑", sky
	case look.Color == blue && p.twoWay:
		look.Legend += " ↓"
	}
	return look
}
