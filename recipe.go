package railmilp

import (
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"strings"
)

const (
	recipePrefix  = "recipe "
	recipeVersion = 1
	// masterComment opens the file of a Benders master, which has no recipe.
	masterComment = "The Benders master of a dispatch problem, written by railmilp."
)

// recipe is what a model file records in a comment, so that the same columns can
// be built again to decode an answer.
type recipe struct {
	Version int `json:"version"`
	// Problem is a digest of the problem's content, however its file was laid out.
	Problem string                     `json:"problem"`
	Options ModelOptions               `json:"options"`
	Relaxed bool                       `json:"relaxed,omitempty"`
	Columns int                        `json:"columns"`
	Kept    map[string]json.RawMessage `json:"kept,omitempty"`
}

func digest(p Problem) (string, error) {
	hash := sha256.New()
	if err := json.NewEncoder(hash).Encode(p); err != nil {
		return "", err
	}
	return hex.EncodeToString(hash.Sum(nil)[:16]), nil
}

func (r recipe) comment() (string, error) {
	data, err := json.Marshal(r)
	return recipePrefix + string(data), err
}

// recipeIn finds the recipe among a model file's comments.
func recipeIn(comments []string) (recipe, error) {
	for _, comment := range comments {
		if comment == masterComment {
			return recipe{}, errors.New("it is a Benders master, whose answers decode cannot read: they are bounds, not timetables; use a model from railmilp export")
		}
		if data, found := strings.CutPrefix(comment, recipePrefix); found {
			return parseRecipe([]byte(data))
		}
	}
	return recipe{}, errors.New("its comments hold no recipe; give the very file that railmilp export wrote")
}

// parseRecipe calls a recipe of another version that, whatever else is wrong with it.
func parseRecipe(data []byte) (r recipe, err error) {
	var head struct {
		Version int `json:"version"`
	}
	if json.Unmarshal(data, &head) == nil && head.Version != recipeVersion {
		return r, fmt.Errorf("its recipe has version %d, but this railmilp reads version %d", head.Version, recipeVersion)
	}
	if err := json.Unmarshal(data, &r); err != nil {
		return r, fmt.Errorf("the recipe in its comments is damaged: %w", err)
	}
	return r, nil
}

// check refuses a recipe whose model's answers are no timetables of the problem.
func (r recipe) check(p Problem) error {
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
