// Package schema derives JSON Schemas for the file formats from their Go types,
// so that an editor can check and complete a file. A schema checks keys and
// types; only a problem's Validate checks how its parts fit together.
package schema

import (
	"fmt"
	"io"
	"maps"
	"reflect"
	"slices"
	"strings"

	"github.com/railmilp/railmilp/internal/files/jsonfile"
	"github.com/railmilp/railmilp/internal/suggest"
	"github.com/railmilp/railmilp/problem"
	"github.com/railmilp/railmilp/problem/corridor"
	"github.com/railmilp/railmilp/problem/dispatch"
	"github.com/railmilp/railmilp/problem/periodic"
	"github.com/railmilp/railmilp/problem/pesp"
	"github.com/railmilp/railmilp/problem/revision"
)

// node is a schema, or a part of one.
type node struct {
	Dialect     string          `json:"$schema,omitempty"`
	Title       string          `json:"title,omitempty"`
	Description string          `json:"description,omitempty"`
	Type        string          `json:"type,omitempty"`
	AnyOf       []node          `json:"anyOf,omitempty"`
	Enum        []any           `json:"enum,omitempty"`
	Pattern     string          `json:"pattern,omitempty"`
	Minimum     *int            `json:"minimum,omitempty"`
	MinItems    int             `json:"minItems,omitempty"`
	MaxItems    int             `json:"maxItems,omitempty"`
	Items       *node           `json:"items,omitempty"`
	Required    []string        `json:"required,omitempty"`
	Additional  *bool           `json:"additionalProperties,omitempty"`
	Properties  map[string]node `json:"properties,omitempty"`
}

func formats() map[string]reflect.Type {
	return map[string]reflect.Type{
		"dispatch": reflect.TypeFor[dispatch.Problem](), "dispatch-solution": reflect.TypeFor[dispatch.Solution](),
		"revision": reflect.TypeFor[revision.Problem](), "revision-solution": reflect.TypeFor[revision.Solution](),
		"corridor": reflect.TypeFor[corridor.Problem](), "corridor-solution": reflect.TypeFor[corridor.Solution](),
		"periodic": reflect.TypeFor[periodic.Problem](), "periodic-solution": reflect.TypeFor[periodic.Solution](),
		"pesp": reflect.TypeFor[pesp.Problem](), "pesp-solution": reflect.TypeFor[pesp.Solution](),
	}
}

// Names lists the formats.
func Names() []string { return slices.Sorted(maps.Keys(formats())) }

// Write writes the schema of a format.
func Write(w io.Writer, name string) error {
	t, known := formats()[name]
	if !known {
		return fmt.Errorf("the format %q is unknown%s", name, suggest.Among(name, Names()))
	}
	root := describe(t)
	root.Dialect, root.Title = "http://json-schema.org/draft-07/schema#", "railmilp "+name
	root.Properties["$schema"] = node{Type: "string"}
	if name != "dispatch-solution" {
		root.Properties["kind"] = node{Enum: []any{name}}
	}
	if !strings.HasPrefix(name, "dispatch") { // DISPLIB's files have neither
		root.Properties["version"] = node{Enum: []any{1}}
		if strings.HasPrefix(name, "revision") || strings.HasPrefix(name, "periodic") {
			root.Properties["version"] = node{Enum: []any{1, 2}}
		}
		root.Required = append([]string{"kind", "version"}, root.Required...)
	}
	return jsonfile.Encode(w, root)
}

func describe(t reflect.Type) node {
	switch kind := t.Kind(); {
	case t == reflect.TypeFor[problem.Instant]():
		return node{AnyOf: []node{{Type: "integer"}, {Type: "string", Pattern: `^[0-9]+:[0-5]?[0-9](:[0-5]?[0-9])?$`}}}
	case kind == reflect.Pointer:
		return describe(t.Elem())
	case kind == reflect.Struct:
		return object(t)
	case kind == reflect.Slice:
		return node{Type: "array", Items: new(describe(t.Elem()))}
	case kind == reflect.Array:
		return node{Type: "array", Items: new(describe(t.Elem())), MinItems: t.Len(), MaxItems: t.Len()}
	case kind == reflect.String:
		return node{Type: "string"}
	case kind == reflect.Bool:
		return node{Type: "boolean"}
	case kind == reflect.Float64:
		return node{Type: "number"}
	}
	return node{Type: "integer"}
}

