package conformance_test

import (
	"testing"

	"github.com/railmilp/railmilp/backends/catalog"
	"github.com/railmilp/railmilp/backends/conformance"
	"github.com/railmilp/railmilp/internal/test/backendtest"
)

func TestBackends(t *testing.T) {
	for _, name := range catalog.Names() {
		t.Run(name, func(t *testing.T) { conformance.Run(t, backendtest.Need(t, name)) })
	}
}
