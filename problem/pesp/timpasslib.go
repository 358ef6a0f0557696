package pesp

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/railmilp/railmilp/internal/files/atomicfile"
	"github.com/railmilp/railmilp/internal/files/jsonfile"
)

// The files of a TimPassLib problem.
const (
	configFile     = "Config.csv"
	eventsFile     = "Events.csv"
	activitiesFile = "Activities.csv"
	demandFile     = "OD.csv"
)

var timPassLibFiles = []string{configFile, eventsFile, activitiesFile, demandFile}

// ReadFS reads and validates a TimPassLib problem. Its files stand at the top, or
// in the only folder there, as in many zip files.
func ReadFS(folder fs.FS) (*Problem, error) {
	paths, err := findFiles(folder, ".")
	if err != nil {
		return nil, err
	}
	tables := map[string][]row{}
	for _, name := range timPassLibFiles {
		if paths[name] == "" {
			return nil, fmt.Errorf("%s is missing; a TimPassLib problem has %s", name, strings.Join(timPassLibFiles, ", "))
		}
		if tables[name], err = readRows(folder, paths[name]); err != nil {
			return nil, err
		}
	}
	p := &Problem{}
	from := sources{eventsKey: withoutHeader(tables[eventsFile]), activitiesKey: withoutHeader(tables[activitiesFile]), demandKey: withoutHeader(tables[demandFile])}
	if err := p.readConfig(tables[configFile], from); err != nil {
		return nil, err
	}
	if p.Events, err = readEach(from[eventsKey], readEvent); err != nil {
		return nil, err
	}
	if p.Activities, err = readEach(from[activitiesKey], readActivity); err != nil {
		return nil, err
	}
	if p.Demand, err = readEach(from[demandKey], readTrip); err != nil {
		return nil, err
	}
	return from.validated(p)
}

// findFiles returns the path of each file that is there, in any case and gzipped or not.
func findFiles(folder fs.FS, dir string) (map[string]string, error) {
	entries, err := fs.ReadDir(folder, dir)
	if err != nil {
		return nil, err
	}
	paths := map[string]string{}
	var inner []string
	for _, entry := range entries {
		at := path.Join(dir, entry.Name())
		i := slices.IndexFunc(timPassLibFiles, func(name string) bool { return strings.EqualFold(name, strings.TrimSuffix(entry.Name(), ".gz")) })
		switch {
		case i >= 0 && paths[timPassLibFiles[i]] != "":
			return nil, fmt.Errorf("both %s and %s are there; remove one", paths[timPassLibFiles[i]], at)
		case i >= 0:
			paths[timPassLibFiles[i]] = at
		case entry.IsDir() && entry.Name() != "__MACOSX":
			inner = append(inner, at)
		}
	}
	if len(paths) == 0 && len(inner) == 1 {
		return findFiles(folder, inner[0])
	}
	return paths, nil
}

func readRows(folder fs.FS, name string) ([]row, error) {
	file, err := folder.Open(name)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()
	data, err := jsonfile.ReadAll(file)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return splitRows(name, data)
}

// readConfig reads the settings that are part of the problem. LinTim has many more.
func (p *Problem) readConfig(rows []row, from sources) error {
	for _, setting := range []struct {
		key, part string
		into      *int
	}{{"period_length", periodKey, &p.Period}, {"ean_change_penalty", penaltyKey, &p.ChangePenalty}} {
		for _, r := range rows {
			if r.text(0) != setting.key {
				continue
			}
			if r.expect(2, "key", setting.key); from[setting.part] != nil {
				r.fail("%s is there twice", setting.key)
			}
			if *setting.into, from[setting.part] = r.whole(1), []row{r}; r.err != nil {
				return r.err
			}
		}
		if from[setting.part] == nil {
			return fmt.Errorf("%s: %s is missing", configFile, setting.key)
		}
	}
	for _, r := range rows {
		if r.text(0) == "ptn_name" {
			p.Name = strings.ToValidUTF8(r.text(1), "?")
		}
	}
	return nil
}

func readEvent(r *row) Event {
	r.expect(3, "id", "type", "stop", "line", "direction", "repetition")
	if r.text(1) == "" {
		r.fail("the type is empty, but must be departure or arrival")
	}
	return Event{ID: r.whole(0), Type: r.text(1), Stop: r.whole(2), Line: r.text(3), Direction: r.text(4), Repetition: r.text(5)}
}

func readActivity(r *row) Activity {
	r.expect(6, "id", "type", "from", "to", "lower", "upper")
	return Activity{ID: r.whole(0), Type: r.text(1), From: r.whole(2), To: r.whole(3), Lower: r.whole(4), Upper: r.whole(5)}
}

func readTrip(r *row) Trip {
	r.expect(3, "origin", "destination", "customers")
	return Trip{Origin: r.whole(0), Destination: r.whole(1), Customers: r.number(2)}
}

// WriteFolder writes the problem's four TimPassLib files into a folder, which it
// makes if need be. That format has no weights, and no events without a type.
func (p *Problem) WriteFolder(dir string) error {
	if err := p.Validate(); err != nil {
		return err
	}
	if slices.ContainsFunc(p.Activities, func(a Activity) bool { return a.Weight != 0 }) || slices.ContainsFunc(p.Events, func(e Event) bool { return e.Type == "" }) {
		return errors.New("TimPassLib's format holds neither weights nor events without a type")
	}
	// The format has no way to quote these.
	plain := strings.NewReplacer(";", "_", "#", "_", `"`, "_", "\n", "_", "\r", "_").Replace
	config := fmt.Appendf(nil, "# config_key; value\nptn_name; \"%s\"\nperiod_length; %d\nean_change_penalty; %d\n", plain(p.Name), p.Period, p.ChangePenalty)
	for line := range strings.Lines(p.Note) {
		config = fmt.Appendf(config, "# %s\n", plain(strings.TrimSpace(line)))
	}
	events := []byte("# event_id; type; stop_id; line_id; line_direction; line_freq_repetition\n")
	activities := []byte("# activity_index; type; from_event; to_event; lower_bound; upper_bound\n")
	demand := []byte("# origin; destination; customers\n")
	for _, e := range p.Events {
		events = fmt.Appendf(events, "%d; \"%s\"; %d; %s; %s; %s\n", e.ID, e.Type, e.Stop, plain(e.Line), plain(e.Direction), plain(e.Repetition))
	}
	for _, a := range p.Activities {
		activities = fmt.Appendf(activities, "%d; \"%s\"; %d; %d; %d; %d\n", a.ID, plain(a.Type), a.From, a.To, a.Lower, a.Upper)
	}
	for _, trip := range p.Demand {
		demand = fmt.Appendf(demand, "%d; %d; %s\n", trip.Origin, trip.Destination, strconv.FormatFloat(trip.Customers, 'f', -1, 64))
	}
	files := map[string][]byte{configFile: config, eventsFile: events, activitiesFile: activities, demandFile: demand}
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return err
	}
	for _, name := range timPassLibFiles {
		if err := atomicfile.Write(filepath.Join(dir, name), func(w io.Writer) error {
			_, err := w.Write(files[name])
			return err
		}); err != nil {
			return err
		}
	}
	return nil
}
