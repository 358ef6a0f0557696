package tubes

import (
	"math/bits"
	"slices"
)

// worker is the memory of one goroutine.
type worker struct {
	edges []int32
	// parties holds the growing clique by train, and rivals the same trains as
	// rivals of the one that is being lifted.
	parties []party
	rivals  []*rival
	// held has, by tube, a bit for each of its shifts in the clique.
	held []uint32
}

type party struct {
	train   int32
	members []member
}

// member is a span of a growing clique.
type member struct {
	span
	place int32
	// A result of clash, joined with itself moved by each of folds in turn and then
	// moved by align, has the shifts that conflict with all of the span.
	folds [5]uint8
	align uint8
}

func newMember(s span, place int32) member {
	m := member{span: s, place: place, align: uint8(stride - s.to%stride)}
	for i, done := 0, int32(1); done < s.to-s.from; i++ {
		m.folds[i] = uint8(min(done, s.to-s.from-done))
		done += int32(m.folds[i])
	}
	return m
}

// lift extends a clique by the cells that fit: first the active ones, then all.
func (w *worker) lift(r *Relaxation, core []span) (spans []span) {
	w.parties, w.held = w.parties[:0], append(w.held, make([]uint32, len(r.tubes)-len(w.held))...)
	var trains []int32
	for _, s := range core {
		if open := r.tubes[s.from/stride].open & (1<<(s.to%stride) - 1<<(s.from%stride)); open != 0 {
			w.take(r, s.from/stride, open)
		}
	}
	for _, p := range w.parties {
		trains = append(trains, p.train)
	}
	if trains == nil {
		return nil
	}
	for _, v := range r.trains[trains[0]].rivals {
		if !slices.Contains(trains, v.train) {
			trains = append(trains, v.train)
		}
	}
	for _, all := range [...]bool{false, true} {
		for _, j := range trains {
			w.liftTrain(r, j, all)
		}
	}
	for _, p := range w.parties {
		for _, m := range p.members {
			spans, w.held[m.from/stride] = append(spans, m.span), 0
		}
	}
	return spans
}

// liftTrain adds the cells of a train that conflict with all other trains' members.
func (w *worker) liftTrain(r *Relaxation, j int32, all bool) {
	inside := false
	w.rivals = w.rivals[:0]
	for _, p := range w.parties {
		v := r.rival(j, p.train)
		if v == nil && p.train != j {
			return
		}
		w.rivals, inside = append(w.rivals, v), inside || p.train == j
	}
	for _, id := range r.trains[j].tubes {
		a := &r.tubes[id]
		if !inside && r.closed == 0 && a.legs.stretch() > 0 {
			return // a train that fits with no stretch seldom fits with some
		}
		open := a.open
		if !all {
			open = 0
			for _, cell := range r.active[r.index[id*stride]:r.index[id*stride+a.shifts]] {
				open |= 1 << (cell % stride)
			}
		}
		open &^= w.held[id]
		for i := 0; i < len(w.rivals) && open != 0; i++ {
			if v := w.rivals[i]; v != nil {
				open = r.narrow(open, v, a, w.parties[i].members)
			}
		}
		if open != 0 {
			w.take(r, id, open)
			inside = true
		}
	}
}

// narrow returns those of a tube's open shifts that conflict with all of a rival's members.
func (r *Relaxation) narrow(open uint32, v *rival, a *tube, members []member) uint32 {
	table := v.row(a.place)
	for i := range members {
		m := &members[i]
		clash := table[m.place].Load()
		if clash == 0 {
			clash = v.learn(a, &r.tubes[m.from/stride])
		}
		clash &= clash >> (m.folds[0] & 63)
		clash &= clash >> (m.folds[1] & 63)
		clash &= clash >> (m.folds[2] & 63)
		clash &= clash >> (m.folds[3] & 63)
		clash &= clash >> (m.folds[4] & 63)
		if open &= uint32(clash >> (m.align & 63)); open == 0 {
			break
		}
	}
	return open
}

// take adds some shifts of a tube to the clique.
func (w *worker) take(r *Relaxation, id int32, shifts uint32) {
	u := &r.tubes[id]
	i := slices.IndexFunc(w.parties, func(p party) bool { return p.train == u.train })
	if i < 0 {
		i = len(w.parties)
		w.parties = slices.Grow(w.parties, 1)[:i+1]
		w.parties[i] = party{u.train, w.parties[i].members[:0]}
	}
	p := &w.parties[i]
	if w.held[id] != 0 {
		p.members = slices.DeleteFunc(p.members, func(m member) bool { return m.from/stride == id })
	}
	w.held[id] |= shifts
	for left := w.held[id]; left != 0; {
		from := int32(bits.TrailingZeros32(left))
		left += 1 << from // carries to the end of the lowest run
		to := int32(bits.TrailingZeros32(left))
		left -= 1 << to
		p.members = append(p.members, newMember(span{id*stride + from, id*stride + to}, u.place))
	}
}
