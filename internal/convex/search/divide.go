package search

import (
	"math"
	"slices"

	"github.com/cddsolve/cddsolve/internal/convex/cases"
)

// splitCost is about what the relaxation saves by splitting a job of the item.
func splitCost(it *cases.Item) float64 {
	part := it.Relaxed - math.Floor(it.Relaxed)
	return part * (1 - part) * float64(it.Length) * float64(it.Alpha+it.Beta) / 2
}

const (
	// maxSplitsInARow keeps the tree's size independent of how long the straddler is.
	maxSplitsInARow = 3
	// shortJob is a length up to which sweeps merge many states, as few loads lie near the relaxation's.
	shortJob = 4096
	// manySplit is how many equally split jobs make a tree hopeless.
	manySplit = 6
	// nodesPerCandidate is the tree's chance to settle all straddlers at once.
	nodesPerCandidate = 4
	// minAcross is how many candidates make it worth sweeping them together.
	minAcross = 3
	// trialWork is what sweeps may waste before any has paid off, and trialWorkPerItem what an unpromising one may take:
	// about as much as a few dozen nodes.
	trialWork, trialWorkPerItem = 2_000_000, 5000
)

// survey is what divide needs to know of a relaxed case.
type survey struct {
	pick    int     // the item whose split job saves the relaxation most
	saving  float64 // by about this much
	total   float64 // what all split jobs save
	longest int64
	// agreeable says that the two ratio orders nearly agree, so a sweep has few pending items.
	agreeable bool
}

// scattered reports whether the saving is spread over so many jobs that branching on one gains little.
func (s survey) scattered() bool { return s.total > manySplit*s.saving }

func surveyOf(c *cases.Case) survey {
	var s survey
	pending := 0 // summed over the stages of a sweep
	for i := range c.Items {
		it := &c.Items[i]
		pending += max(int(c.ByBeta[i])-i, i-int(c.ByBeta[i]))
		s.longest = max(s.longest, it.Length)
		saving := splitCost(it)
		if s.total += saving; saving > s.saving {
			s.pick, s.saving = i, saving
		}
	}
	s.agreeable = pending <= len(c.Items)
	return s
}

// divide sweeps the relaxed case on top of the stack, or replaces it by two parts.
func (e *explorer) divide() error {
	n := &e.stack[len(e.stack)-1]
	s := surveyOf(n.Case)
	if n.Candidates > 0 {
		if done, err := e.sweepAcross(n, s); done || err != nil || e.halted.Load() {
			return err
		}
		s = surveyOf(n.Case) // the items may be in another order now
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
		loss = max(loss, 0)
	}
	allowance := e.sweepAllowance(n, s)
	// With long jobs few states merge, so a sweep needs a tight bound first.
	premature := allowance > 0 && s.longest > shortJob && loss > n.gap/2
	if allowance > 0 && !premature {
		if closed, err := e.sweep(n, allowance, 0); closed || err != nil || e.halted.Load() {
			return err
		}
	}
	switch steepest, dominant := n.Steepest(); {
	case loss <= s.saving && !premature:
		e.branchOnCount(s.pick)
	case dominant || n.splits == maxSplitsInARow:
		e.branchOnCount(steepest)
	default:
		e.branchOnPart(part)
	}
	return nil
}

// sweepAcross tries one sweep for several candidates, where the rule of cases.OneSided allows it, and reports whether
// it changed the stack. A certificate has no step for that rule.
func (e *explorer) sweepAcross(n *node, s survey) (done bool, err error) {
	if e.strategy == Tree || e.certifying || !s.agreeable || n.failedAcross {
		return false, nil
	}
	few := n.OneSided()
	if few < len(n.Items) && e.straddlersFirst(n.Case, s) {
		// An item that ends the run may be free only because it is a candidate, as a rush job is among ordinary ones.
		for _, i := range [...]int{few, int(n.ByBeta[few])} {
			if n.Items[i].MayStraddle && n.Items[i].Held {
				e.branchOnStraddler(i)
				return true, nil
			}
		}
	}
	candidates := 0
	for i := range few {
		if n.Items[i].MayStraddle {
			candidates++
		}
	}
	if candidates < minAcross {
		return false, nil
	}
	if done, err = e.sweep(n, math.MaxInt64, few); !done {
		n.failedAcross = true
	}
	return done, err
}

// sweepAllowance returns how much work a sweep of a case without candidates may take, and 0 if none should be tried.
func (e *explorer) sweepAllowance(n *node, s survey) int64 {
	switch {
	case e.strategy == Tree:
		return 0
	case e.strategy == Programme, s.agreeable && s.scattered():
		return math.MaxInt64
	}
	// Otherwise only trying tells. Abandoned sweeps may take a fixed share of the useful work.
	swept, wasted := e.swept.Load(), e.wasted.Load()
	allowance := trialWork + 6*swept + (e.totalWork()-swept-wasted)/2 - wasted
	switch {
	case s.scattered(), s.agreeable:
	case s.longest <= shortJob:
		allowance = min(allowance, trialWorkPerItem*int64(len(n.Items)))
	default:
		return 0
	}
	if allowance < 2*n.failedSweep && 4*len(n.Items) > 3*n.failedItems {
		return 0
	}
	return allowance
}

// straddlersFirst reports whether to go through the candidates now, so that each can be swept. Branching on jobs first
// serves all candidates at once, but is hopeless when many jobs are split, and a poor buy when it has already taken
// several nodes for each candidate and the jobs are short.
func (e *explorer) straddlersFirst(c *cases.Case, s survey) bool {
	if e.strategy != Hybrid {
		return e.strategy == Programme
	}
	return s.scattered() || s.longest <= shortJob && e.openNodes.Load() >= nodesPerCandidate*int64(c.Candidates)
}
