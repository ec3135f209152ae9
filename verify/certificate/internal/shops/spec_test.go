package shops_test

import (
	"fmt"
	"math/rand/v2"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/cddsolve/cddsolve/fuzz"
	"github.com/cddsolve/cddsolve/internal/testkit/proptest"
	"github.com/cddsolve/cddsolve/verify/certificate/internal/shops"
)

func TestTheDocumentedProofChecks(t *testing.T) {
	page := must(os.ReadFile("../../../../docs/theory/shop-certificates.md"))(t)
	example := regexp.MustCompile(`(?s)cddsolve-certificate 2\s+shop 3 2 .*?end\r?\n`).Find(page)
	shop := threeJobs()
	shop.Breaks = nil
	if bound, err := check(shop, strings.ReplaceAll(string(example), "    ", "")); bound != 4 || err != nil {
		t.Errorf("got %d, %v", bound, err)
	}
}

func TestPricesApplyToTheGraphAsItStands(t *testing.T) {
	random, seen := rand.New(rand.NewPCG(uint64(proptest.Seed(t)), 7)), proptest.Census{}
	for range proptest.Scaled(t, 500) {
		shop := drawTied(random)
		optimum := proptest.BruteForceShop(shop)
		jobs, _, instant := shops.Outline(shop)
		aim := optimum - 1 - instant
		prices, drop := "prices 0"+strings.Repeat(" 1", jobs), fmt.Sprint("drop ", aim)
		closes := func(steps ...string) bool {
			_, err := check(shop, claim(shop, optimum, slices.Concat(noRents(shop), []string{fmt.Sprint("build ", aim)}, steps, []string{"closed"})...))
			return err == nil
		}
		closed := closes(prices, "pair", drop)
		if closed != closes(prices, "pair", prices, drop) {
			t.Fatalf("stating the same prices again changes the verdict for %s", fuzz.Describe(shop))
		}
		seen.Count("closed by both steps", closed && !closes(prices, drop) && !closes("pair"))
	}
	seen.Require(t, proptest.Census{"closed by both steps": 5})
}
