package writers

import (
	"io"
	"sync/atomic"
)

const flushSize = 512 << 10

// output gathers lines and writes them in large pieces. After an error it
// writes no more.
type output struct {
	w    io.Writer
	buf  []byte
	line int // where the current line starts in buf
	err  error
	// partWeight is about the number of lines that one worker writes at a time.
	partWeight int

	workers [maxWorkers]*output // kept for their buffers
}

func newOutput(w io.Writer) *output {
	return &output{w: w, buf: make([]byte, 0, 4<<10), partWeight: partWeight}
}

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
	o.buf = t.append(o.buf, i)
	return o
}

// number writes a space and a number.
func (o *output) number(v float64) *output {
	o.buf = appendNumber(o.buf, v)
	return o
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
	inParts(count, o.partWeight, weight, func(id int) func(part) {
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
