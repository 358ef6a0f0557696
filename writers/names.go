package writers

import (
	"hash/maphash"
	"iter"
	"runtime"
	"slices"
	"strconv"

	"github.com/railmilp/railmilp/internal/spelling"
	"github.com/railmilp/railmilp/milp"
)

// maxName leaves room, within 96 characters, for the suffix that tells apart
// the two halves of a range in an LP file.
const maxName = 93

// ColumnNames returns the names that the model's columns have in a file, by
// column. They are ASCII, short and unique: a name that is too long, or that an
// earlier column has, ends in "#" and its column's number.
func ColumnNames(m *milp.Model) []string {
	return slices.AppendSeq(make([]string, 0, m.NumCols()), columnNames(m).first(m.NumCols()))
}

// Escape returns a name in the characters that a file has: "time(IC 5,Zürich)"
// becomes "time(IC_5,Zurich)". It adds no "#"; see [ColumnNames].
func Escape(name string) string { return string(spelling.AppendEscaped(nil, []byte(name))) }

func columnNames(m *milp.Model) *nameTable {
	if m.HasShortNames() {
		return &nameTable{letter: 'x'}
	}
	return newNameTable(m.NumCols(), func(dst []byte, i int32) []byte { return m.AppendColName(dst, milp.Col(i)) })
}

func rowNames(m *milp.Model) *nameTable {
	if m.HasShortNames() {
		return &nameTable{letter: 'r'}
	}
	return newNameTable(m.NumRows(), func(dst []byte, i int32) []byte { return m.AppendRowName(dst, milp.Row(i)) })
}

func modelName(m *milp.Model) string {
	if m.Name == "" {
		return "model"
	}
	name := spelling.AppendEscaped(nil, []byte(m.Name))
	return string(name[:min(len(name), 60)])
}

// blockSize names of maxName bytes fit the offsets of a nameTable.
const blockSize = 512

// nameTable holds repaired names at two bytes each beyond their text. It is
// built in blocks, so that it is never copied as it grows.
type nameTable struct {
	blocks []string
	end    []uint16 // of each name in its block
	// letter is set for short names, which are not stored: it and the index make one.
	letter byte
}

func (t *nameTable) at(i int32) string {
	if t.letter != 0 {
		return string(t.letter) + strconv.Itoa(int(i))
	}
	return t.stored(i)
}

// append appends a space and a name.
func (t *nameTable) append(dst []byte, i int32) []byte {
	if t.letter == 0 {
		return append(append(dst, ' '), t.stored(i)...)
	}
	if i >= manyDigits {
		return strconv.AppendInt(append(dst, ' ', t.letter), int64(i), 10)
	}
	return appendDigits(append(dst, ' ', t.letter), uint32(i))
}

// first yields the first so many names.
func (t *nameTable) first(count int) iter.Seq[string] {
	return func(yield func(string) bool) {
		for i := range int32(count) {
			if !yield(t.at(i)) {
				return
			}
		}
	}
}

func (t *nameTable) stored(i int32) string {
	var begin uint16
	if uint32(i)%blockSize != 0 {
		begin = t.end[i-1]
	}
	return t.blocks[uint32(i)/blockSize][begin:t.end[i]]
}

// span returns the range of the names in a block.
func (t *nameTable) span(block int) (first, last int32) {
	return int32(block * blockSize), int32(min((block+1)*blockSize, len(t.end)))
}

func newNameTable(count int, appendName func(dst []byte, i int32) []byte) *nameTable {
	t := &nameTable{blocks: make([]string, (count+blockSize-1)/blockSize), end: make([]uint16, count)}
	seen := newNameSet(t, count)
	inParts(len(t.blocks), partWeight, func(blocks int) int { return blocks * blockSize }, func(int) func(part) {
		b := &blockBuilder{table: t, appendName: appendName, seed: seen.seed}
		return func(p part) {
			b.hashes = b.hashes[:0]
			for block := p.from; block < p.to; block++ {
				b.build(block)
			}
			p.await()
			for block := p.from; block < p.to; block++ {
				first, last := t.span(block)
				if repeats := seen.addAll(first, b.hashes[(block-p.from)*blockSize:][:last-first]); len(repeats) > 0 {
					b.renumber(block, repeats)
				}
			}
		}
	})
	return t
}

