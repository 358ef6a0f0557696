package milp

import (
	"hash/maphash"
	"strconv"
	"sync"

	"github.com/railmilp/railmilp/internal/spelling"
)

// UsePortableNames makes the model's names those that it has in a file, and frees
// them of any column's or row's index: they are ASCII, a long one ends in a digest
// of the whole, and the second of a name ends in ".2". The members of a family
// without a name are called by their labels alone. Repeats are counted when the
// first name is asked for, so add the model's own columns and rows before that.
func (m *Model) UsePortableNames() {
	m.colNames.repeats = sync.OnceValue(func() map[int32]int { return m.countRepeats(&m.colNames, 'x') })
	m.rowNames.repeats = sync.OnceValue(func() map[int32]int { return m.countRepeats(&m.rowNames, 'r') })
}

// countRepeats returns, for each name that is an earlier one's too, how many those are.
func (m *Model) countRepeats(n *names, unnamed byte) map[int32]int {
	seed, seen, repeats := maphash.MakeSeed(), make(map[uint64]int32, len(n.family)), map[int32]int{}
	var name []byte
	for i := range int32(len(n.family)) {
		name = spelling.Fit(m.appendLabel(name[:0], n, i, unnamed), 0)
		hash := maphash.Bytes(seed, name)
		if seen[hash] > 0 {
			repeats[i] = int(seen[hash])
		}
		seen[hash]++
	}
	return repeats
}

func (m *Model) appendName(dst []byte, n *names, i int32, unnamed byte) []byte {
	begin := len(dst)
	if dst = m.appendLabel(dst, n, i, unnamed); n.repeats == nil {
		return dst
	}
	dst = spelling.Fit(dst, begin)
	if earlier := n.repeats()[i]; earlier > 0 {
		dst = strconv.AppendInt(append(dst, '.'), int64(earlier+1), 10)
	}
	return dst
}
