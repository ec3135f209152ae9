// Package capacity bounds a shop by Lagrangian relaxation of the machines' capacity, in work that does not depend on
// the lengths.
//
// Give each unit of time on a class of machines a multiplier, never negative. The charge for some time is the sum of its
// multipliers. Let every job choose the place where its cost plus charge is least, whatever the others do. A real plan
// uses each open unit of each machine at most once, so
//
//	bound = Σ over jobs of that least sum − Σ over machines of the charge for all open time.
//
// A plan costs at least the bound plus, for each job, the reduced cost of its place: how much dearer that is than its
// best. That rules out most places before any graph is built. Floats find the multipliers (Find), and integers evaluate
// them (Evaluate).
package capacity

import (
	"math"
	"math/big"

	"github.com/cddsolve/cddsolve/internal/shop/meter"
	"github.com/cddsolve/cddsolve/internal/shop/model"
	"github.com/cddsolve/cddsolve/problem"
)

// saturation caps a scaled cost, and a class's total charge, so that their sum cannot overflow. A capped cost is too
// low, which only weakens the bound.
const saturation = 1 << 60

// Multipliers are a step function of time, with steps of equal width. Time outside the steps is free.
type Multipliers struct {
	Shift  uint         // rates are in units of 2^−Shift
	Origin problem.Time // where the first step begins
	Width  uint         // a step is 2^Width long
	Rates  [][]int64    // for each class and step, the multiplier
}

// Bound is the multipliers with what they prove.
type Bound struct {
	Multipliers
	Least []int64 // for each job, its least cost plus charge, scaled

	model *model.Presolved
	sums  [][]int64 // for each class, the charge up to each step
	value *big.Int  // the bound, scaled
}

// Evaluate returns nil if the work was stopped.
func Evaluate(pre *model.Presolved, multipliers Multipliers, work *meter.Meter) *Bound {
	b := &Bound{Multipliers: multipliers, Least: make([]int64, len(pre.Jobs)), model: pre, value: new(big.Int)}
	var term, machines big.Int
	for c, rates := range multipliers.Rates {
		sums := make([]int64, len(rates)+1)
		for k, rate := range rates {
			sums[k+1] = sums[k] + rate<<multipliers.Width
		}
		b.sums = append(b.sums, sums)
		var open int64
		for _, stretch := range pre.Classes[c].Open {
			open += b.Until(c, stretch.To) - b.Until(c, stretch.From)
		}
		b.value.Sub(b.value, term.Mul(term.SetInt64(open), machines.SetInt64(int64(len(pre.Classes[c].Machines)))))
	}
	perJob := 0
	for c := range pre.Classes {
		perJob += 5*len(multipliers.Rates[c]) + 30*len(pre.Classes[c].Open)
	}
	if !work.Each(len(pre.Jobs), perJob, func(j, _ int) {
		b.Least[j] = 2 * saturation
		for c := range pre.Classes {
			b.Least[j] = min(b.Least[j], b.cheapest(c, model.Job(j)))
		}
	}, nil) {
		return nil
	}
	for _, least := range b.Least {
		b.value.Add(b.value, term.SetInt64(least))
	}
	return b
}

// Until returns the scaled charge for one machine of a class up to a time.
func (b *Bound) Until(class int, t problem.Time) int64 {
	t = max(t-b.Origin, 0)
	rates, step := b.Rates[class], int(min(t>>b.Width, 1<<30))
	if step >= len(rates) {
		return b.sums[class][len(rates)]
	}
	return b.sums[class][step] + rates[step]*int64(t&(1<<b.Width-1))
}

// Float returns a scaled value in units of cost.
func (b *Bound) Float(value int64) float64 { return math.Ldexp(float64(value), -int(b.Shift)) }

// Scaled returns a cost in the units of the rates.
func (b *Bound) Scaled(cost problem.Cost) int64 {
	return int64(min(cost, saturation>>b.Shift)) << b.Shift
}

// cheapest tries each end at which the job's cost plus charge can bend.
func (b *Bound) cheapest(c int, j model.Job) int64 {
	class, job, least := &b.model.Classes[c], &b.model.Jobs[j], int64(2*saturation)
	length, sums := class.Lengths[j], b.sums[c]
	if length == problem.Barred {
		return least
	}
	for _, stretch := range class.Open {
		first, last := max(stretch.From, job.Release)+length, stretch.To
		if first > last {
			continue
		}
		for _, end := range [...]problem.Time{first, last, min(max(job.Due.From, first), last), min(max(job.Due.To, first), last)} {
			least = min(least, b.Scaled(job.Cost(end))+b.Until(c, end)-b.Until(c, end-length))
		}
		for k := int(min(max(first-length-b.Origin, 0)>>b.Width, 1<<30)); k < len(sums); k++ {
			edge := b.Origin + problem.Time(k)<<b.Width
			if edge > last {
				break
			}
			if edge >= first {
				least = min(least, b.Scaled(job.Cost(edge))+sums[k]-b.Until(c, edge-length))
			}
			if end := edge + length; first <= end && end <= last {
				least = min(least, b.Scaled(job.Cost(end))+b.Until(c, end)-sums[k])
			}
		}
	}
	return least
}

// Cost returns the bound, rounded up to a whole cost that is not negative.
func (b *Bound) Cost() problem.Cost {
	if b.value.Sign() <= 0 {
		return 0
	}
	whole := new(big.Int).Sub(b.value, big.NewInt(1))
	return problem.Cost(whole.Rsh(whole, b.Shift).Int64() + 1)
}

// Gap returns how much dearer than its best, scaled, a job's place can be in a plan that costs at most the cutoff.
func (b *Bound) Gap(cutoff problem.Cost) int64 {
	gap := big.NewInt(int64(cutoff))
	if gap.Lsh(gap, b.Shift).Sub(gap, b.value); !gap.IsInt64() {
		return int64(gap.Sign()) * 2 * saturation
	}
	return gap.Int64()
}
