package search

import (
	"cmp"
	"slices"
	"sort"

	"github.com/cddsolve/cddsolve/internal/convex/cases"
	"github.com/cddsolve/cddsolve/problem"
)

// bySorting bounds the root when all jobs have the same α and the same β, and tries to meet that bound.
//
// With a price λ on early time, each unit of length costs λ + α(k − 1) in the k-th place from the start and βk in the
// k-th place from the end, so the longest jobs take the cheapest places. That solves an unrestrictive instance. For the
// others it gives a Lagrangian bound. A schedule meets that if the ties between places can be broken so that the early
// load reaches the due date. Weights such as 137 and 1250 make few ties, and then the search has to close the gap.
func (d *director) bySorting() error {
	root := d.root.Case
	if d.strategy != Hybrid || len(root.Items) == 0 {
		return nil
	}
	first := root.Items[0]
	if slices.ContainsFunc(root.Items, func(it cases.Item) bool { return it.Alpha != first.Alpha || it.Beta != first.Beta }) {
		return nil
	}
	jobs := int64(len(d.catalog.Instance.Jobs))
	var m matching
	if m.match(root, 0); m.load > root.Room {
		low, high := int64(1), first.Beta*jobs // at the latter price every job is tardy
		for low < high {
			if !d.spend(3 * jobs) {
				return nil
			}
			price := low + (high-low)/2
			if m.match(root, price); m.load <= root.Room {
				high = price
			} else {
				low = price + 1
			}
		}
		m.match(root, high)
	}
	steps := d.newProof()
	steps.Positions(m.price)
	d.prove(problem.Cost(max(m.cost-m.price*root.Room, 0)), steps)
	if m.price > 0 {
		m.fill(root.Room)
		d.spend(1000 * min(int64(len(m.swaps)), 1000))
	}
	return d.offer(root, m.early, -1)
}

// matching is the cheapest assignment of jobs to places at one price, with every tie broken for the least early load.
type matching struct {
	price, cost, load int64
	early             cases.Choice
	swaps             []swap
	// leeway is the length of the last job if it costs the same on either side, so that it may straddle for free.
	leeway int64
}

// swap exchanges a tardy job with a shorter early one at no cost.
type swap struct {
	longer, shorter int32 // items
	gain            int64 // in early load
}

func (m *matching) match(root *cases.Case, price int64) {
	*m = matching{price: price, early: slices.Grow(m.early[:0], len(root.Items))[:len(root.Items)], swaps: m.swaps[:0]}
	clear(m.early)
	earlyPlace, tardyPlace := price, root.Items[0].Beta
	tied := -1 // the item of the previous job, if that had a free choice
	for i := len(root.Items) - 1; i >= 0; i-- {
		it := &root.Items[i]
		for range it.Free {
			previous := tied
			if tied = -1; earlyPlace == tardyPlace {
				tied = i
			}
			if earlyPlace >= tardyPlace {
				m.cost += tardyPlace * it.Length
				tardyPlace += it.Beta
				continue
			}
			m.cost += earlyPlace * it.Length
			m.load += it.Length
			m.early[i]++
			earlyPlace += it.Alpha
			if previous > i {
				m.swaps = append(m.swaps, swap{int32(previous), int32(i), root.Items[previous].Length - it.Length})
			}
		}
	}
	if tied >= 0 {
		m.leeway = root.Items[0].Length
	}
}

// fill makes swaps that bring the early load near room without passing it.
func (m *matching) fill(room int64) {
	slices.SortStableFunc(m.swaps, func(a, b swap) int { return cmp.Compare(b.gain, a.gain) })
	// Few swaps usually reach the due date, and they are much quicker to search.
	var chosen []swap
	for _, pool := range []int{12, 22, 34} {
		var left int64
		if chosen, left = subsetSum(m.swaps, pool, room-m.load); left <= m.leeway || pool >= len(m.swaps) {
			break
		}
	}
	for _, s := range chosen {
		m.early[s.longer]++
		m.early[s.shorter]--
	}
}

// subsetSum picks swaps, which come by falling gain, whose gains nearly reach target, and returns what is left of it.
// It takes the large ones greedily, and tries all subsets of a pool of the smallest by meeting in the middle.
func subsetSum(swaps []swap, pool int, target int64) (chosen []swap, left int64) {
	cut := max(len(swaps)-pool, 0)
	large, small := swaps[:cut], swaps[cut:]
	var reserve int64 // subsets are densest at half the pool's sum
	for _, s := range small {
		reserve += s.gain / 2
	}
	for _, s := range large {
		if s.gain <= target-reserve {
			chosen, target = append(chosen, s), target-s.gain
		}
	}
	half := len(small) / 2
	lower, upper := subsets(small[:half]), subsets(small[half:])
	left = target
	var members uint64
	for _, a := range lower {
		fits := sort.Search(len(upper), func(i int) bool { return upper[i].sum > target-a.sum })
		if fits > 0 && target-a.sum-upper[fits-1].sum < left {
			left, members = target-a.sum-upper[fits-1].sum, a.members|upper[fits-1].members<<half
		}
	}
	for i, s := range small {
		if members>>i&1 == 1 {
			chosen = append(chosen, s)
		}
	}
	return chosen, left
}

type subset struct {
	sum     int64
	members uint64
}

// subsets returns one subset for each sum that the swaps can make, by rising sum.
func subsets(swaps []swap) []subset {
	list := []subset{{}}
	for i, s := range swaps {
		for _, without := range list {
			list = append(list, subset{without.sum + s.gain, without.members | 1<<i})
		}
		slices.SortFunc(list, func(a, b subset) int { return cmp.Compare(a.sum, b.sum) })
		list = slices.CompactFunc(list, func(a, b subset) bool { return a.sum == b.sum })
	}
	return list
}
