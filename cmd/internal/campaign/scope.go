package campaign

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/railmilp/railmilp/internal/suggest"
)

const defaultStepTime = time.Hour

// scope gives values to the placeholders of one command while it is planned.
type scope struct {
	*planner
	// problem is the problem at hand, and parent the one that it is made from.
	// Either may be nil.
	problem, parent *instance
	// own holds the variables of the table; private, those that steps do not see.
	own, private map[string]string
	// steps lists those that may be used.
	steps []stepSpec
}

func (p *planner) scope(problem *instance, own map[string]string) scope {
	s := scope{planner: p, own: own, steps: p.file.steps}
	if problem != nil {
		s.problem, s.parent = problem, problem.parent
	}
	return s
}

func (s scope) variables() map[string]string {
	all := merged(s.settings.variables)
	if s.parent != nil {
		maps.Copy(all, s.parent.Variables)
		all["parent"], all["parent_name"] = s.parent.file, literal(s.parent.Name)
	}
	if s.problem != nil {
		maps.Copy(all, s.problem.Variables)
		all["problem"], all["name"], all["family"] = s.problem.file, literal(s.problem.Name), literal(s.problem.Family)
	}
	return merged(all, s.own, s.private)
}

// fill fills in a command.
func (s scope) fill(args ...string) ([]string, error) {
	variables := s.variables()
	var filled []string
	for _, arg := range args {
		if set, ok := strings.CutPrefix(arg, "{files."); ok && placeholder.FindString(arg) == arg {
			members, err := s.relatives(strings.TrimSuffix(set, "}"))
			if err != nil {
				return nil, err
			}
			for _, member := range members {
				filled = append(filled, member.file)
			}
			continue
		}
		text, err := s.fillText(arg, variables, nil)
		if err != nil {
			return nil, err
		}
		filled = append(filled, text)
	}
	return filled, nil
}

// fillText fills in a text that is the value of the variables named in within.
func (s scope) fillText(text string, variables map[string]string, within []string) (string, error) {
	filled, err := substitute(text, false, func(name string) (string, error) {
		value, ok := variables[name]
		switch kind, rest, _ := strings.Cut(name, "."); {
		case name == "data" && s.plan.work.Paths["data"] == "":
			return "", errNoData
		case name == "railmilp", s.plan.work.Paths[name] != "", s.plan.work.Steps[name].Name != "":
			return "{" + name + "}", nil
		case s.private[name] != "":
			return value, nil
		case kind == "step":
			return s.useStep(rest)
		case !ok:
			return "", fmt.Errorf("{%s} has no value here%s", name, suggest.Hint(name, slices.Sorted(maps.Keys(variables))))
		case slices.Contains(within, name) || len(within) > 3:
			return "", fmt.Errorf("{%s} is defined through itself, or through more than three other variables", name)
		}
		return s.fillText(value, variables, append(slices.Clip(within), name))
	})
	if len(filled) > maxArgument {
		return "", fmt.Errorf("an argument is longer than %d bytes", maxArgument)
	}
	return filled, err
}

// maxArgument is about the longest argument that systems pass to a program.
const maxArgument = 1 << 16

// fillName fills in a text that is shown and not run.
func (s scope) fillName(text string) (string, error) {
	name, err := s.fillText(text, s.variables(), nil)
	return plain(name), err
}

// relatives returns the problems of a set that go with the problem at hand:
// its siblings, its children or, if the set is made from no other, all.
func (s scope) relatives(set string) ([]*instance, error) {
	for _, parent := range []*instance{s.parent, s.problem, nil} {
		if members := s.members[kin{set, parent}]; members != nil {
			return members, nil
		}
	}
	return nil, fmt.Errorf("the set %q has no problems to use here", set)
}

// useStep plans a step and returns the path of its result.
func (s scope) useStep(name string) (string, error) {
	at := slices.IndexFunc(s.steps, func(spec stepSpec) bool { return spec.name == name })
	if at < 0 {
		var names []string
		for _, spec := range s.steps {
			names = append(names, spec.name)
		}
		return "", fmt.Errorf("no earlier step is called %q%s", name, suggest.Hint(name, names))
	}
	spec := s.steps[at]
	s.steps, s.private = s.steps[:at], nil
	path, err := s.planStep(spec)
	if err != nil {
		return "", fmt.Errorf("%s: %w", spec.place, err)
	}
	return path, nil
}

func (s scope) planStep(spec stepSpec) (string, error) {
	planned := step{Name: "step " + spec.name, TimeLimit: spec.timeLimit}
	if spec.over == "" {
		output := fileName(spec.name) + spec.extension
		err := s.addCommand(&planned, spec.command, output)
		return s.addStep(planned) + "/" + output, err
	}
	members, err := s.taken(spec)
	if err != nil {
		return "", err
	}
	for _, member := range members {
		s.problem, s.parent = member, member.parent
		if err := s.addCommand(&planned, spec.command, fileName(member.Name)+spec.extension); err != nil {
			return "", err
		}
	}
	return s.addStep(planned), nil
}

// taken returns the problems that a step runs over.
func (s scope) taken(spec stepSpec) ([]*instance, error) {
	members, err := s.relatives(spec.over)
	if err != nil || spec.take == "" {
		return members, err
	}
	text, err := s.fillName(spec.take)
	if err != nil {
		return nil, err
	}
	n, err := strconv.Atoi(text)
	if err != nil || n < 1 || n > len(members) {
		return nil, fmt.Errorf("take: want a number from 1 to %d, not %q", len(members), text)
	}
	return members[:n], nil
}

// addCommand adds to a step the command that makes one of its outputs.
func (s scope) addCommand(to *step, command []string, output string) error {
	if slices.Contains(to.Outputs, output) {
		return fmt.Errorf("two problems' outputs would both be called %s", output)
	}
	s.private = map[string]string{"out": "{out}/" + output}
	filled, err := s.fill(command...)
	to.Commands, to.Outputs = append(to.Commands, filled), append(to.Outputs, output)
	return err
}

// addStep returns the placeholder for a step's folder.
func (p *planner) addStep(s step) string {
	name := "made." + fingerprint(fmt.Sprintf("%q", s.Commands))
	p.plan.work.Steps[name] = s
	return "{" + name + "}"
}
