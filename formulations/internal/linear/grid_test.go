package linear_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/cddsolve/cddsolve/formulations"
	"github.com/cddsolve/cddsolve/formulations/internal/linear"
	"github.com/cddsolve/cddsolve/fuzz"
	"github.com/cddsolve/cddsolve/internal/testkit/proptest"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver"
	"github.com/cddsolve/cddsolve/verify"
)

// spread returns the shop with each kind of time multiplied by its own factor, and then with later dates and breaks.
// The grid then has something to leave out.
func spread(shop *problem.Shop, random *rand.Rand) *problem.Shop {
	shop, unit := proptest.SpeltOut(shop), problem.Time(1+random.IntN(3))
	factor := func() problem.Time { return proptest.Pick(random.IntN(6) == 0, 1, unit) }
	lengths, from, to, releases, begins, ends := factor(), factor(), factor(), factor(), factor(), factor()
	dates := unit * problem.Time(random.IntN(2)*random.IntN(40))
	breaks := proptest.Pick(random.IntN(2) == 0, dates, unit*problem.Time(random.IntN(60)))
	for j, terms := range shop.Terms {
		for m, length := range terms.Lengths {
			terms.Lengths[m] = proptest.Pick(length == problem.Barred, length, max(length, 1)*lengths)
		}
		*terms.Due = problem.Window{From: terms.Due.From*from + dates, To: max(terms.Due.From*from, terms.Due.To*to) + dates}
		shop.Terms[j].Release *= releases
	}
	for i, b := range shop.Breaks {
		shop.Breaks[i].From, shop.Breaks[i].To = b.From*begins+breaks, max(b.From*begins, b.To*ends)+breaks
	}
	return shop
}

func TestTheGridHoldsAnOptimalPlan(t *testing.T) {
	seen := proptest.Census{}
	proptest.ForAll(t, 1500, fuzz.Shops(fuzz.Ranges{MaxJobs: 6, MaxLength: 5, MaxWeight: 20}), func(drawn *problem.Shop, random *rand.Rand) error {
		shop := spread(drawn, random)
		result, err := proptest.SolveShop(shop, solver.Options{Method: formulations.Method{Model: formulations.TI}, ColdStart: true, WorkLimit: 2e9})
		optimum := proptest.BruteForceShop(shop)
		if err != nil || result.Bound != optimum || result.Objective != optimum {
			return errors.Join(fmt.Errorf("%s has the optimum %d, and ti gives %+v", fuzz.Describe(shop), optimum, result), err)
		}
		if _, plain := shop.Plain(); plain {
			return nil // the solver may have moved its due date
		}
		grid := linear.NewGrid(problem.NewFactory(shop))
		seen.Count("steps longer than 1", grid.Step > 1)
		seen.Count("grids of less than half the horizon", 2*grid.Span() < shop.Horizon())
		seen.Count("like and unlike machines together", 1 < len(grid.Groups) && len(grid.Groups) < shop.Machines)
		seen.Count("searches that branched", result.Nodes > 1)
		return checkRoundTrip(grid, result.Plan(), optimum)
	})
	seen.Require(t, proptest.Census{
		"steps longer than 1": 200, "grids of less than half the horizon": 200, "like and unlike machines together": 60, "searches that branched": 20,
	})
}

// checkRoundTrip sees that a plan on the grid has a point within the rows, that the point has its cost, and that Count
// foretold the model's size.
func checkRoundTrip(grid *linear.Grid, plan problem.Plan, cost problem.Cost) error {
	model := grid.Model()
	point, err := model.Point(plan)
	if err != nil {
		return err
	}
	if steps, starts, _ := grid.Count(1 << 20); int(starts) != len(model.Binaries) || int(steps+starts) != len(model.Columns) {
		return fmt.Errorf("%d steps and %d starts were counted for %d columns", steps, starts, len(model.Columns))
	}
	if again, err := verify.Plan(grid.Shop, model.Plan(slices.Clone(point))); err != nil || again != cost || model.Objective(point) != float64(cost) {
		return errors.Join(fmt.Errorf("a plan of cost %d has the objective %v, and comes back at %d", cost, model.Objective(point), again), err)
	}
	return checkWithinModel(model.Model, point)
}
