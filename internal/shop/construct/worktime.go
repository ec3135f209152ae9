package construct

import (
	"cmp"
	"slices"
	"sort"

	"github.com/cddsolve/cddsolve/internal/shop/timing"
	"github.com/cddsolve/cddsolve/problem"
)

// workClock tells work time: a time that slows down by the share of the machines that stand in a break. Each entry
// holds from its moment until the next, and the first is at time 0.
type workClock []pace

type pace struct {
	real, work problem.Time
	rate       float64
}

func newWorkClock(shop *problem.Shop) workClock {
	type edge struct {
		at      problem.Time
		stopped int
	}
	machines, edges := shop.MachineCount(), make([]edge, 0, 2*len(shop.Breaks))
	for _, b := range shop.Breaks {
		stopped := 1
		if b.Machine == problem.AllMachines {
			stopped = machines
		}
		edges = append(edges, edge{max(b.From, 0), stopped}, edge{max(b.To, 0), -stopped})
	}
	slices.SortFunc(edges, func(a, b edge) int { return cmp.Compare(a.at, b.at) })
	clock, working := append(make(workClock, 0, 1+len(edges)), pace{rate: 1}), machines
	for _, e := range edges {
		working -= e.stopped
		next := pace{e.at, clock[len(clock)-1].workAt(e.at), float64(min(max(working, 0), machines)) / float64(machines)}
		clock = append(clock, next)
	}
	return clock
}

func (p pace) workAt(t problem.Time) problem.Time {
	return p.work + min(problem.Time(float64(t-p.real)*p.rate), t-p.real)
}

// work returns the work time of a moment.
func (c workClock) work(t problem.Time) problem.Time {
	if t <= 0 || len(c) == 1 {
		return t
	}
	return c[sort.Search(len(c), func(i int) bool { return c[i].real > t })-1].workAt(t)
}

// real returns the last moment of a work time.
func (c workClock) real(work problem.Time) problem.Time {
	if work < 0 {
		return work
	}
	// The rate is not 0 here, or the next entry would have the same work time.
	p := c[sort.Search(len(c), func(i int) bool { return c[i].work > work })-1]
	return p.real + problem.Time(float64(work-p.work)/p.rate)
}

func (c workClock) translate(shop *problem.Shop) outline {
	jobs := make([]timing.Slot, len(shop.Jobs))
	for j := range jobs {
		job := timing.NewSlot(shop, j, 0)
		job.Length, job.Release, job.Due = leastLength(shop, j), c.work(job.Release), problem.Window{From: c.work(job.Due.From), To: c.work(job.Due.To)}
		jobs[j] = job
	}
	return outline{jobs, problem.Time(shop.MachineCount())}
}
