package solfile

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"strconv"
	"strings"
)

// jsonAnswer has the fields of Gurobi's, COPT's and MOSEK's JSON. Older versions
// of Gurobi put numbers in quotes.
type jsonAnswer struct {
	SolutionInfo *struct {
		Status, MipStatus, LpStatus int
		HasMipSol, HasLpSol         int
		ObjVal, BestObj, LpObjVal   json.Number
	}
	Vars []struct {
		VarName string
		X       json.Number
	}

	CoptVersion             string
	MIPSolution, LPSolution struct{ ColValue []float64 }

	Mosek map[string]struct {
		Prosta, Solsta string
		XX             []float64
	} `json:"Task/solutions"`
}

func parseJSON(text string) (*listing, error) {
	var file jsonAnswer
	switch err := json.Unmarshal([]byte(text), &file); {
	case err != nil && !strings.HasSuffix(strings.TrimSpace(text), "}"):
		return nil, errors.New("the file is cut off: it ends in the middle of the JSON")
	case err != nil:
		return nil, fmt.Errorf("this JSON is not a solver's solution: %w", err)
	case file.Mosek != nil:
		return file.mosek()
	case file.SolutionInfo == nil:
		return nil, errors.New(`this JSON is not a solver's solution: it has no "SolutionInfo", as that of Gurobi and COPT has`)
	case file.CoptVersion != "":
		return file.copt()
	default:
		return file.gurobi()
	}
}

func (f *jsonAnswer) gurobi() (*listing, error) {
	const infeasible, unbounded = 3, 5
	switch info := f.SolutionInfo; {
	case info.Status == infeasible:
		return nil, ErrInfeasible
	case info.Status == unbounded:
		return nil, ErrUnbounded
	case info.ObjVal == "":
		return nil, noSolution(strconv.Itoa(info.Status))
	}
	l := new(listing)
	l.state(f.SolutionInfo.ObjVal.String())
	for _, v := range f.Vars {
		if err := l.addNamed(v.VarName, v.X.String()); err != nil {
			return nil, err
		}
	}
	return l, nil
}

func (f *jsonAnswer) copt() (*listing, error) {
	const infeasible, unbounded = 2, 3
	switch info := f.SolutionInfo; {
	case info.HasMipSol == 1:
		return byPosition(f.MIPSolution.ColValue, info.BestObj), nil
	case info.HasLpSol == 1:
		return byPosition(f.LPSolution.ColValue, info.LpObjVal), nil
	case cmp.Or(info.MipStatus, info.LpStatus) == infeasible:
		return nil, ErrInfeasible
	case cmp.Or(info.MipStatus, info.LpStatus) == unbounded:
		return nil, ErrUnbounded
	default:
		return nil, noSolution(strconv.Itoa(cmp.Or(info.MipStatus, info.LpStatus)))
	}
}

func (f *jsonAnswer) mosek() (*listing, error) {
	for _, kind := range []string{"integer", "basic", "interior"} {
		if s, ok := f.Mosek[kind]; ok {
			return byPosition(s.XX, ""), mosekRefusal(s.Prosta, s.Solsta)
		}
	}
	return nil, noSolution("undefined")
}

func byPosition(values []float64, objective json.Number) *listing {
	l := &listing{positional: true}
	l.state(objective.String())
	for _, v := range values {
		l.entries = append(l.entries, entry{value: v})
	}
	return l
}
