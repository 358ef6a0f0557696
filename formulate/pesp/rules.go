package pesp

import (
	"github.com/railmilp/railmilp/formulate/internal/clock"
	"github.com/railmilp/railmilp/internal/algo/arith"
	"github.com/railmilp/railmilp/internal/index/network"
	"github.com/railmilp/railmilp/milp"
)

// phase is how far a sum of departures lies past a second, modulo some seconds:
// Σ terms − lower, from 0 to upper − lower, in units that keep it whole.
type phase struct {
	terms              []milp.Term
	lower, upper, unit int
}

// addPhase adds the z for the phase of step × Σ steps past from, modulo every.
// The term of z is the last.
func (b *builder) addPhase(turns milp.Family, k milp.Key, from, every int, steps ...milp.Term) phase {
	p := phase{unit: arith.GCD(b.Net.Step, every)}
	p.lower = arith.CeilDiv(from, p.unit)
	p.upper = p.lower + every/p.unit - 1
	for _, t := range steps {
		p.terms = append(p.terms, clock.Term(t.Col, int(t.Coef)*b.Net.Step/p.unit))
	}
	p.terms = append(p.terms, b.addTurns(turns, k, p.lower, every/p.unit, p.terms...))
	return p
}

// addWishes holds each departure, and each connection of lines that call twice at
// its station, in its window. For a departure there is no t(A).
//
//	least ≤ step × (t(B) − t(A)) − repeat × z ≤ most + M (1 − u)    and    Σ u ≥ 1
//
// There is a binary u for each pair of legs that could keep the rule, if there
// are several, and M is repeat − 1 − (most − least).
func (b *builder) addWishes() {
	n := b.Net
	for _, w := range n.Wishes {
		var kept []milp.Term
		rule := string(w.Rule) + "_window"
		for _, way := range w.Ways {
			steps := []milp.Term{clock.Term(b.departs[way.To], 1)}
			if way.From >= 0 {
				steps = append(steps, clock.Term(b.departs[way.From], -1))
			}
			k := b.nextOf(rulePair{network.Rule(rule), way.From, way.To})
			p := b.addPhase(b.family(rule+"_turns", b.byPair), k, way.Least, way.Repeat, steps...)
			most := arith.FloorDiv(way.Most, p.unit)
			b.Model.AtLeast(b.family(rule+"_from", b.byPair), k, float64(p.lower), p.terms...)
			if len(w.Ways) > 1 {
				holds := n.Holds(way, way.To, int(b.timetable[way.To].Slot), b.timetable)
				u := b.AddCol(b.family(string(w.Rule)+"_kept", b.byPair), k, milp.Binary(0), clock.OneIf(holds))
				kept, p.terms, most = append(kept, clock.Term(u, 1)), append(p.terms, clock.Term(u, p.upper-most)), p.upper
			}
			b.Model.AtMost(b.family(rule+"_to", b.byPair), k, float64(most), p.terms...)
			if len(kept) == len(w.Ways) {
				b.Model.AtLeast(b.family(rule, b.byPair), k, 1, kept...)
			}
		}
	}
}

// addHalls counts the trains at a station with several platforms, whenever one
// arrives. Those of a visit that stand there at a second s have come and not gone:
//
//	come = ⌊(s − arrives) / spacing⌋    and    gone = ⌊(s − leaves − step) / spacing⌋
//	Σ (come − gone) over the visits ≤ platforms
func (b *builder) addHalls() {
	n := b.Net
	for _, h := range n.Halls {
		cycle := hallCycle(n, h)
		for _, v := range h.Visits {
			now, _ := b.arrivalAndDeparture(v)
			for train := range cycle / n.Legs[v.Leg].Spacing {
				free := h.Platforms
				var standing []milp.Term
				for _, other := range h.Visits {
					if other == v && longestStay(n, v) <= n.Legs[v.Leg].Spacing {
						free--
						continue
					}
					standing = append(standing, b.addStanding(key(visitKey(v), visitKey(other), train+1), now, other)...)
				}
				b.Model.AtMost(b.family("platforms", b.byVisits), key(visitKey(v), -1, train+1), float64(free), standing...)
				now.offset += n.Legs[v.Leg].Spacing
			}
		}
	}
}

// hallCycle returns the seconds after which the trains of a hall repeat.
func hallCycle(n *network.Network, h network.Hall) int {
	times := 0
	for _, v := range h.Visits {
		times = arith.GCD(times, n.Legs[v.Leg].Trains)
	}
	return n.Period / times
}

func longestStay(n *network.Network, v network.Visit) int {
	return n.StayOf(v, 0, n.DwellAt(v.Leg, n.Legs[v.Leg].MaxAdvance)).Length
}

// addStanding returns the terms that count the trains of a visit that stand at a moment.
func (b *builder) addStanding(k milp.Key, now moment, v network.Visit) []milp.Term {
	n, leg := b.Net, &b.Net.Legs[v.Leg]
	since := func(name string, m moment) milp.Col {
		p := b.addPhase(b.family(name, b.byVisits), k, m.offset-now.offset, leg.Spacing, clock.Term(now.t, 1), clock.Term(m.t, -1))
		b.Model.AddRow(b.family("count_"+name, b.byVisits), k, float64(p.lower), float64(p.upper), p.terms...)
		return p.terms[len(p.terms)-1].Col
	}
	arrives, leaves := b.arrivalAndDeparture(v)
	leaves.offset += n.Step
	come, gone := since("come", arrives), since("gone", leaves)
	standing := []milp.Term{clock.Term(come, 1), clock.Term(gone, -1)}
	if longestStay(n, v) <= n.Period {
		b.Model.AtLeast(b.family("standing", b.byVisits), k, 0, standing...)
		return standing
	}
	// A train that stays longer than the period still counts once.
	again := b.AddCol(b.family("again", b.byVisits), k, milp.Column{Upper: float64(leg.Trains), Integer: true}, max(b.Start[come]-b.Start[gone]-float64(leg.Trains), 0))
	full := b.AddCol(b.family("all_stand", b.byVisits), k, milp.Binary(0), min(b.Start[again], 1))
	standing = append(standing, clock.Term(again, -1))
	b.Model.AtMost(b.family("only_again", b.byVisits), k, 0, clock.Term(again, 1), clock.Term(full, -leg.Trains))
	b.Model.AtLeast(b.family("standing", b.byVisits), k, 0, append(standing, clock.Term(full, -leg.Trains))...)
	return standing
}
