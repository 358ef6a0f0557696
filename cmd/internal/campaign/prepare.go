package campaign

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/railmilp/railmilp/cmd/internal/supervise"
)

// resolve puts the paths into a planned command. files holds those of its own.
func (r *runner) resolve(command []string, files map[string]string) []string {
	resolved := make([]string, len(command))
	for i, arg := range command {
		resolved[i], _ = substitute(arg, true, func(name string) (string, error) {
			switch path, own := files[name]; {
			case own:
				return path, nil
			case name == "railmilp":
				return r.opts.Program, nil
			case strings.HasPrefix(name, "made."):
				return r.madePath(name), nil
			default:
				return r.work.Paths[name], nil
			}
		})
	}
	return resolved
}

func (r *runner) madePath(name string) string {
	return r.store.path("made", strings.TrimPrefix(name, "made."))
}

// stepsOf returns the names of the steps that some commands use.
func stepsOf(commands ...[]string) []string {
	var names []string
	for _, arg := range slices.Concat(commands...) {
		for _, match := range placeholder.FindAllString(arg, -1) {
			if strings.HasPrefix(match, "{made.") {
				names = append(names, match[1:len(match)-1])
			}
		}
	}
	return names
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

// prepare makes what some commands use, unless it is there.
func (r *runner) prepare(ctx context.Context, commands ...[]string) error {
	for _, name := range stepsOf(commands...) {
		if exists(r.madePath(name)) {
			continue
		}
		if err := r.prepare(ctx, r.work.Steps[name].Commands...); err != nil {
			return err
		}
		if err := r.makeOnce(ctx, name); err != nil {
			return err
		}
	}
	return nil
}

func (r *runner) makeOnce(ctx context.Context, name string) error {
	folder := r.madePath(name)
	lock, err := claim(ctx, folder, true)
	if err != nil {
		return err
	}
	defer func() { release(lock, exists(folder)) }()
	earlier, _ := r.failedSteps.Load(name)
	if err, failed := earlier.(error); failed || exists(folder) {
		return err
	}
	s := r.work.Steps[name]
	if err := r.makeFolder(ctx, s, folder); err != nil {
		err = fmt.Errorf("%s: %w", s.Name, err)
		r.failedSteps.Store(name, err)
		return err
	}
	return nil
}

// makeFolder runs a step in a draft folder, which it renames when all is made.
func (r *runner) makeFolder(ctx context.Context, s step, folder string) error {
	draft := folder + ".draft-" + fingerprint(r.machine.Host, fmt.Sprint(os.Getpid()))
	if err := emptyFolder(draft); err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(draft) }()
	for i, planned := range s.Commands {
		command := r.resolve(planned, map[string]string{"out": draft})
		if err := r.runAside(ctx, command, folder+".log", supervise.Limits{Time: s.TimeLimit}); err != nil {
			return err
		}
		if !exists(filepath.Join(draft, s.Outputs[i])) {
			return fmt.Errorf("%s did not make {out}", ShellLine(command))
		}
	}
	if err := os.Rename(draft, folder); err != nil && !exists(folder) {
		return err
	}
	return nil
}

func emptyFolder(path string) error {
	if err := os.RemoveAll(path); err != nil {
		return err
	}
	return os.MkdirAll(path, 0o777)
}
