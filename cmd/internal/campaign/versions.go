package campaign

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/railmilp/railmilp/cmd/internal/supervise"
)

// unknownVersion is that of a rival whose version command fails.
const unknownVersion = "unknown"

// versionOf returns the first line that a rival's version command prints.
func (r *runner) versionOf(ctx context.Context, next run, folder string) string {
	if next.VersionCommand == nil {
		return ""
	}
	command := r.resolve(next.VersionCommand, r.filesOf(next))
	known, _ := r.versions.Load(ShellLine(command))
	if version, ok := known.(string); ok {
		return version
	}
	log, version := filepath.Join(folder, "version.log"), unknownVersion
	if r.runAside(ctx, command, log, supervise.Limits{Time: time.Minute}) == nil {
		version, _, _ = strings.Cut(strings.TrimSpace(tail(log)), "\n")
	}
	r.versions.Store(ShellLine(command), strings.TrimSpace(version))
	return strings.TrimSpace(version)
}

// codeEndings are those of the arguments that count as part of a program.
var codeEndings = []string{".py", ".sh", ".jl", ".r", ".jar", ".js", ".rb", ".pl", ".m", ".mod", ".mzn", ".gms", ".dll", ".exe", ".prm", ".set", ".opt"}

// buildOf returns a digest of a run's program, and of the scripts and programs
// among its arguments. It is "" if the program is not here.
func (r *runner) buildOf(next run) string {
	var digests []string
	for i, path := range r.resolve(next.Command, r.filesOf(next)) {
		if stepsOf(next.Command[i:i+1]) != nil || strings.Contains(next.Command[i], "{file.") || strings.HasPrefix(path, r.store.path("runs")) {
			continue // The run's ID covers how it is made, or the run makes it.
		}
		if i == 0 && filepath.Base(path) == path {
			path, _ = exec.LookPath(path)
		} else if !filepath.IsAbs(path) {
			path = filepath.Join(r.work.Paths["here"], path)
		}
		info, err := os.Stat(path)
		ending := strings.ToLower(filepath.Ext(path))
		switch {
		case err != nil && i == 0:
			return ""
		case err != nil || !info.Mode().IsRegular():
		case i == 0 || slices.Contains(codeEndings, ending) || ending == "" && info.Mode()&0o111 != 0:
			digests = append(digests, r.digestOf(path, info))
		}
	}
	return fingerprint(digests...)
}

// digestOf reads a file once for as long as it is unchanged.
func (r *runner) digestOf(path string, info os.FileInfo) string {
	key := fmt.Sprint(path, info.Size(), info.ModTime().UnixNano())
	known, _ := r.digests.Load(key)
	if digest, ok := known.(string); ok {
		return digest
	}
	sum := sha256.New()
	if f, err := os.Open(path); err == nil { // One that can only be run has no content to go by.
		_, _ = io.Copy(sum, f)
		_ = f.Close()
	}
	digest := hex.EncodeToString(sum.Sum(nil))
	r.digests.Store(key, digest)
	return digest
}

// outdated says how the entry that made a row differs from what would run now, or returns "".
func (r *runner) outdated(ctx context.Context, next run, row Row) string {
	if !next.Rival && row.Railmilp != r.opts.Version {
		return fmt.Sprintf("railmilp was %s and is now %s", row.Railmilp, r.opts.Version)
	}
	if next.VersionCommand != nil && row.SolverVersion != "" && row.Solver == filepath.Base(r.resolve(next.Command[:1], nil)[0]) {
		if now := r.versionNow(ctx, next); now != unknownVersion && now != row.SolverVersion {
			return fmt.Sprintf("its version was %q and is now %q", row.SolverVersion, now)
		}
	}
	if row.Build == "" && next.Rival && len(row.Trace) > 0 && row.Trace[0].Seconds < row.Seconds {
		return "an earlier railmilp took the times of its improvements on trust"
	}
	if now := r.buildOf(next); row.Build != "" && now != "" && now != row.Build {
		return "its program or script has changed"
	}
	return ""
}

// versionNow is versionOf without touching the results folder.
func (r *runner) versionNow(ctx context.Context, next run) string {
	known, _ := r.versions.Load(ShellLine(r.resolve(next.VersionCommand, r.filesOf(next))))
	if version, ok := known.(string); ok {
		return version
	}
	if slices.ContainsFunc(stepsOf(next.VersionCommand), func(name string) bool { return !exists(r.madePath(name)) }) {
		return unknownVersion
	}
	folder, err := os.MkdirTemp("", "railmilp")
	if err != nil {
		return unknownVersion
	}
	defer func() { _ = os.RemoveAll(folder) }()
	return r.versionOf(ctx, next, folder)
}

// staleRows counts, for each entry and reason, the rows that are kept though they are outdated.
type staleRows struct {
	order  [][2]string
	counts map[[2]string]int
}

func (s *staleRows) add(entry, reason string) {
	key := [2]string{entry, reason}
	if s.counts[key]++; s.counts[key] == 1 {
		s.order = append(s.order, key)
	}
}

func (s *staleRows) report(warn func(string)) {
	for _, key := range s.order {
		if warn != nil {
			warn(fmt.Sprintf("%d of the stored runs of %s come from another version of it: %s; --redo outdated runs them again", s.counts[key], key[0], key[1]))
		}
	}
}
