package railmilp

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/railmilp/railmilp/backends"
	"github.com/railmilp/railmilp/backends/catalog"
	"github.com/railmilp/railmilp/decompose"
	"github.com/railmilp/railmilp/decompose/corridorsolve"
	"github.com/railmilp/railmilp/decompose/dispatchsolve"
	"github.com/railmilp/railmilp/decompose/mip"
	"github.com/railmilp/railmilp/decompose/periodicsolve"
	"github.com/railmilp/railmilp/decompose/pespsolve"
	"github.com/railmilp/railmilp/decompose/revisionsolve"
	"github.com/railmilp/railmilp/formulate/bigm"
	"github.com/railmilp/railmilp/internal/suggest"
	"github.com/railmilp/railmilp/problem"
	"github.com/railmilp/railmilp/validinequalities"
)

// Toolkit is a set of models, methods, cut families, big-M strategies and backends.
// Get ours from [Builtin], and add your own. The package's functions are those of
// the built-in toolkit. Once all is added, it is safe for concurrent use.
type Toolkit struct {
	kinds      []decompose.Kind
	families   []validinequalities.Family
	strategies []bigm.Strategy
	backends   []backend
}

type backend struct {
	name string
	open func() (backends.Backend, error)
}

// Builtin returns a new toolkit with all that comes with railmilp.
func Builtin() *Toolkit {
	t := new(Toolkit)
	var errs []error
	for _, k := range []decompose.Kind{dispatchsolve.Kind(), revisionsolve.Kind(), corridorsolve.Kind(), periodicsolve.Kind(), pespsolve.Kind()} {
		errs = append(errs, t.AddKind(k))
	}
	for _, f := range validinequalities.Builtin() {
		errs = append(errs, t.AddCuts(f))
	}
	for _, s := range bigm.Strategies() {
		errs = append(errs, t.AddBigM(s))
	}
	for _, name := range catalog.Names() {
		errs = append(errs, t.AddBackend(name, func() (backends.Backend, error) { return catalog.Open(name) }))
	}
	if err := errors.Join(errs...); err != nil {
		panic(err) // only a fault in our own tables, which no test would pass
	}
	return t
}

// AddKind adds a kind of problem, with its models and methods.
func (t *Toolkit) AddKind(k decompose.Kind) error {
	taken := slices.ContainsFunc(t.kinds, func(other decompose.Kind) bool { return other.Name == k.Name })
	err := admit("kind", string(k.Name), taken, k.Owns != nil && k.Search != nil && len(k.Models) > 0 && len(k.Methods) > 0, "Owns, Search, a model and a method")
	if err != nil {
		return err
	}
	own := &Toolkit{kinds: []decompose.Kind{k}}
	own.kinds[0].Models, own.kinds[0].Methods = nil, nil
	for _, m := range k.Models {
		m.Kinds = []problem.Kind{k.Name}
		err = cmp.Or(err, own.AddModel(m))
	}
	for _, m := range k.Methods {
		m.Kinds = []problem.Kind{k.Name}
		err = cmp.Or(err, own.AddMethod(m))
	}
	if err == nil {
		t.kinds = append(t.kinds, own.kinds...)
	}
	return err
}

// AddModel adds a value of --model.
func (t *Toolkit) AddModel(m decompose.Model) error {
	kinds, err := t.kindsNamed(m.Kinds)
	taken := slices.ContainsFunc(kinds, func(k *decompose.Kind) bool { return slices.Contains(namesOf(k.Models, modelChoice), m.Name) })
	if err := cmp.Or(admit("model", m.Name, taken, m.Build != nil && len(m.Kinds) > 0, "Build and Kinds"), err); err != nil {
		return err
	}
	for _, k := range kinds {
		k.Models = append(k.Models, m)
	}
	return nil
}

