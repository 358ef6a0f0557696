package cutlibrary

import (
	"errors"
	"fmt"
	"strings"

	"github.com/railmilp/railmilp/internal/files/jsonfile"
)

const (
	fileFormat  = "railmilp cut library"
	fileVersion = 1
)

// file is a library as it is stored. The checksum covers its content, not its layout.
type file struct {
	Format    string      `json:"format"`
	Version   int         `json:"version"`
	Checksum  string      `json:"checksum"`
	Timetable Fingerprint `json:"timetable"`
	Scenarios []stored    `json:"scenarios"`
}

// stored is a scenario in the notation of notation.go, which is several times
// shorter than JSON and as much faster to read.
type stored struct {
	Name     string   `json:"name"`
	Perfect  bool     `json:"perfect,omitempty"`
	Earliest string   `json:"earliest"`
	Cuts     []string `json:"cuts,omitempty"`
}

func (f file) checksum() string {
	f.Checksum = ""
	return digest(f)
}

func (l *Library) write(path string) error {
	f := file{Format: fileFormat, Version: fileVersion, Timetable: l.Timetable}
	for _, s := range l.Scenarios {
		written := stored{Name: strings.ToValidUTF8(s.Name, "?"), Perfect: s.Perfect, Earliest: formatTimes(s.Earliest)}
		for _, cut := range s.Cuts {
			written.Cuts = append(written.Cuts, formatCut(cut))
		}
		f.Scenarios = append(f.Scenarios, written)
	}
	f.Checksum = f.checksum()
	return jsonfile.Write(path, f)
}

// Read reads a library. It refuses one that is damaged or of another version.
func Read(path string) (*Library, error) {
	data, err := jsonfile.Read(path)
	if err != nil {
		return nil, err
	}
	var f file
	err = jsonfile.DecodeKnown(data, &f)
	switch {
	case f.Format == fileFormat && f.Version > fileVersion:
		return nil, fmt.Errorf("%s has version %d, but this railmilp reads version %d", path, f.Version, fileVersion)
	case err != nil && f.Format != fileFormat:
		return nil, fmt.Errorf("%s is damaged, or is no cut library: %w", path, err)
	case f.Format != fileFormat:
		return nil, fmt.Errorf("%s is no cut library; make one with railmilp library build", path)
	case err == nil && f.Checksum != f.checksum():
		err = errors.New("its content does not match its checksum")
	}
	l := &Library{Timetable: f.Timetable, Scenarios: make([]Scenario, len(f.Scenarios))}
	for i := 0; err == nil && i < len(f.Scenarios); i++ {
		if l.Scenarios[i], err = f.Scenarios[i].parse(); err != nil {
			err = fmt.Errorf("scenarios[%d].%w", i, err)
		}
	}
	if err != nil {
		return nil, fmt.Errorf("%s is damaged: %w; build it again under a new name", path, err)
	}
	return l, nil
}

func (s stored) parse() (Scenario, error) {
	earliest, err := parseTimes(s.Earliest)
	if err != nil {
		return Scenario{}, fmt.Errorf("earliest: %w", err)
	}
	scenario := Scenario{Name: s.Name, Perfect: s.Perfect, Earliest: earliest}
	for i, text := range s.Cuts {
		cut, err := parseCut(text)
		if err != nil {
			return Scenario{}, fmt.Errorf("cuts[%d]: %w", i, err)
		}
		scenario.Cuts = append(scenario.Cuts, cut)
	}
	return scenario, nil
}
