package importers

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/railmilp/railmilp/internal/files/sheet"
)

// dayNumber counts days from 1 January 1970.
type dayNumber int32

func dayOf(t time.Time) dayNumber {
	return dayNumber(time.Date(t.Year(), t.Month(), t.Day(), 0, 0, 0, 0, time.UTC).Unix() / day)
}

func (d dayNumber) time() time.Time { return time.Unix(int64(d)*day, 0).UTC() }

func (d dayNumber) String() string { return d.time().Format("Monday 2006-01-02") }

func parseDay(column, text string) (dayNumber, error) {
	t, err := time.Parse("20060102", strings.ReplaceAll(sheet.Whole(sheet.Unquote(text)), "-", ""))
	if err != nil {
		return 0, fmt.Errorf("%s %q is not a date of the form YYYYMMDD", column, text)
	}
	return dayOf(t), nil
}

// gtfsWeeks is a row of calendar.txt.
type gtfsWeeks struct {
	weekdays    [7]bool // from Sunday
	first, last dayNumber
}

// gtfsService is the days on which some trips run.
type gtfsService struct {
	weeks []gtfsWeeks
	// exceptions says of some days whether it runs.
	exceptions map[dayNumber]bool
}

func (s *gtfsService) runsOn(d dayNumber) bool {
	if runs, excepted := s.exceptions[d]; excepted {
		return runs
	}
	return slices.ContainsFunc(s.weeks, func(w gtfsWeeks) bool { return w.first <= d && d <= w.last && w.weekdays[d.time().Weekday()] })
}

// nearest returns the service's first day after d (heading 1) or its last before it (-1).
func (s *gtfsService) nearest(d, heading dayNumber) (best dayNumber, found bool) {
	consider := func(other dayNumber) {
		if (other-d)*heading > 0 && s.runsOn(other) && (!found || (other-best)*heading < 0) {
			best, found = other, true
		}
	}
	// Each exception can put the next regular day off by a week at most.
	for _, w := range s.weeks {
		start := min(max(d, w.first), w.last)
		for i := range dayNumber(7*(len(s.exceptions)+1) + 1) {
			if consider(start + heading*i); found && (start+heading*i-best)*heading >= 0 {
				break
			}
		}
	}
	for other := range s.exceptions {
		consider(other)
	}
	return best, found
}

func readCalendar(ctx context.Context, files *feedFiles, r *Result) (map[string]*gtfsService, error) {
	if !files.has("calendar.txt") && !files.has("calendar_dates.txt") {
		return nil, errors.New("the feed has neither calendar.txt nor calendar_dates.txt")
	}
	services := map[string]*gtfsService{}
	named := func(id string) *gtfsService {
		if services[id] == nil {
			services[strings.Clone(id)] = &gtfsService{exceptions: map[dayNumber]bool{}}
		}
		return services[id]
	}
	var err error
	if files.has("calendar.txt") {
		columns := []string{"service_id", "start_date", "end_date", "sunday", "monday", "tuesday", "wednesday", "thursday", "friday", "saturday"}
		err = files.scan(ctx, "calendar.txt", columns, nil, func(f []string) error {
			s := named(f[0])
			if len(s.weeks) == 1 {
				r.assumeOf(strings.Clone(f[0]), "services with several rows in calendar.txt, which run on the days of any of them")
			}
			return s.readWeeks(f[1], f[2], f[3:])
		})
	}
	if err == nil && files.has("calendar_dates.txt") {
		columns := []string{"service_id", "date", "exception_type"}
		err = files.scan(ctx, "calendar_dates.txt", columns, nil, func(f []string) error {
			contradicts, err := named(f[0]).readException(f[1], sheet.Whole(f[2]))
			if contradicts {
				r.assumeOf(f[0]+" on "+f[1], "services that calendar_dates.txt both adds and removes, which run")
			}
			return err
		})
	}
	return services, err
}

func (s *gtfsService) readWeeks(first, last string, weekdays []string) (err error) {
	var w gtfsWeeks
	for i, text := range weekdays {
		var ok bool
		if w.weekdays[i], ok = readYesNo(text); !ok && text != "" {
			return fmt.Errorf("%s is %q, but must be 0 or 1", strings.ToLower(time.Weekday(i).String()), text)
		}
	}
	if w.first, err = parseDay("start_date", first); err != nil {
		return err
	}
	w.last, err = parseDay("end_date", last)
	s.weeks = append(s.weeks, w)
	return err
}

func (s *gtfsService) readException(date, kind string) (contradicts bool, err error) {
	if kind != "1" && kind != "2" {
		return false, fmt.Errorf("exception_type is %q, but must be 1 (added) or 2 (removed)", kind)
	}
	d, err := parseDay("date", date)
	runs, again := s.exceptions[d]
	s.exceptions[d] = runs || kind == "1"
	return again && runs != (kind == "1"), err
}

// noService explains a day without trains by the days that have some.
func noService(date time.Time, services map[*gtfsService]bool) error {
	nearest := func(d, heading dayNumber) (best dayNumber, found bool) {
		for s := range services {
			if other, ok := s.nearest(d, heading); ok && (!found || (other-best)*heading < 0) {
				best, found = other, true
			}
		}
		return best, found
	}
	first, runs := nearest(math.MinInt32/2, 1)
	if !runs {
		return errors.New("no train runs on any day: no trip of the chosen routes has a service_id to which the calendar gives a day")
	}
	last, _ := nearest(math.MaxInt32/2, -1)
	extent := fmt.Sprintf("the feed has trains from %s to %s", first, last)
	if date.IsZero() {
		return fmt.Errorf("--date is needed; %s", extent)
	}
	var near []string
	for _, heading := range [...]dayNumber{-1, 1} {
		if d, ok := nearest(dayOf(date), heading); ok {
			near = append(near, d.String())
		}
	}
	return fmt.Errorf("no train runs on %s; %s, and the nearest day with service is %s", dayOf(date), extent, strings.Join(near, " or "))
}
