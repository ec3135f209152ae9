package relax

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func always(int64) bool { return true }

// draw returns a problem whose two orders agree, nearly agree or are unrelated, with ties among the ratios.
func draw(random *rand.Rand, n int, disorder float64) *Problem {
	p := &Problem{}
	for i := range n {
		u, size := float64(1+random.IntN(4*n))/float64(n), float64(1+random.IntN(100))
		v := u + disorder*random.Float64()
		p.Items = append(p.Items, Item{U: u, V: v, Linear: -size * (u + v) / 2, Cap: size, X: size * float64(random.IntN(3)) / 2})
		p.ByV = append(p.ByV, int32(i))
	}
	slices.SortFunc(p.Items, func(a, b Item) int { return cmp.Compare(b.U, a.U) })
	slices.SortStableFunc(p.ByV, func(i, j int32) int { return cmp.Compare(p.Items[j].V, p.Items[i].V) })
	return p
}

// byDefinition returns the objective, its gradient and the load from the double sums.
func byDefinition(items []Item) (value float64, gradient []float64, load float64) {
	for _, a := range items {
		var early, tardy float64
		for _, b := range items {
			early, tardy = early+b.X*min(a.U, b.U), tardy+(b.Cap-b.X)*min(a.V, b.V)
		}
		value += a.Linear*a.X + (a.X*early+(a.Cap-a.X)*tardy)/2
		gradient, load = append(gradient, a.Linear+early-tardy), load+a.X
	}
	return value, gradient, load
}

// distance returns how far the tangent with the multiplier lies below the objective. By convexity, X is that near optimal.
func distance(items []Item, mu float64) (distance float64) {
	_, gradient, _ := byDefinition(items)
	for i, it := range items {
		distance += max((gradient[i]-mu)*it.X, (mu-gradient[i])*(it.Cap-it.X))
	}
	return distance
}

func mustBeFeasible(t *testing.T, items []Item, load float64) {
	t.Helper()
	_, _, now := byDefinition(items)
	if math.Abs(now-load) > 1e-6 || slices.ContainsFunc(items, func(it Item) bool { return !(it.X >= 0 && it.X <= it.Cap) }) {
		t.Fatalf("the load went from %v to %v, in %+v", load, now, items)
	}
}

func TestTheGradientEqualsItsDefinition(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 200 {
		p := draw(random, 1+random.IntN(30), 4)
		p.gradient()
		_, want, _ := byDefinition(p.Items)
		for i, it := range p.Items {
			if math.Abs(it.G-want[i]) > 1e-8 {
				t.Fatalf("item %d of %+v should have the gradient %v", i, p.Items, want[i])
			}
		}
	}
}

// The sizes take the direct steps, the chain and the working set.
func TestSolveReachesItsTolerance(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	for _, n := range []int{1, 2, 10, directUpTo, directUpTo + 1, 400} {
		for _, disorder := range []float64{0, 0.05, 4} {
			for range 10 {
				p := draw(random, n, disorder)
				_, _, load := byDefinition(p.Items)
				mu := p.Solve(0.05, always)
				mustBeFeasible(t, p.Items, load)
				if left := distance(p.Items, mu); left > 0.051 {
					t.Errorf("%d items with the disorder %v end %v from the optimum", n, disorder, left)
				}
			}
		}
	}
}

func TestOneChainStepSolvesAgreeingOrders(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	for range 20 {
		p := draw(random, 200, 0)
		before, _, load := byDefinition(p.Items)
		p.gradient()
		if !p.chainStep(p.multiplier()) {
			t.Fatal("it found no chain")
		}
		mustBeFeasible(t, p.Items, load)
		p.gradient()
		if after, _, _ := byDefinition(p.Items); after >= before || distance(p.Items, p.multiplier()) > 1e-4 {
			t.Fatalf("the value went from %v to %v, and is %v from the optimum", before, after, distance(p.Items, p.multiplier()))
		}
	}
}

func TestAStoppedSolveLeavesAFeasiblePoint(t *testing.T) {
	p, rounds := draw(rand.New(rand.NewPCG(4, 4)), 400, 4), 0
	_, _, load := byDefinition(p.Items)
	mu := p.Solve(0, func(int64) bool { rounds++; return rounds < 2 })
	mustBeFeasible(t, p.Items, load)
	if rounds != 2 || math.IsNaN(mu) {
		t.Errorf("it asked %d times, and gave the multiplier %v", rounds, mu)
	}
}

func TestQuantileEqualsSorting(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 5))
	for range 2000 {
		list := make([]ranked, 1+random.IntN(20))
		for i := range list {
			list[i] = ranked{float64(random.IntN(8)), float64(1 + random.IntN(3))}
		}
		sorted := slices.SortedFunc(slices.Values(list), func(a, b ranked) int { return cmp.Compare(a.key, b.key) })
		target, at := float64(random.IntN(3*len(list))), 0
		for sum := sorted[0].weight; sum < target && at+1 < len(sorted); sum += sorted[at].weight {
			at++
		}
		if got := quantile(list, target); got != sorted[at].key {
			t.Fatalf("%v of %v is reached at %v, not %v", target, sorted, sorted[at].key, got)
		}
	}
}
