package railmilp

import (
	"context"
	"fmt"
	"slices"

	"github.com/railmilp/railmilp/formulate"
	"github.com/railmilp/railmilp/internal/suggest"
	"github.com/railmilp/railmilp/problem"
)

// kind is everything that can be done with one kind of problem.
type kind struct {
	name    problem.Kind
	parse   func(data []byte) (Problem, error)
	models  []model  // the first is the default
	methods []method // the first is "auto"
	// validate, if set, refuses misspelt options even where the method ignores them.
	validate func(ModelOptions) error
	// ladder lists the steps from the textbook model to the strongest.
	ladder func(p Problem) []Rung
}

// model is a value of --model.
type model struct {
	name, summary string
	build         func(ctx context.Context, b *build) (*formulate.Formulation, error)
}

// method is a value of --method. It posts what it finds on the run's board, and
// returns when it is done or the context ends; that is no error.
type method struct {
	name, summary string
	run           func(ctx context.Context, r *run) error
}

func kinds() []kind {
	return []kind{dispatchKind(), revisionKind(), corridorKind(), periodicKind()}
}

// parser fits a kind's own Parse to the table.
func parser[P Problem](parse func([]byte) (P, error)) func([]byte) (Problem, error) {
	return func(data []byte) (Problem, error) {
		p, err := parse(data)
		if err != nil {
			return nil, err
		}
		return p, nil
	}
}

// as returns a problem or solution as its concrete type, which the table of kinds
// guarantees, or the zero value for none.
func as[T any](value any) T {
	concrete, _ := value.(T)
	return concrete
}

func kindNamed(name problem.Kind) (kind, error) {
	var names []string
	for _, k := range kinds() {
		if k.name == name {
			return k, nil
		}
		names = append(names, string(k.name))
	}
	return kind{}, fmt.Errorf("kind: %q is unknown%s", name, suggest.Among(string(name), names))
}

func (m model) choice() Choice  { return Choice{Name: m.name, Summary: m.summary} }
func (m method) choice() Choice { return Choice{Name: m.name, Summary: m.summary} }

// pick finds a model or a method of a kind by name; the first is the default.
func pick[T interface{ choice() Choice }](what, name string, k kind, table []T) (T, error) {
	var names []string
	for _, entry := range table {
		if name == "" || entry.choice().Name == name {
			return entry, nil
		}
		names = append(names, entry.choice().Name)
	}
	var none T
	return none, fmt.Errorf("a %s problem has no %s %q%s", k.name, what, name, suggest.Among(name, names))
}

// Choice describes one value of an option.
type Choice struct {
	Name, Summary string
	// Kinds lists the kinds of problem that it applies to.
	Kinds []problem.Kind
}

// Methods lists the values of [Options.Method].
func Methods() []Choice { return choices(func(k kind) []method { return k.methods }) }

// Models lists the values of [ModelOptions.Model].
func Models() []Choice { return choices(func(k kind) []model { return k.models }) }

func choices[T interface{ choice() Choice }](table func(kind) []T) []Choice {
	var all []Choice
	for _, k := range kinds() {
		for _, entry := range table(k) {
			c := entry.choice()
			i := slices.IndexFunc(all, func(other Choice) bool { return other.Name == c.Name })
			if i < 0 {
				i, all = len(all), append(all, c)
			}
			all[i].Kinds = append(all[i].Kinds, k.name)
		}
	}
	return all
}

// kindOf validates a problem and returns its kind.
func kindOf(p Problem) (kind, error) {
	if err := p.Validate(); err != nil {
		return kind{}, err
	}
	return kindNamed(p.Kind())
}
