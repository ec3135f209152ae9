package verify

import (
	"fmt"
	"math/bits"

	"github.com/cddsolve/cddsolve/problem"
)

// MaxBruteForceJobs is the largest instance that BruteForce takes.
const MaxBruteForceJobs = 20

// maxGridCells bounds the table of everyTiming, at about a millisecond of work.
const maxGridCells = 1 << 16

// BruteForce returns the optimum of a small instance without any rule about the order of jobs.
//
// It minimises over every order and every integer start time, idle time included, sharing work between orders that
// begin with the same set of jobs. When the times are too large to list, it still tries every order, each at the only
// timings where a convex piecewise linear cost can be least: without gaps, and from 0 or with a job boundary at the
// due date.
func BruteForce(in *problem.Instance) (problem.Cost, error) {
	if err := in.Validate(); err != nil {
		return 0, err
	}
	var jobs []problem.Job
	horizon := in.DueDate
	for _, job := range in.Jobs {
		if job.Length > 0 {
			jobs = append(jobs, job)
			horizon += job.Length
		}
	}
	if len(jobs) > MaxBruteForceJobs {
		return 0, fmt.Errorf("brute force takes at most %d jobs, not %d", MaxBruteForceJobs, len(jobs))
	}
	if horizon < maxGridCells>>len(jobs) {
		return everyTiming(jobs, in.DueDate, horizon), nil
	}
	return everyOrder(jobs, in.DueDate), nil
}

// plusPenalty adds a job's cost to sum, stopping at the cost limit, which stands for "impossible".
func plusPenalty(sum problem.Cost, job *problem.Job, end, due problem.Time) problem.Cost {
	cost := penalty(job, end, problem.At(due))
	return sum + min(cost, problem.CostLimit-sum)
}

// everyTiming tabulates the least cost of finishing each set of jobs by each time.
func everyTiming(jobs []problem.Job, due, horizon problem.Time) problem.Cost {
	width := int(horizon) + 1
	least := make([]problem.Cost, width<<len(jobs))
	for set := 1; set < 1<<len(jobs); set++ {
		best := problem.CostLimit
		for end := range width {
			for rest := uint(set); rest != 0; rest &= rest - 1 {
				last := bits.TrailingZeros(rest)
				if start := end - int(jobs[last].Length); start >= 0 {
					before := least[(set^1<<last)*width+start]
					best = min(best, plusPenalty(before, &jobs[last], problem.Time(end), due))
				}
			}
			least[set*width+end] = best
		}
	}
	return least[len(least)-1]
}

// everyOrder tabulates the best order of each set of jobs from time 0, up to the due date, and from the due date.
func everyOrder(jobs []problem.Job, due problem.Time) problem.Cost {
	sets := 1 << len(jobs)
	load := make([]problem.Time, sets)
	fromZero, untilDue, fromDue := make([]problem.Cost, sets), make([]problem.Cost, sets), make([]problem.Cost, sets)
	for set := 1; set < sets; set++ {
		load[set] = load[set&(set-1)] + jobs[bits.TrailingZeros(uint(set))].Length
		fromZero[set], untilDue[set], fromDue[set] = problem.CostLimit, problem.CostLimit, problem.CostLimit
		for rest := uint(set); rest != 0; rest &= rest - 1 {
			outer := bits.TrailingZeros(rest)
			job, inner := &jobs[outer], set^1<<outer
			fromZero[set] = min(fromZero[set], plusPenalty(fromZero[inner], job, load[set], due))
			fromDue[set] = min(fromDue[set], plusPenalty(fromDue[inner], job, due+load[set], due))
			if load[set] <= due {
				untilDue[set] = min(untilDue[set], plusPenalty(untilDue[inner], job, due-load[inner], due))
			}
		}
	}
	best := fromZero[sets-1]
	for early := range sets {
		if load[early] <= due {
			best = min(best, untilDue[early]+fromDue[(sets-1)^early])
		}
	}
	return best
}
