// Package limits holds what re-planning adds to a revision problem: a window for each
// time of a train, and the tracks that it must keep.
package limits

// ByID has the limits of trains and works. One that is not in it has none.
type ByID map[string]Course

// Course limits one train, if it runs, or one work.
type Course struct {
	// Windows has an entry for each event's begin and then for the last end, or for
	// the begin of a work.
	Windows []Window
	// Tracks has the id of the track that each event must have, or "" for any.
	Tracks []string
}

// Window includes both its ends.
type Window struct{ Earliest, Latest int64 }
