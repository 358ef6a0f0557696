package cli

import (
	"bytes"
	"fmt"
	"io"
	"path/filepath"
	"reflect"
	"slices"
	"strings"

	"github.com/alecthomas/kong"
)

// outputsOf returns the flag -o, and each value that it was given, where the
// command takes a single one. Standard output comes first.
func outputsOf(parsed *kong.Context) (flag *kong.Flag, paths []string) {
	for _, step := range parsed.Path {
		if f := step.Flag; f != nil && f.Short == 'o' && f.Target.Kind() == reflect.String {
			flag = f
		}
	}
	if flag == nil {
		return nil, nil
	}
	paths = slices.Clone(flag.Mapper.(*recorder).given) //nolint:forcetypeassert // recordOutputs has set it.
	if i := slices.Index(paths, standardStream); i > 0 {
		paths[0], paths[i] = paths[i], paths[0]
	}
	return flag, distinct(paths)
}

// distinct leaves out the paths that were named before.
func distinct(paths []string) (rest []string) {
	for _, path := range paths {
		if !slices.ContainsFunc(rest, func(other string) bool { return filepath.Clean(other) == filepath.Clean(path) }) {
			rest = append(rest, path)
		}
	}
	return rest
}

// recorder notes every value of a flag, of which kong keeps the last.
type recorder struct {
	kong.Mapper
	given []string
}

func (r *recorder) Decode(ctx *kong.DecodeContext, target reflect.Value) error {
	err := r.Mapper.Decode(ctx, target)
	r.given = append(r.given, target.String())
	return err
}

// recordOutputs is an option of the parser that [outputsOf] needs.
func recordOutputs() kong.Option {
	return kong.PostBuild(func(k *kong.Kong) error {
		return kong.Visit(k.Model, func(node kong.Visitable, next kong.Next) error {
			if f, ok := node.(*kong.Flag); ok && f.Short == 'o' && f.Target.Kind() == reflect.String {
				f.Mapper = &recorder{Mapper: f.Mapper}
			}
			return next(nil)
		})
	})
}

// runForEachOutput runs a command that was given -o several times once for each,
// and in silence after the first. That suits those that always give the same result.
func runForEachOutput(env *environment, args []string, paths []string) error {
	if slices.Contains([]string{"bench", "library", "compare"}, args[0]) {
		return fmt.Errorf("%s writes to one place, but -o is given for %s", args[0], strings.Join(paths, " and "))
	}
	var input bytes.Buffer
	each := *env
	each.stdin = io.TeeReader(env.stdin, &input)
	for _, path := range paths {
		parsed, err := parse(env, args)
		if err != nil {
			return err
		}
		flag, _ := outputsOf(parsed)
		flag.Target.SetString(path)
		if err := parsed.Run(&each); err != nil {
			return err
		}
		each.stdin, each.stdout, each.stderr = bytes.NewReader(input.Bytes()), io.Discard, io.Discard
	}
	return nil
}
