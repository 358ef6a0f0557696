package importers

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/railmilp/railmilp/problem"
	"github.com/railmilp/railmilp/problem/periodic"
)

// Result is a valid problem and an account of how it was made.
type Result struct {
	Problem problem.Problem `json:"-"`
	// Planned is the timetable of a periodic problem as the source has it, which
	// the problem itself does not hold. It may break rules. For other kinds it is nil.
	Planned *periodic.Solution `json:"-"`
	// Summary says in one line what the problem holds.
	Summary string `json:"summary"`
	// Assumed lists what the files did not say.
	Assumed []Remark `json:"assumed"`
	// Changes lists each time that moved, each wait that vanished, and each train
	// that was cut or merged, found by comparing the problem with its source.
	Changes []Change `json:"changes"`
	// LeftOut lists all that the files hold and the problem does not.
	LeftOut []Remark `json:"left_out"`
}

// Remark is a statement, and the trains or stations that it applies to, if any.
type Remark struct {
	Text  string   `json:"text"`
	Names []string `json:"names,omitempty"`
}

// String returns the statement with the number of its names and the first few.
func (r Remark) String() string {
	if len(r.Names) == 0 {
		return r.Text
	}
	return fmt.Sprintf("%s (%d): %s", r.Text, len(r.Names), firstFew(r.Names))
}

func newResult() *Result {
	return &Result{Assumed: []Remark{}, Changes: []Change{}, LeftOut: []Remark{}}
}

func (r *Result) assume(format string, args ...any) {
	r.Assumed = append(r.Assumed, Remark{Text: fmt.Sprintf(format, args...)})
}

// assumeOf adds a name to the assumption with this text.
func (r *Result) assumeOf(name, text string) { r.Assumed = addName(r.Assumed, text, name) }

// assumeOnce is assumeOf for a name that may come several times in a row.
func (r *Result) assumeOnce(name, text string) {
	if !slices.ContainsFunc(r.Assumed, func(a Remark) bool { return a.Text == text && a.Names[len(a.Names)-1] == name }) {
		r.assumeOf(name, text)
	}
}

// remarkOnQuotes names the lines of a file that had a stray quotation mark.
func (r *Result) remarkOnQuotes(file string, lines []int) {
	for _, line := range lines {
		r.assumeOf(fmt.Sprintf("%s, line %d", file, line), "rows with a stray quotation mark, which does not reach beyond its cell")
	}
}

// leaveOut adds a name to the omission with this text.
func (r *Result) leaveOut(name, text string) { r.LeftOut = addName(r.LeftOut, text, name) }

// leaveOutOnce is leaveOut for a name that may come several times.
func (r *Result) leaveOutOnce(name, text string) {
	if !slices.ContainsFunc(r.LeftOut, func(l Remark) bool { return l.Text == text && slices.Contains(l.Names, name) }) {
		r.leaveOut(name, text)
	}
}

// forget drops what was assumed of trains that are left out after all.
func (r *Result) forget(trains map[string]bool) {
	kept := r.Assumed[:0]
	for _, remark := range r.Assumed {
		if strings.HasPrefix(remark.Text, "trains ") && len(remark.Names) > 0 {
			if remark.Names = slices.DeleteFunc(remark.Names, func(name string) bool { return trains[name] }); len(remark.Names) == 0 {
				continue
			}
		}
		kept = append(kept, remark)
	}
	r.Assumed = kept
}

func addName(remarks []Remark, text, name string) []Remark {
	i := slices.IndexFunc(remarks, func(r Remark) bool { return r.Text == text })
	if i < 0 {
		return append(remarks, Remark{Text: text, Names: []string{name}})
	}
	remarks[i].Names = append(remarks[i].Names, name)
	return remarks
}

// finish takes the problem, if it is valid.
func (r *Result) finish(p problem.Problem) (*Result, error) {
	if err := p.Validate(); err != nil {
		return nil, fmt.Errorf("these files and options give no valid %s problem: %w", p.Kind(), err)
	}
	r.Problem = p
	return r, nil
}

// nothingLeft explains an import that has left out every train.
func (r *Result) nothingLeft() error {
	var reasons strings.Builder
	for _, remark := range r.LeftOut {
		reasons.WriteString("\n  " + remark.String())
	}
	return fmt.Errorf("no train is left; left out were:%s", reasons.String())
}

func firstFew(names []string) string {
	const shown = 8
	if len(names) <= shown {
		return strings.Join(names, ", ")
	}
	return fmt.Sprintf("%s and %d more", strings.Join(names[:shown], ", "), len(names)-shown)
}

// span spells a duration.
func span(seconds int64) string {
	if seconds%60 == 0 && seconds != 0 {
		return fmt.Sprintf("%d min", seconds/60)
	}
	return fmt.Sprintf("%d s", seconds)
}

// counted returns "1 train" or "2 trains".
func counted(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return strconv.Itoa(n) + " " + noun
}

// uniqueNames hands out each name once, and numbers the repeats.
type uniqueNames map[string]int

func (u uniqueNames) take(name string) string {
	unique := name
	for u[unique] > 0 {
		u[name]++
		unique = fmt.Sprintf("%s (%d)", name, u[name])
	}
	u[unique] = 1
	return unique
}
