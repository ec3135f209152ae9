package catalog

import (
	"fmt"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/generate"
)

// ORLibrary stands beside the seeded families. Its seed is the number k of a job list, from 1.
const ORLibrary generate.Family = "orlib"

// ORLibraryLists is how many job lists of each size were published.
const ORLibraryLists = 10

// ORLibrarySizes returns the published numbers of jobs.
func ORLibrarySizes() []int { return []int{10, 20, 50, 100, 200, 500, 1000} }

// Families returns ORLibrary and the seeded families.
func Families() []generate.Family {
	return append([]generate.Family{ORLibrary}, generate.Families()...)
}

// Jobs generates one job list of any of Families.
func Jobs(family generate.Family, n, seed int) ([]problem.Job, error) {
	if family != ORLibrary {
		return family.Jobs(n, uint64(seed))
	}
	if jobs := generate.ORLibrary(n, seed); jobs != nil {
		return jobs, nil
	}
	return nil, fmt.Errorf("%s has no list %d of %d jobs; both count from 1", ORLibrary, seed, n)
}
