package linear

import (
	"encoding/binary"
	"slices"

	"github.com/cddsolve/cddsolve/problem"
)

// Grid says where and when the jobs of a shop or factory may start in the time-indexed model. Some optimal plan keeps to
// it. The argument uses no rule about the order of jobs: see gridStep, Group.bound and Grid.boundAll.
type Grid struct {
	Factory *problem.Factory
	Shop    *problem.Shop // the factory's base
	Step    problem.Time  // every start is a multiple
	Groups  []Group
	// Families lists those of the jobs, if there are changeovers.
	Families []problem.Family

	rules    problem.Rules
	familyOf []int // index in Families, by job
	// timed are the jobs that have columns. Without rules, one of length 0 is in nobody's way, and costs a constant.
	timed []int
}

// Group is the machines that no length, break or rule tells apart.
type Group struct {
	Machines []problem.Machine
	closed   calendar
	// No cost and no rule changes before calmUntil or after calmFrom.
	calmUntil, calmFrom problem.Time
	load                problem.Time // the total length of the jobs that may run here
	from, to            problem.Time // all runs lie between these
}

// NewGrid takes any valid factory, which may be a shop with no rule. Its work does not grow with the times.
func NewGrid(factory *problem.Factory) *Grid {
	g := &Grid{Factory: factory, Shop: factory.Base(), rules: factory.Rules()}
	g.Step = g.gridStep()
	for j := range g.Shop.Jobs {
		if least, _ := g.Shop.LengthRange(j); least > 0 || g.rules != 0 {
			g.timed = append(g.timed, j)
		}
		if g.rules.Has(problem.Changeovers) {
			if !slices.Contains(g.Families, factory.Family(j)) {
				g.Families = append(g.Families, factory.Family(j))
			}
			g.familyOf = append(g.familyOf, slices.Index(g.Families, factory.Family(j)))
		}
	}
	g.findGroups()
	if g.rules != 0 {
		g.boundAll()
		return g
	}
	for i := range g.Groups {
		g.Groups[i].bound(g)
	}
	return g
}

// gridStep returns the greatest common divisor of all times. Once the order of jobs, changeovers and breaks is fixed, the
// best starts solve a linear program whose rows are differences, and so are sums and differences of those times.
//
// A job may gain by starting just one unit before a pause, so with pauses every whole time counts. A plain problem keeps
// the published model, which has them all too.
func (g *Grid) gridStep() problem.Time {
	shop := g.Shop
	if _, plain := shop.Plain(); plain && g.rules == 0 || g.rules.Has(problem.Pauses) {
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
		deadline, _ := g.Factory.Deadline(j)
		pin, _ := g.Factory.Pin(j)
		previous, _ := g.Factory.Previous(j)
		divide(deadline, pin, previous.Start)
		for _, before := range g.Factory.Predecessors(j) {
			divide(before.Wait)
		}
	}
	for _, b := range shop.Breaks {
		divide(b.From, b.To)
	}
	for _, entry := range g.Factory.Changeovers() {
		divide(entry.Time)
	}
	return max(step, 1)
}

// byMachine lists a machine's own stops under its number, and those of all under problem.AllMachines.
func byMachine[Stop problem.Break | problem.Pause](stops []Stop) map[problem.Machine][]problem.Window {
	windows := map[problem.Machine][]problem.Window{}
	for _, stop := range stops {
		if b := problem.Break(stop); b.From < b.To && b.To > 0 {
			windows[b.Machine] = append(windows[b.Machine], problem.Window{From: max(b.From, 0), To: b.To})
		}
	}
	for m := range windows {
		windows[m] = merged(windows[m])
	}
	return windows
}

func (g *Grid) findGroups() {
	const all = problem.AllMachines
	breaks, pauses, named := byMachine(g.Shop.Breaks), byMachine(g.Factory.Pauses()), g.namedMachines()
	common, places := newCalendar(breaks[all], pauses[all]), map[likeness]int{}
	for m := range problem.Machine(g.Shop.MachineCount()) {
		key := likeness{lengths: g.lengthsOn(m), breaks: spelt(breaks[m]), pauses: spelt(pauses[m]), only: all}
		if len(g.Families) > 0 {
			key.mounted = g.Factory.Mounted(m)
		}
		if named[m] {
			key.only = m
		}
		if _, known := places[key]; !known {
			places[key], g.Groups = len(g.Groups), append(g.Groups, Group{closed: common})
			if len(breaks[m])+len(pauses[m]) > 0 {
				g.Groups[places[key]].closed = newCalendar(merged(slices.Concat(breaks[all], breaks[m])), slices.Concat(pauses[all], pauses[m]))
			}
		}
		group := &g.Groups[places[key]]
		group.Machines = append(group.Machines, m)
	}
}

// likeness is equal for the machines of one group.
type likeness struct {
	lengths, breaks, pauses string
	mounted                 problem.Family
	only                    problem.Machine // if a rule names it
}

// namedMachines are those that have a changeover of their own, or that a job pays for leaving.
func (g *Grid) namedMachines() map[problem.Machine]bool {
	named := map[problem.Machine]bool{}
	for _, entry := range g.Factory.Changeovers() {
		named[entry.Machine] = true
	}
	_, switching := g.Factory.MoveCosts()
	for j := range g.Shop.Jobs {
		if previous, has := g.Factory.Previous(j); has && switching > 0 {
			named[previous.Machine] = true
		}
	}
	return named
}

func (g *Grid) lengthsOn(m problem.Machine) string {
	var key []byte
	for _, terms := range g.Shop.Terms {
		if len(terms.Lengths) > 0 {
			key = binary.AppendVarint(key, int64(terms.Lengths[m]))
		}
	}
	return string(key)
}

func spelt(windows []problem.Window) string {
	var key []byte
	for _, w := range windows {
		key = binary.AppendVarint(binary.AppendVarint(key, int64(w.From)), int64(w.To))
	}
	return string(key)
}
