package generate

import (
	"math"
	"reflect"
	"slices"
	"testing"

	"github.com/railmilp/railmilp/internal/test/testproblems"
)

func TestDelaysMoveOneEarliestTimeOfAnyNumberOfTrains(t *testing.T) {
	line := testproblems.Line{Loops: 2, Coming: 2, Standing: 1, Interval: 100}
	for _, sobol := range []bool{false, true} {
		var byCount [4]int
		var sum, delays float64
		for index := range uint32(1024) {
			p, want := line.Problem(), line.Problem()
			got, err := Delays(p, DelayOptions{Seed: 1, Index: index, Sobol: sobol})
			if err != nil || !reflect.DeepEqual(p, want) {
				t.Fatalf("the timetable has changed, or %v", err)
			}
			count := 0
			for i, train := range got.Trains {
				if !reflect.DeepEqual(train, want.Trains[i]) {
					count++
				}
				if delay := train[0].StartLB - want.Trains[i][0].StartLB; delay != 0 {
					sum, delays = sum+float64(delay), delays+1
				}
				for k := range train {
					want.Trains[i][k].StartLB = max(want.Trains[i][k].StartLB, train[k].StartLB)
				}
			}
			if want.Note = got.Note; !reflect.DeepEqual(got, want) {
				t.Fatalf("scenario %d differs in more than later earliest times", index)
			}
			byCount[count]++
		}
		// The mean of the Weibull distribution beyond its shift, less the shift, is 136 s.
		if slices.Min(byCount[:]) < 210 || math.Abs(sum/delays-136) > 10 {
			t.Errorf("Sobol %v: scenarios by delayed trains %v, mean delay %.0f s", sobol, byCount, sum/delays)
		}
	}
}

func TestSobolPointsFillEveryInterval(t *testing.T) {
	const points, dimensions = 64, 200
	var seen [dimensions][points]bool
	squares := map[[2]int]bool{}
	for index := range uint32(points) {
		point := sobolPoint(index, dimensions, 5)
		for d, x := range point {
			seen[d][int(x*points)] = true
		}
		squares[[2]int{int(point[0] * 8), int(point[1] * 8)}] = true
	}
	if slices.ContainsFunc(seen[:], func(hit [points]bool) bool { return slices.Contains(hit[:], false) }) || len(squares) != points {
		t.Errorf("an interval is empty, or only %d of %d squares are hit", len(squares), points)
	}
	var primitive []uint64
	for polynomial := uint64(3); polynomial < 64; polynomial += 2 {
		if sobolPrimitive(polynomial) {
			primitive = append(primitive, polynomial)
		}
	}
	if want := []uint64{3, 7, 11, 13, 19, 25, 37, 41, 47, 55, 59, 61}; !slices.Equal(primitive, want) {
		t.Errorf("the primitive polynomials are %v, want %v", primitive, want)
	}
}
