// Package factory finds good plans for a factory by simulated annealing on its disjunctive graph. It proves nothing.
//
// Most moves exchange two segments of lanes, of which one may be empty. That covers inserting and swapping jobs, runs of
// one family and whole tails, on one machine or two. The graph's flows estimate a move in about constant time, and only
// one that passes the estimate gets a trial. Deadlines and pins are a penalty, which rises while they are missed.
//
// Coolings from the best plan so far found a population, which a memetic algorithm then improves by crossover, kicks
// and the reheating of windows of time. docs/theory/factory-search.md has the method.
package factory

import (
	"context"
	"errors"
	"math"
	"time"

	"github.com/cddsolve/cddsolve/internal/shop/model"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

// Improve offers ever better plans, from all of a task's threads, until it is stopped. Without a limit it also ends
// once longer searches have stopped paying.
func Improve(ctx context.Context, task plugin.FactoryTask) error {
	f, team, left := model.NewFactory(task.Factory()), newTeam(), endless
	if deadline, limited := ctx.Deadline(); limited {
		left = func() float64 { return time.Until(deadline).Seconds() }
	}
	task.RaiseBound(f.ChainBound())
	for seed := uint64(1); seed < uint64(task.Limits().Threads) && plugin.Bytes(seed+1)*memory(f) <= task.Limits().Memory; seed++ {
		task.Fork(func(task plugin.FactoryTask) error { return newWorker(f, task, team, seed, left).run() })
	}
	return errors.Join(newWorker(f, task, team, 0, left).run(), task.Join())
}

func endless() float64 { return math.Inf(1) }

// memory returns about what one thread needs.
func memory(f *model.Factory) plugin.Bytes { return plugin.Bytes(600*len(f.Steps) + 40*len(f.Arcs)) }
