package outline

import (
	"cmp"
	"slices"
)

// clash is more trains in a place than it has tracks. On a single track it is the stays
// a and b. On several it is a and those that are there when a begins, and b equals a.
type clash struct{ a, b int32 }

// view is a stretch of the finder's list: all clashes as of some length of the trail.
type view struct{ first, end, trail int }

// finder keeps track of the clashes of some times.
type finder struct {
	times
	// clashes is a stack of lists, one for each node on the way from the root.
	clashes []clash
	// root views the clashes of the earliest times.
	root view

	// Each update is a turn. moved lists the stays whose times have changed in this one, and
	// movedIn and sweptIn say in which each stay last moved and each place was last searched whole.
	moved            []int32
	movedIn, sweptIn []int64
	turn             int64
	crowd            []int32

	// stop is asked after each stint of work whether to give up, and askedAt is the work at the last time.
	stop    func() bool
	askedAt int64
	// halted says that it has given up for good. Lists are then cut short, and a search proves nothing.
	halted bool
}

const (
	// stint is some hundredths of a second's work.
	stint = 8 * slice
	// maxClashes is the longest list that is worth its memory. A queue of 700 trains has about so many.
	maxClashes = 1 << 18
)

// going reports whether the work may go on. Every loop that can take long asks it.
func (f *finder) going() bool {
	if !f.halted && f.work-f.askedAt >= stint {
		f.askedAt, f.halted = f.work, f.stop()
	}
	return !f.halted
}

// listing is going, for a loop that adds to the list that begins at first.
func (f *finder) listing(first int) bool {
	f.halted = f.halted || len(f.clashes)-first > maxClashes
	return f.going()
}

func newFinder(l *line, stop func() bool) finder {
	f := finder{times: newTimes(l), stop: stop, movedIn: make([]int64, len(l.stays)), sweptIn: make([]int64, len(l.places))}
	for _, p := range l.places {
		for a := p.first; a < p.end && f.listing(0); a++ {
			f.findAt(a, &p)
		}
	}
	f.root = view{end: len(f.clashes)}
	return f
}

// update lists the present clashes, given a view from before the latest orders. The new list
// replaces all that the stack has above the given height.
func (f *finder) update(old view, height int) view {
	f.turn++
	f.moved = f.moved[:0]
	for _, c := range f.trail[old.trail:] {
		for _, a := range f.points[c.point].stays {
			if f.movedIn[a] != f.turn {
				f.movedIn[a], f.moved = f.turn, append(f.moved, a)
			}
		}
	}
	first := len(f.clashes)
	for _, c := range f.clashes[old.first:old.end] {
		if c.a == c.b {
			f.recheck(c.a)
		} else if f.movedIn[c.a] != f.turn && f.movedIn[c.b] != f.turn {
			f.clashes = append(f.clashes, c)
		}
	}
	for _, a := range f.moved {
		if f.listing(first) {
			f.findWith(a)
		}
	}
	f.clashes = slices.Delete(f.clashes, height, first)
	return view{height, len(f.clashes), len(f.trail)}
}

// recheck searches the whole place of a stay, once in a turn.
func (f *finder) recheck(a int32) {
	if at := f.stays[a].place; f.sweptIn[at] != f.turn {
		f.sweptIn[at] = f.turn
		for p, b := &f.places[at], f.places[at].first; b < p.end && f.going(); b++ {
			f.findAt(b, p)
		}
	}
}

// findWith lists the clashes of a stay that has moved.
func (f *finder) findWith(a int32) {
	s := &f.stays[a]
	if !f.present(s) {
		return
	}
	p, begin, end, others := &f.places[s.place], f.begins(s), f.ends(s), 0
	b := p.first
	for ; b < p.end && f.stays[b].soonest < end; b++ {
		if o := &f.stays[b]; f.ends(o) > begin && f.begins(o) < end && o.train != s.train && f.present(o) {
			if others++; p.tracks == 1 && (b > a || f.movedIn[b] != f.turn) {
				f.clashes = append(f.clashes, clash{a, b})
			}
		}
	}
	if f.work += int64(b-p.first) / 4; p.tracks > 1 && others >= p.tracks {
		f.recheck(a)
	}
}

// findAt lists the clashes that come about when a stay begins.
func (f *finder) findAt(a int32, p *place) {
	switch there := f.thereBefore(a, p); {
	case p.tracks == 1:
		for _, b := range there {
			f.clashes = append(f.clashes, clash{a, b})
		}
	case len(there) >= p.tracks && len(f.parties(clash{a, a})) > p.tracks:
		f.clashes = append(f.clashes, clash{a, a})
	}
}

// thereBefore returns the stays of other trains that are in a place when one begins. Of
// two that begin at once, the one with the lower number was there before.
func (f *finder) thereBefore(a int32, p *place) []int32 {
	s := &f.stays[a]
	begin, b := f.begins(s), p.first
	for f.crowd = f.crowd[:0]; f.present(s) && b < p.end && f.stays[b].soonest <= begin; b++ {
		if o := &f.stays[b]; f.ends(o) > begin && o.train != s.train && f.present(o) && (f.begins(o) < begin || f.begins(o) == begin && b < a) {
			f.crowd = append(f.crowd, b)
		}
	}
	f.work += int64(b-p.first) / 4
	return f.crowd
}

// parties returns stays of a clash, each of another train and one more than there are
// tracks. Two of them must share a track, and so come one after the other.
func (f *finder) parties(c clash) []int32 {
	if c.a != c.b {
		f.crowd = append(f.crowd[:0], c.a, c.b)
		return f.crowd
	}
	p := &f.places[f.stays[c.a].place]
	there := f.thereBefore(c.a, p)
	slices.SortFunc(there, func(a, b int32) int { return cmp.Compare(f.ends(&f.stays[b]), f.ends(&f.stays[a])) })
	chosen := there[:0]
	for _, b := range there {
		if len(chosen) < p.tracks && !slices.ContainsFunc(chosen, func(a int32) bool { return f.stays[a].train == f.stays[b].train }) {
			chosen = append(chosen, b)
		}
	}
	f.crowd = append(chosen, c.a)
	return f.crowd
}
