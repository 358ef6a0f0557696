package pesp

import (
	"fmt"

	"github.com/railmilp/railmilp/formulate"
	"github.com/railmilp/railmilp/internal/index/network"
	"github.com/railmilp/railmilp/milp"
)

// naming gives the label and the meaning of a family's members, from their keys.
type naming struct {
	label   milp.Label
	meaning func(milp.Key) formulate.Meaning
}

// family returns the family of that name, made on first use.
func (b *builder) family(name string, by func() naming) milp.Family {
	if _, made := b.Families[name]; !made {
		n := by()
		b.Families[name], b.meanings[name] = b.Model.NewFamily(name, n.label), n.meaning
	}
	return b.Families[name]
}

func (b *builder) station(i int) string { return b.Net.Problem.Stations[i].ID }

func (b *builder) line(leg int32) string { return b.Net.Problem.Lines[b.Net.Legs[leg].Line].ID }

func (b *builder) direction(leg int32) string { return string(b.Net.Direction(int(leg))) }

// byLeg is for a leg, in key[0], at the station that it leaves.
func (b *builder) byLeg() naming {
	return naming{
		func(dst []byte, k milp.Key) []byte { return append(dst, b.Net.LegName(int(k[0]))...) },
		func(k milp.Key) formulate.Meaning {
			return formulate.Meaning{Train: b.line(k[0]), Place: b.station(b.Net.Legs[k[0]].From), Direction: b.direction(k[0])}
		},
	}
}

// byCall is for the trains of a leg, in key[0], at the station in key[1].
func (b *builder) byCall() naming {
	return naming{
		func(dst []byte, k milp.Key) []byte {
			return fmt.Appendf(dst, "%s,%s,%s", b.line(k[0]), b.Net.Direction(int(k[0])), b.station(int(k[1])))
		},
		func(k milp.Key) formulate.Meaning {
			return formulate.Meaning{Train: b.line(k[0]), Place: b.station(int(k[1])), Direction: b.direction(k[0])}
		},
	}
}

// rulePair is two legs under a rule. The first is -1 for a departure.
type rulePair struct {
	rule network.Rule
	a, b int
}

// nextOf returns the key of a pair's next row, for byPair. They count from 1.
func (b *builder) nextOf(pair rulePair) milp.Key {
	b.pairs[pair]++
	return key(pair.a, pair.b, b.pairs[pair])
}

// pairKey is nextOf, but only in an editable model; any other has the given index.
func (b *builder) pairKey(pair rulePair, index int) milp.Key {
	if b.opts.Editable {
		return b.nextOf(pair)
	}
	return key(pair.a, pair.b, index)
}

// byPair is for two legs, and a number that tells their rows apart.
func (b *builder) byPair() naming {
	n := b.Net
	return naming{
		func(dst []byte, k milp.Key) []byte {
			if k[0] >= 0 {
				dst = append(append(dst, n.LegName(int(k[0]))...), ',')
			}
			return fmt.Appendf(dst, "%s,%d", n.LegName(int(k[1])), k[2])
		},
		func(k milp.Key) formulate.Meaning {
			if k[0] < 0 {
				return b.byLeg().meaning(milp.Key{k[1]})
			}
			first, second := &n.Legs[k[0]], &n.Legs[k[1]]
			m := formulate.Meaning{Train: b.line(k[0]), OtherTrain: b.line(k[1]), Place: b.station(second.To)}
			if first.Segment == second.Segment {
				m.Place = n.SegmentName(int(k[0]))
			} else if second.From == first.From || second.From == first.To {
				m.Place = b.station(second.From)
			}
			return m
		},
	}
}

// visitKey packs a visit into a part of a key.
func visitKey(v network.Visit) int {
	if v.Ends {
		return 2*v.Leg + 1
	}
	return 2 * v.Leg
}

// byVisits is for a visit in key[0] and, unless key[1] is -1, another at its station.
// If key[2] is not 0, it is the number of the first visit's train.
func (b *builder) byVisits() naming {
	station := func(part int32) string {
		return b.station(b.Net.StationOf(network.Visit{Leg: int(part / 2), Ends: part%2 == 1}))
	}
	return naming{
		func(dst []byte, k milp.Key) []byte {
			dst = fmt.Appendf(dst, "%s,%s,%s", station(k[0]), b.line(k[0]/2), b.Net.Direction(int(k[0]/2)))
			if k[2] > 0 {
				dst = fmt.Appendf(dst, ",%d", k[2])
			}
			if k[1] >= 0 {
				dst = fmt.Appendf(dst, ",%s,%s", b.line(k[1]/2), b.Net.Direction(int(k[1]/2)))
			}
			return dst
		},
		func(k milp.Key) formulate.Meaning {
			m := formulate.Meaning{Train: b.line(k[0] / 2), Place: station(k[0])}
			if k[1] >= 0 {
				m.OtherTrain = b.line(k[1] / 2)
			}
			return m
		},
	}
}

// appendRide names a leg's later trains by their offset or, if editable, their number.
func (b *builder) appendRide(dst []byte, ride int32) []byte {
	r := b.Rides[ride]
	switch dst = append(dst, b.Net.LegName(r.Leg)...); {
	case r.Offset == 0:
		return dst
	case b.opts.Editable:
		return fmt.Appendf(dst, ",%d", 1+r.Offset/b.Net.Legs[r.Leg].Spacing)
	}
	return fmt.Appendf(dst, ",%ds", r.Offset)
}

func (b *builder) byRide() naming {
	return naming{
		func(dst []byte, k milp.Key) []byte { return b.appendRide(dst, k[0]) },
		func(k milp.Key) formulate.Meaning {
			leg := b.Rides[k[0]].Leg
			return formulate.Meaning{Train: b.line(int32(leg)), Place: b.Net.SegmentName(leg)}
		},
	}
}

func (b *builder) byLink() naming {
	return naming{
		func(dst []byte, k milp.Key) []byte {
			return b.appendRide(append(b.appendRide(dst, b.Links[k[0]].From), ','), b.Links[k[0]].To)
		},
		func(k milp.Key) formulate.Meaning {
			link := b.Links[k[0]]
			m := b.byLeg().meaning(key(b.Rides[link.To].Leg, 0, 0))
			if link.Transfer {
				m.Train, m.OtherTrain = b.line(int32(b.Rides[link.From].Leg)), m.Train
			}
			return m
		},
	}
}

// byTrip is for the passengers from the station in key[0] to that in key[1].
func (b *builder) byTrip() naming {
	return naming{
		func(dst []byte, k milp.Key) []byte {
			return fmt.Appendf(dst, "%s,%s", b.station(int(k[0])), b.station(int(k[1])))
		},
		func(k milp.Key) formulate.Meaning { return formulate.Meaning{Place: b.station(int(k[0]))} },
	}
}

// onTrip is for a trip, and the ride or link in key[2].
func (b *builder) onTrip(part naming) naming {
	trip := b.byTrip()
	return naming{
		func(dst []byte, k milp.Key) []byte {
			return part.label(append(trip.label(dst, k), ','), milp.Key{k[2]})
		},
		func(k milp.Key) formulate.Meaning { return part.meaning(milp.Key{k[2]}) },
	}
}

func (b *builder) byTripRide() naming { return b.onTrip(b.byRide()) }

func (b *builder) byTripLink() naming { return b.onTrip(b.byLink()) }
