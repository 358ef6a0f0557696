package revision

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/railmilp/railmilp/internal/suggest"
	"github.com/railmilp/railmilp/problem"
)

// validPrices checks a train's weight, which multiplies the given price of a
// second, and the price of cancelling it.
func (v *validator) validPrices(weight *int64, second float64, cancel *float64) error {
	switch w := weightOf(weight); {
	case w < 0 || w > maxWeight:
		return fmt.Errorf("weight is %d, but must be from 0 to %d", *weight, maxWeight)
	case w*second > maxWeight:
		return fmt.Errorf("weight %d makes a second cost %.0f, over the limit of %d", *weight, w*second, maxWeight)
	case w*v.Weights.TrackChange > maxCost:
		return fmt.Errorf("weight %d makes a track change cost %.0f, over the limit of %d", *weight, w*v.Weights.TrackChange, maxCost)
	}
	return validCost("cancel_cost", cancel)
}

// validCost accepts a price that is absent or within the limits.
func validCost(key string, cost *float64) error {
	if cost != nil && !(*cost >= 0 && *cost <= maxCost) {
		return fmt.Errorf("%s is %g, but must be from 0 to %d", key, *cost, maxCost)
	}
	return nil
}

func (v *validator) restrictions() error {
	for n := range v.SpeedRestrictions {
		r := &v.SpeedRestrictions[n]
		if err := cmp.Or(v.knownSection(r.Section), validWindow("during", r.During), validDuration("extra", &r.Extra)); err != nil {
			return fmt.Errorf("speed_restrictions[%d] (in section %q): %w", n, r.Section, err)
		}
	}
	return nil
}

func (v *validator) connections() error {
	if len(v.Connections) == 0 {
		return nil
	}
	routes := v.routes()
	for n := range v.Connections {
		c := &v.Connections[n]
		if err := validCall(c.From, routes); err != nil {
			return fmt.Errorf("connections[%d].from: %w", n, err)
		}
		if err := validCall(c.To, routes); err != nil {
			return fmt.Errorf("connections[%d].to: %w", n, err)
		}
		err := cmp.Or(validInstant("min", (*problem.Instant)(&c.Min)), validInstant("max", (*problem.Instant)(c.Max)), validCost("break_cost", c.BreakCost))
		if err == nil && c.Max != nil && *c.Max < c.Min {
			err = fmt.Errorf("max is %d, below min, %d", *c.Max, c.Min)
		}
		if err != nil {
			return fmt.Errorf("connections[%d] (from train %q to train %q): %w", n, c.From.Train, c.To.Train, err)
		}
	}
	return nil
}

// routes maps the id of each train and insertion to its sections.
func (v *validator) routes() map[string][]string {
	routes := map[string][]string{}
	for _, train := range v.Trains {
		for _, e := range train.Events {
			routes[train.ID] = append(routes[train.ID], e.Section)
		}
	}
	for _, train := range v.Insertions {
		for _, e := range train.Events {
			routes[train.ID] = append(routes[train.ID], e.Section)
		}
	}
	return routes
}

func validCall(call Call, routes map[string][]string) error {
	route, known := routes[call.Train]
	switch {
	case !known:
		return fmt.Errorf("train %q is unknown%s", call.Train, suggest.AmongMany(call.Train, slices.Sorted(maps.Keys(routes))))
	case !slices.Contains(route, call.Section):
		return fmt.Errorf("section %q is not on the route of train %q%s", call.Section, call.Train, suggest.AmongMany(call.Section, route))
	}
	return nil
}
