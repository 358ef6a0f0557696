package solfile

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strings"
)

// cplexSolution is the element CPLEXSolution.
type cplexSolution struct {
	Header struct {
		Objective string `xml:"objectiveValue,attr"`
		Status    string `xml:"solutionStatusString,attr"`
		Feasible  string `xml:"primalFeasible,attr"`
		Level     string `xml:"writeLevel,attr"`
	} `xml:"header"`
	Variables []struct {
		Name  string `xml:"name,attr"`
		Value string `xml:"value,attr"`
	} `xml:"variables>variable"`
}

// parseCPLEX reads the first solution in the file, which in a pool is the best.
func parseCPLEX(text string) (*listing, error) {
	solution, err := firstCPLEXSolution(text)
	if err != nil {
		return nil, fmt.Errorf("not a CPLEX solution: %w; %s", err, formatsRead)
	}
	if err := refusal(solution.Header.Status); err != nil {
		return nil, err
	}
	if solution.Header.Feasible == "0" {
		return nil, noSolution(solution.Header.Status)
	}
	// At these levels, of which the first is a MIP start's default, it writes the integers only.
	l := &listing{partial: solution.Header.Level == "2" || solution.Header.Level == "4"}
	l.state(solution.Header.Objective)
	for _, v := range solution.Variables {
		if err := l.addNamed(v.Name, v.Value); err != nil {
			return nil, err
		}
	}
	return l, nil
}

func firstCPLEXSolution(text string) (solution cplexSolution, err error) {
	decoder := xml.NewDecoder(strings.NewReader(text))
	decoder.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	for {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return solution, errors.New("there is no element CPLEXSolution")
		} else if err != nil {
			return solution, err
		}
		if start, ok := token.(xml.StartElement); ok && start.Name.Local == "CPLEXSolution" {
			err := decoder.DecodeElement(&solution, &start)
			return solution, err
		}
	}
}

func (l *listing) addNamed(name, value string) error {
	v, ok := parseFinite(value)
	if !ok || name == "" {
		return fmt.Errorf("variable %d: expected a name and a value, found %.100q and %.40q", len(l.entries)+1, name, value)
	}
	l.entries = append(l.entries, entry{name: name, value: v})
	return nil
}
