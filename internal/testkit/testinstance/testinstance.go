// Package testinstance draws small, awkward instances for unit tests.
package testinstance

import (
	"math/rand/v2"

	"github.com/cddsolve/cddsolve/problem"
)

// Draw returns the seed's valid instance of 1 to most jobs, each of positive length. It mixes ties, repeated jobs, zero
// weights, values near the overflow limit, and due dates from 0 to beyond P.
func Draw(seed uint64, most int) *problem.Instance {
	random := rand.New(rand.NewPCG(seed, 1))
	n := 1 + random.IntN(most)
	ranges := [][2]int64{{3, 3}, {20, 15}, {20, 3}, {300, 20}, {1e6, 1000}, {1 << 40, 5}, {4, 1 << 44}, {1 << 25, 1 << 25}}
	limits := ranges[random.IntN(len(ranges))]
	shape, lopsided := random.IntN(8), random.IntN(5) == 0
	draw := func(limit int64) int64 {
		if lopsided {
			limit = max(limit>>random.IntN(40), 1)
		}
		return random.Int64N(limit + 1)
	}
	in := &problem.Instance{}
	for j := range n {
		job := problem.Job{Length: problem.Time(max(draw(limits[0]), 1)), Alpha: problem.Weight(draw(limits[1])), Beta: problem.Weight(draw(limits[1]))}
		switch {
		case shape == 0:
			job.Beta = job.Alpha
		case shape == 1 && j > 0:
			job.Alpha, job.Beta = in.Jobs[0].Alpha, in.Jobs[0].Beta
		case shape == 2 && j > 1:
			job = in.Jobs[random.IntN(j)]
		case shape == 3 && limits[0] < 1<<26:
			job.Alpha, job.Beta = problem.Weight(job.Length), problem.Weight(job.Length)
		}
		in.Jobs = append(in.Jobs, job)
	}
	if random.IntN(8) == 0 {
		scaleToLimit(in, random.IntN(2) == 0)
	}
	total := int64(in.TotalLength())
	switch random.IntN(8) {
	case 0:
		in.DueDate = problem.Time(random.Int64N(3))
	case 1:
		in.DueDate = problem.Time(max(total-2+random.Int64N(5), 0))
	case 2:
		for _, job := range in.Jobs {
			if random.IntN(3) == 0 {
				in.DueDate += job.Length
			}
		}
	default:
		in.DueDate = problem.Time(random.Int64N(total - total/3 + 1))
	}
	if in.Validate() != nil {
		return Draw(random.Uint64(), most)
	}
	return in
}

// scaleToLimit multiplies the lengths or the weights by as much as the cost limit allows.
func scaleToLimit(in *problem.Instance, lengths bool) {
	if in.Validate() != nil {
		return
	}
	weight := problem.Weight(1)
	for _, job := range in.Jobs {
		weight += max(job.Alpha, job.Beta)
	}
	factor := max(int64(problem.CostLimit-1)/int64(in.TotalLength())/int64(weight)-1, 1)
	for j := range in.Jobs {
		if job := &in.Jobs[j]; lengths {
			job.Length *= problem.Time(factor)
		} else {
			job.Alpha, job.Beta = job.Alpha*problem.Weight(factor), job.Beta*problem.Weight(factor)
		}
	}
}
