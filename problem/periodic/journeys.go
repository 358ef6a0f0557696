package periodic

import "github.com/railmilp/railmilp/internal/algo/minheap"

// label is the best known way for a passenger to be on the leg that leaves a visit.
type label struct {
	// seconds have passed since the first boarding when the leg begins.
	seconds   int64
	transfers int
	// previous is the leg before, or -1.
	previous         int
	reached, settled bool
}

// journey is a shortest way from one station to another.
type journey struct {
	seconds int64
	lastLeg int
	labels  []label
}

// eachTransfer gives the visits at which the passenger alights and boards, and the wait.
func (c *checker) eachTransfer(j journey, do func(alights, boards int, wait int64)) {
	for leg := j.lastLeg; j.labels[leg].previous >= 0; leg = j.labels[leg].previous {
		previous := j.labels[leg].previous
		if j.labels[leg].transfers > j.labels[previous].transfers {
			do(previous+1, leg, j.labels[leg].seconds-j.labels[previous].seconds-c.visits[previous].run)
		}
	}
}

// eachJourney routes every trip between two different stations. A journey is
// valid only during the call.
func (c *checker) eachJourney(do func(Trip, journey)) {
	boards := make([][]int, len(c.Stations))  // legs that begin with a stop there
	alights := make([][]int, len(c.Stations)) // legs that end with one
	at := make([]int, len(c.visits))
	for i, v := range c.visits {
		at[i] = c.station[v.station]
		if v.stop && !v.last {
			boards[at[i]] = append(boards[at[i]], i)
		}
		if v.stop && !v.first {
			alights[at[i]] = append(alights[at[i]], i-1)
		}
	}
	wanted := make([][]Trip, len(c.Stations))
	for _, trip := range c.Demand {
		if trip.From != trip.To {
			wanted[c.station[trip.From]] = append(wanted[c.station[trip.From]], trip)
		}
	}
	labels := make([]label, len(c.visits))
	for origin, trips := range wanted {
		if len(trips) > 0 {
			c.shortestFrom(boards[origin], labels, func(v int) []int { return boards[at[v]] })
		}
		for _, trip := range trips {
			do(trip, c.quickest(alights[c.station[trip.To]], labels))
		}
	}
}

// shortestFrom fills the labels by Dijkstra's algorithm. Of two equally short
// ways it takes the one with fewer transfers.
func (c *checker) shortestFrom(firstLegs []int, labels []label, boardsAt func(visit int) []int) {
	clear(labels)
	const transferBits = 17 // room for maxCalls
	var open minheap.Heap
	reach := func(leg int, l label) {
		if old := labels[leg]; !old.reached || l.before(old) {
			l.reached = true
			labels[leg] = l
			open.Push(l.seconds<<transferBits+int64(l.transfers), int32(leg))
		}
	}
	for _, leg := range firstLegs {
		reach(leg, label{previous: -1})
	}
	for len(open) > 0 {
		_, next := open.Pop()
		leg := int(next)
		if labels[leg].settled {
			continue
		}
		labels[leg].settled = true
		arrived, transfers, end := labels[leg].seconds+c.visits[leg].run, labels[leg].transfers, &c.visits[leg+1]
		if !end.last {
			reach(leg+1, label{seconds: arrived + end.dwell, transfers: transfers, previous: leg})
		}
		if !end.stop {
			continue
		}
		for _, onward := range boardsAt(leg + 1) {
			if known := &labels[onward]; known.reached && known.seconds < arrived+c.MinTransfer {
				continue
			}
			wait := c.MinTransfer + mod(c.visits[onward].leaves()-end.arrives-c.MinTransfer, c.Period)
			reach(onward, label{seconds: arrived + wait, transfers: transfers + 1, previous: leg})
		}
	}
}

// quickest picks the best of the legs that end at a destination.
func (c *checker) quickest(lastLegs []int, labels []label) journey {
	j := journey{labels: labels}
	var best label
	for _, leg := range lastLegs {
		arrival := labels[leg]
		arrival.seconds += c.visits[leg].run
		if arrival.reached && (!best.reached || arrival.before(best)) {
			best, j.seconds, j.lastLeg = arrival, arrival.seconds, leg
		}
	}
	return j
}

func (l label) before(other label) bool {
	return l.seconds < other.seconds || l.seconds == other.seconds && l.transfers < other.transfers
}
