package corridorcuts

import "github.com/railmilp/railmilp/formulate/pathpacking"

// Departure returns the paper's rows (4). For a station with departure headway
// d, and each time v,
//
//	Σ departures of all trains from v up to, but without, v + d ≤ 1
//
// They are valid because any two of these departures are less than d apart.
func Departure() pathpacking.Family {
	return withRows(pathpacking.Family{
		Name: "departure", Summary: "one train at most leaves a station within any departure headway",
		Inequality: "Σ run(j,t) over all trains j and v ≤ t < v + d  ≤  1",
		Why:        "Any two of these trains would leave less than the headway d apart.",
	}, func(s *pathpacking.Segment, _ int) (after, length int64) { return 0, s.DepartureHeadway })
}
