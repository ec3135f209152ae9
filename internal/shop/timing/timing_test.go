package timing

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/cddsolve/cddsolve/internal/testkit/testinstance"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/verify"
)

func drawSequences(seed uint64, shop *problem.Shop) [][]int {
	random := rand.New(rand.NewPCG(seed, 3))
	sequences := make([][]int, shop.MachineCount())
	for _, j := range random.Perm(len(shop.Jobs)) {
		m := random.IntN(len(sequences))
		for shop.Length(j, problem.Machine(m)) == problem.Barred {
			m = random.IntN(len(sequences))
		}
		sequences[m] = append(sequences[m], j)
	}
	return sequences
}

// everyEnd tries each integer end for each job of a sequence.
func everyEnd(shop *problem.Shop, m problem.Machine, sequence []int) problem.Cost {
	doneBy := make([]problem.Cost, shop.Horizon()+1)
	for _, j := range sequence {
		next, least := slices.Clone(doneBy), problem.CostLimit
		for end := range problem.Time(len(doneBy)) {
			start := end - shop.Length(j, m)
			stopped := slices.ContainsFunc(shop.Breaks, func(b problem.Break) bool { return b.Stops(m) && b.From < end && start < b.To })
			if start >= shop.Release(j) && !stopped {
				least = min(least, doneBy[start]+shop.Outcome(problem.Slot{Job: j, Start: start}, m).Cost)
			}
			next[end] = least
		}
		doneBy = next
	}
	return doneBy[len(doneBy)-1]
}

// scaled multiplies every time of a shop, and so the cost of its best timings.
func scaled(shop *problem.Shop, factor problem.Time) {
	scale := func(w *problem.Window) { w.From, w.To = w.From*factor, w.To*factor }
	scale(&shop.Due)
	for j := range shop.Jobs {
		shop.Jobs[j].Length *= factor
	}
	for j := range shop.Terms {
		terms := &shop.Terms[j]
		if terms.Release *= factor; terms.Due != nil {
			scale(terms.Due)
		}
		for m, length := range terms.Lengths {
			terms.Lengths[m] = max(length*factor, problem.Barred)
		}
	}
	for i, b := range shop.Breaks {
		shop.Breaks[i].From, shop.Breaks[i].To = b.From*factor, b.To*factor
	}
}

func TestBestEqualsTryingEveryEnd(t *testing.T) {
	compared := 0
	for seed := range uint64(6000) {
		shop := testinstance.DrawShop(seed, 14)
		if shop.Horizon() > 500 {
			continue
		}
		compared++
		sequences := drawSequences(seed, shop)
		var want problem.Cost
		for m, sequence := range sequences {
			want += everyEnd(shop, problem.Machine(m), sequence)
		}
		for _, factor := range []problem.Time{1, 1 << 40} {
			scaled(shop, factor)
			plan, exact := Best(shop, sequences)
			if cost, err := verify.Plan(shop, plan); cost != want*problem.Cost(factor) || err != nil || !exact {
				t.Fatalf("seed %d, times %d: got %d, %v, want %d", seed, factor, cost, err, want)
			}
		}
	}
	if compared < 3000 {
		t.Errorf("only %d shops were small enough", compared)
	}
}

func TestAnInstantJobIgnoresTheOrder(t *testing.T) {
	shop := &problem.Shop{Due: problem.At(4), Jobs: []problem.Job{{Length: 9, Beta: 1}, {Alpha: 5, Beta: 5}}}
	plan, _ := Best(shop, [][]int{{0, 1}})
	if cost, err := verify.Plan(shop, plan); cost != 5 || err != nil {
		t.Errorf("got %d, %v", cost, err)
	}
}

func TestTooManyBreaksStillGiveAPlan(t *testing.T) {
	shop := &problem.Shop{Due: problem.At(1e6), Jobs: slices.Repeat([]problem.Job{{Length: 3, Alpha: 1, Beta: 1}}, 100)}
	sequence := make([]int, len(shop.Jobs))
	for j := range sequence {
		sequence[j] = j
	}
	for i := range problem.Time(problem.MaxBreaks) {
		shop.Breaks = append(shop.Breaks, problem.Break{From: 10 * i, To: 10*i + 2})
	}
	plan, exact := Best(shop, [][]int{sequence})
	if _, err := verify.Plan(shop, plan); err != nil || exact {
		t.Errorf("got %v, and exact is %v", err, exact)
	}
}
