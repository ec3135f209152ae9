package cases_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/cddsolve/cddsolve/internal/convex/cases"
	"github.com/cddsolve/cddsolve/internal/convex/kinds"
	"github.com/cddsolve/cddsolve/internal/testkit/casetest"
	"github.com/cddsolve/cddsolve/internal/testkit/proptest"
)

// improvable reports whether one of the changes in the rule's proof makes a member strictly cheaper.
func improvable(c *casetest.Tracked, m casetest.Member) bool {
	kind := func(k kinds.ID) kinds.Kind { return c.Catalog.Kinds[k] }
	a := int64(c.Catalog.Instance.DueDate)
	for k, count := range m.Early {
		a -= kind(kinds.ID(k)).Length * int64(count)
	}
	b := kind(m.Straddler).Length - a
	i := c.Items[slices.IndexFunc(c.Items, func(it cases.Item) bool { return m.Early[it.Kind] > c.Early[it.Kind] })]
	j := c.Items[slices.IndexFunc(c.Items, func(it cases.Item) bool { return m.Early[it.Kind] < c.Early[it.Kind]+it.Free })]

	early, straddler := slices.Clone(m.Early), m.Straddler
	if early[i.Kind]--; b <= i.Length {
		early[m.Straddler]++
		straddler = i.Kind
	}
	if c.LayOut(early, straddler).Cost < m.Cost {
		return true
	}
	early, straddler = slices.Clone(m.Early), j.Kind
	if a > j.Length {
		early[j.Kind]++
		straddler = m.Straddler
	}
	return c.LayOut(early, straddler).Cost < m.Cost
}

func TestRuleNoBestScheduleMixesSidesInsideAOneSidedStraddler(t *testing.T) {
	random := rand.New(rand.NewPCG(uint64(proptest.Seed(t)), 1))
	seen := proptest.Census{}
	for range proptest.Scaled(t, 12_000) {
		in := casetest.Alike(random, 8)
		c := casetest.Root(in)
		if random.IntN(4) > 0 {
			c.CommitOthers(random)
		}
		if !c.HasRoom() {
			continue
		}
		few, members := c.OneSided(), c.Members()
		for _, m := range members {
			item := slices.IndexFunc(c.Items, func(it cases.Item) bool { return it.Kind == m.Straddler })
			if item < 0 || !c.MixesInside(m, item) {
				continue
			}
			if item < few && (m.Cost == members[0].Cost || !improvable(c, m)) {
				t.Fatalf("in %+v, %d items of %+v are called one-sided, but nothing near %+v is cheaper", in, few, c.Items, m)
			}
			seen.Count("schedules ruled out", item < few)
			seen.Count("schedules ruled out beside committed jobs", item < few && c.EarlyAlpha+c.TardyBeta > 0)
			seen.Count("schedules ruled out for equal ratios", item < few && c.Items[0].Alpha != c.Items[1].Alpha)
			seen.Count("best schedules that mix sides", m.Cost == members[0].Cost)
		}
	}
	seen.Require(t, proptest.Census{
		"schedules ruled out": 20_000, "schedules ruled out beside committed jobs": 2000,
		"schedules ruled out for equal ratios": 5000, "best schedules that mix sides": 200,
	})
}
