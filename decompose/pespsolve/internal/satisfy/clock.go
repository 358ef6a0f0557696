package satisfy

import "math/bits"

// times is a set of times on a clock, a bit for each.
type times []uint64

func (s times) has(t int32) bool { return s[t>>6]>>(t&63)&1 == 1 }

func (s times) count() int {
	n := 0
	for _, word := range s {
		n += bits.OnesCount64(word)
	}
	return n
}

// fill adds the times from 0 up to, but not including, the period.
func (s times) fill(period int32) {
	for i := range s {
		s[i] = ^uint64(0)
	}
	s.trim(period)
}

func (s times) trim(period int32) { s[len(s)-1] &= ^uint64(0) >> (-period & 63) }

// addTurned adds the times of another set, each later by 0 ≤ by < period.
func (s times) addTurned(other times, by, period int32) {
	words, rest := int(by>>6), by&63
	for i := words; i < len(s); i++ {
		s[i] |= other[i-words] << rest
		if i > words {
			s[i] |= other[i-words-1] >> (64 - rest)
		}
	}
	s.trim(period)
	words, rest = int((period-by)>>6), (period-by)&63
	for i := words; i < len(s); i++ {
		s[i-words] |= other[i] >> rest
		if i+1 < len(s) {
			s[i-words] |= other[i+1] << (64 - rest)
		}
	}
}

// reach sets s to the times that lie from lower to lower + span after one of another set.
func (s times) reach(from times, lower, span, period int32, scratch times) {
	clear(s)
	s.addTurned(from, lower, period)
	for covered := int32(1); covered <= span; covered *= 2 {
		copy(scratch, s)
		s.addTurned(scratch, min(covered, span+1-covered), period)
	}
}
