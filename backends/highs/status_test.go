package highs

import (
	"errors"
	"testing"
)

func TestTheMemoryLimitIsNamed(t *testing.T) {
	const kHighsModelStatusMemoryLimit = 18
	in := &instance{c: &api{modelStatus: func(uintptr) int32 { return kHighsModelStatusMemoryLimit }}}
	if _, err := in.result(); !errors.Is(err, errNoMemory) {
		t.Errorf("got error %v", err)
	}
}
