package proptest

import (
	"context"

	"github.com/cddsolve/cddsolve/internal/sketch"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver"
)

// SolveFactory is SolveShop for a factory.
func SolveFactory(factory *problem.Factory, options solver.Options) (solver.FactoryResult, error) {
	options.Threads = max(options.Threads, 1)
	if options.WorkLimit == 0 {
		options.WorkLimit = 200_000_000
	}
	return solver.SolveFactory(context.Background(), factory, solver.FactoryOptions{Options: options})
}

// FactoryOf reads any bytes as a valid factory with small numbers. The first are a shop in the layout of ShopOf, and each
// of the second is one choice of sketch.Draw.
func FactoryOf(shopData, choices []byte, maxJobs int) *problem.Factory {
	const scales, firstJobAt = 4, 6 + 3*3
	data := make([]byte, max(len(shopData), firstJobAt+1))
	copy(data, shopData)
	data[scales], data[scales+1] = 0, 0
	s := Bytes(choices)
	return sketch.Draw(func(n int) int { return int(s.Next()) % n }, ShopOf(data, maxJobs), ^problem.Rules(0))
}
