package atomicfile

import (
	"cmp"
	"io"
	"os"
)

// eagerBytes is how much is written before the disk is asked to catch up.
const eagerBytes = 16 << 20

// eagerFile sends a large file to the disk while it is still being written, so
// that little is left to wait for at the end. Where it can, it writes past the cache.
type eagerFile struct {
	file     *os.File
	unsynced int
	// cached counts the first bytes, up to eagerBytes. If it can, direct takes the rest.
	cached int
	direct *directFile
	// syncing, if not nil, gives the outcome of the sync that was started last.
	syncing chan error
	err     error
}

func (f *eagerFile) Write(data []byte) (n int, err error) {
	if f.cached < eagerBytes {
		n, err = f.file.Write(data[:min(len(data), eagerBytes-f.cached)])
		if f.cached += n; f.cached < eagerBytes || err != nil {
			return n, err
		}
		f.unsynced, f.direct = eagerBytes, newDirectFile(f.file)
	}
	if f.unsynced >= eagerBytes && (f.syncing == nil || len(f.syncing) > 0) {
		f.await()
		done := make(chan error, 1)
		f.syncing, f.unsynced = done, 0
		go func() { done <- f.file.Sync() }()
	}
	var rest io.Writer = f.file
	if f.direct != nil {
		rest = f.direct
	} else {
		f.unsynced += len(data) - n
	}
	more, err := rest.Write(data[n:])
	return n + more, err
}

// await keeps the first failure of a sync, which the system reports only once.
func (f *eagerFile) await() {
	if f.syncing != nil {
		f.err, f.syncing = cmp.Or(f.err, <-f.syncing), nil
	}
}

// sync returns when all that was written is on the disk.
func (f *eagerFile) sync() error {
	if f.await(); f.direct != nil {
		f.err = cmp.Or(f.err, f.direct.finish())
	}
	return cmp.Or(f.err, f.file.Sync())
}
