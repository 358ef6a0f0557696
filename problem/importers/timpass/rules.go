package timpass

import "github.com/railmilp/railmilp/internal/index/network"

// addClashes keeps the first trains of two legs out of each other's window, which
// stands for all their trains.
func (c *Conversion) addClashes() {
	n, first := c.journeys.Net, c.firstRides()
	for _, clash := range n.Clashes {
		switch {
		case clash.Rule == network.Symmetry:
			c.lacks("symmetry_gap, as an activity limits a difference of times and not a sum")
		case clash.SameLane:
			c.lacks("headways on the four tracks of %s, which depend on the lanes", n.SegmentName(clash.A))
		default:
			c.forbid(clash.Rule, departure(first[clash.A]), departure(first[clash.B]), clash.Window)
		}
	}
}

// forbid keeps the slots from one event to another out of a window, by an activity
// for each time that it comes in the period.
func (c *Conversion) forbid(rule network.Rule, from, to int, w network.Window) {
	n, kind := c.journeys.Net, "headway"
	if rule == network.Turnaround || rule == network.Connection || rule == network.Departs {
		kind = string(rule)
	}
	if w.Count >= n.Slots {
		c.add(kind, from, from, 1, 1) // which cannot hold
		return
	}
	units := n.Step / c.Unit
	for at := w.From; at < w.From+n.Slots && w.Count > 0; at += w.Every {
		lower := (at + w.Count) % n.Slots
		c.add(kind, from, to, lower*units, (lower+n.Slots-1-w.Count)*units)
	}
}

// addWishes holds each departure in its window, measured from an event that stands
// for time zero.
func (c *Conversion) addWishes() {
	n, first := c.journeys.Net, c.firstRides()
	for _, wish := range n.Wishes {
		way := wish.Ways[0]
		if len(wish.Ways) > 1 {
			c.lacks("the %s of %s at %s, which any of several calls may keep", wish.Rule, n.TrainName(way.To), n.Problem.Stations[n.Legs[way.To].From].ID)
			continue
		}
		if c.clock == 0 {
			c.clock = c.addHelper()
		}
		for by := 0; by < n.Period; by += way.Repeat {
			c.forbid(wish.Rule, c.clock, departure(first[way.To]), n.Between(by+way.Most+1, by+way.Least+way.Repeat))
		}
	}
}

// addPlatforms lets no train arrive at a single platform within a step after a
// moment at which another stands there.
func (c *Conversion) addPlatforms() {
	n, first := c.journeys.Net, c.firstRides()
	for _, visits := range n.Platforms {
		moments := make([][]int, len(visits))
		for i, v := range visits {
			moments[i] = c.standing(v, first)
		}
		for i, stands := range visits {
			for j, comes := range visits {
				for by := 0; by < c.Network.Period && i != j; by += n.Repeat(stands.Leg, comes.Leg) / c.Unit {
					for _, moment := range moments[i] {
						c.add("headway", moment, moments[j][0], by+n.Step/c.Unit, by+c.Network.Period-1)
					}
				}
			}
		}
	}
}

// standing returns events from the arrival of a visit's first train to its departure,
// each at most a step after the one before.
func (c *Conversion) standing(v network.Visit, first []int) []int {
	n := c.journeys.Net
	switch {
	case v.Ends:
		return []int{arrival(first[v.Leg])}
	case n.Legs[v.Leg].First:
		return []int{departure(first[v.Leg])}
	}
	moments, step := []int{arrival(first[v.Leg-1])}, n.Step/c.Unit
	for left := n.Legs[v.Leg].MaxAdvance*step - n.Legs[v.Leg-1].Run/c.Unit; left > 0; left -= step {
		next := departure(first[v.Leg])
		if left > step {
			next = c.addHelper()
		}
		c.add("headway", moments[len(moments)-1], next, 0, min(left, step))
		moments = append(moments, next)
	}
	return moments
}
