// Package capacity bounds a shop by charging for machine time, in work that does not depend on the lengths.
//
// Let each unit of time on a class of machines have a rent, never negative, and let every job choose the place where
// its cost plus the rent of its time is least, whatever the others do. A real plan uses each open unit of each machine
// at most once, so
//
//	bound = Σ over jobs of that least sum − Σ over machines of the rent of all open time.
//
// A plan costs at least the bound plus, for each job, what its place is dearer than its best. That rules out most
// places before any graph is built. Floats find the rents (Find), and integers evaluate them (Evaluate).
package capacity

import (
	"math/big"

	"github.com/cddsolve/cddsolve/internal/shop/meter"
	"github.com/cddsolve/cddsolve/internal/shop/model"
	"github.com/cddsolve/cddsolve/problem"
)

// ceiling caps a scaled cost, and a class's total rent, so that their sum cannot overflow. A capped cost is too low,
// which only weakens the bound.
const ceiling = 1 << 60

// Tariff gives the rents as steps of equal width. Time outside the steps is free.
type Tariff struct {
	Shift  uint         // rents are in units of 2^−Shift
	Origin problem.Time // where the first step begins
	Width  uint         // a step is 2^Width long
	Rates  [][]int64    // for each class and step, the rent of one unit of time
}

// Bound is a Tariff with what it proves.
type Bound struct {
	Tariff
	Least []int64 // for each job, its least cost plus rent, scaled

	model *model.Presolved
	sums  [][]int64 // for each class, the rent up to each step
	value *big.Int  // the bound, scaled
}

// Evaluate returns nil if the work was stopped.
func Evaluate(f *model.Presolved, tariff Tariff, work *meter.Meter) *Bound {
	b := &Bound{Tariff: tariff, Least: make([]int64, len(f.Jobs)), model: f, value: new(big.Int)}
	var term, machines big.Int
	for c, rates := range tariff.Rates {
		sums := make([]int64, len(rates)+1)
		for k, rate := range rates {
			sums[k+1] = sums[k] + rate<<tariff.Width
		}
		b.sums = append(b.sums, sums)
		var open int64
		for _, stretch := range f.Classes[c].Open {
			open += b.Until(c, stretch.To) - b.Until(c, stretch.From)
		}
		b.value.Sub(b.value, term.Mul(term.SetInt64(open), machines.SetInt64(int64(len(f.Classes[c].Machines)))))
	}
	for j := range f.Jobs {
		b.Least[j] = 2 * ceiling
		for c := range f.Classes {
			b.Least[j] = min(b.Least[j], b.cheapest(c, model.Job(j)))
			if !work.Spend(5*len(tariff.Rates[c]) + 30*len(f.Classes[c].Open)) {
				return nil
			}
		}
		b.value.Add(b.value, term.SetInt64(b.Least[j]))
	}
	return b
}

// Until returns the scaled rent of one machine of a class up to a time.
func (b *Bound) Until(class int, t problem.Time) int64 {
	t = max(t-b.Origin, 0)
	rates, step := b.Rates[class], int(min(t>>b.Width, 1<<30))
	if step >= len(rates) {
		return b.sums[class][len(rates)]
	}
	return b.sums[class][step] + rates[step]*int64(t&(1<<b.Width-1))
}

// Scaled returns a cost in the units of the rents.
func (b *Bound) Scaled(cost problem.Cost) int64 { return int64(min(cost, ceiling>>b.Shift)) << b.Shift }

// cheapest tries each end at which the job's cost plus rent can bend.
func (b *Bound) cheapest(c int, j model.Job) int64 {
	class, job, least := &b.model.Classes[c], &b.model.Jobs[j], int64(2*ceiling)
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

// Slack returns how much dearer than its best, scaled, a job's place can be in a plan that costs at most the aim.
func (b *Bound) Slack(aim problem.Cost) int64 {
	slack := big.NewInt(int64(aim))
	if slack.Lsh(slack, b.Shift).Sub(slack, b.value); !slack.IsInt64() {
		return int64(slack.Sign()) * 2 * ceiling
	}
	return slack.Int64()
}
