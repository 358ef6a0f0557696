package railmilp

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"sync"

	"github.com/railmilp/railmilp/backends"
	"github.com/railmilp/railmilp/decompose"
	"github.com/railmilp/railmilp/decompose/replan"
	"github.com/railmilp/railmilp/formulate/bigm"
	"github.com/railmilp/railmilp/internal/suggest"
	"github.com/railmilp/railmilp/validinequalities"
)

// job is one call's problem and options, checked and looked up in a toolkit. This
// is the one place that decides which options are read, ignored or refused.
type job struct {
	toolkit *Toolkit
	kind    *decompose.Kind
	method  decompose.Method
	run     decompose.Run // without a board
	// task is set if the model is that of a task, and the run's problem derived from the user's.
	task *replan.Export
	// ignored lists the flags that are set and that nothing reads.
	ignored []string

	mu      sync.Mutex
	backend backends.Backend
	asked   bool // for the backend
}

// option is a setting that only some methods and models read.
type option struct {
	name  decompose.Option
	isSet bool
	// unset, if the option may be ignored, takes it away. One that changes which
	// timetables are allowed may not.
	unset func()
}

func (o *Options) list() []option {
	return []option{
		{decompose.OptionModel, o.Model != "", func() { o.Model = "" }},
		{decompose.OptionBigM, o.BigM != "", func() { o.BigM = "" }},
		{decompose.OptionCuts, o.Cuts != "", func() { o.Cuts = "" }},
		{decompose.OptionCutsAs, o.CutsAs != "", func() { o.CutsAs = "" }},
		{decompose.OptionReference, o.Reference != nil, func() { o.Reference = nil }},
		{decompose.OptionMaxNonzeros, o.MaxNonzeros != 0, func() { o.MaxNonzeros = 0 }},
		{decompose.OptionBackend, o.Backend != "", func() {}},
		{decompose.OptionIterations, o.Iterations != 0, func() { o.Iterations = 0 }},
		{decompose.OptionEditable, o.Editable, nil},
		{decompose.OptionAdd, o.Add != nil, nil},
		{decompose.OptionCutoff, o.Cutoff != nil, nil},
		{decompose.OptionMaxDeviation, o.Deviation.Max != nil, nil},
		{decompose.OptionSteps, o.Deviation.Steps != 0, nil},
	}
}

// newJob prepares a solve or, with building set, a model alone.
func (t *Toolkit) newJob(p Problem, opts Options, building bool) (j *job, err error) {
	j = &job{toolkit: t, method: decompose.Method{Reads: []decompose.Option{decompose.OptionModel}}}
	if j.kind, err = t.kindOf(p); err != nil {
		return nil, err
	}
	if opts, err = opts.settled(); err != nil {
		return nil, err
	}
	if !building && opts.CutsAs == "user" {
		return nil, errors.New("--cuts-as user is for export, since no backend takes user cuts; to solve, choose rows or separated")
	}
	if !building {
		if named := opts.withMethod(); slices.Contains(namesOf(j.kind.Methods, methodChoice), named.Method) {
			opts = named
		}
		j.method, err = pick(fmt.Sprintf("a %s problem has no method", j.kind.Name), opts.Method, j.kind.Methods, methodChoice)
	}
	// What makes no sense is refused even if it would be ignored.
	if err := cmp.Or(j.lookUp(p, opts), err); err != nil {
		return nil, err
	}
	if err := cmp.Or(j.dropUnread(&opts), j.lookUp(p, opts), j.takeParameters(opts), j.checkRules()); err != nil {
		return nil, err
	}
	if opts.Backend != "" {
		j.backend, err = t.OpenBackend(opts.Backend)
	}
	return j, err
}

// lookUp fills in the run from the options.
func (j *job) lookUp(p Problem, opts Options) error {
	model, noModel := pick(fmt.Sprintf("a %s problem has no model", j.kind.Name), opts.Model, j.kind.Models, modelChoice)
	strategy, noStrategy := pick("there is no big-M strategy", cmp.Or(opts.BigM, bigm.Default), j.toolkit.strategies, strategyChoice)
	cuts, noCuts := validinequalities.SelectFrom(j.toolkit.familiesFor(j.kind), opts.Cuts)
	if model.Strategies != nil && noStrategy == nil {
		_, noStrategy = pick(fmt.Sprintf("a %s problem has no big-M strategy", j.kind.Name), strategy.Name, j.toolkit.strategiesFor(model), strategyChoice)
	}
	if opts.Reference != nil && !strategy.Oracle && noStrategy == nil {
		return errors.New("only --big-m oracle reads --reference; add that, or give a timetable to improve on to solve with --start-from")
	}
	j.run = decompose.Run{
		Model: model, Threads: opts.Threads, Seed: opts.Seed, Iterations: opts.Iterations, Gap: opts.Gap, StartFrom: cmp.Or(opts.StartFrom, opts.Start),
		Request: decompose.Request{
			Problem: p, BigM: strategy, Cuts: cuts, Separated: opts.CutsAs == "separated", Reference: opts.Reference,
			MaxNonzeros: opts.MaxNonzeros, MaxDeviation: opts.Deviation.Max, Steps: opts.Deviation.Steps,
			Editable: opts.Editable || opts.Add != nil, Cutoff: opts.Cutoff, Added: opts.Add, Search: j.kind.Search, Backend: j.openBackend,
		},
	}
	return cmp.Or(noModel, noStrategy, noCuts, j.keepEveryTimetable(opts))
}

