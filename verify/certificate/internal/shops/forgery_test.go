package shops_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/cddsolve/cddsolve/fuzz"
	"github.com/cddsolve/cddsolve/internal/testkit/proptest"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver"
	"github.com/cddsolve/cddsolve/verify/certificate"
	"github.com/cddsolve/cddsolve/verify/certificate/internal/shops"
)

// frozenOptima are those of the shops in testdata. Every release must accept their certificates unchanged.
var frozenOptima = map[string]problem.Cost{"unlike": 2171, "breaks": 8359, "tilted": 8940}

func frozen(t testing.TB, name string) (*problem.Shop, string) {
	return readShops(t, "testdata/"+name+".json")[0], string(must(os.ReadFile("testdata/" + name + ".cert"))(t))
}

func TestFrozenCertificatesStillCheck(t *testing.T) {
	seen := proptest.Census{}
	for name, optimum := range frozenOptima {
		shop, text := frozen(t, name)
		for _, text := range []string{text, strings.ReplaceAll(text, "\n", "\r\n")} {
			if bound, err := check(shop, text); bound != optimum || err != nil {
				t.Errorf("%s gave %d, %v", name, bound, err)
			}
		}
		countSteps(seen, stepsOf(text))
	}
	for _, word := range stepWords {
		if seen[word] == 0 {
			t.Errorf("no frozen certificate has the step %q", word)
		}
	}
}

func TestATruncatedCertificateIsRefused(t *testing.T) {
	shop, text := frozen(t, "breaks")
	for length := len("cddsolve-certificate "); length < len(text); length++ {
		if length%97 == 0 || strings.Contains(text[length-1:length+1], "\n") {
			requireRefusal(t, shop, text[:length], 1+strings.Count(text[:length], "\n"), "cut short")
		}
	}
}

// raised returns steps with every aim raised to suit a higher bound, as a forger would.
func raised(steps []string, bound problem.Cost) []string {
	steps = slices.Clone(steps)
	for i, step := range steps {
		if words := strings.Fields(step); slices.Contains([]string{"build", "drop", "watch"}, words[0]) {
			words[1] = fmt.Sprint(bound - 1)
			steps[i] = strings.Join(words, " ")
		}
	}
	return steps
}

// edited returns steps with one line dropped, repeated or moved, or one word changed.
func edited(steps []string, random *rand.Rand) []string {
	steps = slices.Clone(steps)
	at, other := random.IntN(len(steps)), random.IntN(len(steps))
	switch words := strings.Fields(steps[at]); random.IntN(6) {
	case 0:
		return slices.Delete(steps, at, at+1)
	case 1:
		return slices.Insert(steps, other, steps[at])
	case 2:
		steps[at], steps[other] = steps[other], steps[at]
	default:
		odd := []string{"", "x", "0", "1", "-1", "60", "0.5", "576460752303423488", "9223372036854775807", "-9223372036854775808", "9223372036854775808"}
		words[random.IntN(len(words))] = odd[random.IntN(len(odd))]
		steps[at] = strings.Join(words, " ")
	}
	return steps
}

func TestAnEditedCertificateProvesNoMore(t *testing.T) {
	random := rand.New(rand.NewPCG(uint64(proptest.Seed(t)), 5))
	for _, name := range []string{"breaks", "unlike"} {
		shop, text := frozen(t, name)
		bound := frozenOptima[name] + 1
		for range proptest.Scaled(t, 25) {
			steps := edited(raised(stepsOf(text), bound), random)
			_, err := check(shop, claim(shop, bound, steps...))
			if verdict := refusal(err); verdict == nil || verdict.Line <= headerLines || verdict.Cause == "" {
				t.Fatalf("%s gave %v with\n%s", name, err, strings.Join(steps, "\n"))
			}
		}
	}
}

// eased returns the shops that lack one break or one release.
func eased(shop *problem.Shop) map[string][]*problem.Shop {
	all := map[string][]*problem.Shop{}
	for b := range shop.Breaks {
		other := proptest.SpeltOut(shop)
		other.Breaks = slices.Delete(other.Breaks, b, b+1)
		all["break"] = append(all["break"], other)
	}
	for j := range shop.Jobs {
		if other := proptest.SpeltOut(shop); shop.Release(j) > 0 {
			other.Terms[j].Release = 0
			all["release"] = append(all["release"], other)
		}
	}
	return all
}

// refuseFalse sees that steps do not prove a bound, with their own aims or with ones that suit it.
func refuseFalse(shop *problem.Shop, bound problem.Cost, steps []string) error {
	_, _, instant := shops.Outline(shop)
	for _, steps := range [][]string{steps, raised(steps, bound-instant)} {
		if _, err := check(shop, claim(shop, bound, steps...)); refusal(err) == nil {
			return fmt.Errorf("the false bound %d gave %w for %s with\n%s", bound, err, fuzz.Describe(shop), strings.Join(steps, "\n"))
		}
	}
	return nil
}

