package factories_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/cddsolve/cddsolve/internal/factory/lanes"
	"github.com/cddsolve/cddsolve/internal/testkit/proptest"
	"github.com/cddsolve/cddsolve/internal/testkit/testinstance"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver"
	"github.com/cddsolve/cddsolve/verify"
	"github.com/cddsolve/cddsolve/verify/certificate"
)

// liar knows nothing of bounds. It tries steps at random, and keeps those that the checker does not refuse.
type liar struct {
	factory *problem.Factory
	random  *rand.Rand
	text    string
	kept    []int // the jobs that each kept node has placed, as bits
	tries   int   // left
}

func (l *liar) try(format string, values ...any) bool {
	if l.tries--; l.tries < 0 {
		return false
	}
	text := l.text + fmt.Sprintf(format, values...) + "\n"
	_, err := proptest.Proved(l.factory, text)
	if refusal, is := errors.AsType[*certificate.StepError](err); !is || refusal.Line <= strings.Count(text, "\n") {
		return false
	}
	l.text = text
	return true
}

func (l *liar) numbers(count, least, most int) (words string) {
	for range count {
		words += fmt.Sprint(" ", least+l.random.IntN(most-least+1))
	}
	return words
}

func (l *liar) jobs() int { return len(l.factory.Base().Jobs) }

// someJobs names each job once at most, or now and then twice.
func (l *liar) someJobs() (words string) {
	for _, j := range l.random.Perm(l.jobs())[:1+l.random.IntN(l.jobs())] {
		words += strings.Repeat(fmt.Sprint(" ", j+1), 1+l.random.IntN(9)/8)
	}
	return words
}

func (l *liar) prove(bound problem.Cost) bool {
	opening := proptest.Claim(l.factory, bound)
	for range 4 {
		if l.text = opening; l.try("load%s", l.someJobs()) {
			return true
		}
		l.kept = nil
		if jobs := l.someJobs(); bound == problem.CostLimit && l.try("conflict %d%s\nsearch", 1+l.random.IntN(strings.Count(jobs, " ")), jobs) && l.close(0, strings.Count(jobs, " ")) {
			return true
		}
	}
	l.text, l.kept = opening, nil
	return l.try("search") && l.close(0, l.jobs())
}

// close takes the placed jobs as bits, and the number of all jobs.
func (l *liar) close(placed, jobs int) bool {
	for number, other := range l.kept {
		if (other == placed || l.random.IntN(20) == 0) && l.try("like %d", number+1) {
			return true
		}
	}
	if placed == 1<<jobs-1 {
		return l.time(slices.Repeat([][2]int{{0, int(l.factory.Horizon())}}, jobs))
	}
	if l.random.IntN(2) == 0 && jobs == l.jobs() {
		l.price()
	}
	places := l.factory.Base().MachineCount() + 1
	for _, choice := range l.random.Perm(jobs * places) {
		j := choice / places
		if placed>>j&1 == 1 && l.random.IntN(9) > 0 {
			continue
		}
		if l.try("closed") {
			return true
		}
		if l.try("keep %d %d", j+1, choice%places) {
			if l.kept = append(l.kept, placed|1<<j); !l.close(placed|1<<j, jobs) {
				return false
			}
		}
	}
	return l.try("closed")
}

func (l *liar) price() {
	scale, most := 1+l.random.IntN(3), 1<<l.random.IntN(7)
	var tolls, grids string
	for j := range l.jobs() {
		for k := range l.factory.Predecessors(j) {
			tolls += fmt.Sprint(" ", j+1, k+1, l.random.IntN(int(l.factory.Horizon())/2+1)) + l.numbers(2, -l.random.IntN(9)/8, 3*scale)
		}
	}
	for range l.factory.Base().MachineCount() {
		grids += l.numbers(1, 1, 3) + l.numbers(1, 0, 20)
	}
	l.try("prices %d%s\ntolls%s\ngrids%s", scale, l.numbers(l.jobs(), -1, most*scale), tolls, grids)
}

