package generate

import (
	"math/rand/v2"

	"github.com/cddsolve/cddsolve/problem"
)

// NaturalFamilies returns the families of jobs that are shaped like a workshop's: lengths in seconds, and few
// different penalties.
func NaturalFamilies() []Family { return namesOf(naturalRecipes()) }

func naturalRecipes() []recipe {
	byLength := func(length problem.Time) problem.Job {
		return problem.Job{Length: length, Alpha: problem.Weight(length), Beta: 5 * problem.Weight(length)}
	}
	return []recipe{
		{"oneclass", "p about 1800, with a long tail, alpha 137, beta 1250", func(source *rand.PCG) problem.Job {
			return problem.Job{Length: skewedLength(source), Alpha: 137, Beta: 1250}
		}},
		{"rush", "p as in oneclass, alpha 1, beta 2, or 20 for one job in 20", func(source *rand.PCG) problem.Job {
			job := problem.Job{Length: skewedLength(source), Alpha: 1, Beta: 2}
			if (span{1, 20}).draw(source) == 1 {
				job.Beta = 20
			}
			return job
		}},
		{"bylength", "p as in oneclass, alpha = p, beta = 5p", func(source *rand.PCG) problem.Job {
			return byLength(skewedLength(source))
		}},
		{"oneproduct", "p 13700..15100, alpha = p, beta = 5p", func(source *rand.PCG) problem.Job {
			return byLength(problem.Time(span{13_700, 15_100}.draw(source)))
		}},
		{"products", "three products, each with its own penalties and p ± 5%", func(source *rand.PCG) problem.Job {
			products := [...]problem.Job{{Length: 1500, Alpha: 4, Beta: 25}, {Length: 16_000, Alpha: 1, Beta: 12}, {Length: 20_000, Alpha: 9, Beta: 40}}
			job := products[span{0, 2}.draw(source)]
			reach := int64(job.Length) / 20
			job.Length += problem.Time(span{-reach, reach}.draw(source))
			return job
		}},
	}
}

// skewedLength is nearly log-normal. It multiplies uniform draws, as math.Exp rounds differently between platforms.
func skewedLength(source *rand.PCG) problem.Time {
	length := int64(1)
	for range 4 {
		length *= span{2800, 11_000}.draw(source)
	}
	return problem.Time(length / 1e12)
}
