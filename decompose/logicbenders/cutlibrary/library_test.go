package cutlibrary_test

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/sync/errgroup"

	"github.com/railmilp/railmilp/decompose/logicbenders"
	"github.com/railmilp/railmilp/decompose/logicbenders/cutlibrary"
	"github.com/railmilp/railmilp/internal/test/testproblems"
	"github.com/railmilp/railmilp/problem/dispatch"
)

func line() *dispatch.Problem { return testproblems.Line{Loops: 1, Coming: 2, Interval: 100}.Problem() }

// scenario has so many cuts, each of one path whose length is the delay.
func scenario(delay int64, cuts int) cutlibrary.Scenario {
	s := cutlibrary.Scenario{Name: fmt.Sprint(delay), Earliest: []int64{delay}}
	for range cuts {
		s.Cuts = append(s.Cuts, logicbenders.Cut{Paths: []logicbenders.Path{{From: 1, To: 2, Length: delay}}})
	}
	return s
}

func stored(t *testing.T) (path string, data []byte) {
	t.Helper()
	path = filepath.Join(t.TempDir(), "cuts.json")
	if err := cutlibrary.Add(t.Context(), path, cutlibrary.FingerprintOf(line()), scenario(4711, 1)); err != nil {
		t.Fatal(err)
	}
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return path, data
}

func wantRefused(t *testing.T, path string, data []byte, p *dispatch.Problem, reason string) {
	t.Helper()
	if err := os.WriteFile(path, data, 0o600); err != nil {
		t.Fatal(err)
	}
	err := cutlibrary.Add(t.Context(), path, cutlibrary.FingerprintOf(p), scenario(1, 1))
	if after, _ := os.ReadFile(path); err == nil || !strings.Contains(err.Error(), reason) || !bytes.Equal(after, data) {
		t.Errorf("want a refusal for %q that changes nothing, got %v", reason, err)
	}
}

func TestOnlyEarliestTimesMayDiffer(t *testing.T) {
	path, data := stored(t)
	end := dispatch.End{Operations: []int{0}}
	for reason, change := range map[string]func(*dispatch.Problem){
		"trains (2, not 3)": func(p *dispatch.Problem) { p.Trains = append(p.Trains, p.Trains[0]) },
		"routes":            func(p *dispatch.Problem) { p.Trains[0][0].Successors = []int{1, 2, 3} },
		"running times":     func(p *dispatch.Problem) { p.Trains[0][1].MinDuration-- },
		"release times":     func(p *dispatch.Problem) { p.Trains[0][1].Resources[0].ReleaseTime++ },
		"latest times":      func(p *dispatch.Problem) { p.Trains[0][1].StartUB = new(int64(999)) },
		"costs":             func(p *dispatch.Problem) { p.Objective[0].Coeff++ },
		"connections":       func(p *dispatch.Problem) { p.Connections = []dispatch.Connection{{From: end, To: end}} },
	} {
		p := line()
		change(p)
		wantRefused(t, path, data, p, reason)
	}
	p := line()
	p.Trains[1][2].StartLB, p.Note = 900, "Tuesday"
	if _, err := cutlibrary.ReadFor(path, cutlibrary.FingerprintOf(p)); err != nil {
		t.Error(err)
	}
}

func TestDamageIsRefusedButLayoutIsNot(t *testing.T) {
	path, data := stored(t)
	wantRefused(t, path, data[:len(data)/2], line(), "damaged")
	wantRefused(t, path, bytes.ReplaceAll(data, []byte("4711"), []byte("4712")), line(), "checksum")
	wantRefused(t, path, []byte(`{"trains": []}`), line(), "no cut library")
	wantRefused(t, path, []byte(`{"format": "railmilp cut library", "version": 2, "scenarios": 1}`), line(), "version 2")
	if err := os.WriteFile(path, append([]byte("\ufeff"), bytes.ReplaceAll(data, []byte("\n"), []byte("\r\n"))...), 0o600); err != nil {
		t.Fatal(err)
	}
	if _, err := cutlibrary.Read(path); err != nil {
		t.Error(err)
	}
}

func TestWritersAtOnceLoseNothing(t *testing.T) {
	path, timetable := filepath.Join(t.TempDir(), "cuts.json.gz"), cutlibrary.FingerprintOf(line())
	var group errgroup.Group
	for i := range int64(16) {
		group.Go(func() error { return cutlibrary.Add(t.Context(), path, timetable, scenario(i%12, 3)) })
	}
	if err := group.Wait(); err != nil {
		t.Fatal(err)
	}
	if l, err := cutlibrary.Read(path); err != nil || len(l.Scenarios) != 12 {
		t.Errorf("%+v, %v", l, err)
	}
}

func TestMixReplacesAndAddsItsShares(t *testing.T) {
	from := map[int64]int{}
	for _, cut := range cutlibrary.Mix(scenario(1, 10), []cutlibrary.Scenario{scenario(2, 50)}, 30, 200, 1).Cuts {
		from[cut.Paths[0].Length]++
	}
	if from[1] != 7 || from[2] != 23 {
		t.Errorf("cuts by scenario: %v", from)
	}
}

func ExamplePicker() {
	days := []cutlibrary.Scenario{{Name: "Monday", Earliest: []int64{900, 4000}}, {Name: "Tuesday", Earliest: []int64{300, 1400}}}
	var picker cutlibrary.Picker
	for _, m := range picker.Pick(picker.Rank(days, []int64{0, 1000})) {
		fmt.Printf("%s: %.0f s, %.4f\n", m.Name, m.Euclid, m.Dice)
	}
	fmt.Println(len(picker.Pick(picker.Rank(days, []int64{2000, 1000}))), "are close to another day")
	// Output:
	// Tuesday: 500 s, 0.9180
	// 0 are close to another day
}
