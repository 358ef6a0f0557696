// Package anykind gives tests small random problems of every kind.
package anykind

import (
	"github.com/railmilp/railmilp/internal/test/corridortest"
	"github.com/railmilp/railmilp/internal/test/periodictest"
	"github.com/railmilp/railmilp/internal/test/pesptest"
	"github.com/railmilp/railmilp/internal/test/testproblems"
	"github.com/railmilp/railmilp/problem"
)

// Random returns one valid problem of each kind. Some have no timetable.
func Random(seed uint64) []problem.Problem {
	return []problem.Problem{
		testproblems.Dispatch(seed), testproblems.RevisionOfEither(seed), corridortest.Random(seed, 4), periodictest.RandomWithRules(seed), pesptest.Random(seed),
	}
}
