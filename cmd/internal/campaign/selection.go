package campaign

import (
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/railmilp/railmilp/internal/suggest"
)

// Selection picks some of a plan's runs. Its zero value picks all.
type Selection struct {
	// Entries holds globs for the names of entries; Problems, for the names,
	// families and sets of problems. They are those of [path.Match], but a slash
	// is a letter like any other, and [!a] is [^a]. A name also matches itself.
	Entries, Problems []string
	// Shard, from 1 to Shards, picks every Shards-th of the runs that match.
	Shard, Shards int
}

func (p *Plan) selected(s Selection) ([]run, error) {
	var names []string
	aliases := map[string][]string{}
	for _, problem := range p.Problems {
		aliases[problem.Name] = []string{problem.Name, problem.Family, problem.Set}
		names = append(names, aliases[problem.Name]...)
	}
	entries, err := matching("entry", s.Entries, p.Entries)
	if err != nil {
		return nil, err
	}
	problems, err := matching("problem, family or set", s.Problems, names)
	if err != nil {
		return nil, err
	}
	var runs []run
	for _, r := range p.work.Runs {
		if entries[r.Entry] && slices.ContainsFunc(aliases[r.Problem], func(name string) bool { return problems[name] }) {
			runs = append(runs, r)
		}
	}
	return s.shardOf(runs)
}

func (s Selection) shardOf(runs []run) ([]run, error) {
	if s.Shard == 0 && s.Shards == 0 {
		return runs, nil
	}
	if s.Shard < 1 || s.Shard > s.Shards {
		return nil, fmt.Errorf("there is no shard %d of %d; they count from 1", s.Shard, s.Shards)
	}
	var part []run
	for at, r := range runs {
		if at%s.Shards == s.Shard-1 {
			part = append(part, r)
		}
	}
	return part, nil
}

// matching returns the names that match any glob, or all if there is none.
func matching(what string, globs, names []string) (map[string]bool, error) {
	if len(globs) == 0 {
		globs = []string{"*"}
	}
	found := map[string]bool{}
	for _, glob := range globs {
		matches, err := namesLike(glob, names)
		switch {
		case matches == nil && err != nil:
			return nil, fmt.Errorf("%q is no glob: %w", glob, err)
		case matches == nil:
			return nil, fmt.Errorf("no %s matches %q%s", what, glob, suggest.Hint(glob, names))
		}
		for _, name := range matches {
			found[name] = true
		}
	}
	return found, nil
}

// namesLike returns the names that match a glob or, with an error if it is malformed, equal it.
func namesLike(glob string, names []string) (matches []string, err error) {
	hideSlashes := strings.NewReplacer("/", "\x00").Replace
	pattern := hideSlashes(shellGlob(glob))
	_, err = path.Match(pattern, "")
	for _, name := range names {
		if matched, _ := path.Match(pattern, hideSlashes(name)); matched || name == glob {
			matches = append(matches, name)
		}
	}
	return matches, err
}

// shellGlob spells a shell's negated class, such as [!a-c], as Go does.
func shellGlob(glob string) string { return strings.ReplaceAll(glob, "[!", "[^") }
