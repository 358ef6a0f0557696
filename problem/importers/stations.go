package importers

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/width"

	"github.com/railmilp/railmilp/internal/files/sheet"
	"github.com/railmilp/railmilp/internal/suggest"
)

// place is the index of a station.
type place int32

type station struct {
	name     string // unique; its id in the problem
	id       string // one of its ids in the source, if it has any
	lat, lon float64
	located  bool
	stated   bool // the source gives a position, readable or not
	served   bool // a train of the timetable calls here
}

// stations finds a station by any of its ids and names.
type stations struct {
	list   []station
	byID   map[string]place
	byName map[string][]place // by folded name or id
}

func newStations() *stations {
	return &stations{byID: map[string]place{}, byName: map[string][]place{}}
}

func (s *stations) name(p place) string { return s.list[p].name }

// places returns each station by its name in the problem.
func (s *stations) places() map[string]place {
	places := make(map[string]place, len(s.list))
	for p, st := range s.list {
		places[st.name] = place(p)
	}
	return places
}

func (s *stations) add(st station) place {
	s.list = append(s.list, st)
	p := place(len(s.list) - 1)
	s.alias(p, st.name)
	return p
}

// alias lets a station be found by another name.
func (s *stations) alias(p place, name string) {
	if key := nameKey(name); !slices.Contains(s.byName[key], p) {
		s.byName[key] = append(s.byName[key], p)
	}
}

// named returns the station with this name in any case and punctuation, and
// adds it if it is new. Accents count: Munster is not Münster.
func (s *stations) named(name string) place {
	if p, ok := s.byID[name]; ok {
		return p
	}
	for _, p := range s.byName[nameKey(name)] {
		if strings.EqualFold(letters(s.name(p)), letters(name)) {
			s.byID[name] = p
			return p
		}
	}
	s.byID[name] = s.add(station{name: name})
	return s.byID[name]
}

func letters(name string) string {
	return strings.Join(strings.FieldsFunc(width.Fold.String(name), func(r rune) bool { return unicode.IsSpace(r) || unicode.IsPunct(r) }), " ")
}

func nameKey(name string) string {
	if key := sheet.Fold(name); key != "" {
		return key
	}
	return name
}

// matches returns the stations with this id or, failing that, this name. Those
// that trains call at hide the others.
func (s *stations) matches(word string) []place {
	if p, ok := s.byID[word]; ok {
		return []place{p}
	}
	found := s.preferServed(s.byName[nameKey(word)])
	if i := slices.IndexFunc(found, func(p place) bool { return s.name(p) == word }); i >= 0 {
		return found[i : i+1]
	}
	return found
}

func (s *stations) preferServed(found []place) []place {
	if served := slices.DeleteFunc(slices.Clone(found), func(p place) bool { return !s.list[p].served }); len(served) > 0 {
		return served
	}
	return found
}

// find returns the one station with this id or name.
func (s *stations) find(word string) (place, error) {
	found := s.matches(word)
	if len(found) == 1 {
		return found[0], nil
	}
	if word == "" {
		return 0, errors.New("a station is needed here")
	}
	if len(found) > 1 {
		return 0, fmt.Errorf("stop %q is ambiguous; use one of %s", word, s.describe(found))
	}
	if found = s.containing(word); len(found) > 0 {
		return 0, fmt.Errorf("stop %q is unknown, but part of the name of %s", word, s.describe(found))
	}
	served := s.servedNames()
	if hint := suggest.Hint(word, served); hint != "" {
		return 0, fmt.Errorf("stop %q is unknown%s", word, hint)
	}
	return 0, fmt.Errorf("stop %q is unknown; trains call at %s", word, firstFew(served))
}

// findLoosely is find, but also takes a part of one station's name.
func (s *stations) findLoosely(word string, r *Result) (place, error) {
	if len(s.matches(word)) == 0 {
		switch found := s.containing(word); len(found) {
		case 0:
		case 1:
			r.assume("%q means %q", word, s.name(found[0]))
			return found[0], nil
		default:
			return 0, fmt.Errorf("stop %q is ambiguous; use one of %s", word, s.describe(found))
		}
	}
	return s.find(word)
}

func (s *stations) containing(word string) []place {
	var found []place
	key := nameKey(word)
	for p, st := range s.list {
		if strings.Contains(nameKey(st.name), key) {
			found = append(found, place(p))
		}
	}
	return s.preferServed(found)
}

func (s *stations) describe(found []place) string {
	names := make([]string, len(found))
	for i, p := range found {
		if names[i] = fmt.Sprintf("%q", s.name(p)); s.list[p].id != "" {
			names[i] += fmt.Sprintf(" (id %s)", s.list[p].id)
		}
	}
	return firstFew(names)
}

func (s *stations) servedNames() []string {
	var names []string
	for _, st := range s.list {
		if st.served {
			names = append(names, st.name)
		}
	}
	return names
}

// length returns the kilometres along straight lines through some stations, or
// 0 if a position is unknown.
func (s *stations) length(path ...place) float64 {
	total := 0.0
	for i, p := range path {
		if !s.list[p].located {
			return 0
		}
		if i > 0 {
			total += s.list[path[i-1]].distance(s.list[p])
		}
	}
	return total
}

// distance returns the kilometres to another station on a great circle.
func (a station) distance(b station) float64 {
	const earthRadius, radians = 6371, math.Pi / 180
	north, east := math.Sin((b.lat-a.lat)*radians/2), math.Sin((b.lon-a.lon)*radians/2)
	h := north*north + math.Cos(a.lat*radians)*math.Cos(b.lat*radians)*east*east
	return 2 * earthRadius * math.Asin(math.Sqrt(min(h, 1)))
}
