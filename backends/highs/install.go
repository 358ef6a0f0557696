package highs

import (
	"archive/zip"
	"bytes"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"runtime"
	"strings"

	"github.com/railmilp/railmilp/internal/files/cache"
)

// pinned is the version of HiGHS, and of the wheel highsbox, that Install fetches.
const pinned = "1.15.1"

// wheel is one platform's build of highsbox.
type wheel struct{ platform, sha256 string }

func wheelFor(system string) (wheel, bool) {
	w, ok := map[string]wheel{
		"linux/amd64":   {"manylinux2014_x86_64", "17f30d23ef37488467732b45f141146f7c287826a576b4514ae39a8cc4068b28"},
		"linux/arm64":   {"manylinux2014_aarch64", "d1a3c1742d6fae36a3a18e0c7500530e46de5faa1a42dee65677bf0ae80acda3"},
		"darwin/amd64":  {"macosx_10_13_x86_64", "bfc6176c73b7653e2aa7d6890d50d862819ef55db801cc0296c12320fcf82500"},
		"darwin/arm64":  {"macosx_11_0_arm64", "69dde421f36098b9aac4d2dc315350e4c21afb689ee16b51542b933eb099b318"},
		"windows/amd64": {"win_amd64", "03f230716dca09dc1cb36454887f6f24df3d4459f9a5668ca71bcb1d603106e7"},
	}[system]
	return w, ok
}

func installDir() (string, error) { return cache.Path("highs-" + pinned) }

// Install puts the HiGHS library and the program highs into the user's cache,
// unless they are there, and returns their folder. It downloads a pinned wheel
// with the user's own pip, so that their settings hold, and checks its SHA-256.
func Install(ctx context.Context) (string, error) {
	dir, err := installDir()
	if err != nil || holdsLibrary(dir) {
		return dir, err
	}
	system := runtime.GOOS + "/" + runtime.GOARCH
	w, ok := wheelFor(system)
	if !ok {
		return "", fmt.Errorf("there is no ready-made HiGHS for %s; build it and set RAILMILP_HIGHS_LIBRARY", system)
	}
	if err := os.MkdirAll(filepath.Dir(dir), 0o755); err != nil {
		return "", err
	}
	scratch, err := os.MkdirTemp(filepath.Dir(dir), "download-")
	if err != nil {
		return "", err
	}
	defer os.RemoveAll(scratch)
	data, err := w.download(ctx, scratch)
	if err != nil {
		return "", err
	}
	unpacked := filepath.Join(scratch, "highs")
	if err := w.unpack(data, unpacked); err != nil {
		return "", err
	}
	if !holdsLibrary(dir) {
		err = errors.Join(os.RemoveAll(dir), os.Rename(unpacked, dir))
	}
	if holdsLibrary(dir) { // ours, or that of an install that ran at the same time
		return dir, nil
	}
	return "", err
}

func holdsLibrary(dir string) bool {
	_, err := os.Stat(filepath.Join(dir, libraryName()))
	return err == nil
}

func (w wheel) download(ctx context.Context, dir string) ([]byte, error) {
	pip, err := findPip(ctx)
	if err != nil {
		return nil, err
	}
	args := append(pip, "download", "--quiet", "--no-deps", "--only-binary=:all:", "--platform", w.platform, "--dest", dir, "highsbox=="+pinned)
	cmd := exec.CommandContext(ctx, args[0], args[1:]...)
	cmd.Dir = dir // where no stray pip.py can stand in for pip
	if out, err := cmd.CombinedOutput(); err != nil {
		return nil, fmt.Errorf("pip could not download highsbox %s (%w): %s", pinned, err, bytes.TrimSpace(out))
	}
	return os.ReadFile(filepath.Join(dir, "highsbox-"+pinned+"-py3-none-"+w.platform+".whl"))
}

func findPip(ctx context.Context) ([]string, error) {
	for _, pip := range [][]string{{"pip3"}, {"pip"}, {"python3", "-I", "-m", "pip"}, {"python", "-I", "-m", "pip"}, {"py", "-I", "-m", "pip"}} {
		if exec.CommandContext(ctx, pip[0], append(pip[1:], "--version")...).Run() == nil {
			return pip, nil
		}
	}
	return nil, errors.New("pip was not found; install Python with pip (on Debian: apt install python3-pip)")
}

// unpack checks the wheel, and copies its libraries, program and licence into one folder.
func (w wheel) unpack(data []byte, dir string) error {
	if sum := fmt.Sprintf("%x", sha256.Sum256(data)); sum != w.sha256 {
		return fmt.Errorf("the downloaded highsbox %s has SHA-256 %s, not %s; nothing was installed", pinned, sum, w.sha256)
	}
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return err
	}
	if err := os.Mkdir(dir, 0o755); err != nil {
		return err
	}
	for _, file := range archive.File {
		folder, name := path.Split(file.Name)
		binary := strings.HasSuffix(folder, "highs_dist/lib/") || strings.HasSuffix(folder, "highs_dist/bin/")
		if name == "" || !binary && name != "LICENSE.txt" {
			continue
		}
		if err := extract(file, filepath.Join(dir, name)); err != nil {
			return err
		}
	}
	return nil
}

func extract(file *zip.File, to string) error {
	r, err := file.Open()
	if err != nil {
		return err
	}
	defer r.Close()
	content, err := io.ReadAll(r)
	if err != nil {
		return err
	}
	return os.WriteFile(to, content, 0o755)
}
