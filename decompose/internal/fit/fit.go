// Package fit helps a kind's solver fit the descriptions of package decompose.
package fit

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/railmilp/railmilp/decompose"
	"github.com/railmilp/railmilp/internal/suggest"
	"github.com/railmilp/railmilp/problem"
)

// As returns a problem or solution as its concrete type, or nil for any other.
func As[T any](value any) *T {
	concrete, _ := value.(*T)
	return concrete
}

// Owns is [decompose.Kind.Owns] for the problems of one type.
func Owns[T any](p problem.Problem) bool { return As[T](p) != nil }

// Best runs a search on a board of its own, and returns the best solution, or nil.
// What is on a board has passed Check, even if the search then fails.
func Best(ctx context.Context, p problem.Problem, search func(context.Context, *decompose.Board) error) problem.Solution {
	board, ctx := decompose.NewBoard(ctx, p, nil)
	defer board.Stop()
	_ = search(ctx, board)
	return board.State().Solution
}

// Until returns a context that also ends once a board's progress meets a
// condition. It looks after each span, and shows the condition its last look too.
func Until(ctx context.Context, board *decompose.Board, span time.Duration, met func(before, now decompose.State) bool) (context.Context, context.CancelFunc) {
	ctx, stop := context.WithCancel(ctx)
	go func() {
		defer stop()
		for before := board.State(); ; before = board.State() {
			select {
			case <-ctx.Done():
				return
			case <-time.After(span):
			}
			if met(before, board.State()) {
				return
			}
		}
	}()
	return ctx, stop
}

// Place returns the place of a word, in any case, among the choices.
func Place(word string, choices ...string) (int, error) {
	word = strings.ToLower(strings.TrimSpace(word))
	if i := slices.Index(choices, word); i >= 0 {
		return i, nil
	}
	return 0, fmt.Errorf("%q is unknown%s", word, suggest.Among(word, choices))
}

// OneOf describes a parameter with a few choices.
func OneOf(name, summary string, choices ...string) decompose.Parameter {
	return decompose.Parameter{Name: name, Summary: summary + ": " + strings.Join(choices, ", "), Check: func(value string) error {
		_, err := Place(value, choices...)
		return err
	}}
}

// Is reports whether a parameter's value is the given choice.
func Is(value, choice string) bool { return strings.EqualFold(strings.TrimSpace(value), choice) }

// Switch describes a parameter that is true or false.
func Switch(name, summary string) decompose.Parameter { return OneOf(name, summary, "false", "true") }

// Between describes a parameter that is a number in a range; see [Number].
func Between(name, summary string, least, most float64) decompose.Parameter {
	return decompose.Parameter{Name: name, Summary: summary, Check: func(value string) error {
		if number, err := strconv.ParseFloat(value, 64); err != nil || !(least <= number && number <= most) {
			return fmt.Errorf("%s is not a number between %g and %g", value, least, most)
		}
		return nil
	}}
}

// Number returns the value of a parameter that has passed its check, or 0 for none.
func Number(value string) float64 {
	number, _ := strconv.ParseFloat(value, 64)
	return number
}