// keepEveryTimetable takes out of an editable model what keeps only some optimum. If
// the user has asked for that by name, it is an error.
func (j *job) keepEveryTimetable(opts Options) (err error) {
	r := &j.run
	if !r.Editable {
		return nil
	}
	if r.BigM.Oracle {
		return fmt.Errorf("--big-m %s keeps only timetables near the reference, so it cannot be edited; leave it out", r.BigM.Name)
	}
	if opts.Editable && opts.BigM != "" && r.BigM.Windows == bigm.CutOff && opts.Cutoff == nil && slices.Contains(r.Model.Reads, decompose.OptionCutoff) {
		return fmt.Errorf("--big-m %s keeps only some optimum, so it cannot be edited; leave it out, or give --cutoff a value", r.BigM.Name)
	}
	named := strings.Split(strings.ToLower(strings.ReplaceAll(opts.Cuts, " ", "")), ",")
	r.Cuts = slices.DeleteFunc(r.Cuts, func(f validinequalities.Family) bool {
		if !f.Universal && slices.Contains(named, f.Name) {
			err = fmt.Errorf("the cuts %q keep only some optimum, so they cannot go into a model that is edited; leave them out", f.Name)
		}
		return !f.Universal
	})
	return err
}

// reads lists the options that a method heeds with the chosen model.
func (j *job) reads(m decompose.Method) []decompose.Option {
	if !slices.Contains(m.Reads, decompose.OptionModel) {
		return m.Reads
	}
	reads := slices.Concat(m.Reads, j.run.Model.Reads)
	if slices.ContainsFunc(j.toolkit.familiesFor(j.kind), func(f validinequalities.Family) bool { return f.Linear != nil }) {
		reads = append(reads, decompose.OptionCuts, decompose.OptionCutsAs)
	}
	if slices.Contains(reads, decompose.OptionEditable) {
		reads = append(reads, decompose.OptionAdd)
	}
	if j.run.Separated || j.run.Added != nil {
		reads = append(reads, decompose.OptionBackend)
	}
	return reads
}

func (j *job) dropUnread(opts *Options) error {
	reads := j.reads(j.method)
	for _, o := range opts.list() {
		switch {
		case !o.isSet || slices.Contains(reads, o.name):
		case o.unset != nil:
			o.unset()
			j.ignored = append(j.ignored, string(o.name))
		default:
			return j.refuse(string(o.name), func(reads []decompose.Option, _ []string) bool { return slices.Contains(reads, o.name) })
		}
	}
	return nil
}

// checkRules refuses a problem with a rule that the method or its model lacks.
func (j *job) checkRules() error {
	p, ruled := j.run.Problem.(interface{ Rules() []string })
	if !ruled {
		return nil
	}
	for _, rule := range p.Rules() {
		if slices.Contains(j.method.Lacks, rule) || slices.Contains(j.method.Reads, decompose.OptionModel) && slices.Contains(j.run.Model.Lacks, rule) {
			return j.refuse("the problem's "+rule, func(_ []decompose.Option, lacks []string) bool { return !slices.Contains(lacks, rule) })
		}
	}
	return nil
}

// refuse says that the method or its model cannot honour something, and which can.
func (j *job) refuse(what string, can func(reads []decompose.Option, lacks []string) bool) error {
	var able []string
	chosen := "--method " + j.method.Name
	if slices.Contains(j.method.Reads, decompose.OptionModel) {
		chosen = "--model " + j.run.Model.Name
		for _, m := range j.kind.Models {
			if can(m.Reads, m.Lacks) {
				able = append(able, "--model "+m.Name)
			}
		}
	}
	for _, m := range j.kind.Methods {
		if j.method.Name != "" && m.Name != j.method.Name && can(j.reads(m), m.Lacks) {
			able = append(able, "--method "+m.Name)
		}
	}
	if len(able) == 0 {
		return fmt.Errorf("%s is not for a %s problem", what, j.kind.Name)
	}
	return fmt.Errorf("%s cannot honour %s; use %s", chosen, what, strings.Join(able, " or "))
}

// takeParameters checks the methods' own options, and hands the method its own.
func (j *job) takeParameters(opts Options) error {
	known := j.method.Parameters
	for _, k := range j.toolkit.kinds {
		for _, m := range k.Methods {
			known = slices.Concat(known, m.Parameters)
		}
	}
	names := namesOf(known, func(p decompose.Parameter) Choice { return Choice{Name: p.Name} })
	given := opts.parameters()
	j.run.Parameters = map[string]string{}
	for _, key := range slices.Sorted(maps.Keys(given)) {
		flag := "--" + key
		if _, free := opts.MethodOptions[key]; free {
			flag = "--method-option " + key
		}
		i := slices.Index(names, key)
		if i < 0 {
			return fmt.Errorf("no method has an option %q%s", key, suggest.Hint(key, names))
		}
		if check := known[i].Check; check != nil {
			if err := check(given[key]); err != nil {
				return fmt.Errorf("%s: %w", flag, err)
			}
		}
		if i < len(j.method.Parameters) {
			j.run.Parameters[key] = given[key]
		} else if flag != "--pick-seed" { // which is no flag
			j.ignored = append(j.ignored, flag)
		}
	}
	return nil
}

// openBackend is [decompose.Request.Backend].
func (j *job) openBackend() (backends.Backend, error) {
	j.mu.Lock()
	defer j.mu.Unlock()
	if j.backend == nil {
		opened, err := j.toolkit.OpenBackend("")
		if err != nil {
			return nil, err
		}
		j.backend = opened
	}
	j.asked = true
	return j.backend, nil
}

// usedBackend returns the name and version of the backend, if it was asked for.
func (j *job) usedBackend() (name, version string) {
	j.mu.Lock()
	defer j.mu.Unlock()
	if !j.asked {
		return "", ""
	}
	return j.backend.Name(), j.backend.Version()
}
