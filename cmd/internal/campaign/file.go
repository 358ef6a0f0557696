package campaign

import (
	"cmp"
	"errors"
	"maps"
	"regexp"
	"slices"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/BurntSushi/toml"

	"github.com/railmilp/railmilp/internal/suggest"
)

// MaxRuns is the most runs, and the most problems, that a campaign may have.
const MaxRuns = 200_000

const (
	// formatVersion is that of campaign files, plans and rows.
	formatVersion = 1
	maxDuration   = 366 * 24 * time.Hour
)

// file is a campaign file as it is written.
type file struct {
	title, description string
	settings           settings
	sizes              map[string]settings
	problems           []problemSpec
	entries            []entrySpec
	steps              []stepSpec
	report             ReportSettings
}

// limits has zeros for what is not set.
type limits struct {
	time, grace time.Duration
	memory      int64
	threads     int
	seeds       []int
}

// settings is what a size may change.
type settings struct {
	limits    limits
	bestKnown []string
	// bestColumn is the column of those files to read, if not the usual one.
	bestColumn string
	variables  map[string]string
}

type problemSpec struct {
	place, set, from, name, family string
	sizes, files                   []string
	// command makes a problem, in a file whose name ends in extension.
	command       []string
	extension     string
	familyPattern *regexp.Regexp
	hidden        bool
	variation     variation
	limits        limits
}

type entrySpec struct {
	place, name, format        string
	task                       Task
	sizes, sets, args, command []string
	then, versionCommand       []string
	// flags names the axes that are flags of solve and export.
	flags     []string
	patterns  map[string]string
	exitCodes []int
	variation variation
	limits    limits
}

type stepSpec struct {
	place, name, extension, over, take string
	command                            []string
	timeLimit                          time.Duration
}

// over returns l with the gaps filled from base.
func (l limits) over(base limits) limits {
	if l.seeds == nil {
		l.seeds = base.seeds
	}
	return limits{cmp.Or(l.time, base.time), cmp.Or(l.grace, base.grace), cmp.Or(l.memory, base.memory), cmp.Or(l.threads, base.threads), l.seeds}
}

func parseFile(data []byte) (*file, error) {
	var fault error
	top := &table{fault: &fault}
	if err := toml.Unmarshal(data, &top.values); err != nil {
		text := strings.TrimPrefix(err.Error(), "toml: ")
		if !utf8.Valid(data) {
			text += "; save the file as UTF-8"
		}
		return nil, errors.New(text)
	}
	switch version := top.count("version"); {
	case version == 0:
		top.fail("version", "missing; a campaign file starts with version = %d", formatVersion)
	case version != formatVersion:
		top.fail("version", "this railmilp reads version %d, not %d", formatVersion, version)
	}
	f := &file{title: top.text("title"), description: top.text("description"), settings: readSettings(top), sizes: map[string]settings{}}
	sizes := top.table("sizes")
	for _, name := range sizes.keys() {
		size := sizes.table(name)
		f.sizes[name] = readSettings(size)
		size.finish()
	}
	for _, t := range top.tables("problems") {
		f.problems = append(f.problems, f.readProblems(t))
	}
	for _, t := range top.tables("steps") {
		f.steps = append(f.steps, f.readStep(t))
	}
	for _, t := range top.tables("entries") {
		f.entries = append(f.entries, f.readEntry(t))
	}
	f.report = readReport(top.table("report"))
	top.finish()
	return f, fault
}

func readLimits(t *table) limits {
	return limits{t.duration("time_limit"), t.duration("grace"), t.bytes("memory_limit"), t.count("threads"), t.integers("seeds", 0)}
}

func readSettings(t *table) settings {
	return settings{readLimits(t), t.texts("best_known"), t.text("best_known_column"), t.table("variables").textMap()}
}

func readVariation(t *table) variation {
	var v variation
	for _, c := range t.tables("cases") {
		v.cases = append(v.cases, c.textMap())
	}
	each := t.table("each")
	for _, name := range each.keys() {
		v.axes = append(v.axes, axis{name, each.series(name)})
	}
	return v
}

func (f *file) readSizes(t *table) []string {
	names := t.texts("size")
	for _, name := range names {
		if _, ok := f.sizes[name]; !ok {
			t.fail("size", "there is no [sizes.%s]%s", name, suggest.Hint(name, slices.Sorted(maps.Keys(f.sizes))))
		}
	}
	return names
}

// needSet refuses a name that no table of problems has declared so far.
func (f *file) needSet(t *table, key, name string) {
	var sets []string
	for _, p := range f.problems {
		sets = append(sets, p.set)
	}
	if name != "" && !slices.Contains(sets, name) {
		t.fail(key, "no earlier [[problems]] has set = %q%s", name, suggest.Hint(name, sets))
	}
}

