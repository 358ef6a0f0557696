// Package curve computes with piecewise linear functions of whole seconds. The work
// of an operation depends on the number of pieces, and not on the time that they span.
package curve

import (
	"math"
	"slices"
)

// Piece is a line that holds from an instant until the next piece.
type Piece struct {
	From int64
	// Value is that at From. If it is infinite, Slope is zero.
	Value, Slope float64
}

func (p Piece) at(t int64) float64 { return p.Value + p.Slope*float64(t-p.From) }

// Curve lists pieces in order of time. It is infinite before the first, and its last
// piece is infinite. The empty curve is infinite everywhere.
type Curve []Piece

// Never is later than any instant, and safe to add to.
const Never = 1 << 52

var inf = math.Inf(1)

// find returns the index of the piece that holds at t, or -1.
func (c Curve) find(t int64) int {
	low, high := 0, len(c)
	for low < high {
		if middle := (low + high) / 2; c[middle].From <= t {
			low = middle + 1
		} else {
			high = middle
		}
	}
	return low - 1
}

// At returns the value at an instant.
func (c Curve) At(t int64) float64 {
	if i := c.find(t); i >= 0 {
		return c[i].at(t)
	}
	return inf
}

// Least returns the first instant between two, both included, at which the value is least.
func (c Curve) Least(from, to int64) (at int64, value float64) {
	at, value = from, inf
	for i := max(0, c.find(from)); from <= to && i+1 < len(c) && c[i].From <= to; i++ {
		t := max(from, c[i].From)
		if c[i].Slope < 0 {
			t = min(to, c[i+1].From-1)
		}
		if v := c[i].at(t); v < value {
			at, value = t, v
		}
	}
	return at, value
}

// Trim makes the end of a curve infinite as far as it exceeds a ceiling. It overwrites the curve.
func (c Curve) Trim(ceiling float64) Curve {
	for i := len(c) - 2; i >= 0; i-- {
		p, end := c[i], c[i+1].From
		if p.at(end-1) > ceiling {
			if p.Value > ceiling {
				continue
			}
			end = min(end, p.From+1+int64((ceiling-p.Value)/p.Slope))
		}
		c[i+1] = Piece{From: end, Value: inf}
		return c[:i+2]
	}
	return nil
}

// Arena is the memory of curves that are given up together.
type Arena struct {
	pieces []Piece
	// start is where the curve in the making begins.
	start int
	// Made counts the pieces made, as a measure of work.
	Made int64
}

// Reset gives up all the curves that the arena has returned.
func (a *Arena) Reset() { a.pieces, a.start = a.pieces[:0], 0 }

// Add appends a piece to the curve in the making, unless it just continues the last.
func (a *Arena) Add(from int64, value, slope float64) {
	if value > math.MaxFloat64 {
		slope = 0
	}
	if n := len(a.pieces); n > a.start {
		if last := &a.pieces[n-1]; last.Slope == slope && last.at(from) == value {
			return
		}
	} else if value > math.MaxFloat64 {
		return
	}
	a.pieces = append(a.pieces, Piece{from, value, slope})
}

// End returns the curve in the making, which is infinite from the given instant.
func (a *Arena) End(from int64) Curve {
	a.Add(from, inf, 0)
	c := a.pieces[a.start:len(a.pieces):len(a.pieces)]
	a.start, a.Made = len(a.pieces), a.Made+int64(len(c))+1
	return c
}

// Cut returns t ↦ c(t − shift) between two instants, both included.
func (a *Arena) Cut(c Curve, shift, from, to int64) Curve {
	for i := max(0, c.find(from-shift)); from <= to && i < len(c) && c[i].From+shift <= to; i++ {
		t := max(from, c[i].From+shift)
		a.Add(t, c[i].at(t-shift), c[i].Slope)
	}
	return a.End(to + 1)
}

// Mirror returns t ↦ c(−t).
func (a *Arena) Mirror(c Curve) Curve {
	if len(c) == 0 {
		return nil
	}
	for i := len(c) - 2; i >= 0; i-- {
		last := c[i+1].From - 1
		a.Add(-last, c[i].at(last), -c[i].Slope)
	}
	return a.End(1 - c[0].From)
}

