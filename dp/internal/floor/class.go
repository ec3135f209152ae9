package floor

import (
	"cmp"
	"slices"
	"sort"

	"github.com/cddsolve/cddsolve/problem"
)

// Class is the machines that have the same lengths and the same breaks.
type Class struct {
	Machines []problem.Machine
	Lengths  []problem.Time   // by Job, or problem.Barred
	Open     []problem.Window // the stretches between breaks, rising; the last ends at the shop's horizon
	Total    problem.Time     // of the lengths that are not barred
}

// groupMachines makes the classes, in the order of their first machines.
func (f *Floor) groupMachines(memory int64) bool {
	shop, horizon := f.Shop, f.Shop.Horizon()
	breaks := slices.SortedFunc(slices.Values(shop.Breaks), func(a, b problem.Break) int { return cmp.Compare(a.From, b.From) })
	hasOwnBreak := make([]bool, shop.MachineCount())
	for _, b := range breaks {
		if b.Machine != problem.AllMachines {
			hasOwnBreak[b.Machine] = true
		}
	}
	alike := !slices.ContainsFunc(shop.Terms, func(t problem.Terms) bool { return len(t.Lengths) > 0 })
	var class Class
	for m := range problem.Machine(shop.MachineCount()) {
		if m == 0 || !alike {
			class.Lengths, class.Total = make([]problem.Time, len(f.Jobs)), 0
			for j := range f.Jobs {
				class.Lengths[j] = shop.Length(f.Jobs[j].Source, m)
				class.Total += max(class.Lengths[j], 0)
			}
		}
		if m == 0 || hasOwnBreak[m] || hasOwnBreak[m-1] {
			class.Open = openTimes(breaks, m, horizon)
		}
		at := slices.IndexFunc(f.Classes, func(c Class) bool { return same(c.Open, class.Open) && same(c.Lengths, class.Lengths) })
		if at < 0 {
			if memory -= 16*int64(len(class.Open)) + 8*int64(len(class.Lengths)); memory < 0 {
				return false
			}
			at, f.Classes = len(f.Classes), append(f.Classes, class)
		}
		f.Classes[at].Machines = append(f.Classes[at].Machines, m)
	}
	return true
}

// same is slices.Equal, and quick for a slice that is shared.
func same[T comparable](a, b []T) bool {
	return len(a) == len(b) && (len(a) == 0 || &a[0] == &b[0] || slices.Equal(a, b))
}

func openTimes(sorted []problem.Break, m problem.Machine, horizon problem.Time) []problem.Window {
	var open []problem.Window
	var from problem.Time
	for _, b := range sorted {
		if !b.Stops(m) {
			continue
		}
		if b.From > from {
			open = append(open, problem.Window{From: from, To: b.From})
		}
		from = max(from, b.To)
	}
	return append(open, problem.Window{From: from, To: horizon})
}

// Stretch returns the index of the first open stretch that ends at or after a time, or else the last.
func (c *Class) Stretch(t problem.Time) int {
	return sort.Search(len(c.Open)-1, func(i int) bool { return c.Open[i].To >= t })
}

// IsOpen reports whether no break lies between two times.
func (c *Class) IsOpen(from, to problem.Time) bool { return c.Open[c.Stretch(to)].From <= from }
