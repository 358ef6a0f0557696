// Package regions splits the resources of a dispatch problem into geographic
// regions, from a file or from how the trains use them.
package regions

import (
	"errors"
	"fmt"
	"slices"

	"github.com/railmilp/railmilp/formulate/disjunctive"
	"github.com/railmilp/railmilp/internal/files/jsonfile"
	"github.com/railmilp/railmilp/internal/suggest"
)

// Region is a set of resources whose orders are decided together.
type Region struct {
	Name      string   `json:"name,omitempty"`
	Resources []string `json:"resources" required:"true"`
}

// MaxListed is the most regions that a split may list.
const MaxListed = 1000

const fileVersion = 1

type file struct {
	Version *int     `json:"version,omitempty"`
	Regions []Region `json:"regions" required:"true"`
}

// Read reads a file of regions, and checks it against a program's resources.
func Read(path string, p *disjunctive.Program) ([]Region, error) {
	data, err := jsonfile.Read(path)
	if err != nil {
		return nil, err
	}
	var f file
	switch err = jsonfile.Decode(data, &f); {
	case err != nil:
	case f.Version != nil && *f.Version != fileVersion:
		err = fmt.Errorf("version: it is %d, but this railmilp reads version %d", *f.Version, fileVersion)
	case len(f.Regions) == 0:
		err = errors.New("regions: there is none")
	default:
		_, _, err = Assign(p, f.Regions)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return f.Regions, nil
}

// Assign returns the region of each of a program's resources, and the number of
// regions, which is at least one. The resources that no region lists form one more.
func Assign(p *disjunctive.Program, regions []Region) (regionOf []int, count int, err error) {
	if len(regions) > MaxListed {
		return nil, 0, fmt.Errorf("regions: there are %d, over the limit of %d", len(regions), MaxListed)
	}
	index, names := map[string]int{}, make([]string, len(p.Resources))
	for r, resource := range p.Resources {
		index[resource.Name], names[r] = r, resource.Name
	}
	rest := len(regions)
	regionOf = slices.Repeat([]int{rest}, len(p.Resources))
	for i, region := range regions {
		for k, name := range region.Resources {
			r, known := index[name]
			if !known {
				return nil, 0, fmt.Errorf("regions[%d].resources[%d]: no train uses %q%s", i, k, name, suggest.Hint(name, names))
			}
			if regionOf[r] != rest && regionOf[r] != i {
				return nil, 0, fmt.Errorf("regions[%d].resources[%d]: %q is also in regions[%d]; a resource lies in one region", i, k, name, regionOf[r])
			}
			regionOf[r] = i
		}
	}
	if rest == 0 || slices.Contains(regionOf, rest) {
		return regionOf, rest + 1, nil
	}
	return regionOf, rest, nil
}
