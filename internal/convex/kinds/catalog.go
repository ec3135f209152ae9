// Package kinds merges identical jobs and sorts them by their ratios, once for all who need it in a solve.
package kinds

import (
	"math/bits"

	"github.com/cddsolve/cddsolve/problem"
)

// ID numbers the kinds from 0, in the order in which their first jobs appear.
type ID int32

// None stands for no kind.
const None ID = -1

// Kind is a set of identical jobs. In a valid instance every length times every weight fits in an int64.
type Kind struct {
	Length, Alpha, Beta int64
	Count               int32
	first               int32 // where its jobs begin in Catalog.jobs
}

// Catalog holds the kinds of a reduced instance.
type Catalog struct {
	Instance *problem.Instance
	Kinds    []Kind
	// ByAlpha and ByBeta list the kinds by falling α/p and β/p: outwards from the due date. Each breaks its ties by
	// the other ratio, so the two agree wherever they can.
	ByAlpha, ByBeta []ID
	TotalLength     int64
	TotalWeight     int64 // Σ max(α, β)
	jobs            []int32
	blended         []ID
}

// New catalogues a valid instance whose lengths are all positive.
func New(in *problem.Instance) *Catalog {
	c := &Catalog{Instance: in}
	kindOf := c.merge()
	var next int32
	for k := range c.Kinds {
		kind := &c.Kinds[k]
		next += kind.Count
		kind.first = next
		c.TotalLength += kind.Length * int64(kind.Count)
		c.TotalWeight += max(kind.Alpha, kind.Beta) * int64(kind.Count)
	}
	c.jobs = make([]int32, len(kindOf))
	for j := len(kindOf) - 1; j >= 0; j-- {
		kind := &c.Kinds[kindOf[j]]
		kind.first--
		c.jobs[kind.first] = int32(j)
	}
	c.sort()
	c.blended = c.byRankSum()
	return c
}

// merge fills c.Kinds and returns each job's kind. A flat hash table is several times faster here than a map.
func (c *Catalog) merge() []ID {
	jobs := c.Instance.Jobs
	size := bits.Len(uint(len(jobs))) + 1
	table := make([]ID, 1<<size) // kind + 1, and 0 when empty
	kindOf := make([]ID, len(jobs))
	c.Kinds = make([]Kind, 0, min(len(jobs), 4096))
	for j := range jobs {
		p, alpha, beta := int64(jobs[j].Length), int64(jobs[j].Alpha), int64(jobs[j].Beta)
		slot := mix(mix(mix(uint64(p))^uint64(alpha))^uint64(beta)) >> (64 - size)
		for ; table[slot] != 0; slot = (slot + 1) & (1<<size - 1) {
			if kind := &c.Kinds[table[slot]-1]; kind.Length == p && kind.Alpha == alpha && kind.Beta == beta {
				break
			}
		}
		if table[slot] == 0 {
			c.Kinds = append(c.Kinds, Kind{Length: p, Alpha: alpha, Beta: beta})
			table[slot] = ID(len(c.Kinds))
		}
		kindOf[j] = table[slot] - 1
		c.Kinds[kindOf[j]].Count++
	}
	return kindOf
}

func mix(x uint64) uint64 {
	high, low := bits.Mul64(x, 0x9e3779b97f4a7c15)
	return high ^ low
}

// Schedule lays out early[k] jobs of each kind k on the early side, then one of kind middle unless that is None, then
// the rest, and starts them at the best time for that order.
func (c *Catalog) Schedule(early []int32, middle ID) problem.Schedule {
	schedule := make(problem.Schedule, 0, len(c.jobs))
	var now problem.Time
	var gain int64 // what starting one unit sooner saves while all jobs are tardy
	for k := range c.Kinds {
		gain += c.Kinds[k].Beta * int64(c.Kinds[k].Count)
	}
	var lead problem.Time // the load that is worth moving before the due date
	place := func(kind *Kind, from, to int32) {
		for _, j := range c.jobs[kind.first+from : kind.first+to] {
			schedule = append(schedule, problem.Slot{Job: int(j), Start: now})
			now += problem.Time(kind.Length)
			if gain > 0 {
				gain -= kind.Alpha + kind.Beta
				lead = now
			}
		}
	}
	for i := len(c.ByAlpha) - 1; i >= 0; i-- {
		place(&c.Kinds[c.ByAlpha[i]], 0, early[c.ByAlpha[i]])
	}
	if middle != None {
		place(&c.Kinds[middle], early[middle], early[middle]+1)
	}
	for _, k := range c.ByBeta {
		from := early[k]
		if k == middle {
			from++
		}
		place(&c.Kinds[k], from, c.Kinds[k].Count)
	}
	if start := c.Instance.DueDate - lead; start > 0 {
		for i := range schedule {
			schedule[i].Start += start
		}
	}
	return schedule
}
