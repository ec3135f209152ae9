package plain_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/cddsolve/cddsolve/internal/convex/proof"
	"github.com/cddsolve/cddsolve/internal/testkit/proptest"
	"github.com/cddsolve/cddsolve/internal/testkit/testinstance"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/verify/certificate"
	"github.com/cddsolve/cddsolve/verify/certificate/internal/plain"
)

// check gives the steps to the checker under a true header.
func check(t *testing.T, in *problem.Instance, claim problem.Cost, steps string, memory int64) error {
	t.Helper()
	var text strings.Builder
	if err := proof.Write(&text, in, claim, strings.NewReader(steps)); err != nil {
		t.Fatal(err)
	}
	_, err := certificate.CheckWithin(t.Context(), in, strings.NewReader(text.String()), memory)
	return err
}

// lie fails the test if the prover finishes a proof of one more than the optimum. It returns the steps that it kept.
func lie(t *testing.T, in *problem.Instance, random *rand.Rand) string {
	t.Helper()
	optimum := proptest.BruteForce(in)
	steps, done := plain.Prove(in, optimum+1, random)
	if done {
		t.Fatalf("%+v has the optimum %d, and these steps prove one more:\n%s", *in, optimum, steps)
	}
	return steps
}

// drawSmall returns a few short jobs, so that a range has few values and a step often falls right beside the optimum.
func drawSmall(random *rand.Rand) *problem.Instance {
	if random.IntN(8) == 0 {
		if in := testinstance.Draw(random.Uint64(), 4); in.TotalLength() < 1000 {
			return in
		}
	}
	in := &problem.Instance{}
	longest, heaviest, shape := 2+random.Int64N(10), 2+random.Int64N(12), random.IntN(6)
	for j := range 2 + random.IntN(4) {
		job := problem.Job{
			Length: problem.Time(1 + random.Int64N(longest)),
			Alpha:  problem.Weight(random.Int64N(heaviest)), Beta: problem.Weight(random.Int64N(heaviest)),
		}
		switch {
		case j > 0 && shape == 0:
			job.Alpha, job.Beta = in.Jobs[0].Alpha, in.Jobs[0].Beta
		case j > 0 && shape <= 2 && random.IntN(2) == 0:
			job = in.Jobs[random.IntN(j)]
		}
		in.Jobs = append(in.Jobs, job)
	}
	in.DueDate = problem.Time(random.Int64N(int64(in.TotalLength())*int64(2+random.IntN(3))/4 + 2))
	return in
}

func countSteps(seen proptest.Census, steps string) {
	for line := range strings.Lines(steps) {
		words := strings.Fields(line)
		if seen.Count(words[0], true); words[0] == "sweep" {
			seen.Count(fmt.Sprint(words[1], proptest.Pick(words[3] == "0", "", " with tables")), true)
		}
	}
}

func TestALyingProverNeverFinishes(t *testing.T) {
	random := rand.New(rand.NewPCG(uint64(proptest.Seed(t)), 1))
	seen := proptest.Census{}
	for range proptest.Scaled(t, 12_000) {
		countSteps(seen, lie(t, drawSmall(random), random))
	}
	seen.Require(t, proptest.Census{
		"unrestricted": 500, "screen": 2000, "fix": 2000, "branch": 2000, "straddle": 2000, "split": 1000, "close": 2000,
		"empty": 1000, "inward": 100, "outward": 20, "inward with tables": 100, "outward with tables": 50,
	})
}

// Unless the prover can finish a true proof, its failing at a false one shows nothing.
func TestTheSameProverProvesEveryOptimum(t *testing.T) {
	random := rand.New(rand.NewPCG(uint64(proptest.Seed(t)), 2))
	seen := proptest.Census{}
	for range proptest.Scaled(t, 1500) {
		in := drawSmall(random)
		optimum := proptest.BruteForce(in)
		steps, done := plain.Prove(in, optimum, random)
		if !done && strings.HasPrefix(steps, "unrestricted") {
			continue // a later due date may have a lower optimum
		}
		if err := check(t, in, optimum, steps, 1<<30); !done || err != nil {
			t.Fatalf("%+v has the optimum %d, and these steps do not prove it: %v\n%s", *in, optimum, err, steps)
		}
		countSteps(seen, steps)
	}
	seen.Require(t, proptest.Census{"close": 2000, "positions": 30})
}

// FuzzLyingProver reads the instance from the bytes, and the prover's choices from the seed.
func FuzzLyingProver(f *testing.F) {
	for seed, data := range proptest.SeedInstances() {
		f.Add(data, uint64(seed))
	}
	f.Add([]byte{30, 70, 255, 6, 7, 9, 4, 201, 201, 201, 201, 201, 201, 201, 201, 68, 2, 5, 0, 20, 6, 14}, uint64(97)) // many idle times
	f.Fuzz(func(t *testing.T, data []byte, seed uint64) {
		lie(t, proptest.InstanceOf(data, 5), rand.New(rand.NewPCG(seed, 3)))
	})
}
