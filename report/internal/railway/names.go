package railway

import (
	"cmp"
	"slices"
	"strings"
)

// namer makes the names of stations from those of resources. It counts the
// resources that have each word.
type namer map[string]int

func namerOf(places []*place) namer {
	n := namer{}
	for _, at := range places {
		for _, word := range words(at.tracks[0]) {
			n[word]++
		}
	}
	return n
}

// words splits a name such as "Aspen_Birch" or "S1_to_S2".
func words(name string) []string {
	all := strings.FieldsFunc(name, func(r rune) bool { return strings.ContainsRune("_-–>./", r) })
	for i := range all {
		all[i] = strings.TrimSpace(all[i])
	}
	return slices.DeleteFunc(all, func(word string) bool { return word == "to" || word == "" })
}

// station names a site by what its tracks' names begin with or, if it has none,
// by the rarest word that the lines on both sides share.
func (n namer) station(s site) Station {
	var station Station
	for _, at := range s.places {
		station.IDs, station.Tracks = append(station.IDs, at.tracks...), append(station.Tracks, at.tracks[0])
		if at.choice {
			station.Tracks = append(station.Tracks, at.tracks[1:]...)
		}
	}
	if len(s.places) == 0 {
		a, b := s.stop[0].tracks[0], s.stop[1].tracks[0]
		station.Name = a + " | " + b
		if shared := slices.DeleteFunc(words(a), func(word string) bool { return !slices.Contains(words(b), word) }); len(shared) > 0 {
			station.Name = slices.MinFunc(shared, func(a, b string) int { return cmp.Compare(n[a], n[b]) })
		}
		return station
	}
	station.Name = listed(station.Tracks)
	first := station.Tracks[0]
	for cut := len(first) - 2; cut > 0; cut-- {
		separates := first[cut] == '.' || len(station.Tracks) > 1 && strings.IndexByte("_-/#: ", first[cut]) >= 0
		if separates && !slices.ContainsFunc(station.Tracks, func(track string) bool { return !strings.HasPrefix(track, first[:cut+1]) }) {
			station.Name = first[:cut]
			for k, track := range station.Tracks {
				station.Tracks[k] = track[cut+1:]
			}
			break
		}
	}
	return station
}

// listed names a few resources, or the first and the last of many.
func listed(resources []string) string {
	if len(resources) > 2 {
		return resources[0] + " … " + resources[len(resources)-1]
	}
	return strings.Join(resources, ", ")
}

// farEnd returns the other place that a line such as "Aspen_Birch" is named after, or "".
func farEnd(line, station string) string {
	all := words(line)
	if i := slices.Index(all, station); i >= 0 && i+1 < len(all) && (i == 0 || strings.Trim(all[i+1], "0123456789") != "") {
		return all[i+1]
	} else if i > 0 {
		return all[i-1]
	}
	return ""
}