// Sum returns f + g.
func (a *Arena) Sum(f, g Curve) Curve {
	if len(f) == 0 || len(g) == 0 {
		return nil
	}
	t := max(f[0].From, g[0].From)
	for i, j := f.find(t), g.find(t); i+1 < len(f) && j+1 < len(g); {
		a.Add(t, f[i].at(t)+g[j].at(t), f[i].Slope+g[j].Slope)
		t = min(f[i+1].From, g[j+1].From)
		if f[i+1].From == t {
			i++
		}
		if g[j+1].From == t {
			j++
		}
	}
	return a.End(t)
}

// Min returns the lesser of f and g + extra at each instant.
func (a *Arena) Min(f, g Curve, extra float64) Curve {
	p, q := Piece{Value: inf}, Piece{Value: inf}
	next := func() int64 {
		t := int64(2 * Never)
		if len(f) > 0 {
			t = f[0].From
		}
		if len(g) > 0 {
			t = min(t, g[0].From)
		}
		return t
	}
	for t := next(); ; {
		if len(f) > 0 && f[0].From == t {
			p, f = f[0], f[1:]
		}
		if len(g) > 0 && g[0].From == t {
			q, g = g[0], g[1:]
			q.Value += extra
		}
		if len(f)+len(g) == 0 {
			return a.End(t)
		}
		end, low, high := next(), p, q
		if high.at(t) < low.at(t) {
			low, high = high, low
		}
		a.Add(t, low.at(t), low.Slope)
		if high.Slope < low.Slope && high.at(end-1) < low.at(end-1) {
			cross := min(end-1, t+1+int64((high.at(t)-low.at(t))/(low.Slope-high.Slope)))
			a.Add(cross, high.at(cross), high.Slope)
		}
		t = end
	}
}

// Ahead returns the least value at or after each instant, from the given one on or from
// where c starts, whichever is first.
func (a *Arena) Ahead(c Curve, from int64) Curve {
	if len(c) == 0 {
		return nil
	}
	least := inf
	level := func(from int64) { // the pieces are made last to first
		if last := &a.pieces[len(a.pieces)-1]; last.Slope == 0 && last.Value == least {
			last.From = from
		} else {
			a.pieces = append(a.pieces, Piece{From: from, Value: least})
		}
	}
	a.pieces = append(a.pieces, c[len(c)-1])
	for i := len(c) - 2; i >= 0; i-- {
		p, last := c[i], c[i+1].From-1
		if p.Slope <= 0 || p.Value >= least {
			least = min(least, p.at(last))
			level(p.From)
			continue
		}
		if p.at(last) > least {
			level(min(last, p.From+1+int64((least-p.Value)/p.Slope)))
		}
		if a.pieces[len(a.pieces)-1].From > p.From {
			a.pieces, least = append(a.pieces, p), p.Value
		}
	}
	if from < c[0].From {
		level(from)
	}
	slices.Reverse(a.pieces[a.start:])
	return a.End(c[len(c)-1].From)
}

// Within returns the least value from each instant until some time later.
func (a *Arena) Within(c Curve, reach int64) Curve {
	for covered := int64(0); covered < reach; {
		step := min(covered+1, reach-covered)
		c, covered = a.Min(c, a.Cut(c, -step, -Never, Never), 0), covered+step
	}
	return c
}

// Lowest returns the least of some curves, none of them empty. It is quick if each
// ends before the next begins.
func (a *Arena) Lowest(curves []Curve) (low Curve) {
	if len(curves) == 1 {
		return curves[0]
	}
	apart := len(curves) > 0
	for i := 1; i < len(curves); i++ {
		apart = apart && curves[i-1].Last() < curves[i][0].From
	}
	if !apart {
		for _, c := range curves {
			low = a.Min(low, c, 0)
		}
		return low
	}
	for i, c := range curves {
		if i+1 == len(curves) || curves[i+1][0].From == c.Last()+1 {
			c = c[:len(c)-1]
		}
		a.pieces = append(a.pieces, c...)
	}
	return a.End(curves[len(curves)-1].Last() + 1)
}

// Last returns the last instant at which a curve that is not empty is finite.
func (c Curve) Last() int64 { return c[len(c)-1].From - 1 }
