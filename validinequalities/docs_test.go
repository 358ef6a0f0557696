package validinequalities_test

import (
	"os"
	"strings"
	"testing"

	"github.com/railmilp/railmilp/internal/test/testenv"
)

func TestTheManualQuotesItsExampleAsItIs(t *testing.T) {
	read := func(path ...string) string {
		text, err := os.ReadFile(testenv.Root(path...))
		if err != nil {
			t.Fatal(err)
		}
		return strings.ReplaceAll(string(text), "\r\n", "\n")
	}
	_, code, found := strings.Cut(read("validinequalities", "vie1.go"), "\nfunc ")
	if !found || !strings.Contains(read("docs", "event-model.md"), code) {
		t.Error("docs/event-model.md differs from vie1.go")
	}
}
