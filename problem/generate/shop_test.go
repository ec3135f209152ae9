package generate_test

import (
	"fmt"
	"hash/fnv"
	"maps"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/generate"
)

func shopOf(t *testing.T, family generate.Family, n int, seed uint64) *problem.Shop {
	t.Helper()
	shop, err := family.Shop(n, seed)
	if err != nil {
		t.Fatal(err)
	}
	return shop
}

func dueDates(shop *problem.Shop) []problem.Time {
	dates := map[problem.Time]bool{}
	for j := range shop.Jobs {
		dates[shop.DueOf(j).From] = true
	}
	return slices.Sorted(maps.Keys(dates))
}

func TestAShopHasItsFeatures(t *testing.T) {
	shop := shopOf(t, "m3+d5+release+b2", 2000, 1)
	total := shop.TotalLength()
	if want := []problem.Time{total * 18 / 300, total * 36 / 300, total * 54 / 300, total * 72 / 300, total * 90 / 300}; !slices.Equal(dueDates(shop), want) {
		t.Errorf("the dates are %v, want %v", dueDates(shop), want)
	}
	want := []problem.Break{
		{From: total / 12, To: total/12 + total/60, Machine: problem.AllMachines}, {From: total / 4, To: total/4 + total/60, Machine: problem.AllMachines},
	}
	if shop.Machines != 3 || !slices.Equal(shop.Breaks, want) {
		t.Errorf("got %d machines and the breaks %v, want 3 and %v", shop.Machines, shop.Breaks, want)
	}
	latest := 0.0
	for j := range shop.Jobs {
		latest = max(latest, float64(shop.Release(j))/float64(shop.DueOf(j).From))
	}
	if latest < 0.49 || latest > 0.5 {
		t.Errorf("the latest release is at %v of its due date", latest)
	}
	if !reflect.DeepEqual(shop, shopOf(t, "b2+release+d5+m3", 2000, 1)) {
		t.Error("the order of the features matters")
	}
}

func TestCommonDatesFollowTheLoadOfAMachine(t *testing.T) {
	shop := shopOf(t, "m4", 100, 2)
	total := shop.TotalLength()
	if window := shopOf(t, "m4+window", 100, 2).Due; shop.Due != problem.At(total/10) || window != (problem.Window{From: total * 3 / 40, To: total / 10}) {
		t.Errorf("the total length %d gives %v and %v", total, shop.Due, window)
	}
}

func TestLengthsOfShops(t *testing.T) {
	for family, want := range map[generate.Family][2]problem.Time{
		"m2": {1, 20}, "own": {1, 100}, "own+long": {30, 300}, "seconds": {60, 1259}, "u3+long": {21, 450}, "m2+nearprop": {10, 100}, "tardiness": {1, 100},
	} {
		shop, got := shopOf(t, family, 100_000, 1), [2]problem.Time{problem.DateLimit, 0}
		for j := range shop.Jobs {
			least, greatest := shop.LengthRange(j)
			got = [2]problem.Time{min(got[0], least), max(got[1], greatest)}
		}
		if got != want {
			t.Errorf("%s has lengths in %v, want %v", family, got, want)
		}
	}
}

func TestOwnDatesFillTheirRange(t *testing.T) {
	for _, c := range []struct {
		family    generate.Family
		seed      uint64
		low, high float64
	}{
		{"own", 1, 0.2, 0.8}, {"tardiness", 1, 0.7, 0.9}, {"tardiness", 2, 0.5, 0.7}, {"tardiness", 6, 0.6, 1}, {"tardiness", 25, 0, 0.5}, {"tardiness", 26, 0.7, 0.9},
	} {
		shop := shopOf(t, c.family, 5000, c.seed)
		dates, total := dueDates(shop), float64(shop.TotalLength())
		if got, want := fmt.Sprintf("%.2f..%.2f", float64(dates[0])/total, float64(slices.Max(dates))/total), fmt.Sprintf("%.2f..%.2f", c.low, c.high); got != want {
			t.Errorf("%s with seed %d has dates in %s, want %s", c.family, c.seed, got, want)
		}
		if early := slices.ContainsFunc(shop.Jobs, func(job problem.Job) bool { return job.Alpha > 0 }); early == (c.family == "tardiness") {
			t.Errorf("%s: penalties for being early: %v", c.family, early)
		}
	}
}

// Published timings name a family and a seed, so the draws may never change.
func TestShopsAndNaturalListsAreFrozen(t *testing.T) {
	digest := fnv.New64a()
	for _, family := range append(generate.NaturalFamilies(), "m3+d5+release+b2", "u4+window+long+seconds", "own", "tardiness") {
		shop := shopOf(t, family, 50, 7)
		if reflect.DeepEqual(shop, shopOf(t, family, 50, 8)) {
			t.Errorf("%s ignores its seed", family)
		}
		for j, job := range shop.Jobs {
			fmt.Fprintln(digest, job.Alpha, job.Beta, shop.Length(j, 0), shop.DueOf(j), shop.Release(j))
		}
		fmt.Fprintln(digest, shop.Breaks)
	}
	if got, want := digest.Sum64(), uint64(0xacd85cdf2412a8c4); got != want {
		t.Errorf("the digest of the draws is %#x, want %#x", got, want)
	}
}

func TestShopRefusals(t *testing.T) {
	for family, want := range map[generate.Family]string{
		"m2+u3":     "m2 and u3 both decide the machines",
		"own+d3":    "both decide the due dates",
		"long+wide": "both decide the jobs",
		"m0":        "from 1 to 1000",
		"m1001":     "from 1 to 1000",
		"m":         "the K of mK",
		"mK":        "the K of mK",
		"m2+":       `"" is neither`,
		"m2+windo":  `"windo" is neither a family of jobs nor one of the features mK,`,
	} {
		_, err := family.Shop(10, 1)
		if err == nil || !strings.Contains(err.Error(), want) || family.Check() == nil {
			t.Errorf("%s: got %v, want %q", family, err, want)
		}
	}
	for _, family := range []generate.Family{"u1000", "wide+m2"} {
		if _, err := family.Shop(200_000, 1); err == nil {
			t.Errorf("%s takes 200,000 jobs", family)
		}
	}
}
