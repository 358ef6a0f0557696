package sbb

import (
	"cmp"
	"encoding/json"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
)

// The challenge's problem format.
type (
	problemFile struct {
		Label      string          `json:"label"`
		Hash       json.RawMessage `json:"hash"`
		Intentions []intention     `json:"service_intentions"`
		Routes     []route         `json:"routes"`
		Resources  []resource      `json:"resources"`
	}
	intention struct {
		ID           id            `json:"id"`
		Route        id            `json:"route"`
		Requirements []requirement `json:"section_requirements"`
	}
	requirement struct {
		Sequence      int          `json:"sequence_number"`
		Marker        string       `json:"section_marker"`
		MinStop       duration     `json:"min_stopping_time"`
		EntryEarliest clock        `json:"entry_earliest"`
		EntryLatest   *clock       `json:"entry_latest"`
		EntryWeight   float64      `json:"entry_delay_weight"`
		ExitEarliest  clock        `json:"exit_earliest"`
		ExitLatest    *clock       `json:"exit_latest"`
		ExitWeight    float64      `json:"exit_delay_weight"`
		Connections   []connection `json:"connections"`
	}
	connection struct {
		Onto   id       `json:"onto_service_intention"`
		Marker string   `json:"onto_section_marker"`
		Min    duration `json:"min_connection_time"`
	}
	route struct {
		ID    id `json:"id"`
		Paths []struct {
			ID       id        `json:"id"`
			Sections []section `json:"route_sections"`
		} `json:"route_paths"`
	}
	section struct {
		Sequence     int      `json:"sequence_number"`
		Markers      []string `json:"section_marker"`
		EntryMarkers []string `json:"route_alternative_marker_at_entry"`
		ExitMarkers  []string `json:"route_alternative_marker_at_exit"`
		Penalty      float64  `json:"penalty"`
		MinRun       duration `json:"minimum_running_time"`
		Occupations  []struct {
			Resource id `json:"resource"`
		} `json:"resource_occupations"`
	}
	resource struct {
		ID        id       `json:"id"`
		Release   duration `json:"release_time"`
		Following bool     `json:"following_allowed"`
	}
)

// The challenge's solution format.
type (
	solutionFile struct {
		Label       string          `json:"problem_instance_label"`
		ProblemHash json.RawMessage `json:"problem_instance_hash"`
		Hash        json.RawMessage `json:"hash"`
		Runs        []trainRun      `json:"train_runs"`
	}
	trainRun struct {
		Intention id           `json:"service_intention_id"`
		Sections  []runSection `json:"train_run_sections"`
	}
	runSection struct {
		Entry       clock   `json:"entry_time"`
		Exit        clock   `json:"exit_time"`
		Route       id      `json:"route"`
		Section     string  `json:"route_section_id"`
		Sequence    int     `json:"sequence_number"`
		Path        id      `json:"route_path"`
		Requirement *string `json:"section_requirement"`
	}
)

// id is a number or a string, as its JSON. It is empty if the file has none.
type id string

func (i *id) UnmarshalJSON(data []byte) error { *i = id(data); return nil }
func (i id) MarshalJSON() ([]byte, error)     { return []byte(cmp.Or(i, "null")), nil }

// String returns the same for 7 and "7".
func (i id) String() string {
	var text string
	if json.Unmarshal([]byte(i), &text) != nil {
		return string(i)
	}
	return text
}

// second is the unit of clocks and durations.
const second = 1000

// clock is a time of day, as HH:MM[:SS[.fff]].
type clock int64

var clockPattern = regexp.MustCompile(`^(\d{1,3}):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?$`)

func (c *clock) UnmarshalText(text []byte) error {
	m := clockPattern.FindStringSubmatch(strings.TrimSpace(string(text)))
	if m == nil {
		return fmt.Errorf("%q is not a time of the form HH:MM:SS", text)
	}
	*c = clock(total(m[1:], 3600, 60, 1))
	return nil
}

func (c clock) MarshalText() ([]byte, error) { return []byte(c.String()), nil }

func (c clock) String() string {
	text := fmt.Sprintf("%02d:%02d:%02d.%03d", int64(c/second/3600), int64(c/second/60%60), int64(c/second%60), int64(c%second))
	return strings.TrimSuffix(strings.TrimRight(text, "0"), ".")
}

// duration is one of ISO 8601, such as PT2M30S.
type duration int64

var durationPattern = regexp.MustCompile(`^P(?:(\d{1,3})D)?(?:T(?:(\d{1,5})H)?(?:(\d{1,7})M)?(?:(\d{1,9}(?:\.\d+)?)S)?)?$`)

func (d *duration) UnmarshalText(text []byte) error {
	m := durationPattern.FindStringSubmatch(strings.ToUpper(strings.TrimSpace(string(text))))
	if m == nil {
		return fmt.Errorf("%q is not a duration of the form PT2M30S", text)
	}
	*d = duration(total(m[1:], 86400, 3600, 60, 1))
	return nil
}

// total adds up numbers of the given seconds each.
func total(parts []string, seconds ...float64) int64 {
	sum := 0.0
	for i, part := range parts {
		n, _ := strconv.ParseFloat(part, 64) // a missing part is 0
		sum += n * seconds[i]
	}
	return int64(math.Round(sum * second))
}
