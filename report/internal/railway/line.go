// Package railway lays out a problem's stations and tracks down the side of a
// time-distance diagram, and traces trains over them.
//
// A [Line] depends on the problem alone. The times that are traced over it need
// not be whole or valid, so several timetables can share one picture.
package railway

import "slices"

// Extent is the heights between which something lies. Heights grow downwards,
// by about 1 from a station to the next.
type Extent struct{ Top, Bottom float64 }

// Middle returns the height half way.
func (e Extent) Middle() float64 { return (e.Top + e.Bottom) / 2 }

func (e Extent) length() float64 { return e.Bottom - e.Top }

// edge returns the bottom or the top.
func (e Extent) edge(bottom bool) float64 {
	if bottom {
		return e.Bottom
	}
	return e.Top
}

func between(a, b float64) Extent { return Extent{min(a, b), max(a, b)} }

// Line is a railway as one or more branches, one below the other.
type Line struct {
	// Stations are in order from the top.
	Stations []Station
	// Sections names the stretches that do not simply join two stations.
	Sections []Station
	// Single lists where there is only one track, so that trains cannot pass each other.
	Single []Extent
	// Dividers are the heights between branches.
	Dividers []float64
	// Heights says where to mark something that happens at a resource, section or station.
	Heights map[string]float64
	Depth   float64
}

// Station is a band with a lane for each track.
type Station struct {
	Name string
	// IDs are other names by which the problem knows it.
	IDs []string
	Extent
	// Tracks is empty if the problem does not tell them apart.
	Tracks []string
	Km     *float64
	// Repeated says that it stands for a junction that is drawn on another branch.
	Repeated bool
}

// Lane returns the height of one of a number of tracks.
func (s *Station) Lane(track, of int) float64 {
	return s.Top + s.length()*(float64(track)+0.5)/float64(of)
}

// Heights of parts of a line.
const (
	// LaneHeight is that of a track in a station, unless it has very many.
	LaneHeight = 0.16
	// BranchGap is that between two branches.
	BranchGap = 1.2
	// shortestGap is the least between two stations' bands.
	shortestGap = 0.45
)

// bandHeight returns the height of a station with a number of tracks.
func bandHeight(tracks int) float64 {
	const roomy = 6 // further tracks get less
	if tracks < 2 {
		return 0
	}
	return LaneHeight * (float64(min(tracks, roomy)) + 0.25*float64(max(tracks-roomy, 0)))
}

// NewBranch leaves a gap below what the line has so far.
func (l *Line) NewBranch() {
	l.Dividers = append(l.Dividers, l.Depth+BranchGap/2)
	l.Depth += BranchGap
}

// Stretch scales distances to a mean of about 1, and lengthens the shortest so
// that the names at their ends stay apart. An unknown distance is 0.
func Stretch(distances []float64) []float64 {
	const shortest = 0.6
	total, known := 0.0, 0.0
	for _, x := range distances {
		if x > 0 {
			total, known = total+x, known+1
		}
	}
	scaled := make([]float64, len(distances))
	for i, x := range distances {
		scaled[i] = 1
		if x > 0 {
			scaled[i] = float64(int(1000*max(x*known/total, shortest))) / 1000
		}
	}
	return scaled
}

// Median returns that of some numbers, or 0. It sorts them.
func Median(values []float64) float64 { return quantile(values, 0.5) }

func quantile(values []float64, share float64) float64 {
	if len(values) == 0 {
		return 0
	}
	slices.Sort(values)
	return values[int(share*float64(len(values)))]
}
