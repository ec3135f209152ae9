package linear

import (
	"cmp"
	"encoding/binary"
	"iter"
	"slices"

	"github.com/cddsolve/cddsolve/problem"
)

// Grid says where and when the jobs of a shop may start in the time-indexed model. Some optimal plan keeps to it.
// The argument uses no rule about the order of jobs: see gridStep and Group.bound.
type Grid struct {
	Shop   *problem.Shop
	Step   problem.Time // every start is a multiple
	Groups []Group
	timed  []int // the jobs that take time on every machine; the others are in nobody's way, and cost a constant
}

// Group is the machines that have the same lengths and the same breaks.
type Group struct {
	Machines []problem.Machine
	breaks   []problem.Window // rising and apart
	// No cost and no rule changes before calmUntil or after calmFrom.
	calmUntil, calmFrom problem.Time
	load                problem.Time // the total length of the jobs that may run here
	from, to            problem.Time // all runs lie between these
}

// NewGrid takes any valid shop. Its work does not grow with the times.
func NewGrid(shop *problem.Shop) *Grid {
	g := &Grid{Shop: shop, Step: gridStep(shop)}
	for j := range shop.Jobs {
		if least, _ := shop.LengthRange(j); least > 0 {
			g.timed = append(g.timed, j)
		}
	}
	// A machine's own breaks are listed under its number, and those of all under problem.AllMachines.
	breaks := map[problem.Machine][]problem.Window{}
	for _, b := range shop.Breaks {
		if b.From < b.To && b.To > 0 {
			breaks[b.Machine] = append(breaks[b.Machine], problem.Window{From: b.From, To: b.To})
		}
	}
	common, places := merged(breaks[problem.AllMachines]), map[string]int{}
	for m := range problem.Machine(shop.MachineCount()) {
		own := merged(breaks[m])
		key := g.likeness(m, own)
		if _, known := places[key]; !known {
			places[key], g.Groups = len(g.Groups), append(g.Groups, Group{breaks: common})
			if len(own) > 0 {
				g.Groups[places[key]].breaks = merged(slices.Concat(common, own))
			}
		}
		group := &g.Groups[places[key]]
		group.Machines = append(group.Machines, m)
	}
	for i := range g.Groups {
		g.Groups[i].bound(g)
	}
	return g
}

// gridStep returns the greatest common divisor of the shop's times. Once the order of jobs and breaks is fixed, the best
// starts solve a linear program whose rows are differences, and so are sums and differences of those times.
//
// A plain problem keeps the published model, with every whole time.
func gridStep(shop *problem.Shop) problem.Time {
	if _, plain := shop.Plain(); plain {
		return 1
	}
	var step problem.Time
	divide := func(times ...problem.Time) {
		for _, t := range times {
			for t = max(t, 0); t != 0; {
				step, t = t, step%t
			}
		}
	}
	for j, job := range shop.Jobs {
		if divide(shop.DueOf(j).From, shop.DueOf(j).To, shop.Release(j)); len(shop.Terms) > 0 && len(shop.Terms[j].Lengths) > 0 {
			divide(shop.Terms[j].Lengths...)
		} else {
			divide(job.Length)
		}
	}
	for _, b := range shop.Breaks {
		divide(b.From, b.To)
	}
	return max(step, 1)
}

// merged sorts windows in place, and joins those that meet.
func merged(windows []problem.Window) []problem.Window {
	slices.SortFunc(windows, func(a, b problem.Window) int { return cmp.Compare(a.From, b.From) })
	joined := windows[:0]
	for _, w := range windows {
		if last := len(joined) - 1; last >= 0 && w.From <= joined[last].To {
			joined[last].To = max(joined[last].To, w.To)
		} else {
			joined = append(joined, w)
		}
	}
	return joined
}

// likeness is equal for two machines if their lengths and their own breaks are.
func (g *Grid) likeness(m problem.Machine, own []problem.Window) string {
	var key []byte
	for _, terms := range g.Shop.Terms {
		if len(terms.Lengths) > 0 {
			key = binary.AppendVarint(key, int64(terms.Lengths[m]))
		}
	}
	for _, w := range own {
		key = binary.AppendVarint(binary.AppendVarint(key, int64(w.From)), int64(w.To))
	}
	return string(key)
}

// bound limits the time in which the group works.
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
	for _, b := range group.breaks {
		if b.From < group.calmFrom+group.load {
			group.calmUntil, group.calmFrom = min(group.calmUntil, b.From), max(group.calmFrom, b.To)
		}
	}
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

func (g *Grid) latestStart(group *Group, length problem.Time) problem.Time {
	return group.calmFrom + (group.load-length)/g.Step/problem.Time(len(group.Machines))*g.Step
}

// starts yields in order the ranges in which job j may start on the group's machines. Both ends are multiples of Step.
func (g *Grid) starts(j int, group *Group) iter.Seq[problem.Window] {
	return func(yield func(problem.Window) bool) {
		length := g.Shop.Length(j, group.Machines[0])
		if length == problem.Barred {
			return
		}
		first, last := max(group.from, g.Shop.Release(j)), g.latestStart(group, length)
		for _, b := range group.breaks {
			if first > last || first <= b.From-length && !yield(problem.Window{From: first, To: min(b.From-length, last)}) {
				return
			}
			first = max(first, b.To)
		}
		if first <= last {
			yield(problem.Window{From: first, To: last})
		}
	}
}

// Span returns the longest time over which a group may work.
func (g *Grid) Span() problem.Time {
	var span problem.Time
	for _, group := range g.Groups {
		span = max(span, group.to-group.from)
	}
	return span
}

// Count returns how many steps of time the groups have, and how many starts the jobs. It returns false if they pass
// most together, or if there are far more pairs of a job and a step.
func (g *Grid) Count(most int64) (steps, starts int64, ok bool) {
	for i := range g.Groups {
		group := &g.Groups[i]
		own := int64((group.to - group.from) / g.Step)
		// A job passes at most one break for each step, so the second limit bounds the work of counting.
		if steps += own; steps+starts > most || own*int64(len(g.timed)) > 16*most {
			return 0, 0, false
		}
		for _, j := range g.timed {
			for w := range g.starts(j, group) {
				starts += int64((w.To-w.From)/g.Step) + 1
			}
		}
	}
	return steps, starts, steps+starts <= most
}
