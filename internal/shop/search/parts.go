package search

import (
	"cmp"
	"errors"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/cddsolve/cddsolve/internal/shop/parts"
	"github.com/cddsolve/cddsolve/internal/shop/search/steps"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

const (
	// leastMemory is the bytes for each job with which a part's search is worth keeping between its turns.
	leastMemory = 256 << 10
	// These are for the parts' shops and plans, and for timing them.
	bytesPerJob, bytesPerJobAndBreak = 512, 64
)

// solveParts splits the shop, and returns false if that gives fewer parts than the least. Else it searches the parts in
// rounds, adds up their bounds and joins their plans. Neighbours that get in each other's way become one part. It ends
// when only one is left, or no part can do more.
func (e *explorer) solveParts(least int) bool {
	shop := e.task.Shop()
	// Each part has all machines and breaks, so it needs enough jobs to be worth them.
	leastJobs := max(e.tuning.leastJobs*max(shop.MachineCount(), 4)/4, len(shop.Breaks)/16)
	bytes := int64(len(shop.Jobs)) * (bytesPerJob + bytesPerJobAndBreak*int64(len(shop.Breaks)))
	if e.model == nil || e.done() || len(shop.Jobs) < least*leastJobs || bytes > e.freeMemory()/4 {
		return false
	}
	var all []*part
	for _, p := range parts.Split(shop, e.task.Plan(), leastJobs, e.tuning.leastSlack) {
		all = append(all, &part{Part: p})
	}
	if len(all) < least {
		return false
	}
	e.task.Logf("splits the jobs into %d parts by their due dates", len(all))
	defer func() {
		for _, p := range all {
			p.end()
		}
	}()
	isOpen := func(p *part) bool { return !p.over }
	for turn := e.tuning.turn; len(all) > 1 && !e.done() && slices.ContainsFunc(all, isOpen); turn += e.tuning.turn {
		e.takeTurns(all, turn*plugin.Work(len(shop.Jobs)))
		e.joinPlans(all)
		all = e.mergeParts(all)
	}
	return true
}

// takeTurns shares some work among the open parts by their gaps, on all threads, and raises the bound to the sum of
// theirs.
func (e *explorer) takeTurns(all []*part, work plugin.Work) {
	jobs, threads := int64(len(e.task.Shop().Jobs)), e.task.Limits().Threads
	memory := e.freeMemory() * 3 / 4
	var next, sum atomic.Int64
	var gaps float64
	kept, spare := memory/jobs >= leastMemory, memory
	for _, p := range all {
		if sum.Add(int64(p.bound)); !p.over {
			p.memory = max(p.memory, max(leastMemory, memory/jobs/2)*int64(len(p.Shop().Jobs)))
			gaps, spare = gaps+float64(p.gap())+1, spare-p.memory
		}
	}
	// The longest turns go first, so that the threads end together.
	all = slices.SortedStableFunc(slices.Values(all), func(p, q *part) int { return cmp.Compare(q.gap(), p.gap()) })
	// The sum and its claims change together.
	var summing sync.Mutex
	claims := make([][]steps.Claim, len(all))
	for i, p := range all {
		claims[i] = p.claims
	}
	serve := func(host *explorer) {
		for i := int(next.Add(1)) - 1; i < len(all) && !host.done(); i = int(next.Add(1)) - 1 {
			p := all[i]
			if p.over {
				continue
			}
			// A search that is kept cannot give memory back, so each round hands out only some of what is spare.
			before, share := p.bound, (float64(p.gap())+1)/gaps
			if p.memory += int64(share * float64(spare) / 3); !kept {
				p.memory = memory / int64(threads)
			}
			if p.take(host, plugin.Work(share*float64(work))); !kept || p.over {
				p.end()
			}
			host.err = errors.Join(host.err, p.err)
			summing.Lock()
			claims[i] = p.claims
			host.raise(problem.Cost(sum.Add(int64(p.bound-before))), host.newProof().Parts(claims))
			summing.Unlock()
		}
	}
	for spare := min(threads, len(all)) - 1; spare > 0 && e.fork(serve); {
		spare--
	}
	serve(e)
	e.join()
}

// joinPlans offers the parts' plans as one, and lets the parts learn from the best plan.
func (e *explorer) joinPlans(all []*part) {
	shop, each := e.task.Shop(), make([]*parts.Part, len(all))
	for i, p := range all {
		each[i] = p.Part
	}
	parts.Share(each, e.task.Plan())
	if joined := parts.Join(shop, e.model.Classes, each...); joined.Cost < e.task.Best() {
		e.offer(joined.WholePlan())
	}
	e.work.Spend(2000 * len(shop.Jobs))
}

// mergeParts makes one part of two neighbours if joining their plans loses more than is open within them.
func (e *explorer) mergeParts(all []*part) (merged []*part) {
	var fresh []*parts.Part
	for i := 0; i < len(all); i++ {
		p := all[i]
		if i+1 < len(all) {
			q := all[i+1]
			joined := parts.Join(e.task.Shop(), e.model.Classes, p.Part, q.Part)
			if loss := joined.Cost - p.Cost - q.Cost; loss > p.gap()+q.gap() {
				p.end()
				q.end()
				p, fresh, i = &part{Part: joined, memory: p.memory + q.memory, bound: p.bound + q.bound, claims: slices.Concat(p.claims, q.claims)}, append(fresh, joined), i+1
			}
		}
		merged = append(merged, p)
	}
	parts.Share(fresh, e.task.Plan())
	return merged
}
