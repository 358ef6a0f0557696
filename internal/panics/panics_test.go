package panics_test

import (
	"context"
	"errors"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/railmilp/railmilp/internal/panics"
)

func TestAsError(t *testing.T) {
	if err := panics.AsError(func() error { return io.EOF }); !errors.Is(err, io.EOF) {
		t.Errorf("an error became %v", err)
	}
	err := panics.AsError(func() error { panic("derailed") })
	if err == nil || !strings.HasPrefix(err.Error(), "internal error: derailed\n") || !strings.Contains(err.Error(), "TestAsError") {
		t.Errorf("a panic became %v", err)
	}
}

func TestAPanicInAPoolStopsTheOthers(t *testing.T) {
	err := panics.Pool(t.Context(), 3, func(ctx context.Context, worker int) error {
		if worker == 2 {
			panic("derailed")
		}
		<-ctx.Done()
		return nil
	})
	if err == nil || !strings.Contains(err.Error(), "derailed") {
		t.Errorf("got %v", err)
	}
}

func TestEachVisitsAllAndHandsAPanicToTheCaller(t *testing.T) {
	for workers := range 4 {
		visits := make([]int, 50)
		panics.Each(workers, len(visits), func(_, i int) { visits[i]++ })
		err := panics.AsError(func() error {
			panics.Each(workers, len(visits), func(_, i int) { _ = visits[i+1] })
			return nil
		})
		if slices.Min(visits) != 1 || slices.Max(visits) != 1 || err == nil || !strings.Contains(err.Error(), "out of range") {
			t.Errorf("%d workers: visits %v, error %v", workers, visits, err)
		}
	}
}
