package atomicfile

import (
	"cmp"
	"os"
)

// eagerBytes is how much is written before the disk is asked to catch up.
const eagerBytes = 16 << 20

// eagerFile sends a large file to the disk while it is still being written, so
// that little is left to wait for at the end.
type eagerFile struct {
	file     *os.File
	unsynced int
	// syncing, if not nil, gives the outcome of the sync that was started last.
	syncing chan error
	err     error
}

func (f *eagerFile) Write(data []byte) (int, error) {
	if f.unsynced >= eagerBytes && (f.syncing == nil || len(f.syncing) > 0) {
		f.await()
		done := make(chan error, 1)
		f.syncing, f.unsynced = done, 0
		go func() { done <- f.file.Sync() }()
	}
	f.unsynced += len(data)
	return f.file.Write(data)
}

// await keeps the first failure of a sync, which the system reports only once.
func (f *eagerFile) await() {
	if f.syncing != nil {
		f.err, f.syncing = cmp.Or(f.err, <-f.syncing), nil
	}
}

// sync returns when all that was written is on the disk.
func (f *eagerFile) sync() error {
	f.await()
	return cmp.Or(f.err, f.file.Sync())
}
