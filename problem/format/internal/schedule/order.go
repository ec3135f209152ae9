package schedule

import (
	"slices"

	"github.com/cddsolve/cddsolve/internal/shop/timing"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format/internal/message"
	"github.com/cddsolve/cddsolve/problem/format/internal/quantity"
	"github.com/cddsolve/cddsolve/problem/format/internal/source"
)

// sortByRank orders the entries by their stated places, which may start again on each machine.
func (p *placer) sortByRank() error {
	entries := p.claims.entries
	slices.SortStableFunc(entries, func(a, b entry) int { return a.values[entryRank].Cmp(b.values[entryRank]) })
	last := map[problem.Machine]*entry{}
	for i := range entries {
		e, m := &entries[i], p.machines[entries[i].machine]
		if !e.stated[entryRank] || last[m] != nil && e.values[entryRank] == last[m].values[entryRank] {
			return source.Errorf(int(e.line), "job %s has no place in the order, or shares it with another", message.Quote(e.job))
		}
		last[m] = e
	}
	return nil
}

// timeOrder gives start times to the slots of a bare order.
func (p *placer) timeOrder() error {
	shop := &p.Shop.Shop
	sequences := make([][]int, shop.MachineCount())
	var misplaced problem.Schedule // which package verify names
	seen := make([]bool, len(shop.Jobs))
	for _, slot := range p.Plan.Schedule {
		switch m := p.Plan.MachineOf(slot.Job); {
		case seen[slot.Job]:
			p.fault("job %s is scheduled more than once", message.Quote(shop.Label(slot.Job)))
		case !p.canRun(slot.Job, m):
			misplaced = append(misplaced, slot)
		default:
			sequences[m] = append(sequences[m], slot.Job)
		}
		seen[slot.Job] = true
	}
	in, plain := shop.Plain()
	switch {
	case p.factory != nil:
		return p.keepSequences(sequences, misplaced, seen)
	case p.claims.begin != nil:
		start, err := p.inSteps(quantity.Exact(*p.claims.begin), 0)
		if err != nil || start >= problem.HorizonLimit {
			return source.Errorf(0, "the start %v is beyond the limit", *p.claims.begin)
		}
		p.Plan.Schedule = withoutGaps(shop, sequences, start)
	case plain:
		order := slices.DeleteFunc(slices.Clone(sequences[0]), func(j int) bool { return in.Jobs[j].Length == 0 })
		start := in.BestStart(order)
		if p.Plan.Schedule = withoutGaps(shop, sequences, start); len(order) > 0 {
			p.Note(0, "there are no times, so the jobs run in order from %v, the best start for that order", p.Shop.Units.Time(start))
		}
	default:
		plan, exact := timing.Best(shop, sequences)
		if p.Plan.Schedule = plan.Schedule; exact {
			p.Note(0, "there are no times, so each machine runs its jobs in order, at the best times for that order")
		} else {
			p.Note(0, "there are no times, so each machine runs its jobs in order; with so many jobs and breaks, better times may exist")
		}
	}
	p.Plan.Schedule = append(p.Plan.Schedule, misplaced...)
	return nil
}

// withoutGaps runs each machine's jobs one after another from a start. Jobs of length 0 come last, at their cheapest moment.
func withoutGaps(shop *problem.Shop, sequences [][]int, start problem.Time) problem.Schedule {
	var running, instant problem.Schedule
	for m, sequence := range sequences {
		now := start
		for _, j := range sequence {
			if length := shop.Length(j, problem.Machine(m)); length == 0 {
				instant = append(instant, problem.Slot{Job: j, Start: max(shop.DueOf(j).From, shop.Release(j))})
			} else {
				running, now = append(running, problem.Slot{Job: j, Start: now}), now+length
			}
		}
	}
	return append(running, instant...)
}
