package atomicfile

import (
	"bytes"
	"errors"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func text(s string, failure error) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := io.WriteString(w, s)
		return errors.Join(err, failure)
	}
}

func TestAFailedWriteLeavesTheOldFile(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, "out.json")
	if err := Write(path, text("old", nil)); err != nil {
		t.Fatal(err)
	}
	broken := errors.New("broken")
	if err := Write(path, text(strings.Repeat("new", 1<<16), broken)); !errors.Is(err, broken) {
		t.Fatalf("got %v", err)
	}
	if data, _ := os.ReadFile(path); string(data) != "old" {
		t.Errorf("the file holds %.20q", data)
	}
	if entries, _ := os.ReadDir(dir); len(entries) != 1 {
		t.Errorf("%d files are left", len(entries))
	}
}

func TestALinkStaysALink(t *testing.T) {
	dir := t.TempDir()
	target, link := filepath.Join(dir, "target"), filepath.Join(dir, "link")
	if err := errors.Join(Write(target, text("old", nil)), os.Symlink(target, link), Write(link, text("new", nil))); err != nil {
		t.Fatal(err)
	}
	if data, _ := os.ReadFile(target); string(data) != "new" {
		t.Errorf("the target holds %q", data)
	}
}

func TestProbeNamesTheUsersPath(t *testing.T) {
	dir := t.TempDir()
	for _, path := range []string{dir, filepath.Join(dir, "missing", "out.json")} {
		if err := Probe(path); err == nil || !strings.HasPrefix(err.Error(), "cannot write "+path+": ") {
			t.Errorf("Probe(%s) = %v", path, err)
		}
	}
	if err := Probe(filepath.Join(dir, "out.json")); err != nil {
		t.Error(err)
	}
}

func TestALargeFileArrivesWhole(t *testing.T) {
	data := make([]byte, eagerBytes+2*directBlock+12345)
	_, _ = rand.NewChaCha8([32]byte{}).Read(data)
	for _, size := range []int{eagerBytes, eagerBytes + directBlock, len(data)} {
		path := filepath.Join(t.TempDir(), "large")
		err := Write(path, func(w io.Writer) (err error) {
			for piece := range slices.Chunk(data[:size], 1_000_003) {
				if _, err = w.Write(piece); err != nil {
					break
				}
			}
			return err
		})
		if got, readErr := os.ReadFile(path); err != nil || !bytes.Equal(got, data[:size]) {
			t.Errorf("%d bytes came back as %d others: %v, %v", size, len(got), err, readErr)
		}
	}
}

func TestADiskThatRefusesTheAlignmentGetsTheBytesAnyway(t *testing.T) {
	file, err := os.Create(filepath.Join(t.TempDir(), "odd"))
	if err != nil {
		t.Fatal(err)
	}
	data := bytes.Repeat([]byte("abc"), directBlock)
	_, _ = file.Write(data[:1]) // so no block is aligned
	disk := &eagerFile{file: file, cached: eagerBytes, direct: newDirectFile(file)}
	_, err = disk.Write(data[1:])
	err = errors.Join(err, disk.sync(), file.Close())
	if got, _ := os.ReadFile(file.Name()); err != nil || !bytes.Equal(got, data) {
		t.Errorf("%d bytes came back as %d others: %v", len(data), len(got), err)
	}
}
