package corridorcuts

import "github.com/railmilp/railmilp/formulate/pathpacking"

// Arrival returns the paper's rows (3). For a station with arrival headway a,
// and each time u,
//
//	Σ arrivals of all trains from u up to, but without, u + a ≤ 1
//
// They are valid because any two of these arrivals are less than a apart.
func Arrival() pathpacking.Family {
	return headwayFamily("arrival", func(s *pathpacking.Segment, class int) (after, length int64) {
		return s.Running[class], s.ArrivalHeadway
	})
}