// blockBuilder fills blocks of a table, and notes the hashes of their names.
type blockBuilder struct {
	table      *nameTable
	appendName func(dst []byte, i int32) []byte
	seed       maphash.Seed
	raw, text  []byte
	hashes     []uint64
}

func (b *blockBuilder) build(block int) {
	text := b.text[:0]
	for i, last := b.table.span(block); i < last; i++ {
		b.raw = b.appendName(b.raw[:0], i)
		begin := len(text)
		if text = spelling.AppendEscaped(text, b.raw); len(text)-begin > maxName {
			text = numbered(text, begin, i)
		}
		b.table.end[i] = uint16(len(text))
	}
	b.table.blocks[block], b.text = string(text), text
	for i, last := b.table.span(block); i < last; i++ {
		b.hashes = append(b.hashes, maphash.String(b.seed, b.table.stored(i)))
	}
}

// numbered ends the name at block[begin:] with "#i", cutting it to fit. Escaping
// never gives a "#", so the result is unique.
func numbered(block []byte, begin int, i int32) []byte {
	var room [12]byte
	suffix := strconv.AppendInt(append(room[:0], '#'), int64(i), 10)
	return append(block[:min(len(block), begin+maxName-len(suffix))], suffix...)
}

// renumber rebuilds a block with the given names, which ascend, numbered.
func (b *blockBuilder) renumber(index int, repeats []int32) {
	t, block := b.table, b.text[:0]
	first, last := t.span(index)
	var end [blockSize]uint16
	for i := first; i < last; i++ {
		begin := len(block)
		block = append(block, t.stored(i)...)
		if _, repeated := slices.BinarySearch(repeats, i); repeated {
			block = numbered(block, begin, i)
		}
		end[i-first] = uint16(len(block))
	}
	copy(t.end[first:last], end[:])
	t.blocks[index], b.text = string(block), block
}

// nameSet is a hash set of the names in a table. A slot holds a name's index
// plus one in its low bits, and part of its hash in the rest.
type nameSet struct {
	table     *nameTable
	seed      maphash.Seed
	slots     []uint32
	indexMask uint32
}

func newNameSet(t *nameTable, count int) *nameSet {
	s := &nameSet{table: t, seed: maphash.MakeSeed(), slots: make([]uint32, count+count/2+1)}
	for int(s.indexMask) < count {
		s.indexMask = s.indexMask<<1 | 1
	}
	return s
}

// addAll adds a run of names, given their hashes, and returns those that were
// there already.
func (s *nameSet) addAll(first int32, hashes []uint64) (repeats []int32) {
	// A loop without branches lets the cache misses overlap.
	var touched uint32
	for _, hash := range hashes {
		touched |= s.slots[s.home(hash)]
	}
	runtime.KeepAlive(touched)
	for k, hash := range hashes {
		if i := first + int32(k); !s.add(i, hash) {
			repeats = append(repeats, i)
		}
	}
	return repeats
}

func (s *nameSet) home(hash uint64) int { return int((hash >> 32) * uint64(len(s.slots)) >> 32) }

func (s *nameSet) add(i int32, hash uint64) bool {
	tag := uint32(hash) &^ s.indexMask
	at := s.home(hash)
	for slot := s.slots[at]; slot != 0; slot = s.slots[at] {
		if slot&^s.indexMask == tag && s.table.stored(int32(slot&s.indexMask)-1) == s.table.stored(i) {
			return false
		}
		if at++; at == len(s.slots) {
			at = 0
		}
	}
	s.slots[at] = tag | uint32(i+1)
	return true
}
