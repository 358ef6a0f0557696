package importers

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/railmilp/railmilp/internal/files/sheet"
	"github.com/railmilp/railmilp/problem"
)

// role is what a table is about, in the plural.
type role string

const (
	noRole             role = ""
	timetableRole      role = "timetables"
	infrastructureRole role = "infrastructure"
	demandRole         role = "demand"

	trainsRole       role = "rules of trains"
	tracksRole       role = "tracks"
	closuresRole     role = "closures"
	restrictionsRole role = "speed restrictions"
	connectionsRole  role = "connections"
	turnaroundsRole  role = "turnarounds"
	departuresRole   role = "departure windows"
)

// roleOf tells what a table is by its header, which it returns for a table of rules.
func roleOf(t *sheet.Table) (role, *headed) {
	if h := findHeader(t, func(h *headed) bool { return h.ruleRole() != noRole || isCallList(h) }); h != nil {
		return cmp.Or(h.ruleRole(), timetableRole), h
	}
	switch {
	case findHeader(t, isDemandList) != nil || findHeader(t, isDemandMatrix) != nil:
		return demandRole, nil
	case findGrid(t) != nil:
		return timetableRole, nil
	case findHeader(t, isInfrastructure) != nil:
		return infrastructureRole, nil
	}
	return noRole, nil
}

// ruleRole returns the rules that a header opens, if any.
func (h *headed) ruleRole() role {
	ends := h.has(colFrom) && h.has(colTo)
	placed, ofTrain := h.has(colStation) || ends, h.has(colTrain, colRoute)
	switch {
	case h.has(colFromTrain) && h.has(colToTrain), ends && h.has(colStation) && h.has(colMin, colMax, colBreakCost):
		return connectionsRole
	case h.has(colStation) && h.has(colArrival, colDeparture, colTime):
		return noRole
	case ofTrain && h.has(colMinTurn, colMaxTurn):
		return turnaroundsRole
	case ofTrain && h.has(colStation) && h.has(colLatest) && !h.has(colEnd, colDuration):
		return departuresRole
	case placed && h.has(colTrain):
		if h.has(colStation) {
			return noRole
		}
	case placed && h.has(colExtra):
		return restrictionsRole
	case placed && h.has(colBegin) && !h.has(colPassengers, colHeadway), h.has(colStation) && slices.ContainsFunc(h.cells(colFrom), holdsTime):
		return closuresRole
	case placed && h.has(colTrack) && h.has(colLength, colTrackLength):
		return tracksRole
	}
	if h.has(colTrain, colLabel) && !h.has(colStation) && h.has(trainRuleColumns()...) && h.columnsOfTimes() < 2 {
		return trainsRole
	}
	return noRole
}

// columnsOfTimes counts the columns of unknown title that hold times, as a grid's do.
func (h *headed) columnsOfTimes() (count int) {
	for i := range h.header.Cells {
		if !slices.Contains(h.index[:], i) && slices.ContainsFunc(h.body, func(row sheet.Row) bool { return holdsTime(row.Cell(i)) }) {
			count++
		}
	}
	return count
}

// ruleTable is a table of rules.
type ruleTable struct {
	*headed
	role role
	// within says that it is a part of a timetable, which accounts for its columns.
	within bool
}

// kinds returns the kinds of problem that have such rules.
func (r role) kinds() []problem.Kind {
	switch r {
	case connectionsRole:
		return []problem.Kind{problem.Revision, problem.Periodic}
	case turnaroundsRole, departuresRole:
		return []problem.Kind{problem.Periodic}
	}
	return []problem.Kind{problem.Revision}
}

// kindOfRules returns the kind of problem that the tables of rules are for.
func (s *sideTables) kindOfRules() problem.Kind {
	kind := problem.Corridor
	for _, t := range s.rules {
		switch {
		case t.role != connectionsRole:
			return t.role.kinds()[0]
		case t.has(colFromDirection, colToDirection) || len(s.demand) > 0:
			kind = problem.Periodic
		case kind == problem.Corridor:
			kind = problem.Revision
		}
	}
	return kind
}

// keepRulesOf leaves out the tables of rules that a kind of problem does not have.
func (s *sideTables) keepRulesOf(kind problem.Kind, r *Result) {
	s.rules = slices.DeleteFunc(s.rules, func(t ruleTable) bool {
		foreign := !slices.Contains(t.role.kinds(), kind)
		if foreign {
			r.leaveOut(t.Name, fmt.Sprintf("%s, which a %s problem does not have (--kind %s)", t.role, kind, t.role.kinds()[0]))
		}
		return foreign
	})
}
