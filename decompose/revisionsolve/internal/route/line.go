package route

import (
	"cmp"
	"slices"

	"github.com/railmilp/railmilp/decompose/revisionsolve/internal/curve"
	"github.com/railmilp/railmilp/internal/index/visits"
)

// Span is a time with both ends included.
type Span struct{ From, To int64 }

// Slot is a visit that has its times.
type Slot struct {
	Begin, End int64
	Visit      int32
}

// Line holds the visits that a train must keep clear of. They must keep clear of each other.
type Line struct {
	*visits.Index
	// Tracks has the slots of each track of each section, in order of time.
	Tracks [][][]Slot
}

// NewLine returns an empty line.
func NewLine(x *visits.Index) *Line {
	l := &Line{Index: x}
	for _, section := range x.Problem.Sections {
		l.Tracks = append(l.Tracks, make([][]Slot, len(section.Tracks)))
	}
	return l
}

func inOrder(a, b Slot) int {
	if a.Begin != b.Begin {
		return cmp.Compare(a.Begin, b.Begin)
	}
	return cmp.Or(cmp.Compare(a.End, b.End), cmp.Compare(a.Visit, b.Visit))
}

// Book puts a slot on the track of an option.
func (l *Line) Book(s Slot, option int32) {
	v := &l.Visits[s.Visit]
	track := &l.Tracks[v.Section][v.Ways[option].Track]
	at, _ := slices.BinarySearchFunc(*track, s, inOrder)
	*track = slices.Insert(*track, at, s)
}

// Add books all the visits of a path.
func (l *Line) Add(p *Path) {
	for k, option := range p.Options {
		l.Book(l.slotOf(p, k), option)
	}
}

// Remove undoes [Line.Add].
func (l *Line) Remove(p *Path) {
	for k, option := range p.Options {
		s := l.slotOf(p, k)
		v := &l.Visits[s.Visit]
		track := &l.Tracks[v.Section][v.Ways[option].Track]
		at, _ := slices.BinarySearchFunc(*track, s, inOrder)
		*track = slices.Delete(*track, at, at+1)
	}
}

func (l *Line) slotOf(p *Path, k int) Slot {
	user := &l.Users[p.User]
	v := user.FirstVisit + int32(k)
	at := l.Visits[v].Begin - user.FirstPoint
	return Slot{p.Times[at], p.Times[at+1], v}
}

// After returns the index of the first slot that begins at or after an instant.
func After(track []Slot, t int64) int {
	low, high := 0, len(track)
	for low < high {
		if middle := (low + high) / 2; track[middle].Begin < t {
			low = middle + 1
		} else {
			high = middle
		}
	}
	return low
}

// Clashing yields the visits that a path does not keep clear of, some more than once.
func (l *Line) Clashing(p *Path, yield func(visit int32)) {
	for k, option := range p.Options {
		a := l.slotOf(p, k)
		v := &l.Visits[a.Visit]
		section, reach := l.Section(v), l.reach(v)
		for q, track := range l.Tracks[v.Section] {
			for i := After(track, a.End+reach) - 1; i >= 0 && track[i].End+reach > a.Begin; i-- {
				b, other := track[i], &l.Visits[track[i].Visit]
				clash := l.SeparatesArrivals(v, other) && max(a.Begin-b.Begin, b.Begin-a.Begin) < section.Clearance
				switch {
				case clash || int32(q) != v.Ways[option].Track:
				case l.Follows(v, other):
					clash = max(min(b.Begin-a.Begin, b.End-a.End), min(a.Begin-b.Begin, a.End-b.End)) < *section.Headway
				default:
					clash = max(b.Begin-a.End, a.Begin-b.End) < section.Clearance
				}
				if clash && other.User != p.User {
					yield(b.Visit)
				}
			}
		}
	}
}

// reach returns the longest time that a visit may have to keep from another.
func (l *Line) reach(v *visits.Visit) int64 {
	section := l.Section(v)
	if section.Headway != nil {
		return max(section.Clearance, *section.Headway)
	}
	return section.Clearance
}

// passage is a way through a section between the slots of a track.
type passage struct {
	begin, end Span
	// least and most limit the duration.
	least, most int64
}

// passages appends the ways for a visit to begin within a span on an option.
func (l *Line) passages(all []passage, v *visits.Visit, option int32, begin Span) []passage {
	way := v.Ways[option]
	track, section, reach, first := l.Tracks[v.Section][way.Track], l.Section(v), l.reach(v), len(all)
	for i := After(track, begin.From); i <= len(track) && (i == 0 || track[i-1].Begin <= begin.To); i++ {
		p := passage{begin: begin, end: Span{-curve.Never, curve.Never}}
		for j := i - 1; j >= 0 && track[j].End+reach > p.begin.From; j-- {
			if s := track[j]; l.Follows(v, &l.Visits[s.Visit]) {
				p.begin.From, p.end.From = max(p.begin.From, s.Begin+*section.Headway), max(p.end.From, s.End+*section.Headway)
			} else {
				p.begin.From = max(p.begin.From, s.End+section.Clearance)
			}
		}
		for j := i; j < len(track) && track[j].Begin-reach < p.end.To; j++ {
			if s := track[j]; l.Follows(v, &l.Visits[s.Visit]) {
				p.begin.To, p.end.To = min(p.begin.To, s.Begin-*section.Headway), min(p.end.To, s.End-*section.Headway)
			} else {
				p.end.To = min(p.end.To, s.Begin-section.Clearance)
			}
		}
		zones := l.ZonesOf(v)
		if zones == nil {
			zones = anyTime[:]
		}
		for _, zone := range zones {
			p := p
			if p.least, p.most = v.MinDuration+zone.Extra, v.MaxDuration(zone.Extra); way.Rigid {
				p.most = p.least
			}
			if p.begin = (Span{max(p.begin.From, zone.From), min(p.begin.To, zone.To, p.end.To-p.least)}); p.begin.From <= p.begin.To {
				all = append(all, p)
			}
		}
	}
	if section.SeparatesArrivals() && section.Clearance > 0 {
		all = l.apartFromArrivals(all, first, v, begin)
	}
	return all
}

var anyTime = [...]visits.Zone{{From: -visits.Unlimited, To: visits.Unlimited}}

// apartFromArrivals cuts the times at which others arrive out of the passages from an index on.
func (l *Line) apartFromArrivals(all []passage, first int, v *visits.Visit, begin Span) []passage {
	clearance := l.Section(v).Clearance
	for _, track := range l.Tracks[v.Section] {
		for _, s := range track[After(track, begin.From-clearance):After(track, begin.To+clearance)] {
			for i := len(all) - 1; i >= first && l.SeparatesArrivals(v, &l.Visits[s.Visit]); i-- {
				if p := all[i]; p.begin.From < s.Begin+clearance && p.begin.To > s.Begin-clearance {
					all[i].begin.To, p.begin.From = s.Begin-clearance, s.Begin+clearance
					all = slices.Insert(all, i+1, p)
				}
			}
		}
	}
	return all[:first+len(slices.DeleteFunc(all[first:], func(p passage) bool { return p.begin.From > p.begin.To }))]
}
