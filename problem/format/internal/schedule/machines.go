package schedule

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/cddsolve/cddsolve/internal/lazyregexp"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format/internal/message"
	"github.com/cddsolve/cddsolve/problem/format/internal/source"
)

var numberedMachine = lazyregexp.New(`(?i)^\s*(?:m|mc|machine|maschine|m[aá]quina|line|linie|resource)?[ _#.-]*(\d{1,9})(?:\.0)?\s*$`)

// machineNumber reads 2, M2 and "Machine 2".
func machineNumber(label string) (int, bool) {
	parts := numberedMachine.FindStringSubmatch(label)
	if parts == nil {
		return 0, false
	}
	n, err := strconv.Atoi(parts[1])
	return n, err == nil
}

// namedMachine finds a machine by its name, which may differ as a job's name may.
func namedMachine(shop *problem.Shop, label string) (problem.Machine, bool) {
	at := slices.Index(shop.MachineNames, label)
	if at < 0 {
		at = slices.IndexFunc(shop.MachineNames, func(name string) bool { return essence(name) == essence(label) })
	}
	return problem.Machine(at), at >= 0 && label != ""
}

// areAlike reports whether it makes no difference which machine is which.
func areAlike(shop *problem.Shop) bool {
	differs := func(t problem.Terms) bool {
		return slices.ContainsFunc(t.Lengths, func(length problem.Time) bool { return length != t.Lengths[0] })
	}
	stopsOne := func(b problem.Break) bool { return b.Machine != problem.AllMachines }
	return !slices.ContainsFunc(shop.Terms, differs) && !slices.ContainsFunc(shop.Breaks, stopsOne)
}

// findMachines says which machine each label of the solution means. One that the shop lacks gets an index beyond its
// machines, which package verify rejects. The result is nil if the labels say nothing.
func (p *placer) findMachines(timed bool) map[string]problem.Machine {
	shop, found := &p.Shop.Shop, map[string]problem.Machine{}
	var labels []string
	for i := range p.claims.entries {
		if label := p.claims.entries[i].machine; label != "" {
			if _, seen := found[label]; !seen {
				labels, found[label] = append(labels, label), 0
			}
		}
	}
	count := shop.MachineCount()
	if len(labels) == 0 {
		return nil
	}
	// In an earlier plan, "M2" beside the shop's M1 and M3 is a machine that is gone, and not the second.
	byName := p.recalled != nil && slices.ContainsFunc(labels, func(label string) bool {
		_, named := namedMachine(shop, label)
		return named
	})
	if count == 1 && !p.claims.own && (timed || len(labels) == 1) && !byName {
		if len(labels) > 1 {
			p.Note(0, "ignored the schedule's %d machines, since the job list has one; pass --machines if there are more", len(labels))
		}
		return nil
	}
	first, numbered := 1, true
	for _, label := range labels {
		if _, named := namedMachine(shop, label); !named {
			n, ok := machineNumber(label)
			if numbered = numbered && ok; ok && n == 0 && !p.claims.own && !byName {
				first = 0
			}
		}
	}
	if !numbered && len(shop.MachineNames) == 0 && len(labels) <= count && areAlike(shop) && !p.jobs.ruled {
		for m, label := range labels {
			found[label] = problem.Machine(m)
		}
		return found
	}
	if first == 0 {
		p.Note(0, "took the machines as numbered from 0")
	}
	advice := "it has " + message.QuoteAll(shop.MachineNames)
	if len(shop.MachineNames) == 0 {
		advice = "it has " + strconv.Itoa(count) + ", and --machines gives more, or their names"
	}
	for _, label := range labels {
		m, known := namedMachine(shop, label)
		if n, ok := machineNumber(label); !known && ok && !byName {
			m, known = problem.Machine(n-first), n >= first && n-first < count
		}
		if !known {
			p.fault("the shop has no machine %s; %s", message.Quote(label), advice)
			if m = max(m, problem.Machine(count)); p.recalled != nil {
				p.recalled.GoneMachines = append(p.recalled.GoneMachines, label)
			}
		}
		found[label] = m
	}
	return found
}

// machineOf returns the machine of an entry for job j. If the entry names none, only one may be able to run the job.
func (p *placer) machineOf(e *entry, j int) (problem.Machine, error) {
	if m, stated := p.machines[e.machine]; stated || p.Shop.MachineCount() == 1 || p.spreading {
		return m, nil
	}
	only, able := problem.Machine(0), 0
	for m := range problem.Machine(p.Shop.MachineCount()) {
		if p.canRun(j, m) {
			only, able = m, able+1
		}
	}
	if p.factory != nil {
		// A milestone that names no machine has not moved.
		if previous, ok := p.Shop.Rules.Previous(j); ok && p.Shop.Length(j, previous.Machine) == 0 {
			only = previous.Machine
		}
	}
	if least, greatest := p.Shop.LengthRange(j); able > 1 && (least != 0 || greatest != 0) {
		return 0, source.Errorf(int(e.line), "job %s has no machine; add a column headed machine, or write one line for each "+
			"machine, as in \"%s: 3 1 2\"", message.Quote(p.Shop.Label(j)), p.Shop.MachineLabel(0))
	}
	return only, nil
}

func (p *placer) canRun(j int, m problem.Machine) bool {
	return m >= 0 && int(m) < p.Shop.MachineCount() && p.Shop.Length(j, m) != problem.Barred
}

// spread puts each job, in order of time, on the like machine that has been free the longest. If any assignment keeps
// the jobs apart, this one does.
func (p *placer) spread() {
	p.Note(0, "there are no machines in the schedule, so each job was put on a free one")
	slots := slices.SortedStableFunc(slices.Values(p.Plan.Schedule), func(a, b problem.Slot) int { return cmp.Compare(a.Start, b.Start) })
	free := slices.Repeat([]problem.Time{-problem.HorizonLimit}, p.Shop.MachineCount())
	for _, slot := range slots {
		if length := p.Shop.Length(slot.Job, 0); length > 0 {
			m := slices.Index(free, slices.Min(free))
			p.Plan.Machines[slot.Job], free[m] = problem.Machine(m), slot.Start+length
		}
	}
}
