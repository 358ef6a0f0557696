package campaign

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/railmilp/railmilp/internal/suggest"
)

// table reads the values of a TOML table. All the tables of a file share its
// first fault, so that a reader need not check each value.
type table struct {
	place  string
	values map[string]any
	known  []string
	fault  *error
}

// fail records a fault of a key, unless there is an earlier one.
func (t *table) fail(key, format string, args ...any) {
	if *t.fault == nil {
		*t.fault = fmt.Errorf("%s: %s", t.at(key), fmt.Sprintf(format, args...))
	}
}

func (t *table) at(key string) string { return strings.Trim(t.place+"."+key, ".") }

func (t *table) keys() []string { return slices.Sorted(maps.Keys(t.values)) }

// finish refuses the keys that nothing asked for.
func (t *table) finish() {
	for _, key := range t.keys() {
		if !slices.Contains(t.known, key) {
			t.fail(key, "unknown key%s", suggest.Hint(key, t.known))
		}
	}
}

// list returns a key's values, taking a lone value for a list of one.
func (t *table) list(key string) []any {
	t.known = append(t.known, key)
	switch value := t.values[key].(type) {
	case nil:
		return nil
	case []any:
		return value
	case []map[string]any:
		items := make([]any, len(value))
		for i, item := range value {
			items[i] = item
		}
		return items
	default:
		return []any{value}
	}
}

func (t *table) tables(key string) []*table {
	var tables []*table
	for i, item := range t.list(key) {
		values, ok := item.(map[string]any)
		if !ok {
			t.fail(key, "want a table, not %v", item)
		}
		tables = append(tables, &table{place: fmt.Sprintf("%s[%d]", t.at(key), i), values: values, fault: t.fault})
	}
	return tables
}

// table returns an empty table if the key is absent.
func (t *table) table(key string) *table {
	t.known = append(t.known, key)
	values, ok := t.values[key].(map[string]any)
	if !ok && t.values[key] != nil {
		t.fail(key, "want one table, as in [%s]", key)
	}
	return &table{place: t.at(key), values: values, fault: t.fault}
}

func (t *table) texts(key string) []string {
	var texts []string
	for _, item := range t.list(key) {
		switch item := item.(type) {
		case string, int64, bool:
			texts = append(texts, fmt.Sprint(item))
		case float64:
			texts = append(texts, strconv.FormatFloat(item, 'f', -1, 64))
		default:
			t.fail(key, "want text or a number, not %v", item)
		}
	}
	return texts
}

func (t *table) text(key string) string {
	texts := t.texts(key)
	if len(texts) > 1 {
		t.fail(key, "want one value, not a list")
	}
	return strings.Join(texts, "")
}

// textMap returns all of a table's keys and values.
func (t *table) textMap() map[string]string {
	texts := map[string]string{}
	for _, key := range t.keys() {
		texts[key] = t.text(key)
	}
	return texts
}

// series is texts with ranges such as "1..5" spelt out. It refuses an empty
// list and a value that comes twice.
func (t *table) series(key string) []string {
	var values []string
	for _, text := range t.texts(key) {
		from, to, _ := strings.Cut(text, "..")
		first, errFirst := strconv.ParseInt(strings.TrimSpace(from), 10, 32)
		last, errLast := strconv.ParseInt(strings.TrimSpace(to), 10, 32)
		switch {
		case errFirst != nil || errLast != nil:
			values = append(values, text)
		case last < first:
			t.fail(key, "the range %s ends before it starts", text)
		case last-first+int64(len(values)) >= MaxRuns:
			t.fail(key, "more than %d values", MaxRuns)
		default:
			for n := first; n <= last; n++ {
				values = append(values, strconv.FormatInt(n, 10))
			}
		}
	}
	if t.values[key] != nil && len(values) == 0 {
		t.fail(key, "the list is empty")
	}
	seen := map[string]bool{}
	for _, value := range values {
		if seen[value] {
			t.fail(key, "%s is listed twice", value)
		}
		seen[value] = true
	}
	return values
}

func (t *table) integers(key string, least int) []int {
	var numbers []int
	for _, text := range t.series(key) {
		n, err := strconv.Atoi(text)
		if err != nil || n < least {
			t.fail(key, "want a whole number from %d up, not %q", least, text)
		}
		numbers = append(numbers, n)
	}
	return numbers
}

// count returns a positive number, or 0 if the key is absent.
func (t *table) count(key string) int {
	if t.text(key) == "" {
		return 0
	}
	if numbers := t.integers(key, 1); len(numbers) == 1 {
		return numbers[0]
	}
	t.fail(key, "want one number")
	return 0
}

func (t *table) flag(key string) bool {
	text := t.text(key)
	if text != "" && text != "true" && text != "false" {
		t.fail(key, "want true or false, not %q", text)
	}
	return text == "true"
}

// durations takes a bare number for seconds.
func (t *table) durations(key string) []time.Duration {
	var durations []time.Duration
	for _, text := range t.texts(key) {
		compact := strings.ReplaceAll(text, " ", "")
		if _, err := strconv.ParseFloat(compact, 64); err == nil {
			compact += "s"
		}
		d, err := time.ParseDuration(compact)
		if err != nil || d <= 0 || d > maxDuration {
			t.fail(key, `want a time such as "90s" or "5m", of a year at most, not %q`, text)
		}
		durations = append(durations, d)
	}
	return durations
}

func (t *table) duration(key string) time.Duration {
	if t.text(key) == "" {
		return 0
	}
	return t.durations(key)[0]
}

func (t *table) bytes(key string) int64 {
	text := t.text(key)
	if text == "" {
		return 0
	}
	units := map[string]float64{"kb": 1e3, "mb": 1e6, "gb": 1e9, "tb": 1e12, "kib": 1 << 10, "mib": 1 << 20, "gib": 1 << 30, "tib": 1 << 40}
	unit := strings.TrimLeft(text, "0123456789. ")
	number, _ := strconv.ParseFloat(strings.TrimSpace(strings.TrimSuffix(text, unit)), 64)
	size := number * units[strings.ToLower(unit)]
	if !(size >= 1 && size < 1<<60) {
		t.fail(key, `want a size such as "2GiB" or "500MB", not %q`, text)
	}
	return int64(size)
}

// pattern returns nil if the key is absent.
func (t *table) pattern(key string) *regexp.Regexp {
	text := t.text(key)
	if text == "" {
		return nil
	}
	pattern, err := regexp.Compile("(?m)" + text)
	if err != nil {
		t.fail(key, "%v", err)
	}
	return pattern
}
