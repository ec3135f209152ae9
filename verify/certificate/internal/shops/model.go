package shops

import (
	"cmp"
	"errors"
	"slices"
	"sort"

	"github.com/cddsolve/cddsolve/problem"
)

// rank numbers the jobs of a model from 0.
type rank int32

type job struct {
	alpha, beta problem.Weight
	due         problem.Window
	release     problem.Time
	inShop      int
}

// cost is for ends from 0 to the horizon. The costs of all jobs together are then below 2^62.
func (j *job) cost(end problem.Time) problem.Cost {
	return problem.Cost(j.slope(end)) * problem.Cost(end-min(max(end, j.due.From), j.due.To))
}

// slope returns what the cost rises by if the job ends one unit after the given time.
func (j *job) slope(end problem.Time) problem.Weight {
	if end < j.due.From {
		return -j.alpha
	}
	if end < j.due.To {
		return 0
	}
	return j.beta
}

// class is the machines with the same lengths and open stretches.
type class struct {
	machines int
	lengths  []problem.Time   // by rank; positive or Barred
	open     []problem.Window // rising; the last ends at the horizon
	load     problem.Time     // the sum of the lengths that are not barred
}

// isOpen reports whether no break lies between two times.
func (c *class) isOpen(from, to problem.Time) bool {
	later := sort.Search(len(c.open), func(i int) bool { return c.open[i].From > from })
	return later == len(c.open) || later > 0 && to <= c.open[later-1].To
}

// model is a shop without its instant jobs and its jobs with β = 0.
type model struct {
	jobs     []job
	classes  []class
	machines int
	cuts     []problem.Time // rising from 0
	settled  problem.Time
	horizon  problem.Time // below 2^61
}

func isInstant(shop *problem.Shop, j int) bool {
	least, _ := shop.LengthRange(j)
	return least == 0
}

// instantCost returns the least that the instant jobs cost in any plan.
func instantCost(shop *problem.Shop) (total problem.Cost) {
	for j := range shop.Jobs {
		if isInstant(shop, j) {
			total += problem.Cost(shop.Jobs[j].Beta) * problem.Cost(max(shop.Release(j)-shop.DueOf(j).To, 0))
		}
	}
	return total
}

func newModel(shop *problem.Shop, limits *limits) (*model, error) {
	if err := limits.hold(128*int64(len(shop.Jobs)) + 64*int64(len(shop.Breaks))); err != nil {
		return nil, err
	}
	m := &model{machines: shop.MachineCount()}
	var latest, load problem.Time
	var weight problem.Weight
	for j, given := range shop.Jobs {
		if isInstant(shop, j) {
			continue
		}
		_, length := shop.LengthRange(j)
		latest, load = max(latest, shop.DueOf(j).To, shop.Release(j)), load+length
		if given.Beta > 0 {
			m.jobs = append(m.jobs, job{given.Alpha, given.Beta, shop.DueOf(j), shop.Release(j), j})
			weight += max(given.Alpha, given.Beta)
		}
	}
	for _, b := range shop.Breaks {
		latest = max(latest, b.To)
	}
	// Shop.Validate sees to this, except in a plain shop.
	if m.horizon = latest + load; m.horizon >= 1<<61 || m.horizon > 0 && int64(weight) > (1<<62-1)/int64(m.horizon) {
		return nil, errors.New("the shop's numbers are too large for version 2")
	}
	slices.SortStableFunc(m.jobs, func(a, b job) int { return cmp.Compare(a.due.To, b.due.To) })
	m.findCuts(shop.Breaks)
	return m, m.findClasses(shop, limits)
}

func (m *model) findCuts(breaks []problem.Break) {
	m.cuts = []problem.Time{0}
	for _, j := range m.jobs {
		m.cuts = append(m.cuts, j.release)
		if j.alpha > 0 {
			m.cuts = append(m.cuts, j.due.From)
		}
	}
	for _, b := range breaks {
		if b.From < b.To {
			m.cuts = append(m.cuts, b.From, b.To)
		}
	}
	m.settled = slices.Max(m.cuts)
	for _, j := range m.jobs {
		m.cuts = append(m.cuts, j.due.To)
	}
	m.cuts = slices.DeleteFunc(m.cuts, func(t problem.Time) bool { return t < 0 })
	slices.Sort(m.cuts)
	m.cuts = slices.Compact(m.cuts)
}

func (m *model) findClasses(shop *problem.Shop, limits *limits) error {
	breaks := sortedBreaks(shop)
	var own class
	for machine := range problem.Machine(m.machines) {
		own = class{lengths: own.lengths[:0], open: own.open[:0]}
		for _, j := range m.jobs {
			length := shop.Length(j.inShop, machine)
			own.lengths, own.load = append(own.lengths, length), own.load+max(length, 0)
		}
		var free problem.Time
		for _, b := range breaks {
			if b.Stops(machine) {
				if free < b.From {
					own.open = append(own.open, problem.Window{From: free, To: b.From})
				}
				free = max(free, b.To)
			}
		}
		own.open = append(own.open, problem.Window{From: free, To: m.horizon})

		at := slices.IndexFunc(m.classes, func(c class) bool { return slices.Equal(c.lengths, own.lengths) && slices.Equal(c.open, own.open) })
		if at < 0 {
			at, m.classes = len(m.classes), append(m.classes, class{0, slices.Clone(own.lengths), slices.Clone(own.open), own.load})
			limits.held += 8*int64(len(own.lengths)) + 16*int64(len(own.open))
		}
		m.classes[at].machines++
		if err := limits.allow(0); err != nil {
			return err
		}
	}
	return nil
}
