package writers

import (
	"runtime"
	"sort"
	"sync"
)

const (
	// partWeight is about the number of lines in one part of a file.
	partWeight = 2048
	// shortPartWeight is that for short names, whose lines are written far sooner.
	shortPartWeight = 6 * partWeight
	// maxWorkers is more than the writing of parts in turn can keep busy.
	maxWorkers = 32
)

// part is a run of items that one worker handles.
type part struct {
	from, to int
	// before is closed when all earlier parts are done.
	before <-chan struct{}
}

// await returns when it is the part's turn to touch what the parts share.
func (p part) await() { <-p.before }

// inParts cuts the items 0 to count into parts of about the given size, and hands
// them to workers on several goroutines. weight(i) is that of the first i items.
// The cuts depend on it alone, so results do not depend on the machine.
func inParts(count, size int, weight func(i int) int, newWorker func(id int) func(part)) {
	var mutex sync.Mutex
	next, last := 0, make(chan struct{})
	close(last)
	claim := func() (part, chan struct{}) {
		mutex.Lock()
		defer mutex.Unlock()
		p, full := part{from: next, before: last}, weight(next)+size
		p.to = next + sort.Search(count-next, func(more int) bool { return weight(next+more) >= full })
		next, last = p.to, make(chan struct{})
		return p, last
	}
	work := func(id int) {
		worker := newWorker(id)
		for p, done := claim(); p.from < count; p, done = claim() {
			worker(p)
			p.await()
			close(done)
		}
	}
	// There are more workers than cores, since some are always waiting for their turn.
	var others sync.WaitGroup
	for id := 1; id < min(2*runtime.GOMAXPROCS(0)-1, maxWorkers, weight(count)/size); id++ {
		others.Go(func() { work(id) })
	}
	work(0)
	others.Wait()
}

// evenly is the weight of items that weigh one each.
func evenly(i int) int { return i }

// withEntries is the weight of items whose entries end at the given places.
func withEntries(end []int32) func(int) int {
	return func(i int) int {
		if i == 0 {
			return 0
		}
		return i + int(end[i-1])
	}
}
