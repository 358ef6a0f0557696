package validinequalities

import (
	"github.com/railmilp/railmilp/formulate/pathpacking"
	"github.com/railmilp/railmilp/validinequalities/internal/corridorcuts"
)

// CorridorFamilies lists the families of cliques for a corridor problem, those
// that are quickest to separate first.
func CorridorFamilies() []pathpacking.Family { return corridorcuts.All() }

// SelectCorridor is [Select] for [CorridorFamilies].
func SelectCorridor(list string) ([]pathpacking.Family, error) { return corridorcuts.Select(list) }
