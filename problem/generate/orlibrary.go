// Package generate builds benchmarks: the job lists of OR-Library, and seeded families of job lists and of shops.
//
// The same arguments give the same jobs on every platform and in every release.
package generate

import "github.com/cddsolve/cddsolve/problem"

// ORLibrary returns job list k with n jobs of the benchmark by Biskup and Feldmann (2001).
//
// The published lists have k from 1 to 10 and n in 10, 20, 50, 100, 200, 500 and 1000; other values extend the set.
// It returns nil unless 1 ≤ n ≤ problem.MaxJobs and k ≥ 1.
func ORLibrary(n, k int) []problem.Job {
	if n < 1 || n > problem.MaxJobs || k < 1 {
		return nil
	}
	const modulus, multiplier, firstSeed = 100_000_000, 31_415_821, 3_794_612
	state := (firstSeed + int64(n) + int64(k)%modulus) % modulus
	draw := func(largest int64) int64 {
		state = (multiplier*state + 1) % modulus
		return state/10_000*largest/10_000 + 1
	}
	jobs := make([]problem.Job, n)
	for j := range jobs {
		jobs[j].Length = problem.Time(draw(20))
		jobs[j].Alpha = problem.Weight(draw(10))
		jobs[j].Beta = problem.Weight(draw(15))
	}
	return jobs
}
