package importers

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"github.com/railmilp/railmilp/problem/revision"
)

// trackUser is an event that needs a track.
type trackUser struct {
	event *revision.Event
	// train is its index in the problem.
	train  int
	down   bool
	length float64
}

// assignTracks gives a section its tracks, and each user without one the first
// that is free of those for its direction. With a count of 0 it adds tracks
// until every user finds one. Tracks without a length of their own get the given one.
func assignTracks(section *revision.Section, users []trackUser, count int, length *float64) {
	listed := len(section.Tracks) > 0
	slices.SortStableFunc(users, func(a, b trackUser) int {
		return cmp.Or(cmp.Compare(a.event.Begin, b.event.Begin), cmp.Compare(a.event.End, b.event.End))
	})
	for _, u := range users {
		if u.event.Track != "" && section.TrackIndex(u.event.Track) < 0 {
			section.Tracks = append(section.Tracks, revision.Track{ID: u.event.Track})
		}
	}
	for len(section.Tracks) < cmp.Or(count, 2) {
		addTrack(section)
	}
	if listed { // odd tracks first, as elsewhere
		slices.SortFunc(section.Tracks, func(a, b revision.Track) int { return cmp.Or(len(a.ID)-len(b.ID), cmp.Compare(a.ID, b.ID)) })
	}
	for q := range section.Tracks {
		section.Tracks[q].Length = cmp.Or(section.Tracks[q].Length, length)
	}
	last := make([]trackUser, max(len(section.Tracks), maxTracks))
	for _, u := range users {
		q := section.TrackIndex(u.event.Track)
		if q < 0 {
			var lacking int64
			if q, lacking = freestTrack(section, last, u); lacking > 0 && count == 0 && len(section.Tracks) < maxTracks {
				q = addTrack(section)
				section.Tracks[q].Length = length
			}
		}
		u.event.Track, last[q] = section.Tracks[q].ID, u
	}
}

func addTrack(section *revision.Section) int {
	number := 1
	for section.TrackIndex(strconv.Itoa(number)) >= 0 {
		number++
	}
	section.Tracks = append(section.Tracks, revision.Track{ID: strconv.Itoa(number)})
	return len(section.Tracks) - 1
}

// freestTrack returns the track on which a user lacks the fewest seconds behind
// the last one. Between stations it keeps to its own side, and where it stands it
// needs a track that is long enough, if there is one.
func freestTrack(section *revision.Section, last []trackUser, u trackUser) (track int, lacking int64) {
	track, lacking = 0, math.MaxInt64
	holds := func(t revision.Track) bool { return t.Holds(u.length) }
	stands := (u.event.Stop || int64(u.event.End-u.event.Begin) > u.event.MinDuration) && slices.ContainsFunc(section.Tracks, holds)
	for _, ownSide := range [...]bool{true, false} {
		for q := range section.Tracks {
			if (q%2 == 0 == u.down) != ownSide || !ownSide && section.Type == revision.Line && len(section.Tracks) > 1 || stands && !holds(section.Tracks[q]) {
				continue
			}
			var lacks int64
			switch ahead := last[q].event; {
			case ahead == nil:
			case section.Headway != nil:
				lacks = *section.Headway - int64(min(u.event.Begin-ahead.Begin, u.event.End-ahead.End))
			default:
				lacks = section.Clearance - int64(u.event.Begin-ahead.End)
			}
			if lacks = max(lacks, 0); lacks < lacking {
				track, lacking = q, lacks
			}
		}
	}
	return track, lacking
}
