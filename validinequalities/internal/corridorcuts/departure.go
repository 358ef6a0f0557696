package corridorcuts

import "github.com/railmilp/railmilp/formulate/pathpacking"

// Departure returns the paper's rows (4). For a station with departure headway
// d, and each time v,
//
//	Σ departures of all trains from v up to, but without, v + d ≤ 1
//
// They are valid because any two of these departures are less than d apart.
func Departure() pathpacking.Family {
	return headwayFamily("departure", func(s *pathpacking.Segment, _ int) (after, length int64) { return 0, s.DepartureHeadway })
}
