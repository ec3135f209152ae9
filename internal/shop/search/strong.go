package search

import (
	"math"

	"github.com/cddsolve/cddsolve/internal/shop/lagrange/assignment"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

const (
	mostCandidates = 24
	usualWarmer    = 2   // how much warmer than its parent a child's ascent begins
	ties           = 2   // plans of equal cost keep a sweep busy as if its gap were this much larger
	sweepPower     = 4.0 // the work of a sweep grows about as this power of its gap
	// promising is the load below which branching pays. It passes 1, as a branch also takes states away by itself.
	promising = 1.3
)

// split is the two nodes of a branching, with their multipliers.
type split struct {
	assignment.Candidate
	yes, no *node
	load    float64 // the likely work of sweeping both, as a share of that for the whole node
}

// strongBranching is the search for a good way to split a node.
type strongBranching struct {
	listed     bool
	candidates []assignment.Candidate // not tried yet
	best       *split
	work       plugin.Work
}

func (t *strongBranching) isPromising() bool { return t.best != nil && t.best.load < promising }

// strongBranch ascends on both sides of more branchings, until the node has had that much work for them.
func (e *explorer) strongBranch(c *node, work plugin.Work) {
	// The best split and the one on trial are four graphs beside a sweep.
	if c.graph.Size() > e.mostArcs()/4 {
		return
	}
	t := &c.strong
	for e.listCandidates(c); len(t.candidates) > 0 && t.work < work && !e.done(); t.candidates = t.candidates[1:] {
		began, p := e.work.Total(), e.newSplit(c, t.candidates[0], usualWarmer)
		room := func(c *node) float64 { return max(float64(e.cutoff())-c.potential, 0) + ties }
		for _, branch := range []*node{p.yes, p.no} {
			if e.ascend(branch, e.spread) == open {
				p.load += math.Pow(min(room(branch)/room(c), 1), sweepPower)
			}
			branch.labels, branch.mix = nil, nil
		}
		if t.work += e.work.Total() - began; t.best == nil || p.load < t.best.load {
			t.best = p
		}
	}
}

func (e *explorer) listCandidates(c *node) {
	if t := &c.strong; !t.listed {
		if t.listed, t.candidates = true, c.mix.Candidates(); len(t.candidates) > 0 {
			t.candidates = t.candidates[:min(len(t.candidates), mostCandidates)]
			return
		}
		if branching, found := c.graph.AnyBranching(); found {
			t.candidates = []assignment.Candidate{{Branching: branching}}
		}
	}
}

func (e *explorer) newSplit(c *node, candidate assignment.Candidate, warmer float64) *split {
	e.work.Spend(60 * c.graph.Size())
	branch := func(yes bool) *node {
		return &node{graph: c.graph.Branch(candidate.Branching, yes), multipliers: c.multipliers.Warmed(warmer), proof: c.proof.Child(), coarse: c.coarse}
	}
	return &split{Candidate: candidate, yes: branch(true), no: branch(false)}
}

// branch returns the two nodes of the best branching, the likelier first, or nil if each job has only one place.
func (e *explorer) branch(c *node) (first, second *node) {
	p := c.strong.best
	if p == nil {
		if e.listCandidates(c); len(c.strong.candidates) == 0 {
			return nil, nil
		}
		p = e.newSplit(c, c.strong.candidates[0], usualWarmer)
	}
	c.proof.Branch(p.Branching, p.yes.proof, p.no.proof)
	// Only the proof is needed from here on.
	if *c = (node{proof: c.proof}); p.Yes < 0.5 {
		return p.no, p.yes
	}
	return p.yes, p.no
}