// time halves ranges of starts until the checker closes them.
func (l *liar) time(ranges [][2]int) bool {
	for l.tries > 0 {
		flows := ""
		for j := range ranges {
			flows += l.numbers(1+len(l.factory.Predecessors(j)), -l.random.IntN(9)/8, l.random.IntN(4))
		}
		if l.try("closed") || l.try("flows%s", flows) {
			return true
		}
		j := 0
		for i, r := range ranges {
			if r[1]-r[0] > ranges[j][1]-ranges[j][0] {
				j = i
			}
		}
		if ranges[j][0] == ranges[j][1] {
			return false
		}
		part, middle := slices.Clone(ranges), (ranges[j][0]+ranges[j][1])/2
		if l.random.IntN(2) == 0 && l.try("until %d %d", j+1, middle) {
			part[j][1], ranges[j][0] = middle, middle+1
		} else if l.try("from %d %d", j+1, middle+1) {
			part[j][0], ranges[j][1] = middle+1, middle
		}
		if !l.time(part) {
			return false
		}
	}
	return false
}

// lie fails the test if the liar proves more than the optimum. It reports whether it proves the optimum itself.
func lie(t *testing.T, f *problem.Factory, seed uint64, alsoTheTruth bool) bool {
	t.Helper()
	optimum, feasible, err := verify.BruteForceFactory(f)
	if err != nil {
		return false
	}
	finishes := func(bound problem.Cost) (string, bool) {
		l := &liar{factory: f, random: rand.New(rand.NewPCG(seed, uint64(bound))), tries: 250}
		if !l.prove(bound) {
			return "", false
		}
		proved, err := proptest.Proved(f, l.text+"end\n")
		return l.text, err == nil && proved == bound
	}
	for _, bound := range []problem.Cost{optimum + 1, problem.CostLimit} {
		if feasible {
			if text, done := finishes(bound); done {
				t.Fatalf("seed %d: the optimum is %d, but the checker accepts\n%s", seed, optimum, text)
			}
		}
	}
	if !feasible {
		optimum = problem.CostLimit
	}
	if alsoTheTruth && optimum > 0 {
		_, done := finishes(optimum)
		return done
	}
	return false
}

func TestALyingProverNeverFinishes(t *testing.T) {
	truths := 0
	for seed := range uint64(300) {
		if lie(t, testinstance.DrawFactory(seed, 4), seed, seed%6 == 0) {
			truths++
		}
	}
	if t.Logf("it proved %d true claims", truths); truths < 25 {
		t.Error("the liar is too weak to show anything")
	}
}

func FuzzFactoryCertificate(f *testing.F) {
	// The seeds are true proofs of the optimum, so they fail by the least amount possible.
	for seed := range uint64(12) {
		random, shop, rules := rand.NewChaCha8([32]byte{byte(seed)}), make([]byte, 40), make([]byte, 60)
		_, _ = random.Read(shop)
		_, _ = random.Read(rules)
		factory := proptest.FactoryOf(shop, rules, 3)
		model, err := lanes.New(factory, nil)
		if err != nil {
			f.Fatal(err)
		}
		_, text, err := proptest.CertifyFactory(factory, solver.Options{ColdStart: true})
		if err != nil {
			f.Fatal(err)
		}
		f.Add(shop, rules, seed, proptest.StepsOf(text))
		draw := proptest.Pick(seed%2 == 0, drawNetwork, drawCapacity)
		f.Add(shop, rules, seed, strings.ReplaceAll(draw(model, rand.New(random)).text, "%d", "3"))
	}
	f.Fuzz(func(t *testing.T, shop, rules []byte, seed uint64, steps string) {
		factory := proptest.FactoryOf(shop, rules, 3)
		if seed%32 == 0 { // it takes far longer than the rest
			lie(t, factory, seed, false)
		}
		optimum, feasible, err := verify.BruteForceFactory(factory)
		if err != nil || !feasible {
			return
		}
		// A forged grid may be large without being wrong.
		_, err = certificate.CheckFactory(t.Context(), factory, strings.NewReader(proptest.Claim(factory, optimum+1)+steps), 1<<22)
		if _, named := errors.AsType[*certificate.StepError](err); !named && !errors.Is(err, certificate.ErrMemory) {
			t.Fatalf("the optimum is %d, and the checker says %v", optimum, err)
		}
	})
}
