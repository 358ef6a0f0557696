package railmilp

import (
	"fmt"
	"slices"

	"github.com/railmilp/railmilp/decompose"
	"github.com/railmilp/railmilp/formulate/bigm"
	"github.com/railmilp/railmilp/internal/suggest"
	"github.com/railmilp/railmilp/milp"
	"github.com/railmilp/railmilp/problem"
	"github.com/railmilp/railmilp/validinequalities"
)

// Choice describes one value of an option.
type Choice struct {
	Name, Summary string
	// Kinds lists the kinds of problem that it applies to.
	Kinds []problem.Kind
	// Inequality is, for a cut family or a strategy, its row or its M in mathematics,
	// and Why the reason that this is valid.
	Inequality, Why string
	// Default is set for what is used unless the user chooses, and Baseline for a
	// paper's method that is kept to compare against.
	Default, Baseline bool
	// Universal is set for a cut family that every timetable keeps.
	Universal bool
	// Reads and Parameters are, for a method or a model, the options that it heeds.
	Reads      []decompose.Option
	Parameters []decompose.Parameter
	// Notation states a model in mathematics.
	Notation milp.Notation
}

func methodChoice(m decompose.Method) Choice {
	return Choice{Name: m.Name, Summary: m.Summary, Baseline: m.Baseline, Reads: m.Reads, Parameters: m.Parameters}
}

func modelChoice(m decompose.Model) Choice {
	return Choice{Name: m.Name, Summary: m.Summary, Baseline: m.Baseline, Reads: m.Reads, Notation: m.Notation}
}

func familyChoice(f validinequalities.Family) Choice {
	return Choice{Name: f.Name, Summary: f.Summary, Inequality: f.Inequality, Why: f.Why, Default: f.Default, Universal: f.Universal}
}

func strategyChoice(s bigm.Strategy) Choice {
	return Choice{Name: s.Name, Summary: s.Summary, Inequality: s.Formula, Why: s.Why, Default: s.Name == bigm.Default}
}

func backendChoice(b backend) Choice { return Choice{Name: b.name} }

func describe[T any](table []T, choice func(T) Choice) []Choice {
	all := make([]Choice, len(table))
	for i, entry := range table {
		all[i] = choice(entry)
	}
	return all
}

func namesOf[T any](table []T, choice func(T) Choice) (names []string) {
	for _, entry := range table {
		names = append(names, choice(entry).Name)
	}
	return names
}

// pick finds an entry of a table by its name; the first is the default.
func pick[T any](refusal, name string, table []T, choice func(T) Choice) (none T, err error) {
	names := namesOf(table, choice)
	if i := slices.IndexFunc(names, func(other string) bool { return other == name || name == "" }); i >= 0 {
		return table[i], nil
	}
	return none, fmt.Errorf("%s %q%s", refusal, name, suggest.Among(name, names))
}

// Methods lists the values of [Options.Method] for a kind of problem, or for all if it is "".
func (t *Toolkit) Methods(kind problem.Kind) []Choice {
	return t.choices(kind, func(k *decompose.Kind) []Choice { return firstByDefault(describe(k.Methods, methodChoice)) })
}

// Models is [Toolkit.Methods] for [ModelOptions.Model].
func (t *Toolkit) Models(kind problem.Kind) []Choice {
	return t.choices(kind, func(k *decompose.Kind) []Choice { return firstByDefault(describe(k.Models, modelChoice)) })
}

// CutFamilies is [Toolkit.Methods] for [ModelOptions.Cuts].
func (t *Toolkit) CutFamilies(kind problem.Kind) []Choice {
	return t.choices(kind, func(k *decompose.Kind) []Choice { return describe(t.familiesFor(k), familyChoice) })
}

// BigMStrategies is [Toolkit.Methods] for [ModelOptions.BigM].
func (t *Toolkit) BigMStrategies(kind problem.Kind) []Choice {
	return t.choices(kind, func(k *decompose.Kind) []Choice { return describe(t.strategiesFor(k.Models[0]), strategyChoice) })
}

// Kinds lists the kinds of problem.
func (t *Toolkit) Kinds() (kinds []problem.Kind) {
	for _, k := range t.kinds {
		kinds = append(kinds, k.Name)
	}
	return kinds
}

// Backends lists the values of [ModelOptions.Backend], installed or not.
func (t *Toolkit) Backends() []string { return namesOf(t.backends, backendChoice) }

// Methods lists the values of [Options.Method].
func Methods() []Choice { return Builtin().Methods("") }

// Models lists the values of [ModelOptions.Model].
func Models() []Choice { return Builtin().Models("") }

// CutFamilies lists the families that [ModelOptions.Cuts] can name.
func CutFamilies() []Choice { return Builtin().CutFamilies("") }

// BigMStrategies lists the values of [ModelOptions.BigM].
func BigMStrategies() []Choice { return Builtin().BigMStrategies("") }

func firstByDefault(choices []Choice) []Choice {
	choices[0].Default = true
	return choices
}

// choices joins the lists of the kinds. Those of one name are described by the first.
func (t *Toolkit) choices(kind problem.Kind, list func(*decompose.Kind) []Choice) (all []Choice) {
	for _, k := range t.kinds {
		for _, c := range list(&k) {
			if kind != "" && kind != k.Name {
				break
			}
			i := slices.IndexFunc(all, func(other Choice) bool { return other.Name == c.Name })
			if i < 0 {
				i, all = len(all), append(all, c)
			}
			all[i].Kinds = append(all[i].Kinds, k.Name)
		}
	}
	return all
}

func (t *Toolkit) familiesFor(k *decompose.Kind) []validinequalities.Family {
	return slices.DeleteFunc(slices.Clone(t.families), func(f validinequalities.Family) bool { return !f.For(k.Name) })
}

func (t *Toolkit) strategiesFor(m decompose.Model) []bigm.Strategy {
	return slices.DeleteFunc(slices.Clone(t.strategies), func(s bigm.Strategy) bool {
		return !slices.Contains(m.Reads, decompose.OptionBigM) || m.Strategies != nil && !slices.Contains(m.Strategies, s.Name)
	})
}
