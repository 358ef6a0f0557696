package importers

import (
	"cmp"
	"math"
	"slices"
)

// follows reports whether a train keeps to the line between two positions.
func (l *line) follows(from, to int, seconds int32) bool {
	low, high := min(from, to), max(from, to)
	path, stopping := l.path[low:high+1], l.at[high]-l.at[low]
	return l.stated || high == low+1 || l.sameWay(path, float64(seconds), stopping) || l.couldKeepTo(path, float64(seconds), stopping)
}

// pieces returns the parts of a train's run that follow the line in one
// direction, each with a call at every station.
func (l *line) pieces(calls []call) [][]call {
	var pieces [][]call
	var piece []call
	flush := func() {
		piece = slices.DeleteFunc(piece, func(c call) bool { return l.position[c.station] < l.first || l.position[c.station] > l.last })
		if len(piece) > 1 {
			pieces = append(pieces, piece)
		}
		piece = nil
	}
	heading := 0
	for k := 1; k < len(calls); k++ {
		a, b := calls[k-1], calls[k]
		from, fromOn := l.position[a.station]
		to, toOn := l.position[b.station]
		if !fromOn || !toOn || !l.follows(from, to, b.arrival-a.departure) {
			flush()
			continue
		}
		if cmp.Compare(to, from) != heading {
			flush()
		}
		if heading = cmp.Compare(to, from); piece == nil {
			piece = append(make([]call, 0, len(calls)-k+1), a)
		}
		for i := from + heading; i != to; i += heading {
			piece = append(piece, passage(l.path[i], a, b, math.Abs((l.at[i]-l.at[from])/(l.at[to]-l.at[from]))))
		}
		piece = append(piece, b)
	}
	flush()
	return pieces
}

// joinsOrLeaves reports whether just one end of a hop is on the line. A train
// may then pass the junction without a stop.
func (l *line) joinsOrLeaves(from, to place) bool {
	_, fromOn := l.position[from]
	_, toOn := l.position[to]
	return fromOn != toOn
}

// forward reports whether a train on the line runs from its first station towards its last.
func (l *line) forward(calls []call) bool {
	return l.position[calls[1].station] > l.position[calls[0].station]
}

// trains cuts the timetable's trains to the line.
func (l *line) trains(oneWay bool, r *Result) []trip {
	var trains []trip
	names := uniqueNames{}
	for _, t := range l.trips {
		names.take(t.name)
	}
	for _, t := range l.trips {
		pieces := l.pieces(l.withPassages(t.calls, l.joinsOrLeaves))
		whole, reason := l.whyOff(t.calls)
		if len(pieces) == 0 {
			r.leaveOut(t.name, cmp.Or(whole, "trains that do not run between two stations of the line"))
			continue
		}
		if reason != "" {
			l.cut(t, reason)
		}
		parts := len(pieces)
		if oneWay {
			if pieces = slices.DeleteFunc(pieces, func(piece []call) bool { return !l.forward(piece) }); len(pieces) == 0 {
				r.leaveOut(t.name, "trains in the other direction (swap --from and --to, or use --kind revision)")
				continue
			}
		}
		if len(pieces) < parts {
			l.cut(t, "it turns back, and a corridor has one direction")
		}
		remarkOnPieces(t, pieces, parts, r)
		for i, piece := range pieces {
			part := t
			if part.calls = piece; i > 0 {
				part.name = names.take(t.name)
			}
			trains = append(trains, part)
		}
	}
	return trains
}

// whyOff says why a train does not keep to the line: as the remark on one that
// is left out, and as the reason for a cut. Either may be empty.
func (l *line) whyOff(calls []call) (whole, cut string) {
	last := -1 // the latest call on the line
	for k, c := range calls {
		to, on := l.position[c.station]
		if !on || to < l.first || to > l.last {
			cut = cmp.Or(cut, "it runs off the line")
			continue
		}
		switch {
		case last < 0 || calls[last].station == c.station:
		case last < k-1:
			whole = "trains that do not run between the line's stations along it, but over other stations (--via chooses their way, and km in an infrastructure table joins the two)"
		case !l.follows(l.position[calls[last].station], to, c.arrival-calls[last].departure):
			whole = "trains that seem to take another track, since their running times are far from those of the stopping trains (km in an infrastructure table puts them on the line)"
			cut = "it seems to take another track, since its running time is far from that of the stopping trains"
		}
		last = k
	}
	return whole, cut
}

const passagesRemark = "trains with interpolated times at stations that they pass"

func remarkOnPieces(t trip, pieces [][]call, parts int, r *Result) {
	first, last := pieces[0][0], pieces[0][len(pieces[0])-1]
	switch {
	case len(pieces) > 1:
		r.assumeOf(t.name, "trains that turn back, or leave the line and return, with each part as a train of its own")
	case parts > 1:
		r.assumeOf(t.name, "trains that turn back, cut to their part in the line's direction")
	case first != t.calls[0] || last != t.calls[len(t.calls)-1]:
		r.assumeOf(t.name, "trains that also run off the line, cut to their part on it")
	}
	if slices.ContainsFunc(slices.Concat(pieces...), func(c call) bool { return c.estimated && !c.stop }) {
		r.assumeOf(t.name, passagesRemark)
	}
}
