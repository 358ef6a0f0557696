// Package atomicfile replaces a file whole or not at all.
package atomicfile

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/klauspost/compress/gzip"
)

// Write replaces the file at path with what fill writes. If anything fails, an
// existing file stays as it was. A symbolic link is followed, and a device or a
// pipe is written to directly.
func Write(path string, fill func(io.Writer) error) error {
	return describe(path, write(path, fill))
}

// WriteZipped is [Write], but compresses if the path ends in ".gz".
func WriteZipped(path string, fill func(io.Writer) error) error {
	if !strings.EqualFold(filepath.Ext(path), ".gz") {
		return Write(path, fill)
	}
	return Write(path, func(w io.Writer) error {
		zipped, err := gzip.NewWriterLevel(w, gzip.BestSpeed)
		if err != nil {
			return err
		}
		if err := fill(zipped); err != nil {
			return err
		}
		return zipped.Close()
	})
}

// Probe reports at once, before any long work, if [Write] could not make the file.
func Probe(path string) error {
	target, info := resolve(path)
	if info != nil && info.IsDir() {
		return describe(path, errFolder)
	}
	if info != nil && !info.Mode().IsRegular() {
		return nil
	}
	temp, err := createBeside(target)
	if err != nil {
		return describe(path, err)
	}
	return describe(path, errors.Join(temp.Close(), os.Remove(temp.Name())))
}

var errFolder = errors.New("it is a folder")

func write(path string, fill func(io.Writer) error) error {
	target, info := resolve(path)
	if info != nil && info.IsDir() {
		return errFolder
	}
	if info != nil && !info.Mode().IsRegular() {
		device, err := os.OpenFile(path, os.O_WRONLY, 0)
		if err != nil {
			return err
		}
		return cmp.Or(pour(device, fill), device.Close())
	}
	temp, err := createBeside(target)
	if err != nil {
		return err
	}
	if info != nil {
		_ = temp.Chmod(info.Mode().Perm()) // some file systems keep no modes
	}
	disk := &eagerFile{file: temp}
	if err = cmp.Or(pour(disk, fill), disk.sync(), temp.Close()); err == nil {
		err = os.Rename(temp.Name(), target)
	}
	if err != nil {
		_ = os.Remove(temp.Name()) // the first failure is the one to report
	}
	return err
}

// resolve follows links, and describes the file if it exists.
func resolve(path string) (string, fs.FileInfo) {
	info, err := os.Stat(path)
	if err != nil {
		return path, nil
	}
	if target, err := filepath.EvalSymlinks(path); err == nil {
		return target, info
	}
	return path, info
}

// createBeside makes a new file in the target's folder. Unlike os.CreateTemp it
// leaves the permissions to the user's umask.
func createBeside(target string) (*os.File, error) {
	for n := 0; ; n++ {
		name := filepath.Join(filepath.Dir(target), fmt.Sprintf(".railmilp-%d-%d.tmp", os.Getpid(), n))
		file, err := os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
		if !errors.Is(err, fs.ErrExist) {
			return file, err
		}
	}
}

func pour(file io.Writer, fill func(io.Writer) error) error {
	buffered := bufio.NewWriterSize(file, 1<<16)
	if err := fill(buffered); err != nil {
		return err
	}
	return buffered.Flush()
}

// describe names the user's path in an error, and not the temporary file.
func describe(path string, err error) error {
	if err == nil {
		return nil
	}
	if inner, ok := errors.AsType[*fs.PathError](err); ok {
		err = inner.Err
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}
