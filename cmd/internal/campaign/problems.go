package campaign

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// instance is a problem while it is planned.
type instance struct {
	Problem
	// file is the placeholder for its path.
	file   string
	parent *instance
	hidden bool
	limits limits
}

// kin is a set and the problem that its members are made from, if any.
type kin struct {
	set    string
	parent *instance
}

func (p *planner) addProblems(spec problemSpec) error {
	if !p.inSize(spec.sizes) {
		return nil
	}
	combinations, err := spec.variation.combinations()
	if err != nil {
		return err
	}
	parents := []*instance{nil}
	if spec.from != "" {
		parents = slices.DeleteFunc(slices.Clone(p.instances), func(other *instance) bool { return other.Set != spec.from })
	}
	if len(p.instances)+len(parents)*len(combinations) > MaxRuns {
		return fmt.Errorf("more than %d problems", MaxRuns)
	}
	add := scope.addGenerated
	if spec.files != nil {
		add = scope.addFiles
	}
	for _, parent := range parents {
		for _, variables := range combinations {
			s := p.scope(nil, variables)
			s.parent = parent
			if err := add(s, spec); err != nil {
				return err
			}
		}
	}
	return nil
}

func (s scope) addGenerated(spec problemSpec) error {
	stem := literal(spec.set)
	if s.parent != nil {
		stem = "{parent_name}"
		if spec.hidden || len(spec.variation.unplaced("")) == 0 {
			stem += "-" + literal(spec.set)
		}
	}
	name, err := s.nameOf(cmp.Or(spec.name, stem), spec.variation, "-")
	if err != nil {
		return err
	}
	planned := step{Name: "generating " + name, TimeLimit: defaultStepTime}
	output := fileName(name) + spec.extension
	if err := s.addCommand(&planned, spec.command, output); err != nil {
		return err
	}
	return s.addInstance(spec, name, s.addStep(planned)+"/"+output)
}

// nameOf fills in a name, and adds the values that vary and that it lacks.
func (s scope) nameOf(template string, v variation, separator string) (string, error) {
	var parts []string
	if template != "" {
		parts = append(parts, template)
	}
	for _, variable := range v.unplaced(template) {
		if value, ok := s.own[variable]; ok {
			parts = append(parts, value)
		}
	}
	return s.fillName(strings.Join(parts, separator))
}

func (s scope) addFiles(spec problemSpec) error {
	for _, glob := range spec.files {
		paths, err := s.glob(glob)
		if err != nil {
			return err
		}
		for _, path := range paths {
			name := problemName(filepath.Base(path))
			sum, err := s.checksum(path)
			if err != nil {
				return err
			}
			key := "file." + fingerprint(name, sum)
			s.plan.work.Paths[key] = path
			if err := s.addInstance(spec, name, "{"+key+"}"); err != nil {
				return err
			}
		}
	}
	return nil
}

// problemName returns the name of the problem in a file.
func problemName(file string) string {
	for _, ending := range []string{".gz", ".json", ".txt", ".zip"} {
		file = strings.TrimSuffix(file, ending)
	}
	return file
}

// glob returns the files that match a pattern of the campaign file, at least one.
func (s scope) glob(pattern string) ([]string, error) {
	filled, err := s.fillText(shellGlob(pattern), s.variables(), nil)
	if err != nil {
		return nil, err
	}
	if !filepath.IsAbs(filled) && !strings.HasPrefix(filled, "{data}") && !strings.HasPrefix(filled, "{here}") {
		filled = "{here}/" + filled
	}
	// The folders' own names are no patterns.
	quote := strings.NewReplacer("[", "[[]", "*", "[*]", "?", "[?]")
	filled, err = substitute(filled, true, func(name string) (string, error) {
		if path, ok := s.plan.work.Paths[name]; ok {
			return quote.Replace(path), nil
		}
		return "", fmt.Errorf("%s names a file that is not there until the campaign runs", pattern)
	})
	if err != nil {
		return nil, err
	}
	paths, err := filepath.Glob(filepath.Clean(filled))
	if err != nil {
		return nil, fmt.Errorf("%s: %w", pattern, err)
	}
	if len(paths) == 0 {
		return nil, fmt.Errorf("no file matches %s", filepath.Clean(filled))
	}
	return paths, nil
}

// checksum is of a file, or of the files in a folder that is one problem.
func (p *planner) checksum(path string) (string, error) {
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		return p.folderChecksum(path)
	} else if err == nil && !info.Mode().IsRegular() {
		return "", fmt.Errorf("%s is not a file", path)
	}
	f, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer func() { _ = f.Close() }()
	hash := sha256.New()
	_, err = io.Copy(hash, f)
	return string(hash.Sum(nil)), err
}

func (p *planner) folderChecksum(path string) (sums string, err error) {
	if _, err := p.toolkit.ReadProblem(path); err != nil {
		return "", fmt.Errorf("%s is not a file, nor a folder that holds a problem: %w", path, err)
	}
	entries, err := os.ReadDir(path)
	for _, entry := range entries {
		if err == nil && !entry.IsDir() {
			var sum string
			sum, err = p.checksum(filepath.Join(path, entry.Name()))
			sums += entry.Name() + sum
		}
	}
	return sums, err
}

func (s scope) addInstance(spec problemSpec, name, file string) error {
	if s.named[name] != nil {
		return fmt.Errorf("two problems are called %q", name)
	}
	family, err := s.fillName(spec.family)
	if err != nil {
		return err
	}
	if spec.familyPattern != nil {
		if match := spec.familyPattern.FindStringSubmatch(name); match != nil {
			family = match[min(1, len(match)-1)]
		}
	}
	variables := s.own
	if s.parent != nil {
		family, variables = cmp.Or(family, s.parent.Family), merged(s.parent.Variables, s.own)
	}
	added := &instance{
		Problem: Problem{Name: name, Family: cmp.Or(family, spec.set), Set: spec.set, Variables: variables},
		file:    file, parent: s.parent, hidden: spec.hidden, limits: spec.limits,
	}
	s.instances, s.named[name] = append(s.instances, added), added
	s.members[kin{spec.set, s.parent}] = append(s.members[kin{spec.set, s.parent}], added)
	return nil
}
