package linecolumns_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/railmilp/railmilp/formulate"
	"github.com/railmilp/railmilp/formulate/linepacking"
	"github.com/railmilp/railmilp/formulate/pesp"
	"github.com/railmilp/railmilp/internal/files/jsonfile"
	"github.com/railmilp/railmilp/internal/index/linecolumns"
	"github.com/railmilp/railmilp/internal/index/network"
	"github.com/railmilp/railmilp/internal/test/periodictest"
	"github.com/railmilp/railmilp/internal/test/testenv"
	"github.com/railmilp/railmilp/problem/periodic"
	"github.com/railmilp/railmilp/writers"
)

// models returns both models of the stored problem, each with its solution as the start.
func models(t testing.TB) (j *network.Journeys, event, lines *formulate.Formulation) {
	t.Helper()
	must := func(err error) {
		if t.Helper(); err != nil {
			t.Fatal(err)
		}
	}
	p := periodictest.Read(t, testenv.Root("testdata", "stored", "v1", "periodic.json"))
	data, err := jsonfile.Read(testenv.Root("testdata", "stored", "v1", "periodic.solution.json"))
	must(err)
	parsed, err := p.ParseSolution(data)
	must(err)
	s, _ := parsed.(*periodic.Solution)
	event, err = pesp.Build(t.Context(), p, pesp.Options{Start: s})
	must(err)
	lines, err = linepacking.Build(t.Context(), p, []*periodic.Solution{s}, linepacking.Options{})
	must(err)
	return network.NewJourneys(network.New(p)), event, lines
}

func TestRecordReadsAnswersAndNamesTheirFaults(t *testing.T) {
	j, event, lines := models(t)
	for _, c := range []struct {
		f            *formulate.Formulation
		column, want string
		value        float64
	}{
		{f: event},
		{f: lines},
		{event, "depart(R2,Market,Junction)", "R2 out leaves Market at 90 s, which is off the 60 s grid", 1.5},
		{event, "depart(R2,Market,Junction)", "off the 60 s grid", math.NaN()},
		{event, "depart(R2,Market,Junction)", "R2 out, at Market", 30},
		{event, "lane(R2,Harbour,Market)", "R2 out leaves Harbour on lane 1.5", 0.5},
		{lines, "path(R2,Harbour,Market,0)", "R2 out takes 0.5 of a path", 0.5},
		{lines, "path(R2,Harbour,Market,0)", "do not choose one path for R2 out", 0},
	} {
		read, err := linecolumns.Recorded(j, c.f.Record(), c.f.Model.NumCols())
		if err != nil {
			t.Fatal(err)
		}
		values := slices.Clone(c.f.Start)
		if c.column != "" {
			values[slices.Index(writers.ColumnNames(c.f.Model), c.column)] = c.value
		}
		switch s, err := read.Decode(values); {
		case c.want == "" && (err != nil || s.Objective() != 2973000):
			t.Errorf("got %v, %v", s, err)
		case c.want != "" && (err == nil || !strings.Contains(err.Error(), c.want)):
			t.Errorf("got %v, want %q", err, c.want)
		}
	}
}

func TestDamagedRecordIsRefused(t *testing.T) {
	j, event, lines := models(t)
	for _, record := range []string{"", "{}", `{"departs":[0],"lanes":[-1]}`, `{"paths":[[[{"t":60}]]]}`, `{"paths":[[[]]]}`, string(event.Record()), string(lines.Record())} {
		if _, err := linecolumns.Recorded(j, []byte(record), 3); err == nil {
			t.Errorf("%q passes for a model of three columns", record)
		}
	}
}

func FuzzRecord(f *testing.F) {
	j, event, lines := models(f)
	f.Add(event.Record())
	f.Add(lines.Record())
	ones := slices.Repeat([]float64{1}, event.Model.NumCols())
	f.Fuzz(func(t *testing.T, record []byte) {
		read, err := linecolumns.Recorded(j, record, len(ones))
		if err != nil {
			return
		}
		if s, err := read.Decode(ones); err == nil && !j.Net.Problem.Check(s).OK() {
			t.Errorf("%q gives a timetable that breaks a rule", record)
		}
	})
}
