package arcflow

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"github.com/cddsolve/cddsolve/internal/factory/piecewise"
	"github.com/cddsolve/cddsolve/internal/shop/meter"
	"github.com/cddsolve/cddsolve/problem"
)

// capacity is the second relaxation. It drops changeovers, and lets the lanes run any number of jobs at once, at a
// price for each unit of their time. Each job keeps only its first successor, so the jobs form trees, and each tree
// takes its cheapest starts in one pass over time.
type capacity struct {
	*classes
	// A bucket is 1<<shift units of working time, which have one price. Later times than its buckets are free.
	shift   int
	firsts  []int     // the first bucket of each class, and then their number
	prices  []float64 // of a whole bucket
	parents []problem.Predecessor
}

// noParent is the Job of a tree's root.
const noParent = -1

func (c *classes) newCapacity(shift int, horizon problem.Time) *capacity {
	p := &capacity{classes: c, shift: shift, firsts: []int{0}}
	for k := range c.list {
		p.firsts = append(p.firsts, p.firsts[k]+int(c.list[k].clock.Working(horizon)>>shift)+1)
	}
	p.prices = make([]float64, p.firsts[len(c.list)])
	for j := range c.model.Jobs {
		p.parents = append(p.parents, append(slices.Clip(c.model.Jobs[j].After), problem.Predecessor{Job: noParent})[0])
	}
	return p
}

func (p *capacity) buckets(class int) int { return p.firsts[class+1] - p.firsts[class] }

// end is the working time from which a class is free.
func (p *capacity) end(class int) problem.Time { return problem.Time(p.buckets(class)) << p.shift }

// refined returns the same prices in buckets of half the length.
func (p *capacity) refined() *capacity {
	finer := &capacity{classes: p.classes, shift: p.shift - 1, parents: p.parents}
	for _, first := range p.firsts {
		finer.firsts = append(finer.firsts, 2*first)
	}
	for _, price := range p.prices {
		finer.prices = append(finer.prices, price/2, price/2)
	}
	return finer
}

// span returns the length of the ranges in which a job's starts differ in price, within its window if there are any.
func (p *capacity) span(j int, windows []problem.Window) (span float64) {
	for _, id := range p.ofJob[j] {
		st := &p.strands[id]
		from, to := st.curve[0].From, min(st.curve[len(st.curve)-1].To, p.end(st.class))
		if windows != nil {
			from, to = max(from, st.mode.Clock.Working(windows[j].From)), min(to, st.mode.Clock.Working(windows[j].To))
		}
		span += float64(max(to-from, 0))
	}
	return span
}

// stair says that a job and its tree can be ready for its parent by a real time, at some cost.
type stair struct {
	ready problem.Time
	cost  scaled
}

// bytesPerStair includes a stair's copy in a sum, and the spare room of its list.
const bytesPerStair = 48

// rounded returns the prices in integers, or the scale 0 if the numbers are too large.
func (p *capacity) rounded() (scale scaled, meters []timePrices) {
	all := 0.0
	for _, price := range p.prices {
		all += price + float64(int64(1)<<p.shift)
	}
	scale = finestScale
	for !(float64(scale)*(all+float64(p.ceiling))*float64(len(p.ofJob)+len(p.model.Lanes)) < float64(largest)) {
		if scale /= 2; scale == 0 {
			return 0, nil
		}
	}
	meters = make([]timePrices, len(p.list))
	for k := range meters {
		m := &meters[k]
		m.shift, m.end, m.before = p.shift, p.end(k), []scaled{0}
		for b, price := range p.prices[p.firsts[k]:p.firsts[k+1]] {
			m.rates = append(m.rates, max(scaled(math.Round(math.Ldexp(price*float64(scale), -p.shift))), 0))
			m.before = append(m.before, m.before[b]+m.rates[b]<<p.shift)
		}
		m.rates = append(m.rates, 0)
	}
	return scale, meters
}

