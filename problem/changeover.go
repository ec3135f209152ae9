package problem

import (
	"maps"
	"slices"
)

// Family names the jobs that a machine is set up for in one way. A job that was given none has the family "".
type Family string

// AnyFamily stands for every family in a [Changeover], and for none on a machine. No job has it.
const AnyFamily Family = "\x00any"

// Changeover is what a machine needs between a job of one family and its next job: Time outside its pauses and breaks,
// and Cost. The work may be interrupted, and need not wait for the next job's release or predecessors. Only neighbours
// count, so going by way of a third family may be quicker.
//
// An entry with AnyFamily holds only where the two families differ. One that names both holds even if they are the
// same. Of the entries that hold, one for the machine wins, then one that names From, then one that names To. Where none
// holds, the changeover is free.
type Changeover struct {
	From, To Family
	Machine  Machine // or AllMachines
	Time     Time
	Cost     Cost
}

type changeoverKey struct {
	from, to Family
	machine  Machine
}

func (c Changeover) key() changeoverKey { return changeoverKey{c.From, c.To, c.Machine} }

type changeoverTable struct {
	entries []Changeover
	first   map[changeoverKey]int // index in entries
}

func (t changeoverTable) clone() changeoverTable {
	return changeoverTable{slices.Clone(t.entries), maps.Clone(t.first)}
}

// SetFamily puts job j in a family.
func (f *Factory) SetFamily(j int, family Family) { f.edit(j).family = family }

// Family returns the family of job j.
func (f *Factory) Family(j int) Family { return f.rulesOf(j).family }

// Mount sets a machine up for a family at time 0, so that its first job may need a changeover too.
func (f *Factory) Mount(m Machine, family Family) {
	if f.shop == nil || m < 0 || int(m) >= f.shop.MachineCount() {
		f.misused("a family is mounted on machine %d, which does not exist", int(m)+1)
		return
	}
	for len(f.mounted) <= int(m) {
		f.mounted = append(f.mounted, AnyFamily)
	}
	f.mounted[m] = family
}

// Mounted returns the family that a machine is set up for at time 0, or AnyFamily if its first job needs no changeover.
func (f *Factory) Mounted(m Machine) Family {
	if int(m) >= len(f.mounted) {
		return AnyFamily
	}
	return f.mounted[m]
}

// AddChangeover adds an entry, which may name a family that no job has. Two entries for the same families and machine
// must agree.
func (f *Factory) AddChangeover(entry Changeover) {
	table := &f.changeovers
	if table.first == nil {
		table.first = map[changeoverKey]int{}
	}
	if _, known := table.first[entry.key()]; !known {
		table.first[entry.key()] = len(table.entries)
	}
	table.entries = append(table.entries, entry)
}

// Changeovers returns the entries as they were added. The caller must not change them.
func (f *Factory) Changeovers() []Changeover { return f.changeovers.entries }

// Changeover returns the time and the cost of changing a machine from one family to another. From may be what Mounted
// returned.
func (f *Factory) Changeover(m Machine, from, to Family) (Time, Cost) {
	if from == AnyFamily {
		return 0, 0
	}
	pairs := [...][2]Family{{from, to}, {from, AnyFamily}, {AnyFamily, to}, {AnyFamily, AnyFamily}}
	for _, machine := range [...]Machine{m, AllMachines} {
		for _, pair := range pairs {
			if i, ok := f.changeovers.first[changeoverKey{pair[0], pair[1], machine}]; ok {
				return f.changeovers.entries[i].Time, f.changeovers.entries[i].Cost
			}
			if from == to {
				break
			}
		}
	}
	return 0, 0
}

// worst returns, for each family that an entry leads to, the longest time and the highest cost of those entries.
func (t changeoverTable) worst() map[Family]Changeover {
	worst := map[Family]Changeover{}
	for _, entry := range t.entries {
		worst[entry.To] = Changeover{Time: max(worst[entry.To].Time, entry.Time), Cost: max(worst[entry.To].Cost, entry.Cost)}
	}
	return worst
}
