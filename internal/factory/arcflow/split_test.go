package arcflow

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/cddsolve/cddsolve/internal/factory/branch"
	"github.com/cddsolve/cddsolve/internal/shop/construct"
	"github.com/cddsolve/cddsolve/internal/shop/lagrange/lbfgs"
	"github.com/cddsolve/cddsolve/internal/shop/meter"
	"github.com/cddsolve/cddsolve/internal/shop/model"
	"github.com/cddsolve/cddsolve/internal/testkit/solved"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/verify"
)

// batches draws a few jobs of two families, with so few different numbers that many orders tie.
func batches(random *rand.Rand) *problem.Factory {
	time := func(below int) problem.Time { return problem.Time(random.IntN(below)) }
	shop := &problem.Shop{Machines: 1 + random.IntN(3)/2}
	for range 3 + random.IntN(3) {
		shop.Jobs = append(shop.Jobs, problem.Job{Length: 1 + time(3), Alpha: problem.Weight(random.IntN(4) / 2 * random.IntN(4)), Beta: problem.Weight(random.IntN(3))})
		shop.Terms = append(shop.Terms, problem.Terms{Due: new(problem.At(4 * time(4))), Release: time(2) * time(6)})
	}
	f, families := problem.NewFactory(shop), []problem.Family{"red", "white"}
	for j := range shop.Jobs {
		if f.SetFamily(j, families[random.IntN(2)]); j > 0 && random.IntN(8) == 0 {
			f.AddPredecessor(j, problem.Predecessor{Job: random.IntN(j), Wait: time(2)})
		}
	}
	for _, from := range families {
		for _, to := range families {
			if from != to || random.IntN(5) == 0 {
				f.AddChangeover(problem.Changeover{From: from, To: to, Machine: problem.AllMachines, Time: time(6), Cost: problem.Cost(random.IntN(3))})
			}
		}
	}
	return f
}

func TestSplittingKeepsAnOptimalPlan(t *testing.T) {
	seen := census{}
	for seed := range 10 * *seeds {
		random := rand.New(rand.NewPCG(seed, 1))
		f := batches(random)
		optimum, feasible, err := verify.BruteForceFactory(f)
		if seed%5 == 0 || err != nil || !feasible {
			if f, optimum = solved.Factory(2<<32 + seed); optimum == problem.CostLimit {
				continue
			}
		}
		c, err := newClasses(modelOf(t, f), optimum+1+problem.Cost(random.IntN(2)*100), 0, true, 1<<28, meter.Endless())
		if err != nil {
			t.Fatal(err)
		}
		s := &search{classes: c, effort: usualEffort, memory: 1 << 28, record: &testRecord{best: c.ceiling}, work: meter.Endless(), random: random}
		cuts := randomCuts(c, random)
		p := &part{multipliers: multipliers{make([]float64, len(c.ofJob)+len(cuts)), cuts}, minimiser: lbfgs.New(learntSteps), temperature: 3}
		to := shape{size: 1, horizon: min(c.model.Horizon, problem.Time(4+random.IntN(30)))}
		s.enter(p, to)
		for range random.IntN(3) {
			s.step(p, 10)
			p.temperature /= 8
		}
		for j := range c.ofJob {
			p.values[j] += float64(seed % 2 * uint64(random.IntN(6)))
		}
		m := p.newMatrix(p.cuts)
		whole, r := p.relax(m, p.values, s.work), p.relaxSplit(m, p.values, s.work)
		if r.bound() > optimum || r.total < whole.total {
			t.Fatalf("seed %d on %+v: splitting takes the bound from %d to %d, and the optimum is %d", seed, to, whole.bound(), r.bound(), optimum)
		}
		seen.count("bounds that splitting raises", r.total > whole.total)
		rest := r.build(r.slack(optimum+1), math.MaxInt)
		if built := rest.relax(m, p.values, s.work); built.total != r.total {
			t.Fatalf("seed %d: the split network gives %d, want %d", seed, built.total, r.total)
		}
		l := newLabelling(rest, p.multipliers, s.work)
		result := l.run(optimum+1, 0, 1<<30, math.MaxInt)
		relaxed := slices.ContainsFunc(l.tasks, func(t task) bool { return t.loose.strand != leave }) || len(l.edges) > len(l.lanes)+1
		if result.cost > optimum || !relaxed && result.cost != optimum {
			t.Fatalf("seed %d on %+v: labelling gives %d, want %d", seed, to, result.cost, optimum)
		}
		seen.count("labellings without loose arcs", !relaxed)
	}
	seen.require(t, census{"bounds that splitting raises": 400, "labellings without loose arcs": 500})
}

// These have lengths of up to 500, so they pass through split guides and a dive.
func TestSplitGuidesAgreeWithBranch(t *testing.T) {
	for seed := range max(*seeds/150, 1) {
		f := generated(t, "moulder+f3", 10, seed+1)
		proof, record := &testRecord{factory: f, best: problem.CostLimit}, &testRecord{factory: f, best: problem.CostLimit}
		_, err := record.Offer(construct.FactoryPlan(model.NewFactory(f)))
		if err == nil {
			err = branch.Solve(modelOf(t, f), proof, 1<<28, meter.Endless())
		}
		if err == nil {
			err = effort{capacityAbove: 4, rootLabelling: 3, partLabelling: 1}.solve(modelOf(t, f), record, 1<<28, upTo(1e10))
		}
		if err != nil || record.best != proof.best || record.bound != proof.best || !record.said("after a guide") {
			t.Fatalf("seed %d: got %d and the bound %d, want %d: %v\n%q", seed, record.best, record.bound, proof.best, err, record.log)
		}
	}
}

// The work ends long before the unit grid is split.
func TestTheFirstSplitGuideGivesABoundAndAPlan(t *testing.T) {
	f := generated(t, "moulder+m4+f8", 36, 31)
	record := &testRecord{factory: f, best: problem.CostLimit}
	first, err := record.Offer(construct.FactoryPlan(model.NewFactory(f)))
	if err == nil {
		err = effort{capacityAbove: 20}.solve(modelOf(t, f), record, 1<<28, upTo(2e8))
	}
	if !record.said("has led to") || record.best > first/2 || record.bound < record.best/3*2 {
		t.Errorf("from %d it reached %d and the bound %d: %v\n%q", first, record.best, record.bound, err, record.log)
	}
}

// To branch on two copies of one start would give a part that is its own parent, for ever.
func TestCopiesOfAStartAreNoChoice(t *testing.T) {
	f := alike(3, problem.Job{Length: 2, Beta: 1}, 0)
	for j, start := range []problem.Time{0, 2, 4} {
		f.SetPin(j, start)
	}
	n := classesOf(t, f).newGrid(shape{size: 1, horizon: 10}, meter.Endless()).newNetwork(meter.Endless())
	split, arcs := n.relaxSplit(n.newMatrix(nil), make([]float64, 3), meter.Endless()).build(largest, math.MaxInt), 0
	split.eachStart(func(int32, start) { arcs++ })
	if c := split.anyChoice(); c != nil || arcs <= 3 {
		t.Errorf("the %d arcs of 3 pinned jobs give the choice %+v", arcs, c)
	}
}
