package campaign

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/railmilp/railmilp/internal/files/atomicfile"
)

// store is the absolute path of a results folder. A run is done when its row's
// file is there, and that file appears whole or not at all; so any number of
// runners may share a folder, and any may be killed at any moment.
type store string

type storedPlan struct {
	Version int `json:"version"`
	*Plan
	Work *work `json:"work"`
}

type storedRow struct {
	Version int `json:"version"`
	*Row
}

func storeAt(dir string) (store, error) {
	absolute, err := filepath.Abs(dir)
	return store(absolute), err
}

func (s store) path(elem ...string) string {
	return filepath.Join(string(s), filepath.Join(elem...))
}

func (s store) rowPath(id string) string { return s.path("rows", id+".json") }

// adopt makes the folder that of a plan. Rows of runs that the plan does not
// have stay where they are.
func (s store) adopt(p *Plan) error {
	earlier, err := readPlan(s.path("plan.json"))
	switch {
	case err == nil && earlier.Name != p.Name:
		return fmt.Errorf("%s holds the results of the campaign %q; give %q a folder of its own", s, earlier.Name, p.Name)
	case err != nil && !errors.Is(err, fs.ErrNotExist):
		return err
	}
	for _, folder := range []string{"rows", "runs", "made"} {
		if err := os.MkdirAll(s.path(folder), 0o777); err != nil {
			return err
		}
	}
	return writePlan(s.path("plan.json"), p)
}

func writePlan(path string, p *Plan) error {
	return writeStored(path, storedPlan{formatVersion, p, &p.work})
}

func readPlan(path string) (*Plan, error) {
	p := new(Plan)
	return p, readStored(path, &storedPlan{Plan: p, Work: &p.work})
}

func writeStored[T storedPlan | storedRow](path string, value T) error {
	return atomicfile.Write(path, func(w io.Writer) error { return json.NewEncoder(w).Encode(value) })
}

var errDamaged = errors.New("is damaged")

func readStored[T storedPlan | storedRow](path string, into *T) error {
	data, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	var head struct {
		Version int `json:"version"`
	}
	if json.Unmarshal(data, &head) == nil && head.Version > formatVersion {
		return fmt.Errorf("%s has format version %d; this railmilp reads version %d", path, head.Version, formatVersion)
	}
	if head.Version != formatVersion || json.Unmarshal(data, into) != nil {
		return fmt.Errorf("%s %w; move it away and run the campaign again", path, errDamaged)
	}
	return nil
}

func (s store) writeRow(row Row) error {
	return writeStored(s.rowPath(row.ID), storedRow{formatVersion, &row})
}

// readRow reports whether a run has a row.
func (s store) readRow(r run) (Row, bool, error) {
	var row Row
	err := readStored(s.rowPath(r.ID), &storedRow{Row: &row})
	if errors.Is(err, fs.ErrNotExist) {
		return row, false, nil
	}
	if err == nil && (row.ID != r.ID || row.Problem != r.Problem || row.Entry != r.Entry) {
		err = fmt.Errorf("%s %w: it is not the row of %s on %s", s.rowPath(r.ID), errDamaged, r.Entry, r.Problem)
	}
	return row, err == nil, err
}

// rowIDs returns the ids of all the rows.
func (s store) rowIDs() (map[string]bool, error) {
	files, err := os.ReadDir(s.path("rows"))
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	ids := map[string]bool{}
	for _, f := range files {
		if id, ok := strings.CutSuffix(f.Name(), ".json"); ok && id != "" && id[0] != '.' {
			ids[id] = true
		}
	}
	return ids, nil
}

// divide parts runs into those that have rows and those that do not.
func (s store) divide(runs []run) (rows []Row, missing []run, err error) {
	ids, err := s.rowIDs()
	if err != nil {
		return nil, nil, err
	}
	for _, r := range runs {
		var row Row
		done := ids[r.ID]
		if done {
			if row, done, err = s.readRow(r); err != nil {
				return nil, nil, err
			}
		}
		if done {
			rows = append(rows, row)
		} else {
			missing = append(missing, r)
		}
	}
	return rows, missing, nil
}

// setAside moves a row to the folder "replaced", so that its run is done again.
func (s store) setAside(row Row) error {
	if err := os.MkdirAll(s.path("replaced"), 0o777); err != nil {
		return err
	}
	return os.Rename(s.rowPath(row.ID), s.path("replaced", row.ID+row.Started.Format("-20060102T150405.000")+".json"))
}
