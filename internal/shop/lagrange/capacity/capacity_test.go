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

func TestRentsRuleOutNoTidyPlan(t *testing.T) {
	tight, capped := &canonical.Event{Name: "bounds at a positive optimum"}, &canonical.Event{Name: "shops whose scaled costs are capped"}
	canonical.ForAll(t, samples, func(s *canonical.Sample) error {
		b := s.Rents()
		tight.Count(b.Cost() == s.Optimum && s.Optimum > 0)
		for range 2 {
			if b.Cost() > s.Optimum || b.Slack(b.Cost()) < 0 || b.Cost() > 0 && b.Slack(b.Cost()-1) >= 0 {
				return fmt.Errorf("%+v gives the bound %d, with the slack %d", b.Tariff, b.Cost(), b.Slack(b.Cost()))
			}
			for _, run := range slices.Concat(slices.Concat(s.Plans...)...) {
				charge := b.Scaled(s.Model.Jobs[run.Job].Cost(run.End)) + b.Until(run.Class, run.End) - b.Until(run.Class, run.Start)
				if over := charge - b.Least[run.Job]; over < 0 || over > b.Slack(s.Optimum) {
					return fmt.Errorf("under %+v, %+v is %d over its least charge, and the slack is %d", b.Tariff, run, over, b.Slack(s.Optimum))
				}
			}
			// The same rates in a finer unit are lower rents, and push the scaled costs towards overflow.
			finer := b.Tariff
			finer.Shift = 16
			b = capacity.Evaluate(s.Model, finer, meter.Endless())
		}
		capped.Count(s.Optimum > math.MaxInt64>>16)
		return nil
	}, tight, capped)
}

func TestEvaluateEqualsTryingEveryStart(t *testing.T) {
	canonical.ForAll(t, samples, func(s *canonical.Sample) error {
		f, random := s.Model, s.Random
		if f.Shop.Horizon() > 200 || s.Optimum > 1<<20 || slices.ContainsFunc(f.Jobs, func(job model.Ranked) bool { return job.Beta > 100 }) {
			return nil
		}
		tariff, steps := capacity.Tariff{Shift: uint(random.IntN(3)), Origin: problem.Time(random.IntN(6)), Width: uint(random.IntN(3))}, 1+random.IntN(8)
		for range f.Classes {
			rates := make([]int64, steps)
			for k := range rates {
				rates[k] = random.Int64N(12)
			}
			tariff.Rates = append(tariff.Rates, rates)
		}
		rentOf := func(c int, from, to problem.Time) (sum int64) {
			for at := max(from, tariff.Origin); at < min(to, tariff.Origin+problem.Time(steps)<<tariff.Width); at++ {
				sum += tariff.Rates[c][(at-tariff.Origin)>>tariff.Width]
			}
			return sum
		}
		least, bound := slices.Repeat([]int64{math.MaxInt64}, len(f.Jobs)), int64(0)
		for c, class := range f.Classes {
			for start := range f.Shop.Horizon() {
				if class.IsOpen(start, start+1) {
					bound -= int64(len(class.Machines)) * rentOf(c, start, start+1)
				}
				for j, job := range f.Jobs {
					if end := start + class.Lengths[j]; end > start && end <= f.Shop.Horizon() && start >= job.Release && class.IsOpen(start, end) {
						least[j] = min(least[j], int64(job.Cost(end))<<tariff.Shift+rentOf(c, start, end))
					}
				}
			}
		}
		for _, charge := range least {
			bound += charge
		}
		if b := capacity.Evaluate(f, tariff, meter.Endless()); !slices.Equal(b.Least, least) || -b.Slack(0) != bound {
			return fmt.Errorf("%+v gives the charges %v and the scaled bound %d, want %v and %d", tariff, b.Least, -b.Slack(0), least, bound)
		}
		return nil
	})
}

// These are the limits that a certificate sets, and that keep Evaluate from overflowing.
func TestFindKeepsTheTariffInRange(t *testing.T) {
	canonical.ForAll(t, samples/2, func(s *canonical.Sample) error {
		tariff, ok := capacity.Find(s.Model, s.Busy(), 1<<s.Random.IntN(18), meter.Endless(), func(capacity.Tariff) {})
		if !ok || len(tariff.Rates) != len(s.Model.Classes) || tariff.Origin < 0 {
			return fmt.Errorf("got %+v, %v", tariff, ok)
		}
		for _, rates := range tariff.Rates {
			total := new(big.Int)
			for _, rate := range rates {
				total.Add(total, big.NewInt(rate))
			}
			if slices.Min(rates) < 0 || total.Lsh(total, tariff.Width).Cmp(big.NewInt(1<<60)) > 0 {
				return fmt.Errorf("got %+v", tariff)
			}
		}
		return nil
	})
}

// queue is overdue jobs of one length, whose optimum is the sum of their ends in any order.
func queue(jobs int, length problem.Time) (f *model.Presolved, busy problem.Window, optimum problem.Cost) {
	shop := &problem.Shop{Jobs: slices.Repeat([]problem.Job{{Length: length, Beta: 1}}, jobs), Machines: 2}
	return model.Presolve(shop, canonical.Roomy), problem.Window{To: problem.Time(jobs/2) * length}, problem.Cost(jobs/2*(jobs/2+1)) * problem.Cost(length)
}

func TestFindComesNearTheOptimumAtAnyLength(t *testing.T) {
	for _, length := range []problem.Time{7, 1e9} {
		f, busy, optimum := queue(200, length)
		tariff, _ := capacity.Find(f, busy, canonical.Roomy, meter.Endless(), func(capacity.Tariff) {})
		if bound := capacity.Evaluate(f, tariff, meter.Endless()).Cost(); bound > optimum || bound < optimum-optimum/50 {
			t.Errorf("length %d: the bound is %d, and the optimum %d", length, bound, optimum)
		}
	}
}

func TestStoppedWorkGivesNoBound(t *testing.T) {
	f, busy, _ := queue(2000, 7)
	stopping := func() *meter.Meter { return meter.New(func(plugin.Work) bool { return false }) }
	if _, ok := capacity.Find(f, busy, canonical.Roomy, stopping(), func(capacity.Tariff) {}); ok {
		t.Error("Find went on")
	}
	if capacity.Evaluate(f, capacity.Tariff{Rates: [][]int64{make([]int64, 100)}}, stopping()) != nil {
		t.Error("Evaluate went on")
	}
}
