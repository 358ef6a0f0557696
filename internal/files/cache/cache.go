// Package cache locates the folder that holds the solvers installed for a user.
package cache

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
)

// Variable is the environment variable that moves the folder.
const Variable = "RAILMILP_CACHE"

// Path returns the absolute path of an entry in the folder, which need not exist.
func Path(elem ...string) (string, error) {
	dir := os.Getenv(Variable)
	if dir == "" {
		user, err := os.UserCacheDir()
		if err != nil {
			return "", fmt.Errorf("there is no cache folder (%w); set %s", err, Variable)
		}
		dir = filepath.Join(user, "railmilp")
	}
	return filepath.Abs(filepath.Join(dir, filepath.Join(elem...)))
}

// Pythons returns the interpreters in which to look for a solver's package: the
// one that RAILMILP_PYTHON names, or else that of the folder's "venv" and then
// the one on the PATH.
func Pythons() ([]string, error) {
	if name := os.Getenv("RAILMILP_PYTHON"); name != "" {
		path, err := Program(name)
		if err != nil {
			return nil, fmt.Errorf("RAILMILP_PYTHON: %w", err)
		}
		return []string{path}, nil
	}
	var found []string
	if venv, err := Path("venv", "bin", "python"); err == nil {
		if path, err := Program(venv); err == nil {
			found = append(found, path)
		}
	}
	for _, name := range []string{"python3", "python"} {
		if path, err := Program(name); err == nil {
			return append(found, path), nil
		}
	}
	return found, nil
}

// Program is [exec.LookPath] with an absolute result.
func Program(name string) (string, error) {
	path, err := exec.LookPath(name)
	if err != nil {
		return "", err
	}
	return filepath.Abs(path)
}
