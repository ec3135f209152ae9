package certificate_test

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/cddsolve/cddsolve/internal/convex/proof"
	"github.com/cddsolve/cddsolve/internal/testkit/testinstance"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver"
	"github.com/cddsolve/cddsolve/verify"
	"github.com/cddsolve/cddsolve/verify/certificate"
)

var (
	boundLine = regexp.MustCompile(`(?m)^bound \d+$`)
	number    = regexp.MustCompile(`-?\d+`)
)

func withBound(text string, bound problem.Cost) string {
	return boundLine.ReplaceAllString(text, fmt.Sprint("bound ", bound))
}

// forge returns a certificate with a true header for the instance and the bound, and the given steps.
func forge(t *testing.T, in *problem.Instance, bound problem.Cost, steps []string) *strings.Reader {
	t.Helper()
	var text strings.Builder
	if err := proof.Write(&text, in, bound, strings.NewReader(strings.Join(steps, ""))); err != nil {
		t.Fatal(err)
	}
	return strings.NewReader(text.String())
}

// alterSteps makes one change of the sorts that a faulty solver or a forger might.
func alterSteps(random *rand.Rand, steps []string) []string {
	steps = slices.Clone(steps)
	i, j := random.IntN(len(steps)), random.IntN(len(steps))
	words := strings.Fields(steps[i])
	switch random.IntN(8) {
	case 0:
		return slices.Insert(steps, i, steps[j])
	case 1:
		steps[i], steps[j] = steps[j], steps[i]
	case 2:
		// Cut out a run of steps, perhaps a whole case, and close what is left some other way.
		endings := []string{"close\n", "empty\n", "sweep inward 9999 0\n", "sweep outward 9999 8\n", "positions 3\n"}
		return slices.Replace(steps, min(i, j), max(i, j)+1, endings[random.IntN(len(endings))])
	case 3:
		if len(steps) > 1 {
			return slices.Delete(steps, i, i+1)
		}
	case 4:
		if len(words) > 1 {
			at := 1 + random.IntN(len(words)-1)
			steps[i] = strings.Join(slices.Delete(words, at, at+1), " ") + "\n"
		}
	default:
		steps[i] = number.ReplaceAllStringFunc(steps[i], func(word string) string {
			x, _ := strconv.ParseInt(word, 10, 64)
			return fmt.Sprint([]int64{x, x, x, x + 1, x - 1, x / 2, -x, 2 * x}[random.IntN(8)])
		})
	}
	return steps
}

// alterInstance changes one number a little, so that most of a proof for the old instance still holds.
func alterInstance(random *rand.Rand, in *problem.Instance) *problem.Instance {
	out := &problem.Instance{Jobs: slices.Clone(in.Jobs), DueDate: in.DueDate}
	job, change := &out.Jobs[random.IntN(len(out.Jobs))], int64(random.IntN(5)-2)
	switch random.IntN(4) {
	case 0:
		job.Length += problem.Time(change)
	case 1:
		job.Alpha += problem.Weight(change)
	case 2:
		job.Beta += problem.Weight(change)
	default:
		out.DueDate += problem.Time(change)
	}
	if out.Validate() != nil {
		return in
	}
	return out
}

func TestNoAlterationProvesMoreThanTheOptimum(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	accepted := 0
	for seed := range uint64(400) {
		original := testinstance.Draw(seed, 8)
		_, text := certify(t, original, solver.Options{Method: methods[seed%3]})
		lines := slices.Collect(strings.Lines(text))
		if len(lines) == 5 {
			continue
		}
		for trial := range 20 {
			in, steps := original, lines[4:len(lines)-1]
			if trial%2 == 1 {
				in = alterInstance(random, in)
			}
			for range trial / 2 % 3 {
				steps = alterSteps(random, steps)
			}
			optimum, err := verify.BruteForce(in)
			if err != nil {
				t.Fatal(err)
			}
			if bound, err := certificate.Check(t.Context(), in, forge(t, in, optimum+1, steps)); err == nil {
				t.Fatalf("accepted %d for %+v, whose optimum is %d, with\n%s", bound, in, optimum, strings.Join(steps, ""))
			}
			if _, err := certificate.Check(t.Context(), in, forge(t, in, optimum, steps)); err == nil && trial > 0 {
				accepted++
			}
		}
	}
	// Unless many forgeries prove the true optimum, refusing one more would show little.
	if accepted < 1000 {
		t.Errorf("only %d altered certificates prove the optimum", accepted)
	}
}

// A sweep from any point at all must be exact, whatever its cost-to-go: it proves the optimum of its cases and not one more.
func TestSweepsFromArbitraryPointsAreExact(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for seed := range uint64(1500) {
		in := &problem.Instance{}
		n := 2 + random.IntN(5)
		for j := range n {
			// Distinct lengths make job j kind j + 1.
			in.Jobs = append(in.Jobs, problem.Job{Length: problem.Time(2 + j + n*random.IntN(3)), Alpha: problem.Weight(random.IntN(9)), Beta: problem.Weight(1 + random.IntN(8))})
		}
		in.DueDate = 1 + problem.Time(random.Int64N(int64(in.TotalLength()-1)))
		var steps []string
		for straddler := 1; straddler <= n+1; straddler++ {
			price, direction := random.Int64N(1<<35), []string{"inward", "outward"}[random.IntN(2)]
			if straddler <= n {
				steps, price, direction = append(steps, fmt.Sprintf("straddle %d\n", straddler)), price-1<<34, "inward"
			}
			point := fmt.Sprint("point ", price)
			for kind := 1; kind <= n; kind++ {
				if kind != straddler {
					point += fmt.Sprintf(" %d:%d", kind, random.IntN(1<<30))
				}
			}
			steps = append(steps, point+"\n", fmt.Sprintf("sweep %s 99999 %d\n", direction, []int{0, 1, 2, 5, 100}[random.IntN(5)]))
		}
		optimum, err := verify.BruteForce(in)
		if err != nil {
			t.Fatal(err)
		}
		_, atOptimum := certificate.Check(t.Context(), in, forge(t, in, optimum, steps))
		_, beyond := certificate.Check(t.Context(), in, forge(t, in, optimum+1, steps))
		if atOptimum != nil || beyond == nil {
			t.Fatalf("seed %d, %+v: the optimum %d gave %v, and one more gave %v", seed, in, optimum, atOptimum, beyond)
		}
	}
}
