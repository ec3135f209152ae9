package conflict

import (
	"cmp"
	"maps"
	"math/big"
	"slices"

	"github.com/cddsolve/cddsolve/internal/factory/lanes"
	"github.com/cddsolve/cddsolve/internal/factory/piecewise"
	"github.com/cddsolve/cddsolve/internal/shop/meter"
	"github.com/cddsolve/cddsolve/problem"
)

// quickly returns a conflict that one job's window shows, or else the shortest that an overloaded group shows, or nil.
// It sets all but Minimal and By.
func quickly(model *lanes.Model, windows []lanes.Window, work *meter.Meter) *Conflict {
	for _, j := range slices.Backward(model.Order) {
		fits := slices.ContainsFunc(model.Jobs[j].Modes, func(mode lanes.Mode) bool {
			first, last := mode.Range(windows[j])
			return first <= last
		})
		if work.Spend(100 * len(model.Jobs[j].Modes)); !fits {
			return &Conflict{Jobs: blamed(model, windows, []int{j}), Short: 1, crowd: []int{j}}
		}
	}
	var shortest *Conflict
	groups := groupsOf(model, windows)
	for _, g := range groups {
		var jobs []int
		var common big.Int
		for _, other := range groups {
			if common.And(g.machines, other.machines).Cmp(other.machines) == 0 {
				jobs = append(jobs, other.jobs...)
			}
		}
		found := overload(model, windows, g.machines, jobs, work)
		if found != nil && (shortest == nil || len(found.Jobs) < len(shortest.Jobs)) {
			shortest = found
		}
		if !work.Spend(20 * len(groups)) {
			break
		}
	}
	return shortest
}

// blamed returns the strict jobs whose dates set the windows of some jobs.
func blamed(model *lanes.Model, windows []lanes.Window, jobs []int) []int {
	var strict []int
	for _, j := range jobs {
		strict = append(strict, j, windows[j].Opener, windows[j].Closer)
	}
	slices.Sort(strict)
	return slices.DeleteFunc(slices.Compact(strict), func(j int) bool { return !isStrict(model.Factory, j) })
}

// group is a set of machines, with the jobs that can run on just these.
type group struct {
	machines *big.Int
	jobs     []int
}

// mostGroups bounds the groups whose load is checked, beside that of all machines.
const mostGroups = 500

// groupsOf returns the groups of the jobs that need a machine by some time, and the group of all their machines.
func groupsOf(model *lanes.Model, windows []lanes.Window) []*group {
	all, byKey := &group{machines: new(big.Int)}, map[string]*group{}
	for j, job := range model.Jobs {
		if !isStrict(model.Factory, windows[j].Closer) || slices.ContainsFunc(job.Modes, func(mode lanes.Mode) bool { return mode.Length == 0 }) {
			continue
		}
		machines := new(big.Int)
		for _, mode := range job.Modes {
			machines.SetBit(machines, mode.Lane, 1)
		}
		all.machines.Or(all.machines, machines)
		key := string(machines.Bytes())
		if byKey[key] == nil && len(byKey) < mostGroups {
			byKey[key] = &group{machines: machines}
		}
		g := cmp.Or(byKey[key], all)
		g.jobs = append(g.jobs, j)
	}
	var groups []*group
	for _, key := range slices.Sorted(maps.Keys(byKey)) {
		groups = append(groups, byKey[key])
	}
	return append(groups, all)
}

// task is a job on a group of machines, as if that were one fast machine that may interrupt it. Its times are the working
// time of the whole group.
type task struct {
	job              int
	from, to, length problem.Time
}

// overload returns a conflict of jobs that need more of some machines than these have within the jobs' windows, or nil.
func overload(model *lanes.Model, windows []lanes.Window, machines *big.Int, jobs []int, work *meter.Meter) *Conflict {
	found, clocks := &Conflict{}, map[*lanes.Clock]problem.Time{}
	for m := range machines.BitLen() {
		if machines.Bit(m) == 1 {
			found.Machines = append(found.Machines, problem.Machine(m))
			clocks[model.Lanes[m].Clock]++
		}
	}
	if model.Horizon > piecewise.Forever/problem.Time(len(found.Machines)+1) {
		return nil
	}
	tasks := make([]task, len(jobs))
	for i, j := range jobs {
		tasks[i].job = j
		tasks[i].length, _ = model.Factory.Base().LengthRange(j)
	}
	for clock, count := range clocks {
		for i, j := range jobs {
			tasks[i].from += count * clock.Working(windows[j].From)
			tasks[i].to += count * clock.Working(windows[j].To)
		}
	}
	work.Spend(len(jobs) * (500 + 20*len(clocks)))
	crowd, room := firstCrowd(tasks)
	if crowd == nil {
		return nil
	}
	slices.SortStableFunc(crowd, func(a, b task) int { return cmp.Compare(b.length, a.length) })
	var culprits []int
	for found.Short = -room; found.Short <= 0; crowd = crowd[1:] {
		found.Short, culprits = found.Short+crowd[0].length, append(culprits, crowd[0].job)
	}
	found.Jobs, found.crowd = blamed(model, windows, culprits), culprits
	for _, t := range crowd {
		if _, isBlamed := slices.BinarySearch(found.Jobs, windows[t.job].Closer); isBlamed && !isStrict(model.Factory, windows[t.job].Opener) {
			found.Short += t.length
		}
	}
	return found
}

// firstCrowd returns tasks whose windows lie within a room that is less than their length, or nil. It gives each in turn,
// by the end of its window, the first free time from the start of its window on, until one does not fit.
func firstCrowd(tasks []task) (crowd []task, room problem.Time) {
	slices.SortStableFunc(tasks, func(a, b task) int { return cmp.Compare(a.to, b.to) })
	var busy []problem.Window // rising and apart
	for i, t := range tasks {
		first, _ := slices.BinarySearchFunc(busy, t.from, func(w problem.Window, from problem.Time) int { return cmp.Compare(w.To, from) })
		run, last := problem.Window{From: t.from, To: t.from + t.length}, first
		if first < len(busy) && busy[first].From < t.from {
			run = problem.Window{From: busy[first].From, To: busy[first].From + t.length}
		}
		for ; last < len(busy) && busy[last].From <= run.To; last++ {
			run.To += busy[last].To - busy[last].From
		}
		if busy = slices.Replace(busy, first, last, run); run.To <= t.to {
			continue
		}
		for i+1 < len(tasks) && tasks[i+1].to == t.to {
			i++
		}
		crowd = tasks[:i+1]
		slices.SortStableFunc(crowd, func(a, b task) int { return cmp.Compare(b.from, a.from) })
		var need problem.Time
		for k, latest := range crowd {
			if need += latest.length; need > t.to-latest.from && (k+1 == len(crowd) || crowd[k+1].from < latest.from) {
				return crowd[:k+1], t.to - latest.from
			}
		}
	}
	return nil, 0
}
