package capacity_test

import (
	"fmt"
	"math"
	"math/big"
	"slices"
	"testing"

	"github.com/cddsolve/cddsolve/internal/shop/lagrange/capacity"
	"github.com/cddsolve/cddsolve/internal/shop/meter"
	"github.com/cddsolve/cddsolve/internal/shop/model"
	"github.com/cddsolve/cddsolve/internal/testkit/canonical"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

const samples = 2000

func TestMultipliersRuleOutNoCanonicalPlan(t *testing.T) {
	tight, capped := &canonical.Event{Name: "bounds at a positive optimum"}, &canonical.Event{Name: "shops whose scaled costs are capped"}
	canonical.ForAll(t, samples, func(s *canonical.Sample) error {
		b := s.Capacity()
		tight.Count(b.Cost() == s.Optimum && s.Optimum > 0)
		for range 2 {
			if b.Cost() > s.Optimum || b.Gap(b.Cost()) < 0 || b.Cost() > 0 && b.Gap(b.Cost()-1) >= 0 {
				return fmt.Errorf("%+v gives the bound %d, with the gap %d", b.Multipliers, b.Cost(), b.Gap(b.Cost()))
			}
			for _, run := range slices.Concat(slices.Concat(s.Plans...)...) {
				charge := b.Scaled(s.Model.Jobs[run.Job].Cost(run.End)) + b.Until(run.Class, run.End) - b.Until(run.Class, run.Start)
				if over := charge - b.Least[run.Job]; over < 0 || over > b.Gap(s.Optimum) {
					return fmt.Errorf("under %+v, %+v is %d over its least charge, and the gap is %d", b.Multipliers, run, over, b.Gap(s.Optimum))
				}
			}
			// The same rates in a finer unit are lower capacity multipliers, and push the scaled costs towards overflow.
			finer := b.Multipliers
			finer.Shift = 16
			b = capacity.Evaluate(s.Model, finer, meter.Endless())
		}
		capped.Count(s.Optimum > math.MaxInt64>>16)
		return nil
	}, tight, capped)
}

func TestEvaluateEqualsTryingEveryStart(t *testing.T) {
	canonical.ForAll(t, samples, func(s *canonical.Sample) error {
		pre, random := s.Model, s.Random
		if pre.Shop.Horizon() > 200 || s.Optimum > 1<<20 || slices.ContainsFunc(pre.Jobs, func(job model.Ranked) bool { return job.Beta > 100 }) {
			return nil
		}
		multipliers, steps := capacity.Multipliers{Shift: uint(random.IntN(3)), Origin: problem.Time(random.IntN(6)), Width: uint(random.IntN(3))}, 1+random.IntN(8)
		for range pre.Classes {
			rates := make([]int64, steps)
			for k := range rates {
				rates[k] = random.Int64N(12)
			}
			multipliers.Rates = append(multipliers.Rates, rates)
		}
		chargeOf := func(c int, from, to problem.Time) (sum int64) {
			for at := max(from, multipliers.Origin); at < min(to, multipliers.Origin+problem.Time(steps)<<multipliers.Width); at++ {
				sum += multipliers.Rates[c][(at-multipliers.Origin)>>multipliers.Width]
			}
			return sum
		}
		least, bound := slices.Repeat([]int64{math.MaxInt64}, len(pre.Jobs)), int64(0)
		for c, class := range pre.Classes {
			for start := range pre.Shop.Horizon() {
				if class.IsOpen(start, start+1) {
					bound -= int64(len(class.Machines)) * chargeOf(c, start, start+1)
				}
				for j, job := range pre.Jobs {
					if end := start + class.Lengths[j]; end > start && end <= pre.Shop.Horizon() && start >= job.Release && class.IsOpen(start, end) {
						least[j] = min(least[j], int64(job.Cost(end))<<multipliers.Shift+chargeOf(c, start, end))
					}
				}
			}
		}
		for _, charge := range least {
			bound += charge
		}
		if b := capacity.Evaluate(pre, multipliers, meter.Endless()); !slices.Equal(b.Least, least) || -b.Gap(0) != bound {
			return fmt.Errorf("%+v gives the charges %v and the scaled bound %d, want %v and %d", multipliers, b.Least, -b.Gap(0), least, bound)
		}
		return nil
	})
}

// These are the limits that a certificate sets, and that keep Evaluate from overflowing.
func TestFindKeepsTheMultipliersInRange(t *testing.T) {
	canonical.ForAll(t, samples/2, func(s *canonical.Sample) error {
		multipliers, ok := capacity.Find(s.Model, s.Busy(), float64(1+s.Random.IntN(8)), 1<<s.Random.IntN(18), meter.Endless(), func(capacity.Multipliers) {})
		if !ok || len(multipliers.Rates) != len(s.Model.Classes) || multipliers.Origin < 0 {
			return fmt.Errorf("got %+v, %v", multipliers, ok)
		}
		for _, rates := range multipliers.Rates {
			total := new(big.Int)
			for _, rate := range rates {
				total.Add(total, big.NewInt(rate))
			}
			if slices.Min(rates) < 0 || total.Lsh(total, multipliers.Width).Cmp(big.NewInt(1<<60)) > 0 {
				return fmt.Errorf("got %+v", multipliers)
			}
		}
		return nil
	})
}

// queue is overdue jobs of one length, whose optimum is the sum of their ends in any order.
func queue(jobs int, length problem.Time) (pre *model.Presolved, busy problem.Window, optimum problem.Cost) {
	shop := &problem.Shop{Jobs: slices.Repeat([]problem.Job{{Length: length, Beta: 1}}, jobs), Machines: 2}
	return model.Presolve(shop, canonical.Roomy), problem.Window{To: problem.Time(jobs/2) * length}, problem.Cost(jobs/2*(jobs/2+1)) * problem.Cost(length)
}

func TestFindComesNearTheOptimumAtAnyLength(t *testing.T) {
	for _, length := range []problem.Time{7, 1e9} {
		pre, busy, optimum := queue(200, length)
		multipliers, _ := capacity.Find(pre, busy, 1, canonical.Roomy, meter.Endless(), func(capacity.Multipliers) {})
		if bound := capacity.Evaluate(pre, multipliers, meter.Endless()).Cost(); bound > optimum || bound < optimum-optimum/50 {
			t.Errorf("length %d: the bound is %d, and the optimum %d", length, bound, optimum)
		}
	}
}

func TestStoppedWorkGivesNoBound(t *testing.T) {
	pre, busy, _ := queue(2000, 7)
	stopping := func() *meter.Meter { return meter.New(func(plugin.Work) bool { return false }) }
	if _, ok := capacity.Find(pre, busy, 1, canonical.Roomy, stopping(), func(capacity.Multipliers) {}); ok {
		t.Error("Find went on")
	}
	if capacity.Evaluate(pre, capacity.Multipliers{Rates: [][]int64{make([]int64, 100)}}, stopping()) != nil {
		t.Error("Evaluate went on")
	}
}
