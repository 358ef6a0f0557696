package explain

import (
	"fmt"
	"slices"

	"github.com/railmilp/railmilp/problem/revision"
)

func (b *revisionBook) sections() {
	for j := range slices.Backward(b.given.Sections) {
		section := &b.given.Sections[j]
		users := slices.Compact(b.users[section.ID])
		if len(users) > 1 {
			// A clearance far below zero keeps nothing apart.
			b.add(func(p *revision.Problem) { p.Sections[j].Clearance, p.Sections[j].Headway = -4*waived, nil },
				"%s share %s%s", List(users), capacity(section), b.plannedIn(section.ID))
		}
		b.lengths(j)
		if section.MaxWait != nil && len(users) > 0 {
			b.addGraded(func(p *revision.Problem, seconds int64) { p.Sections[j].MaxWait = plus(section.MaxWait, seconds) },
				"a train may wait at most %d s in %s (max_wait)", *section.MaxWait, section.ID)
		}
	}
}

// capacity words a section's tracks and the rules that keep its users apart.
func capacity(s *revision.Section) string {
	words := fmt.Sprintf("the %d tracks of %s", len(s.Tracks), s.ID)
	if len(s.Tracks) == 1 {
		words = "the one track of " + s.ID
	}
	words += fmt.Sprintf(", %d s apart (clearance)", s.Clearance)
	if s.Headway != nil {
		words += fmt.Sprintf(" or %d s in one direction (headway)", *s.Headway)
	}
	if s.SeparatesArrivals() {
		words += ", and arrive one by one (simultaneous_arrival)"
	}
	return words
}

// plannedIn says when the existing trains are planned in a section.
func (b *revisionBook) plannedIn(section string) string {
	var stays []string
	for _, train := range b.given.Trains {
		for _, e := range train.Events {
			if e.Section == section {
				stays = append(stays, fmt.Sprintf("%s from %v to %v", train.ID, e.Begin, e.End))
			}
		}
	}
	if stays == nil {
		return ""
	}
	return "; the plan has " + List(stays)
}

// lengths adds a rule for the tracks of a section that are too short for some train.
func (b *revisionBook) lengths(j int) {
	section := &b.given.Sections[j]
	var misfits []string
	note := func(id string, length float64) {
		var short []string
		for _, track := range section.Tracks {
			if !track.Holds(length) {
				short = append(short, fmt.Sprintf("%s (%g)", track.ID, *track.Length))
			}
		}
		switch {
		case short == nil || !slices.Contains(b.users[section.ID], id):
		case len(short) == len(section.Tracks):
			misfits = append(misfits, fmt.Sprintf("%s has no track at %s to stand on, being %g long", id, section.ID, length))
		default:
			misfits = append(misfits, fmt.Sprintf("%s, being %g long, cannot stand on track %s of %s", id, length, joined(short, "or"), section.ID))
		}
	}
	for _, train := range b.given.Trains {
		note(train.ID, train.Length)
	}
	for _, train := range b.given.Insertions {
		note(train.ID, train.Length)
	}
	if misfits == nil {
		return
	}
	b.add(func(p *revision.Problem) {
		p.Sections[j].Tracks = slices.Clone(section.Tracks)
		for q := range section.Tracks {
			p.Sections[j].Tracks[q].Length = nil
		}
	}, "%s (length)", List(misfits))
}