// AddMethod adds a value of --method.
func (t *Toolkit) AddMethod(m decompose.Method) error {
	kinds, err := t.kindsNamed(m.Kinds)
	taken := slices.ContainsFunc(kinds, func(k *decompose.Kind) bool { return slices.Contains(namesOf(k.Methods, methodChoice), m.Name) })
	if err := cmp.Or(admit("method", m.Name, taken, m.Solve != nil && len(m.Kinds) > 0, "Solve and Kinds"), err); err != nil {
		return err
	}
	for _, k := range kinds {
		k.Methods = append(k.Methods, m)
	}
	return nil
}

// AddCuts adds a family that --cuts can name, and that is a rung of the ladder.
func (t *Toolkit) AddCuts(f validinequalities.Family) error {
	_, err := t.kindsNamed(f.Kinds)
	taken := slices.Contains(append(namesOf(t.families, familyChoice), "none", "default", "all"), f.Name)
	complete := f.Rows != nil || f.Cliques != nil && f.Cliques.Separator != nil || f.Linear != nil && len(f.Kinds) > 0
	if err = cmp.Or(admit("cut family", f.Name, taken, complete, "Rows, or Cliques with a Separator, or Linear and Kinds"), err); err == nil {
		t.families = append(t.families, f)
	}
	return err
}

// AddBigM adds a value of --big-m, which is a rung of the ladder too.
func (t *Toolkit) AddBigM(s bigm.Strategy) error {
	err := admit("big-M strategy", s.Name, slices.Contains(namesOf(t.strategies, strategyChoice), s.Name), s.Size != nil, "Size")
	if err == nil {
		t.strategies = append(t.strategies, s)
	}
	return err
}

// AddBackend adds a value of --backend. It is opened when a user names it.
func (t *Toolkit) AddBackend(name string, open func() (backends.Backend, error)) error {
	err := admit("backend", name, slices.Contains(t.Backends(), name), open != nil, "a function that opens it")
	if err == nil {
		t.backends = append(t.backends, backend{name, open})
	}
	return err
}

// admit says why something cannot be added to a toolkit, if it cannot.
func admit(what, name string, taken, complete bool, needs string) error {
	switch {
	case name == "" || strings.Trim(name, "abcdefghijklmnopqrstuvwxyz0123456789-_") != "" || name[0] == '-':
		return fmt.Errorf("a %s cannot be called %q; use lower-case letters, digits and dashes", what, name)
	case taken:
		return fmt.Errorf("there is a %s called %q already; choose another name", what, name)
	case !complete:
		return fmt.Errorf("the %s %q is incomplete: it needs %s", what, name, needs)
	}
	return nil
}

// OpenBackend returns the backend of that name, or for "" the best one in process.
func (t *Toolkit) OpenBackend(name string) (backends.Backend, error) {
	var b backends.Backend
	found, err := pick("there is no backend", name, t.backends, backendChoice)
	if name == "" {
		b, err = catalog.InProcess()
	} else if err == nil {
		b, err = found.open()
	}
	if err != nil || b == nil {
		return nil, cmp.Or(err, fmt.Errorf("the backend %q is incomplete: opening it gives nil", name))
	}
	return mip.Shifted(b), nil
}

func (t *Toolkit) kindsNamed(names []problem.Kind) (kinds []*decompose.Kind, err error) {
	for _, name := range slices.Compact(slices.Sorted(slices.Values(names))) {
		i := slices.IndexFunc(t.kinds, func(k decompose.Kind) bool { return k.Name == name })
		if i < 0 {
			known := namesOf(t.kinds, func(k decompose.Kind) Choice { return Choice{Name: string(k.Name)} })
			return nil, fmt.Errorf("kind: %q is unknown%s", name, suggest.Among(string(name), known))
		}
		kinds = append(kinds, &t.kinds[i])
	}
	return kinds, nil
}

// kindOf validates a problem and returns its kind.
func (t *Toolkit) kindOf(p Problem) (*decompose.Kind, error) {
	if i := slices.IndexFunc(t.kinds, func(k decompose.Kind) bool { return k.Owns(p) }); i >= 0 {
		return &t.kinds[i], p.Validate()
	}
	return nil, fmt.Errorf("no model or method takes this problem, a %T; give one of ours that is not nil, or add its kind with Toolkit.AddKind", p)
}
