package search

import (
	"math"
	"sync"

	"github.com/cddsolve/cddsolve/internal/shop/lagrange/assignment"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

const (
	mostCandidates = 16
	usualWarmer    = 2   // how much warmer than its parent a child's ascent begins
	ties           = 2   // plans of equal cost keep a sweep busy as if its gap were this much larger
	sweepPower     = 4.0 // the work of a sweep grows about as this power of its gap
	// promising is the load below which branching pays. It passes 1, as a branch also takes states away by itself.
	promising = 1.45
)

// split is the two nodes of a branching, with their multipliers.
type split struct {
	assignment.Candidate
	yes, no *node
	load    float64 // at the cutoff of the pass
}

// strongBranching is the search for a good way to split a node.
type strongBranching struct {
	listed     bool
	candidates []assignment.Candidate // not tried yet
	tried      int
	best       *split
	work       plugin.Work
}

// room is the gap that a sweep of a node has to cross to reach a cutoff.
func (c *node) room(cutoff problem.Cost) float64 { return max(float64(cutoff)-c.potential, 0) + ties }

func (c *node) cutoffAt(room float64) problem.Cost {
	return problem.Cost(math.Ceil(c.potential + room - ties))
}

// left returns the share of a node's room that a child has.
func (c *node) left(child *node, cutoff problem.Cost) float64 {
	if child.best.bound > cutoff {
		return 0
	}
	return min(child.room(cutoff)/c.room(cutoff), 1)
}

// load returns the likely work of sweeping both children, as a share of that for the whole node.
func (c *node) load(p *split, cutoff problem.Cost) float64 {
	return math.Pow(c.left(p.yes, cutoff), sweepPower) + math.Pow(c.left(p.no, cutoff), sweepPower)
}

// isPromising reports whether a node has a split that pays. Its gains are held against the room that a sweep can cross,
// since a sweep far beyond that would be no way out either.
func (e *explorer) isPromising(c *node) bool {
	cutoff := min(c.aim, e.cutoff())
	if reach := e.experience.reachOfSweeps(); reach > 0 {
		cutoff = min(cutoff, c.cutoffAt(further*reach))
	}
	return c.strong.best != nil && c.load(c.strong.best, cutoff) < promising
}

// splitsAtOnce takes aim, and tries a few branchings if that is beyond the reach of sweeps. It reports whether one pays.
func (e *explorer) splitsAtOnce(c *node) bool {
	const few = 2
	e.takeAim(c)
	if reach := e.experience.reachOfSweeps(); reach == 0 || c.room(c.aim) <= reach {
		return false
	}
	for range few - c.strong.tried {
		e.strongBranch(c, c.strong.work+1)
	}
	return e.isPromising(c)
}

// strongBranch ascends on both sides of more branchings, until the node has had that much work for them.
func (e *explorer) strongBranch(c *node, work plugin.Work) {
	// The best split and the one on trial are four graphs beside a sweep.
	if c.graph.Size() > e.mostArcs()/4 {
		return
	}
	t := &c.strong
	for e.listCandidates(c); len(t.candidates) > 0 && t.work < work && (t.best == nil || t.best.load > 0) && !e.done(); t.candidates = t.candidates[1:] {
		p := e.newSplit(c, t.candidates[0])
		spent, cutoff := e.bindBoth(p), e.cutoff()
		e.experience.noteSplit(p.Candidate, c.room(cutoff), c.left(p.yes, cutoff), c.left(p.no, cutoff), spent)
		if p.load = c.load(p, cutoff); t.best == nil || p.load < t.best.load {
			t.best = p
		}
		t.tried, t.work = t.tried+1, t.work+spent
	}
}

// bindBoth ascends on the two nodes of a split, side by side if a thread is free, and returns the work.
func (e *explorer) bindBoth(p *split) plugin.Work {
	bind := func(e *explorer, c *node) plugin.Work {
		began := e.work.Total()
		if e.ascend(c, e.spread) == closed {
			e.close(c)
		}
		c.labels, c.mix = nil, nil
		return e.work.Total() - began
	}
	// A fork may have to wait for its thread, so whoever comes first takes the second node.
	var second sync.Once
	var work plugin.Work
	takeSecond := func(e *explorer) { second.Do(func() { work = bind(e, p.no) }) }
	e.fork(takeSecond)
	first := bind(e, p.yes)
	takeSecond(e)
	return first + work
}

func (e *explorer) listCandidates(c *node) {
	if t := &c.strong; !t.listed {
		if t.listed, t.candidates = true, c.mix.Candidates(); len(t.candidates) > 0 {
			t.candidates = e.experience.order(t.candidates[:min(len(t.candidates), mostCandidates)])
			return
		}
		if branching, found := c.graph.AnyBranching(); found {
			t.candidates = []assignment.Candidate{{Branching: branching}}
		}
	}
}

func (e *explorer) newSplit(c *node, candidate assignment.Candidate) *split {
	e.work.Spend(60 * c.graph.Size())
	branch := func(yes bool) *node {
		return &node{graph: c.graph.Branch(candidate.Branching, yes), multipliers: c.multipliers.Warmed(usualWarmer), proof: c.proof.Child(), coarse: c.coarse}
	}
	return &split{Candidate: candidate, yes: branch(true), no: branch(false)}
}

// bestSplit returns the best split of a node that it has. If each job has only one place there is none, and the search
// fails.
func (e *explorer) bestSplit(c *node) *split {
	if c.isRoot && !e.done() {
		e.task.Logf("the root is too hard for labelling alone, so it branches")
	}
	if c.strong.best != nil {
		return c.strong.best
	}
	if e.listCandidates(c); len(c.strong.candidates) == 0 {
		e.failed.Store(true)
		return nil
	}
	return e.newSplit(c, c.strong.candidates[0])
}