// bound rounds the prices to integers, and returns their exact bound. It tries starts in cells of some size. Each has
// the least cost of any start in it, the last start for the job's children, and the first for its parent. Stairs are
// joined so that it holds about mostStairs at once. It returns 0 if it is stopped, or the numbers are too large.
func (p *capacity) bound(size problem.Time, mostStairs int, work *meter.Meter) problem.Cost {
	scale, meters := p.rounded()
	if scale == 0 {
		return 0
	}
	var total scaled
	for k, m := range meters {
		total -= scaled(len(p.list[k].lanes)) * m.until(m.end)
	}
	// A job's stairs are made when its parent needs them, so at most one list is held for each leaf of a tree.
	children, leaves := make([][]int, len(p.ofJob)), make([]int, len(p.ofJob))
	for _, j := range p.model.Order {
		leaves[j] = max(leaves[j], 1)
		if parent := p.parents[j].Job; parent != noParent {
			children[parent], leaves[parent] = append(children[parent], j), leaves[parent]+leaves[j]
		}
	}
	var climb func(jobs []int, most int) []stair
	climb = func(jobs []int, most int) (stairs []stair) {
		if len(jobs) == 0 {
			return []stair{{}}
		}
		// To add them one by one would take the square of their number.
		if half := len(jobs) / 2; half > 0 {
			stairs = addStairs(climb(jobs[:half], most), climb(jobs[half:], most))
			work.Spend(10 * len(stairs))
			return stairs
		}
		j, size := jobs[0], size
		below, apart := climb(children[j], most), problem.Time(min(p.span(j, nil)/float64(most), float64(piecewise.Forever)))+1
		if len(children[j]) == 0 && p.parents[j].Job == noParent {
			size = 1 << p.shift
		}
		for _, id := range p.ofJob[j] {
			if st := &p.strands[id]; !work.Stopped() {
				stairs = st.appendStairs(stairs, below, &meters[st.class], size, apart, scale, p.parents[j].Wait, work)
			}
		}
		if len(p.ofJob[j]) > 1 {
			slices.SortFunc(stairs, func(a, b stair) int { return cmp.Compare(a.ready, b.ready) })
			work.Spend(60 * len(stairs))
		}
		return descending(stairs)
	}
	for j, parent := range p.parents {
		if parent.Job == noParent {
			stairs := climb([]int{j}, max(mostStairs/leaves[j], 1))
			if work.Stopped() {
				return 0
			} else if len(stairs) == 0 {
				return p.ceiling
			}
			total += stairs[len(stairs)-1].cost
		}
	}
	return problem.Cost((max(total, 0) + scale - 1) / scale)
}

// timePrices are those of one class.
type timePrices struct {
	shift         int
	end           problem.Time
	rates, before []scaled
}

// until returns the price of all working time before t.
func (m *timePrices) until(t problem.Time) scaled {
	t = min(t, m.end)
	b := t >> m.shift
	return m.before[b] + m.rates[b]*scaled(t-b<<m.shift)
}

// appendStairs joins those whose starts are not that far apart. The first then has the cost of the last.
func (st *strand) appendStairs(stairs, below []stair, prices *timePrices, size, apart problem.Time, scale scaled, wait problem.Time, work *meter.Meter) []stair {
	least, reached, mask, lastStair := noPath, 0, problem.Time(1)<<prices.shift-1, -apart
	for _, piece := range st.curve {
		// Within a piece, the real start and end move in step with the start.
		start, ready := st.mode.RealStart(piece.From)-piece.From, st.mode.RealEnd(piece.From)-piece.From+wait
		priced := func(at problem.Time) scaled {
			return scale*scaled(piece.At(at)) + prices.until(at+st.length) - prices.until(at)
		}
		var last problem.Time
		cells := 0
		for first := piece.From; first <= piece.To; first, cells = last+1, cells+1 {
			// The price is linear too, until the start or the end meets the edge of a bucket.
			if last = piece.To; first < prices.end {
				last = min(last, first+size-1, first|mask, (first+st.length)|mask-st.length)
			}
			for reached < len(below) && below[reached].ready <= start+last {
				reached++
			}
			if reached > 0 {
				own := priced(first)
				if last > first {
					own = min(own, priced(last))
				}
				if cost := below[reached-1].cost + own; cost < least {
					if first-lastStair >= apart {
						stairs, lastStair = append(stairs, stair{ready: ready + first}), first
					}
					least, stairs[len(stairs)-1].cost = cost, cost
				}
			}
		}
		work.Spend(100 + 6*cells)
	}
	return stairs
}

// descending keeps the stairs that are cheaper than all before them.
func descending(stairs []stair) []stair {
	kept := stairs[:0]
	for _, s := range stairs {
		if len(kept) == 0 || s.cost < kept[len(kept)-1].cost {
			kept = append(kept, s)
		}
	}
	return kept
}

// addStairs returns those of two trees together.
func addStairs(a, b []stair) []stair {
	sum := make([]stair, 0, len(a)+len(b))
	for i, k := 0, 0; i < len(a) && k < len(b); {
		sum = append(sum, stair{max(a[i].ready, b[k].ready), a[i].cost + b[k].cost})
		if k+1 == len(b) || i+1 < len(a) && a[i+1].ready < b[k+1].ready {
			i++
		} else {
			k++
		}
	}
	return sum
}

// shiftFor returns the shift of the shortest buckets that are at least that long.
func shiftFor(length float64) int {
	return bits.Len64(uint64(min(max(length, 1), float64(piecewise.Forever/4))) - 1)
}
