package search

import (
	"slices"

	"github.com/cddsolve/cddsolve/internal/convex/cases"
	"github.com/cddsolve/cddsolve/internal/convex/proof"
	"github.com/cddsolve/cddsolve/internal/convex/sweep"
)

// sweep tries to close the case on top of the stack by the dynamic programme, and reports whether it got through.
// If the case has candidates, few is its OneSided, and what is left of it stays on the stack.
func (e *explorer) sweep(n *node, allowance int64, few int) (done bool, err error) {
	e.touch(n.Case)
	cutoff := e.cutoff()
	if e.tangent.Gap(cutoff) < 0 {
		e.closeByBound()
		return true, nil
	}
	var used int64
	budget := sweep.Budget{Memory: e.memoryShare() / 4 * 3, Claim: e.claim, Certifying: e.certifying, Proceed: func(work int64) bool {
		used += work
		return e.spend(work) && used <= allowance
	}}
	result := e.sweeper.Run(n.Case, &e.tangent, cutoff, budget, few)
	if result.Choice != nil {
		if err := e.offer(n.Case, result.Choice, result.Straddler); err != nil {
			return false, err
		}
	}
	if result.Outcome != sweep.Complete {
		e.wasted.Add(used)
		n.failedSweep, n.failedItems = used, len(n.Items)
		if result.Outcome == sweep.OutOfMemory {
			if e.dropSweeper(); e.strategy == Programme && few == 0 {
				return false, e.outOfShare("the programme's states")
			}
		}
		return false, nil
	}
	e.swept.Add(used)
	if few > 0 {
		for i := range few {
			if n.Items[i].MayStraddle {
				n.Exclude(i)
			}
		}
		n.straddlersOnly = n.straddlersOnly || !result.StraddlersOnly
		return true, nil
	}
	n.proof.Point(n.Case, &e.tangent)
	n.proof.Sweep(result.Inward, result.Widest, result.Resolution)
	e.pop()
	return true, nil
}

// claim sets the bytes that this explorer's sweeper holds, and reports whether all sweepers together still fit.
func (e *explorer) claim(bytes int64) bool {
	total := e.sweepBytes.Add(bytes - e.claimed)
	e.claimed = bytes
	return total <= e.memory/4*3
}

func (e *explorer) dropSweeper() {
	e.sweeper = sweep.Sweeper{}
	e.claim(0)
}

// fork replaces the top of the stack by two copies with the given proofs, and returns them. The search takes the
// first next if firstNext, and else the second.
func (e *explorer) fork(firstProof, secondProof *proof.Node, firstNext bool) (first, second *cases.Case) {
	top := len(e.stack) - 1
	a := e.stack[top]
	e.countProof(a.proof)
	b := a
	a.proof, b.proof, b.Case = firstProof, secondProof, e.copyOf(a.Case)
	if firstNext {
		e.stack = append(e.stack[:top], b, a)
	} else {
		e.stack = append(e.stack[:top], a, b)
	}
	return a.Case, b.Case
}

func (e *explorer) branchOnStraddler(i int) {
	n := e.stack[len(e.stack)-1]
	doesProof, notProof := n.proof.Straddle(n.Items[i].Kind)
	does, not := e.fork(doesProof, notProof, true)
	does.ChooseStraddler(i)
	not.Exclude(i)
}

// branchOnPart cuts the straddler's range at near, or as near as leaves a fair share on each side.
func (e *explorer) branchOnPart(near float64) {
	n := &e.stack[len(e.stack)-1]
	n.splits++
	least, most := n.Loads()
	low, high := n.Room-most, n.Room-least
	part := min(max(int64(min(max(near, 0), float64(high))), low+(high-low)/8), high-1-(high-low)/8)
	atMostProof, moreProof := n.proof.Split(part)
	atMost, more := e.fork(atMostProof, moreProof, true)
	atMost.Straddler.Most, more.Straddler.Least = part, part+1
}

// branchOnCount branches on how many of an item's jobs are early, so identical jobs are never told apart.
func (e *explorer) branchOnCount(i int) {
	n := &e.stack[len(e.stack)-1]
	n.splits = 0
	it := n.Items[i]
	count := min(int32(it.Relaxed)+1, it.Free)
	enoughProof, fewerProof := n.proof.Branch(it.Kind, count)
	enough, fewer := e.fork(enoughProof, fewerProof, float64(count)-it.Relaxed < 0.5)
	e.commitOne(enough, i, count)
	e.commitOne(fewer, i, -(it.Free - count + 1))
}

func (e *explorer) commitOne(c *cases.Case, i int, move int32) {
	e.moves = slices.Grow(e.moves[:0], len(c.Items))[:len(c.Items)]
	clear(e.moves)
	e.moves[i] = move
	e.spend(10 * int64(len(c.Items)))
	c.Commit(e.moves)
}
