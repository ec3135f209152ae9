package arcflow

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/cddsolve/cddsolve/internal/shop/lagrange/lbfgs"
	"github.com/cddsolve/cddsolve/internal/shop/meter"
	"github.com/cddsolve/cddsolve/internal/testkit/solved"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/verify"
)

// eachSolved draws factories that have a plan, with a cutoff that the optimum just passes.
func eachSolved(t *testing.T, count uint64, check func(seed uint64, c *classes, optimum problem.Cost, random *rand.Rand)) {
	t.Helper()
	for seed := range count {
		if f, optimum := solved.Factory(1<<32 + seed); optimum < problem.CostLimit {
			random := rand.New(rand.NewPCG(seed, 0))
			c, err := newClasses(modelOf(t, f), optimum+1+problem.Cost(random.IntN(2)*100), random.IntN(8), false, 1<<28, meter.Endless())
			if err != nil {
				t.Fatal(err)
			}
			check(seed, c, optimum, random)
		}
	}
}

// randomCuts have any jobs, families and times, and not only those that a separation would find.
func randomCuts(c *classes, random *rand.Rand) (cuts []*cut) {
	for range 30 {
		j, time := random.IntN(len(c.ofJob)), problem.Time(random.IntN(30))
		if before := c.model.Jobs[j].Before; len(before) > 0 {
			cuts = append(cuts, &cut{job: j, before: before[random.IntN(len(before))], to: time})
		}
		subtour := &cut{job: j, class: random.IntN(len(c.list)), from: time / 2, to: time/2 + problem.Time(random.IntN(20))}
		for f := range c.list[subtour.class].members {
			if random.IntN(3) > 0 {
				subtour.families = append(subtour.families, int16(f))
			}
		}
		if subtour.families != nil {
			cuts = append(cuts, subtour)
		}
	}
	return cuts
}

// Tuning pushes the multipliers against any row that is too strong, so a wrong cut or rounding passes the optimum.
func TestEachGridBoundsAndLabellingIsExact(t *testing.T) {
	seen := census{}
	eachSolved(t, 5**seeds, func(seed uint64, c *classes, optimum problem.Cost, random *rand.Rand) {
		s := &search{classes: c, effort: usualEffort, memory: 1 << 28, record: &testRecord{best: c.ceiling}, work: meter.Endless(), random: random}
		cuts := randomCuts(c, random)
		p := &part{multipliers: multipliers{make([]float64, len(c.ofJob)+len(cuts)), cuts}, minimiser: lbfgs.New(learntSteps), temperature: 3}
		to := shape{size: 1, horizon: c.model.Horizon}
		if random.IntN(2) == 0 {
			to = shape{size: 1 + problem.Time(random.IntN(3)), horizon: problem.Time(random.Int64N(int64(c.model.Horizon) + 1))}
		}
		s.enter(p, to)
		for range random.IntN(5) {
			s.step(p, 15)
			p.temperature /= 4
		}
		if random.IntN(2) == 0 {
			for row := range p.values {
				p.values[row] += float64(random.IntN(3) * random.IntN(4))
			}
		}
		r := p.relax(p.newMatrix(p.cuts), p.values, s.work)
		dropped, count := r.fix(optimum+1, s.work)
		rest := p.trim(dropped)
		if r.bound() > optimum || rest == nil {
			t.Fatalf("seed %d on %+v: the bound is %d, or fixing leaves nothing, but the optimum is %d", seed, to, r.bound(), optimum)
		}
		seen.count("bounds that meet the optimum", optimum > 0 && r.bound() == optimum)
		seen.count("networks with fixed arcs", count > 0)
		if !p.exact() {
			return
		}
		l := newLabelling(rest, p.multipliers, s.work)
		result := l.run(optimum+1, 0, 1<<30, math.MaxInt)
		relaxed := slices.ContainsFunc(l.tasks, func(t task) bool { return t.loose.strand != leave }) || len(l.edges) > len(l.lanes)+1
		if result.cost > optimum || !relaxed && result.cost != optimum {
			t.Fatalf("seed %d on %+v: labelling gives %d, want %d", seed, to, result.cost, optimum)
		}
		if cost, err := verify.FactoryPlan(c.model.Factory, c.dispatch(result.wishes)); !relaxed && (err != nil || cost != optimum) {
			t.Fatalf("seed %d: labelling's plan costs %d, want %d: %v", seed, cost, optimum, err)
		}
		seen.count("labellings without loose arcs", !relaxed)
		seen.count("labellings with precedence", !relaxed && len(l.edges) > 0)
	})
	seen.require(t, census{
		"bounds that meet the optimum": 100, "networks with fixed arcs": 500, "labellings without loose arcs": 200, "labellings with precedence": 50,
	})
}

func TestCapacityPricesBound(t *testing.T) {
	seen := census{}
	eachSolved(t, 3**seeds, func(seed uint64, c *classes, optimum problem.Cost, random *rand.Rand) {
		p := c.newCapacity(random.IntN(3), problem.Time(random.Int64N(int64(c.model.Horizon)+1)))
		if random.IntN(4) > 0 {
			p.newTrees(nil, meter.Endless()).cool(4, 0.1)
		} else {
			for b := range p.prices {
				p.prices[b] = 5 * random.Float64()
			}
		}
		exact := p.bound(1, math.MaxInt, meter.Endless())
		if coarse := p.bound(1+problem.Time(random.IntN(4)), 1+random.IntN(40), meter.Endless()); coarse > exact || exact > optimum {
			t.Fatalf("seed %d: the bounds are %d and %d, but the optimum is %d", seed, coarse, exact, optimum)
		}
		clear(p.prices)
		seen.count("optima that take prices to prove", exact == optimum && p.bound(1, math.MaxInt, meter.Endless()) < optimum)
	})
	seen.require(t, census{"optima that take prices to prove": 10})
}

// No path runs a job that is shorter than a cell, but a plan may use it to get from one family to another.
func TestEachGridBridgesChangeoversByShortJobs(t *testing.T) {
	f := problem.NewFactory(&problem.Shop{Due: problem.At(0), Jobs: []problem.Job{{Length: 8, Beta: 1}, {Length: 1}, {Length: 8, Beta: 1}}})
	for j, family := range []problem.Family{"red", "rinse", "white"} {
		f.SetFamily(j, family)
	}
	f.AddChangeover(problem.Changeover{From: "red", To: "white", Machine: problem.AllMachines, Time: 40, Cost: 40})
	f.AddChangeover(problem.Changeover{From: "white", To: "red", Machine: problem.AllMachines, Time: 40, Cost: 40})
	c, err := newClasses(modelOf(t, f), 1000, 0, false, 1<<28, meter.Endless())
	if err != nil {
		t.Fatal(err)
	}
	n := c.newGrid(shape{size: 4, horizon: c.model.Horizon}, meter.Endless()).newNetwork(meter.Endless())
	// The optimum is 8 + 17, of which the grid loses the short job's length.
	if bound := n.relax(n.newMatrix(nil), []float64{17, 0, 17}, meter.Endless()).bound(); bound != 24 {
		t.Errorf("the bound is %d, want 24", bound)
	}
}
