package linesearch

import (
	"context"
	"fmt"
	"slices"
	"sort"
	"time"

	"github.com/railmilp/railmilp/internal/algo/minimal"
	"github.com/railmilp/railmilp/problem/periodic"
)

// refuter reports whether it can prove that a problem has no timetable.
type refuter func(context.Context, *periodic.Problem) bool

// explain narrows the proof that some lines cannot all run. It returns a few of
// them that still cannot and, in words, a few of their rules that cannot all hold,
// each with how far it falls short. It takes a few seconds at most; if those run
// out, what it returns is longer, but as true.
func explain(ctx context.Context, p *periodic.Problem, lines []string, refuted refuter) (few, reasons []string) {
	const shown = 8
	limit := 5 * time.Second
	if deadline, timed := ctx.Deadline(); timed {
		limit = min(limit, time.Until(deadline)/2)
	}
	ctx, stop := context.WithTimeout(ctx, limit)
	defer stop()
	lines = minimal.Subset(ctx, lines, func(kept []string) bool { return len(kept) > 0 && refuted(ctx, only(p, kept)) })
	all := rulesOf(p, lines)
	var core []*rule
	for i := range all {
		core = append(core, &all[i])
	}
	// fails reports whether there is no timetable under some rules, with one of them eased.
	fails := func(kept []*rule, eased *rule, by int64) bool {
		q := editable(p)
		for i := range all {
			if r := &all[i]; r == eased {
				r.ease(q, by)
			} else if !slices.Contains(kept, r) {
				r.ease(q, r.most)
			}
		}
		return refuted(ctx, only(q, lines))
	}
	if core = minimal.Subset(ctx, core, func(kept []*rule) bool { return fails(kept, nil, 0) }); len(core) == 0 {
		return lines, nil
	}
	reasons = []string{"these rules cannot all hold; if the others stay, each is short by at least this much:"}
	slices.Reverse(core)
	for _, r := range core[:min(len(core), shown)] {
		enough := leastGive(r.most, p.Step, func(by int64) bool { return ctx.Err() == nil && fails(core, r, by) })
		if ctx.Err() != nil {
			reasons = append(reasons, r.text)
		} else {
			reasons = append(reasons, fmt.Sprintf("%s; short by %d%s", r.text, enough, r.unit))
		}
	}
	if len(core) > shown {
		reasons = append(reasons, fmt.Sprintf("and %d more", len(core)-shown))
	}
	return lines, reasons
}

// leastGive returns the first amount, from 1 to most, that no longer fails. It is
// nearly always a multiple of the step, so those are tried first.
func leastGive(most, step int64, fails func(by int64) bool) int64 {
	steps := 1 + int64(sort.Search(int(most/step), func(i int) bool { return !fails(int64(i+1) * step) }))
	tooLittle, enough := (steps-1)*step, min(steps*step, most)
	if enough <= tooLittle+1 || fails(enough-1) {
		return enough
	}
	return tooLittle + 1 + int64(sort.Search(int(enough-tooLittle-2), func(i int) bool { return !fails(tooLittle + 1 + int64(i)) }))
}
