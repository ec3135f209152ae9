package linear

import (
	"cmp"
	"slices"

	"github.com/cddsolve/cddsolve/formulations/internal/branchcut"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

// maxSubsetFamilies is the number of families up to which separation tries every set of them.
const maxSubsetFamilies = 7

// separateEntries finds rows against a point in which part of a machine stays within some families, runs their jobs twice,
// and so saves the rest of the machine a changeover.
//
// For any set of families: if a job of one has started on a group by some time, then by that time a machine of the group
// has come into the set, from another family or from the start.
func (t *TimeIndexed) separateEntries(point []float64, sink branchcut.Sink) {
	var used []changeover
	for _, c := range t.changeovers {
		if point[c.column] > 0 {
			used = append(used, c)
		}
	}
	slices.SortStableFunc(used, func(a, b changeover) int { return cmp.Compare(a.to.time, b.to.time) })
	for j, set := range t.sets {
		// On one group, the runs of a job come by rising start.
		running := map[int][]int{}
		for k := set.From; k < set.To; k++ {
			if r := t.runs[k]; point[k] > 0 && r.start < r.end {
				running[r.group] = append(running[r.group], k)
			}
		}
		for group := range t.grid.Groups {
			if len(running[group]) == 0 {
				continue
			}
			worst := entry{shortfall: 1e-4}
			for _, within := range t.grid.familySets(t.grid.familyOf[j]) {
				if !sink.Spend(plugin.Work(20 + 4*len(used))) {
					return
				}
				if e := t.shortestEntry(entry{group: group, within: within}, running[group], used, point); e.shortfall > worst.shortfall {
					worst = e
				}
			}
			if worst.within != nil && !t.offerEntry(worst, set, sink) {
				return
			}
		}
	}
}

// entry names one row for a job.
type entry struct {
	group     int
	within    func(family int) bool
	by        problem.Time
	shortfall float64
}

func (e entry) counts(c changeover) bool {
	return c.to.group == e.group && e.within(c.to.family) && (c.from.family == mounted || !e.within(c.from.family))
}

// familySets lists sets that hold a family: all of them, or else those of at most two and those that lack only one.
func (g *Grid) familySets(family int) (sets []func(int) bool) {
	if count := len(g.Families); count <= maxSubsetFamilies {
		for mask := range 1 << count {
			if mask>>family&1 == 1 {
				sets = append(sets, func(f int) bool { return mask>>f&1 == 1 })
			}
		}
		return sets
	}
	for other := range g.Families {
		sets = append(sets, func(f int) bool { return f == family || f == other }, func(f int) bool { return f == family || f != other })
	}
	return sets
}

// shortestEntry sets the time at which the point falls shortest of the row.
func (t *TimeIndexed) shortestEntry(e entry, running []int, used []changeover, point []float64) entry {
	shortfall := 0.0
	for _, k := range running {
		for ; len(used) > 0 && used[0].to.time <= t.runs[k].start; used = used[1:] {
			if e.counts(used[0]) {
				shortfall -= point[used[0].column]
			}
		}
		if shortfall += point[k]; shortfall > e.shortfall {
			e.by, e.shortfall = t.runs[k].start, shortfall
		}
	}
	return e
}

func (t *TimeIndexed) offerEntry(e entry, job branchcut.Set, sink branchcut.Sink) bool {
	for k := job.From; k < job.To; k++ {
		if r := t.runs[k]; r.group == e.group && r.start <= e.by && r.start < r.end {
			t.row.plus(-1, k)
		}
	}
	for _, c := range t.changeovers {
		if c.to.time <= e.by && e.counts(c) {
			t.row.plus(1, c.column)
		}
	}
	return sink.Offer(t.row.atLeast(0))
}
