package sweep

import (
	"math/rand/v2"
	"testing"

	"github.com/cddsolve/cddsolve/internal/convex/cases"
	"github.com/cddsolve/cddsolve/internal/convex/kinds"
	"github.com/cddsolve/cddsolve/internal/testkit/testinstance"
	"github.com/cddsolve/cddsolve/problem"
)

func always(int64) bool { return true }

// cheapest prices every choice of a case, and returns problem.CostLimit if none fits.
func cheapest(c *cases.Case, choice cases.Choice) problem.Cost {
	if len(choice) == len(c.Items) {
		cost, load := c.Price(choice)
		if least, most := c.Loads(); load < least || load > most {
			return problem.CostLimit
		}
		return cost
	}
	best := problem.CostLimit
	for count := range c.Items[len(choice)].Free + 1 {
		best = min(best, cheapest(c, append(choice, count)))
	}
	return best
}

// drawCase returns a case without candidates, at a good point or a random one.
func drawCase(seed uint64, random *rand.Rand) (*cases.Case, *cases.Tangent) {
	in := testinstance.Draw(seed, 12)
	in.DueDate = min(in.DueDate, in.TotalLength())
	catalog := kinds.New(in)
	c := cases.Root(catalog, int64(in.DueDate), catalog.Greedy(int64(in.DueDate)))
	for i := 0; c.Candidates > 0; i++ {
		switch {
		case !c.Items[i].MayStraddle:
		case random.IntN(8) == 0:
			c.ChooseStraddler(i)
		default:
			c.Exclude(i)
		}
	}
	if least, most := c.Loads(); least > most || len(c.Items) == 0 {
		return nil, nil
	}
	price := new(cases.Relaxer).Relax(c, 0.05, always)
	if random.IntN(3) == 0 {
		it := &c.Items[random.IntN(len(c.Items))]
		it.Relaxed = random.Float64() * float64(it.Free)
	}
	tangent := new(cases.Tangent)
	tangent.Touch(c, price, catalog.TotalWeight)
	return c, tangent
}

func TestASweepThatRanOutOfMemoryLeavesRoomForTheNext(t *testing.T) {
	var sweeper Sweeper
	for _, test := range []struct {
		jobs int
		want Outcome
	}{{60, OutOfMemory}, {8, Complete}} {
		in := &problem.Instance{}
		for j := range problem.Time(test.jobs) {
			in.Jobs = append(in.Jobs, problem.Job{Length: 100_000 + j*j*j*7919%900_000, Alpha: 1, Beta: 1})
		}
		catalog := kinds.New(in)
		c := cases.Root(catalog, catalog.TotalLength, catalog.Greedy(catalog.TotalLength))
		var tangent cases.Tangent
		tangent.Touch(c, 0, catalog.TotalWeight)
		if got := sweeper.Run(c, &tangent, problem.CostLimit-1, Budget{Memory: 1 << 20, Proceed: always}, 0).Outcome; got != test.want {
			t.Errorf("%d jobs: outcome %d, want %d", test.jobs, got, test.want)
		}
	}
}

// Tiny beams and coarse tables make every rule that drops a state act on cases small enough to enumerate.
func TestSweepEqualsEnumeration(t *testing.T) {
	usual := efforts
	t.Cleanup(func() { efforts = usual })
	random := rand.New(rand.NewPCG(5, 6))
	var sweeper Sweeper
	var beamCuts, tableCuts int
	for seed := range uint64(6000) {
		c, tangent := drawCase(seed, random)
		if c == nil {
			continue
		}
		optimum := cheapest(c, nil)
		for _, cutoff := range []problem.Cost{optimum - 1, optimum, optimum + optimum/8} {
			if optimum == problem.CostLimit || tangent.Gap(cutoff) < 0 {
				continue
			}
			var widest [3]int
			for i, first := range []effort{{maxLayer, 0}, {maxLayer, 2 + random.IntN(60)}, {1, 2 * random.IntN(20)}} {
				efforts[0] = first
				result := sweeper.Run(c, tangent, cutoff, Budget{Memory: 1 << 30, Proceed: always}, 0)
				found := cutoff + 1
				if result.Choice != nil {
					found, _ = c.Price(result.Choice)
				}
				if result.Outcome != Complete || found != min(optimum, cutoff+1) {
					t.Fatalf("seed %d with %+v: %+v costs %d below %d, but the optimum is %d", seed, first, result, found, cutoff, optimum)
				}
				if widest[i] = result.Widest; sweeper.beam != first.beam {
					beamCuts++
				}
			}
			if widest[1] < widest[0] {
				tableCuts++
			}
		}
	}
	if beamCuts < 1000 || tableCuts < 1000 {
		t.Errorf("the beam mattered in %d sweeps, and the cost-to-go in %d", beamCuts, tableCuts)
	}
}
