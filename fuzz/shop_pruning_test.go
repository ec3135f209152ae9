package fuzz_test

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/cddsolve/cddsolve/dp/paths"
	"github.com/cddsolve/cddsolve/fuzz"
	"github.com/cddsolve/cddsolve/internal/testkit/proptest"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

// misled is paths under a task whose best cost stays one above that of a known plan, for its first ignoredOffers.
//
// The local search of paths finds the optimum of nearly every small shop, and from then on a rule that deletes too much
// changes no result. Misled, paths must go on seeking a plan that exists, and may never claim that there is none.
type misled struct {
	paths.Method
	known problem.Cost

	offers atomic.Int64
	mutex  sync.Mutex
	bound  problem.Cost // the highest claimed
}

// ignoredOffers outlasts the local search. It has an end, as a method may repeat a step until its offer takes effect.
const ignoredOffers = 16

func (m *misled) Run(ctx context.Context, task plugin.Task) error {
	return m.RunShop(ctx, plugin.AsShop(task))
}

func (m *misled) RunShop(ctx context.Context, task plugin.ShopTask) error {
	return m.Method.RunShop(ctx, misleadingTask{task, m})
}

type misleadingTask struct {
	plugin.ShopTask
	method *misled
}

func (t misleadingTask) Best() problem.Cost {
	if t.method.offers.Load() <= ignoredOffers {
		return t.method.known + 1
	}
	return min(t.ShopTask.Best(), t.method.known+1)
}

func (t misleadingTask) Offer(plan problem.Plan) (problem.Cost, error) {
	t.method.offers.Add(1)
	return t.ShopTask.Offer(plan)
}

// RaiseBound keeps the bound from the solver, which would end the run at the proof.
func (t misleadingTask) RaiseBound(bound problem.Cost) {
	t.method.mutex.Lock()
	defer t.method.mutex.Unlock()
	t.method.bound = max(t.method.bound, bound)
}

func (t misleadingTask) Fork(work func(plugin.ShopTask) error) bool {
	return t.ShopTask.Fork(func(forked plugin.ShopTask) error { return work(misleadingTask{forked, t.method}) })
}

// checkPathsKeeps sees that paths does not rule out a cost that some plan has. It returns what became of the search,
// with the bound that paths claimed.
func checkPathsKeeps(shop *problem.Shop, cost problem.Cost, threads int) (solver.ShopResult, error) {
	unseen := fuzz.InstantCost(shop)
	method := &misled{known: cost - unseen}
	result, err := proptest.SolveShop(shop, solver.Options{Method: method, Threads: threads, WorkLimit: 1e6 * plugin.Work(1+len(shop.Jobs))})
	if result.Bound = method.bound + unseen; result.Bound > cost {
		return result, fmt.Errorf("paths, told that the best plan costs %d, claims the bound %d; but a plan costs %d", cost+1, result.Bound, cost)
	}
	if errors.Is(err, solver.ErrDoesNotFit) {
		return result, nil
	}
	return result, err
}

func TestPathsDeletesNoLastOptimum(t *testing.T) {
	for _, c := range []struct {
		name    string
		count   int
		ranges  fuzz.Ranges
		optimum func(*problem.Shop) (problem.Cost, error)
	}{
		{"of brute force", 600, fuzz.Ranges{MinJobs: 2, MaxJobs: 8}, func(shop *problem.Shop) (problem.Cost, error) {
			return proptest.BruteForceShop(shop), nil
		}},
		{"of a larger shop", 100, fuzz.Ranges{MinJobs: 9, MaxJobs: 30, MaxLength: 40, MaxWeight: 1000}, func(shop *problem.Shop) (problem.Cost, error) {
			result, err := proptest.SolveShop(shop, solver.Options{WorkLimit: 5e7})
			return result.Objective, err
		}},
	} {
		t.Run(c.name, func(t *testing.T) {
			seen := proptest.Census{}
			proptest.ForAll(t, c.count, fuzz.Shops(c.ranges), func(shop *problem.Shop, random *rand.Rand) error {
				optimum, err := c.optimum(shop)
				if err != nil {
					return err
				}
				result, err := checkPathsKeeps(shop, optimum, 1+random.IntN(2))
				seen.Count("bounds that met a positive optimum", result.Bound == optimum && optimum > 0)
				return err
			})
			seen.Require(t, proptest.Census{"bounds that met a positive optimum": c.count / 3})
		})
	}
}
