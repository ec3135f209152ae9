package shops_test

import (
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/cddsolve/cddsolve/dp/paths"
	"github.com/cddsolve/cddsolve/fuzz"
	"github.com/cddsolve/cddsolve/internal/testkit/proptest"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/generate"
	"github.com/cddsolve/cddsolve/solver"
	"github.com/cddsolve/cddsolve/solver/plugin"
	"github.com/cddsolve/cddsolve/verify/certificate"
)

// certifyAndCheck sees that the certificate proves the result's bound within the solve's own memory limit.
func certifyAndCheck(t *testing.T, shop *problem.Shop, options solver.Options, census proptest.Census) (solver.ShopResult, error) {
	result, text, err := certify(shop, options)
	if err != nil {
		return result, err
	}
	if options.MemoryLimit == 0 {
		options.MemoryLimit = solver.DefaultMemoryLimit
	}
	bound, err := certificate.CheckShop(t.Context(), shop, strings.NewReader(text), int64(options.MemoryLimit))
	if err != nil || bound != result.Bound {
		return result, fmt.Errorf("the certificate for %d proves %d: %w", result.Bound, bound, err)
	}
	for _, step := range []string{"rents", "build", "drop", "pair", "watch", "sweep", "start", "class"} {
		census.Count(step, strings.Contains(text, "\n"+step))
	}
	census.Count("stopped with a bound", result.Status != solver.Optimal && result.Bound > 0)
	return result, nil
}

func TestSmallShopsAreCertified(t *testing.T) {
	census := proptest.Census{}
	proptest.ForAll(t, 300, fuzz.Shops(fuzz.Ranges{MaxJobs: 7}), func(shop *problem.Shop, _ *rand.Rand) error {
		_, err := certifyAndCheck(t, shop, solver.Options{WorkLimit: 100_000_000}, census)
		if errors.Is(err, solver.ErrDoesNotFit) {
			return nil
		}
		return err
	})
	census.Require(t, proptest.Census{"rents": 100, "build": 50})
}

func TestEveryKindOfProofChecks(t *testing.T) {
	families := []generate.Family{"own", "own+release", "tardiness", "m2+own", "m3+d5+release+b2", "u3", "u2+b2", "m4+window", "b3", "m3+b3"}
	census := proptest.Census{}
	for seed := range uint64(proptest.Scaled(t, 6)) {
		for _, family := range families {
			shop := must(family.Shop(14+int(seed%6)*4, seed+uint64(proptest.Seed(t))))(t)
			options := solver.Options{Threads: 1 + int(seed%2), WorkLimit: 150_000_000}
			if seed%3 == 2 {
				options.WorkLimit, options.MemoryLimit = plugin.Work(2_000_000<<(seed%5)), 4<<20
			}
			if _, err := certifyAndCheck(t, shop, options, census); err != nil {
				t.Errorf("%s, seed %d: %v", family, seed, err)
			}
		}
	}
	census.Require(t, proptest.Census{"drop": 20, "pair": 3, "watch": 1, "sweep": 10, "stopped with a bound": 2})
}

func TestOddJobsAreCertified(t *testing.T) {
	usual := problem.Job{Length: 3, Alpha: 1, Beta: 2}
	with := func(odd problem.Job, terms problem.Terms) *problem.Shop {
		return &problem.Shop{Jobs: []problem.Job{usual, usual, usual, odd}, Terms: []problem.Terms{3: terms}, Due: problem.At(4), Machines: 2}
	}
	// The usual jobs alone cost 5: one machine ends its two at 3 and 6.
	for name, test := range map[string]struct {
		shop    *problem.Shop
		optimum problem.Cost
	}{
		"no length":                  {with(problem.Job{Alpha: 9, Beta: 9}, problem.Terms{}), 5},
		"no length, released late":   {with(problem.Job{Beta: 9}, problem.Terms{Release: 6}), 5 + 18},
		"no length on one machine":   {with(problem.Job{Beta: 9}, problem.Terms{Lengths: []problem.Time{7, 0}, Due: new(problem.At(-1))}), 5 + 9},
		"no penalty":                 {with(problem.Job{Length: 50}, problem.Terms{}), 5},
		"no penalty for being late":  {with(problem.Job{Length: 50, Alpha: 9}, problem.Terms{Due: new(problem.At(99))}), 5},
		"no penalty for being early": {with(problem.Job{Length: 1, Beta: 9}, problem.Terms{}), 5},
		"overdue":                    {with(problem.Job{Length: 1, Alpha: 9, Beta: 9}, problem.Terms{Due: new(problem.At(-10))}), 5 + 99},
		"only instant jobs":          {&problem.Shop{Jobs: []problem.Job{{Beta: 3}}, Due: problem.At(-2)}, 6},
		"only free jobs":             {&problem.Shop{Jobs: []problem.Job{{Length: 3, Alpha: 1}}, Machines: 2}, 0},
		"no jobs":                    {&problem.Shop{Machines: 2}, 0},
	} {
		if result, err := certifyAndCheck(t, test.shop, solver.Options{}, proptest.Census{}); err != nil || result.Bound != test.optimum {
			t.Errorf("%s: got %d, %v, want %d", name, result.Bound, err, test.optimum)
		}
	}
}

