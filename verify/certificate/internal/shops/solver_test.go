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
	"github.com/cddsolve/cddsolve/internal/proptest"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format"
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

var sampleFiles = []string{"small.jsonl", "core.jsonl", "tardiness-40.jsonl"}

func samples(t testing.TB, name string) (all []*problem.Shop) {
	folder := os.Getenv("CDD_SHOPS")
	if folder == "" {
		t.Skip("CDD_SHOPS does not name the folder of sample shops")
	}
	file := must(os.Open(filepath.Join(folder, name)))(t)
	defer file.Close()
	for _, list := range must(format.ReadShops(file, name, format.ShopOptions{}))(t).Lists {
		all = append(all, &must(list.WithOwnDueDates())(t).Shop)
	}
	return all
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
