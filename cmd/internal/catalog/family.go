package catalog

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/cddsolve/cddsolve/internal/suggest"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format"
	"github.com/cddsolve/cddsolve/problem/generate"
)

// ORLibrary stands beside the seeded families. Its seed is the number k of a job list, from 1.
const ORLibrary generate.Family = "orlib"

// ORLibraryLists is how many job lists of each size were published.
const ORLibraryLists = 10

// ORLibrarySizes returns the published numbers of jobs.
func ORLibrarySizes() []int { return []int{10, 20, 50, 100, 200, 500, 1000} }

// Families returns ORLibrary and the seeded families of jobs. Their lists have no due date.
func Families() []generate.Family {
	return slices.Concat([]generate.Family{ORLibrary}, generate.Families(), generate.NaturalFamilies())
}

// OfShops reports whether a family draws whole shops or factories, with their due dates.
func OfShops(family generate.Family) bool { return !slices.Contains(Families(), family) }

// ParseFamily returns the family of jobs, shops or factories that a user names, or an error that suggests the nearest.
func ParseFamily(word string) (generate.Family, error) {
	family := generate.Family(strings.ToLower(word))
	err := family.Check()
	if err == nil || family == ORLibrary {
		return family, nil
	}
	parts := strings.Split(string(family), "+")
	if slices.Contains(parts, string(ORLibrary)) {
		return "", fmt.Errorf("%s takes no features; give it machines and breaks with --machines and --break", ORLibrary)
	}
	names := Families()
	for _, feature := range slices.Concat(generate.Features(), generate.FactoryFeatures()) {
		names = append(names, generate.Family(feature.Name))
	}
	for _, part := range parts {
		// The fault of a part such as m0 lies in its number, which err explains.
		if generate.Family(part).Check() != nil && generate.Family(strings.TrimRight(part, "0123456789k")+"1").Check() != nil {
			_, err = suggest.Choose("family or feature", part, names)
			break
		}
	}
	return "", err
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

// Write generates one job list, shop or factory of any family, and writes it as a file that the readers take.
func Write(w io.Writer, family generate.Family, n, seed int) error {
	if OfShops(family) {
		factory, err := family.Factory(n, uint64(seed))
		if err != nil {
			return err
		}
		return format.WriteFactories(w, format.JSON, []*format.Factory{{Factory: factory}})
	}
	jobs, err := Jobs(family, n, seed)
	if err != nil {
		return err
	}
	return format.WriteJobs(w, format.ORLibrary, []format.JobList{{Jobs: jobs}})
}
