package search

import (
	"math"
	"slices"

	"github.com/cddsolve/cddsolve/internal/cases"
	"github.com/cddsolve/cddsolve/internal/proof"
	"github.com/cddsolve/cddsolve/internal/sweep"
)

// splitCost is about what the relaxation saves by splitting a job of the item.
func splitCost(it *cases.Item) float64 {
	part := it.Relaxed - math.Floor(it.Relaxed)
	return part * (1 - part) * float64(it.Length) * float64(it.Alpha+it.Beta) / 2
}

var kSplitFirst, kBase, kShare, kTreeShare, kChord, kChordSweep, kRent = int(12), int64(200000), 6.0, 0.5, 1.0, 0.5, int64(4)

const (
	// maxSplitsInARow keeps the tree's size independent of how long the straddler is.
	maxSplitsInARow = 3
	// shortJob is a length up to which sweeps merge many states, as few loads lie near the relaxation's.
	shortJob = 4096
)

// survey is what divide needs to know of a relaxed case.
type survey struct {
	pick    int     // the item whose split job saves the relaxation most
	saving  float64 // by about this much
	split   int     // items with a split job
	longest int64
}

func surveyOf(c *cases.Case) survey {
	var s survey
	for i := range c.Items {
		it := &c.Items[i]
		s.longest = max(s.longest, it.Length)
		if saving := splitCost(it); saving > 0 {
			if s.split++; saving > s.saving {
				s.pick, s.saving = i, saving
			}
		}
	}
	return s
}

// divide sweeps the relaxed case on top of the stack, or replaces it by two parts.
func (e *explorer) divide() error {
	n := &e.stack[len(e.stack)-1]
	s := surveyOf(n.Case)
	if n.Candidates > 0 {
		switch {
		case n.Items[s.pick].MayStraddle:
			e.branchOnStraddler(s.pick)
		case e.straddlersFirst(n.Case, s):
			e.branchOnStraddler(slices.IndexFunc(n.Items, func(it cases.Item) bool { return it.MayStraddle }))
		default:
			e.openNodes.Add(1)
			e.branchOnCount(s.pick)
		}
		return nil
	}

	// The chord's loss is the top ratios times the square of the straddler's range, so either may be cut.
	var loss, part float64
	if least, most := n.Loads(); n.Straddled() && least < most {
		loss, part = e.tangent.ChordLoss(n.Case)
	}
	steepest, dominant := n.Steepest()
	maySplit := loss > 0 && !dominant && n.splits < maxSplitsInARow
	if e.strategy != Tree && (!maySplit || loss <= kChordSweep*n.gap || s.longest <= shortJob) {
		if closed, err := e.sweep(n); closed || err != nil || e.halted.Load() {
			return err
		}
	}
	switch {
	case maySplit && (loss*kChord > s.saving || e.strategy == Programme):
		e.branchOnPart(part)
	case loss*kChord > s.saving:
		e.branchOnCount(steepest)
	default:
		e.branchOnCount(s.pick)
	}
	return nil
}

// straddlersFirst reports whether to go through the candidates now, so that each can be swept. Branching on jobs first
// serves all candidates at once, but is hopeless when many jobs are split, and a poor buy when it has already taken
// several nodes for each candidate and the jobs are short.
func (e *explorer) straddlersFirst(c *cases.Case, s survey) bool {
	if e.strategy != Hybrid {
		return e.strategy == Programme
	}
	return s.split >= kSplitFirst || s.longest <= shortJob && e.openNodes.Load() >= kRent*int64(c.Candidates)
}

// sweep tries to close the case on top of the stack by the dynamic programme.
func (e *explorer) sweep(n *node) (closed bool, err error) {
	allowance := int64(math.MaxInt64)
	if e.strategy == Hybrid {
		swept, wasted := e.swept.Load(), e.wasted.Load()
		allowance = kBase + int64(kShare*float64(swept)+kTreeShare*float64(e.totalWork()-swept-wasted)) - wasted
		if allowance < kBase/4 || allowance < 2*n.failedSweep && 4*len(n.Items) > 3*n.failedItems {
			return false, nil
		}
	}
	e.touch(n.Case)
	cutoff := e.cutoff()
	if e.tangent.Gap(cutoff) < 0 {
		n.proof.Point(n.Case, &e.tangent)
		n.proof.Close()
		e.pop()
		return true, nil
	}
	var used int64
	result := e.sweeper.Run(n.Case, &e.tangent, cutoff, sweep.Budget{Memory: e.memory * 3 / 4, Proceed: func(work int64) bool {
		used += work
		return e.spend(work) && used <= allowance
	}})
	if result.Outcome != sweep.Complete {
		e.wasted.Add(used)
		n.failedSweep, n.failedItems = used, len(n.Items)
		if result.Outcome == sweep.OutOfMemory && e.strategy == Programme {
			return false, outOfMemory("the programme's states")
		}
		return false, nil
	}
	e.swept.Add(used)
	if result.Choice != nil {
		if err := e.offer(n.Case, result.Choice); err != nil {
			return false, err
		}
	}
	n.proof.Point(n.Case, &e.tangent)
	n.proof.Sweep(result.Inward, result.Widest)
	e.pop()
	return true, nil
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
