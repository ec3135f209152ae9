package network

import (
	"cmp"
	"slices"

	"github.com/cddsolve/cddsolve/internal/shop/model"
	"github.com/cddsolve/cddsolve/problem"
)

// turns numbers the layers of a piece: late jobs, jobs that cost nothing there, the wait, early jobs, and jobs that
// cross the cut. All classes share one order, so that a sweep meets a job on each of them at about the same time.
type turns struct {
	jobs        int
	late, early []int32 // by class, then job
	free, wait  int32   // the first turn of each
}

func newTurns(pre *model.Presolved) *turns {
	n := len(pre.Jobs)
	count := int32(n * len(pre.Classes))
	t := &turns{jobs: n, free: count, wait: count + int32(n)}
	t.late = byRatio(pre, 0, func(job *model.Terms) problem.Weight { return job.Beta })
	t.early = byRatio(pre, t.wait+1, func(job *model.Terms) problem.Weight { return -job.Alpha })
	return t
}

func byRatio(pre *model.Presolved, first int32, slope func(*model.Terms) problem.Weight) []int32 {
	n := len(pre.Jobs)
	order := make([]int, n*len(pre.Classes))
	for i := range order {
		order[i] = i
	}
	length := func(i int) problem.Time { return max(pre.Classes[i/n].Lengths[i%n], 1) }
	slices.SortFunc(order, func(a, b int) int {
		return cmp.Or(model.CompareRatios(slope(&pre.Jobs[a%n].Terms), length(a), slope(&pre.Jobs[b%n].Terms), length(b)), a%n-b%n, a-b)
	})
	turns := make([]int32, len(order))
	for turn, i := range order {
		turns[i] = first + int32(turn)
	}
	return turns
}

func (t *turns) inside(class int, j model.Job, slope problem.Weight) int32 {
	switch {
	case slope > 0:
		return t.late[class*t.jobs+int(j)]
	case slope < 0:
		return t.early[class*t.jobs+int(j)]
	}
	return t.free + int32(j)
}

// crossing takes the slope beyond the cut. Any order would do, but this one lets a sweep rule out the most peers.
func (t *turns) crossing(class int, j model.Job, slope problem.Weight) int32 {
	return t.wait + 1 + int32(len(t.early)) + t.inside(class, j, slope)
}