func TestATrueProofServesNoDearerPlanAndNoEasierShop(t *testing.T) {
	random, seen := rand.New(rand.NewPCG(uint64(proptest.Seed(t)), 6)), proptest.Census{}
	for range proptest.Scaled(t, 500) {
		shop := drawTied(random)
		result, text, err := certify(shop, solver.Options{})
		if err != nil || result.Status != solver.Optimal {
			t.Fatalf("%s gave %v, %v", fuzz.Describe(shop), result.Status, err)
		}
		if _, plain := shop.Plain(); plain {
			continue
		}
		if err := refuseFalse(shop, result.Bound+1, stepsOf(text)); err != nil {
			t.Fatal(err)
		}
		for feature, others := range eased(shop) {
			for _, other := range others {
				requireRefusal(t, other, text, 2, "made for another shop")
				if proptest.BruteForceShop(other) < result.Bound {
					seen.Count(feature, true)
					if err := refuseFalse(other, result.Bound, stepsOf(text)); err != nil {
						t.Fatal(err)
					}
				}
			}
		}
	}
	seen.Require(t, proptest.Census{"break": 25, "release": 25})
}

// Small shops have short proofs. This one has every step that narrows a graph.
func TestALongProofServesNoEasierShop(t *testing.T) {
	shop, text := frozen(t, "breaks")
	for feature, others := range eased(shop) {
		lower := 0
		for _, other := range others[:min(len(others), 3)] {
			if must(proptest.SolveShop(other, solver.Options{}))(t).Objective < frozenOptima["breaks"] {
				lower++
				if err := refuseFalse(other, frozenOptima["breaks"], stepsOf(text)); err != nil {
					t.Error(err)
				}
			}
		}
		if lower == 0 {
			t.Errorf("no %s raises the optimum", feature)
		}
	}
}

func TestTheDigestCoversEveryFeature(t *testing.T) {
	shop := proptest.SpeltOut(threeJobs())
	shop.Breaks = append(shop.Breaks, problem.Break{From: 1, To: 2, Machine: 1})
	_, text, err := certify(shop, solver.Options{})
	if err != nil {
		t.Fatal(err)
	}
	for feature, change := range map[string]func(*problem.Shop){
		"alpha":              func(s *problem.Shop) { s.Jobs[2].Alpha++ },
		"beta":               func(s *problem.Shop) { s.Jobs[2].Beta++ },
		"all lengths":        func(s *problem.Shop) { s.Terms[2].Lengths = []problem.Time{3, 3} },
		"one length":         func(s *problem.Shop) { s.Terms[2].Lengths[1]++ },
		"a barred machine":   func(s *problem.Shop) { s.Terms[2].Lengths[1] = problem.Barred },
		"due from":           func(s *problem.Shop) { s.Terms[2].Due.From-- },
		"due to":             func(s *problem.Shop) { s.Terms[2].Due.To++ },
		"release":            func(s *problem.Shop) { s.Terms[2].Release++ },
		"a break's start":    func(s *problem.Shop) { s.Breaks[0].From-- },
		"a break's end":      func(s *problem.Shop) { s.Breaks[0].To++ },
		"a break's machines": func(s *problem.Shop) { s.Breaks[0].Machine = problem.AllMachines },
	} {
		other := proptest.SpeltOut(shop)
		change(other)
		t.Run(feature, func(t *testing.T) { requireRefusal(t, other, text, 2, "made for another shop") })
	}
	// Names, the order of the breaks and the way in which equal terms are stored change no plan.
	same := threeJobs()
	same.Breaks, same.MachineNames, same.Jobs[0].Name = []problem.Break{shop.Breaks[1], shop.Breaks[0]}, []string{"Saw", "Mill"}, "Oak"
	if _, err := check(same, text); err != nil {
		t.Error(err)
	}
}

// FuzzShopCertificate gives the checker any text as the steps for one more than the optimum. The seeds are true proofs
// of the optimum, so they fail by the least amount possible.
func FuzzShopCertificate(f *testing.F) {
	const maxJobs = 6
	for _, data := range proptest.SeedShops() {
		result, text, err := certify(proptest.ShopOf(data, maxJobs), solver.Options{WorkLimit: 10_000_000})
		if err != nil {
			f.Fatal(err)
		}
		if strings.HasPrefix(text, "cddsolve-certificate 2") {
			f.Add(data, strings.Join(raised(stepsOf(text), result.Bound+1), "\n"))
		}
	}
	f.Fuzz(func(t *testing.T, data []byte, steps string) {
		shop := proptest.ShopOf(data, maxJobs)
		text := claim(shop, proptest.BruteForceShop(shop)+1, steps)
		_, err := certificate.CheckShop(t.Context(), shop, strings.NewReader(text), tightMemory)
		if refusal(err) == nil && !errors.Is(err, certificate.ErrMemory) {
			t.Fatalf("got %v for %s with\n%s", err, fuzz.Describe(shop), text)
		}
	})
}
