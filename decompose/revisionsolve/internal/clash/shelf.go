package clash

import "iter"

// slot is a visit as it was when its section was last searched for clashes.
type slot struct {
	begin, end   int64
	visit, track int32
}

// The tracks of slots that have none.
const (
	// unsearched makes a slot differ from any that a visit can have.
	unsearched = -1 - iota
	// gone is the track of a cancelled train.
	gone
)

// blockSize is the number of slots that share a span.
const blockSize = 16

// shelf holds the slots of one section in roughly their order of time, so that a
// search can pass over most of them a block at a time.
type shelf struct {
	slots []slot
	// spans covers the slots of each block.
	spans []window
}

func (s *shelf) clear() { s.slots, s.spans = s.slots[:0], s.spans[:0] }

// add appends a slot and returns its place.
func (s *shelf) add(next slot) int32 {
	if len(s.slots)%blockSize == 0 {
		s.spans = append(s.spans, window{next.begin, next.end})
	}
	s.slots = append(s.slots, next)
	s.set(int32(len(s.slots)-1), next)
	return int32(len(s.slots) - 1)
}

// set replaces a slot. Spans only grow.
func (s *shelf) set(place int32, now slot) {
	span := &s.spans[place/blockSize]
	s.slots[place], *span = now, window{min(span.earliest, now.begin), max(span.latest, now.end)}
}

// within yields the slots that reach in between two instants, and adds the
// comparisons that it makes to a count.
func (s *shelf) within(from, to int64, compared *int64) iter.Seq[*slot] {
	return func(yield func(*slot) bool) {
		*compared += int64(len(s.spans))
		for block, span := range s.spans {
			if span.earliest >= to || span.latest <= from {
				continue
			}
			*compared += blockSize
			for i := block * blockSize; i < min(len(s.slots), (block+1)*blockSize); i++ {
				if b := &s.slots[i]; b.begin < to && b.end > from && !yield(b) {
					return
				}
			}
		}
	}
}
