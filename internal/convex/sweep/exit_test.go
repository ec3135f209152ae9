package sweep

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/cddsolve/cddsolve/internal/convex/cases"
	"github.com/cddsolve/cddsolve/internal/testkit/casetest"
	"github.com/cddsolve/cddsolve/problem"
)

// bestAcross returns the least cost among the schedules that Run must search.
func bestAcross(c *casetest.Tracked, members []casetest.Member, few int, straddlersOnly bool) problem.Cost {
	for _, m := range members {
		item := slices.IndexFunc(c.Items, func(it cases.Item) bool { return it.Kind == m.Straddler })
		if item < 0 && !straddlersOnly || item >= 0 && item < few && !c.MixesInside(m, item) {
			return m.Cost
		}
	}
	return problem.CostLimit
}

// The cutoff is the very cost that the sweep must find, so an exit or a table that charges one unit too much loses it.
func TestRuleExitsLoseNoOneSidedSchedule(t *testing.T) {
	usual := efforts
	t.Cleanup(func() { efforts = usual })
	random := rand.New(rand.NewPCG(7, 8))
	var sweeper Sweeper
	var exits, innerExits, straddlersOnly, twoTables int
	for range 12_000 {
		in := casetest.Alike(random, 9)
		c := casetest.Root(in)
		if random.IntN(2) == 0 {
			c.CommitOthers(random)
		}
		few := c.OneSided()
		if !c.HasRoom() || few == 0 || c.Room >= c.FreeLoad {
			continue
		}
		members, tangent := c.Members(), c.TouchAnywhere(random)
		efforts[0] = [...]effort{{maxLayer, 0}, {maxLayer, 2 + random.IntN(60)}, {1, 2 * random.IntN(20)}}[random.IntN(3)]
		for _, cutoff := range []problem.Cost{bestAcross(c, members, few, true), bestAcross(c, members, few, false)} {
			if cutoff == problem.CostLimit {
				continue
			}
			result := sweeper.Run(c.Case, tangent, cutoff, Budget{Memory: 1 << 30, Proceed: always}, few)
			want, found := bestAcross(c, members, few, result.StraddlersOnly), problem.CostLimit
			if result.Choice != nil {
				var err error
				if found, err = in.Cost(c.Schedule(c.Catalog, result.Choice, result.Straddler)); err != nil {
					t.Fatal(err)
				}
			}
			if result.Outcome != Complete || want <= cutoff && found > want {
				t.Fatalf("%+v with %+v: %+v costs %d, and %d is in reach", in, efforts[0], result, found, want)
			}
			exits, innerExits = exits+count(result.Straddler >= 0), innerExits+count(result.Straddler > 0)
			straddlersOnly, twoTables = straddlersOnly+count(result.StraddlersOnly), twoTables+count(sweeper.tables == 2)
		}
	}
	if min(exits, innerExits, straddlersOnly, twoTables) < 500 {
		t.Errorf("%d exits, %d with items inside, %d sweeps of straddlers only, %d with two tables", exits, innerExits, straddlersOnly, twoTables)
	}
}

func count(happened bool) int {
	if happened {
		return 1
	}
	return 0
}
