package testinstance

import (
	"math/rand/v2"

	"github.com/cddsolve/cddsolve/internal/sketch"
	"github.com/cddsolve/cddsolve/problem"
)

// DrawFactory returns the seed's valid factory of 1 to most jobs: a shop like those of DrawShop, with small times, and the
// awkward mix of rules of sketch.Draw. It may have no plan. verify.BruteForceFactory mostly solves seven jobs in milliseconds.
func DrawFactory(seed uint64, most int) *problem.Factory {
	return DrawFactoryWith(seed, most, ^problem.Rules(0))
}

// DrawFactoryWith is DrawFactory with only some rules. With precedence there may be two jobs where most is 1.
func DrawFactoryWith(seed uint64, most int, allowed problem.Rules) *problem.Factory {
	random := rand.New(rand.NewPCG(seed, 3))
	return sketch.Draw(random.IntN, drawShop(random, most, 2, 3, 4, 6), allowed)
}

// Shuffled returns an equal factory whose jobs are in the seed's order.
func Shuffled(factory *problem.Factory, seed uint64) *problem.Factory {
	s := sketch.Of(factory)
	s.KeepJobs(rand.New(rand.NewPCG(seed, 4)).Perm(len(s.Jobs)))
	return s.Build()
}
