package shops_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/cddsolve/cddsolve/fuzz"
	"github.com/cddsolve/cddsolve/internal/testkit/proptest"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/verify/certificate/internal/shops"
)

// The checker tries only a few starts of each job. Random rents seldom come near a proof, so the lying prover would be
// slow to find a start that it misses.
func TestTheLeastChargeIsThatOfEveryStart(t *testing.T) {
	random := rand.New(rand.NewPCG(uint64(proptest.Seed(t)), 4))
	for range proptest.Scaled(t, 3000) {
		shop := drawTied(random)
		shift, origin, width, rates := random.IntN(3), random.IntN(10), random.IntN(4), make([]int64, 1+random.IntN(6))
		for cell := range rates {
			rates[cell] = random.Int64N(12)
		}
		_, classes, _ := shops.Outline(shop)
		lines := append([]string{fmt.Sprint("rents ", shift, origin, width, len(rates))},
			slices.Repeat([]string{"rates " + strings.Trim(fmt.Sprint(rates), "[]")}, classes)...)
		rent := func(at problem.Time) int64 {
			if cell := (int(at) - origin) >> width; cell >= 0 && cell < len(rates) {
				return rates[cell]
			}
			return 0
		}
		least := shops.LeastCharges(shop, lines)
		if least == nil {
			t.Fatalf("%q are refused", lines)
		}
		for j, got := range least {
			if want := leastCharge(shop, j, shift, rent); got != want {
				t.Fatalf("job %d has the least charge %d, not %d, under %q in %s", j+1, want, got, lines, fuzz.Describe(shop))
			}
		}
	}
}

func leastCharge(shop *problem.Shop, j, shift int, rent func(problem.Time) int64) int64 {
	least, horizon := int64(math.MaxInt64), horizonWithoutInstantJobs(shop)
	for m := range problem.Machine(shop.MachineCount()) {
		length := shop.Length(j, m)
		for start := shop.Release(j); length != problem.Barred && start+length <= horizon; start++ {
			if slices.ContainsFunc(shop.Breaks, func(b problem.Break) bool { return b.Stops(m) && b.From < start+length && start < b.To }) {
				continue
			}
			charge := int64(shop.Outcome(problem.Slot{Job: j, Start: start}, m).Cost) << shift
			for at := range length {
				charge += rent(start + at)
			}
			least = min(least, charge)
		}
	}
	return least
}

func horizonWithoutInstantJobs(shop *problem.Shop) problem.Time {
	rest := *shop
	rest.Jobs, rest.Terms = nil, nil
	for j, job := range shop.Jobs {
		if least, _ := shop.LengthRange(j); least > 0 {
			rest.Jobs, rest.Terms = append(rest.Jobs, job), append(rest.Terms, shop.Terms[j])
		}
	}
	return rest.Horizon()
}
