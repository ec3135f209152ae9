// Package conflict finds the jobs to blame for a factory that has no plan.
//
// A job is strict if it has a hard deadline or a pin. A conflict is a set of strict jobs that cannot all keep those,
// even if no other job were strict. It is proved on a part of the factory that holds just these jobs and those that
// they wait for: by one job's window, by the load of a group of machines, or by the exact method.
package conflict

import (
	"cmp"
	"slices"

	"github.com/cddsolve/cddsolve/internal/factory/branch"
	"github.com/cddsolve/cddsolve/internal/factory/lanes"
	"github.com/cddsolve/cddsolve/internal/shop/meter"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

// Conflict is a proved conflict. solver.Conflict says what its fields mean.
type Conflict struct {
	Jobs     []int
	Minimal  bool
	By       problem.Time
	Machines []problem.Machine
	Short    problem.Time

	crowd []int // the jobs that do not fit, if quickly found it
}

// The most work for the exact method on one cluster, and on one set of jobs in shortening a conflict.
const (
	clusterWork = 5_000_000
	trialWork   = 100_000_000
)

// clusterSizes are the numbers of neighbouring strict jobs that Find tries together.
var clusterSizes = [...]int{4, 10, 20}

// Finder looks for the conflicts of one valid factory.
type Finder struct {
	factory *problem.Factory
	memory  plugin.Bytes
	work    *meter.Meter
	detours map[problem.Machine]*detours
}

// NewFinder returns a finder that works until a meter stops.
func NewFinder(f *problem.Factory, memory plugin.Bytes, work *meter.Meter) *Finder {
	return &Finder{f, memory, work, map[problem.Machine]*detours{}}
}

func isStrict(f *problem.Factory, j int) bool {
	_, due := f.Deadline(j)
	_, pinned := f.Pin(j)
	return due || pinned
}

func (c *Finder) strictJobs() (jobs []int) {
	for j := range c.factory.Base().Jobs {
		if isStrict(c.factory, j) {
			jobs = append(jobs, j)
		}
	}
	return jobs
}

// Find returns the jobs of a conflict that has a local cause, or nil if it finds none.
func (c *Finder) Find() []int {
	model, err := lanes.New(c.factory, nil)
	if err != nil {
		return nil
	}
	windows := model.Windows()
	if found := quickly(model, windows, c.work); found != nil {
		return found.Jobs
	}
	strict := c.strictJobs()
	slack := func(j int) problem.Time { return windows[j].To - windows[j].From - model.Jobs[j].Modes[0].Length }
	slices.SortStableFunc(strict, func(a, b int) int { return cmp.Compare(slack(a), slack(b)) })
	for _, size := range clusterSizes {
		tried := make([]bool, len(model.Jobs))
		for _, j := range strict {
			if tried[j] || !c.work.Spend(0) {
				continue
			}
			cluster := c.neighbours(model, windows, strict, j, size)
			for _, near := range cluster[:(len(cluster)+2)/3] {
				tried[near] = true
			}
			if found, _ := c.judge(cluster, clusterWork); found != nil {
				return found
			}
		}
	}
	return nil
}

// neighbours returns a strict job, and then those that share a machine with it and whose windows add least to its own.
func (c *Finder) neighbours(model *lanes.Model, windows []lanes.Window, strict []int, j, size int) []int {
	uses := make([]bool, len(model.Lanes))
	for _, mode := range model.Jobs[j].Modes {
		uses[mode.Lane] = true
	}
	span := func(i int) problem.Time {
		return max(windows[i].To, windows[j].To) - min(windows[i].From, windows[j].From)
	}
	near := []int{j}
	for _, i := range strict {
		if i != j && slices.ContainsFunc(model.Jobs[i].Modes, func(mode lanes.Mode) bool { return uses[mode.Lane] }) {
			at, _ := slices.BinarySearchFunc(near[1:], span(i)+1, func(k int, t problem.Time) int { return cmp.Compare(span(k), t) })
			near = slices.Insert(near, at+1, i)[:min(len(near)+1, size)]
		}
	}
	c.work.Spend(50 * len(strict))
	return near
}

// Shorten takes the jobs of a conflict, or nil for all strict jobs of a factory that has no plan. It drops one job after
// another while the rest are proved to conflict too.
func (c *Finder) Shorten(jobs []int) Conflict {
	if jobs == nil {
		jobs = c.strictJobs()
	}
	if found := c.quickly(jobs); found != nil {
		jobs = found.Jobs
	}
	jobs = slices.Sorted(slices.Values(jobs))
	minimal := true
	for _, j := range slices.Backward(slices.Clone(jobs)) {
		at, present := slices.BinarySearch(jobs, j)
		if !present || len(jobs) == 1 {
			continue
		}
		if c.work.Stopped() {
			minimal = false
			break
		}
		found, decided := c.judge(slices.Delete(slices.Clone(jobs), at, at+1), trialWork)
		if minimal = minimal && decided; found != nil {
			jobs = slices.Sorted(slices.Values(found))
		}
	}
	conflict := Conflict{Short: 1}
	if found := NewFinder(c.factory, c.memory, meter.Endless()).quickly(jobs); found != nil {
		conflict = *found
	}
	conflict.Jobs, conflict.Minimal, conflict.By = jobs, minimal || len(jobs) == 1, c.latest(jobs)
	return conflict
}

// latest returns the latest time by which one of some strict jobs must end.
func (c *Finder) latest(jobs []int) problem.Time {
	latest := -problem.DateLimit
	for _, j := range jobs {
		by, due := c.factory.Deadline(j)
		if pin, pinned := c.factory.Pin(j); pinned {
			if length, _ := c.factory.Base().LengthRange(j); !due || pin+length < by {
				by = pin + length
			}
		}
		latest = max(latest, by)
	}
	return latest
}

// quickly looks for a conflict among some strict jobs without any search.
func (c *Finder) quickly(jobs []int) *Conflict {
	p := c.partOf(jobs, len(c.factory.Base().Jobs))
	model, err := lanes.New(p.Factory, nil)
	if err != nil {
		return nil
	}
	found := quickly(model, model.Windows(), c.work)
	if found != nil {
		for i, j := range found.Jobs {
			found.Jobs[i] = p.jobs[j]
		}
		for i, m := range found.Machines {
			found.Machines[i] = p.machines[m]
		}
	}
	return found
}

// judge returns some of a set of strict jobs that conflict. If it returns none and has decided, they can all hold.
func (c *Finder) judge(jobs []int, budget plugin.Work) (conflict []int, decided bool) {
	if found := c.quickly(jobs); found != nil {
		return found.Jobs, true
	}
	if len(jobs) > branch.MostJobs {
		return nil, false
	}
	p := c.partOf(jobs, branch.MostJobs)
	c.addChangeovers(p)
	hasPlan, decided := c.hasPlan(p.Factory, budget)
	if hasPlan && p.loose {
		whole := c.factory.Clone()
		for _, j := range c.strictJobs() {
			if !slices.Contains(jobs, j) {
				whole.Free(j)
			}
		}
		hasPlan, decided = c.hasPlan(whole, budget)
	}
	if decided && !hasPlan {
		return jobs, true
	}
	return nil, decided
}

func (c *Finder) hasPlan(f *problem.Factory, budget plugin.Work) (hasPlan, decided bool) {
	if branch.Fits(f) != nil {
		return false, false
	}
	model, err := lanes.New(f, nil)
	if err != nil {
		return false, false
	}
	plan, _, decided := branch.FindPlan(model, nil, c.memory, meter.New(func(work plugin.Work) bool {
		budget -= work
		return c.work.Spend(int(work)) && budget > 0
	}))
	return plan.Schedule != nil, decided
}

// Part returns a factory in which some jobs can miss their deadlines and pins as little as in the whole.
func (c *Finder) Part(jobs []int) *problem.Factory {
	p := c.partOf(jobs, max(len(jobs), branch.MostJobs))
	if len(jobs) <= branch.MostJobs {
		c.addChangeovers(p)
	}
	return p.Factory
}
