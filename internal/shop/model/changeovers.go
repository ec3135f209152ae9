package model

import (
	"math/bits"

	"github.com/cddsolve/cddsolve/problem"
)

// Family is the number of a family. Family 0 is that of a machine that has none mounted, and of every job of a factory
// without changeovers.
type Family int32

func (f *Factory) numberFamilies() {
	f.families, f.Mounted = []problem.Family{problem.AnyFamily}, make([]Family, len(f.Calendars))
	if len(f.Source.Changeovers()) == 0 {
		return
	}
	numbers := map[problem.Family]Family{problem.AnyFamily: 0}
	number := func(name problem.Family) Family {
		if _, known := numbers[name]; !known {
			numbers[name], f.families = Family(len(f.families)), append(f.families, name)
		}
		return numbers[name]
	}
	for j := range f.Steps {
		f.Steps[j].Family = number(f.Source.Family(j))
	}
	for m := range f.Mounted {
		f.Mounted[m] = number(f.Source.Mounted(problem.Machine(m)))
	}
}

// Families returns how many families there are, with family 0.
func (f *Factory) Families() int { return len(f.families) }

// Changeover is the open time and the price of one change of family.
type Changeover struct {
	Time  problem.Time
	Price float64
	key   uint64
}

// Changeovers is a cache of a factory's changeovers, which serves one goroutine. A table of them all could need the
// square of the families for each machine.
type Changeovers struct {
	factory  *Factory
	base     []uint64 // by machine: its first key, which it shares if it has no entry of its own
	families uint64
	cache    []Changeover
}

// maxCachedBits keeps a cache within 25 MB.
const maxCachedBits = 20

// NewChangeovers returns an empty cache.
func (f *Factory) NewChangeovers() *Changeovers {
	c := &Changeovers{factory: f, base: make([]uint64, len(f.Calendars)), families: uint64(len(f.families))}
	keys := c.families * c.families
	for _, entry := range f.Source.Changeovers() {
		if entry.Machine != problem.AllMachines && c.base[entry.Machine] == 0 {
			c.base[entry.Machine], keys = keys, keys+c.families*c.families
		}
	}
	// A blank slot has the key 0, whose changeover, from no family, is free.
	c.cache = make([]Changeover, 1<<min(bits.Len64(keys), maxCachedBits))
	return c
}

// Shared reports whether two machines have the same changeovers.
func (c *Changeovers) Shared(a, b problem.Machine) bool { return c.base[a] == c.base[b] }

// Between returns a machine's changeover from one family to another. It holds until the next call.
func (c *Changeovers) Between(m problem.Machine, from, to Family) *Changeover {
	key := c.base[m] + uint64(from)*c.families + uint64(to)
	slot := &c.cache[key&uint64(len(c.cache)-1)]
	if slot.key != key {
		c.fill(slot, m, from, to, key)
	}
	return slot
}

func (c *Changeovers) fill(slot *Changeover, m problem.Machine, from, to Family, key uint64) {
	f := c.factory
	time, cost := f.Source.Changeover(m, f.families[from], f.families[to])
	*slot = Changeover{time, float64(cost), key}
}
