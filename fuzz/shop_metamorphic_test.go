package fuzz_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/cddsolve/cddsolve/fuzz"
	"github.com/cddsolve/cddsolve/internal/testkit/proptest"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver"
)

func changeMoments(shop *problem.Shop, change func(problem.Time) problem.Time) {
	for j, terms := range shop.Terms {
		shop.Terms[j].Release, *terms.Due = change(terms.Release), problem.Window{From: change(terms.Due.From), To: change(terms.Due.To)}
	}
	for i, b := range shop.Breaks {
		shop.Breaks[i].From, shop.Breaks[i].To = change(b.From), change(b.To)
	}
}

// Each change gets a shop that is spelt out.
var shopRelations = []relation[problem.Shop]{
	{name: "reordered jobs and machines", change: func(shop *problem.Shop, _ int64, random *rand.Rand) {
		random.Shuffle(len(shop.Jobs), func(i, j int) {
			shop.Jobs[i], shop.Jobs[j], shop.Terms[i], shop.Terms[j] = shop.Jobs[j], shop.Jobs[i], shop.Terms[j], shop.Terms[i]
		})
		for _, terms := range shop.Terms {
			slices.Reverse(terms.Lengths)
		}
		for i, b := range shop.Breaks {
			if b.Machine != problem.AllMachines {
				shop.Breaks[i].Machine = problem.Machine(shop.Machines) - 1 - b.Machine
			}
		}
	}},
	{name: "a later beginning, behind a break", change: func(shop *problem.Shop, delay int64, _ *rand.Rand) {
		changeMoments(shop, func(t problem.Time) problem.Time { return t + problem.Time(delay) })
		shop.Breaks = append(shop.Breaks, problem.Break{To: problem.Time(delay), Machine: problem.AllMachines})
	}},
	// This cuts time into other pieces.
	{name: "one more job that costs nothing", change: func(shop *problem.Shop, length int64, random *rand.Rand) {
		date := problem.Time(random.Int64N(int64(shop.TotalLength())/int64(shop.Machines) + 1))
		shop.Jobs = append(shop.Jobs, problem.Job{Length: problem.Time(length), Alpha: 3})
		shop.Terms = append(shop.Terms, problem.Terms{Due: new(problem.At(date)), Release: date / 2})
	}},
	{name: "scaled times", scales: true, change: func(shop *problem.Shop, factor int64, _ *rand.Rand) {
		changeMoments(shop, func(t problem.Time) problem.Time { return t * problem.Time(factor) })
		for _, terms := range shop.Terms {
			for m, length := range terms.Lengths {
				terms.Lengths[m] = max(length*problem.Time(factor), problem.Barred)
			}
		}
	}},
	{name: "scaled weights", scales: true, change: func(shop *problem.Shop, factor int64, _ *rand.Rand) {
		for j, job := range shop.Jobs {
			shop.Jobs[j].Alpha, shop.Jobs[j].Beta = job.Alpha*problem.Weight(factor), job.Beta*problem.Weight(factor)
		}
	}},
	{name: "one more machine, for one job", mayFall: true, change: func(shop *problem.Shop, _ int64, random *rand.Rand) {
		shop.Machines++
		lucky := random.IntN(len(shop.Jobs))
		for j, terms := range shop.Terms {
			shop.Terms[j].Lengths = append(terms.Lengths, proptest.Pick(j == lucky, slices.Max(terms.Lengths), problem.Barred))
		}
	}},
	{name: "a wider window, a sooner release or a shorter break", mayFall: true, change: func(shop *problem.Shop, _ int64, random *rand.Rand) {
		terms := &shop.Terms[random.IntN(len(shop.Jobs))]
		terms.Due.To, terms.Release = terms.Due.To+problem.Time(random.IntN(2)), max(terms.Release-1, 0)
		if len(shop.Breaks) > 0 {
			shop.Breaks[0].To = max(shop.Breaks[0].To-1, shop.Breaks[0].From)
		}
	}},
}

// Each relation is checked between a bound and a plan, so a solve that stops short still takes part.
func TestOptimaFollowChangesOfTheShop(t *testing.T) {
	options, seen := solver.Options{WorkLimit: 5e7}, proptest.Census{}
	proptest.ForAll(t, 40, fuzz.Shops(fuzz.Ranges{MinJobs: 13, MaxJobs: 30, MaxLength: 20, MaxWeight: 1 << 20}), func(shop *problem.Shop, random *rand.Rand) error {
		before, err := proptest.SolveShop(shop, options)
		if err != nil || before.Status != solver.Optimal {
			return err
		}
		for _, r := range shopRelations {
			changed, factor := proptest.SpeltOut(shop), 2+random.Int64N(1<<random.IntN(8))
			r.change(changed, factor, random)
			after, err := proptest.SolveShop(changed, options)
			if err != nil {
				return fmt.Errorf("with %s (%d): %w", r.name, factor, err)
			}
			if err := r.check(before.Objective, after.Result, factor); err != nil {
				return err
			}
			seen.Count(r.name, after.Status == solver.Optimal)
		}
		return nil
	})
	least := proptest.Census{}
	for _, r := range shopRelations {
		least[r.name] = 12
	}
	seen.Require(t, least)
}
