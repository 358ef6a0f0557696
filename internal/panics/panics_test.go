package panics_test

import (
	"errors"
	"io"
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
