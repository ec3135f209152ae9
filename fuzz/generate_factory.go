package fuzz

import (
	"cmp"

	"github.com/leanovate/gopter"

	"github.com/cddsolve/cddsolve/internal/sketch"
	"github.com/cddsolve/cddsolve/problem"
)

// The longest job of a factory unless Ranges say otherwise, which suits brute force, and the longest of all.
const defaultFactoryLength, maxFactoryLength problem.Time = 7, 1 << 24

// Factories generates valid values of type *problem.Factory: a shop of [Shops] with a mix of at least one rule.
//
// Some jobs have the length 0, on all machines or on a few. Changeovers break the triangle inequality, override each
// other, and may be free or hold within a family. Pauses meet breaks and dates. About one factory in five has no plan.
// Lengths are at most 7 unless the ranges say otherwise, and at most 2^24. Weights reach the limits of package problem.
//
// Its shrinker is that of Shops, and also drops rules and moves their numbers towards 0.
func Factories(ranges Ranges) gopter.Gen {
	ranges.MaxLength = min(cmp.Or(max(ranges.MaxLength, 0), defaultFactoryLength), maxFactoryLength)
	ranges = ranges.settled()
	return func(parameters *gopter.GenParameters) *gopter.GenResult {
		allowed := ^problem.Rules(0)
		if ranges.MaxJobs == 1 {
			allowed &^= problem.Precedence
		}
		factory := sketch.Draw(parameters.Rng.Intn, drawer{parameters.Rng, ranges}.shop(), allowed)
		// The rules lengthen the horizon, which can take a heavy shop past the limit of cost.
		for jobs := factory.Base().Jobs; factory.Validate() != nil; {
			for j := range jobs {
				jobs[j].Alpha, jobs[j].Beta = jobs[j].Alpha/2, jobs[j].Beta/2
			}
			factory.SetMoveCosts(0, 1)
		}
		return gopter.NewGenResult(factory, shrinkFactory)
	}
}
