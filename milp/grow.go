package milp

import "unsafe"

// Grow reserves room for more columns, rows and nonzeros, so that a large
// model is not copied as it grows.
func (m *Model) Grow(more Size) {
	var fresh rooms
	for _, s := range []*[]float64{&m.Lower, &m.Upper, &m.Cost} {
		grow(s, more.Columns, &fresh)
	}
	grow(&m.Integer, more.Columns, &fresh)
	grow(&m.colNames.family, more.Columns, &fresh)
	grow(&m.colNames.key, more.Columns, &fresh)
	grow(&m.RowLower, more.Rows, &fresh)
	grow(&m.RowUpper, more.Rows, &fresh)
	grow(&m.RowEnd, more.Rows, &fresh)
	grow(&m.rowNames.family, more.Rows, &fresh)
	grow(&m.rowNames.key, more.Rows, &fresh)
	grow(&m.Index, more.Nonzeros, &fresh)
	grow(&m.Value, more.Nonzeros, &fresh)
	if len(fresh) > 0 {
		go fresh.prepare()
	}
}

// rooms are large stretches of memory that are about to be filled side by side.
type rooms [][]byte

// largeRoom is the number of bytes from which memory is worth preparing.
const largeRoom = 1 << 20

// grow is slices.Grow, but leaves fresh memory untouched, and lists it if it is large.
func grow[T any](s *[]T, more int, fresh *rooms) {
	if cap(*s)-len(*s) >= more {
		return
	}
	*s = append(make([]T, 0, len(*s)+more), *s...)
	if first := unsafe.SliceData(*s); cap(*s)*int(unsafe.Sizeof(*first)) >= largeRoom {
		*fresh = append(*fresh, unsafe.Slice((*byte)(unsafe.Pointer(first)), cap(*s)*int(unsafe.Sizeof(*first))))
	}
}

// prepare has the system provide the pages ahead of the builder, which would
// otherwise spend a third of its time waiting for them one by one.
func (r rooms) prepare() {
	const steps = 32
	for step := range steps {
		for _, room := range r {
			populate(room[len(room)/steps*step:][:len(room)/steps])
		}
	}
}
