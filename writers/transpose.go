package writers

import (
	"sort"

	"github.com/railmilp/railmilp/milp"
)

// entry is a nonzero. Most coefficients are whole numbers, and carrying them along
// saves looking each up in a far place.
type entry struct {
	row int32
	// value is twice a whole coefficient, or else 1 more than twice its place in the model's Value.
	value int32
}

func newEntry(row, at int32, coef float64) entry {
	if twice := int32(coef) << 1; float64(twice>>1) == coef {
		return entry{row, twice}
	}
	return entry{row, at<<1 | 1}
}

func (e entry) appendCoefficient(dst []byte, values []float64) []byte {
	if e.value&1 == 0 {
		return appendWhole(dst, int64(e.value>>1))
	}
	return appendNumber(dst, values[uint32(e.value)>>1])
}

// bandCount is the number of bands of columns in which a large model is
// transposed. Each costs a pass over the nonzeros, and only two are held at a time.
const bandCount = 4

// band holds the nonzeros of a run of columns, by column.
type band struct {
	first int
	// start is, for each of its columns and the next, the number of entries before it in all bands.
	start   []int32
	entries []entry
}

func (b *band) columns() int { return len(b.start) - 1 }

// before returns the number of entries of the band's first i columns.
func (b *band) before(i int) int { return int(b.start[i] - b.start[0]) }

// transpose sends the nonzeros of the rows that are not free, band by band, and closes
// the channel. The channel has no buffer: a band holds until the next is received.
func transpose(m *milp.Model, senses []sense, bands chan<- *band) {
	defer close(bands)
	start, longest := columnStarts(m, senses)
	room := start[m.NumCols()]/bandCount + longest
	var entries [2][]entry
	var next []int32
	for first, turn := 0, 0; first < m.NumCols(); turn ^= 1 {
		count := sort.Search(m.NumCols()-first, func(more int) bool { return start[first+more+1]-start[first] > room })
		if entries[turn] == nil {
			entries[turn] = make([]entry, room)
		}
		b := &band{first, start[first:][:count+1], entries[turn]}
		next = append(next[:0], b.start[:count]...)
		b.fill(m, senses, next)
		bands <- b
		first += count
	}
}

// columnStarts returns the number of entries before each column, and the most of one.
func columnStarts(m *milp.Model, senses []sense) (start []int32, longest int32) {
	start = make([]int32, m.NumCols()+1)
	for _, c := range m.Index {
		start[c+1]++
	}
	for r, s := range senses {
		if s == free {
			cols, _ := m.Terms(milp.Row(r))
			for _, c := range cols {
				start[c+1]--
			}
		}
	}
	for c := range m.NumCols() {
		longest = max(longest, start[c+1])
		start[c+1] += start[c]
	}
	return start, longest
}

// fill finds the band's entries. It is given a copy of the columns' starts to count with.
func (b *band) fill(m *milp.Model, senses []sense, next []int32) {
	first, base, entries, rowEnd := b.first, b.start[0], b.entries, m.RowEnd
	var row int32
	var places [stretch]int32
	for from := 0; from < len(m.Index); from += stretch {
		found := within(&places, m.Index[from:min(from+stretch, len(m.Index))], first, len(next))
		for _, at := range places[:found] {
			for at += int32(from); rowEnd[row] <= at; {
				row++
			}
			if senses[row] != free {
				slot := &next[int(m.Index[at])-first]
				entries[*slot-base] = newEntry(row, at, m.Value[at])
				*slot++
			}
		}
	}
}

// stretch is the number of nonzeros that are sifted at a time.
const stretch = 1024

// within lists where cols has one of count columns from the first on, and returns how
// often. It compiles to a loop without branches.
func within(places *[stretch]int32, cols []milp.Col, first, count int) (found uint) {
	for at, c := range cols {
		places[found%stretch] = int32(at)
		var inside uint
		if uint(int(c)-first) < uint(count) {
			inside = 1
		}
		found += inside
	}
	return found
}
