package campaign

import (
	"maps"
	"regexp"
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
