package cli

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/railmilp/railmilp"
	"github.com/railmilp/railmilp/decompose/replan"
	"github.com/railmilp/railmilp/problem"
)

// replanFlags give an old plan and other objectives, for solve, export and check.
type replanFlags struct {
	Plan       string   `group:"Re-planning" placeholder:"SOLUTION" help:"The timetable in force; it is changed no more than need be."`
	Now        *instant `group:"Re-planning" placeholder:"TIME" help:"What the plan has before this time stays: 08:30, 08:30:15 or seconds."`
	Delay      []delay  `group:"Re-planning" sep:"none" placeholder:"TRAIN[@PLACE]=10m" help:"Make a train later than in the plan; may be repeated."`
	ChangeCost *int64   `group:"Re-planning" placeholder:"N" help:"The price of each train on other tracks than in the plan."`
	Objective  []string `group:"Re-planning" placeholder:"LEVEL" help:"What to minimise, in order: total, max-delay, late-trains, changes."`
	LateAfter  *seconds `group:"Re-planning" placeholder:"3m" help:"The delay beyond which a train is late (default: 3m)."`
}

func (f *replanFlags) options(env *environment, p railmilp.Problem) (opts replan.Options, err error) {
	opts = replan.Options{Now: (*problem.Instant)(f.Now), ChangeCost: f.ChangeCost, LateAfter: (*int64)(f.LateAfter)}
	for _, d := range f.Delay {
		opts.Delays = append(opts.Delays, replan.Delay(d))
	}
	for _, level := range f.Objective {
		opts.Objective = append(opts.Objective, levelOf(level))
	}
	if opts.Plan, err = env.readSolution(f.Plan, p); err != nil {
		err = fmt.Errorf("--plan: %w", err)
	}
	return opts, err
}

// easedBy returns a problem without the rules that delays override.
func easedBy(opts replan.Options, p railmilp.Problem) (railmilp.Problem, error) {
	if len(opts.Delays) == 0 || p.Kind() != problem.Revision {
		return p, nil
	}
	task, err := replan.New(p, opts)
	if err != nil {
		return nil, err
	}
	return task.Problem(), nil
}

func levelOf(word string) replan.Level { return replan.Level(strings.ToLower(strings.TrimSpace(word))) }

// instant is a flag such as "08:30", or whole seconds.
type instant problem.Instant

// UnmarshalText reads the flag.
func (t *instant) UnmarshalText(text []byte) error {
	var since seconds
	if n, err := strconv.ParseInt(string(text), 10, 64); err == nil {
		if len(text) > 1 && text[0] == '0' {
			return fmt.Errorf("%q may be seconds or a clock time; write it with a colon, or without the leading zero", text)
		}
		*t = instant(n)
	} else if since.UnmarshalText(text) == nil && !strings.Contains(string(text), ".") {
		*t = instant(since)
	} else if (*problem.Instant)(t).UnmarshalText(text) != nil {
		return fmt.Errorf("%q is not a time; write for example 08:30, 08:30:15 or whole seconds", text)
	}
	return nil
}

// delay is a flag such as "IC4@Birch=10m".
type delay replan.Delay

// UnmarshalText reads the flag.
func (d *delay) UnmarshalText(text []byte) error {
	cut := strings.LastIndexByte(string(text), '=')
	if cut <= 0 {
		return fmt.Errorf("%q is not a delay; write for example IC4=10m or IC4@Birch=10m", text)
	}
	train, place, placed := strings.Cut(string(text[:cut]), "@")
	if placed && place == "" {
		return fmt.Errorf("%q names no place after its @", text)
	}
	d.Train, d.Place = strings.TrimSpace(train), strings.TrimSpace(place)
	return (*seconds)(&d.Seconds).UnmarshalText([]byte(strings.TrimSpace(string(text[cut+1:]))))
}

// boundFlags are export's bounds on the levels.
type boundFlags struct {
	AtMost map[string]string `group:"Re-planning" mapsep:"," placeholder:"LEVEL=N" help:"Bound a level. Without any bound, levels before the last are bounded by their optima."`
}

func (f *boundFlags) apply(opts *replan.Options) error {
	for word, text := range f.AtMost {
		value, err := strconv.ParseFloat(text, 64)
		if span := new(seconds); err != nil && levelOf(word) == replan.MaxDelay && span.UnmarshalText([]byte(text)) == nil {
			value, err = float64(*span), nil
		}
		if err != nil {
			return fmt.Errorf("--at-most %s: %q is not a number", word, text)
		}
		if opts.AtMost == nil {
			opts.AtMost = map[replan.Level]float64{}
		}
		opts.AtMost[levelOf(word)] = value
	}
	return nil
}

// describeScore says what a timetable achieves beyond its cost.
func describeScore(opts replan.Options, score replan.Score) (lines []string) {
	objective := opts.Objective
	if len(objective) == 0 && opts.ChangeCost != nil {
		objective = []replan.Level{replan.Total}
	}
	var levels []string
	for i, level := range objective {
		if i < len(score.Levels) {
			levels = append(levels, string(level)+" "+number(score.Levels[i]))
		}
	}
	if levels != nil {
		lines = append(lines, "levels: "+strings.Join(levels, ", "))
	}
	const listed = 10
	switch names := score.ChangedTrains; {
	case names == nil:
	case len(names) == 0:
		lines = append(lines, "every train keeps the plan's tracks")
	case len(names) > listed:
		lines = append(lines, fmt.Sprintf("off the plan's tracks: %s and %d more", strings.Join(names[:listed], ", "), len(names)-listed))
	default:
		lines = append(lines, "off the plan's tracks: "+strings.Join(names, ", "))
	}
	return lines
}