func object(t reflect.Type) node {
	n := node{Type: "object", Additional: new(false), Properties: map[string]node{}}
	for field := range t.Fields() {
		key, _, _ := strings.Cut(field.Tag.Get("json"), ",")
		if !field.IsExported() || key == "-" {
			continue
		}
		property := describe(field.Type)
		property.Description, property.Enum = meaningOf(key), choicesOf(t.String()+"."+key)
		if property.Type == "integer" && !slices.Contains([]string{"start_lb", "start_ub", "threshold", "min", "max", "time"}, key) {
			property.Minimum = new(0)
		}
		if n.Properties[key] = property; field.Tag.Get("required") == "true" {
			n.Required = append(n.Required, key)
		}
	}
	return n
}

func choicesOf(key string) []any {
	return map[string][]any{
		"dispatch.Cost.type":           {dispatch.OpDelay},
		"revision.Problem.existing":    {revision.Fixed, revision.Movable},
		"revision.Section.type":        {revision.Station, revision.Line},
		"periodic.Departure.direction": {periodic.Out, periodic.Back},
		"periodic.Service.direction":   {periodic.Out, periodic.Back},
		"periodic.Segment.tracks":      {1, 2, 4},
		"periodic.TimedCall.lane":      {1, 2},
	}[key]
}

// meaningOf explains the keys whose names do not say it all.
func meaningOf(key string) string {
	return map[string]string{
		"arrival_headway":      "Least seconds between two arrivals in one direction.",
		"arrive_by":            "The latest end of the last event.",
		"at":                   "The window in which some train leaves. It repeats with the period.",
		"break_cost":           "The price of missing the connection. Without it, the connection must hold.",
		"cancel_cost":          "The price of leaving the train out. Without it, the train must run.",
		"clearance":            "Least seconds from one user's end on a track to the next one's begin.",
		"coeff":                "Cost of each second past the threshold.",
		"depart":               "The earliest and the latest begin of the first event.",
		"departure_headway":    "Least seconds between two departures in one direction.",
		"deviation":            "Cost of each second by which a begin or an end of an existing train moves.",
		"duration":             "Seconds.",
		"during":               "Trains that begin the section at or after the first time, and before the second, are slowed.",
		"dwell":                "The least and the most seconds at the station.",
		"dwell_back":           "The least and the most seconds at the station on the way back (default: dwell).",
		"existing":             "Whether the given trains' times may change.",
		"extra":                "Seconds added to the least duration.",
		"fixed":                "Whether this train keeps its times, whatever existing says.",
		"frequency":            "Evenly spaced trains a period in each direction (default 1).",
		"headway":              "Least seconds between two trains of one direction.",
		"horizon":              "The time by which all trains end.",
		"increment":            "Cost of starting at or after the threshold.",
		"km":                   "Position on the line, for plots.",
		"lane":                 "The lane of the leg that leaves this call.",
		"mandatory":            "The train may not be cancelled.",
		"max_delay":            "Most seconds by which a begin or an end may be later than planned.",
		"max_shift":            "Most seconds by which the first departure may move.",
		"max_stretch":          "Most seconds of extra waiting in all.",
		"max_wait":             "Most seconds that a train takes here beyond its least duration, unless it is planned to take longer.",
		"min_duration":         "Least seconds that it takes.",
		"min_transfer":         "Least seconds to change trains.",
		"no_crossover":         "Pairs of neighbouring sections between which a train keeps its track id.",
		"now":                  "Trains planned to have begun by then keep their first begin and track.",
		"opposing_headway":     "Least seconds between arrivals from two single-track segments.",
		"period":               "Seconds after which the timetable repeats.",
		"platforms":            "The most trains that the station holds at a time.",
		"release_time":         "Seconds for which the resource stays closed after the operation.",
		"run":                  "Seconds from the previous call.",
		"run_back":             "Seconds back to the previous call (default: run).",
		"shift_penalty":        "Profit lost for a minute of shift.",
		"siblings":             "Pairs of lines that keep a headway where they leave a station together.",
		"simultaneous_arrival": "If false, any two trains begin a clearance apart.",
		"single_platform":      "The station holds one train at a time.",
		"start":                "The earliest and the latest begin.",
		"start_lb":             "The earliest start, in seconds.",
		"start_ub":             "The latest start, in seconds.",
		"step":                 "The grid of departures, in seconds.",
		"stretch_penalty":      "Profit lost for a minute of extra waiting.",
		"successors":           "Indices of the operations that may come next.",
		"symmetry_gap":         "Most seconds by which a departure and the opposite arrival may miss adding up to zero.",
		"track_change":         "Cost of each event of an existing train on another track.",
		"travel_time":          "Cost of each second that an inserted train is under way.",
		"turnaround":           "At each end, the window for the time from an arrival to the next departure the other way.",
		"weight":               "Multiplies the train's costs of deviation, track changes and travel time (default 1).",
	}[key]
}
