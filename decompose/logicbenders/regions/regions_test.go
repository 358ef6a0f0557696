package regions_test

import (
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/railmilp/railmilp/decompose/logicbenders/regions"
	"github.com/railmilp/railmilp/formulate/disjunctive"
	"github.com/railmilp/railmilp/internal/test/testproblems"
)

func TestFindKeepsStationsWholeWhateverTheTimes(t *testing.T) {
	p := testproblems.Line{Loops: 60, Coming: 4, Interval: 100}.Problem()
	program := disjunctive.FromDispatch(p)
	p.Trains[0][5].StartLB = 5000
	for asked, want := range map[int]int{0: regions.MaxFound, 1: 1, 7: 7} {
		found := regions.Find(program, asked)
		if _, count, err := regions.Assign(program, found); err != nil || count != want || len(found) != want {
			t.Errorf("asked for %d: %d regions, %v", asked, count, err)
		}
		for _, r := range found {
			for _, name := range r.Resources {
				if number, isLoop := strings.CutPrefix(name, "loop"); isLoop && !slices.Contains(r.Resources, "main"+number) {
					t.Errorf("asked for %d: %s is parted from its main track", asked, name)
				}
			}
		}
		if !reflect.DeepEqual(found, regions.Find(disjunctive.FromDispatch(p), asked)) {
			t.Errorf("asked for %d: a delay changes the regions", asked)
		}
	}
}

func ExampleAssign() {
	program := disjunctive.FromDispatch(testproblems.Line{Loops: 1, Coming: 2, Interval: 100}.Problem())
	_, count, _ := regions.Assign(program, []regions.Region{{Name: "station", Resources: []string{"main0", "loop0"}}})
	fmt.Println(count, "regions")
	_, _, err := regions.Assign(program, []regions.Region{{Resources: []string{"main0"}}, {Resources: []string{"main0"}}})
	fmt.Println(err)
	// Output:
	// 2 regions
	// regions[1].resources[0]: "main0" is also in regions[0]; a resource lies in one region
}
