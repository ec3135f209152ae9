package localsearch

import (
	"context"

	"github.com/cddsolve/cddsolve/internal/shop/localsearch/factory"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

// Knows returns the rules that the search honours, which makes the method a plugin.FactoryMethod.
func (Method) Knows() problem.Rules {
	return problem.Pauses | problem.Changeovers | problem.Deadlines | problem.Pins | problem.Precedence | problem.PreviousPlan
}

// FitsFactory accepts every factory.
func (Method) FitsFactory(*problem.Factory, plugin.Limits) error { return nil }

// RunFactory searches until it is stopped. Without a deadline it also ends once longer searches have stopped paying.
func (Method) RunFactory(ctx context.Context, task plugin.FactoryTask) error {
	return factory.Improve(ctx, task)
}
