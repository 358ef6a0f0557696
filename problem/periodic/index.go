package periodic

// index finds the parts of a problem by name. Where a name is given twice, it
// finds the first.
type index struct {
	station, line    map[string]int
	segment, sibling map[[2]string]int
}

func (p *Problem) index() index {
	return index{
		station: positions(p.Stations, func(s Station) string { return s.ID }),
		line:    positions(p.Lines, func(l Line) string { return l.ID }),
		segment: positions(p.Segments, func(s Segment) [2]string { return unordered(s.From, s.To) }),
		sibling: positions(p.Siblings, func(s Sibling) [2]string { return unordered(s.Lines[0], s.Lines[1]) }),
	}
}

func positions[T any, K comparable](items []T, key func(T) K) map[K]int {
	found := make(map[K]int, len(items))
	for i := len(items) - 1; i >= 0; i-- {
		found[key(items[i])] = i
	}
	return found
}

func unordered(a, b string) [2]string { return [2]string{min(a, b), max(a, b)} }

func (p *Problem) lineIDs() []string {
	ids := make([]string, len(p.Lines))
	for i := range p.Lines {
		ids[i] = p.Lines[i].ID
	}
	return ids
}

func (l *Line) directions() []Direction {
	if l.OneWay {
		return []Direction{Out}
	}
	return []Direction{Out, Back}
}

// route returns the calls of one direction in running order, each with the
// time from the one before as its Run.
func (l *Line) route(d Direction) []Call {
	if d == Out {
		return l.Calls
	}
	calls := make([]Call, 0, len(l.Calls))
	var run int64
	for i := len(l.Calls) - 1; i >= 0; i-- {
		c := l.Calls[i]
		calls = append(calls, Call{Station: c.Station, Run: run, Dwell: c.BackDwell(), Stop: c.Stop})
		run = c.Back()
	}
	return calls
}

// Served returns a test of whether the lines, with any number of transfers, take
// a passenger from one station to another. Every station reaches itself. The
// test is for one goroutine at a time.
func (p *Problem) Served() func(from, to string) bool {
	station := p.index().station
	next := make([][]int, len(p.Stations))
	for i := range p.Lines {
		for _, d := range p.Lines[i].directions() {
			previous := -1
			for _, c := range p.Lines[i].route(d) {
				if here, known := station[c.Station]; known && c.Stops() {
					if previous >= 0 {
						next[previous] = append(next[previous], here)
					}
					previous = here
				}
			}
		}
	}
	reached := make([][]bool, len(p.Stations))
	return func(from, to string) bool {
		origin, knownFrom := station[from]
		destination, knownTo := station[to]
		if !knownFrom || !knownTo {
			return false
		}
		if reached[origin] == nil {
			reached[origin] = reachable(next, origin)
		}
		return reached[origin][destination]
	}
}

func reachable(next [][]int, origin int) []bool {
	seen := make([]bool, len(next))
	seen[origin] = true
	for queue := []int{origin}; len(queue) > 0; queue = queue[1:] {
		for _, station := range next[queue[0]] {
			if !seen[station] {
				seen[station] = true
				queue = append(queue, station)
			}
		}
	}
	return seen
}

// mod returns the remainder of a by a positive m, from 0 to m − 1.
func mod(a, m int64) int64 { return (a%m + m) % m }
