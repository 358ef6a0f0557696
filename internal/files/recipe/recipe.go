// Package recipe writes and reads the comment by which an exported model is decoded.
package recipe

import (
	"bufio"
	"bytes"
	"cmp"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"iter"
	"strings"

	"github.com/railmilp/railmilp/internal/files/jsonfile"
	"github.com/railmilp/railmilp/problem"
	"github.com/railmilp/railmilp/writers"
)

const (
	recipePrefix  = "recipe "
	recipeVersion = 2
	// masterComment opens the file of a Benders master, which has no recipe.
	masterComment = "The Benders master of a dispatch problem, written by railmilp."
)

// Recipe is what a model file says about itself. From version 2 on, a second comment
// holds the names of its columns and what they stand for. Where that is missing, the
// same columns must be built again from the options and from what was kept.
type Recipe[Options any] struct {
	Version int `json:"version"`
	// Problem is a digest of the problem's content, however its file was laid out.
	Problem string                     `json:"problem"`
	Options Options                    `json:"options"`
	Relaxed bool                       `json:"relaxed,omitempty"`
	Columns int                        `json:"columns"`
	Kept    map[string]json.RawMessage `json:"kept,omitempty"`
	// Editable says that any row or objective may be added.
	Editable bool `json:"editable,omitempty"`
	// ShortNames says that the file calls the columns x0, x1, …, whatever the record calls them.
	ShortNames bool `json:"short_names,omitempty"`
	// Replan is set if the model is of a problem that re-planning has derived, and says how.
	Replan json.RawMessage `json:"replan,omitempty"`

	// Names is set by Read.
	Names   []string `json:"-"`
	Meaning []byte   `json:"-"`
}

func digest(p problem.Problem) (string, error) {
	hash := sha256.New()
	if err := json.NewEncoder(hash).Encode(p); err != nil {
		return "", err
	}
	return hex.EncodeToString(hash.Sum(nil)[:16]), nil
}

// Comments returns the comments for a model of the problem whose columns have these names.
func (r Recipe[Options]) Comments(p problem.Problem, names iter.Seq[string]) (comments []string, err error) {
	r.Version = recipeVersion
	if r.Problem, err = digest(p); err != nil {
		return nil, err
	}
	data, err := json.Marshal(r)
	if comments = []string{recipePrefix + string(data)}; err != nil || r.Relaxed {
		return comments, err
	}
	record, err := packRecord(r.Columns, names, r.Meaning)
	return append(comments, record), err
}

// Read finds the recipe in the head of a model file, and checks that it is one of the problem's.
func (r *Recipe[Options]) Read(model io.Reader, p problem.Problem) error {
	plain, err := jsonfile.Unzip(model)
	if err != nil {
		return err
	}
	text := bufio.NewReader(plain)
	if first, _ := text.Peek(1); bytes.ContainsAny(first, ";(") {
		return errors.New("it is SMT-LIB, whose answers decode cannot read; export MPS or LP, or use solve --method smt")
	}
	comments, err := writers.ReadComments(text)
	if err != nil {
		return err
	}
	for _, comment := range comments {
		if comment == masterComment {
			return errors.New("it is a Benders master, whose answers decode cannot read: they are bounds, not timetables; use a model from railmilp export")
		}
		if data, found := strings.CutPrefix(comment, recipePrefix); found {
			if err = cmp.Or(r.parse([]byte(data)), r.check(p)); err == nil && r.Version > 1 {
				r.Names, r.Meaning, err = unpackRecord(comments, r.Columns)
			}
			return err
		}
	}
	return errors.New("its comments hold no recipe; give the very file that railmilp export wrote")
}

// parse calls a recipe of another version that, whatever else is wrong with it.
func (r *Recipe[Options]) parse(data []byte) error {
	var head struct {
		Version int `json:"version"`
	}
	if json.Unmarshal(data, &head) == nil && (head.Version < 1 || head.Version > recipeVersion) {
		return fmt.Errorf("its recipe has version %d, but this railmilp reads versions 1 to %d", head.Version, recipeVersion)
	}
	if err := json.Unmarshal(data, r); err != nil {
		return fmt.Errorf("the recipe in its comments is damaged: %w", err)
	}
	return nil
}

// check refuses a recipe whose model's answers are no timetables of the problem.
func (r *Recipe[Options]) check(p problem.Problem) error {
	own, err := digest(p)
	switch {
	case err != nil:
		return err
	case r.Problem != own:
		return errors.New("it was made from another problem")
	case r.Relaxed:
		return errors.New("it is an LP relaxation, whose solution is no timetable; export without --relax")
	}
	return nil
}
