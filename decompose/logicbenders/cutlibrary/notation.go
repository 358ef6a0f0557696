package cutlibrary

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/railmilp/railmilp/decompose/logicbenders"
	"github.com/railmilp/railmilp/formulate/disjunctive"
)

// formatTimes ends each time with a comma, and leaves out the zeros: "21600,,,21660,".
func formatTimes(times []int64) string {
	var text []byte
	for _, t := range times {
		if t != 0 {
			text = strconv.AppendInt(text, t, 10)
		}
		text = append(text, ',')
	}
	return string(text)
}

func parseTimes(text string) ([]int64, error) {
	times := make([]int64, 0, strings.Count(text, ","))
	for text != "" {
		if text[0] == ',' {
			times, text = append(times, 0), text[1:]
			continue
		}
		field, rest, ended := strings.Cut(text, ",")
		t, err := strconv.ParseInt(field, 10, 64)
		if err != nil || !ended {
			return nil, fmt.Errorf("%.20q is no time with a comma after it", field)
		}
		times, text = append(times, t), rest
	}
	return times, nil
}

// formatCut writes a word for each route, "if:3", and for each path, "861>3287:343".
// An end that lies at an earliest or latest time has its choice: "861@0>3287@12:343".
func formatCut(cut logicbenders.Cut) string {
	end := func(e disjunctive.Event, under *disjunctive.Choice) string {
		if under == nil {
			return fmt.Sprint(e)
		}
		return fmt.Sprintf("%d@%d", e, *under)
	}
	var words []string
	for _, c := range cut.If {
		words = append(words, fmt.Sprintf("if:%d", c))
	}
	for _, p := range cut.Paths {
		words = append(words, fmt.Sprintf("%s>%s:%d", end(p.From, p.Earliest), end(p.To, p.Latest), p.Length))
	}
	return strings.Join(words, " ")
}

func parseCut(text string) (logicbenders.Cut, error) {
	cut := logicbenders.Cut{Paths: make([]logicbenders.Path, 0, strings.Count(text, ">"))}
	for word := range strings.FieldsSeq(text) {
		var err error
		if number, isRoute := strings.CutPrefix(word, "if:"); isRoute {
			var choice int64
			choice, err = strconv.ParseInt(number, 10, 32)
			cut.If = append(cut.If, disjunctive.Choice(choice))
		} else {
			var path logicbenders.Path
			path, err = parsePath(word)
			cut.Paths = append(cut.Paths, path)
		}
		if err != nil {
			return cut, fmt.Errorf("%.40q is neither a route nor a path", word)
		}
	}
	return cut, nil
}

func parsePath(word string) (p logicbenders.Path, err error) {
	ends, length, _ := strings.Cut(word, ":")
	from, to, _ := strings.Cut(ends, ">")
	var fromErr, toErr error
	p.From, p.Earliest, fromErr = parseEnd(from)
	p.To, p.Latest, toErr = parseEnd(to)
	p.Length, err = strconv.ParseInt(length, 10, 64)
	return p, errors.Join(fromErr, toErr, err)
}

func parseEnd(text string) (e disjunctive.Event, under *disjunctive.Choice, err error) {
	eventText, choiceText, hasChoice := strings.Cut(text, "@")
	event, err := strconv.ParseInt(eventText, 10, 32)
	if err != nil || !hasChoice {
		return disjunctive.Event(event), nil, err
	}
	choice, err := strconv.ParseInt(choiceText, 10, 32)
	return disjunctive.Event(event), new(disjunctive.Choice(choice)), err
}
