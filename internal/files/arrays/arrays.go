// Package arrays writes named arrays of numbers, for programs that read them with no
// parsing. Each is a line "NAME TYPE COUNT" and then its elements, little-endian. The
// types are NumPy's: f8, i4 and u1.
package arrays

import (
	"encoding/binary"
	"fmt"
	"io"
	"unsafe"
)

// Writer writes arrays until one fails.
type Writer struct {
	To  io.Writer
	Err error
}

// Floats writes an array of type f8.
func (w *Writer) Floats(name string, values []float64) { write(w, name, "f8", values) }

// Bytes writes an array of type u1.
func (w *Writer) Bytes(name string, values []byte) { write(w, name, "u1", values) }

// Ints writes an array of type i4.
func Ints[T ~int32](w *Writer, name string, values []T) { write(w, name, "i4", values) }

func write[T ~float64 | ~int32 | ~byte](w *Writer, name, kind string, values []T) {
	if w.Err == nil {
		_, w.Err = fmt.Fprintln(w.To, name, kind, len(values))
	}
	switch {
	case w.Err != nil || len(values) == 0:
	case binary.NativeEndian.Uint16([]byte{1, 0}) == 1: // the memory is in the file's order already
		_, w.Err = w.To.Write(unsafe.Slice((*byte)(unsafe.Pointer(&values[0])), len(values)*int(unsafe.Sizeof(values[0]))))
	default:
		w.Err = binary.Write(w.To, binary.LittleEndian, values)
	}
}
