package validinequalities

import (
	"slices"
	"strconv"

	"github.com/railmilp/railmilp/formulate/disjunctive"
	"github.com/railmilp/railmilp/formulate/eventbased"
	"github.com/railmilp/railmilp/milp"
)

func slots() Family {
	return Family{
		Name: "slots", Summary: "the window of a work is cut into slots, each with its own least delays", Default: true,
		Inequality: "z[A, work] ≤ u[k],  cost[B] ≥ v[0] z[work, B] + Σ[k] (v[k] − v[k − 1]) (z[work, B] + u[k] − 1)",
		Why: "A work that is free to move lets the LP start it late for the trains ahead and early for those behind. A train can be ahead " +
			"only if the work starts after that train's earliest end, and one behind is delayed the more, the later the slot. One branch on u, which says that it starts in slot k or later, settles both.",
		Universal: true, Implied: withFixedRoutes, Label: TrainsAt, Columns: addSlots, Rows: slotRows,
	}
}

// slotCount is the number of slots in a window.
const slotCount = 8

// slotted is a work's stay, with the times τ that cut its window and their literals w.
type slotted struct {
	stay  int32
	times []int64
	after []eventbased.Literal
}

// addSlots gives slots to each work: a train of two events and no cost, with room to move.
//
//	τ₀ + Σ (τₖ − τₖ₋₁) wₖ ≤ start ≤ τ₁ − 1 + Σ (τₖ₊₁ − τₖ) wₖ,  wₖ ≥ wₖ₊₁
func addSlots(s *Sink) {
	priced := make([]bool, len(s.Program.Events))
	for _, c := range s.Program.Costs {
		priced[c.From], priced[c.To] = true, true
	}
	cols, rows := s.MILP.NewFamily("starts_after", slotLabel(s.Model)), s.MILP.NewFamily("in_slot", slotLabel(s.Model))
	for i, stay := range s.Stays {
		first, width := s.Earliest(stay.Begin), s.Latest(stay.Begin)+1-s.Earliest(stay.Begin)
		isWork := s.Routes.First[stay.Train] == stay.Begin && s.Routes.First[stay.Train+1] == stay.End+1 && stay.End == stay.Begin+1
		if !isWork || priced[stay.Begin] || priced[stay.End] || s.Present(stay.Begin) != eventbased.True || width < slotCount {
			continue
		}
		work := slotted{stay: int32(i), times: []int64{first}, after: []eventbased.Literal{eventbased.True}}
		for k := range int64(slotCount - 1) {
			time := first + width*(k+1)/slotCount
			key := milp.Key{int32(stay.Begin), int32(time), int32(k + 1)}
			w := eventbased.LiteralOf(s.AddCol(cols, key, milp.Binary(0), func(start *disjunctive.Schedule) float64 {
				return float64(min(1, max(0, start.Times[stay.Begin]-time+1)))
			}))
			if k > 0 {
				s.Sum().Lit(1, work.after[k]).Lit(-1, w).AtLeast(rows, key, 0)
			}
			work.times, work.after = append(work.times, time), append(work.after, w)
		}
		ends := append(slices.Clone(work.times[1:]), first+width)
		s.withinSlot(work, work.times).AtLeast(rows, milp.Key{int32(stay.Begin), int32(first)}, float64(first))
		s.withinSlot(work, ends).AtMost(rows, milp.Key{int32(stay.Begin), int32(first + width), slotCount}, float64(ends[0]-1))
		s.works = append(s.works, work)
	}
}

// withinSlot returns the work's start, less how far its slot's limit lies beyond the first slot's.
func (s *Sink) withinSlot(work slotted, limits []int64) *eventbased.Sum {
	sum := s.Sum().Time(1, s.Stays[work.stay].Begin)
	for k := 1; k < len(limits); k++ {
		sum.Lit(float64(limits[k-1]-limits[k]), work.after[k])
	}
	return sum
}

// slotLabel names a slot by its time key[1] or, in an editable model, by its number key[2].
func slotLabel(m *eventbased.Model) milp.Label {
	return func(dst []byte, key milp.Key) []byte {
		if m.Editable() {
			key[1] = key[2]
		}
		return strconv.AppendInt(append(m.EventLabel(dst, key), ','), int64(key[1]), 10)
	}
}

func slotRows(s *Sink) {
	if len(s.works) == 0 {
		return
	}
	earliest, shortest, metered := s.earliest(), s.shortest(), s.meters()
	for _, pair := range s.Pairs {
		for _, order := range pair.Orders() {
			arcs, n := s.Arcs(order)
			key := milp.Key{order.First, order.Second, pair.Resource}
			for _, work := range s.works {
				switch begin := s.Stays[work.stay].Begin; {
				case n != 1:
				case order.Second == work.stay:
					aheadOfWork(s, key, work, order.Literal, arcs[0], earliest[arcs[0].From])
				case order.First == work.stay:
					behindWork(s, key, work, order.Literal, arcs[0].To, shortest[arcs[0].From]-shortest[begin]+arcs[0].Gap, metered[s.Stays[order.Second].Train])
				}
			}
		}
	}
}

// aheadOfWork keeps a work out of the slots that end before a train ahead of it can
// have left, and charges the train's earliness in those that end before it is planned to.
//
//	z ≤ wₖ,  early ≥ (planned + gap − τₖ + 1) (z − wₖ)
func aheadOfWork(s *Sink, key milp.Key, work slotted, z eventbased.Literal, a disjunctive.Arc, earliest int64) {
	early := s.Early(a.From)
	for k := len(work.times) - 1; k > 0; k-- {
		if work.times[k] <= earliest+a.Gap {
			s.AtMost(key, s.Sum().Lit(1, z).Lit(-1, work.after[k]), 0)
			return
		}
		if need := float64(early.Planned + a.Gap - work.times[k] + 1); early.Exists && need > 0 {
			s.AtLeast(key, s.Sum().Col(1, early.Col).Lit(-need, z).Lit(need, work.after[k]), 0)
		}
	}
}

// behindWork charges a train that must wait at an event until a while after the
// work starts, slot by slot, up to the slot for which it cannot wait.
//
//	meter ≥ least + Σ over j ≤ k of (vⱼ − vⱼ₋₁) (z + wⱼ − 1),  z + wₖ ≤ 1
func behindWork(s *Sink, key milp.Key, work slotted, z eventbased.Literal, e disjunctive.Event, wait int64, meters []meter) {
	possible := 0
	for possible < len(work.times) && work.times[possible]+wait <= s.Latest(e) {
		possible++
	}
	if possible < len(work.times) {
		s.AtMost(key, s.Sum().Lit(1, z).Lit(1, work.after[possible]), 1)
	}
	for _, m := range meters {
		values := []float64{m.least}
		for k := range possible {
			value := min(m.held(e, work.times[k]+wait), s.MILP.Upper[m.col])
			if values = append(values, max(value, values[k])); k == 0 || values[k+1] == values[k] {
				continue
			}
			sum := s.Sum().Col(1, m.col)
			for j := range k + 1 {
				sum.Lit(values[j]-values[j+1], z).Lit(values[j+1]-values[j], work.after[j].Not())
			}
			s.AtLeast(key, sum, m.least)
		}
	}
}
