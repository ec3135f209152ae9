package verify

import (
	"fmt"
	"slices"

	"github.com/cddsolve/cddsolve/problem"
)

// rulebook spells a small factory's rules out for BruteForceFactory, one unit of time after the other. It reads only the
// raw entries, and so checks FactoryPlan as well as the methods.
type rulebook struct {
	factory *problem.Factory
	runs    [][][]trialRun   // by job, machine and start
	least   [][]problem.Cost // by job and time: its cheapest run from then on

	families          []problem.Family
	familyOf, mounted []int16
	changeovers       [][][]problem.Changeover // by machine and the two families
	longestChangeover int16
}

// trialRun is what comes of starting a job somewhere, if it were the only one.
type trialRun struct {
	allowed bool
	span    int16 // from start to end
	cost    problem.Cost
}

func newRulebook(factory *problem.Factory) (*rulebook, error) {
	b, shop := &rulebook{factory: factory}, factory.Base()
	horizon := b.horizon()
	if horizon > maxReplayTime {
		return nil, fmt.Errorf("brute force takes a factory whose plans end by time %d", maxReplayTime)
	}
	b.listChangeovers()
	for j := range shop.Jobs {
		runs, least := make([][]trialRun, shop.MachineCount()), slices.Repeat([]problem.Cost{problem.CostLimit}, int(horizon)+2)
		for m := range runs {
			runs[m] = make([]trialRun, horizon+1)
		}
		for start := horizon; start >= 0; start-- {
			least[start] = least[start+1]
			for m := range runs {
				if runs[m][start] = b.try(j, problem.Machine(m), start); runs[m][start].allowed {
					least[start] = min(least[start], runs[m][start].cost)
				}
			}
		}
		b.runs, b.least = append(b.runs, runs), append(b.least, least)
	}
	return b, nil
}

func (b *rulebook) leastFrom(j int, start int16) problem.Cost {
	return b.least[j][min(int(start), len(b.least[j])-1)]
}

// horizon is a time after which no job need start, or some time past maxReplayTime. Once the last date has passed, a unit
// of time without work, changeover or wait can be cut out of a plan at no cost.
func (b *rulebook) horizon() problem.Time {
	var last, work, changeover problem.Time
	shop := b.factory.Base()
	for _, stop := range shop.Breaks {
		last = max(last, stop.To)
	}
	for _, pause := range b.factory.Pauses() {
		last = max(last, pause.To)
	}
	for _, entry := range b.factory.Changeovers() {
		changeover = max(changeover, entry.Time)
	}
	for j := range shop.Jobs {
		pin, _ := b.factory.Pin(j)
		previous, _ := b.factory.Previous(j)
		last = max(last, shop.DueOf(j).To, shop.Release(j), pin, previous.Start)
		_, longest := shop.LengthRange(j)
		work += min(longest+changeover, maxReplayTime+1)
		for _, before := range b.factory.Predecessors(j) {
			work += min(before.Wait, maxReplayTime+1)
		}
	}
	return last + work
}

func (b *rulebook) stopped(m problem.Machine, t problem.Time) bool {
	return slices.ContainsFunc(b.factory.Base().Breaks, func(stop problem.Break) bool { return covers(stop, m, t) })
}

// open reports whether a machine can work from t to t + 1.
func (b *rulebook) open(m problem.Machine, t problem.Time) bool {
	paused := slices.ContainsFunc(b.factory.Pauses(), func(pause problem.Pause) bool { return covers(problem.Break(pause), m, t) })
	return !paused && !b.stopped(m, t)
}

func covers(stop problem.Break, m problem.Machine, t problem.Time) bool {
	return (stop.Machine == problem.AllMachines || stop.Machine == m) && stop.From <= t && t < stop.To
}

func (b *rulebook) try(j int, m problem.Machine, start problem.Time) trialRun {
	shop := b.factory.Base()
	length, end := shop.Length(j, m), start
	if length == problem.Barred || start < shop.Release(j) || length > 0 && !b.open(m, start) {
		return trialRun{}
	}
	for ; length > 0; end++ {
		if b.stopped(m, end) {
			return trialRun{}
		}
		if b.open(m, end) {
			length--
		}
	}
	if pin, pinned := b.factory.Pin(j); pinned && start != pin {
		return trialRun{}
	}
	if deadline, has := b.factory.Deadline(j); has && end > deadline {
		return trialRun{}
	}
	job, due := shop.Jobs[j], shop.DueOf(j)
	cost := cappedSum(cappedProduct(job.Alpha, due.From-end), cappedProduct(job.Beta, end-due.To))
	if previous, has := b.factory.Previous(j); has {
		move, switching := b.factory.MoveCosts()
		if cost = cappedSum(cost, cappedProduct(move, max(start-previous.Start, previous.Start-start))); m != previous.Machine {
			cost = cappedSum(cost, switching)
		}
	}
	return trialRun{cost < problem.CostLimit, int16(end - start), cost}
}

// cappedProduct charges nothing for a time below 0.
func cappedProduct(rate problem.Weight, time problem.Time) problem.Cost {
	if time > 0 && problem.Cost(rate) > problem.CostLimit/problem.Cost(time) {
		return problem.CostLimit
	}
	return problem.Cost(rate) * problem.Cost(max(time, 0))
}

func (b *rulebook) listChangeovers() {
	shop := b.factory.Base()
	number := func(family problem.Family) int16 {
		if !slices.Contains(b.families, family) {
			b.families = append(b.families, family)
		}
		return int16(slices.Index(b.families, family))
	}
	for j := range shop.Jobs {
		b.familyOf = append(b.familyOf, number(b.factory.Family(j)))
	}
	for m := range problem.Machine(shop.MachineCount()) {
		b.mounted = append(b.mounted, number(b.factory.Mounted(m)))
	}
	for m := range problem.Machine(shop.MachineCount()) {
		table := make([][]problem.Changeover, len(b.families))
		for i, from := range b.families {
			for _, to := range b.families {
				change := b.winningEntry(m, from, to)
				table[i], b.longestChangeover = append(table[i], change), max(b.longestChangeover, int16(change.Time))
			}
		}
		b.changeovers = append(b.changeovers, table)
	}
}

// winningEntry scores the entries that hold: 4 for naming the machine, 2 for the first family and 1 for the second.
func (b *rulebook) winningEntry(m problem.Machine, from, to problem.Family) (winner problem.Changeover) {
	best := -1
	for _, entry := range b.factory.Changeovers() {
		score, holds := 0, from != problem.AnyFamily
		for _, part := range [...]struct {
			named, fits bool
			worth       int
		}{
			{entry.Machine != problem.AllMachines, entry.Machine == m, 4},
			{entry.From != problem.AnyFamily, entry.From == from, 2},
			{entry.To != problem.AnyFamily, entry.To == to, 1},
		} {
			if part.named {
				score, holds = score+part.worth, holds && part.fits
			}
		}
		if bothNamed := score%4 == 3; holds && (bothNamed || from != to) && score > best {
			best, winner = score, entry
		}
	}
	return winner
}
