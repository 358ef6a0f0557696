package cutlibrary

import (
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/railmilp/railmilp/decompose/logicbenders"
	"github.com/railmilp/railmilp/formulate/disjunctive"
)

func TestTheNotationOfAScenario(t *testing.T) {
	got, err := stored{Earliest: ",21600,,", Cuts: []string{"if:3 8@0>5:343 7>9@12:0", ""}}.parse()
	want := Scenario{Earliest: []int64{0, 21600, 0}, Cuts: []logicbenders.Cut{{If: []disjunctive.Choice{3}, Paths: []logicbenders.Path{
		{From: 8, To: 5, Length: 343, Earliest: new(disjunctive.Always)}, {From: 7, To: 9, Latest: new(disjunctive.Choice(12))},
	}}, {}}}
	if diff := cmp.Diff(want, got, cmpopts.EquateEmpty()); err != nil || diff != "" {
		t.Error(err, diff)
	}
	for _, text := range []string{"if:", "1>2", "1:2", "1@>2:3", "1>2:3:4", "1>99999999999:3"} {
		if cut, err := parseCut(text); err == nil {
			t.Errorf("%q is read as %+v", text, cut)
		}
	}
}

// The checksum keeps a fuzzer of whole files away from the notation.
func FuzzNotation(f *testing.F) {
	f.Add(",21600,,", "if:3 8@0>5:343 7>9@12:0")
	f.Fuzz(func(t *testing.T, times, cut string) {
		first, err := stored{Earliest: times, Cuts: []string{cut}}.parse()
		if err != nil {
			return
		}
		second, err := stored{Earliest: formatTimes(first.Earliest), Cuts: []string{formatCut(first.Cuts[0])}}.parse()
		if diff := cmp.Diff(first, second); err != nil || diff != "" {
			t.Error(err, diff)
		}
	})
}
