package corridorcuts

import "github.com/railmilp/railmilp/formulate/pathpacking"

// All returns every family, those that are quickest to separate first.
func All() []pathpacking.Family {
	return []pathpacking.Family{Arrival(), Departure(), Staircase(), Variant()}
}
