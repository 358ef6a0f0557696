package milp

import (
	"bytes"
	"cmp"
	"hash/maphash"
	"slices"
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

// countRepeats returns, for each name that others have before it, how many those are.
// Labels that differ only as they are spelt go by their text, but one that needs no
// change comes first. Equal labels go by their index.
func (m *Model) countRepeats(n *names, unnamed byte) map[int32]int {
	seed, first, others := maphash.MakeSeed(), make(map[uint64]int32, len(n.family)), map[int32][]int32{}
	var name []byte
	for i := range int32(len(n.family)) {
		name = spelling.Fit(m.appendLabel(name[:0], n, i, unnamed), 0)
		hash := maphash.Bytes(seed, name)
		if earlier, seen := first[hash]; seen {
			others[earlier] = append(others[earlier], i)
		} else {
			first[hash] = i
		}
	}
	changed := func(i int32) []byte {
		if label := m.appendLabel(nil, n, i, unnamed); !bytes.Equal(label, spelling.Fit(slices.Clone(label), 0)) {
			return label
		}
		return nil
	}
	repeats := map[int32]int{}
	for earliest, rest := range others {
		all := append(rest, earliest)
		slices.SortFunc(all, func(a, b int32) int { return cmp.Or(bytes.Compare(changed(a), changed(b)), cmp.Compare(a, b)) })
		for before, i := range all {
			repeats[i] = before
		}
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
