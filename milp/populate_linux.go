package milp

import (
	"os"
	"unsafe"

	"golang.org/x/sys/unix"
)

// populate maps the pages of some memory. It neither reads nor changes it, so others may use it meanwhile.
func populate(memory []byte) {
	toPage := int(-uintptr(unsafe.Pointer(unsafe.SliceData(memory))) % uintptr(os.Getpagesize()))
	if toPage < len(memory) {
		_ = unix.Madvise(memory[toPage:], unix.MADV_POPULATE_WRITE) // before Linux 5.14, pages come when they are touched
	}
}
