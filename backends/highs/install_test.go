package highs

import (
	"archive/zip"
	"bytes"
	"crypto/sha256"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/railmilp/railmilp/internal/files/cache"
)

func names(t *testing.T, dir string) []string {
	t.Helper()
	entries, err := os.ReadDir(dir)
	if err != nil {
		t.Fatal(err)
	}
	var names []string
	for _, entry := range entries {
		names = append(names, entry.Name())
	}
	return names
}

func TestUnpackChecksTheWheel(t *testing.T) {
	var data bytes.Buffer
	archive := zip.NewWriter(&data)
	for _, name := range []string{"bin/highs", "lib/libhighs.so", "lib/cmake/highs.cmake", "share/doc/LICENSE.txt", "include/Highs.h"} {
		if _, err := archive.Create("highsbox/highs_dist/" + name); err != nil {
			t.Fatal(err)
		}
	}
	if err := archive.Close(); err != nil {
		t.Fatal(err)
	}
	parent := t.TempDir()
	dir := filepath.Join(parent, "highs")
	genuine, _ := wheelFor("linux/amd64")
	if err := genuine.unpack(data.Bytes(), dir); err == nil || !strings.Contains(err.Error(), "SHA-256") || names(t, parent) != nil {
		t.Fatalf("another wheel gives the error %v, and leaves %q", err, names(t, parent))
	}
	if err := (wheel{sha256: fmt.Sprintf("%x", sha256.Sum256(data.Bytes()))}).unpack(data.Bytes(), dir); err != nil {
		t.Fatal(err)
	}
	if got := names(t, dir); !slices.Equal(got, []string{"LICENSE.txt", "highs", "libhighs.so"}) {
		t.Errorf("unpacked %q", got)
	}
}

func TestInstallWithoutPipLeavesNothing(t *testing.T) {
	dir := t.TempDir()
	t.Setenv(cache.Variable, dir)
	t.Setenv("PATH", t.TempDir())
	if _, err := Install(t.Context()); err == nil || !strings.Contains(err.Error(), "pip was not found") || names(t, dir) != nil {
		t.Errorf("got the error %v, and %q in the cache", err, names(t, dir))
	}
}
