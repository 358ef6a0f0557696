package tension

// Share is the part of an arc's room that some flow takes.
type Share struct {
	half   int32
	amount float64
}

// Change describes the flow that has been added to a network since a mark.
type Change struct {
	// Gain is what it adds to the least cost. Any fraction of the flow proves the
	// same fraction of the gain.
	Gain float64
	// Shares lists the room that it takes on the arcs from before the mark.
	Shares []Share
	// Loaded lists those of them on which it adds flow.
	Loaded []Arc
}

// ChangeSince describes what has happened since the latest mark, reusing the
// slices of into.
func (n *Network) ChangeSince(m Mark, into *Change) {
	into.Gain, into.Shares, into.Loaded = 0, into.Shares[:0], into.Loaded[:0]
	for _, saved := range n.journal.rooms[m.rooms:] {
		h := saved.half
		if int(h) >= m.halves {
			continue
		}
		added := n.halves[h+1].room - saved.backward
		into.Gain += added * float64(n.halves[h].gap)
		switch {
		case added > crumb:
			into.Shares, into.Loaded = append(into.Shares, Share{h, added}), append(into.Loaded, Arc(h/2))
		case added < -crumb:
			into.Shares = append(into.Shares, Share{h + 1, -added})
		}
	}
	for h := m.halves; h < len(n.halves); h += 2 {
		into.Gain += n.halves[h+1].room * float64(n.halves[h].gap)
	}
}

// Reserve sets aside room for any one of some changes that were made from the
// present state, each scaled down to the given gain. The gains of later changes
// then add to that one. Until this is undone, [Network.Cost] means nothing.
func (n *Network) Reserve(changes []*Change, gain float64) {
	if len(n.wanted) < len(n.halves) {
		n.wanted = make([]float64, 2*len(n.halves))
	}
	for _, c := range changes {
		for _, share := range c.Shares {
			n.wanted[share.half] = max(n.wanted[share.half], share.amount*gain/c.Gain)
		}
	}
	for _, c := range changes {
		for _, share := range c.Shares {
			n.journal.saveRoom(n.halves, share.half&^1)
			n.halves[share.half].room -= n.wanted[share.half]
			n.wanted[share.half] = 0
		}
	}
}
