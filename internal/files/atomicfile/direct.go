package atomicfile

import (
	"errors"
	"os"
	"syscall"
	"unsafe"
)

const (
	// directBlock is how much goes to the disk at a time.
	directBlock = 4 << 20
	// directAlignment suits the addresses, offsets and lengths of any usual disk.
	directAlignment = 4096
)

// directFile writes past the system's cache, one block while the next is filled. A
// large file is bound for the disk anyway, and finding memory to cache it in can take
// longer than making it.
type directFile struct {
	file           *os.File
	filling, spare []byte
	// writing, if not nil, gives the outcome of the write of the spare block.
	writing chan error
	err     error
}

// newDirectFile takes over a file whose length is aligned. It returns nil if the system
// or the file system has no such writes.
func newDirectFile(file *os.File) *directFile {
	if setDirect(file, true) != nil {
		return nil
	}
	return &directFile{file: file, filling: alignedBlock(), spare: alignedBlock()}
}

func alignedBlock() []byte {
	room := make([]byte, directBlock+directAlignment)
	skip := int(-uintptr(unsafe.Pointer(&room[0])) % directAlignment)
	return room[skip : skip : skip+directBlock]
}

func (f *directFile) Write(data []byte) (n int, err error) {
	for n < len(data) && f.err == nil {
		part := data[n:][:min(len(data)-n, directBlock-len(f.filling))]
		if f.filling, n = append(f.filling, part...), n+len(part); len(f.filling) == directBlock && f.await() == nil {
			full, done := f.filling, make(chan error, 1)
			f.filling, f.spare, f.writing = f.spare[:0], full, done
			go func() { done <- f.writeBlock(full) }()
		}
	}
	return n, f.err
}

// writeBlock goes back to the cache if the disk wants another alignment.
func (f *directFile) writeBlock(block []byte) error {
	n, err := f.file.Write(block)
	if errors.Is(err, syscall.EINVAL) && setDirect(f.file, false) == nil {
		_, err = f.file.Write(block[n:])
	}
	return err
}

func (f *directFile) await() error {
	if f.writing != nil {
		f.err, f.writing = <-f.writing, nil
	}
	return f.err
}

// finish writes the last bytes, which need not be aligned, through the cache.
func (f *directFile) finish() error {
	if err := f.await(); err != nil {
		return err
	}
	if err := setDirect(f.file, false); err != nil {
		return err
	}
	_, err := f.file.Write(f.filling)
	return err
}
