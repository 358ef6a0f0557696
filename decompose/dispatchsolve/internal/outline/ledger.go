package outline

// ledger shares out the trains' further costs among clashes.
//
// An entry of a train says: if its cost rises by at least so much, this amount of the
// rise is spoken for. The amounts of all entries that a rise reaches never add up to more
// than the rise. So if every way out of a clash reaches entries of its own that are worth
// w, the clash adds w to the bound, whatever is done about the others.
type ledger struct {
	// entries has each train's, by ascending rise.
	entries [][]entry
	// open lists the trains that have any.
	open []int32
	// recent has the entries of the clash at hand.
	recent []booking
}

type entry struct{ rise, amount int64 }

type booking struct {
	train int32
	entry
}

// share is what a way out adds to the cost of one train.
type share struct {
	train int32
	rise  int64
}

func (l *ledger) clear() {
	for _, train := range l.open {
		l.entries[train] = l.entries[train][:0]
	}
	l.open = l.open[:0]
}

// free returns the least that is not spoken for in a rise of at least a share's.
func (l *ledger) free(s share) int64 {
	entries, taken, i := l.entries[s.train], int64(0), 0
	for ; i < len(entries) && entries[i].rise <= s.rise; i++ {
		taken += entries[i].amount
	}
	least := s.rise - taken
	for _, e := range entries[i:] {
		taken += e.amount
		least = min(least, e.rise-taken)
	}
	return least
}

// unspoken returns what a way out adds to the bound.
func (l *ledger) unspoken(shares []share) (sum int64) {
	for _, s := range shares {
		sum += l.free(s)
	}
	return sum
}

// book has a way out of the clash at hand reach entries worth an amount, and returns how
// much of it they are worth. Those made for its other ways count too.
func (l *ledger) book(shares []share, amount int64) int64 {
	lacking := amount
	for _, b := range l.recent {
		for _, s := range shares {
			if s.train == b.train && s.rise >= b.rise {
				lacking -= b.amount
			}
		}
	}
	for _, s := range shares {
		if part := min(lacking, l.free(s)); part > 0 {
			l.enter(s.train, entry{s.rise, part})
			lacking -= part
		}
	}
	return amount - max(lacking, 0)
}

func (l *ledger) enter(train int32, e entry) {
	entries := append(l.entries[train], e)
	if len(entries) == 1 {
		l.open = append(l.open, train)
	}
	i := len(entries) - 1
	for ; i > 0 && entries[i-1].rise > e.rise; i-- {
		entries[i] = entries[i-1]
	}
	entries[i], l.entries[train], l.recent = e, entries, append(l.recent, booking{train, e})
}
