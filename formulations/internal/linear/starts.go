package linear

import (
	"cmp"
	"iter"
	"slices"
	"sort"

	"github.com/cddsolve/cddsolve/problem"
)

// bound limits the time in which a group of a shop works.
//
// After calmFrom no job gains by waiting, and nothing makes it wait. So while a job waits there, every machine of the
// group is busy: otherwise some job could run sooner. Before calmUntil no job loses by running later, so from the
// group's first job to that time a machine never stands idle. A break that begins when all is done changes nothing.
func (group *Group) bound(g *Grid) {
	group.calmUntil = problem.DateLimit
	for _, j := range g.timed {
		if length := g.Shop.Length(j, group.Machines[0]); length != problem.Barred {
			due := g.Shop.DueOf(j).From
			group.calmUntil, group.calmFrom = min(group.calmUntil, due), max(group.calmFrom, due, g.Shop.Release(j))
			group.load += length
		}
	}
	group.outlast(group.closed)
	if group.load == 0 {
		return
	}
	group.from = max(group.calmUntil-group.load, 0)
	for _, j := range g.timed {
		if length := g.Shop.Length(j, group.Machines[0]); length != problem.Barred {
			group.to = max(group.to, g.latestStart(group, length)+length)
		}
	}
}

// outlast widens the unsettled time over each closure that begins before the load is done. They come by rising start.
func (group *Group) outlast(closures []closure) {
	for _, b := range closures {
		if b.From < group.calmFrom+group.load {
			group.calmUntil, group.calmFrom = min(group.calmUntil, b.From), max(group.calmFrom, b.To)
		}
	}
}

// boundAll limits the time in which a factory works. Its groups cannot be taken apart, as one may wait for another.
//
// After calmFrom no job gains by waiting. So a step of time in which no machine works or changes over, and no job sits out
// a wait, can be cut out. That leaves each job's greatest length, changeover and wait.
func (g *Grid) boundAll() {
	longestTo := map[problem.Family]problem.Time{}
	for _, entry := range g.Factory.Changeovers() {
		longestTo[entry.To] = max(longestTo[entry.To], entry.Time)
	}
	var all Group
	for j := range g.Shop.Jobs {
		pin, _ := g.Factory.Pin(j)
		previous, _ := g.Factory.Previous(j)
		all.calmFrom = max(all.calmFrom, g.Shop.DueOf(j).From, g.Shop.Release(j), pin, previous.Start)
		var wait problem.Time
		for _, before := range g.Factory.Predecessors(j) {
			wait = max(wait, before.Wait)
		}
		_, length := g.Shop.LengthRange(j)
		all.load += length + max(longestTo[g.Factory.Family(j)], longestTo[problem.AnyFamily]) + wait
	}
	var closures []closure
	for _, group := range g.Groups {
		closures = append(closures, group.closed...)
	}
	slices.SortFunc(closures, func(a, b closure) int { return cmp.Compare(a.From, b.From) })
	all.outlast(closures)
	for i := range g.Groups {
		group := &g.Groups[i]
		group.calmFrom, group.load = all.calmFrom, all.load
		from, to := never, problem.Time(0)
		for j := range g.Shop.Jobs {
			length := g.Shop.Length(j, group.Machines[0])
			if w := g.startRange(j, group); length > 0 && w.From <= w.To {
				from, to = min(from, w.From), max(to, min(group.closed.finish(w.To, length), all.calmFrom+all.load))
			}
		}
		group.from, group.to = min(from, to), to
	}
}

func (g *Grid) latestStart(group *Group, length problem.Time) problem.Time {
	if g.rules != 0 {
		return group.closed.lastStart(length, group.calmFrom+group.load)
	}
	return group.calmFrom + (group.load-length)/g.Step/problem.Time(len(group.Machines))*g.Step
}

// startRange bounds the starts of job j on the group's machines, which may be closed within it. It may be empty.
func (g *Grid) startRange(j int, group *Group) problem.Window {
	length := g.Shop.Length(j, group.Machines[0])
	if length == problem.Barred {
		return problem.Window{To: -1}
	}
	first, last := g.Shop.Release(j), g.latestStart(group, length)
	if g.rules == 0 {
		first = max(first, group.from)
	}
	if pin, pinned := g.Factory.Pin(j); pinned {
		first, last = max(first, pin), min(last, pin)
	}
	if deadline, has := g.Factory.Deadline(j); has {
		last = min(last, group.closed.lastStart(length, deadline))
	}
	return problem.Window{From: first, To: last}
}

// starts yields in order the ranges in which job j may start on the group's machines. Each begins at a multiple of Step.
func (g *Grid) starts(j int, group *Group) iter.Seq[problem.Window] {
	return func(yield func(problem.Window) bool) {
		w, length := g.startRange(j, group), g.Shop.Length(j, group.Machines[0])
		closures := group.closed[sort.Search(len(group.closed), func(i int) bool { return group.closed[i].To > w.From }):]
		if length == 0 {
			closures = nil
		}
		for _, c := range closures {
			last := min(w.To, c.From-1, group.closed.lastStart(length, c.nextBreak))
			if w.From > w.To || w.From <= last && !yield(problem.Window{From: w.From, To: last}) {
				return
			}
			w.From = max(w.From, c.To)
		}
		if w.From <= w.To {
			yield(w)
		}
	}
}

// Span returns the longest time over which a group may work.
func (g *Grid) Span() problem.Time {
	var span problem.Time
	for i := range g.Groups {
		group := &g.Groups[i]
		if span = max(span, group.to-group.from); g.rules != 0 {
			span = max(span, group.calmFrom+group.load)
		}
	}
	return span
}

// Count returns how many starts the jobs have, and how many other columns the model has, or with rules a little more. It
// returns false if they pass most together, or if there are far more pairs of a job and a step.
func (g *Grid) Count(most int64) (others, starts int64, ok bool) {
	ofJob, families := make([]int64, len(g.Shop.Jobs)), int64(len(g.Families))
	for i := range g.Groups {
		group := &g.Groups[i]
		steps := int64((group.to - group.from) / g.Step)
		// A job passes at most one break for each step, so the second limit bounds the work of counting.
		if steps > most || steps*int64(len(g.timed)) > 16*most {
			return 0, 0, false
		}
		others += steps * max(families*(families+1), 1)
		for _, j := range g.timed {
			for w := range g.starts(j, group) {
				count := int64((w.To-w.From)/g.Step) + 1
				if ofJob[j], starts = ofJob[j]+count, starts+count; others+starts > most {
					return 0, 0, false
				}
			}
		}
	}
	for j := range ofJob {
		for _, before := range g.Factory.Predecessors(j) {
			// A column for each start of the later job, and in their rows the starts of both.
			others += ofJob[j] + ofJob[before.Job]/3
		}
	}
	return others, starts, others+starts <= most
}