func TestAStoppedSolveCertifiesItsBound(t *testing.T) {
	shop := must(generate.Family("m2+own+release").Shop(24, 1))(t)
	bounds := map[problem.Cost]bool{}
	for limit := plugin.Work(1); limit < 1e9; limit = limit*3/2 + 100_000 {
		result := must(certifyAndCheck(t, shop, solver.Options{WorkLimit: limit}, proptest.Census{}))(t)
		if bounds[result.Bound] = true; result.Status == solver.Optimal {
			break
		}
	}
	if len(bounds) < 3 {
		t.Errorf("the limits stopped the solve at only %d bounds", len(bounds))
	}
}

func TestAPlainShopWritesVersion1(t *testing.T) {
	shop := proptest.SpeltOut((&problem.Instance{Jobs: generate.ORLibrary(10, 1), DueDate: 23}).Shop())
	shop.Breaks = []problem.Break{{From: 5, To: 5}}
	result := must(solver.SolveShop(t.Context(), shop, solver.Options{Certify: true}))(t)
	var text strings.Builder
	err := result.Certificate.Write(&text)
	if bound, fault := check(shop, text.String()); err != nil || fault != nil || bound != result.Objective || !strings.HasPrefix(text.String(), "cddsolve-certificate 1\n") {
		t.Errorf("got %d, %v, %v with\n%s", bound, err, fault, text.String())
	}
}

var sampleFiles = []string{"small.jsonl", "core.jsonl", "tardiness-40.jsonl"}

func samples(t testing.TB, name string) []*problem.Shop {
	folder := os.Getenv("CDD_SHOPS")
	if folder == "" {
		t.Skip("CDD_SHOPS does not name the folder of sample shops")
	}
	return readShops(t, filepath.Join(folder, name))
}

func TestSampleShopsAreCertified(t *testing.T) {
	for _, name := range sampleFiles {
		for k, shop := range samples(t, name) {
			result, err := certifyAndCheck(t, shop, solver.Options{Threads: 1 + k%2}, proptest.Census{})
			if err != nil || result.Status != solver.Optimal {
				t.Errorf("%s, shop %d: %v, %v", name, k+1, result.Status, err)
			}
		}
	}
}

// BenchmarkSampleShops solves, certifies and checks each file on one thread.
func BenchmarkSampleShops(b *testing.B) {
	for _, name := range sampleFiles {
		all := samples(b, name)
		for _, certifying := range []bool{false, true} {
			b.Run(name+proptest.Pick(certifying, "/certify", "/solve"), func(b *testing.B) {
				for b.Loop() {
					for _, shop := range all {
						result := must(solver.SolveShop(b.Context(), shop, solver.Options{Method: paths.Method{}, Threads: 1, Certify: certifying}))(b)
						if certifying && result.Certificate.Write(io.Discard) != nil {
							b.Fatal("the certificate cannot be written")
						}
					}
				}
			})
		}
		b.Run(name+"/check", func(b *testing.B) {
			texts, size := make([]string, len(all)), 0
			for k, shop := range all {
				_, texts[k], _ = certify(shop, solver.Options{})
				size += len(texts[k])
			}
			for b.Loop() {
				for k, shop := range all {
					must(check(shop, texts[k]))(b)
				}
			}
			b.ReportMetric(float64(size), "certificate-bytes")
		})
	}
}
