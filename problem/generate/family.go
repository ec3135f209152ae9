package generate

import (
	"fmt"
	"math/bits"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"

	"github.com/cddsolve/cddsolve/problem"
)

// Family names a distribution of jobs, shops or factories. Families and NaturalFamilies list those of jobs.
// The name of a family of shops joins Features with "+", as in "m3+d5+release+b2". One of FactoryFeatures makes it
// a family of factories, as in "moulder+m12".
type Family string

// span is a range of integers, both ends included.
type span struct{ low, high int64 }

// origin says what a drawn penalty is added to.
type origin int

const (
	fromZero origin = iota
	fromLength
	fromAlpha
)

type penalty struct {
	origin origin
	span
}

// recipe is how a family draws its jobs.
type recipe struct {
	family      Family
	description string
	draw        func(source *rand.PCG) problem.Job
}

// uniform draws the length and both penalties from their ranges.
func uniform(family Family, length span, alpha, beta penalty) recipe {
	return recipe{family, fmt.Sprintf("p %v, alpha %v, beta %v", length, alpha, beta), func(source *rand.PCG) (job problem.Job) {
		job.Length = problem.Time(length.draw(source))
		job.Alpha = alpha.drawFor(&job, source)
		job.Beta = beta.drawFor(&job, source)
		return job
	}}
}

func between(low, high int64) penalty    { return penalty{fromZero, span{low, high}} }
func near(o origin, reach int64) penalty { return penalty{o, span{-reach, reach}} }

// recipes are built once, since every look-up of a name reads them.
var recipes = sync.OnceValue(func() []recipe {
	return []recipe{
		uniform("bf", span{1, 20}, between(1, 10), between(1, 15)),
		// The long-job benchmark of Falq, Fouilhoux and Kedad-Sidhoum.
		uniform("long100", span{10, 100}, between(1, 20), between(1, 20)),
		uniform("long200", span{20, 200}, between(1, 20), between(1, 20)),
		uniform("long300", span{30, 300}, between(1, 20), between(1, 20)),
		uniform("wide", span{1, 1_000_000}, between(1, 1000), between(1, 1000)),
		uniform("symmetric", span{1, 100}, between(1, 15), near(fromAlpha, 0)),
		uniform("unit", span{1, 100}, between(1, 1), between(1, 1)),
		uniform("unitwide", span{1, 1_000_000}, between(1, 1), between(1, 1)),
		uniform("constant", span{1, 100}, between(2, 2), between(5, 5)),
		uniform("correlated", span{1, 100}, between(10, 100), near(fromAlpha, 5)),
		uniform("proportional", span{1, 100}, near(fromLength, 0), near(fromLength, 0)),
		uniform("nearprop", span{10, 100}, near(fromLength, 5), near(fromLength, 5)),
		uniform("classes", span{1, 100}, between(1, 2), between(1, 3)),
		uniform("zeros", span{1, 20}, between(0, 3), between(0, 3)),
	}
})

// Families returns the families of jobs whose numbers are drawn uniformly.
func Families() []Family {
	return namesOf(recipes())
}

func namesOf(recipes []recipe) []Family {
	var families []Family
	for _, r := range recipes {
		families = append(families, r.family)
	}
	return families
}

func (f Family) recipe() (recipe, error) {
	var names []string
	for _, r := range slices.Concat(recipes(), naturalRecipes()) {
		if r.family == f {
			return r, nil
		}
		names = append(names, string(r.family))
	}
	return recipe{}, fmt.Errorf("unknown family %q; the families are %s", string(f), strings.Join(names, ", "))
}

// Describe returns the ranges from which a family of jobs draws, or "" for any other name.
func (f Family) Describe() string {
	r, err := f.recipe()
	if err != nil {
		return ""
	}
	return r.description
}

// Jobs draws n jobs. It fails for an unknown family, and for an n that passes the limits of package problem.
func (f Family) Jobs(n int, seed uint64) ([]problem.Job, error) {
	r, err := f.recipe()
	if err != nil {
		return nil, err
	}
	jobs, _, err := r.jobs(n, seed)
	if err != nil {
		return nil, err
	}
	if err := (&problem.Instance{Jobs: jobs}).Validate(); err != nil {
		return nil, fmt.Errorf("family %s with %d jobs: %w", f, n, err)
	}
	return jobs, nil
}

// jobs also returns the stream, for what a shop draws next.
func (r recipe) jobs(n int, seed uint64) ([]problem.Job, *rand.PCG, error) {
	if err := checkJobCount(n); err != nil {
		return nil, nil, err
	}
	source := rand.NewPCG(seed, uint64(n))
	jobs := make([]problem.Job, n)
	for j := range jobs {
		jobs[j] = r.draw(source)
	}
	return jobs, source, nil
}

func checkJobCount(n int) error {
	if n < 0 || n > problem.MaxJobs {
		return fmt.Errorf("the number of jobs must be from 0 to %d, not %d", problem.MaxJobs, n)
	}
	return nil
}

// draw uses only the raw stream, which the PCG algorithm fixes, so no change to rand.Rand can alter a benchmark.
// The bias of the multiplication is below 2^-44.
func (s span) draw(source *rand.PCG) int64 {
	offset, _ := bits.Mul64(source.Uint64(), uint64(s.high-s.low+1))
	return s.low + int64(offset)
}

func (p penalty) drawFor(job *problem.Job, source *rand.PCG) problem.Weight {
	weight := problem.Weight(p.draw(source))
	switch p.origin {
	case fromLength:
		weight += problem.Weight(job.Length)
	case fromAlpha:
		weight += job.Alpha
	}
	return weight
}

func (s span) String() string {
	if s.low == s.high {
		return fmt.Sprint(s.low)
	}
	return fmt.Sprintf("%d..%d", s.low, s.high)
}

func (p penalty) String() string {
	if p.origin == fromZero {
		return p.span.String()
	}
	base := "p"
	if p.origin == fromAlpha {
		base = "alpha"
	}
	if p.high == 0 {
		return "= " + base
	}
	return fmt.Sprintf("= %s ± %d", base, p.high)
}