func (f *file) readProblems(t *table) problemSpec {
	p := problemSpec{
		place: t.place, set: cmp.Or(t.text("set"), "problems"), from: t.text("from"), name: t.text("name"),
		family: t.text("family"), familyPattern: t.pattern("family_pattern"), hidden: t.flag("hidden"),
		sizes: f.readSizes(t), files: t.texts("files"), command: t.texts("command"), extension: readExtension(t),
		variation: readVariation(t), limits: readLimits(t),
	}
	generate := t.texts("generate")
	t.finish()
	f.needSet(t, "from", p.from)
	switch {
	case (p.files == nil) == (generate == nil && p.command == nil), generate != nil && p.command != nil:
		t.fail("", "want one of files, generate and command")
	case p.files != nil && (p.name != "" || p.from != ""):
		t.fail("", "name and from go with generate or command, not with files")
	case generate != nil:
		p.command = slices.Concat([]string{"{railmilp}", "generate"}, generate, []string{"-o", "{out}"})
	}
	return p
}

// readExtension returns the ending of the name of {out}.
func readExtension(t *table) string {
	extension := cmp.Or(t.text("extension"), ".json")
	if fileName(extension) != extension {
		t.fail("extension", "%q cannot end a file's name", extension)
	}
	return extension
}

func (f *file) readStep(t *table) stepSpec {
	s := stepSpec{
		place: t.place, name: t.text("name"), extension: readExtension(t),
		over: t.text("over"), take: t.text("take"), command: t.texts("command"),
		timeLimit: cmp.Or(t.duration("time_limit"), defaultStepTime),
	}
	run := t.texts("run")
	t.finish()
	f.needSet(t, "over", s.over)
	switch {
	case s.name == "":
		t.fail("name", "missing")
	case slices.ContainsFunc(f.steps, func(other stepSpec) bool { return other.name == s.name }):
		t.fail("name", "an earlier step is called %q too", s.name)
	case (run == nil) == (s.command == nil):
		t.fail("", "want either run or command")
	case s.take != "" && s.over == "":
		t.fail("take", "goes with over")
	case run != nil:
		s.command = append([]string{"{railmilp}"}, run...)
	}
	return s
}

func (f *file) readEntry(t *table) entrySpec {
	e := entrySpec{
		place: t.place, name: t.text("name"), task: cmp.Or(Task(t.text("task")), Solve),
		format: strings.TrimPrefix(t.text("format"), "."),
		sizes:  f.readSizes(t), sets: t.texts("problems"), args: t.texts("args"), command: t.texts("command"),
		then: t.texts("then"), versionCommand: t.texts("version_command"), exitCodes: t.integers("exit_codes", 0),
		patterns: readPatterns(t.table("patterns")), variation: readVariation(t), limits: readLimits(t),
	}
	var axes []axis
	for _, name := range []string{"method", "model", "big_m", "cuts", "backend"} {
		if values := t.series(name); values != nil {
			e.flags, axes = append(e.flags, name), append(axes, axis{name, values})
		}
	}
	e.variation.axes = append(axes, e.variation.axes...)
	t.finish()
	for _, set := range e.sets {
		f.needSet(t, "problems", set)
	}
	switch {
	case e.task != Solve && e.task != Export && e.task != Import:
		t.fail("task", "want %q, %q or %q, not %q", Solve, Export, Import, e.task)
	case fileName(e.format) != e.format:
		t.fail("format", "%q cannot end a file's name", e.format)
	case e.task == Solve && e.format != "":
		t.fail("format", "goes with the task %q or %q", Export, Import)
	case e.command != nil && e.name == "":
		t.fail("name", "an entry with a command needs a name")
	case e.command == nil && (e.then != nil || e.versionCommand != nil || len(e.patterns) > 0):
		t.fail("", "then, version_command and patterns go with command")
	}
	return e
}

func readPatterns(t *table) map[string]string {
	patterns := map[string]string{}
	for _, key := range []string{"optimal", "infeasible", "objective", "bound"} {
		pattern := t.pattern(key)
		if pattern == nil {
			continue
		}
		if (key == "objective" || key == "bound") && pattern.NumSubexp() == 0 {
			t.fail(key, `put the number in a group, as in 'value: (\S+)'`)
		}
		patterns[key] = pattern.String()
	}
	t.finish()
	return patterns
}

func readReport(t *table) ReportSettings {
	r := ReportSettings{
		Baselines: t.texts("baseline"), Shift: cmp.Or(t.duration("shift"), time.Second).Seconds(),
		Stats: t.texts("stats"), Groups: t.texts("groups"), Predictors: t.texts("predictors"),
	}
	for _, at := range t.durations("times") {
		r.Times = append(r.Times, at.Seconds())
	}
	for _, p := range t.tables("pools") {
		pool := Pool{Name: p.text("name"), Entries: p.texts("entries"), Best: p.flag("best"), Hide: p.flag("hide")}
		if p.finish(); pool.Name == "" || pool.Entries == nil {
			p.fail("", "a pool needs a name and entries")
		}
		r.Pools = append(r.Pools, pool)
	}
	if t.values["groups"] == nil {
		r.Groups = []string{"family"}
	}
	t.finish()
	if r.Predictors != nil && r.Baselines == nil {
		t.fail("predictors", "they need a baseline")
	}
	return r
}
