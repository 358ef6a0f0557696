package campaign

import (
	"sync"
	"time"
)

// Progress is how far the selected runs have come.
type Progress struct {
	// Done counts the rows out of Total, and Failed the failures among them.
	Done, Total, Failed int
	// Earlier counts the rows that were there at the start.
	Earlier int
	// Left is an estimate of the time to go, from how long each entry has taken.
	Left time.Duration
	// Overhead is the mean time that a run here took on top of its own process,
	// to start, check and record it. Making problems and steps is not in it.
	Overhead time.Duration
	// Row is the row that has just come, if any; Note is other news.
	Row  *Row
	Note string
}

// tracker keeps the Progress of some runs.
type tracker struct {
	mu       sync.Mutex
	progress Progress
	tell     func(Progress)
	parallel int
	entries  map[string]*pace
	overhead time.Duration
	timed    int
}

// pace holds sums of seconds for one entry: the limits of the runs to come and
// of those that are done, and what the latter took.
type pace struct{ ahead, allowed, used float64 }

func newTracker(rows []Row, missing []run, parallel int, tell func(Progress)) *tracker {
	t := &tracker{tell: tell, parallel: parallel, entries: map[string]*pace{}}
	t.progress.Total, t.progress.Earlier = len(rows)+len(missing), len(rows)
	for _, r := range missing {
		t.pace(r.Entry).ahead += r.TimeLimit.Seconds()
	}
	for _, row := range rows {
		t.count(row)
	}
	t.publish(nil, "")
	return t
}

func (t *tracker) pace(entry string) *pace {
	if t.entries[entry] == nil {
		t.entries[entry] = new(pace)
	}
	return t.entries[entry]
}

func (t *tracker) count(row Row) {
	t.progress.Done++
	if row.Status.Failed() {
		t.progress.Failed++
	}
	t.pace(row.Entry).allowed += row.TimeLimit
	t.pace(row.Entry).used += row.Seconds
}

// finish records a new row, with its overhead if it was run here.
func (t *tracker) finish(row Row, overhead time.Duration) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.count(row)
	t.pace(row.Entry).ahead -= row.TimeLimit
	if overhead > 0 {
		t.overhead += overhead
		t.timed++
		t.progress.Overhead = t.overhead / time.Duration(t.timed)
	}
	t.publish(&row, "")
}

func (t *tracker) note(text string) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.publish(nil, text)
}

func (t *tracker) publish(row *Row, note string) {
	toCome := t.progress.Total - t.progress.Done
	seconds := float64(toCome) * t.progress.Overhead.Seconds()
	for _, p := range t.entries {
		share := 1.0
		if p.allowed > 0 {
			share = p.used / p.allowed
		}
		seconds += max(0, p.ahead) * share
	}
	seconds /= float64(max(1, min(t.parallel, toCome)))
	t.progress.Left = time.Duration(min(seconds, 100*maxDuration.Seconds()) * float64(time.Second))
	if news := t.progress; t.tell != nil {
		news.Row, news.Note = row, note
		t.tell(news)
	}
}
