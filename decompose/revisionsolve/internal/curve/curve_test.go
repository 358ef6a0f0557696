package curve

import (
	"math"
	"math/rand/v2"
	"testing"
)

// draw returns a curve within ±20, with jumps and holes.
func draw(a *Arena, random *rand.Rand) Curve {
	t := random.Int64N(20) - 20
	for range random.IntN(6) {
		value := float64(random.IntN(40)) / 2
		if random.IntN(5) == 0 {
			value = inf
		}
		a.Add(t, value, float64(random.IntN(9)-4)/2)
		t += 1 + random.Int64N(4)
	}
	return a.End(t)
}

func least(c Curve, from, to int64) float64 {
	value := inf
	for t := from; t <= to; t++ {
		value = min(value, c.At(t))
	}
	return value
}

func TestOperationsAgreeWithTheirDefinitions(t *testing.T) {
	for seed := range uint64(1000) {
		random, a := rand.New(rand.NewPCG(seed, 0)), &Arena{}
		f, g := draw(a, random), draw(a, random)
		from, to, reach := random.Int64N(40)-25, random.Int64N(40)-20, random.Int64N(9)
		only := func(holds bool, value float64) float64 {
			if holds {
				return value
			}
			return inf
		}
		check := func(name string, got Curve, want func(at int64) float64) {
			for at := int64(-40); at <= 40; at++ {
				if got.At(at) != want(at) {
					t.Fatalf("seed %d: %s is %v at %d, want %v", seed, name, got.At(at), at, want(at))
				}
			}
		}
		check("Sum", a.Sum(f, g), func(at int64) float64 { return f.At(at) + g.At(at) })
		check("Min", a.Min(f, g, 1.5), func(at int64) float64 { return min(f.At(at), g.At(at)+1.5) })
		check("Mirror", a.Mirror(f), func(at int64) float64 { return f.At(-at) })
		check("Cut", a.Cut(f, reach, from, to), func(at int64) float64 { return only(from <= at && at <= to, f.At(at-reach)) })
		check("Within", a.Within(f, reach), func(at int64) float64 { return least(f, at, at+reach) })
		check("Trim", a.Min(f, nil, 0).Trim(8), func(at int64) float64 { return only(least(f, at, 40) <= 8, f.At(at)) })
		if at, value := f.Least(from, to); value != least(f, from, to) || !math.IsInf(value, 1) && f.At(at) != value {
			t.Fatalf("seed %d: the least is %v at %d, want %v", seed, value, at, least(f, from, to))
		}
		if len(f) > 0 && len(g) > 0 {
			check("Ahead", a.Ahead(f, from), func(at int64) float64 { return only(at >= min(from, f[0].From), least(f, at, 40)) })
			check("Lowest", a.Lowest([]Curve{f, g}), func(at int64) float64 { return min(f.At(at), g.At(at)) })
		}
	}
}
