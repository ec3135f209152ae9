package search_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/cddsolve/cddsolve/dp/paths"
	"github.com/cddsolve/cddsolve/internal/shop/search"
	"github.com/cddsolve/cddsolve/internal/testkit/canonical"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

// run returns a fault, or a bound above a cost that some plan has. Giving up is none.
func run(t *testing.T, task *task, reached problem.Cost) error {
	err := paths.Method{}.RunShop(t.Context(), task)
	if errors.Is(err, plugin.ErrGaveUp) {
		err = nil
	}
	if err = errors.Join(err, task.Join()); err == nil && task.bound > min(reached, task.cost) {
		return fmt.Errorf("with %+v and %d work, the bound is %d, but a plan costs %d", task.limits, task.budget, task.bound, min(reached, task.cost))
	}
	return err
}

func TestSmallShopsAreProved(t *testing.T) {
	canonical.ForAll(t, 500, func(s *canonical.Sample) error {
		task := newTask(s.Model.Shop)
		if err := run(t, task, s.Optimum); err != nil {
			return err
		}
		if s.Optimum < 1<<51 && (task.bound != s.Optimum || task.cost != s.Optimum) {
			return fmt.Errorf("it ends with the bound %d and the cost %d", task.bound, task.cost)
		}
		return nil
	})
}

func TestNoLimitLeadsToAFalseBound(t *testing.T) {
	open := &canonical.Event{Name: "runs that ended short of the optimum"}
	canonical.ForAll(t, 600, func(s *canonical.Sample) error {
		task := newTask(s.Model.Shop)
		extra := 1 + problem.Cost(s.Random.Int64N(int64(s.Optimum/4+2)))
		task.markup, task.budget = func(problem.Cost) problem.Cost { return extra }, plugin.Work(s.Random.IntN(2_000_000))
		task.limits = plugin.Limits{Memory: 1 << (6 + s.Random.IntN(18)), Threads: 1 + s.Random.IntN(3)}
		err := run(t, task, s.Optimum)
		open.Count(task.bound < s.Optimum)
		return err
	}, open)
}

// packed returns a shop whose breaks leave a gap that multipliers cannot close, so that it needs passes and branchings.
func packed(random *rand.Rand) *problem.Shop {
	shop := &problem.Shop{Machines: 3 + random.IntN(3), Due: problem.At(25)}
	for range 24 + random.IntN(12) {
		shop.Jobs = append(shop.Jobs, problem.Job{
			Length: problem.Time(4 + random.IntN(9)), Alpha: problem.Weight(random.IntN(10)), Beta: problem.Weight(1 + random.IntN(15)),
		})
	}
	for from := problem.Time(0); from < 90; {
		from += problem.Time(14 + random.IntN(8))
		shop.Breaks = append(shop.Breaks, problem.Break{From: from, To: from + 4, Machine: problem.Machine(random.IntN(3) - 1)})
	}
	return shop
}

// The run's own best plan is the witness.
func TestPassesNeverRuleOutAPlanThatExists(t *testing.T) {
	shops := 30
	if testing.Short() {
		shops = 15
	}
	var met, forked int
	for seed := range uint64(shops) {
		task := newTask(packed(rand.New(rand.NewPCG(seed, 4))))
		task.markup = func(cost problem.Cost) problem.Cost { return 1 + cost>>(2+seed%8) }
		task.budget, task.limits = 1e8, plugin.Limits{Memory: 1 << 26, Threads: 2 + int(seed%2)}
		if err := run(t, task, problem.CostLimit); err != nil {
			t.Fatalf("shop %d: %v", seed, err)
		}
		if task.bound == task.cost {
			met++
		}
		forked += int(min(task.forks.Load(), 1))
	}
	if t.Logf("%d bounds met the cost, and %d searches forked", met, forked); met < shops/5 || forked == 0 {
		t.Error("that is too few")
	}
}

func TestTheRelaxationIsABound(t *testing.T) {
	tight := &canonical.Event{Name: "relaxations at a positive optimum"}
	canonical.ForAll(t, 300, func(s *canonical.Sample) error {
		task := newTask(s.Model.Shop)
		task.markup = func(problem.Cost) problem.Cost { return 3 }
		value, err := paths.Method{}.RelaxShop(t.Context(), task)
		if tight.Count(task.bound == s.Optimum && s.Optimum > 0); err != nil || task.bound > s.Optimum || value > float64(s.Optimum) {
			return fmt.Errorf("the value is %v, and the bound %d (%w)", value, task.bound, err)
		}
		return nil
	}, tight)
}

func TestGivingUpNamesTheCauseAndLeavesAPlan(t *testing.T) {
	for _, c := range []struct {
		cause  string
		weight problem.Weight
		memory plugin.Bytes
	}{{"memory limit", 1, 1000}, {"64-bit sums", 1 << 52, 1 << 28}} {
		shop := &problem.Shop{Machines: 2, Due: problem.At(6)}
		for j := range 7 {
			shop.Jobs = append(shop.Jobs, problem.Job{Length: problem.Time(3 + j%4), Alpha: c.weight * 2, Beta: c.weight*3 + problem.Weight(j)})
		}
		task := newTask(shop)
		task.limits.Memory = c.memory
		err := paths.Method{}.RunShop(t.Context(), task)
		if !errors.Is(err, plugin.ErrGaveUp) || !strings.Contains(err.Error(), c.cause) || task.plan.Schedule == nil || task.bound >= task.cost {
			t.Errorf("%s: got %v, with the bound %d and the cost %d", c.cause, err, task.bound, task.cost)
		}
	}
}

// Brute force does not reach the sizes at which sweeps do the work, so a forward search is the witness.
func TestABackwardSearchAgreesWithAForwardOne(t *testing.T) {
	backward := 0
	for seed := range uint64(24) {
		random := rand.New(rand.NewPCG(seed, 6))
		shop, jobs := &problem.Shop{Machines: 2 + random.IntN(3)}, 14+random.IntN(6)
		for range jobs {
			shop.Jobs = append(shop.Jobs, problem.Job{Length: problem.Time(5 + random.IntN(20)), Beta: problem.Weight(1 + random.IntN(4))})
			shop.Terms = append(shop.Terms, problem.Terms{Due: new(problem.At(problem.Time((7*jobs + random.IntN(6*jobs)) / shop.Machines)))})
		}
		forward, w := newTask(shop), &watched{task: newTask(shop)}
		w.markup, w.limits.Threads = func(cost problem.Cost) problem.Cost { return cost / 8 }, 1+int(seed%2)
		err := errors.Join(search.SolveTurning(forward, jobs+1), search.SolveTurning(w, 0), w.Join())
		if err != nil || w.bound != forward.cost || forward.bound != forward.cost {
			t.Fatalf("shop %d: the bound is %d, and a forward search gives %d to %d (%v)", seed, w.bound, forward.bound, forward.cost, err)
		}
		if w.said("backward") {
			backward++
		}
	}
	if backward < 12 {
		t.Errorf("only %d searches went backward", backward)
	}
}
