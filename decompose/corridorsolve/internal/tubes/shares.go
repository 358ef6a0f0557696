package tubes

// Share is a cell with the flow on it.
type Share struct {
	// Paths has the offsets of two of its paths: the one that waits last, and the one that waits first.
	Paths [2][]int32
	Flow  float64
}

// Shares returns, by train, the cells that carry flow.
func (r *Relaxation) Shares() [][]Share {
	shares := make([][]Share, len(r.trains))
	for i, cell := range r.active {
		if flow, j := r.flow(i), r.owner[cell/stride]; flow >= leastFlow/4 {
			shares[j] = append(shares[j], Share{r.edges(cell), flow})
		}
	}
	return shares
}

// edges returns the Paths of a cell's [Share].
func (r *Relaxation) edges(cell int32) [2][]int32 {
	u := &r.tubes[cell/stride]
	paths, shift := [2][]int32{make([]int32, len(u.legs)), make([]int32, len(u.legs))}, u.first+cell%stride
	for i, b := range u.legs {
		paths[0][i], paths[1][i] = shift+int32(b.least), shift+int32(b.most)
	}
	return paths
}
