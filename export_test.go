package railmilp_test

import (
	"bytes"
	"fmt"
	"io"
	"runtime/debug"
	"runtime/metrics"
	"testing"
	"time"

	"github.com/railmilp/railmilp"
	"github.com/railmilp/railmilp/milp"
	"github.com/railmilp/railmilp/problem/dispatch"
)

// busyLine returns trains that run both ways along a single track with twenty
// stations of two platforms. No train has a latest time, so every pair needs an
// order on every track.
func busyLine(trains int) *dispatch.Problem {
	const stations = 20
	p := new(dispatch.Problem)
	for i := range trains {
		ready, running := int64(240*i), int64(180+20*(i%5))
		train := dispatch.Train{{Name: "ready", StartLB: ready, Successors: []int{1}}}
		for step := range stations {
			line, station, at := step, step, len(train)
			if i%2 == 1 {
				line, station = stations-step, stations-1-step
			}
			use := func(name string, duration int64, next ...int) dispatch.Operation {
				return dispatch.Operation{Name: name, MinDuration: duration, Resources: []dispatch.Use{{Resource: name, ReleaseTime: 30}}, Successors: next}
			}
			train = append(train,
				use(fmt.Sprintf("Line %d", line), running, at+1, at+2),
				use(fmt.Sprintf("Stop %d/1", station), 60, at+3),
				use(fmt.Sprintf("Stop %d/2", station), 75, at+3))
		}
		p.Objective = append(p.Objective, dispatch.Cost{Type: dispatch.OpDelay, Train: i, Operation: len(train), Threshold: ready + stations*(running+60), Coeff: 1})
		p.Trains = append(p.Trains, append(train, dispatch.Operation{Name: "done", Successors: []int{}}))
		p.TrainNames = append(p.TrainNames, fmt.Sprintf("RE %d", 100+i))
	}
	return p
}

// exportPlain writes the model with M from the bounds, which runs no heuristic.
func exportPlain(tb testing.TB, p railmilp.Problem, w io.Writer, format railmilp.Format) milp.Size {
	tb.Helper()
	result, err := railmilp.Export(tb.Context(), p, w, railmilp.ExportOptions{
		ModelOptions: railmilp.ModelOptions{BigM: "bounds", Cuts: "none"}, Format: format,
	})
	if err != nil {
		tb.Fatal(err)
	}
	return result.Size
}

// peakGrowth returns the most by which the memory that Go holds from the system,
// garbage included, rises during the work. It looks every millisecond.
func peakGrowth(work func()) float64 {
	held := func() uint64 {
		samples := []metrics.Sample{{Name: "/memory/classes/total:bytes"}, {Name: "/memory/classes/heap/released:bytes"}}
		metrics.Read(samples)
		return samples[0].Value.Uint64() - samples[1].Value.Uint64()
	}
	debug.FreeOSMemory()
	before, done, peak := held(), make(chan struct{}), make(chan uint64)
	go func() {
		most := before
		for {
			select {
			case <-done:
				peak <- max(most, held())
				return
			case <-time.After(time.Millisecond):
				most = max(most, held())
			}
		}
	}()
	work()
	close(done)
	return float64(<-peak - before)
}

func TestExportIsLeanAndRepeatable(t *testing.T) {
	for _, format := range []railmilp.Format{railmilp.MPS, railmilp.LP} {
		var size milp.Size
		p := busyLine(100)
		peak := peakGrowth(func() { size = exportPlain(t, p, io.Discard, format) })
		if each := peak / float64(size.Nonzeros); each > 64 {
			t.Errorf("%s: %.0f bytes a nonzero at peak, want at most 64", format, each)
		}
		var first, second bytes.Buffer
		exportPlain(t, busyLine(12), &first, format)
		exportPlain(t, busyLine(12), &second, format)
		if !bytes.Equal(first.Bytes(), second.Bytes()) {
			t.Errorf("%s: two exports of one problem differ", format)
		}
	}
}

func BenchmarkExport(b *testing.B) {
	p := busyLine(100)
	for _, format := range []railmilp.Format{railmilp.MPS, railmilp.LP} {
		b.Run(string(format), func(b *testing.B) {
			for b.Loop() {
				exportPlain(b, p, io.Discard, format)
			}
		})
	}
}
