package network

import "github.com/railmilp/railmilp/internal/algo/minheap"

// tree holds the shortest journeys from one origin: for each ride, the time at
// which it departs and the link that leads to it, or -1.
type tree struct {
	time []int64
	by   []int32
}

func (j *Journeys) newTree() tree {
	t := tree{make([]int64, len(j.Rides)), make([]int32, len(j.Rides))}
	for i := range t.time {
		t.time[i], t.by[i] = Unreached, -1
	}
	return t
}

// label is what a tree held for a ride before a change.
type label struct {
	time     int64
	ride, by int32
}

// grower builds and repairs trees.
type grower struct {
	*Journeys
	seconds []int64 // of each link
	// replaced lists the labels that repairs have overwritten, oldest first.
	replaced []label
	// work counts the links looked at.
	work int

	open minheap.Heap
	lost []int32
}

// plant fills an empty tree by Dijkstra's algorithm.
func (g *grower) plant(t tree, station int) {
	for _, ride := range g.Boarding[station] {
		g.reach(t, ride, 0, -1)
	}
	g.grow(t)
	g.replaced = g.replaced[:0]
}

// repair mends a tree after some links have become slower and some faster. It
// cuts off what hangs below a slower link, and grows again from the edge of the
// cut and from the faster links.
func (g *grower) repair(t tree, slower, faster []int32) {
	g.lost = g.lost[:0]
	for _, link := range slower {
		g.cut(t, link)
	}
	for done := 0; done < len(g.lost); { // the list grows
		ride := g.lost[done]
		done++
		for link := g.firstLink[ride]; link < g.firstLink[ride+1]; link++ {
			g.cut(t, link)
		}
	}
	for _, ride := range g.lost {
		best, by := int64(Unreached), int32(-1)
		for _, link := range g.into[ride] {
			if at := t.time[g.Links[link].From] + g.seconds[link]; at < best {
				best, by = at, link
			}
		}
		if by >= 0 {
			t.time[ride], t.by[ride] = best, by
			g.open.Push(best, ride)
		}
		g.work += 2 * len(g.into[ride])
	}
	for _, link := range faster {
		if at := t.time[g.Links[link].From] + g.seconds[link]; at < t.time[g.heads[link]] {
			g.reach(t, g.heads[link], at, link)
		}
	}
	g.work += len(slower) + len(faster)
	g.grow(t)
}

// cut unlabels the ride that a link leads to, if the tree uses the link.
func (g *grower) cut(t tree, link int32) {
	if ride := g.heads[link]; t.by[ride] == link {
		g.replaced = append(g.replaced, label{t.time[ride], ride, link})
		t.time[ride], t.by[ride] = Unreached, -1
		g.lost = append(g.lost, ride)
	}
}

func (g *grower) reach(t tree, ride int32, at int64, by int32) {
	g.replaced = append(g.replaced, label{t.time[ride], ride, t.by[ride]})
	t.time[ride], t.by[ride] = at, by
	g.open.Push(at, ride)
}

func (g *grower) grow(t tree) {
	const popWork = 20 // a pop takes about as long as so many links
	for len(g.open) > 0 {
		at, ride := g.open.Pop()
		g.work += popWork
		if at > t.time[ride] {
			continue
		}
		first, end := g.firstLink[ride], g.firstLink[ride+1]
		seconds := g.seconds[first:end]
		for i, to := range g.heads[first:end] {
			if at+seconds[i] < t.time[to] {
				g.reach(t, to, at+seconds[i], first+int32(i))
			}
		}
		g.work += len(seconds)
	}
}
