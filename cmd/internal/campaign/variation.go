package campaign

import (
	"fmt"
	"maps"
	"slices"
	"strings"
)

// axis is a variable and the values that it takes.
type axis struct {
	name   string
	values []string
}

// variation is the product of some cases and axes.
type variation struct {
	cases []map[string]string
	axes  []axis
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
