package writers

import (
	"encoding/binary"
	"io"
	"math"
	"math/bits"
	"strconv"
	"sync/atomic"
)

const flushSize = 256 << 10

// output gathers lines and writes them in large pieces. After an error it
// writes no more.
type output struct {
	w    io.Writer
	buf  []byte
	line int // where the current line starts in buf
	err  error

	workers [maxWorkers]*output // kept for their buffers
}

func newOutput(w io.Writer) *output { return &output{w: w, buf: make([]byte, 0, 4<<10)} }

func (o *output) text(s string) *output {
	o.buf = append(o.buf, s...)
	return o
}

// word writes a space and a word.
func (o *output) word(s string) *output {
	o.buf = append(o.buf, ' ')
	o.buf = append(o.buf, s...)
	return o
}

// name writes a space and a name.
func (o *output) name(t *nameTable, i int32) *output {
	if t.letter == 0 {
		return o.word(t.stored(i))
	}
	o.buf = appendDigits(append(o.buf, ' ', t.letter), uint64(i))
	return o
}

// number writes a space and a number.
func (o *output) number(v float64) *output {
	switch v { // most coefficients are one of two
	case 1:
		o.buf = append(o.buf, " 1"...)
	case -1:
		o.buf = append(o.buf, " -1"...)
	default:
		o.buf = appendNumber(append(o.buf, ' '), v)
	}
	return o
}

// appendNumber appends the shortest text that reads back as v. Whole numbers
// have no exponent, and zero has no sign.
func appendNumber(dst []byte, v float64) []byte {
	if math.Abs(v) < 1e15 {
		if whole := int64(v); float64(whole) == v {
			if whole < 0 {
				dst, whole = append(dst, '-'), -whole
			}
			return appendDigits(dst, uint64(whole))
		}
	}
	return strconv.AppendFloat(dst, v, 'g', -1, 64)
}

// appendDigits appends a whole number. It works out up to eight digits at once, each
// in a byte of one word, by splitting all parts of the number in halves three times.
func appendDigits(dst []byte, n uint64) []byte {
	if n >= 1e8 {
		return strconv.AppendUint(dst, n, 10)
	}
	fours := n/10000 | n%10000<<32
	hundreds := fours * 10486 >> 20 & 0x7f_0000007f // 10486/2²⁰ stands for 1/100
	twos := hundreds | (fours-100*hundreds)<<16
	tens := twos * 103 >> 10 & 0xf_000f_000f_000f // 103/2¹⁰ stands for 1/10
	digits := tens | (twos-10*tens)<<8
	zeros := bits.TrailingZeros64(digits|1<<56) / 8 // at the front; the last digit stays
	dst = binary.LittleEndian.AppendUint64(dst, (digits|0x30303030_30303030)>>(8*zeros&63))
	return dst[:len(dst)-zeros]
}

func (o *output) width() int { return len(o.buf) - o.line }

func (o *output) endLine() {
	o.buf = append(o.buf, '\n')
	if len(o.buf) >= flushSize {
		o.flush()
	}
	o.line = len(o.buf)
}

func (o *output) flush() {
	if o.err == nil && len(o.buf) > 0 {
		_, o.err = o.w.Write(o.buf)
	}
	o.buf, o.line = o.buf[:0], 0
}

// inParts has lines write the whole lines for each run of the items 0 to count,
// several runs at once, and puts them out in order.
func (o *output) inParts(count int, weight func(int) int, lines func(out *output, from, to int)) {
	o.flush()
	var failed atomic.Bool
	inParts(count, weight, func(id int) func(part) {
		if o.workers[id] == nil {
			o.workers[id] = &output{buf: make([]byte, 0, min(128*weight(count), flushSize+512))}
		}
		var current part
		out := o.workers[id]
		out.w = writerFunc(func(text []byte) (int, error) {
			if current.await(); o.err == nil {
				_, o.err = o.w.Write(text)
			}
			failed.Store(o.err != nil)
			return len(text), o.err
		})
		return func(p part) {
			if current = p; !failed.Load() {
				lines(out, p.from, p.to)
				out.flush()
			}
		}
	})
}

type writerFunc func([]byte) (int, error)

func (f writerFunc) Write(text []byte) (int, error) { return f(text) }

func (o *output) close() error {
	o.flush()
	return o.err
}
