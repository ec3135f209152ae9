package shops_test

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/cddsolve/cddsolve/fuzz"
	"github.com/cddsolve/cddsolve/internal/testkit/proptest"
	"github.com/cddsolve/cddsolve/problem"
)

// drawTied returns a shop whose numbers have so few values that ratios tie, dates meet, and a rule that is wrong by one
// cuts off the optimum. Each feature is absent from many shops, so that it does not hide a fault in another.
func drawTied(random *rand.Rand) *problem.Shop {
	oneIn := func(count int) bool { return random.IntN(count) == 0 }
	upTo := func(most problem.Time) problem.Time { return problem.Time(random.Int64N(int64(most) + 1)) }
	longest, latest, heaviest := 1+upTo(proptest.Pick[problem.Time](oneIn(4), 9, 3)), 2+upTo(18), 2+random.Int64N(4)
	length := func() problem.Time { return proptest.Pick(oneIn(24), 0, 1+upTo(longest-1)) }
	windows, ownDates, releases, unlike := oneIn(3), oneIn(2), oneIn(3), oneIn(3)
	window := func() problem.Window {
		from := upTo(latest) - 2
		return problem.Window{From: from, To: from + proptest.Pick(windows, upTo(2*longest), 0)}
	}
	shop := &problem.Shop{Machines: proptest.Pick(oneIn(2), 1, 2+random.IntN(2)), Due: window()}
	for range proptest.Pick(oneIn(3), 1+random.IntN(3), 0) {
		from := upTo(latest) - 1
		shop.Breaks = append(shop.Breaks, problem.Break{From: from, To: from + upTo(4), Machine: problem.Machine(random.IntN(shop.Machines+1) - 1)})
	}
	for range 1 + random.IntN(5) {
		job := problem.Job{Length: length(), Alpha: problem.Weight(random.Int64N(heaviest)), Beta: problem.Weight(1 + random.Int64N(heaviest))}
		if oneIn(16) {
			job.Beta = 0
		}
		var terms problem.Terms
		if ownDates {
			terms.Due = new(window())
		}
		if releases && oneIn(2) {
			terms.Release = upTo(latest)
		}
		if unlike {
			for range shop.Machines {
				terms.Lengths = append(terms.Lengths, proptest.Pick(oneIn(4), problem.Barred, length()))
			}
			terms.Lengths[random.IntN(shop.Machines)] = job.Length
		}
		shop.Jobs, shop.Terms = append(shop.Jobs, job), append(shop.Terms, terms)
	}
	return shop
}

// lie fails the test if the prover finishes a proof of one more than the optimum. It returns the steps that it kept.
func lie(t *testing.T, shop *problem.Shop, random *rand.Rand) []string {
	t.Helper()
	optimum := proptest.BruteForceShop(shop)
	steps, done, err := prove(shop, optimum+1, random)
	if done || err != nil {
		t.Fatalf("the optimum is %d, and one more is not refused (%v) for %s\n%s", optimum, err, fuzz.Describe(shop), strings.Join(steps, "\n"))
	}
	return steps
}

var stepWords = []string{"rents", "build", "prices", "drop", "pair", "watch", "tilt", "sweep", "start", "class", "closed"}

func countSteps(seen proptest.Census, steps []string) {
	for _, word := range stepWords {
		seen.Count(word, slices.ContainsFunc(steps, func(step string) bool { return strings.HasPrefix(step, word) }))
	}
}

func eachStep(least int) proptest.Census {
	census := proptest.Census{}
	for _, word := range stepWords {
		census[word] = least
	}
	return census
}

func TestALyingProverNeverFinishes(t *testing.T) {
	random, seen := rand.New(rand.NewPCG(uint64(proptest.Seed(t)), 1)), proptest.Census{}
	for range proptest.Scaled(t, 6000) {
		countSteps(seen, lie(t, drawTied(random), random))
	}
	seen.Require(t, eachStep(500))
}

func TestALyingProverFailsOnLargeNumbers(t *testing.T) {
	seen := proptest.Census{}
	proptest.ForAll(t, 400, fuzz.Shops(fuzz.Ranges{MaxJobs: 4}), func(shop *problem.Shop, random *rand.Rand) error {
		steps := lie(t, shop, random)
		seen.Count("a graph with costs past 2^40", len(steps) > 8 && proptest.BruteForceShop(shop) > 1<<40)
		return nil
	})
	seen.Require(t, proptest.Census{"a graph with costs past 2^40": 5})
}

// The sets of these jobs take three words. All can end on time, in one way only, so no tilt may refute that plan's states.
func TestALyingProverGainsNothingByTiltingManyJobs(t *testing.T) {
	const jobs = 150
	shop, random := &problem.Shop{}, rand.New(rand.NewPCG(uint64(proptest.Seed(t)), 4))
	for j := range problem.Time(jobs) {
		shop.Jobs = append(shop.Jobs, problem.Job{Length: 1, Beta: 1})
		shop.Terms = append(shop.Terms, problem.Terms{Release: j, Due: new(problem.At(j + 1))})
	}
	p := &prover{aim: 100, jobs: jobs, random: random}
	for range 20 {
		p.steps = append(noRents(shop), "build 0", "prices 0"+strings.Repeat(" 0", jobs))
		p.addTilt()
		p.add("sweep")
		if _, err := check(shop, claim(shop, 1, append(p.steps, "closed")...)); refusal(err) == nil {
			t.Fatalf("got %v for\n%s", err, strings.Join(p.steps, "\n"))
		}
	}
}

// Unless the prover can finish a true proof, its failing at a false one shows nothing.
func TestTheSameProverProvesEveryOptimum(t *testing.T) {
	random, seen := rand.New(rand.NewPCG(uint64(proptest.Seed(t)), 2)), proptest.Census{}
	for range proptest.Scaled(t, 1500) {
		shop := drawTied(random)
		optimum := proptest.BruteForceShop(shop)
		steps, done, err := prove(shop, optimum, random)
		if !done {
			t.Fatalf("the optimum %d is not proved (%v) for %s\n%s", optimum, err, fuzz.Describe(shop), strings.Join(steps, "\n"))
		}
		countSteps(seen, steps)
	}
	seen.Require(t, eachStep(50))
}

// FuzzLyingProver reads the shop from the bytes, and the prover's choices from the seed.
func FuzzLyingProver(f *testing.F) {
	for seed, data := range proptest.SeedShops() {
		f.Add(data, uint64(seed))
	}
	f.Fuzz(func(t *testing.T, data []byte, seed uint64) {
		lie(t, proptest.ShopOf(data, 5), rand.New(rand.NewPCG(seed, 3)))
	})
}
