package campaign

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
)

// Commands are filled in twice. Planning puts in the variables, and leaves
// placeholders for whatever depends on the machine: {data}, {here}, {railmilp},
// {file.ID} for a problem's file, {made.ID} for a step's folder, and a run's own
// files. So a run has the same id on every machine. Running puts in those paths.

var placeholder = regexp.MustCompile(`\{\{[A-Za-z_][\w.-]*\}\}|\{[A-Za-z_][\w.-]*\}`)

// substitute replaces each {name} in a text by its value. It keeps each
// {{name}} unless this is the last pass.
func substitute(text string, last bool, value func(name string) (string, error)) (string, error) {
	var fault error
	text = placeholder.ReplaceAllStringFunc(text, func(match string) string {
		inner := match[1 : len(match)-1]
		switch {
		case fault != nil, inner[0] == '{' && !last:
			return match
		case inner[0] == '{':
			return inner
		}
		inner, fault = value(inner)
		return inner
	})
	return text, fault
}

// literal protects a text from substitute.
func literal(text string) string { return placeholder.ReplaceAllString(text, "{$0}") }

// plain undoes literal.
func plain(text string) string {
	text, _ = substitute(text, true, func(name string) (string, error) { return "{" + name + "}", nil })
	return text
}

// merged returns the union of some variables; the later win.
func merged(sets ...map[string]string) map[string]string {
	all := map[string]string{}
	for _, set := range sets {
		maps.Copy(all, set)
	}
	return all
}

// combinations returns every choice of a case and of a value for each axis.
func (v variation) combinations() ([]map[string]string, error) {
	all := v.cases
	if all == nil {
		all = []map[string]string{{}}
	}
	for _, a := range v.axes {
		if len(all)*len(a.values) > MaxRuns {
			return nil, fmt.Errorf("more than %d combinations", MaxRuns)
		}
		var longer []map[string]string
		for _, before := range all {
			for _, value := range a.values {
				longer = append(longer, merged(before, map[string]string{a.name: value}))
			}
		}
		all = longer
	}
	return all, nil
}

// unplaced returns the variables that a name needs to tell its combinations
// apart: those that vary and that it does not place itself.
func (v variation) unplaced(name string) []string {
	var names []string
	missing := func(variable string) bool { return !strings.Contains(name, "{"+variable+"}") }
	// One variable of the cases is taken to stand for the others.
	if ofCases := slices.Sorted(maps.Keys(merged(v.cases...))); len(v.cases) > 1 &&
		!slices.ContainsFunc(ofCases, func(variable string) bool { return !missing(variable) }) {
		names = ofCases
	}
	for _, a := range v.axes {
		if len(a.values) > 1 && missing(a.name) {
			names = append(names, a.name)
		}
	}
	return names
}

// fingerprint returns a short id for a list of texts.
func fingerprint(parts ...string) string {
	sum := sha256.Sum256(fmt.Appendf(nil, "%q", parts))
	return hex.EncodeToString(sum[:8])
}

// fileName makes a name safe to call a file by.
func fileName(name string) string {
	safe := strings.Map(func(r rune) rune {
		if r < 128 && (isAlphanumeric(r) || strings.ContainsRune("._-", r)) {
			return r
		}
		return '_'
	}, name)
	return safe[:min(len(safe), 150)]
}

func isAlphanumeric(r rune) bool {
	return '0' <= r && r <= '9' || 'a' <= r && r <= 'z' || 'A' <= r && r <= 'Z'
}

// ShellLine writes a command so that a POSIX shell reads the same arguments.
func ShellLine(command []string) string {
	special := func(r rune) bool { return !isAlphanumeric(r) && !strings.ContainsRune("._-/:,+@%", r) }
	words := make([]string, len(command))
	for i, arg := range command {
		words[i] = arg
		if arg == "" || strings.ContainsFunc(arg, special) {
			words[i] = "'" + strings.ReplaceAll(arg, "'", `'\''`) + "'"
		}
	}
	return strings.Join(words, " ")
}
