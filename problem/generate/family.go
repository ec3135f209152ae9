package generate

import (
	"fmt"
	"math/bits"
	"math/rand/v2"
	"strings"

	"github.com/cddsolve/cddsolve/problem"
)

// Family names a distribution of jobs. Families lists them, and Describe gives the ranges of each.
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

type recipe struct {
	family      Family
	length      span
	alpha, beta penalty
}

func recipes() []recipe {
	between := func(low, high int64) penalty { return penalty{fromZero, span{low, high}} }
	near := func(o origin, reach int64) penalty { return penalty{o, span{-reach, reach}} }
	return []recipe{
		{"bf", span{1, 20}, between(1, 10), between(1, 15)},
		// The long-job benchmark of Falq, Fouilhoux and Kedad-Sidhoum.
		{"long100", span{10, 100}, between(1, 20), between(1, 20)},
		{"long200", span{20, 200}, between(1, 20), between(1, 20)},
		{"long300", span{30, 300}, between(1, 20), between(1, 20)},
		{"wide", span{1, 1_000_000}, between(1, 1000), between(1, 1000)},
		{"symmetric", span{1, 100}, between(1, 15), near(fromAlpha, 0)},
		{"unit", span{1, 100}, between(1, 1), between(1, 1)},
		{"unitwide", span{1, 1_000_000}, between(1, 1), between(1, 1)},
		{"constant", span{1, 100}, between(2, 2), between(5, 5)},
		{"correlated", span{1, 100}, between(10, 100), near(fromAlpha, 5)},
		{"proportional", span{1, 100}, near(fromLength, 0), near(fromLength, 0)},
		{"nearprop", span{10, 100}, near(fromLength, 5), near(fromLength, 5)},
		{"classes", span{1, 100}, between(1, 2), between(1, 3)},
		{"zeros", span{1, 20}, between(0, 3), between(0, 3)},
	}
}

// Families returns every family.
func Families() []Family {
	var families []Family
	for _, r := range recipes() {
		families = append(families, r.family)
	}
	return families
}

func (f Family) recipe() (recipe, error) {
	var names []string
	for _, r := range recipes() {
		if r.family == f {
			return r, nil
		}
		names = append(names, string(r.family))
	}
	return recipe{}, fmt.Errorf("unknown family %q; the families are %s", string(f), strings.Join(names, ", "))
}

// Describe returns the ranges from which the family draws uniformly, or "" for an unknown family.
func (f Family) Describe() string {
	r, err := f.recipe()
	if err != nil {
		return ""
	}
	return fmt.Sprintf("p %v, alpha %v, beta %v", r.length, r.alpha, r.beta)
}

// Jobs draws n jobs. It fails for an unknown family, and for an n that passes the limits of package problem.
func (f Family) Jobs(n int, seed uint64) ([]problem.Job, error) {
	r, err := f.recipe()
	if err != nil {
		return nil, err
	}
	if n < 0 || n > problem.MaxJobs {
		return nil, fmt.Errorf("the number of jobs must be from 0 to %d, not %d", problem.MaxJobs, n)
	}
	source := rand.NewPCG(seed, uint64(n))
	jobs := make([]problem.Job, n)
	for j := range jobs {
		job := &jobs[j]
		job.Length = problem.Time(r.length.draw(source))
		job.Alpha = r.alpha.drawFor(job, source)
		job.Beta = r.beta.drawFor(job, source)
	}
	if err := (&problem.Instance{Jobs: jobs}).Validate(); err != nil {
		return nil, fmt.Errorf("family %s with %d jobs: %w", f, n, err)
	}
	return jobs, nil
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
